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

/// Runs a program with the data and settings of the seed that found its difference.
#[track_caller]
fn assert_verdict(family: Family, seed: u64, program: &str, expected: Verdict) -> Result<()> {
    let case = Case { program: program.to_owned(), ..Case::generate(family, seed) };
    assert_eq!(Checker::new(&spark())?.check(&case), expected, "{case}");
    Ok(())
}

#[test]
fn a_nested_call_that_two_stages_share_runs_once() -> Result<()> {
    let program = "SELECT x, y FROM (SELECT twice(a) x, nullif(later(a), b) y \
        FROM (SELECT next(a) a, b FROM @t) t) WHERE x != y";
    assert_verdict(Family::Queries, 1079, program, Verdict::Same)
}

#[test]
fn a_call_under_two_guards_runs_once_on_a_row_that_passes_both() -> Result<()> {
    let program = "SELECT if(id % 2 = 0, twice(id), 0) x, if(next(id) > 9, twice(id), 0) y FROM @t";
    assert_verdict(Family::Queries, 200_059, program, Verdict::Same)
}

#[test]
fn a_lambda_in_two_terms_of_a_filter_runs_once() -> Result<()> {
    let sum = "aggregate(array(a, 2L), 0L, (x, y) -> plus(x, y))";
    let program = format!("SELECT id FROM @t WHERE b <=> {sum} % 2 AND next(id) > {sum}");
    assert_verdict(Family::Queries, 200_257, &program, Verdict::Same)
}

#[test]
fn a_join_key_with_a_call_in_a_lambda_stays_a_key() -> Result<()> {
    let program = "SELECT t.id, v.id other FROM @t JOIN @v \
        ON t.id = v.id + int(exists(v.list, x -> is_even(x)))";
    assert_same(&[program])?;
    assert_verdict(Family::Streams, 200_009, &format!("{program}; in append mode"), Verdict::Same)
}

#[test]
fn a_reduce_of_an_empty_relation_removes_the_join_above_it() -> Result<()> {
    let program = "reduce_groups by word; SELECT t.id FROM @t JOIN u ON t.id = u.id";
    assert_verdict(Family::Pipelines, 200_134, program, Verdict::Same)
}

#[test]
fn a_reduce_needs_no_shuffle_of_rows_that_are_partitioned_by_its_key() -> Result<()> {
    let program = "SELECT * FROM @t DISTRIBUTE BY word; reduce_groups by word";
    assert_verdict(Family::Pipelines, 200_180, program, Verdict::Same)
}

#[test]
fn an_invalid_index_under_an_aggregate_filter_fails_both_sides() -> Result<()> {
    let program = "cogroup by word; \
        SELECT max(elt(int(id % 2 + 1), shout(word), 'b')) FILTER (WHERE a > 2) x FROM @t";
    assert_verdict(Family::Pipelines, 5134, program, Verdict::BothFail)
}

#[test]
fn a_key_for_an_empty_broadcast_is_a_listed_difference() -> Result<()> {
    let program = "SELECT /*+ BROADCAST(u) */ id FROM @t LEFT SEMI JOIN u ON next(t.id) = u.id";
    let listed = Verdict::Intended("keys are computed for a join with an empty side");
    assert_verdict(Family::Queries, 200_041, program, listed)
}

// In the programs below, a function fails on the row whose id is 20, which Scala never gives it.

#[test]
fn a_typed_function_sees_no_row_that_a_join_below_it_drops() -> Result<()> {
    let join = "SELECT /*+ MERGE(u) */ t.* FROM @t JOIN u ON t.id = u.id * 3";
    assert_same(&[
        &format!("{join}; filter failing"),
        &format!("{join}; map failing; SELECT * FROM @t WHERE a > 0"),
        &format!("{join}; flat_map failing; SELECT * FROM @t WHERE a > 0"),
    ])
}

#[test]
fn a_projected_call_sees_no_row_that_a_broadcast_join_drops() -> Result<()> {
    let t = "(SELECT id, b, ratio(id - 20) x FROM @t) t";
    let programs = [
        format!("SELECT /*+ BROADCAST(u) */ x FROM {t} JOIN u ON t.id = u.id * 3"),
        format!("SELECT /*+ BROADCAST(u) */ x FROM u JOIN {t} ON t.id < u.id AND u.id < 9"),
        format!("SELECT /*+ BROADCAST(u) */ x FROM {t} LEFT ANTI JOIN u ON t.id = u.id * 2"),
        format!(
            "SELECT /*+ BROADCAST(u, w) */ x + 1 y, u.a FROM {t} LEFT JOIN u ON t.b = u.b \
            JOIN u w ON t.id + u.id * 0 = w.id * 3"
        ),
    ];
    programs.iter().try_for_each(|program| assert_same_in_generated_code(program))
}

/// Scala computes the common subexpression before the join, so once for each row.
#[test]
fn the_copies_that_a_join_makes_of_a_row_share_its_projected_call() -> Result<()> {
    assert_same_in_generated_code(
        "SELECT /*+ BROADCAST(u) */ x, y, u.id \
        FROM (SELECT b, next(id) + 1 x, next(id) + 2 y FROM @t) t JOIN u ON t.b = u.b",
    )
}

#[track_caller]
fn assert_same_in_generated_code(program: &str) -> Result<()> {
    let case = over_36_rows(program)
        .with_setting("spark.sql.codegen.wholeStage", "true")
        .with_setting("spark.sql.codegen.factoryMode", "FALLBACK")
        .with_setting("spark.rust.batch.rows", "4");
    assert_eq!(Checker::new(&spark())?.check(&case), Verdict::Same, "{case}");
    Ok(())
}

#[test]
fn an_error_in_the_input_of_a_group_function_counts_only_if_its_row_is_read() -> Result<()> {
    let groups = "SELECT id, b, list, point, lpad(id div 3, 2, '0') word \
            FROM (SELECT /*+ COALESCE(1) */ * FROM @t) SORT BY word; \
        SELECT *, ratio(id - 20) a FROM @t; map_groups by word";
    assert_same(&[&format!("{groups}; SELECT * FROM @t LIMIT 5")])?;
    assert_eq!(Checker::new(&spark())?.check(&over_36_rows(groups)), Verdict::BothFail);
    Ok(())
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
