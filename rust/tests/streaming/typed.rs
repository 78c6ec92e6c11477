//! Typed operations on a stream keep state where Scala's do, and are refused where Scala's are.

use firesteel::arrow::array::RecordBatch;
use firesteel::functions::window;
use firesteel::udf::partitions::KeyValueGroupedDataset;
use firesteel::udf::tables::{Analysis, Arguments, TableFunction};
use serde::{Deserialize, Serialize};

use super::*;

fn amounts(spark: &SparkSession, inbox: &Inbox) -> Result<KeyValueGroupedDataset<String, Amount>> {
    inbox.stream(spark, "key STRING, n BIGINT")?.as_dataset()?.group_by_columns("key")
}

#[derive(SparkType)]
struct Amount {
    n: i64,
}

/// Resumes from the inbox's checkpoint with one more file, and gives what is then written.
fn resume(stream: &DataFrame, inbox: &Inbox, mode: OutputMode, added: &str) -> Result<String> {
    inbox.add(added);
    let out = inbox.path("out");
    let _ = fs::remove_dir_all(&out);
    let writer = stream.write_stream().output_mode(mode).trigger(Trigger::AvailableNow);
    let writer = writer.checkpoint_location(inbox.path("checkpoint")).foreach_batch({
        let out = out.clone();
        move |batch, _| Ok(batch.write().mode(SaveMode::Append).parquet(&out)?)
    });
    writer.start()?.await_termination()?;
    let spark = stream.spark_session();
    spark.read().parquet(out)?.create_or_replace_temp_view("written")?;
    rows(spark, "TABLE written")
}

#[test]
fn reduce_groups_keeps_each_keys_value_between_batches_and_across_a_restart() -> Result<()> {
    for (mode, last) in [(OutputMode::Update, "a,113"), (OutputMode::Complete, "a,113 b,6")] {
        let (spark, inbox) = (spark(), Inbox::new());
        let add = udf_fn!(|a: Amount, b: Amount| Amount { n: a.n + b.n });
        let sums = amounts(&spark, &inbox)?.reduce_groups(add)?.select(("key", "value.n"))?;
        assert_eq!(resume(&sums, &inbox, mode, "a,1 b,5 a,2")?, "a,3 b,5");
        assert_eq!(resume(&sums, &inbox, mode, "a,10 b,1")?, "a,13 b,6");
        assert_eq!(resume(&sums, &inbox, mode, "a,100")?, last);
        assert_says(&memory(&sums).start().unwrap_err(), &["without watermark"]);
    }

    let (spark, inbox) = (spark(), Inbox::new());
    let words = inbox.stream(&spark, "word STRING")?.as_dataset::<String>()?;
    let by_length = words.group_by_key(udf_fn!(|word: &str| word.len() as i32))?;
    let last = by_length.reduce_groups(udf_fn!(|a: String, b: String| a.max(b)))?;
    let query = memory(&last).output_mode(OutputMode::Complete).start()?;
    inbox.feed(&query, "to a be")?;
    inbox.feed(&query, "or i")?;
    query.stop()?;
    assert_eq!(rows(&spark, "TABLE out")?, "1,i 2,to");
    Ok(())
}

#[test]
fn reduce_groups_appends_a_window_once_the_watermark_passes_it() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let timed = inbox.numbers(&spark)?.with_column("at", expr("timestamp_seconds(n)"))?;
    let timed = timed.with_watermark("at", "0 seconds")?.as_dataset::<Amount>()?;
    type Bounds = (chrono::DateTime<chrono::Utc>, chrono::DateTime<chrono::Utc>);
    let minutes = timed.group_by_columns::<Bounds>(window("at", "1 minute"))?;
    let sums = minutes.reduce_groups(udf_fn!(|a: Amount, b: Amount| Amount { n: a.n + b.n }))?;
    let query = memory(&sums.select("value.n")?).start()?;
    inbox.feed(&query, "1 2")?;
    inbox.feed(&query, "10 70")?;
    query.stop()?;
    assert_eq!(rows(&spark, "TABLE out")?, "13");
    Ok(())
}

#[test]
fn reduce_groups_refuses_stored_values_whose_fields_have_moved() -> Result<()> {
    #[derive(SparkType)]
    struct Span {
        low: i64,
        high: i64,
    }
    #[derive(SparkType)]
    struct Swapped {
        high: i64,
        low: i64,
    }
    let (spark, inbox) = (spark(), Inbox::new());
    let stream = inbox.stream(&spark, "key STRING, low BIGINT, high BIGINT")?;
    let spans = stream.as_dataset::<Span>()?.group_by_columns::<String>("key")?;
    let spans = spans.reduce_groups(udf_fn!(|a: Span, b: Span| Span {
        low: a.low.min(b.low),
        high: a.high.max(b.high)
    }))?;
    let spans = spans.select("value.*")?;
    assert_eq!(resume(&spans, &inbox, OutputMode::Complete, "a,1,9")?, "1,9");

    let swapped = stream.as_dataset::<Swapped>()?.group_by_columns::<String>("key")?;
    let swapped = swapped.reduce_groups(udf_fn!(|a: Swapped, _b: Swapped| a))?;
    let error = resume(&swapped, &inbox, OutputMode::Complete, "b,2,3").unwrap_err();
    assert_says(&error, &["reduce_groups", "another order"]);
    assert!(resume(&spans, &inbox, OutputMode::Complete, "a,0,5")?.contains("0,9"));
    Ok(())
}

#[test]
fn map_groups_takes_a_batchs_rows_and_cogroup_is_refused() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let groups = amounts(&spark, &inbox)?;
    let sum = udf_fn!(|_key: String, rows: Rows<Amount>| rows.map(|row| row.n).sum::<i64>());
    let sums = groups.map_groups(sum)?;
    assert_eq!(resume(&sums, &inbox, OutputMode::Append, "a,1 a,2")?, "3");
    assert_eq!(resume(&sums, &inbox, OutputMode::Append, "a,10")?, "10");

    let table = spark.sql("SELECT 'a' AS key, 1L AS n")?;
    let fixed = table.as_dataset::<Amount>()?.group_by_columns::<String>("key")?;
    let keys = udf_fn!(|key: String, _left: Rows<Amount>, _right: Rows<Amount>| vec![key]);
    for (left, right) in [(&groups, &fixed), (&fixed, &groups), (&groups, &groups)] {
        assert_says(&left.cogroup(right, &keys).unwrap_err(), &["stream", "foreach_batch"]);
    }
    let stream = inbox.stream(&spark, "key STRING, n BIGINT")?;
    let pairs = stream.group_by("key").cogroup(&table.group_by("key"));
    let left = udf_fn!(|left: Batches, _right: Batches| left);
    let error = pairs.apply_in_arrow(left, "key STRING, n BIGINT").unwrap_err();
    assert_says(&error, &["stream", "foreach_batch"]);
    Ok(())
}

#[test]
fn a_partition_function_that_stops_early_lets_the_state_below_be_saved() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    spark.conf().set("spark.rust.batch.rows", 1)?;
    let distinct = inbox.numbers(&spark)?.as_dataset::<i64>()?.distinct()?;
    let any =
        distinct.map_partitions(udf_fn!(|rows: Rows<i64>| vec![rows.take(1).count() as i64]))?;
    assert_eq!(resume(&any, &inbox, OutputMode::Append, "1 2 3 4 5")?, "1");
    assert_eq!(resume(&any, &inbox, OutputMode::Append, "4 5")?, "0");
    Ok(())
}

/// Gives its table back.
#[derive(Serialize, Deserialize)]
struct Same;

#[udf]
impl TableFunction for Same {
    type State = ();

    fn analyze(&self, arguments: &Arguments) -> anyhow::Result<Analysis> {
        let [table] = arguments.bind(["input"])?;
        Ok(Analysis::new(table.schema()?.clone(), ()))
    }

    fn eval(
        &self,
        _: &Analysis,
        input: Batches,
    ) -> anyhow::Result<impl Iterator<Item = anyhow::Result<RecordBatch>>> {
        Ok(input.map(Ok))
    }
}

#[test]
fn a_table_argument_is_partitioned_only_where_a_stream_gives_whole_partitions() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let numbers = inbox.numbers(&spark)?;
    let none = Vec::<Column>::new;
    for table in [numbers.as_table().partition_by("n"), numbers.as_table().with_single_partition()]
    {
        assert_says(&table.apply(Same.udf(), none()).unwrap_err(), &["stream", "foreach_batch"]);
    }
    let unpartitioned = numbers.as_table().apply(Same.udf(), none())?;
    assert_eq!(resume(&unpartitioned, &inbox, OutputMode::Append, "1 1")?, "1 1");

    let counts = numbers.group_by("n").count()?.as_table().with_single_partition();
    let writer = memory(&counts.apply(Same.udf(), none())?).trigger(Trigger::AvailableNow);
    let error = writer.clone().output_mode(OutputMode::Update).start().unwrap_err();
    assert_says(&error, &["Complete output mode"]);
    writer.output_mode(OutputMode::Complete).start()?.await_termination()?;
    assert_eq!(rows(&spark, "TABLE out")?, "1,2");
    Ok(())
}
