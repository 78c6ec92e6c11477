//! The calls in the condition of an outer, semi, anti or existence join run on batches of pairs.

use firesteel::Result;
use firesteel::prelude::*;

use super::super::assert_fails;
use super::{batch_size, counting, into_100};

const HINTS: [&str; 4] = ["BROADCAST(u)", "MERGE(u)", "SHUFFLE_HASH(u)", "SHUFFLE_HASH(t)"];

/// Keys that are null, missing on either side and repeated on both, and rows that are equal.
fn create_tables(spark: &SparkSession) -> Result<()> {
    let t = "SELECT nullif(id % 9, 8) k, nullif(id % 6, 5) a FROM range(0, 40, 1, 1)";
    let u = "SELECT nullif(id % 7 + 2, 4) k, id % 4 b, string(id % 2) s FROM range(0, 30, 1, 1)";
    spark.sql(t)?.create_temp_view("t")?;
    spark.sql(u)?.create_temp_view("u")
}

fn queries(hint: &str, condition: &str) -> Vec<String> {
    let joins = ["LEFT", "RIGHT", "FULL", "LEFT SEMI", "LEFT ANTI"];
    let join = |kind| format!("SELECT /*+ {hint} */ * FROM t {kind} JOIN u ON {condition}");
    let subquery =
        format!("SELECT /*+ {} */ 1 FROM u WHERE {condition}", hint.replace("(t)", "(u)"));
    let existence = format!("SELECT * FROM t WHERE a = 1 OR EXISTS ({subquery})");
    joins.map(join).into_iter().chain([existence]).collect()
}

/// `f` gives its argument, so the same query without it is the reference, for the order too.
#[test]
fn each_join_gives_the_rows_and_the_order_that_it_gives_without_the_call() -> Result<()> {
    let (spark, _) = counting()?;
    create_tables(&spark)?;
    spark.conf().set("spark.sql.shuffle.partitions", 1)?;
    let rows = |frame: &DataFrame| -> Result<Vec<_>> {
        Ok(frame.collect()?.iter().map(Row::to_string).collect())
    };
    // Without generated code, these releases evaluate a hash join's own condition on the wrong
    // columns if the build side is the outer one (SPARK-46037).
    let has_faulty_hash_join = ["3.5.0", "3.5.1", "3.5.2"].contains(&spark.version());
    for (is_generated, bytes) in [(true, "8m"), (false, "100")] {
        spark.conf().set("spark.sql.codegen.wholeStage", is_generated)?;
        spark.conf().set("spark.rust.batch.bytes", bytes)?;
        let condition = "t.k = u.k AND a != b AND f(coalesce(a + b)) % 3 = 0";
        let mut all = Vec::from_iter(HINTS.iter().flat_map(|hint| queries(hint, condition)));
        let without_key = queries(HINTS[0], "f(coalesce(t.k - u.k)) > b");
        all.extend([0, 3, 4, 5].map(|index| without_key[index].clone()));
        for query in all {
            let found = spark.sql(&query)?;
            assert!(found.explain_string()?.contains("RustEvalCondition"), "{query}");
            let plain = query.replace(" f(", " (");
            if has_faulty_hash_join && !is_generated && query.contains("SHUFFLE_HASH") {
                spark.conf().set("spark.sql.codegen.wholeStage", true)?;
                let mut expected = rows(&spark.sql(plain)?)?;
                spark.conf().set("spark.sql.codegen.wholeStage", false)?;
                let mut found = rows(&found)?;
                expected.sort();
                found.sort();
                assert_eq!(found, expected, "{query}");
            } else {
                assert_eq!(rows(&found)?, rows(&spark.sql(plain)?)?, "{query}");
            }
        }
    }
    Ok(())
}

#[test]
fn pairs_of_many_rows_share_a_batch_and_a_skewed_key_is_split() -> Result<()> {
    let (spark, _) = counting()?;
    spark.udf().register("batch_size", batch_size::udf())?;
    let matches = |left: i64, right: i64, test: &str| {
        let side = |rows| format!("SELECT id, id div 100000 k FROM range(0, {rows}, 1, 1)");
        let tables = format!("({}) t LEFT JOIN ({}) u", side(left), side(right));
        let condition = format!("t.k = u.k AND batch_size(t.id + u.id) {test}");
        spark.sql(format!("SELECT count(u.id) FROM {tables} ON {condition}"))?.collect_as::<i64>()
    };
    assert_eq!(matches(100, 3, "= 300")?, [300]);
    assert_eq!(matches(1, 10_000, "= 4096")?, [2 * 4096]);
    spark.conf().set("spark.rust.batch.bytes", 800)?;
    assert_eq!(matches(1, 10_000, "BETWEEN 10 AND 100")?, [10_000]);
    Ok(())
}

#[test]
fn a_semi_join_stops_at_each_rows_first_match() -> Result<()> {
    let (spark, run) = counting()?;
    spark.udf().register("batch_size", batch_size::udf())?;
    spark.sql("SELECT id, id div 100000 k FROM range(0, 50, 1, 1)")?.create_temp_view("t")?;
    let join = |kind: &str, candidates: i64, test: &str| {
        let u = format!("SELECT id, id div 100000 k FROM range(0, {candidates}, 1, 1)");
        spark.sql(format!(
            "SELECT /*+ MERGE(u) */ * FROM t LEFT {kind} JOIN ({u}) u ON t.k = u.k AND {test}"
        ))
    };
    for candidates in [20, 5000] {
        assert_eq!(run(&join("SEMI", candidates, "f(t.id + u.id) >= 0")?)?, (50, 50));
        assert_eq!(run(&join("ANTI", candidates, "f(t.id + u.id) >= 0")?)?, (0, 50));
    }
    assert_eq!(run(&join("ANTI", 20, "f(t.id + u.id) < 0")?)?, (50, 50 * 20));
    assert_eq!(join("SEMI", 20, "batch_size(t.id + u.id) = 50")?.count()?, 50);
    Ok(())
}

#[test]
fn an_error_on_a_pair_counts_only_if_its_row_is_used() -> Result<()> {
    let spark = crate::support::spark();
    spark.udf().register("f", into_100::udf())?;
    let tables = |kind| format!("range(0, 9, 1, 1) t {kind} JOIN range(9) u");
    for kind in ["LEFT", "LEFT SEMI"] {
        let condition = "t.id + 1 = u.id AND f(t.id + u.id - 5) != 0";
        let joined = spark.sql(format!("SELECT t.id FROM {} ON {condition}", tables(kind)))?;
        assert_eq!(joined.limit(2)?.collect_as::<i64>()?, [0, 1]);
        assert_fails(joined.limit(3)?.collect(), &["divide by zero"]);
    }
    Ok(())
}

#[test]
fn each_row_keeps_its_matches_and_the_name_of_its_file() -> Result<()> {
    let (spark, _) = counting()?;
    spark.conf().set("spark.sql.files.minPartitionNum", 1)?;
    let folder = tempfile::TempDir::with_prefix("data")?;
    for name in ["1", "2", "3"] {
        std::fs::write(folder.path().join(name), format!("{name}\n{name}\n"))?;
    }
    spark.read().text(folder.path())?.select_expr("bigint(value) n")?.create_temp_view("t")?;
    let rows = spark.sql(
        "SELECT n, id, bigint(right(input_file_name(), 1)), transform(array(n), x -> f(x))[0]
         FROM t LEFT JOIN (SELECT explode(array(1L, 2L, 3L)) id) ON f(n - id) = 0",
    )?;
    let mut found = rows.collect_as::<(i64, i64, i64, i64)>()?;
    found.sort_unstable();
    assert_eq!(found, [1, 1, 2, 2, 3, 3].map(|n| (n, n, n, n)));
    Ok(())
}
