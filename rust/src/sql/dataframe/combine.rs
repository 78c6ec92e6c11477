//! Joins and set operations.

use super::DataFrame;
use crate::Result;
use crate::bridge::Term;
use crate::functions::lit;
use crate::sql::args::{Choice, int, named_enum};
use crate::sql::{Column, IntoColumn, IntoCondition, NamesOrColumns};

named_enum! {
    /// Which rows a join keeps.
    JoinType {
        /// Pairs that match.
        Inner = "inner",
        /// Pairs that match, which is every pair when there is no condition.
        Cross = "cross",
        /// Pairs that match, and left rows without a match.
        Left = "left",
        /// Pairs that match, and right rows without a match.
        Right = "right",
        /// Pairs that match, and rows of either side without a match.
        Full = "full",
        /// Left rows that have a match, with the left columns alone.
        LeftSemi = "left_semi",
        /// Left rows that have no match, with the left columns alone.
        LeftAnti = "left_anti",
    }
}

/// How [`DataFrame::nearest_by_join`] ranks the right rows for each left row.
///
/// ```
/// use firesteel::{prelude::*, sql::NearestBy};
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let (left, right) = (spark.range(3)?.to_df("a")?, spark.range(10)?.to_df("b")?);
/// let gap = expr("abs(a - b)");
/// assert_eq!(left.nearest_by_join(&right, NearestBy::distance(gap, 2))?.count()?, 6);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct NearestBy {
    ranking: Column,
    results: usize,
    direction: &'static str,
    mode: &'static str,
    how: JoinType,
}

impl NearestBy {
    /// Keeps the `results` rows with the least `distance`.
    pub fn distance(distance: impl IntoColumn, results: usize) -> Self {
        let ranking = distance.into_column();
        Self { ranking, results, direction: "distance", mode: "exact", how: JoinType::Inner }
    }

    /// Keeps the `results` rows with the greatest `similarity`.
    pub fn similarity(similarity: impl IntoColumn, results: usize) -> Self {
        Self { direction: "similarity", ..Self::distance(similarity, results) }
    }

    /// Lets Spark trade exactness for speed.
    pub fn approximate(self) -> Self {
        Self { mode: "approx", ..self }
    }

    /// [`JoinType::Left`] also keeps left rows that have no neighbour.
    pub fn join_type(self, how: JoinType) -> Self {
        Self { how, ..self }
    }
}

impl DataFrame {
    /// An inner join. `on` is the names of columns that both sides have, which then appear once, or
    /// conditions, all of which must hold.
    #[track_caller]
    pub fn join(&self, right: &DataFrame, on: impl NamesOrColumns) -> Result<DataFrame> {
        self.join_with_type(right, on, JoinType::Inner)
    }

    /// Like [`join`](Self::join), of any type.
    #[track_caller]
    pub fn join_with_type(
        &self,
        right: &DataFrame,
        on: impl NamesOrColumns,
        how: JoinType,
    ) -> Result<DataFrame> {
        match on.into_choice() {
            Choice::Names(names) => self.derive("join", (right, Term::list(names), how.name())),
            Choice::Columns(conditions) => {
                let all = conditions.into_iter().reduce(|a, b| a & b).unwrap_or_else(|| lit(true));
                self.derive("join", (right, all, how.name()))
            }
        }
    }

    /// Pairs every row with every row of `right`.
    #[track_caller]
    pub fn cross_join(&self, right: &DataFrame) -> Result<DataFrame> {
        self.derive("crossJoin", (right,))
    }

    /// Joins each row with `right` as computed for that row, whose columns `right` reaches through
    /// `Column::outer`. Needs Spark 4.0.
    #[track_caller]
    pub fn lateral_join(&self, right: &DataFrame) -> Result<DataFrame> {
        self.session.frame(&self.term().call("lateralJoin", (right,)).since(4, 0, "lateral_join"))
    }

    /// Like [`lateral_join`](Self::lateral_join), with a condition, as an inner, left or cross join.
    #[track_caller]
    pub fn lateral_join_with_type(
        &self,
        right: &DataFrame,
        on: impl IntoCondition,
        how: JoinType,
    ) -> Result<DataFrame> {
        let joined = self.term().call("lateralJoin", (right, on.into_condition(), how.name()));
        self.session.frame(&joined.since(4, 0, "lateral_join"))
    }

    /// Joins each row with its nearest rows in `right`. Needs Spark 4.2.
    #[track_caller]
    pub fn nearest_by_join(&self, right: &DataFrame, by: NearestBy) -> Result<DataFrame> {
        let args = (right, by.ranking, int(by.results), by.mode, by.direction, by.how.name());
        self.session.frame(&self.term().call("nearestByJoin", args).since(4, 2, "nearest_by_join"))
    }

    /// The rows of both frames, repeats included. Columns are matched by position.
    #[track_caller]
    pub fn union(&self, other: &DataFrame) -> Result<DataFrame> {
        self.derive("union", (other,))
    }

    /// The same as [`union`](Self::union).
    #[track_caller]
    pub fn union_all(&self, other: &DataFrame) -> Result<DataFrame> {
        self.union(other)
    }

    /// Like [`union`](Self::union), with columns matched by name.
    #[track_caller]
    pub fn union_by_name(&self, other: &DataFrame) -> Result<DataFrame> {
        self.derive("unionByName", (other,))
    }

    /// Like [`union_by_name`](Self::union_by_name), with nulls for a column that one side lacks.
    #[track_caller]
    pub fn union_by_name_with_missing_columns(&self, other: &DataFrame) -> Result<DataFrame> {
        self.derive("unionByName", (other, true))
    }

    /// The distinct rows that are in both frames.
    #[track_caller]
    pub fn intersect(&self, other: &DataFrame) -> Result<DataFrame> {
        self.derive("intersect", (other,))
    }

    /// Each row as many times as both frames have it.
    #[track_caller]
    pub fn intersect_all(&self, other: &DataFrame) -> Result<DataFrame> {
        self.derive("intersectAll", (other,))
    }

    /// The distinct rows that are not in `other`.
    #[doc(alias = "except")]
    #[track_caller]
    pub fn subtract(&self, other: &DataFrame) -> Result<DataFrame> {
        self.derive("except", (other,))
    }

    /// Takes away one row for each equal row in `other`.
    #[track_caller]
    pub fn except_all(&self, other: &DataFrame) -> Result<DataFrame> {
        self.derive("exceptAll", (other,))
    }
}
