//! Functions of a dataset's rows and of whole partitions.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use firesteel::Result;
use firesteel::arrow::array::{ArrayRef, Int64Array, LargeStringArray, RecordBatch};
use firesteel::prelude::*;
use firesteel::udf::shared::{Accumulator, Broadcast};

use super::{as_rows_and_columns, assert_fails, assert_same};
use crate::support::{is_running, spark};

#[derive(Clone, Debug, PartialEq, SparkType)]
struct Place {
    slug: String,
    score: Option<i64>,
}

fn places(spark: &SparkSession) -> Result<DataFrame> {
    let columns = ["id AS unused", "nullif(id % 7, 0) AS score", "concat('p-', id) AS slug"];
    spark.range_with_partitions(0, 100, 1, 3)?.select_expr(columns)
}

#[udf]
fn parts(slug: &str) -> Vec<&str> {
    slug.split('-').collect()
}

#[test]
fn map_filter_and_flat_map_give_what_sql_gives() -> Result<()> {
    let (frames, _folder) = as_rows_and_columns(&places(&spark())?);
    for frame in frames {
        let places = frame.as_dataset::<Place>()?;
        let slugs: Dataset<String> = places.map(udf_fn!(|p: Place| p.slug))?;
        let pairs = slugs
            .filter(udf_fn!(|slug: &str| slug.ends_with('7')))?
            .flat_map(parts::udf())?
            .map(udf_fn!(|part: &str| (part, part.len() as i32)))?;
        let _: &Dataset<(String, i32)> = &pairs;
        let parts =
            frame.filter("slug LIKE '%7'")?.select_expr("explode(split(slug, '-')) AS p")?;
        assert_same(&pairs, &parts.select_expr(["p", "length(p)"])?);

        let twice = places.flat_map(udf_fn!(|p: Place| vec![p; 2]))?;
        assert_eq!(twice.columns()?, ["slug", "score"]);
        assert_same(&twice, &frame.union(&frame)?.select(("slug", "score"))?);
    }
    Ok(())
}

#[test]
fn a_row_may_be_one_struct_column_or_have_repeated_names() -> Result<()> {
    let spark = spark();
    let nested = spark.sql("SELECT named_struct('score', 2L, 'slug', 'a') AS place")?;
    let scores = nested.as_dataset::<Place>()?.map(udf_fn!(|p: Place| p.score))?;
    assert_eq!(scores.collect()?, [Some(2)]);

    let pairs = spark.sql("SELECT 7L AS `a.b`, 2L AS `a.b`")?.as_dataset::<(i64, i64)>()?;
    assert_eq!(pairs.map(udf_fn!(|(a, b): (i64, i64)| a - b))?.collect()?, [5]);
    let differences = udf_fn!(|rows: Rows<(i64, i64)>| rows.map(|(a, b)| a - b));
    assert_eq!(pairs.map_partitions(differences)?.collect()?, [5]);
    Ok(())
}

#[udf]
fn label(
    #[state] prefix: &str,
    #[setup(prefix.to_uppercase())] upper: &String,
    rows: Rows<Place>,
) -> impl Iterator<Item = Place> {
    rows.map(move |place| Place { slug: format!("{upper}{}", place.slug), ..place })
}

#[test]
fn map_partitions_reads_rows_and_columns_in_uneven_batches() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.rust.batch.rows", 7)?;
    let (frames, _folder) = as_rows_and_columns(&places(&spark)?);
    for (frame, route) in frames.iter().zip(["from rows", "columnar"]) {
        let labelled = frame.as_dataset::<Place>()?.map_partitions(label::with("x".into()))?;
        let plan = labelled.explain_string()?;
        assert!(plan.contains("RustMapPartitions label") && plan.contains(route), "{plan}");
        assert!(!plan.contains("unused"), "{plan}");
        assert_same(&labelled, &frame.select_expr(["concat('X', slug)", "score"])?);
    }
    Ok(())
}

#[test]
fn an_empty_partition_gets_its_call() -> Result<()> {
    let numbers = spark().range_with_partitions(0, 9, 1, 3)?.filter("id NOT BETWEEN 2 AND 5")?;
    let count = udf_fn!(|rows: Rows<i64>| vec![rows.count() as i64]);
    assert_eq!(numbers.as_dataset::<i64>()?.map_partitions(count)?.collect()?, [2, 0, 3]);
    Ok(())
}

#[test]
fn a_result_can_be_joined_with_itself() -> Result<()> {
    let step = 10_i64;
    let shift = udf_fn!([step: i64] |rows: Rows<i64>| rows.map(|x| x + step));
    let shifted = spark().range(4)?.as_dataset::<i64>()?.map_partitions(&shift)?;
    let (a, b) =
        (shifted.alias("a")?, shifted.map_partitions(&shift)?.union(&shifted)?.alias("b")?);
    let pairs = a.cross_join(&b)?.filter("a.value < b.value")?;
    assert_eq!(pairs.count()?, 4 * 4 + 6);
    assert_eq!(
        a.cross_join(&shifted.to_df().alias("b")?)?.filter("a.value < b.value")?.count()?,
        6
    );
    Ok(())
}

#[udf]
fn sizes(batches: Batches) -> impl Iterator<Item = Result<RecordBatch>> {
    batches.map(|batch| {
        let rows: ArrayRef = Arc::new(Int64Array::from(vec![batch.num_rows() as i64]));
        let first: ArrayRef =
            Arc::new(LargeStringArray::from(vec![batch.schema().field(0).name().as_str()]));
        Ok(RecordBatch::try_from_iter([("first", first), ("rows", rows)])?)
    })
}

#[test]
fn batches_are_bounded_in_rows_and_bytes_and_matched_by_name() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.rust.batch.rows", 40)?;
    spark.conf().set("spark.rust.batch.bytes", "10k")?;
    for (width, most) in [(1, 40), (1024, 10)] {
        let text = format!("repeat('x', {width}) AS text");
        let texts = spark.range_with_partitions(0, 100, 1, 1)?.select_expr(text)?;
        let (frames, _folder) = as_rows_and_columns(&texts);
        for frame in frames {
            let sizes = frame.map_in_arrow(sizes::udf(), "rows BIGINT, first STRING")?;
            let facts = sizes.select_expr(["sum(rows)", "max(rows)", "max(first)"])?;
            assert_eq!(facts.collect_as::<(i64, i64, String)>()?, [(100, most, "text".into())]);
        }
    }
    Ok(())
}

#[test]
fn batches_of_every_shape_come_back_as_they_went() -> Result<()> {
    let frame = spark().range(5)?.select_expr([
        "if(id = 2, NULL, array(named_struct('a', id, 'b', string(id)))) AS list",
        "cast(id / 3 AS decimal(10, 2)) AS amount",
        "timestamp_micros(id) AS at",
        "NULL AS nothing",
    ])?;
    assert_same(&frame.map_in_arrow(udf_fn!(|all: Batches| all), frame.schema()?)?, &frame);
    Ok(())
}

#[test]
fn a_batch_that_does_not_fit_its_schema_is_an_error() -> Result<()> {
    let (numbers, same) = (spark().range(3)?, udf_fn!(|all: Batches| all).named("same"));
    let attempt = |schema| numbers.map_in_arrow(&same, schema)?.collect();
    assert_fails(attempt("id DOUBLE"), &["`same`", "column `id`", "Int64", "Float64"]);
    assert_fails(attempt("key BIGINT"), &["`same`", "(id)", "(key)"]);
    assert_fails(attempt("id BIGINT, more INT"), &["`same`", "(id)", "(id, more)"]);
    Ok(())
}

#[test]
fn errors_and_panics_in_an_iterator_name_the_function() -> Result<()> {
    let texts = spark().create_data_frame(["1", "x"])?.as_dataset::<String>()?;
    let parse = udf_fn!(|rows: Rows<String>| rows.map(|text| text.parse::<i64>())).named("parse");
    assert_fails(texts.map_partitions(parse)?.collect(), &["`parse` failed", "invalid digit"]);
    let check = udf_fn!(|rows: Rows<String>| rows.inspect(|text| assert!(text != "x", "no x")));
    assert_fails(texts.map_partitions(check)?.collect(), &["panicked at", file!(), "no x"]);
    Ok(())
}

#[udf]
fn note_count(#[state] file: &PathBuf, rows: Rows<i64>) -> std::io::Result<()> {
    std::fs::write(file, rows.count().to_string())
}

#[test]
fn a_function_never_takes_part_of_its_input_for_the_whole() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    spark.conf().set("spark.rust.batch.rows", 2)?;
    let file = folder.path().join("count");
    for (last, cause) in [("NULL", "use `Option<i64>`"), ("raise_error('upstream')", "upstream")] {
        let numbers = spark.range_with_partitions(0, 9, 1, 1)?;
        let numbers = numbers.select_expr(format!("if(id < 8, id, {last})"))?;
        assert_fails(numbers.foreach_partition(note_count::with(file.clone())), &[cause]);
        assert!(!file.exists());
    }
    spark.range_with_partitions(0, 9, 1, 1)?.foreach_partition(note_count::with(file.clone()))?;
    assert_eq!(std::fs::read_to_string(file)?, "9");
    Ok(())
}

fn append(file: impl AsRef<Path>, line: impl std::fmt::Display) -> std::io::Result<()> {
    let mut file = std::fs::OpenOptions::new().create(true).append(true).open(file)?;
    file.write_all(format!("{line}\n").as_bytes())
}

#[udf]
fn note(#[state] file: &PathBuf, word: &str) {
    append(file, word).unwrap();
}

#[test]
fn foreach_sees_each_row_once() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("seen");
    let frame = spark().create_data_frame(["a", "b"])?;
    let words = frame.as_dataset::<String>()?;
    frame.foreach(note::with(file.clone()))?;
    words.foreach(note::with(file.clone()))?;
    words.foreach_partition(udf_fn!([file: PathBuf] |mut rows: Rows<String>| {
        rows.try_for_each(|word| append(&file, word))
    }))?;
    frame.foreach_partition(udf_fn!([file: PathBuf] |mut rows: Rows<Row>| {
        rows.try_for_each(|row| append(&file, &row.values()[0]))
    }))?;
    let seen = std::fs::read_to_string(file)?;
    assert_eq!([seen.matches('a').count(), seen.matches('b').count()], [4, 4]);
    Ok(())
}

#[udf]
fn tally(#[state] step: &Broadcast<i64>, #[state] total: &Accumulator<i64>, rows: Rows<i64>) {
    rows.for_each(|x| total.add(x * step.value()));
}

#[test]
fn a_function_of_a_partition_shares_values_with_the_driver() -> Result<()> {
    let spark = spark();
    let context = spark.spark_context();
    let (step, total) = (context.broadcast(2)?, context.accumulator::<i64>()?);
    spark.range(10)?.foreach_partition(tally::with(step, total.clone()))?;
    assert_eq!(total.value()?, 90);
    Ok(())
}

#[test]
fn a_limit_ends_an_endless_function_and_its_worker_is_used_again() -> Result<()> {
    let endless = udf_fn!(|_rows: Rows<i64>| (0_i64..).map(|x| (x, i64::from(std::process::id()))));
    let rows = spark().range(4)?.as_dataset::<i64>()?.map_partitions(endless)?;
    let mut workers = BTreeSet::new();
    for _ in 0..12 {
        let taken = rows.take(3)?;
        assert_eq!(taken.iter().map(|row| row.0).collect::<Vec<_>>(), [0, 1, 2]);
        workers.insert(taken[0].1 as u32);
    }
    // Other tests share the pool, and some of them hold several workers in a task.
    assert!(workers.iter().filter(|&&pid| is_running(pid)).count() <= 8, "{workers:?}");
    Ok(())
}

#[test]
fn a_task_that_reads_many_partitions_holds_one_worker() -> Result<()> {
    let pid = udf_fn!(|_rows: Rows<i64>| vec![i64::from(std::process::id())]);
    let numbers = spark().range_with_partitions(0, 40, 1, 40)?.as_dataset::<i64>()?;
    let pids = numbers.map_partitions(pid)?.coalesce(1)?.collect()?;
    assert_eq!(pids.len(), 40);
    assert!(BTreeSet::from_iter(&pids).len() <= 10, "{pids:?}");
    Ok(())
}

#[test]
fn a_function_over_a_commands_result_does_not_run_the_command_again() -> Result<()> {
    let spark = spark();
    let created = spark.sql("CREATE TEMPORARY VIEW made_once AS SELECT 1")?;
    let count = udf_fn!(|batches: Batches| assert_eq!(batches.count(), 0));
    created.foreach_partition(count)?;
    assert_eq!(spark.table("made_once")?.count()?, 1);
    Ok(())
}
