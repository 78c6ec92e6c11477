//! Each declaration is found again as itself.

use firesteel::Result;
use firesteel::prelude::*;

use crate::support::spark;

macro_rules! two_closures {
    ($first:expr, $second:expr) => {
        (udf_fn!(|x: i64| x + $first), udf_fn!(|x: i64| x + $second))
    };
}

#[test]
fn two_closures_from_one_macro_stay_apart() -> Result<()> {
    let (a, b) = two_closures!(1, 2);
    assert_eq!(
        spark().range(1)?.select((a.call("id"), b.call("id")))?.collect_as::<(i64, i64)>()?,
        [(1, 2)]
    );
    Ok(())
}

macro_rules! same_source {
    ($($value:literal),*) => {
        [$({
            const OFFSET: i64 = $value;
            udf_fn!(|x: i64| x + OFFSET)
        }),*]
    };
}

#[test]
fn closures_that_cannot_be_told_apart_are_refused() -> Result<()> {
    let [a, _] = same_source!(1, 2);
    let error = spark().range(1)?.select(a.call("id")).unwrap_err();
    assert!(error.message().contains("can't tell them apart"), "{error}");
    Ok(())
}

/// Its parameters have the names of the expansion's own variables.
#[udf]
fn clashing(#[state] code: &i64, #[state] setup: &i64, batch: i64, row: i64) -> i64 {
    code * 1000 + setup * 100 + batch * 10 + row
}

#[test]
fn parameters_may_have_any_name() -> Result<()> {
    let number = spark().range(1)?.select(clashing::with(1, 2).call(lit(3), lit(4)))?;
    assert_eq!(number.collect_as::<i64>()?, [1234]);
    Ok(())
}
