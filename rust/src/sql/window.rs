//! Window specifications, which say which rows a window function sees.

use std::borrow::Borrow;

use super::{Column, IntoColumns};
use crate::bridge::{Term, ToJvm};

/// Starts a [`WindowSpec`], for [`Column::over`].
///
/// ```
/// use firesteel::functions::sum;
/// use firesteel::prelude::*;
/// use firesteel::sql::Window;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let last_two = Window::partition_by(col("id") % 2)
///     .order_by("id")
///     .rows_between(-1, Window::CURRENT_ROW);
/// let sums = spark.range(6)?.with_column("sum", sum("id").over(&last_two))?;
/// assert_eq!(sums.filter("id = 5 AND sum = 3 + 5")?.count()?, 1);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Window;

impl Window {
    /// A frame's start at the partition's first row.
    pub const UNBOUNDED_PRECEDING: i64 = i64::MIN;
    /// A frame's start or end at the row itself.
    pub const CURRENT_ROW: i64 = 0;
    /// A frame's end at the partition's last row.
    pub const UNBOUNDED_FOLLOWING: i64 = i64::MAX;

    /// See [`WindowSpec::partition_by`]. With `()`, the window is all rows.
    pub fn partition_by(columns: impl IntoColumns) -> WindowSpec {
        WindowSpec::all_rows().partition_by(columns)
    }

    /// See [`WindowSpec::order_by`].
    pub fn order_by(columns: impl IntoColumns) -> WindowSpec {
        WindowSpec::all_rows().order_by(columns)
    }

    /// See [`WindowSpec::rows_between`].
    pub fn rows_between(start: i64, end: i64) -> WindowSpec {
        WindowSpec::all_rows().rows_between(start, end)
    }

    /// See [`WindowSpec::range_between`].
    pub fn range_between(start: i64, end: i64) -> WindowSpec {
        WindowSpec::all_rows().range_between(start, end)
    }
}

/// How rows are split into partitions, their order, and the frame around each row.
///
/// Without a frame, a row sees its whole partition; or, when there is an order, the rows that sort
/// no later than it. Like a column, this is a plain value. [`Window`] has an example.
#[derive(Clone, Debug)]
#[must_use = "a window does nothing until `Column::over` uses it"]
pub struct WindowSpec(Term);

impl WindowSpec {
    fn all_rows() -> Self {
        let none = Term::list(Vec::<Term>::new());
        Self(Term::call_static("org.apache.spark.sql.expressions.Window", "partitionBy", (none,)))
    }

    /// Splits the rows into a partition for each value of `columns`.
    pub fn partition_by(&self, columns: impl IntoColumns) -> WindowSpec {
        Self(self.0.call("partitionBy", (columns.into_columns(),)))
    }

    /// Orders the rows within each partition.
    pub fn order_by(&self, columns: impl IntoColumns) -> WindowSpec {
        Self(self.0.call("orderBy", (columns.into_columns(),)))
    }

    /// Sets the frame to the rows from offset `start` to offset `end` of each row, both included. A
    /// negative offset looks back.
    pub fn rows_between(&self, start: i64, end: i64) -> WindowSpec {
        self.frame("rowsBetween", start, end)
    }

    /// Frames the rows whose sort key is from `start` to `end` past each row's, both included.
    pub fn range_between(&self, start: i64, end: i64) -> WindowSpec {
        self.frame("rangeBetween", start, end)
    }

    fn frame(&self, method: &str, start: i64, end: i64) -> WindowSpec {
        // PySpark programs often write `-sys.maxsize` for the start of the partition.
        let start = if start == -i64::MAX { Window::UNBOUNDED_PRECEDING } else { start };
        Self(self.0.call(method, (start, end)))
    }
}

impl ToJvm for WindowSpec {
    fn into_term(self) -> Term {
        self.0
    }
}

impl Column {
    /// Computes an aggregate or a window function over each row's window.
    pub fn over(&self, window: impl Borrow<WindowSpec>) -> Column {
        self.method("over", (window.borrow(),))
    }
}
