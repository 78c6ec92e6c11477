//! A limit or an offset takes sorted rows in their order, with a call between it and the sort.
//!
//! On one machine a shuffle brings its blocks in order, so only the plan shows that a cluster would.

use firesteel::Result;
use firesteel::functions::sum;
use firesteel::prelude::*;

use super::placement::into_100;
use crate::support::spark;

#[udf]
fn tenfold(x: i64) -> i64 {
    x * 10
}

#[udf(nondeterministic)]
fn is_odd(x: i64) -> bool {
    x % 2 == 1
}

/// 8 down to 0, on which `into_100` panics.
fn sorted_by(key: Column) -> Result<DataFrame> {
    spark().range_with_partitions(0, 9, 1, 4)?.order_by(key.desc())
}

/// The plan that ran, after adaptive execution's changes.
#[derive(Debug)]
struct Plan(String);

impl Plan {
    /// Sums the rows, which puts their limit or offset where Spark needs a shuffle for it.
    fn of_total(rows: DataFrame, expected: i64) -> Result<Plan> {
        let total = rows.to_df(["value"])?.select(sum("value"))?;
        assert_eq!(total.collect_as::<i64>()?, [expected]);
        let both = total.explain_string()?;
        Ok(Plan(both.split_once("== Initial Plan ==").expect(&both).0.to_owned()))
    }

    fn is_top_k(&self) -> bool {
        self.0.contains("TakeOrdered")
    }

    /// Whether the rows are sorted again after they are brought to one partition.
    fn sorts_again(&self) -> bool {
        self.0.split_once("Exchange SinglePartition").is_some_and(|(top, _)| top.contains("Sort ["))
    }
}

#[test]
fn a_page_of_sorted_rows_is_a_top_k() -> Result<()> {
    let page = sorted_by(col("id"))?.select(into_100::call("id"))?.offset(3)?.limit(2)?;
    assert!(page.explain_string()?.contains("TakeOrdered"), "{}", page.explain_string()?);
    assert_eq!(page.collect_as::<i64>()?, [100 / 5, 100 / 4]);
    Ok(())
}

#[test]
fn a_nested_page_keeps_its_order_as_a_built_in_does() -> Result<()> {
    let sorted = sorted_by(col("id"))?;
    let page = |value: Column| Plan::of_total(sorted.select(value)?.offset(3)?.limit(2)?, 50 + 40);
    let (ours, built_in) = (page(tenfold::call("id"))?, page(expr("id * 10"))?);
    assert_eq!(built_in.is_top_k(), spark().version() >= "4.1");
    assert!(built_in.is_top_k() || built_in.sorts_again(), "{built_in:?}");
    assert_eq!(ours.is_top_k(), built_in.is_top_k(), "{ours:?}");
    assert_eq!(ours.sorts_again(), built_in.sorts_again(), "{ours:?}");

    // Only a top-k spares the function, or a built-in, the rows outside the page.
    if built_in.is_top_k() {
        let shares = sorted.select(into_100::call("id"))?.offset(3)?.limit(2)?;
        let ours = Plan::of_total(shares, 100 / 5 + 100 / 4)?;
        assert!(ours.is_top_k(), "{ours:?}");
    }
    Ok(())
}

#[test]
fn a_nested_offset_keeps_its_order_as_a_built_in_does() -> Result<()> {
    for key in [col("id"), expr("id + 1"), tenfold::call("id")] {
        let sorted = sorted_by(key)?;
        let rest = |value: Column| sorted.select(value)?.offset(6);
        assert_eq!(rest(tenfold::call("id"))?.collect_as::<i64>()?, [20, 10, 0]);

        let ours = Plan::of_total(rest(tenfold::call("id"))?, 20 + 10)?;
        let built_in = Plan::of_total(rest(expr("id * 10"))?, 20 + 10)?;
        assert!(built_in.sorts_again(), "{built_in:?}");
        assert_eq!(ours.sorts_again(), built_in.sorts_again(), "{ours:?}");
        assert_eq!(ours.0.matches("rangepartitioning").count(), 1, "{ours:?}");
    }
    Ok(())
}

#[test]
fn a_limit_after_a_filter_that_stays_above_the_sort_keeps_its_order() -> Result<()> {
    let odd = sorted_by(col("id"))?.filter(is_odd::call("id"))?;
    assert_eq!(odd.limit(2)?.collect_as::<i64>()?, [7, 5]);
    let first = Plan::of_total(odd.limit(2)?, 7 + 5)?;
    assert!(first.is_top_k(), "{first:?}");

    assert_eq!(odd.offset(1)?.limit(2)?.collect_as::<i64>()?, [5, 3]);
    let page = Plan::of_total(odd.offset(1)?.limit(2)?, 5 + 3)?;
    assert!(page.is_top_k() || page.sorts_again(), "{page:?}");
    Ok(())
}
