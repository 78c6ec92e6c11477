//! Our operators keep the partitioning of their input, and that which the user asked for.

use firesteel::Result;
use firesteel::functions::spark_partition_id;
use firesteel::prelude::*;

use super::counting;

#[udf]
fn distinct_keys(keys: Rows<i64>) -> impl Iterator<Item = i64> {
    keys.collect::<std::collections::BTreeSet<_>>().into_iter()
}

#[test]
fn a_repartition_holds_when_adaptive_execution_broadcasts_the_join_below_it() -> Result<()> {
    let (spark, _) = counting()?;
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1)?;
    spark.conf().set("spark.sql.adaptive.autoBroadcastJoinThreshold", "10m")?;
    spark.conf().set("spark.sql.adaptive.coalescePartitions.enabled", false)?;
    spark.conf().set("spark.sql.shuffle.partitions", 4)?;
    let big = spark.range_with_partitions(0, 400, 1, 4)?.select_expr("id % 10 k")?;
    let by_key = big.join(&spark.range(10)?.to_df(["k"])?, "k")?.repartition_by("k")?;

    let keys = by_key.as_dataset::<i64>()?.map_partitions(distinct_keys::udf())?.collect()?;
    assert_eq!(keys.len(), 10, "{keys:?}");

    let placed = by_key.select(("k", expr("f(k + 1)"), spark_partition_id()))?;
    let mut placed = placed.collect_as::<(i64, i64, i32)>()?;
    placed.sort();
    placed.dedup();
    assert_eq!(placed.len(), 10, "{placed:?}");
    Ok(())
}

#[udf(table)]
fn twice(x: i64) -> Vec<i64> {
    vec![x, x]
}

#[test]
fn a_call_between_two_uses_of_a_key_adds_no_shuffle() -> Result<()> {
    let (spark, _) = counting()?;
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1)?;
    spark.udf().register("twice", twice::udf())?;
    let joined = "SELECT a.id k, b.id v FROM range(9) a JOIN range(8) b ON a.id = b.id";
    let shuffles = |from: &str, value: &str| {
        let query = format!("SELECT k, sum({value}) FROM ({joined}) {from} GROUP BY k");
        Ok::<_, firesteel::Error>(spark.sql(query)?.explain_string()?.matches("Exchange").count())
    };
    assert_eq!(shuffles("", "f(v)")?, shuffles("", "v")?);
    let expanded = |call| shuffles(&format!("LATERAL VIEW {call} t AS w"), "w");
    assert_eq!(expanded("twice(v)")?, expanded("explode(array(v, v))")?);
    Ok(())
}

#[test]
fn a_call_that_is_a_key_twice_is_computed_and_shuffled_once() -> Result<()> {
    let (spark, run) = counting()?;
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1)?;
    spark.range(10)?.create_temp_view("t")?;
    for query in [
        "SELECT f(a.id), sum(b.id) FROM t a JOIN t b ON f(a.id) = b.id GROUP BY f(a.id)",
        "SELECT 1 FROM t a LEFT JOIN t b ON f(a.id) = b.id JOIN t c ON f(a.id) = c.id",
        "SELECT f(id), count(*) FROM (SELECT * FROM t DISTRIBUTE BY f(id)) GROUP BY f(id)",
    ] {
        let [ours, built_in] = [query, &query.replace("f(", "abs(")].map(|text| {
            spark.sql(text).unwrap().explain_string().unwrap().matches("Exchange").count()
        });
        assert_eq!(ours, built_in, "{query}");
        assert_eq!(run(&spark.sql(query)?)?, (10, 10), "{query}");
    }
    spark.udf().register("or_zero", udf_fn!(|x: Option<i64>| x.unwrap_or(0)))?;
    let unmatched =
        "SELECT or_zero(b.id) FROM range(-1, 0) a LEFT JOIN t b ON a.id = or_zero(b.id)";
    assert_eq!(spark.sql(unmatched)?.collect_as::<Option<i64>>()?, [Some(0)]);
    Ok(())
}

#[test]
fn a_single_partition_stays_one_through_a_function_over_it() -> Result<()> {
    let (spark, _) = counting()?;
    let one = spark.range(10)?.repartition(1)?.as_dataset::<i64>()?;
    let keys = one.map_partitions(distinct_keys::udf())?;
    let plan = keys.as_ref().distinct()?.explain_string()?;
    assert_eq!(plan.matches("Exchange").count(), 1, "{plan}");
    Ok(())
}
