//! Tests against a real Delta Lake.
//!
//! They are a program of their own, since Delta's extension must come with the JVM's first session.
//! They share that JVM, and are ignored if it runs a Spark that no Delta release supports. A commit
//! takes about a second, so each test asks much of few commits.

mod catalog;
mod changes;
mod conflicts;
mod examples;
mod streams;
#[allow(dead_code)]
#[path = "../support.rs"]
mod support;
mod twins;
mod upkeep;

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::LazyLock;

use firesteel::ErrorKind;
use firesteel::delta::DeltaTable;
use firesteel::prelude::*;
use libtest_mimic::{Arguments, Completion, Trial};

/// A test gets a session of its own.
type Test = fn(&SparkSession) -> anyhow::Result<()>;

/// The trials of the named functions. After `if` come the `Need`s of one.
macro_rules! trials {
    ($($test:ident $(if $($need:ident)&&+)?),* $(,)?) => {
        pub(crate) fn trials() -> Vec<libtest_mimic::Trial> {
            vec![$(crate::trial(module_path!(), stringify!($test), &[$($($need),+)?], $test)),*]
        }
    };
}

use trials;

/// Gives the reason for which a test can't run, if there is one.
type Need = fn(&SparkSession) -> Option<&'static str>;

fn on_spark_4(spark: &SparkSession) -> Option<&'static str> {
    (spark.version() < "4").then_some("needs Spark 4.0")
}

fn on_request(_: &SparkSession) -> Option<&'static str> {
    (!ARGUMENTS.0.include_ignored).then_some("slow; run with --include-ignored")
}

fn main() -> ExitCode {
    let trials = [
        examples::trials(),
        changes::trials(),
        catalog::trials(),
        upkeep::trials(),
        streams::trials(),
        conflicts::trials(),
        twins::trials(),
    ];
    let (arguments, filters) = &*ARGUMENTS;
    let is_asked = |trial: &Trial| {
        let fits = |filter: &String| match arguments.exact {
            true => trial.name() == filter,
            false => trial.name().contains(filter),
        };
        filters.is_empty() || filters.iter().any(fits)
    };
    libtest_mimic::run(arguments, trials.into_iter().flatten().filter(is_asked).collect())
        .exit_code()
}

/// The options, and the filters. Cargo's own harness takes several of those, and this one would not.
static ARGUMENTS: LazyLock<(Arguments, Vec<String>)> = LazyLock::new(|| {
    let with_value = ["--color", "--format", "--logfile", "--skip", "--test-threads", "-Z"];
    let mut is_value = true;
    let (options, filters): (Vec<_>, _) = std::env::args().partition(|word| {
        std::mem::replace(&mut is_value, with_value.contains(&&**word)) || word.starts_with('-')
    });
    (Arguments::from_iter(options), filters)
});

fn trial(module: &str, name: &str, needs: &[Need], test: Test) -> Trial {
    let needs = needs.to_vec();
    Trial::ignorable_test(format!("{}::{name}", module.trim_start_matches("delta::")), move || {
        let spark = match &*SHARED {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                return Ok(Completion::ignored_with(error.message()));
            }
            shared => shared.clone()?.new_session()?,
        };
        if let Some(reason) = needs.iter().find_map(|need| need(&spark)) {
            return Ok(Completion::ignored_with(reason));
        }
        test(&spark).map_err(|error| {
            let trace = error.downcast_ref().and_then(firesteel::Error::jvm_trace);
            format!("{error:#}\n{}", trace.unwrap_or_default())
        })?;
        Ok(Completion::Completed)
    })
}

static SHARED: LazyLock<firesteel::Result<SparkSession>> = LazyLock::new(|| {
    SparkSession::builder()
        .master("local[4]")
        .enable_delta_support()
        .config("spark.driver.memory", "2g")
        .config("spark.driver.extraJavaOptions", support::QUICK_JVM)
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .config("spark.default.parallelism", 1)
        // Each commit runs the same queries over the log. This keeps their code compiled.
        .config("spark.sql.codegen.cache.maxEntries", 5000)
        .config("spark.sql.shuffle.partitions", 1)
        .config("spark.sql.sources.parallelPartitionDiscovery.parallelism", 1)
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.warehouse.dir", folder("warehouse").display())
        .config("spark.ui.enabled", false)
        .get_or_create()
});

/// A folder for a table. `scripts/check-delta` reads some of them from `DELTA_TABLES`.
fn folder(name: &str) -> PathBuf {
    static ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
        std::env::var_os("DELTA_TABLES").map_or_else(support::scratch, PathBuf::from)
    });
    ROOT.join(name)
}

/// A frame of `item` and `count`, from rows such as `('nail', 5), ('bolt', 2)`.
fn items(spark: &SparkSession, rows: &str) -> firesteel::Result<DataFrame> {
    spark.sql(format!("SELECT * FROM VALUES {rows} AS items(item, count)"))
}

/// A new table of such rows.
fn stock(spark: &SparkSession, path: &Path, rows: &str) -> firesteel::Result<DeltaTable> {
    items(spark, rows)?.write().delta(path)?;
    DeltaTable::for_path(spark, path)
}

/// The rows, sorted as text: `bolt,2; nail,5`.
#[track_caller]
fn rows(frame: firesteel::Result<DataFrame>) -> String {
    let line = |row: &Row| row.values().iter().map(|v| v.to_string()).collect::<Vec<_>>().join(",");
    let mut rows: Vec<_> = frame.unwrap().collect().unwrap().iter().map(line).collect();
    rows.sort();
    rows.join("; ")
}

#[track_caller]
fn assert_fails<T: Debug>(result: firesteel::Result<T>, words: &str) {
    let error = result.unwrap_err();
    assert!(error.to_string().contains(words), "no {words:?} in: {error}");
    assert_eq!(error.write_conflict(), None);
}
