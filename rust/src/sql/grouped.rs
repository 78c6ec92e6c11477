//! Groups a frame's rows, and aggregates each group.

use super::args::{first_and_rest, names};
use super::{Column, DataFrame, IntoColumn, IntoColumns, IntoNames, IntoOperand, SparkSession};
use crate::Result;
use crate::bridge::{JvmArgs, Term};
use crate::functions::lit;

/// A frame's rows in groups, waiting for an aggregate. Spark checks the grouping columns then.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let sums = spark.range(5)?.group_by(col("id") % 2).agg(expr("sum(id) AS total"))?;
/// assert_eq!(sums.select("total")?.sort("total")?.collect_as::<i64>()?, [4, 6]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "groups do nothing until they are aggregated"]
pub struct GroupedData {
    session: SparkSession,
    groups: Term,
    /// The frame and its keys, if the groups come from a plain `group_by`, with no rollup, cube or
    /// pivot.
    pub(crate) plain: Option<(DataFrame, Vec<Column>)>,
}

impl DataFrame {
    fn grouped(&self, groups: Term) -> GroupedData {
        GroupedData { session: self.spark_session().clone(), groups, plain: None }
    }

    /// Groups the rows that agree in `columns`.
    pub fn group_by(&self, columns: impl IntoColumns) -> GroupedData {
        let keys = columns.into_columns();
        let groups = self.grouped(self.term().call("groupBy", (&keys,)));
        GroupedData { plain: Some((self.clone(), keys)), ..groups }
    }

    /// Groups by each leading part of `columns`, down to none: subtotals and a total.
    pub fn rollup(&self, columns: impl IntoColumns) -> GroupedData {
        self.grouped(self.term().call("rollup", (columns.into_columns(),)))
    }

    /// Groups by each subset of `columns`.
    pub fn cube(&self, columns: impl IntoColumns) -> GroupedData {
        self.grouped(self.term().call("cube", (columns.into_columns(),)))
    }

    /// Groups by each of `sets`, which are subsets of `columns`. Needs Spark 4.0.
    pub fn grouping_sets(
        &self,
        sets: impl IntoIterator<Item = impl IntoColumns>,
        columns: impl IntoColumns,
    ) -> GroupedData {
        let sets = Term::list(sets.into_iter().map(IntoColumns::into_columns));
        let groups = self.term().call("groupingSets", (sets, columns.into_columns()));
        self.grouped(groups.since(4, 0, "grouping_sets"))
    }

    /// Computes aggregates over all the rows.
    #[track_caller]
    pub fn agg(&self, aggregates: impl IntoColumns) -> Result<DataFrame> {
        self.derive("agg", first_and_rest("agg", aggregates.into_columns()))
    }
}

impl GroupedData {
    #[track_caller]
    fn aggregate(&self, method: &str, args: impl JvmArgs) -> Result<DataFrame> {
        self.session.frame(&self.groups.call(method, args))
    }

    /// A row for each group, with the grouping columns and then `aggregates`.
    #[track_caller]
    pub fn agg(&self, aggregates: impl IntoColumns) -> Result<DataFrame> {
        self.aggregate("agg", first_and_rest("agg", aggregates.into_columns()))
    }

    /// Counts each group's rows, in a column `count`.
    #[track_caller]
    pub fn count(&self) -> Result<DataFrame> {
        self.aggregate("count", ())
    }

    /// Each group's mean of `columns`, or with `()` of every numeric column.
    #[track_caller]
    pub fn avg(&self, columns: impl IntoNames) -> Result<DataFrame> {
        self.aggregate("avg", (names(columns),))
    }

    /// The same as [`avg`](Self::avg).
    #[track_caller]
    pub fn mean(&self, columns: impl IntoNames) -> Result<DataFrame> {
        self.avg(columns)
    }

    /// Each group's greatest value of `columns`, or with `()` of every numeric column.
    #[track_caller]
    pub fn max(&self, columns: impl IntoNames) -> Result<DataFrame> {
        self.aggregate("max", (names(columns),))
    }

    /// Each group's least value of `columns`, or with `()` of every numeric column.
    #[track_caller]
    pub fn min(&self, columns: impl IntoNames) -> Result<DataFrame> {
        self.aggregate("min", (names(columns),))
    }

    /// Each group's total of `columns`, or with `()` of every numeric column.
    #[track_caller]
    pub fn sum(&self, columns: impl IntoNames) -> Result<DataFrame> {
        self.aggregate("sum", (names(columns),))
    }

    /// Gives each value of `column` its own column of aggregates. Spark runs a job to find the
    /// values, each time the groups are aggregated.
    pub fn pivot(&self, column: impl IntoColumn) -> GroupedData {
        Self {
            groups: self.groups.call("pivot", (column.into_column(),)),
            plain: None,
            ..self.clone()
        }
    }

    /// Like [`pivot`](Self::pivot), for these values alone, which saves the job.
    pub fn pivot_with_values(
        &self,
        column: impl IntoColumn,
        values: impl IntoIterator<Item = impl IntoOperand>,
    ) -> GroupedData {
        let values = Term::list(values.into_iter().map(lit));
        Self {
            groups: self.groups.call("pivot", (column.into_column(), values)),
            plain: None,
            ..self.clone()
        }
    }
}
