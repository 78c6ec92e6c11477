//! A batch of `foreach_batch` on other threads than the closure's.

use std::sync::mpsc;
use std::thread;

use super::callbacks::never_returns;
use super::*;

/// The batch id and the job group with which a call on `frame`'s session runs.
fn context_of(frame: &DataFrame) -> Result<[Option<String>; 2]> {
    let context = frame.spark_session().spark_context();
    let id = context.get_local_property("streaming.sql.batchId")?;
    Ok([id, context.get_local_property("spark.jobGroup.id")?])
}

fn block_on<T>(action: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(action)
}

#[test]
fn a_pools_thread_has_a_batchs_context_only_in_calls_on_that_batch() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let (jobs, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
    thread::spawn(move || queue.into_iter().for_each(|job| job()));
    let on_pool = move |frame: DataFrame, work: fn(&DataFrame) -> Result<[Option<String>; 2]>| {
        let (answer, answered) = mpsc::channel();
        jobs.send(Box::new(move || answer.send(work(&frame)).unwrap())).unwrap();
        answered.recv().unwrap()
    };

    let (sender, batches) = mpsc::channel();
    let (pool, unrelated) = (on_pool.clone(), spark.range(1)?);
    let writer = inbox.numbers(&spark)?.write_stream().foreach_batch(move |batch, id| {
        let own = context_of(&batch)?;
        assert_eq!(own[0], Some(id.to_string()));
        assert_eq!(pool(batch.filter("n > 0")?, context_of)?, own);
        assert_eq!(pool(SparkSession::active()?.range(1)?, context_of)?, own);
        assert_eq!(pool(unrelated.clone(), context_of)?, [None, None]);
        let in_action = |frame: &DataFrame| {
            let moved = frame.clone();
            block_on(frame.spark_session().run_async(move || context_of(&moved)))
        };
        assert_eq!((&in_action(&batch)?, &pool(batch.clone(), in_action)?), (&own, &own));
        let labelled = |frame: &DataFrame| {
            let context = frame.spark_session().spark_context();
            context.set_local_property("label", "the thread's own")?;
            Ok([context.get_local_property("label")?, None])
        };
        assert_eq!(pool(batch.clone(), labelled)?[0].as_deref(), Some("the thread's own"));
        batch.count()?;
        Ok(sender.send(batch)?)
    });
    let query = writer.start()?;
    inbox.feed(&query, "1 2")?;
    inbox.feed(&query, "3")?;

    // Once its closure has returned, a batch is an ordinary frame, which outlives its query.
    let first = batches.recv().unwrap();
    assert_eq!(on_pool(first.clone(), context_of)?, [None, None]);
    query.stop()?;
    assert_eq!(first.collect_as::<i64>()?, [1, 2]);
    Ok(())
}

#[test]
fn stop_cancels_the_work_on_a_batch_in_any_thread() -> Result<()> {
    type Work = fn(DataFrame, PathBuf) -> Result<()>;
    let works: [Work; 3] = [
        |rows, out| rows.write().json(out),
        |rows, out| block_on(rows.write().json_async(out)),
        |rows, _| rows.to_local_iterator()?.try_for_each(|row| row.map(drop)),
    ];
    for work in works {
        let (spark, inbox) = (spark(), Inbox::new());
        inbox.add("1");
        let (sign, out) = (inbox.path("running"), inbox.path("out"));
        let stuck = never_returns::with(sign.clone()).call("n");
        let (lookup, (sender, outcomes)) = (spark.range(1)?, mpsc::channel());
        let writer = inbox.numbers(&spark)?.write_stream().foreach_batch(move |batch, _| {
            // The frame is of the app's session, and the thread has a job group of its own.
            let rows = lookup.cross_join(&batch)?.select(&stuck)?;
            let (out, context) = (out.clone(), lookup.spark_session().spark_context());
            let worker = thread::spawn(move || {
                context.set_job_group("its own", "a write")?;
                work(rows, out)
            });
            Ok(sender.send(worker.join().unwrap())?)
        });
        let query = writer.start()?;
        eventually(|| sign.exists().then_some(()));
        query.stop()?;
        assert!(outcomes.recv().unwrap().is_err());
        assert!(!inbox.path("out/_SUCCESS").exists());
    }
    Ok(())
}

#[test]
fn a_thread_cannot_write_a_batch_that_was_given_up() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    inbox.add("1");
    let (sender, batches) = mpsc::channel();
    let writer = inbox.numbers(&spark)?.write_stream().foreach_batch(move |batch, _| {
        sender.send(batch.filter("n > 0")?)?;
        // This ends with the first call after `stop`.
        loop {
            batch.count()?;
        }
    });
    let query = writer.start()?;
    let batch = batches.recv().unwrap();
    query.stop()?;
    assert_says(&batch.write().json(inbox.path("out")).unwrap_err(), &["given up", "resumes"]);
    assert!(!inbox.path("out").exists());
    assert_eq!(spark.range(2)?.count()?, 2);
    Ok(())
}
