//! The life of worker processes.

mod memory;
mod processes;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use firesteel::Result;
use firesteel::functions::sum;
use firesteel::prelude::*;

use super::assert_fails;
use crate::support::{eventually, is_running, spark};

/// Keeps a session active on this thread, since a function takes its binary from the active one.
pub(super) struct Active {
    session: firesteel::jvm::JvmObject,
    _folder: tempfile::TempDir,
}

const SESSION: &str = "org.apache.spark.sql.SparkSession";

impl Drop for Active {
    fn drop(&mut self) {
        let _ = self.session.jvm().call_static::<()>(SESSION, "clearActiveSession", ());
    }
}

/// A session whose executors run this shell script as their worker.
fn with_worker_script(script: &str) -> Result<(SparkSession, Active)> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let file = folder.path().join("worker");
    // The path makes the script unique, and so no other test shares its workers.
    std::fs::write(&file, format!("#!/bin/sh\n# {}\n{script}\n", file.display()))?;
    spark.conf().set("spark.rust.executor.binary", file.display())?;
    spark.conf().set("spark.rust.worker.idleTimeout", "30s")?;
    let session = spark.jvm().object(&spark)?;
    spark.jvm().call_static::<()>(SESSION, "setActiveSession", (&session,))?;
    Ok((spark, Active { session, _folder: folder }))
}

/// A session with workers of its own, which have these variables.
pub(super) fn with_own_workers(variables: &str) -> Result<(SparkSession, Active)> {
    with_worker_script(&format!("{variables} exec '{}'", std::env::current_exe()?.display()))
}

/// Starts to collect `frame`, cancels that when `meanwhile` has returned, and checks the error.
fn cancel_after<T>(frame: DataFrame, meanwhile: impl FnOnce() -> T) -> Result<T> {
    let (context, group) = (frame.spark_session().spark_context(), fastrand::u64(..).to_string());
    let job = std::thread::spawn({
        let (context, group) = (context.clone(), group.clone());
        move || context.set_job_group(&group, "").and_then(|()| frame.collect())
    });
    let seen = meanwhile();
    context.cancel_job_group(&group)?;
    let error = job.join().unwrap().unwrap_err();
    assert!(error.message().contains("cancelled"), "{error}");
    Ok(seen)
}

/// The process id that another process writes to `file`.
fn await_pid(file: &std::path::Path) -> u32 {
    eventually(|| std::fs::read_to_string(file).ok()?.trim().parse().ok())
}

fn await_end(pid: u32) {
    eventually(|| (!is_running(pid)).then_some(()));
}

#[test]
fn a_wrong_setting_is_refused_when_it_is_set() -> Result<()> {
    let spark = spark();
    let cases = [
        ("spark.rust.batch.rows", "0", "1"),
        ("spark.rust.batch.bytes", "8 MB", "8MB"),
        ("spark.rust.aggregate.memory", "2g", "1g"),
        ("spark.rust.worker.cacheMemory", "plenty", "0"),
        ("spark.rust.worker.idleTimeout", "10 min", "10min"),
        ("spark.rust.worker.startTimeout", "0s", "2m"),
        ("spark.rust.executor.binary", "/bin", "/bin/sh"),
    ];
    for (key, wrong, right) in cases {
        let message = format!("{key} is `{wrong}`; set it to");
        let expected = [&*message];
        assert_fails(spark.conf().set(key, wrong), &expected);
        assert_fails(spark.sql(format!("SET {key}={wrong}")), &expected);
        assert_fails(SparkSession::builder().config(key, wrong).get_or_create(), &expected);
        spark.conf().set(key, right)?;
        assert_eq!(spark.conf().get(key)?, right);
    }
    Ok(())
}

#[test]
fn a_misspelt_setting_is_refused_with_the_nearest_name() -> Result<()> {
    let spark = spark();
    for (wrong, right) in [
        ("batch.row", "batch.rows"),
        ("worker.idletimeout", "worker.idleTimeout"),
        ("executorBinary", "executor.binary"),
    ] {
        let (wrong, right) = (format!("spark.rust.{wrong}"), format!("spark.rust.{right}"));
        let message = format!("no setting `{wrong}`; the nearest is `{right}`");
        assert_fails(spark.conf().set(&wrong, 1), &[&*message]);
        assert_fails(SparkSession::builder().config(&wrong, 1).get_or_create(), &[&*message]);
        assert_eq!(spark.conf().get_option(&wrong)?, None);
    }
    spark.conf().set(&format!("spark.rust.{}", "sink.mine"), "an id")?;
    spark.conf().set("spark.rusty.key", 1)
}

#[test]
fn a_session_that_is_not_the_active_one_uses_its_own_executor_binary() -> Result<()> {
    let (first, folder) = (spark(), tempfile::tempdir()?);
    let (second, file) = (first.new_session()?, folder.path().join("worker"));
    let binary = std::env::current_exe()?;
    std::fs::write(&file, format!("#!/bin/sh\nMARK=second exec '{}'\n", binary.display()))?;
    second.conf().set("spark.rust.executor.binary", file.display())?;
    second.conf().set("spark.rust.worker.idleTimeout", "1s")?;
    let mark = udf_fn!(|_id: i64| std::env::var("MARK").ok());
    second.udf().register("mark", mark.clone())?;
    let marks = |frame: DataFrame| frame.collect_as::<Option<String>>();
    assert_eq!(marks(second.range(1)?.select(mark.call("id"))?)?, [Some("second".to_owned())]);
    assert_eq!(marks(second.sql("SELECT mark(id) FROM range(1)")?)?, [Some("second".to_owned())]);
    assert_eq!(marks(first.range(1)?.select(mark.call("id"))?)?, [None]);
    Ok(())
}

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
    await_end(cancel_after(stuck, || await_pid(&pid_file))?);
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
