//! Iterators and Arrow readers, whose jobs run after the call that makes them has returned.

use std::pin::Pin;
use std::task::{Context, Waker};
use std::thread;

use firesteel::Result;
use firesteel::arrow::array::{cast::AsArray, types::Int32Type};
use firesteel::functions::count;
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use firesteel::sql::{JobStatus, Observation};

use super::{assert_fails, endless, eventually};
use crate::support::harness::cluster::Cluster;
use crate::support::{example, example_path, spark, spark_submit};

#[test]
fn an_iterators_jobs_have_their_sessions_settings() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    spark.conf().set("spark.sql.legacy.timeParserPolicy", "LEGACY")?;
    std::fs::write(folder.path().join("days.csv"), "3/7/2024")?;
    let reader = spark.read().schema("day DATE").option("dateFormat", "MM/dd/yyyy");
    let days = reader.csv(folder.path())?.select_expr("int(date_format(day, 'yyyyMMdd'))")?;

    assert_eq!(days.collect_as::<Option<i32>>()?, [Some(20240307)]);
    let mut rows = days.to_local_iterator_as::<Option<i32>>()?;
    assert_eq!(thread::spawn(move || rows.next()).join().unwrap().unwrap()?, Some(20240307));
    let batch = days.to_arrow_reader()?.next().unwrap().unwrap();
    assert_eq!(Vec::from_iter(batch.column(0).as_primitive::<Int32Type>()), [Some(20240307)]);
    Ok(())
}

/// Reads an endless query on another thread, in the job group `group`, until `cancel` ends that.
fn assert_cancels(
    spark: &SparkSession,
    group: &'static str,
    cancel: impl FnOnce() -> Result<()>,
) -> Result<()> {
    let (mut rows, context) = (endless(spark)?.to_local_iterator()?, spark.spark_context());
    let reader = thread::spawn(move || {
        context.set_job_group(group, "an endless iterator")?;
        context.add_job_tag(group)?;
        rows.next().unwrap()
    });
    let tracker = spark.spark_context().status_tracker();
    eventually(|| Ok(tracker.get_job_ids_for_group(group)?.pop()));
    cancel()?;
    assert_fails(reader.join().unwrap(), "cancelled");
    Ok(())
}

#[test]
fn an_iterator_is_cancelled_by_the_group_and_tags_of_its_maker_or_its_reader() -> Result<()> {
    let spark = spark();
    let context = spark.spark_context();
    assert_cancels(&spark, "reader's group", || context.cancel_job_group("reader's group"))?;
    assert_cancels(&spark, "reader's tag", || context.cancel_jobs_with_tag("reader's tag"))?;
    context.add_job_tag("maker's tag")?;
    assert_cancels(&spark, "other reader", || context.cancel_jobs_with_tag("maker's tag"))?;

    let mut rows = endless(&spark)?.to_local_iterator()?;
    context.set_job_group("async reader", "an endless iterator")?;
    let mut action = spark.run_async(move || rows.next().transpose());
    assert!(Pin::new(&mut action).poll(&mut Context::from_waker(Waker::noop())).is_pending());
    let tracker = context.status_tracker();
    let job = eventually(|| Ok(tracker.get_job_ids_for_group("async reader")?.pop()));
    drop(action);
    eventually(|| Ok(tracker.get_job_info(job)?.filter(|job| job.status == JobStatus::Failed)));
    Ok(())
}

#[test]
fn a_sessions_interrupts_reach_an_iterator_on_spark_4() -> Result<()> {
    let spark = spark();
    assert_cancels(&spark, "interrupt_all", || spark.interrupt_all().map(drop))?;
    spark.add_tag("export")?;
    assert_cancels(&spark, "interrupt_tag", || spark.interrupt_tag("export").map(drop))
}

#[test]
fn an_iterator_reports_to_an_observation_only_when_it_is_read_to_its_end() -> Result<()> {
    let seen = Observation::new();
    let numbers = spark().range_with_partitions(0, 6, 1, 3)?.observe(&seen, count("id"))?;
    assert_eq!(numbers.to_local_iterator_as::<i64>()?.next().unwrap()?, 0);
    assert_fails(seen.get(), "first run an action");
    assert_eq!(numbers.to_local_iterator()?.count(), 6);
    assert_eq!(seen.get_as::<i64>()?, 6);
    Ok(())
}

#[test]
fn an_iterators_sql_execution_lasts_until_it_is_dropped_on_spark_4() -> Result<()> {
    let spark = spark();
    let numbers = spark.range_with_partitions(0, 6, 1, 3)?;
    let query: JvmObject = spark.jvm().object(&numbers)?.call("queryExecution", ())?;
    let class = "org.apache.spark.sql.execution.SQLExecution";
    let running: JvmObject = spark.jvm().call_static(class, "executionIdToQueryExecution", ())?;
    let is_running = || running.call::<bool>("containsValue", (&query,));

    let mut rows = numbers.to_local_iterator()?;
    rows.next().unwrap()?;
    assert!(is_running()?);
    drop(rows);
    eventually(|| Ok((!is_running()?).then_some(())));
    Ok(())
}

#[test]
fn a_partition_larger_than_the_heap_allows_is_iterated_and_collecting_it_fails_clearly() {
    let output = example("small_results").arg("heap").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    // Three times the sum of 0 to 19,999,999.
    assert!(printed.starts_with("iterated 599999970000000\n"), "{printed}");
    let parts = ["OutOfMemoryError", "`to_local_iterator`", "counted 3\n"];
    assert!(parts.iter().all(|part| printed.contains(part)), "{printed}");
}

#[test]
fn a_large_partition_comes_from_an_executor_in_another_process() {
    let folder = tempfile::TempDir::with_prefix("cluster").unwrap();
    let cluster = Cluster::start(folder.path());
    let options = ["--total-executor-cores", "1", "--conf", "spark.ui.enabled=false"];
    let mut submit = spark_submit(&[&["--master", &cluster.url], &options[..]].concat());
    submit.arg(example_path("small_results")).arg("executor");
    let output = submit.output().unwrap();
    let (printed, log) = (output.stdout.escape_ascii(), String::from_utf8_lossy(&output.stderr));
    // Three times the sum of 0 to 1,999,999.
    assert!(printed.to_string().contains("iterated 5999997000000"), "{printed}\n{log}");
}
