//! A call leaves Spark's choice of join, and of the filters around it, as a Scala UDF would.

use firesteel::Result;
use firesteel::prelude::*;

use super::counting;

#[test]
fn an_equality_with_a_call_is_a_join_key_wherever_it_is_written() -> Result<()> {
    let (spark, run) = counting()?;
    spark.range(1000)?.create_temp_view("t")?;
    let side = |name: &str| spark.table("t")?.to_df([name]);
    let chained = side("x")?.join(&side("y")?, expr("f(x) = y"))?.join(&side("z")?, expr("y = z"));
    for joined in [
        spark.sql("SELECT * FROM t a, t b WHERE f(a.id) = b.id")?,
        spark.sql("SELECT * FROM t a, t c, t b WHERE f(a.id) = b.id AND b.id = c.id")?,
        spark.sql("SELECT * FROM t a WHERE EXISTS (SELECT * FROM t b WHERE f(a.id) = b.id)")?,
        chained?,
    ] {
        let plan = joined.explain_string()?;
        assert!(!plan.contains("NestedLoop") && !plan.contains("Cartesian"), "{plan}");
        assert_eq!(run(&joined)?, (1000, 1000), "{plan}");
    }
    Ok(())
}

#[test]
fn a_call_on_local_data_still_runs_in_a_batch_on_the_executors() -> Result<()> {
    let (spark, _) = counting()?;
    for query in ["SELECT f(x) FROM VALUES 1L t(x)", "SELECT x FROM VALUES 1L t(x) WHERE f(x) > 0"]
    {
        super::assert_all_batched(&spark.sql(query)?)?;
    }
    Ok(())
}

#[test]
fn a_filter_on_a_call_is_not_repeated_for_a_bloom_filter() -> Result<()> {
    let (spark, run) = counting()?;
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1)?;
    let threshold = "spark.sql.optimizer.runtime.bloomFilter.applicationSideScanSizeThreshold";
    spark.conf().set(threshold, 0)?;
    let joined = |value: &str| {
        let small = format!("SELECT id FROM range(100) WHERE {value} > 10");
        spark.sql(format!("SELECT * FROM range(1000) a JOIN ({small}) b ON a.id = b.id + 1"))
    };
    assert!(joined("id")?.explain_string()?.contains("might_contain"));
    assert_eq!(run(&joined("f(id)")?)?, (89, 100));
    Ok(())
}

#[test]
fn a_side_that_a_call_makes_narrow_is_broadcast() -> Result<()> {
    let (spark, _) = counting()?;
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", 20_000)?;
    spark.udf().register("chars", udf_fn!(|text: &str| text.len() as i32))?;
    let wide = spark.create_data_frame(vec!["word"; 1000])?;
    for size in ["length(value)", "chars(value)"] {
        let narrow = wide.select(expr(size).alias("size"))?;
        let plan = spark.range(100_000)?.join(&narrow, expr("id = size"))?.explain_string()?;
        assert!(plan.contains("BroadcastHashJoin"), "{plan}");
    }
    Ok(())
}
