//! Table functions, beside `posexplode` of the same values.

use firesteel::functions::input_file_name;
use firesteel::prelude::*;
use firesteel::{ErrorKind, Result};

use super::{assert_fails, assert_same};
use crate::support::spark;

#[derive(SparkType)]
struct Word<'a> {
    pos: i32,
    col: &'a str,
}

#[udf(table)]
fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    (0..).zip(text.split_whitespace()).map(|(pos, col)| Word { pos, col })
}

#[udf(table)]
fn count_to(#[state] step: &i64, end: i64) -> impl Iterator<Item = i64> {
    (0..end).map(move |x| x * step)
}

/// A view `lines` of 0 to 4 words or a null, in batches that cut the output unevenly.
fn lines() -> Result<DataFrame> {
    let spark = spark();
    spark.conf().set("spark.rust.batch.rows", 7)?;
    spark.udf().register("words", words::udf())?;
    let text = "if(id % 6 = 5, NULL, repeat(concat('w', id, ' '), int(id % 6))) AS text";
    spark.range(40)?.select_expr(["id", text])?.create_temp_view("lines")?;
    spark.table("lines")
}

const SPLIT: &str = "array_remove(split(text, ' '), '')";

#[test]
fn sql_calls_a_table_function_wherever_it_calls_a_generator() -> Result<()> {
    let lines = lines()?;
    for query in [
        "SELECT id, col, pos FROM lines, LATERAL CALL",
        "SELECT id, w.* FROM lines JOIN LATERAL CALL w ON pos < id % 3",
        "SELECT id, w.* FROM lines LEFT JOIN LATERAL CALL AS w(n, word) ON true",
        "SELECT id, w.* FROM lines LEFT JOIN LATERAL CALL w ON pos > 1",
        "SELECT text, n, word FROM lines LATERAL VIEW OUTER CALL AS n, word",
        "SELECT count(*) FROM (SELECT CALL FROM lines)",
    ] {
        let with = |call: &str| lines.spark_session().sql(query.replace("CALL", call));
        assert_same(&with("words(text)")?, &with(&format!("posexplode({SPLIT})"))?);
    }
    let alone = lines.spark_session().sql("SELECT * FROM words('to be')")?;
    assert_eq!(alone.collect_as::<(i32, String)>()?, [(0, "to".into()), (1, "be".into())]);
    Ok(())
}

#[test]
fn a_call_in_a_select_joins_each_row_to_its_results() -> Result<()> {
    let lines = lines()?;
    let expected = |call: &str| lines.select_expr(["id".into(), format!("{call}({SPLIT})")]);
    let inner = lines.select(("id", words::call("text")))?;
    assert!(inner.explain_string()?.contains("RustGenerate words(text"));
    assert_same(&inner, &expected("posexplode")?);
    let outer = lines.select(("id", words::udf().outer().call("text")))?;
    assert_same(&outer, &expected("posexplode_outer")?);

    let pairs =
        |all: &DataFrame| all.alias("a")?.cross_join(&all.alias("b")?)?.filter("a.id = b.pos");
    assert_same(&pairs(&inner)?, &pairs(&expected("posexplode")?)?);

    let chained =
        lines.select(words::call(udf_fn!(|text: &str| text.to_uppercase()).call("text")))?;
    assert_same(&chained, &expected("posexplode")?.select_expr(["pos", "upper(col)"])?);
    Ok(())
}

#[test]
fn a_table_function_is_the_right_side_of_a_lateral_join() -> Result<()> {
    let lines = lines()?;
    let spark = lines.spark_session();
    assert_eq!(count_to::with(2).to_df(spark, lit(3))?.collect_as::<i64>()?, [0, 2, 4]);

    let joined = words::udf()
        .to_df(spark, col("text").outer())
        .and_then(|each| lines.lateral_join_with_type(&each, lit(true), JoinType::Left));
    if spark.version().starts_with("3.") {
        assert_eq!(joined.unwrap_err().kind(), ErrorKind::Unsupported);
    } else {
        assert_same(
            &joined?,
            &lines.select_expr(["*".into(), format!("posexplode_outer({SPLIT})")])?,
        );
    }
    Ok(())
}

#[test]
fn one_row_may_give_millions_and_a_limit_need_not_wait_for_them() -> Result<()> {
    let ends = spark().create_data_frame([2_000_000_i64])?.as_dataset::<i64>()?;
    let sum = ends.flat_map(count_to::with(1))?.select_expr("sum(value)")?;
    assert_eq!(sum.collect_as::<i64>()?, [1_999_999_000_000]);
    let endless = ends.select(count_to::with(1).call(lit(i64::MAX)))?;
    assert_eq!(endless.limit(3)?.collect_as::<i64>()?, [0, 1, 2]);
    Ok(())
}

#[udf(table, precision = 4, scale = 1)]
fn amounts(list: &str) -> Result<Vec<Decimal>> {
    list.split(',').map(str::parse).collect()
}

#[test]
fn a_failure_or_a_wrong_call_names_the_function() -> Result<()> {
    let spark = spark();
    spark.udf().register("amounts", amounts::udf())?;
    let query = |arguments: &str| {
        spark.sql(format!("SELECT string(value) FROM amounts({arguments})"))?.collect_as::<String>()
    };
    assert_eq!(query("'1.5,2'")?, ["1.5", "2.0"]);
    assert_eq!(query("12")?, ["12.0"]);
    assert_fails(query("'1,x'"), &["`amounts` failed", "x"]);
    assert_fails(query("'12345'"), &["`amounts` failed", "12345"]);
    assert_fails(query("'1', '2'"), &["`amounts` takes 1 argument(s), not 2"]);
    Ok(())
}

#[test]
fn each_result_keeps_the_file_of_its_row() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::TempDir::with_prefix("texts")?);
    spark.conf().set("spark.sql.files.minPartitionNum", 1)?;
    for name in ["a", "b", "c"] {
        std::fs::write(folder.path().join(name), format!("{name} {name}\n{name}\n"))?;
    }
    let all = spark.read().text(folder.path())?.select(words::call("value"))?;
    let named = all.select(("col", input_file_name()))?.collect_as::<(String, String)>()?;
    assert_eq!(named.len(), 9);
    assert!(named.iter().all(|(word, file)| file.ends_with(word)), "{named:?}");
    Ok(())
}

#[test]
fn random_arguments_differ_between_partitions_that_share_a_task() -> Result<()> {
    let ids = spark().range_with_partitions(0, 8, 1, 4)?.select(words::call(expr("uuid()")))?;
    let ids = ids.coalesce(1)?.collect_as::<(i32, String)>()?;
    assert_eq!(ids.iter().collect::<std::collections::BTreeSet<_>>().len(), 8);
    Ok(())
}
