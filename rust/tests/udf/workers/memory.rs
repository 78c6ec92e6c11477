//! What a worker holds, over many queries and over many partitions of one task.

use std::sync::atomic::AtomicI64;

use firesteel::udf::shared::Broadcast;
use serde::{Deserialize, Serialize};

use super::*;

/// The megabytes that this process has allocated and used.
fn resident() -> i64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<i64>().unwrap() >> 10
}

fn text(number: i64, megabytes: usize) -> String {
    format!("{number:08}").repeat(megabytes << 17)
}

/// The number in a `text`, and the worker's memory.
fn report(text: &str) -> (i64, i64) {
    (text[text.len() - 8..].parse().unwrap(), resident())
}

#[udf]
fn of_state(#[state] text: &str) -> (i64, i64) {
    report(text)
}

#[udf]
fn of_setup(#[state] number: &i64, #[setup(text(*number, 4))] made: &str) -> (i64, i64) {
    assert_eq!(report(made).0, *number);
    report(made)
}

#[udf]
fn of_broadcast(#[state] text: &Broadcast<String>) -> (i64, i64) {
    report(text.value())
}

#[udf]
fn of_partition(#[state] text: &str, _rows: Rows<i64>) -> Vec<(i64, i64)> {
    vec![report(text)]
}

/// Checks that the call saw the text with this number, and gives the worker's memory.
fn run(spark: &SparkSession, number: i64, call: Column) -> Result<i64> {
    let frame = spark.range_with_partitions(0, 1, 1, 1)?.select(call.alias("r"))?;
    let (seen, megabytes) = frame.select("r.*")?.collect_as::<(i64, i64)>()?[0];
    assert_eq!(seen, number);
    Ok(megabytes)
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc")]
fn forty_queries_with_new_states_leave_a_worker_near_its_limit() -> Result<()> {
    let (spark, _active) = with_own_workers("")?;
    for number in 0..40 {
        let megabytes = run(&spark, number, of_state::with(text(number, 8)).call())?;
        // 128 MB, the largest state beside those, the present one, and room for messages.
        assert!(megabytes < 200, "{megabytes} MB after {number} queries");
    }
    Ok(())
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc")]
fn set_ups_and_broadcasts_are_evicted_too_and_come_back_when_needed() -> Result<()> {
    let (spark, _active) = with_own_workers("")?;
    spark.conf().set("spark.rust.worker.cacheMemory", "4m")?;
    let broadcasts = (0..20).map(|number| spark.spark_context().broadcast(text(number, 4)));
    let broadcasts = broadcasts.collect::<Result<Vec<_>>>()?;
    for number in (0..20).chain([0]) {
        run(&spark, number, of_setup::with(number).call())?;
        let call = of_broadcast::with(broadcasts[number as usize].clone()).call();
        let megabytes = run(&spark, number, call)?;
        assert!(megabytes < 70, "{megabytes} MB after {number} queries");
    }
    Ok(())
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc")]
fn a_large_state_is_sent_once_and_held_once() -> Result<()> {
    let (spark, _active) = with_own_workers("")?;
    // Sent with each use, these would be over the 2 GiB that one call can hold.
    let call = of_state::with(text(7, 40)).call();
    let uses = firesteel::functions::array(vec![call; 60]);
    let megabytes = run(&spark, 7, firesteel::functions::element_at(uses, lit(60)))?;
    assert!((40..70).contains(&megabytes), "{megabytes} MB for a scalar function");

    let (spark, _active) = with_own_workers("")?;
    let ids = spark.range_with_partitions(0, 1, 1, 1)?.as_dataset::<i64>()?;
    let (_, megabytes) = ids.map_partitions(of_partition::with(text(7, 40)))?.collect()?[0];
    assert!((40..70).contains(&megabytes), "{megabytes} MB for a function of partitions");
    Ok(())
}

static LIVE: AtomicI64 = AtomicI64::new(0);

/// The most of these that a worker has held at once, as far as this one has seen.
#[derive(Serialize, Deserialize)]
#[serde(from = "i64")]
struct Counted(i64);

impl From<i64> for Counted {
    fn from(most: i64) -> Self {
        Self(most.max(LIVE.fetch_add(1, Ordering::SeqCst) + 1))
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        LIVE.fetch_sub(1, Ordering::SeqCst);
    }
}

#[derive(Serialize, Deserialize)]
struct MostLive(Counted);

#[udf]
impl Aggregator for MostLive {
    type Input = i64;
    type State = Counted;
    type Output = i64;

    fn zero(&self) -> Counted {
        0.into()
    }

    fn update(&self, _: &mut Counted, _: i64) {}

    fn merge(&self, most: &mut Counted, other: Counted) {
        most.0 = most.0.max(other.0);
    }

    fn finish(&self, most: Counted) -> i64 {
        most.0
    }
}

#[test]
fn an_aggregate_frees_each_partition_of_a_coalesced_task() -> Result<()> {
    let (spark, _active) = with_own_workers("")?;
    spark.conf().set("spark.sql.adaptive.enabled", false)?;
    spark.udf().register("most_live", MostLive(0.into()).udf())?;
    // A range is partitioned by its ids, so no shuffle comes between the aggregate and `coalesce`.
    spark.range_with_partitions(0, 960, 1, 96)?.create_temp_view("ids")?;
    for query in
        ["most_live(id) FROM ids GROUP BY id", "most_live(id) OVER (PARTITION BY id) FROM ids"]
    {
        let frame = spark.sql(format!("SELECT {query}"))?.coalesce(1)?;
        assert!(!frame.explain_string()?.contains("Exchange"));
        let most = frame.collect_as::<i64>()?.into_iter().max().unwrap();
        // A partition has ten groups.
        assert!(most < 40, "{most} states at once in {query}");
    }
    Ok(())
}

/// Gives the most memory that the worker has had at any row.
#[derive(Serialize, Deserialize)]
struct MostResident;

#[udf]
impl Aggregator for MostResident {
    type Input = String;
    type State = i64;
    type Output = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn update(&self, most: &mut i64, _: String) {
        self.merge(most, resident());
    }

    fn merge(&self, most: &mut i64, other: i64) {
        *most = other.max(*most);
    }

    fn finish(&self, most: i64) -> i64 {
        most
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc")]
fn a_window_partition_of_150_megabytes_reaches_the_worker_a_batch_at_a_time() -> Result<()> {
    let (spark, _active) = with_own_workers("")?;
    spark.udf().register("most_resident", MostResident.udf())?;
    let rows = "(SELECT id, repeat(string(id % 10), 100000) s FROM range(0, 1500, 1, 1))";
    for window in ["", "ORDER BY id", "ORDER BY id ROWS 1 PRECEDING"] {
        let sizes = spark.sql(format!("SELECT most_resident(s) OVER ({window}) FROM {rows}"))?;
        let most = sizes.collect_as::<i64>()?.into_iter().max().unwrap();
        assert!((1..70).contains(&most), "{most} MB over ({window})");
    }
    Ok(())
}

#[udf]
fn worker_of_each(rows: Rows<i64>) -> impl Iterator<Item = i64> {
    rows.map(|_| std::process::id().into())
}

#[udf(table)]
fn worker_twice(_id: i64) -> Vec<i64> {
    vec![std::process::id().into(); 2]
}

#[udf]
fn first_only(rows: Rows<i64>) -> impl Iterator<Item = i64> {
    rows.take(1)
}

#[test]
fn an_operator_that_is_left_unfinished_gives_its_worker_to_the_next_partition() -> Result<()> {
    let (spark, _active) = with_own_workers("")?;
    spark.conf().set("spark.rust.batch.rows", 2)?;
    spark.udf().register("worker_twice", worker_twice::udf())?;
    let ids = spark.range_with_partitions(0, 960, 1, 96)?;
    let of_partitions = ids.as_dataset::<i64>()?.map_partitions(worker_of_each::udf())?;
    let of_table = ids.select_expr("worker_twice(id)")?.as_dataset::<i64>()?;
    for workers in [of_partitions, of_table] {
        let firsts = workers.map_partitions(first_only::udf())?.coalesce(1)?.collect()?;
        assert_eq!(firsts.len(), 96);
        let distinct = BTreeSet::from_iter(firsts);
        assert!(distinct.len() <= 3, "{distinct:?}");
    }
    Ok(())
}
