//! The names by which SQL calls a function, and passes its arguments.

use firesteel::Result;
use firesteel::arrow::array::Int64Array;
use firesteel::prelude::*;

use super::assert_fails;
use crate::support::spark;

#[udf]
fn change(#[state] fee: &i64, price: i64, paid: i64) -> i64 {
    paid - price - fee
}

#[udf(vector)]
fn changes(price: &Int64Array, paid: &Int64Array) -> Int64Array {
    price.iter().zip(paid).map(|(price, paid)| Some(paid? - price?)).collect()
}

#[udf(table)]
fn change_rows(price: i64, paid: i64) -> Vec<i64> {
    vec![paid - price]
}

#[derive(serde::Serialize, serde::Deserialize)]
struct TotalChange;

#[udf]
impl Aggregator for TotalChange {
    type Input = (i64, i64);
    type State = i64;
    type Output = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn update(&self, total: &mut i64, (price, paid): (i64, i64)) {
        *total += paid - price;
    }

    fn merge(&self, total: &mut i64, other: i64) {
        *total += other;
    }

    fn finish(&self, total: i64) -> i64 {
        total
    }
}

#[test]
fn every_kind_of_function_takes_named_arguments() -> Result<()> {
    let spark = spark();
    spark.udf().register("change", change::with(0))?;
    spark.udf().register("closure", udf_fn!(|price: i64, paid: i64| paid - price))?;
    spark.udf().register("changes", changes::udf())?;
    spark.udf().register("change_rows", change_rows::udf())?;
    spark.udf().register("total", TotalChange.udf())?;
    for call in ["change", "closure", "changes", "change_rows", "* FROM change_rows", "total"] {
        for arguments in ["PAID => 10, price => 1", "1, paid => 10"] {
            let query = format!("SELECT {call}({arguments})");
            assert_eq!(spark.sql(&query)?.collect_as::<i64>()?, [9], "{query}");
        }
    }
    for (arguments, class) in [
        ("price => 1, payed => 10", "UNRECOGNIZED_PARAMETER_NAME"),
        ("paid => 10", "REQUIRED_PARAMETER_NOT_FOUND"),
        ("paid => 10, 1", "UNEXPECTED_POSITIONAL_ARGUMENT"),
        ("1, price => 1, paid => 10", "BOTH_POSITIONAL_AND_NAMED"),
        ("1, paid => 9, paid => 10", "DOUBLE_NAMED_ARGUMENT_REFERENCE"),
    ] {
        assert_fails(spark.sql(format!("SELECT change({arguments})")), &[class]);
    }
    Ok(())
}

#[test]
fn a_function_named_as_a_built_in_takes_effect_or_is_refused() -> Result<()> {
    let spark = spark();
    let value = |query: &str| spark.sql(query)?.collect_as::<i64>();
    let seven = udf_fn!(|_x: i64| 7_i64);
    let registered = spark.udf().register("abs", &seven);
    if spark.version() >= "4.2" {
        assert_fails(registered, &["built-in `abs`", "another name"]);
        assert_eq!(value("SELECT abs(-1L)")?, [1]);
        assert_fails(spark.udf().register("range", change_rows::udf()), &["built-in `range`"]);
        spark.conf().set("spark.sql.functionResolution.sessionOrder", "first")?;
        spark.udf().register("abs", &seven)?;
    }
    assert_eq!(value("SELECT abs(-1L)")?, [7]);

    assert_fails(spark.udf().register("struct", &seven), &["built-in `struct`"]);
    spark.udf().register("seven", udf_fn!(|| 6_i64))?;
    spark.udf().register("seven", &seven)?;
    assert_eq!(value("SELECT seven(1)")?, [7]);
    Ok(())
}
