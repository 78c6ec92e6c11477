//! Runs a seeded program with Rust functions and with their Scala twins, and compares the two.
//!
//! Both must give the same rows, or both fail. Rust must have the same join strategies, no more
//! shuffles and no more calls. `docs/udfs.md` lists the intended differences.

mod case;
mod compare;
mod formats;
mod functions;
mod grammar;
mod run;
mod sides;
mod state;
mod steps;
mod tables;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use firesteel::prelude::*;
use tempfile::TempDir;

use self::case::{ADAPTIVE, ANSI, BROADCAST_THRESHOLD, EXCLUDED_RULES, Input, WHOLE_STAGE};
pub(crate) use self::case::{Case, Family};
pub(crate) use self::compare::Difference;
use self::compare::differences;
use self::run::{Outcome, run};
use self::sides::{RatioOfZero, RustSide, ScalaSide};

fn folder() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/twins/check"))
}

#[derive(Debug, PartialEq)]
pub(crate) enum Verdict {
    Same,
    BothFail,
    /// The two differ only in this way, which the manual lists.
    Intended(&'static str),
    NeedsSpark4,
    Different(Vec<Difference>),
}

/// A session for each side, and the tables that they read.
pub(crate) struct Checker {
    rust: SparkSession,
    scala: SparkSession,
    tables: TempDir,
}

impl Checker {
    pub(crate) fn new(spark: &SparkSession) -> Result<Self> {
        sides::load_twins(spark);
        let tables = TempDir::with_prefix("twins")?;
        Ok(Self { rust: spark.new_session()?, scala: spark.new_session()?, tables })
    }

    pub(crate) fn run_rust(&self, case: &Case) -> Result<Outcome> {
        run(Arc::new(RustSide::new(&self.rust)), case, self.tables.path())
    }

    pub(crate) fn run_scala(&self, case: &Case) -> Result<Outcome> {
        self.run_scala_where(RatioOfZero::Fails, case)
    }

    fn run_scala_where(&self, zero: RatioOfZero, case: &Case) -> Result<Outcome> {
        run(Arc::new(ScalaSide::new(&self.scala, zero)?), case, self.tables.path())
    }

    pub(crate) fn check(&self, case: &Case) -> Verdict {
        if case.mentions("ledger") > 0 && self.rust.version() < "4" {
            return Verdict::NeedsSpark4;
        }
        let (scala, rust) = (self.run_scala(case), self.run_rust(case));
        let found = differences(case, &rust, &scala);
        if found.is_empty() {
            return if rust.is_ok() { Verdict::Same } else { Verdict::BothFail };
        }
        self.explain(case, &found, &rust, &scala).unwrap_or(Verdict::Different(found))
    }

    /// Tests whether the manual's list accounts for what was `found`, by a run without that cause.
    /// Nothing accounts for a difference in the rows.
    fn explain(
        &self,
        case: &Case,
        found: &[Difference],
        rust: &Result<Outcome>,
        scala: &Result<Outcome>,
    ) -> Option<Verdict> {
        use Difference::*;

        if let ([OnlyScalaFails(_)], Ok(rust)) = (found, rust) {
            // The rows must be the same whatever the failed call might have given.
            let lenient = case.with_setting(ANSI, "false");
            let is_unaffected = [None, Some(7)].into_iter().all(|value| {
                let scala = self.run_scala_where(RatioOfZero::Gives(value), &lenient);
                scala.is_ok_and(|scala| scala.rows == rust.rows)
            });
            return is_unaffected
                .then_some(Verdict::Intended("a failing call is not needed, and is skipped"));
        }
        if found.iter().any(|difference| matches!(difference, Rows(_) | UnexpectedError(_))) {
            return None;
        }
        let agrees = |case: Case| !matches!(self.check(&case), Verdict::Different(_));
        let is_empty = scala.as_ref().is_ok_and(|scala| scala.rows.is_empty());
        let has_more_calls = matches!(found, [Calls(_) | OnlyRustFails(_)]);
        // Generated code reads the streamed side even if nothing was broadcast, but computes no key.
        let has_broadcast = scala.as_ref().is_ok_and(|scala| {
            scala.joins.iter().any(|join| join.starts_with("BroadcastHashJoin"))
        });
        if has_more_calls
            && has_broadcast
            && (is_empty || case.u.rows == 0 || case.t.rows == 0)
            && !case.is_off(WHOLE_STAGE)
            && agrees(case.with_setting(WHOLE_STAGE, "false"))
        {
            return Some(Verdict::Intended("keys are computed for a join with an empty side"));
        }
        if matches!(found, [Joins(_), ..])
            && case.has_typed_step()
            && case.settings[BROADCAST_THRESHOLD].is_none()
            && agrees(case.with_setting(BROADCAST_THRESHOLD, "-1"))
        {
            return Some(Verdict::Intended("a typed function's result has another estimated size"));
        }
        // These two rules of the optimiser evaluate a Scala UDF themselves.
        let has_outer_join = ["LEFT", "RIGHT", "FULL"].iter().any(|side| case.mentions(side) > 0);
        let rules = [
            ("ConvertToLocalRelation", case.input == Input::Local),
            ("EliminateOuterJoin", has_outer_join && case.mentions("WHERE") > 0),
        ];
        let rules = rules.iter().filter(|(_, applies)| *applies);
        let rules = Vec::from_iter(
            rules.map(|(rule, _)| format!("org.apache.spark.sql.catalyst.optimizer.{rule}")),
        );
        if !rules.is_empty()
            && case.settings[EXCLUDED_RULES].is_none()
            && agrees(case.with_setting(EXCLUDED_RULES, &rules.join(",")))
        {
            return Some(Verdict::Intended("the optimiser calls a Scala function on the driver"));
        }
        // Adaptive execution abandons running stages when another turns out to be empty. How far
        // they have come by then is a race, on either side.
        let may_race = has_more_calls && is_empty && !case.is_off(ADAPTIVE);
        (may_race && agrees(case.with_setting(ADAPTIVE, "false")))
            .then_some(Verdict::Intended("adaptive execution abandons a stage"))
    }

    /// Checks all of the seeds before it panics, and names each that differs.
    #[track_caller]
    pub(crate) fn assert_agree(&self, family: Family, seeds: Range<u64>) {
        let (mut reports, mut compared) = (Vec::new(), 0);
        for case in seeds.clone().map(|seed| Case::generate(family, seed)) {
            match self.check(&case) {
                Verdict::Different(found) => reports.push(report(&case, &found)),
                verdict => compared += u64::from(verdict == Verdict::Same),
            }
        }
        assert!(reports.is_empty(), "{} cases differ:\n\n{}", reports.len(), reports.join("\n\n"));
        assert!(
            compared * 2 >= seeds.end - seeds.start,
            "only {compared} cases gave rows to compare"
        );
    }
}

pub(crate) fn report(case: &Case, differences: &[Difference]) -> String {
    differences
        .iter()
        .fold(case.to_string(), |text, difference| format!("{text}\n  {difference:?}"))
}
