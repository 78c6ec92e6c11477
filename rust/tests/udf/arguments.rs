//! An argument reaches Rust with its value, or the query fails.

use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use firesteel::arrow::array::Int64Array;
use firesteel::prelude::*;

use super::aggregate::Total;
use super::{as_rows_and_columns, assert_fails};
use crate::support::spark;

#[udf(vector)]
fn vector(x: &Int64Array) -> Int64Array {
    x.clone()
}

#[udf]
async fn awaited(x: i64) -> i64 {
    x
}

#[udf(table)]
fn table(x: i64) -> Vec<i64> {
    vec![x]
}

/// A session for each setting of ANSI mode. Each function `as_…` shows the value that it got.
fn sessions() -> [SparkSession; 2] {
    [true, false].map(|is_ansi| {
        let spark = spark();
        spark.conf().set("spark.sql.ansi.enabled", is_ansi).unwrap();
        spark.conf().set("spark.sql.session.timeZone", "Europe/Berlin").unwrap();
        let udf = spark.udf();
        macro_rules! register {
            ($($name:literal: $type:ty),*) => {
                $(udf.register($name, udf_fn!(|x: $type| format!("{x:?}")))?;)*
            };
        }
        let register_all = || {
            register!("as_i8": i8, "as_i32": i32, "as_i64": i64, "as_f32": f32, "as_f64": f64);
            register!("as_date": NaiveDate, "as_local": NaiveDateTime, "as_instant": DateTime<Utc>);
            register!("as_lists": Vec<Vec<Option<i32>>>, "as_map": BTreeMap<i32, i32>);
            udf.register("as_decimal", udf_fn!(|x: Decimal| x))?;
            udf.register("vector", vector::udf())?;
            udf.register("awaited", awaited::udf())?;
            udf.register("several", table::udf())?;
            udf.register("total", Total { times: 1 }.udf())
        };
        register_all().unwrap();
        spark
    })
}

/// Calls `function` on a column that the optimiser can't fold.
fn call(spark: &SparkSession, function: &str, value: &str) -> firesteel::Result<String> {
    let query = format!("SELECT string({function}(if(id = 0, {value}, NULL))) FROM range(1)");
    Ok(spark.sql(query)?.collect_as::<String>()?.remove(0))
}

#[test]
fn a_value_that_its_parameter_would_change_is_refused() {
    let cases = [
        ("as_i64", "2.9D", "2.9"),
        ("as_i64", "2.9", "2.9"),
        ("as_i64", "2.5F", "2.5"),
        ("as_i64", "double('NaN')", "NaN"),
        ("as_i64", "9223372036854775808D", "9.223372036854776E18"),
        ("as_i64", "9223372036854775808", "9223372036854775808"),
        ("as_i64", "'abc'", "'abc'"),
        ("as_i64", "'2.9'", "'2.9'"),
        ("as_i64", "'1e999999999'", "'1e999999999'"),
        ("as_i32", "3000000000", "3000000000"),
        ("as_i32", "3000000000BD", "3000000000"),
        ("as_i8", "128", "128"),
        ("as_f32", "1e300", "1.0E300"),
        ("as_f32", "'1e300'", "'1e300'"),
        ("as_f64", "'1e999'", "'1e999'"),
        ("as_f64", "''", "''"),
        ("as_decimal", "1e-30", "1.0E-30"),
        ("as_decimal", "1e30", "1.0E30"),
        ("as_decimal", "'0.1234567890123456789'", "'0.1234567890123456789'"),
        ("as_date", "TIMESTAMP'2024-03-07 10:00:00'", "2024-03-07 10:00:00"),
        ("as_date", "'2024-03-07 10:00'", "'2024-03-07 10:00'"),
        ("as_date", "'2024-02-30'", "'2024-02-30'"),
        ("as_local", "'2024-03-07 10:00:00+05:00'", "+05:00"),
        ("as_instant", "TIMESTAMP_NTZ'2024-03-31 02:30:00'", "2024-03-31 02:30:00"),
        ("as_instant", "'2024-03-31 02:30:00'", "'2024-03-31 02:30:00'"),
        ("as_instant", "'10:30'", "'10:30'"),
        ("as_instant", "'soon'", "'soon'"),
        ("as_lists", "array(array(1.0D), array(NULL, 2.5D))", "2.5"),
        ("as_map", "map(1, 3000000000)", "3000000000"),
        ("as_map", "map(4000000000, 1)", "4000000000"),
    ];
    for spark in sessions() {
        for (function, value, shown) in cases {
            assert_fails(call(&spark, function, value), &[&format!("`{function}`"), shown, "cast"]);
        }
    }
}

#[test]
fn a_value_that_its_parameter_holds_is_converted() -> anyhow::Result<()> {
    let cases = [
        ("as_i64", "2.0D", "2"),
        ("as_i64", "2.00", "2"),
        ("as_i64", "' 12 '", "12"),
        ("as_i64", "'12.0'", "12"),
        ("as_i64", "-9223372036854775808D", "-9223372036854775808"),
        ("as_i32", "2147483647L", "2147483647"),
        ("as_i8", "-128", "-128"),
        ("as_f32", "0.1D", "0.1"),
        ("as_f32", "double('-inf')", "-inf"),
        ("as_f32", "double('NaN')", "NaN"),
        ("as_f64", "9007199254740993", "9007199254740992.0"),
        ("as_f64", "'Infinity'", "inf"),
        ("as_f64", "0.1", "0.1"),
        ("as_decimal", "0.1D", "0.100000000000000000"),
        ("as_decimal", "'-12.50'", "-12.500000000000000000"),
        ("as_date", "TIMESTAMP'2024-03-07 00:00:00'", "2024-03-07"),
        ("as_date", "'2024-03-07'", "2024-03-07"),
        ("as_date", "'2024-03-07T00:00:00'", "2024-03-07"),
        ("as_local", "'2024-03-07 10:00:00'", "2024-03-07T10:00:00"),
        ("as_instant", "TIMESTAMP_NTZ'2024-03-31 03:30:00'", "2024-03-31T01:30:00Z"),
        ("as_instant", "'2024-03-31 03:30:00'", "2024-03-31T01:30:00Z"),
        ("as_instant", "'2024-03-31T02:30:00+05:00'", "2024-03-30T21:30:00Z"),
        ("as_instant", "DATE'2024-03-07'", "2024-03-06T23:00:00Z"),
        ("as_lists", "array(array(1.0D), array(NULL, 2D))", "[[Some(1)], [None, Some(2)]]"),
        ("as_map", "map(1L, 3L)", "{1: 3}"),
        // A cast that the user wrote means what it does in Spark.
        ("as_i64", "CAST(2.9D AS BIGINT)", "2"),
    ];
    for spark in sessions() {
        for (function, value, expected) in cases {
            assert_eq!(call(&spark, function, value)?, expected, "{function}({value})");
        }
        let unnamed = spark.sql("SELECT as_i32(id), as_i64(NULL) FROM range(1)")?;
        assert_eq!(unnamed.columns()?, ["as_i32(id)", "as_i64(NULL)"]);
        assert_eq!(unnamed.collect_as::<(String, Option<String>)>()?, [("0".into(), None)]);
    }
    Ok(())
}

#[test]
fn every_kind_of_function_checks_its_arguments() -> anyhow::Result<()> {
    let calls = [
        ("vector", "vector(x)"),
        ("awaited", "awaited(x)"),
        ("several", "several(x)"),
        ("total", "total(x)"),
        ("total", "total(DISTINCT x)"),
        ("total", "total(x) OVER (PARTITION BY x)"),
        ("as_i64", "bigint(transform(array(x), y -> as_i64(y))[0])"),
    ];
    for spark in sessions() {
        let numbers = spark.sql("FROM VALUES 2.0D, 2.9D AS t(x) SELECT *")?;
        let (frames, _folder) = as_rows_and_columns(&numbers);
        for (frame, (function, call)) in frames.iter().flat_map(|f| calls.map(|call| (f, call))) {
            let outcome = frame.select_expr(call)?.collect();
            assert_fails(outcome, &[&format!("`{function}`"), "2.9"]);
            assert_eq!(frame.filter("x = 2")?.select_expr(call)?.collect_as::<i64>()?, [2]);
        }
        for frame in &frames {
            let guarded = frame.select_expr("if(x = floor(x), as_i64(x), 'skipped')")?;
            assert_eq!(guarded.collect_as::<String>()?, ["2", "skipped"]);
        }
        assert_fails(spark.sql("SELECT as_i64(2.9)")?.collect(), &["`as_i64`", "2.9"]);
    }
    Ok(())
}

#[test]
fn map_keys_that_are_equal_only_in_rust_are_refused() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, SparkType)]
    struct Year {
        year: i32,
    }
    let keys =
        "named_struct('year', 2024, 'month', 1), 1, named_struct('year', 2024, 'month', 2), 2";
    let months = spark().sql(format!("SELECT map({keys})")).unwrap();
    assert_fails(months.collect_as::<BTreeMap<Year, i32>>(), &["2 entries", "only 1", "`Year`"]);
}

#[test]
fn a_null_row_fails_an_operation_that_would_lose_it() -> anyhow::Result<()> {
    let frame = spark().sql("FROM VALUES 0L, NULL, 2L AS t(n) SELECT *")?;
    let (frames, _folder) = as_rows_and_columns(&frame);
    for frame in frames {
        let numbers = frame.as_dataset::<i64>()?;
        let refused = |operation| [operation, "`n` is null", "Option<i64>"];
        let all = || udf_fn!(|_n: i64| true);
        assert_fails(numbers.filter(all())?.count(), &refused("`filter`"));
        assert_fails(numbers.foreach(udf_fn!(|_n: i64| ())), &refused("`foreach`"));
        assert_fails(frame.foreach(udf_fn!(|_n: i64| ())), &refused("`foreach`"));
        assert_fails(numbers.flat_map(udf_fn!(|n: i64| vec![n]))?.count(), &refused("`flat_map`"));
        assert_fails(numbers.flat_map(table::udf())?.count(), &refused("`flat_map`"));
        let sums = numbers.group_by_columns::<i32>(lit(1))?;
        let sums = sums.reduce_groups(udf_fn!(|a: i64, b: i64| a + b))?;
        assert_fails(sums.collect(), &refused("`reduce_groups`"));

        // Nulls that the dataset no longer has, or that its type holds, are no error.
        let present = numbers.filter("n IS NOT NULL")?;
        assert_eq!(present.filter(all())?.collect()?, [0, 2]);
        let others = spark().sql("SELECT 2L AS m")?;
        let joined = numbers.semi_join(others, expr("n <=> m"))?;
        assert_eq!(joined.filter(all())?.collect()?, [2]);
        let optional = frame.as_dataset::<Option<i64>>()?;
        assert_eq!(optional.filter(udf_fn!(|n: Option<i64>| n.is_none()))?.collect()?, [None]);
        let mapped = numbers.map(udf_fn!(|n: i64| Some(n + 1)))?;
        assert_eq!(mapped.collect()?, [Some(1), None, Some(3)]);
    }
    Ok(())
}

#[test]
fn reduce_groups_does_not_round_its_rows() -> anyhow::Result<()> {
    let largest = |value: &str| {
        let frame = spark().sql(format!("SELECT CAST({value} AS DECIMAL(38, 30)) AS d"))?;
        let groups = frame.as_dataset::<Decimal>()?.group_by_columns::<i32>(lit(1))?;
        groups.reduce_groups(udf_fn!(|a: Decimal, b: Decimal| a.max(b)))?.collect()
    };
    assert_eq!(largest("1.5")?, [(1, decimal!(1.5))]);
    assert_fails(
        largest("1.0000000000000000000001"),
        &["`reduce_groups`", "1.0000000000000000000001"],
    );
    Ok(())
}
