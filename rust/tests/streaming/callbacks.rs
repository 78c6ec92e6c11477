//! `foreach_batch`.

use std::sync::{Arc, OnceLock, mpsc};

use anyhow::Context;
use firesteel::functions::sum;

use super::*;

#[test]
fn a_closure_gets_each_batch_on_the_querys_terms_and_is_dropped_at_its_end() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    spark.spark_context().set_local_property("shift", "night")?;
    let (sender, seen) = mpsc::channel();
    let mut total = 0;
    let writer = inbox.numbers(&spark)?.write_stream().foreach_batch(move |batch, id| {
        batch.create_or_replace_temp_view("batch")?;
        let doubled = udf_fn!(|n: i64| n * 2).call("n");
        total += SparkSession::active()?.table("batch")?.agg(sum(doubled))?.collect_as::<i64>()?[0];
        let context = batch.spark_session().spark_context();
        let property = |key| context.get_local_property(key).map(Option::unwrap_or_default);
        Ok(sender.send((id, total, property("spark.jobGroup.id")?, property("shift")?))?)
    });
    assert_says(&writer.to_table("any").unwrap_err(), &["foreach_batch"]);
    assert_says(&writer.clone().partition_by("n").start().unwrap_err(), &["partitioning"]);
    let query = writer.start()?;
    drop(writer);
    inbox.feed(&query, "1 2")?;
    inbox.feed(&query, "10")?;
    query.stop()?;

    let expected = [(0, 6), (1, 26)].map(|(id, n)| (id, n, query.run_id().into(), "night".into()));
    assert_eq!(Vec::from_iter(seen), expected);
    Ok(())
}

#[test]
fn an_error_or_a_panic_fails_the_query_and_the_batch_comes_again() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    inbox.add("1 2");
    let writer = inbox.numbers(&spark)?.write_stream().trigger(Trigger::AvailableNow);
    let run = |closure: fn(DataFrame, i64) -> anyhow::Result<()>| {
        let writer = writer.clone().checkpoint_location(inbox.path("checkpoint"));
        let error = writer.foreach_batch(closure).start()?.await_termination().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Callback, "{error}");
        Ok::<_, Error>(error)
    };
    let error = run(|_, _| anyhow::bail!("the till is shut"))?;
    assert_says(&error, &["`foreach_batch` on batch 0 failed at", file!(), "the till is shut"]);
    assert_says(&run(|batch, _| panic!("{} rows", batch.count()?))?, &["0 panicked", "2 rows"]);

    let error = run(|batch, _| batch.select("nn").map(drop).context("no sums"))?;
    assert_says(&error, &["no sums: ", "`nn`"]);
    let classes = Vec::from_iter(error.causes().iter().filter_map(|cause| cause.error_class()));
    assert_eq!(classes, ["STREAM_FAILED", "UNRESOLVED_COLUMN.WITH_SUGGESTION"]);
    Ok(())
}

#[test]
fn a_closure_that_leaves_state_unsaved_is_refused_and_the_checkpoint_resumes() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    spark.conf().set("spark.sql.shuffle.partitions", 2)?;
    inbox.add("1 2 3 4 5 6 7 8");
    let distinct = inbox.numbers(&spark)?.drop_duplicates()?;
    let run = |stream: &DataFrame, checkpoint, read: fn(&DataFrame) -> Result<()>| {
        let writer = stream.write_stream().checkpoint_location(inbox.path(checkpoint));
        let writer = writer.foreach_batch(move |batch, _| Ok(read(&batch)?));
        writer.trigger(Trigger::AvailableNow).start()?.await_termination()
    };
    let partial_reads: [fn(&DataFrame) -> Result<()>; 4] = [
        |batch| batch.is_empty().map(drop),
        |batch| batch.limit(1)?.count().map(drop),
        |batch| batch.to_local_iterator()?.next().unwrap().map(drop),
        |_| Ok(()),
    ];
    for read in partial_reads {
        let error = run(&distinct, "state", read).unwrap_err();
        assert_says(&error, &["did not read batch 0 to its end", "`noop`"]);
    }
    run(&distinct, "state", |batch| {
        assert_eq!((batch.is_empty()?, batch.count()?), (false, 8));
        Ok(())
    })?;
    inbox.add("8 9");
    run(&distinct, "state", |batch| {
        assert_eq!(batch.collect_as::<i64>()?, [9]);
        Ok(())
    })?;

    // A partial read harms no query without state, nor one whose state is below a shuffle.
    run(&inbox.numbers(&spark)?, "stateless", |batch| batch.is_empty().map(drop))?;
    run(&distinct.repartition(3)?, "shuffled", |batch| batch.is_empty().map(drop))?;
    let joined = distinct.join(&inbox.numbers(&spark)?, "n")?.repartition(3)?;
    run(&joined, "joined", |batch| batch.is_empty().map(drop))
}

#[udf]
pub(super) fn never_returns(#[state] sign: &PathBuf, _n: i64) -> std::io::Result<i64> {
    fs::write(sign, "")?;
    loop {
        std::thread::park();
    }
}

#[test]
fn stop_cuts_a_closure_short_and_its_batch_is_not_counted_as_done() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    inbox.add("1");
    let writer =
        inbox.numbers(&spark)?.write_stream().checkpoint_location(inbox.path("checkpoint"));

    // In a job, whose failure the closure passes over.
    let sign = inbox.path("running");
    let stuck = never_returns::with(sign.clone()).call("n");
    let in_job = move |batch: DataFrame, _| Ok(_ = batch.select(&stuck)?.collect());
    let query = writer.clone().foreach_batch(in_job).start()?;
    eventually(|| sign.exists().then_some(()));
    query.stop()?;
    query.await_termination()?;

    // In Rust, until after the query has gone.
    let ((sender, reports), (release, released)) = (mpsc::channel(), mpsc::channel());
    let in_rust = writer.clone().foreach_batch(move |batch, id| {
        sender.send(Ok(id))?;
        released.recv()?;
        Ok(sender.send(batch.count())?)
    });
    let query = in_rust.start()?;
    assert_eq!(reports.recv().unwrap()?, 0);
    query.stop()?;
    query.await_termination()?;
    release.send(()).unwrap();
    assert_says(&reports.recv().unwrap().unwrap_err(), &["given up"]);

    // By the closure itself, which can't wait for its own query.
    let (own, (sender, reports)) = (Arc::new(OnceLock::<StreamingQuery>::new()), mpsc::channel());
    let shared = own.clone();
    let stopping = writer.foreach_batch(move |_, id| {
        let query = shared.wait();
        Ok(sender.send((id, query.await_termination(), query.stop()))?)
    });
    let query = stopping.start()?;
    own.get_or_init(|| query).await_termination()?;
    let (id, waited, stopped) = reports.recv().unwrap();
    assert_says(&waited.unwrap_err(), &["same thread"]);
    assert_eq!(id, 0);
    stopped
}
