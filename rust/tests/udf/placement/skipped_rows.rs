//! A call does not run on a row for which Spark would not have evaluated it.

use firesteel::Result;
use firesteel::prelude::*;

use super::super::{as_rows_and_columns, assert_fails, assert_same};
use super::{assert_all_batched, counting, into_100, operators};
use crate::support::spark;

/// `f` fails on the first row, where `n`, `s` and `a` are null.
fn inputs() -> Result<([DataFrame; 2], tempfile::TempDir)> {
    let spark = spark();
    spark.udf().register("f", into_100::udf())?;
    spark.conf().set("spark.sql.ansi.enabled", true)?;
    let rows = "(NULL, 0L, NULL, NULL), (1L, 1L, 'abc', array(1L)), (2L, 50L, 'abc', array(2L))";
    Ok(as_rows_and_columns(&spark.sql(format!("SELECT * FROM VALUES {rows} t(n, x, s, a)"))?))
}

/// Selects `forms` with `f`, and with a built-in that gives null where `f` fails.
fn like_built_in(frame: &DataFrame, forms: &[&str]) -> Result<DataFrame> {
    let built_in = forms.iter().map(|form| form.replace("f(x)", "(100 div nullif(x, 0))"));
    let ours = frame.select_expr(forms.to_vec())?;
    assert_same(&ours, &frame.select_expr(Vec::from_iter(built_in))?);
    Ok(ours)
}

#[test]
fn an_operand_after_a_null_is_skipped_and_still_batched() -> Result<()> {
    let (frames, _files) = inputs()?;
    for frame in frames {
        let sum = frame.select_expr("n + f(x)")?;
        assert_eq!(sum.collect_as::<Option<i64>>()?, [None, Some(101), Some(4)]);
        for forms in [
            &["n * 2 < f(x)", "pow(n, f(x))", "f(x) / n", "pmod(f(x), n)"][..],
            &["substring(s, 1, f(x))", "array_contains(a, f(x))", "array_append(a, f(x))"],
            &["aggregate(a, f(x), (sum, item) -> sum + item)", "size(sequence(n, f(x)))"],
            &["x IN (0, f(x))", "n IN (f(x), 2)", "elt(int(sign(x)) + 1, 'zero', f(x))"],
            &["count(n, f(x))", "covar_pop(n, f(x))"],
        ] {
            assert_all_batched(&like_built_in(&frame, forms)?)?;
        }
        for form in
            ["f(x) + n", "coalesce(n, 0) + f(x)", "array(n, f(x))", "concat_ws('', s, f(x))"]
        {
            assert_fails(frame.select_expr(form)?.collect(), &["divide by zero"]);
        }
    }
    Ok(())
}

#[test]
fn calls_that_skip_on_each_others_nulls_share_one_round_trip() -> Result<()> {
    let (frames, _files) = inputs()?;
    for frame in &frames {
        let sum = frame.select_expr("f(n) * 2 + f(x) + f(f(x))")?;
        assert_eq!(sum.collect_as::<Option<i64>>()?, [None, Some(301), Some(152)]);
        assert_eq!(operators(&sum)?.len(), 1);

        // This argument fails on the first row, so it has to wait for the other call's result.
        let sum = frame.select_expr("f(n) + f(100 div x)")?;
        assert_eq!(sum.collect_as::<Option<i64>>()?, [None, Some(101), Some(100)]);
    }
    assert!(operators(&frames[1].select_expr("n + f(x)")?)?[0].ends_with("columnar"));
    Ok(())
}

#[test]
fn an_argument_after_a_required_null_is_skipped() -> Result<()> {
    let (frames, _files) = inputs()?;
    let functions = frames[0].spark_session().udf();
    functions.register("plus", udf_fn!(|a: i64, b: i64| a + b))?;
    functions.register("or_else", udf_fn!(|a: Option<i64>, b: i64| a.unwrap_or(b)))?;
    for frame in frames {
        for form in [
            "plus(n, f(x))",
            "plus(n, 100 div x)",
            "plus(n, f(x) * 1)",
            "transform(array(x), y -> plus(n, f(y)))[0]",
        ] {
            let sums = frame.select_expr(form)?.collect_as::<Option<i64>>()?;
            assert_eq!(sums, [None, Some(101), Some(4)], "{form}");
        }
        let nested = frame.select_expr("plus(f(n), f(x))")?;
        assert_eq!(operators(&nested)?.len(), 1);
        assert_eq!(nested.collect_as::<Option<i64>>()?, [None, Some(200), Some(52)]);
        assert_fails(frame.select_expr("or_else(n, f(x))")?.collect(), &["divide by zero"]);
    }
    Ok(())
}

#[test]
fn a_dividend_is_skipped_at_a_zero_only_without_ansi_mode() -> Result<()> {
    let (frames, _files) = inputs()?;
    assert_fails(frames[1].select_expr("f(x + 1) / x")?.collect(), &["DIVIDE_BY_ZERO"]);
    frames[1].spark_session().conf().set("spark.sql.ansi.enabled", false)?;
    like_built_in(&frames[1], &["f(x) / x", "f(x) % x"]).map(drop)
}

#[test]
fn an_aggregate_that_reads_one_row_calls_on_no_other() -> Result<()> {
    let spark = spark();
    spark.udf().register("f", into_100::udf())?;
    let falling = spark.range_with_partitions(2, -1, -1, 1)?;
    let picked = falling.select_expr(["first(f(id))", "any_value(f(id))", "max_by(f(id), id)"])?;
    assert_eq!(picked.collect_as::<(i64, i64, i64)>()?, [(50, 50, 50)]);
    let distinct = ["first(DISTINCT f(id))", "sum(DISTINCT f(id))"];
    let one_row = falling.filter("id = 2")?.select_expr(distinct)?;
    assert_eq!(one_row.collect_as::<(i64, i64)>()?, [(50, 50)]);
    Ok(())
}

#[test]
fn a_call_under_several_guards_runs_once_for_each_row_that_needs_it() -> Result<()> {
    let (spark, run) = counting()?;
    let columns = ["id", "if(id < 4, id, NULL) m", "if(id BETWEEN 2 AND 5, id, NULL) n"];
    let frame = spark.range(10)?.select_expr(columns)?.repartition(1)?;
    assert_eq!(run(&frame.select_expr(["m + f(id)", "n + f(id)"])?)?, (10, 6));
    assert_eq!(run(&frame.select_expr(["m + f(f(id))", "f(id)"])?)?, (10, 14));
    Ok(())
}

#[test]
fn a_projected_call_runs_only_on_the_rows_that_reach_its_first_use() -> Result<()> {
    let (spark, run) = counting()?;
    spark.udf().register("share", into_100::udf())?;
    for last in ["1", "rand()"] {
        let columns = ["f(id) > 0 ok", "share(id) part", "share(id * 2) half", last];
        let passing = spark.range(5)?.select_expr(columns)?.filter("ok AND part > 30")?;
        assert_eq!(run(&passing)?, (3, 5));
    }
    Ok(())
}

#[test]
fn thousands_of_branches_do_not_overflow_the_stack() -> Result<()> {
    let (spark, _) = counting()?;
    let total = |value: fn(i32) -> String| {
        let branches =
            String::from_iter((0..2000).map(|i| format!("WHEN id = {} THEN {} ", i + 5, value(i))));
        spark.sql(format!("SELECT sum(CASE {branches} ELSE f(id) + 1 END) FROM range(0, 20, 1, 1)"))
    };
    let in_default = total(|i| i.to_string())?;
    assert_eq!(operators(&in_default)?.len(), 1);
    assert_eq!(in_default.collect_as::<i64>()?, [120]);
    assert_eq!(total(|i| format!("f({i})"))?.collect_as::<i64>()?, [120]);
    Ok(())
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Inverse;

#[udf]
impl Aggregator for Inverse {
    type Input = f64;
    type State = f64;
    type Output = f64;

    fn zero(&self) -> f64 {
        0.0
    }

    fn update(&self, sum: &mut f64, x: f64) {
        *sum += 1.0 / x;
    }

    fn merge(&self, sum: &mut f64, other: f64) {
        *sum += other;
    }

    fn finish(&self, sum: f64) -> f64 {
        sum
    }
}

#[test]
fn calls_on_zero_and_on_negative_zero_are_not_shared() -> Result<()> {
    let inverse = udf_fn!(|x: f64| 1.0 / x);
    let expected = [(f64::INFINITY, f64::NEG_INFINITY)];
    let one_row = spark().range(1)?;
    let scalars = one_row.select((inverse.call(lit(0.0)), inverse.call(lit(-0.0))))?;
    assert_eq!(scalars.collect_as::<(f64, f64)>()?, expected);
    let aggregates = one_row.agg((Inverse.call(lit(0.0)), Inverse.call(lit(-0.0))))?;
    assert_eq!(aggregates.collect_as::<(f64, f64)>()?, expected);
    Ok(())
}

#[test]
fn a_picked_value_is_computed_in_a_batch_and_once_for_each_group() -> Result<()> {
    let (spark, run) = super::counting()?;
    spark.udf().register("or_seven", udf_fn!(|x: Option<i64>| x.unwrap_or(7)))?;
    spark.sql("SELECT id, id % 10 k FROM range(0, 100, 1, 1)")?.create_temp_view("t")?;
    for (pick, offset) in [
        ("first(f(id))", 0),
        ("any_value(f(id)) FILTER (WHERE id >= 30)", 30),
        ("max_by(f(id + k) - k, id)", 90),
        ("min_by(f(id), nullif(id, k))", 10),
    ] {
        let picked = spark.sql(format!("SELECT {pick} x, {pick} - k y FROM t GROUP BY k"))?;
        super::assert_all_batched(&picked)?;
        assert_eq!(run(&picked)?, (10, 10), "{pick}");
        let expected = Vec::from_iter((0..10).map(|k| (offset + k, offset)));
        assert_eq!(picked.sort("x")?.collect_as::<(i64, i64)>()?, expected, "{pick}");
    }
    let of_no_row = "SELECT first(or_seven(id)), max_by(or_seven(id), k) FROM t WHERE k > 9";
    assert_eq!(spark.sql(of_no_row)?.collect_as::<(Option<i64>, Option<i64>)>()?, [(None, None)]);
    Ok(())
}
