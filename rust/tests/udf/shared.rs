//! Broadcasts, accumulators, the task's context and added files.

use std::collections::HashSet;
use std::sync::atomic::{AtomicI64, Ordering};

use firesteel::Result;
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use firesteel::udf::shared::{Accumulator, Broadcast, SparkFiles, TaskContext};
use serde::{Deserialize, Serialize};

use crate::support::{eventually, example, spark};

static DECODED: AtomicI64 = AtomicI64::new(0);

/// Counts how often this process has decoded one.
#[derive(Serialize, Deserialize)]
#[serde(from = "Vec<i64>")]
struct Squares(Vec<i64>);

impl From<Vec<i64>> for Squares {
    fn from(values: Vec<i64>) -> Self {
        DECODED.fetch_add(1, Ordering::SeqCst);
        Self(values)
    }
}

static DROPPED: AtomicI64 = AtomicI64::new(0);

impl Drop for Squares {
    fn drop(&mut self) {
        DROPPED.fetch_add(1, Ordering::SeqCst);
    }
}

#[udf]
fn square(#[state] table: &Broadcast<Squares>, #[state] plus: &i64, x: i64) -> (i64, i64) {
    (table.value().0[x as usize] + plus, DECODED.load(Ordering::SeqCst))
}

#[test]
fn a_broadcast_is_decoded_once_in_each_worker_and_lasts_until_it_is_destroyed() -> Result<()> {
    let spark = spark();
    let table = spark.spark_context().broadcast(Squares((0..100_000).map(|x| x * x).collect()))?;
    assert_eq!(table.value().0[3], 9);
    let run = |plus| {
        let call = square::with(table.clone(), plus).call("id").alias("r");
        spark.range_with_partitions(0, 6, 1, 6)?.select(call)?.select("r.*")?.collect_as()
    };
    for plus in 0..3 {
        let rows: Vec<(i64, i64)> = run(plus)?;
        assert_eq!(rows, (0..6).map(|x| (x * x + plus, 1)).collect::<Vec<_>>());
    }
    table.unpersist()?;
    assert_eq!(run(0)?[5].0, 25);
    table.destroy()?;
    let error = run(0).unwrap_err();
    assert!(error.message().contains("was destroyed; broadcast it again"), "{error}");

    // Spark removes the value in the background, and a worker follows at its next task.
    let counts = udf_fn!(|| (DECODED.load(Ordering::SeqCst), DROPPED.load(Ordering::SeqCst)));
    let counts = spark.range_with_partitions(0, 4, 1, 4)?.select(counts.call().alias("r"))?;
    let counts = counts.select("r.*")?;
    eventually(|| {
        let counts = counts.collect_as::<(i64, i64)>().unwrap();
        counts.iter().all(|(decoded, dropped)| decoded == dropped).then_some(())
    });
    assert!(serde_json::to_string(&table).unwrap_err().to_string().contains("executors"));
    Ok(())
}

#[derive(Serialize, Deserialize)]
struct Weighted {
    weights: Broadcast<(i64, Broadcast<i64>)>,
    rows: Accumulator<i64>,
}

#[udf]
impl Aggregator for Weighted {
    type Input = i64;
    type State = i64;
    type Output = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn update(&self, state: &mut i64, x: i64) {
        let (outer, inner) = self.weights.value();
        *state += x * outer * inner.value();
        self.rows.add(1);
    }

    fn merge(&self, state: &mut i64, other: i64) {
        *state += other;
    }

    fn finish(&self, state: i64) -> i64 {
        state
    }
}

#[test]
fn an_aggregate_may_hold_an_accumulator_and_nested_broadcasts() -> Result<()> {
    let (spark, context) = (spark(), spark().spark_context());
    let weights = context.broadcast((2, context.broadcast(5)?))?;
    let weighted = Weighted { weights, rows: context.accumulator()? };
    let total = spark.range_with_partitions(0, 100, 1, 3)?.select(weighted.call("id"))?;
    assert_eq!((total.collect_as::<i64>()?, weighted.rows.value()?), (vec![49_500], 100));
    Ok(())
}

#[test]
fn accumulators_gather_from_every_task_thread_and_the_driver() -> Result<()> {
    let (spark, context) = (spark(), spark().spark_context());
    let (halves, odd) = (context.accumulator()?, context.accumulator()?);
    let rows = context.accumulator_with_name("rows seen")?;
    let note = udf_fn!(
        [rows: Accumulator<i64>, halves: Accumulator<f64>, odd: Accumulator<Vec<String>>] |x: i64| {
            std::thread::scope(|scope| _ = scope.spawn(|| rows.add(1)));
            halves.add(x as f64 / 2.0);
            if x % 2 == 1 {
                odd.add(x.to_string());
            }
            rows.value().unwrap_err().message().to_owned()
        }
    );
    let notes = spark.range_with_partitions(0, 6, 1, 3)?.select(note.call("id"))?;
    assert!(notes.collect_as::<String>()?[0].contains("only the driver"));
    rows.add(100);
    let mut gathered = odd.value()?;
    gathered.sort();
    assert_eq!((rows.value()?, halves.value()?), (106, 7.5));
    assert_eq!(gathered, ["1", "3", "5"]);

    rows.reset()?;
    notes.collect()?;
    assert_eq!((rows.value()?, halves.value()?, odd.value()?.len()), (6, 15.0, 6));

    // The status store is what Spark's UI draws from.
    let jvm_context = spark.jvm().object(&context)?;
    let store: JvmObject = jvm_context.call("statusStore", ())?;
    let stage = udf_fn!(|_x: String| TaskContext::get().map(|task| task.stage_id()));
    let stage = spark.range(1)?.select(stage.call(note.call("id")))?.collect_as::<i32>()?[0];
    jvm_context.call::<JvmObject>("listenerBus", ())?.call::<()>("waitUntilEmpty", ())?;
    let shown = store.call::<JvmObject>("lastStageAttempt", (stage,))?;
    let shown: Vec<JvmObject> = shown.call("accumulatorUpdates", ())?;
    assert!(shown.iter().any(|one| one.call::<String>("name", ()).unwrap() == "rows seen"));
    Ok(())
}

#[test]
fn a_thread_of_a_function_sees_its_task() -> Result<()> {
    let spark = spark();
    spark.spark_context().set_local_property("team", "search")?;
    let facts = udf_fn!(|x: i32| {
        let task = std::thread::spawn(TaskContext::get).join().unwrap().unwrap();
        let team = task.get_local_property("team").unwrap_or("none");
        let attempts = (task.stage_attempt_number(), task.attempt_number());
        let position = (task.partition_id() - x, task.num_partitions(), task.cpus());
        (format!("{position:?} {attempts:?} {team}"), task.task_attempt_id())
    });
    let rows = spark.range_with_partitions(0, 3, 1, 3)?.select(facts.call("id").alias("r"))?;
    let rows: Vec<(String, i64)> = rows.select("r.*")?.collect_as()?;
    assert!(rows.iter().all(|row| row.0 == "(0, 3, 1) (0, 0) search"), "{rows:?}");
    assert_eq!(rows.iter().map(|row| row.1).collect::<HashSet<_>>().len(), 3);
    Ok(())
}

#[udf]
fn read_added(name: &str) -> anyhow::Result<String> {
    Ok(std::fs::read_to_string(SparkFiles::get(name)?)?)
}

#[test]
fn a_function_finds_an_added_file() -> Result<()> {
    // A context keeps needing a file that it was given, and other tests share this one.
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (spark, path) = (spark(), folder.join("stop words.txt"));
    std::fs::write(&path, "a an the")?;
    spark.spark_context().add_file(&path)?;
    let read = |name| spark.range(1)?.select(read_added::call(lit(name)))?.collect_as::<String>();
    assert_eq!(read("stop words.txt")?, ["a an the"]);
    assert!(read("absent.txt").unwrap_err().message().contains("add_file"));
    Ok(())
}

#[test]
fn a_retried_task_counts_once_and_gets_a_fresh_worker() {
    let output = example("retried_tasks").output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let expected = ["error", "panic", "abort"]
        .map(|how| format!("{how}: attempts [0, 0, 1, 1], counted 4, marked workers 0\n"))
        .concat();
    assert_eq!(printed, expected + "outside the worker: counted 4\n");
}
