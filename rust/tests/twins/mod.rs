//! A Rust function behaves as its Scala twin does. These are fixed seeds; `scripts/twins` runs others.

mod check;

use anyhow::Result;

use self::check::{Case, Checker, Family, Verdict};
use crate::support::spark;

/// Tries each form of the family once.
fn agree(family: Family) -> Result<()> {
    Checker::new(&spark())?.assert_agree(family, 0..family.forms());
    Ok(())
}

#[test]
fn queries_agree_with_scala() -> Result<()> {
    agree(Family::Queries)
}

#[test]
fn typed_pipelines_agree_with_scala() -> Result<()> {
    agree(Family::Pipelines)
}

#[test]
fn restarted_streams_agree_with_scala() -> Result<()> {
    agree(Family::Streams)
}

fn over_36_rows(program: &str) -> Case {
    let mut case = Case { program: program.to_owned(), ..Case::generate(Family::Queries, 0) };
    (case.t.rows, case.t.partitions, case.t.has_gap) = (36, 3, false);
    Case { u: case.t, ..case }
}

/// No intended difference may be needed to explain it.
#[track_caller]
fn assert_same(programs: &[&str]) -> Result<()> {
    let checker = Checker::new(&spark())?;
    for program in programs {
        assert_eq!(checker.check(&over_36_rows(program)), Verdict::Same, "{program}");
    }
    Ok(())
}

#[test]
fn a_filter_on_a_call_narrows_an_outer_join_as_in_scala() -> Result<()> {
    assert_same(&[
        "SELECT t.id FROM @t FULL JOIN u ON t.id = u.id + 9 WHERE next(next(u.a + 1)) > 2",
        "SELECT t.id FROM @t LEFT JOIN u ON t.id = u.id + 9 WHERE plus(3, chars(u.point.tag)) > 2",
        // These keep the unmatched rows.
        "SELECT t.id FROM @t LEFT JOIN u ON t.id = u.id + 9 WHERE next(u.a) IS NULL",
        "SELECT t.id FROM @t LEFT JOIN u ON t.id = u.id + 9 WHERE next(or_zero(u.a)) > 0",
    ])
}

#[test]
fn concat_makes_no_more_calls_after_a_null_than_in_scala() -> Result<()> {
    assert_same(&["SELECT concat(shout(point.tag), shout(word)) x FROM @t"])
}

/// A counter that stayed at zero would let any number of calls pass.
#[test]
fn both_sides_count_each_call_and_see_each_join_and_shuffle() -> Result<()> {
    let program = "map; SELECT /*+ MERGE(v) */ total(twice(next(t.id))) x FROM @t JOIN range(36) v USING (id)";
    let case = over_36_rows(program);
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
