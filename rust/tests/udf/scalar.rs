//! Each form of scalar function gives the right values.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::time::Duration;

use firesteel::Result;
use firesteel::arrow::array::types::Int32Type;
use firesteel::arrow::array::{Array, ArrayRef, Float64Array, Int64Array, ListArray, StringArray};
use firesteel::chrono::NaiveDate;
use firesteel::functions::{max, sum};
use firesteel::prelude::*;

use super::as_rows_and_columns;
use crate::support::spark;

#[udf]
fn slug(name: &str) -> String {
    name.trim().to_lowercase().replace(' ', "-")
}

#[udf]
fn area(w: f64, h: Option<f64>) -> Option<f64> {
    Some(w * h.unwrap_or(1.0))
}

#[test]
fn a_function_stays_callable_and_runs_from_frames_and_sql() -> Result<()> {
    assert_eq!(slug(" Corner Cafe"), "corner-cafe");
    let spark = spark();
    let names = spark.create_data_frame_with_names([(" Corner Cafe",), ("ÉTÉ 夏",)], ["name"])?;
    let slugs = names.select(slug::call("name"))?;
    assert_eq!(slugs.columns()?, ["slug(name)"]);
    assert_eq!(slugs.collect_as::<String>()?, ["corner-cafe", "été-夏"]);

    spark.udf().register("tidy", slug::udf())?;
    let answer = spark.sql("SELECT tidy('A B')")?;
    assert_eq!(answer.columns()?, ["tidy(A B)"]);
    assert_eq!(answer.collect_as::<String>()?, ["a-b"]);
    let error = spark.sql("SELECT tidy('a', 'b')").unwrap_err();
    assert!(error.message().contains("takes 1 argument(s), not 2"), "{error}");
    Ok(())
}

#[test]
fn null_in_a_required_argument_skips_the_call() -> Result<()> {
    let sizes = [(Some(2.0), Some(3.0)), (None, Some(3.0)), (Some(2.0), None)];
    let (frames, _files) = as_rows_and_columns(&spark().create_data_frame(sizes)?);
    for frame in frames {
        let areas = frame.select(area::call("_1", "_2"))?.collect_as::<Option<f64>>()?;
        assert_eq!(areas, [Some(6.0), None, Some(2.0)]);
    }
    Ok(())
}

#[test]
fn arguments_are_converted_to_their_parameters_types() -> Result<()> {
    let frame = spark().sql("SELECT 2 i, '1.5' s, 0.25 d, NULL n, array(1, 2) a, map(1, 2) m")?;
    let total = udf_fn!(|all: Vec<i64>| all.iter().sum::<i64>());
    let values = udf_fn!(|all: BTreeMap<i64, f64>| all.values().sum::<f64>());
    let calls = (area::call("i", "s"), area::call("d", "n"), slug::call("i"));
    let row: Vec<(f64, f64, String, i64, f64)> =
        frame.select((calls, total.call("a"), values.call("m")))?.collect_as()?;
    assert_eq!(row, [(3.0, 0.25, "2".to_owned(), 3_i64, 2.0)]);

    let error = frame.select(area::call("a", "i")).unwrap_err();
    assert_eq!(error.error_class(), Some("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE"));
    Ok(())
}

#[udf]
fn longer<'a>(a: &'a str, b: Option<&'a str>) -> &'a str {
    b.filter(|b| b.len() > a.len()).unwrap_or(a)
}

#[test]
fn a_result_may_borrow_from_the_arguments() -> Result<()> {
    let frame = spark().create_data_frame([(" a", Some("bcd")), ("efg ", None)])?;
    let trim = udf_fn!(|text: &str| text.trim());
    let rows = frame.select((longer::call("_1", "_2"), trim.call("_1")))?;
    let expected = [("bcd".to_owned(), "a".to_owned()), ("efg ".to_owned(), "efg".to_owned())];
    assert_eq!(rows.collect_as::<(String, String)>()?, expected);
    Ok(())
}

#[udf]
fn seven() -> i32 {
    7
}

#[test]
fn a_function_without_arguments_runs_once_for_each_row() -> Result<()> {
    let (frames, _files) = as_rows_and_columns(&spark().range(25_000)?);
    for frame in frames {
        assert_eq!(frame.select(seven::call())?.collect_as::<i32>()?, [7; 25_000]);
        let pairs = frame.select((seven::call(), udf_fn!(|x: i64| x + 1).call("id")))?;
        let expected: Vec<_> = (1..=25_000).map(|x| (7, x)).collect();
        assert_eq!(pairs.collect_as::<(i32, i64)>()?, expected);
        assert_eq!(frame.filter("id < 0")?.select(seven::call())?.collect()?, []);
    }
    Ok(())
}

#[test]
fn a_function_takes_22_arguments() -> Result<()> {
    #[rustfmt::skip]
    let digits = udf_fn!(|a: i8, b: i8, c: i8, d: i8, e: i8, f: i8, g: i8, h: i8, i: i8, j: i8, k: i8,
        l: i8, m: i8, n: i8, o: i8, p: i8, q: i8, r: i8, s: i8, t: i8, u: i8, v: i8| {
        vec![a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v]
    });
    let arguments: Vec<_> = (0..22).map(|i| col("id") + i).collect();
    let rows = spark().range(1)?.select(digits.call_on(arguments))?.collect_as::<Vec<i8>>()?;
    assert_eq!(rows, [(0..22).collect::<Vec<_>>()]);
    Ok(())
}

#[udf]
fn add_days(#[state] from: &NaiveDate, #[state] factor: i64, days: i64) -> NaiveDate {
    *from + firesteel::chrono::TimeDelta::days(days * factor)
}

#[udf]
fn scale(#[state] by: &f64, x: f64) -> f64 {
    x * by
}

#[test]
fn each_state_stays_with_its_own_call_in_later_jobs_too() -> Result<()> {
    let day = |day| NaiveDate::from_ymd_opt(2021, 3, day).unwrap();
    let ten = spark().range_with_start(10, 11)?;
    let [once, twice] = [1, 2].map(|factor| add_days::with(day(1), factor));
    for _ in 0..3 {
        let scaled = (scale::with(2.0).call("id"), scale::with(5.0).call("id"));
        let row: Vec<(f64, f64, NaiveDate, NaiveDate)> =
            ten.select((scaled, once.call("id"), twice.call("id")))?.collect_as()?;
        assert_eq!(row, [(20.0, 50.0, day(11), day(21))]);
    }
    let unusual = (scale::with(f64::NAN).call("id"), scale::with(f64::NEG_INFINITY).call("id"));
    let (nan, infinite) = ten.select(unusual)?.collect_as::<(f64, f64)>()?[0];
    assert!(nan.is_nan() && infinite == f64::NEG_INFINITY);
    Ok(())
}

#[test]
fn a_closure_takes_its_named_captures_along() -> Result<()> {
    let (limit, names) = (1_i64, vec!["zero".to_owned(), "one".to_owned(), "two".to_owned()]);
    let name = udf_fn!([limit: i64, names: Vec<String>] |x: i64| {
        (x >= limit).then(|| names[x as usize].clone())
    });
    let rows = spark().range(3)?.select(name.call("id"))?.collect_as::<Option<String>>()?;
    assert_eq!(rows, [None, Some(names[1].clone()), Some(names[2].clone())]);
    Ok(())
}

static SET_UPS: AtomicI64 = AtomicI64::new(0);

#[udf]
fn set_ups(
    #[state] text: &str,
    #[setup((text.parse()?, SET_UPS.fetch_add(1, SeqCst)))] parsed: &(i64, i64),
    x: i64,
) -> (i64, i64) {
    (x + parsed.0, SET_UPS.load(SeqCst))
}

#[test]
fn a_set_up_runs_once_in_each_worker() -> Result<()> {
    let frame = spark().range_with_partitions(0, 8, 1, 8)?;
    let rows = frame.select(set_ups::with("100".into()).call("id").alias("r"))?.select("r.*")?;
    assert_eq!(rows.collect_as::<(i64, i64)>()?, (100..108).map(|x| (x, 1)).collect::<Vec<_>>());
    Ok(())
}

#[udf(vector)]
fn root(x: &Float64Array) -> Float64Array {
    x.unary(f64::sqrt)
}

#[udf(vector, returns = "array<int>")]
fn lengths(a: &StringArray, b: &ArrayRef) -> ListArray {
    let row =
        |(i, a): (usize, Option<&str>)| Some([Some(a?.len() as i32), b.is_valid(i).then_some(1)]);
    ListArray::from_iter_primitive::<Int32Type, _, _>(a.iter().enumerate().map(row))
}

#[udf(vector)]
fn batch_rows(x: &Int64Array) -> Int64Array {
    Int64Array::from_value(x.len() as i64, x.len())
}

#[test]
fn a_vector_function_takes_whole_arrays() -> Result<()> {
    let frame =
        spark().create_data_frame([(Some(9), Some("ab")), (None, Some("c")), (Some(4), None)])?;
    let (frames, _files) = as_rows_and_columns(&frame);
    for frame in frames {
        type Lengths = Option<Vec<Option<i32>>>;
        let rows: Vec<(Option<f64>, Lengths)> =
            frame.select((root::call("_1"), lengths::call("_2", "_1")))?.collect_as()?;
        let expected = [
            (Some(3.0), Some(vec![Some(2), Some(1)])),
            (None, Some(vec![Some(1), None])),
            (Some(2.0), None),
        ];
        assert_eq!(rows, expected);
    }
    Ok(())
}

#[test]
fn batches_of_rows_keep_to_their_limits_even_for_local_data() -> Result<()> {
    let spark = spark();
    let largest =
        |frame: &DataFrame| frame.select(max(batch_rows::call("value")))?.collect_as::<i64>();
    let local = spark.create_data_frame(0..100_i64)?.coalesce(1)?;
    assert_eq!(largest(&local)?, [100]);
    spark.conf().set("spark.rust.batch.rows", 7)?;
    assert_eq!(largest(&local)?, [7]);
    spark.conf().set("spark.rust.batch.bytes", 1)?;
    assert_eq!(largest(&local)?, [1]);
    Ok(())
}

static UNDER_WAY: AtomicI64 = AtomicI64::new(0);

/// Later rows finish first.
#[udf(concurrency = 4)]
async fn slow_echo(x: i64, text: &str) -> (i64, String, i64) {
    let under_way = UNDER_WAY.fetch_add(1, SeqCst) + 1;
    tokio::time::sleep(Duration::from_millis(20 - x as u64)).await;
    UNDER_WAY.fetch_sub(1, SeqCst);
    (x, text.to_owned(), under_way)
}

#[test]
fn an_async_function_keeps_order_and_its_bound() -> Result<()> {
    let frame = spark().range_with_partitions(0, 20, 1, 1)?;
    let call = slow_echo::call(expr("nullif(id, 5)"), "id").alias("r");
    let rows = frame
        .select(call)?
        .select("r.*")?
        .collect_as::<(Option<i64>, Option<String>, Option<i64>)>()?;
    for (id, (x, text, _)) in (0..).zip(&rows) {
        let expected = Some(id).filter(|&id| id != 5);
        assert_eq!((*x, text.clone()), (expected, expected.map(|id| id.to_string())));
    }
    assert_eq!(rows.iter().filter_map(|row| row.2).max(), Some(4));
    Ok(())
}

#[udf(nondeterministic)]
fn ticket() -> i64 {
    static NEXT: AtomicI64 = AtomicI64::new(0);
    NEXT.fetch_add(1, SeqCst)
}

#[test]
fn a_nondeterministic_call_is_neither_shared_nor_repeated() -> Result<()> {
    let frame = spark().range_with_partitions(0, 50, 1, 1)?;
    let drawn = frame.select((ticket::call().alias("a"), ticket::call().alias("b")))?;
    let compared = drawn.select((col("a").eq(col("b")), col("a") - col("a")))?.distinct()?;
    assert_eq!(compared.collect_as::<(bool, i64)>()?, [(false, 0)]);
    let even = drawn.filter("a % 2 = 0")?.select(sum(col("a") % 2))?;
    assert_eq!(even.collect_as::<i64>()?, [0]);
    Ok(())
}

#[udf(precision = 6, scale = 2)]
fn price(text: &str) -> firesteel::Result<Decimal> {
    text.parse()
}

#[test]
fn a_decimal_result_has_the_digits_of_its_attribute() -> Result<()> {
    let prices = spark().create_data_frame(["1234.5"])?.select(price::call("value").alias("p"))?;
    assert_eq!(prices.dtypes()?[0].1, "decimal(6,2)");
    assert_eq!(prices.select_expr("string(p)")?.collect_as::<String>()?, ["1234.50"]);

    let error = spark().create_data_frame(["12345.6"])?.select(price::call("value"))?.collect();
    assert!(error.unwrap_err().message().contains("12345.6"));
    Ok(())
}
