//! The life of worker processes.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use firesteel::Result;
use firesteel::functions::sum;
use firesteel::prelude::*;

use crate::support::{eventually, is_running, spark};

#[udf]
fn with_worker(x: i64) -> (i64, i64) {
    (x, std::process::id().into())
}

#[test]
fn workers_do_not_pile_up_when_results_are_cut_short() -> Result<()> {
    let numbers = spark().range_with_partitions(0, 1_000_000, 1, 4)?;
    let rows =
        numbers.select(with_worker::call("id").alias("r"))?.select("r.*")?.filter("_1 >= 0")?;
    let mut workers = BTreeSet::new();
    for _ in 0..20 {
        let taken = rows.limit(3)?.collect_as::<(i64, i64)>()?;
        assert_eq!(taken.iter().map(|row| row.0).collect::<Vec<_>>(), [0, 1, 2]);
        workers.insert(taken[0].1 as u32);
    }
    assert_eq!(rows.select(sum("_1"))?.collect_as::<i64>()?, [499_999_500_000]);
    // Other tests share the pool, and some of them hold two workers in a task.
    assert!(workers.iter().filter(|&&pid| is_running(pid)).count() <= 6, "{workers:?}");
    Ok(())
}

#[udf]
fn never_returns(#[state] pid_file: &PathBuf, _x: i64) -> std::io::Result<i64> {
    std::fs::write(pid_file, std::process::id().to_string())?;
    loop {
        std::thread::park();
    }
}

#[test]
fn cancelling_a_job_stops_a_function_that_never_returns() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let pid_file = folder.path().join("pid");
    let stuck = spark.range(1)?.select(never_returns::with(pid_file.clone()).call("id"))?;
    let context =
        spark.jvm().object(&spark)?.call::<firesteel::jvm::JvmObject>("sparkContext", ())?;

    let job = std::thread::spawn({
        let context = context.clone();
        move || context.call::<()>("addJobTag", ("stuck",)).and_then(|()| stuck.collect())
    });
    let worker = eventually(|| std::fs::read_to_string(&pid_file).ok()?.parse().ok());
    context.call::<()>("cancelJobsWithTag", ("stuck",))?;
    assert!(job.join().unwrap().unwrap_err().message().contains("cancelled"));
    eventually(|| (!is_running(worker)).then_some(()));
    Ok(())
}

static INITIALISED: AtomicBool = AtomicBool::new(false);

#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static INITIALISER: extern "C" fn() = {
    extern "C" fn initialise() {
        INITIALISED.store(true, Ordering::SeqCst);
    }
    initialise
};

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs ELF initialisers")]
fn a_worker_has_run_the_other_initialisers_and_holds_no_secret() -> Result<()> {
    let facts = udf_fn!(|| {
        let is_ours = |name: &str| ["_SECRET", "_WORKER"].iter().any(|end| name.ends_with(end));
        let inherited =
            std::env::vars().any(|(name, _)| name.starts_with("FIRESTEEL") && is_ours(&name));
        let input = std::io::read_to_string(std::io::stdin()).ok();
        (INITIALISED.load(Ordering::SeqCst), inherited, input)
    });
    let row: Vec<(bool, bool, String)> =
        spark().range(1)?.select(facts.call().alias("r"))?.select("r.*")?.collect_as()?;
    assert_eq!(row, [(true, false, String::new())]);
    Ok(())
}

#[test]
fn a_value_of_many_megabytes_passes_both_ways() -> Result<()> {
    let twice = udf_fn!(|text: &str| text.repeat(2));
    let large = spark()
        .range(12)?
        .select(twice.call(expr("repeat(string(id % 10), 3000000)")).alias("t"))?;
    assert_eq!(large.select_expr("sum(length(t))")?.collect_as::<i64>()?, [72_000_000]);
    Ok(())
}
