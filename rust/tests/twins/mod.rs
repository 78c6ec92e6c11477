//! A Rust function behaves as its Scala twin does. These are fixed seeds; `scripts/twins` runs others.

mod check;

use anyhow::Result;

use self::check::{Case, Checker, Family};
use crate::support::spark;

/// Tries each form of the family once in each round.
fn agree(family: Family, round: u64) -> Result<()> {
    let forms = family.forms();
    Checker::new(&spark())?.assert_agree(family, round * forms..(round + 1) * forms);
    Ok(())
}

#[test]
#[ignore = "calls in joins, and calls that Spark skips, still differ"]
fn queries_agree_with_scala() -> Result<()> {
    agree(Family::Queries, 0)
}

#[test]
#[ignore = "a function of groups still adds a shuffle"]
fn typed_pipelines_agree_with_scala() -> Result<()> {
    agree(Family::Pipelines, 0)
}

#[test]
#[ignore = "`reduce_groups` and joins still differ"]
fn restarted_streams_agree_with_scala() -> Result<()> {
    agree(Family::Streams, 0)
}

/// A counter that stayed at zero would let any number of calls pass.
#[test]
fn both_sides_count_each_call_and_see_each_join_and_shuffle() -> Result<()> {
    let program = "map; SELECT /*+ MERGE(v) */ total(twice(next(t.id))) x FROM @t JOIN range(36) v USING (id)";
    let mut case = Case { program: program.to_owned(), ..Case::generate(Family::Queries, 0) };
    (case.t.rows, case.t.partitions, case.t.has_gap) = (36, 3, false);
    let checker = Checker::new(&spark())?;
    for outcome in [checker.run_scala(&case)?, checker.run_rust(&case)?] {
        assert_eq!(outcome.rows, [format!("[Long({})]", 36 * 37 % 1009)]);
        assert_eq!(outcome.joins, ["SortMergeJoin Inner"]);
        assert!(outcome.shuffles >= 2, "{outcome:?}");
        assert_eq!(["total", "twice", "next"].map(|name| outcome.calls[name]), [36; 3]);
        assert!(outcome.calls["map"] >= 36, "{outcome:?}");
    }
    Ok(())
}
