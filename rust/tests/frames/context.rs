//! Jobs, their labels and their files.

use std::{fs, thread};

use firesteel::Result;
use firesteel::prelude::*;
use firesteel::sql::JobStatus;

use super::{assert_fails, endless, eventually, fixtures, since};
use crate::support::spark;

#[test]
fn the_context_describes_the_app() -> Result<()> {
    let context = spark().spark_context();
    assert_eq!((&*context.master()?, context.default_parallelism()?), ("local[2]", 2));
    let conf = context.get_conf()?;
    assert_eq!(context.app_name()?, conf["spark.app.name"]);
    assert_eq!(context.application_id()?, conf["spark.app.id"]);
    assert_eq!(context.start_time()?.timestamp_millis().to_string(), conf["spark.app.startTime"]);
    assert!(!context.spark_user()?.is_empty());
    assert_eq!(context.ui_web_url()?, None);
    assert!(context.status_tracker().get_executor_infos()?[0].total_on_heap_storage_memory > 0);
    context.set_hadoop_conf("test.size", 3)?;
    assert_eq!(context.get_hadoop_conf("test.size")?.as_deref(), Some("3"));
    Ok(())
}

#[test]
fn added_files_and_archives_are_fetched() -> Result<()> {
    // Every later task asks for these files, so they must outlive the test.
    let (context, folder) = (spark().spark_context(), fixtures().with_file_name("added"));
    fs::create_dir_all(folder.join("tree"))?;
    fs::write(folder.join("tree/leaf.txt"), "leaf")?;
    context.add_file(folder.join("tree/leaf.txt"))?;
    assert_fails(context.add_file(folder.join("tree")), "directory");
    context.add_file_recursive(folder.join("tree"))?;
    fs::copy(fixtures(), folder.join("packed.zip"))?;
    context.add_archive(folder.join("packed.zip"))?;

    assert_eq!(fs::read(context.added_file("leaf.txt")?)?, b"leaf");
    assert!(context.added_file("tree/leaf.txt")?.is_file());
    assert!(context.added_file("packed.zip/fixtures/Shout.class")?.is_file());
    assert!(context.list_files()?.iter().any(|file| file.ends_with("leaf.txt")));
    assert!(context.list_archives()?.iter().any(|file| file.ends_with("packed.zip")));
    Ok(())
}

#[test]
fn a_job_carries_its_threads_labels_and_the_rust_line() -> Result<()> {
    let spark = spark();
    let (context, tracker) = (spark.spark_context(), spark.spark_context().status_tracker());
    context.set_job_group("labelled", "first words")?;
    context.set_job_description("last words")?;
    context.set_interrupt_on_cancel(true)?;
    for tag in ["b-tag", "a-tag", "c-tag"] {
        context.add_job_tag(tag)?;
    }
    context.remove_job_tag("c-tag")?;
    assert_eq!(context.get_job_tags()?, ["a-tag", "b-tag"]);
    assert_eq!(context.get_local_property("spark.job.description")?.unwrap(), "last words");
    assert_eq!(context.get_local_property("spark.job.interruptOnCancel")?.unwrap(), "true");

    let (_, line) = (spark.range_with_partitions(0, 9, 1, 3)?.collect()?, line!());
    let job = eventually(|| {
        let Some(id) = tracker.get_job_ids_for_group("labelled")?.pop() else { return Ok(None) };
        Ok(tracker.get_job_info(id)?.filter(|job| job.status == JobStatus::Succeeded))
    });
    assert_eq!(tracker.get_job_ids_for_tag("a-tag")?, [job.job_id]);
    assert!(!tracker.get_job_ids_for_group(None)?.contains(&job.job_id));
    let stage = tracker.get_stage_info(job.stage_ids[0])?.unwrap();
    assert_eq!((stage.num_tasks, stage.num_completed_tasks, stage.num_failed_tasks), (3, 3, 0));
    assert!(stage.name.ends_with(&format!("{}:{line}", file!())), "{}", stage.name);
    assert_eq!(tracker.get_stage_info(i32::MAX)?, None);

    context.clear_job_group()?;
    context.clear_job_tags()?;
    context.unset_local_property("spark.job.interruptOnCancel")?;
    assert_eq!(context.get_local_property("spark.jobGroup.id")?, None);
    assert!(context.get_job_tags()?.is_empty());
    Ok(())
}

/// Starts an endless job on a thread that `label` has prepared, and sees that `cancel` ends it.
fn cancels(
    group: &str,
    label: impl FnOnce(&SparkSession) -> Result<()> + Send,
    cancel: impl Fn(&SparkSession, i32) -> Result<()>,
) -> Result<()> {
    let spark = spark();
    let tracker = spark.spark_context().status_tracker();
    thread::scope(|scope| {
        let job = scope.spawn(|| {
            spark.spark_context().set_job_group(group, "endless")?;
            label(&spark)?;
            endless(&spark)?.collect()
        });
        let id = eventually(|| Ok(tracker.get_job_ids_for_group(group)?.pop()));
        assert!(tracker.get_active_job_ids()?.contains(&id));
        let stage = tracker.get_job_info(id)?.unwrap().stage_ids[0];
        eventually(|| Ok(tracker.get_active_stage_ids()?.contains(&stage).then_some(())));
        cancel(&spark, id)?;
        assert_fails(job.join().unwrap(), "cancelled");
        Ok(())
    })
}

#[test]
fn jobs_are_cancelled_by_group_tag_or_number() -> Result<()> {
    cancels("by group", |_| Ok(()), |s, _| s.spark_context().cancel_job_group("by group"))?;
    cancels("by number", |_| Ok(()), |s, job| s.spark_context().cancel_job(job))?;
    let tag = |s: &SparkSession| s.spark_context().add_job_tag("doomed");
    cancels("by tag", tag, |s, _| s.spark_context().cancel_jobs_with_tag("doomed"))
}

#[test]
fn a_sessions_queries_are_interrupted() -> Result<()> {
    let spark = spark();
    let Some(added) = since("4.0", spark.add_tag("b")) else { return Ok(()) };
    added.and(spark.add_tag("a")).and(spark.add_tag("c")).and(spark.remove_tag("c"))?;
    assert_eq!(spark.get_tags()?, ["a", "b"]);
    spark.clear_tags()?;
    assert!(spark.get_tags()?.is_empty());
    assert!(spark.interrupt_operation("999999999")?.is_empty());

    let one = |ids: Vec<String>| assert_eq!(ids.len(), 1);
    cancels("by session", |_| Ok(()), |s, _| s.interrupt_all().map(one))?;
    cancels("by session tag", |s| s.add_tag("doomed"), |s, _| s.interrupt_tag("doomed").map(one))
}
