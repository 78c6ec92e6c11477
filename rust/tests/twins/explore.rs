//! The program behind `scripts/twins`.

#[allow(dead_code)]
mod check;
#[allow(dead_code)]
#[path = "../harness/mod.rs"]
mod harness;
mod support {
    pub(crate) use crate::harness;
}

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::{Instant, SystemTime};

use clap::{Parser, ValueEnum};
use firesteel::prelude::*;
use firesteel::sql::LogLevel;

use crate::check::{Case, Checker, Family, Verdict, report};

/// Runs random programs with Rust functions and with their Scala twins. It prints each that differs,
/// with the command that runs it alone, and fails at the end if there was one.
#[derive(Parser)]
#[command(name = "scripts/twins", bin_name = "scripts/twins")]
struct Options {
    /// Starts no case after this many minutes
    #[arg(long, default_value_t = 5.0)]
    minutes: f64,
    /// Ends after this many cases
    #[arg(long)]
    cases: Option<usize>,
    /// The first seed of each family [default: from the clock]
    #[arg(long)]
    seed: Option<u64>,
    /// The families to draw from [default: all]
    #[arg(long, value_delimiter = ',')]
    family: Vec<Family>,
    /// Runs only this program, with the data and settings of the seed. It may be given several times
    #[arg(long, requires_all = ["seed", "family"])]
    query: Vec<String>,
}

/// A family has a case in one round out of this many, so that each gets a similar share of the time.
fn interval(family: Family) -> u64 {
    match family {
        Family::Queries => 1,
        Family::Pipelines => 2,
        Family::Streams => 12,
        Family::Changes => 30,
    }
}

fn main() -> anyhow::Result<ExitCode> {
    let options = Options::parse();
    let families =
        if options.family.is_empty() { Family::value_variants() } else { &options.family };
    let first = options.seed.unwrap_or(SystemTime::UNIX_EPOCH.elapsed()?.as_secs() * 1000);
    let cases: Box<dyn Iterator<Item = Case>> = if options.query.is_empty() {
        Box::new((0..).flat_map(|round| {
            let due = families.iter().filter(move |family| round % interval(**family) == 0);
            due.map(move |family| Case::generate(*family, first + round / interval(*family)))
        }))
    } else {
        let case =
            |query: &String| Case { program: query.clone(), ..Case::generate(families[0], first) };
        Box::new(options.query.iter().map(case))
    };

    let warehouse = tempfile::tempdir()?;
    let mut builder = SparkSession::builder()
        .master("local[2]")
        .config("spark.driver.memory", "2g")
        .config("spark.sql.warehouse.dir", warehouse.path().display())
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .config("spark.ui.enabled", false);
    if families.contains(&Family::Changes) {
        builder = builder.enable_delta_support();
    }
    let spark = builder.get_or_create()?;
    // Many cases fail on purpose, and each stream warns as it restarts.
    spark.spark_context().set_log_level(LogLevel::Off)?;
    let checker = Checker::new(&spark)?;
    println!("Spark {}, from seed {first}", spark.version());

    let (start, mut counts, mut different) = (Instant::now(), BTreeMap::<_, u64>::new(), 0);
    let is_in_time = |_: &Case| start.elapsed().as_secs_f64() < options.minutes * 60.0;
    for case in cases.take(options.cases.unwrap_or(usize::MAX)).take_while(is_in_time) {
        let verdict = match checker.check(&case) {
            Verdict::Same => "the same rows",
            Verdict::BothFail => "both fail",
            Verdict::Intended(how) => how,
            Verdict::NeedsSpark4 => "not run, for lack of Spark 4",
            Verdict::Different(found) => {
                println!("\n{}", report(&case, &found));
                different += 1;
                "different"
            }
        };
        *counts.entry((case.family.to_string(), verdict)).or_default() += 1;
    }
    println!();
    counts.iter().for_each(|((family, verdict), count)| println!("{count:6} {family}: {verdict}"));
    println!("{different} of {} cases differ", counts.values().sum::<u64>());
    Ok(ExitCode::from(u8::from(different > 0)))
}
