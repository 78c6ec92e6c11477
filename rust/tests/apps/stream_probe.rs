//! An app for the tests of how streams end with it. Its first argument says what it does.

use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use firesteel::streaming::{QueryProgressEvent, StreamingQueryListener};
use firesteel::streaming::{StatefulProcessor, StatefulProcessorHandle, TimeMode, Timers};

fn main() -> Result<()> {
    let builder = SparkSession::builder().config("spark.ui.enabled", false);
    let spark = builder.get_or_create()?;
    match std::env::args().nth(1).unwrap_or_default().as_str() {
        "copy" => copy(&spark, false).and_then(|()| get_stuck(&spark)),
        "fail" => copy(&spark, true),
        "retry" => {
            println!("{:?}", copy(&spark, true));
            copy(&spark, false).and_then(|()| get_stuck(&spark))
        }
        "wait" => get_stuck(&spark).and_then(|()| Ok(spark.streams().await_any_termination()?)),
        "stop" => stop(&spark),
        "watch" => watch(&spark),
        "state" => open_state_stores(&spark),
        other => bail!("{other} is no task"),
    }
}

/// Writes the lines of `in` to `out` in capitals, and then to the console, with that plan.
fn copy(spark: &SparkSession, fails: bool) -> Result<()> {
    let writer = spark.read_stream().text("in")?.write_stream().trigger(Trigger::Once);
    let copying = writer.clone().foreach_batch(move |batch, _| {
        ensure!(!fails, "the closure gives up");
        let capitals = udf_fn!(|line: &str| line.to_uppercase());
        Ok(batch.select(capitals.call("value"))?.write().mode(SaveMode::Append).text("out")?)
    });
    copying.checkpoint_location("checkpoint").start()?.await_termination()?;
    let printing = writer.format("console").start()?;
    printing.await_termination()?;
    Ok(printing.explain_extended()?)
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Count;

#[udf]
impl StatefulProcessor for Count {
    type Key = i64;
    type Input = i64;
    type Output = i64;
    type State = ();

    fn init(&self, _: &mut StatefulProcessorHandle) -> Result<()> {
        Ok(())
    }

    fn handle_input_rows(
        &self,
        (): &mut (),
        _: i64,
        rows: Rows<i64>,
        _: &Timers,
    ) -> Result<Vec<i64>> {
        Ok(vec![rows.count() as i64])
    }
}

/// Runs each kind of batch query that opens a state store, in a context that has had no stream.
fn open_state_stores(spark: &SparkSession) -> Result<()> {
    spark.conf().set("spark.sql.shuffle.partitions", 1)?;
    let groups = spark.range(3)?.as_dataset()?.group_by_columns(expr("id * 0"))?;
    let counts = groups.transform_with_state(Count, OutputMode::Append, TimeMode::None)?;
    println!("counts {:?}", counts.collect()?);
    spark.stop()?;

    let spark = SparkSession::builder().config("spark.ui.enabled", false).get_or_create()?;
    let stored = spark.read().format("statestore").load("checkpoint")?;
    println!("payers {:?}", stored.select("key.payer")?.sort("payer")?.collect_as::<String>()?);
    Ok(())
}

struct Stuck(Sender<()>);

impl Stuck {
    fn stay(&self) -> Result<()> {
        self.0.send(())?;
        loop {
            std::thread::park();
        }
    }
}

impl StreamingQueryListener for Stuck {
    fn on_query_progress(&self, _: QueryProgressEvent) -> Result<()> {
        self.stay()
    }
}

/// Leaves two queries in another session, with a closure and a listener that never return.
fn get_stuck(spark: &SparkSession) -> Result<()> {
    let (spark, (sender, stuck)) = (spark.new_session()?, mpsc::channel());
    spark.streams().add_listener(Stuck(sender.clone()))?;
    let writer = spark.read_stream().text("in")?.write_stream();
    writer.clone().format("noop").start()?;
    let closure = Stuck(sender);
    writer.foreach_batch(move |_, _| closure.stay()).start()?;
    Ok(stuck.recv().and(stuck.recv())?)
}

fn stop(spark: &SparkSession) -> Result<()> {
    let lines = spark.new_session()?.read_stream().text("in")?;
    let query = lines.write_stream().format("noop").start()?;
    spark.stop()?;
    ensure!(!query.is_active()?, "the query has outlived its session");
    let Err(error) = spark.read_stream().format("kafka").load_source() else {
        bail!("Kafka is there")
    };
    println!("{error}");
    Ok(())
}

/// Prints what all apps have in the JVM, again and again.
fn watch(spark: &SparkSession) -> Result<()> {
    let session = spark.jvm().object(spark)?;
    let get = |object: &JvmObject, name| object.call::<JvmObject>(name, ());
    let queries = get(&get(&session, "sharedState")?, "activeStreamingQueries")?;
    let bus = get(&get(&session, "sparkContext")?, "listenerBus")?;
    let listeners_of = |bus: &JvmObject, class: &str| -> Result<Vec<JvmObject>> {
        let mut all: Vec<JvmObject> = bus.call("listeners", ())?;
        all.retain(|listener| listener.class_name().is_ok_and(|name| name.ends_with(class)));
        Ok(all)
    };
    loop {
        let mut listeners = 0;
        for of_session in listeners_of(&bus, ".StreamingQueryListenerBus")? {
            listeners += listeners_of(&of_session, ".rust.api.Listener")?.len();
        }
        let stacks: JvmObject =
            spark.jvm().call_static("java.lang.Thread", "getAllStackTraces", ())?;
        let names: String = get(&stacks, "keySet")?.call("toString", ())?;
        let threads =
            names.matches("firesteel-call").count() + names.matches("firesteel-query").count();
        let queries: i32 = queries.call("size", ())?;
        println!("{queries} queries, {listeners} listeners, {threads} threads");
        std::thread::sleep(Duration::from_millis(500));
    }
}
