//! Joins and set operations.

use super::DataFrame;
use crate::Result;
use crate::bridge::Term;
use crate::sql::args::{int, named_enum};
use crate::sql::column::{Choice, literal};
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
    /// An inner join. `on` is the names of columns that both sides have, which then appear once and
    /// first, or conditions, all of which must hold.
    #[track_caller]
    pub fn join(&self, right: impl AsRef<DataFrame>, on: impl NamesOrColumns) -> Result<DataFrame> {
        self.join_with_type(right, on, JoinType::Inner)
    }

    /// Like [`join`](Self::join), and keeps a row without a match, with nulls for `right`.
    #[track_caller]
    pub fn left_join(
        &self,
        right: impl AsRef<DataFrame>,
        on: impl NamesOrColumns,
    ) -> Result<DataFrame> {
        self.join_with_type(right, on, JoinType::Left)
    }

    /// Keeps the rows that have a match in `right`, each once, and adds no column.
    #[track_caller]
    pub fn semi_join(
        &self,
        right: impl AsRef<DataFrame>,
        on: impl NamesOrColumns,
    ) -> Result<DataFrame> {
        self.join_with_type(right, on, JoinType::LeftSemi)
    }

    /// Keeps the rows that have no match in `right`.
    #[track_caller]
    pub fn anti_join(
        &self,
        right: impl AsRef<DataFrame>,
        on: impl NamesOrColumns,
    ) -> Result<DataFrame> {
        self.join_with_type(right, on, JoinType::LeftAnti)
    }

    /// Like [`join`](Self::join), of any type.
    #[track_caller]
    pub fn join_with_type(
        &self,
        right: impl AsRef<DataFrame>,
        on: impl NamesOrColumns,
        how: JoinType,
    ) -> Result<DataFrame> {
        match on.into_choice() {
            Choice::Names(names) => {
                self.derive("join", (right.as_ref(), Term::list(names), how.name()))
            }
            Choice::Columns(conditions) => {
                let all =
                    conditions.into_iter().reduce(|a, b| a & b).unwrap_or_else(|| literal(true));
                self.derive("join", (right.as_ref(), all, how.name()))
            }
        }
    }

    /// Pairs every row with every row of `right`.
    #[track_caller]
    pub fn cross_join(&self, right: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.derive("crossJoin", (right.as_ref(),))
    }

    /// Joins each row with `right` as computed for that row, whose columns `right` reaches through
    /// `Column::outer`. Needs Spark 4.0.
    #[track_caller]
    pub fn lateral_join(&self, right: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.session.frame(&self.term().call("lateralJoin", (right.as_ref(),)).since(
            4,
            0,
            "lateral_join",
        ))
    }

    /// Like [`lateral_join`](Self::lateral_join), with a condition, as an inner, left or cross
    /// join.
    #[track_caller]
    pub fn lateral_join_with_type(
        &self,
        right: impl AsRef<DataFrame>,
        on: impl IntoCondition,
        how: JoinType,
    ) -> Result<DataFrame> {
        let joined =
            self.term().call("lateralJoin", (right.as_ref(), on.into_condition(), how.name()));
        self.session.frame(&joined.since(4, 0, "lateral_join"))
    }

    /// Joins each row with its nearest rows in `right`. Needs Spark 4.2.
    #[track_caller]
    pub fn nearest_by_join(
        &self,
        right: impl AsRef<DataFrame>,
        by: NearestBy,
    ) -> Result<DataFrame> {
        let args =
            (right.as_ref(), by.ranking, int(by.results), by.mode, by.direction, by.how.name());
        self.session.frame(&self.term().call("nearestByJoin", args).since(4, 2, "nearest_by_join"))
    }

    /// The rows of both frames, repeats included. Columns are matched by position.
    #[track_caller]
    pub fn union(&self, other: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.derive("union", (other.as_ref(),))
    }

    /// The same as [`union`](Self::union).
    #[track_caller]
    pub fn union_all(&self, other: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.union(other)
    }

    /// Like [`union`](Self::union), with columns matched by name.
    #[track_caller]
    pub fn union_by_name(&self, other: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.derive("unionByName", (other.as_ref(),))
    }

    /// Like [`union_by_name`](Self::union_by_name), with nulls for a column that one side lacks.
    #[track_caller]
    pub fn union_by_name_with_missing_columns(
        &self,
        other: impl AsRef<DataFrame>,
    ) -> Result<DataFrame> {
        self.derive("unionByName", (other.as_ref(), true))
    }

    /// The distinct rows that are in both frames.
    #[track_caller]
    pub fn intersect(&self, other: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.derive("intersect", (other.as_ref(),))
    }

    /// Each row as many times as both frames have it.
    #[track_caller]
    pub fn intersect_all(&self, other: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.derive("intersectAll", (other.as_ref(),))
    }

    /// The distinct rows that are not in `other`.
    #[doc(alias = "except")]
    #[track_caller]
    pub fn subtract(&self, other: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.derive("except", (other.as_ref(),))
    }

    /// Takes away one row for each equal row in `other`.
    #[track_caller]
    pub fn except_all(&self, other: impl AsRef<DataFrame>) -> Result<DataFrame> {
        self.derive("exceptAll", (other.as_ref(),))
    }
}
