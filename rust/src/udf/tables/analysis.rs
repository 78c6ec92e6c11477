//! The result of a table function's `analyze`: its output columns, and how its input table is
//! partitioned and sorted.

use serde::{Deserialize, Serialize};

use crate::sql::IntoNames;
use crate::types::{StructType, quote_identifier};

/// What [`analyze`](super::TableFunction::analyze) chose for one call: the columns of the result,
/// how the table is read, and a state for `eval`.
///
/// A worker can't build a `Column`, so the table's columns are written in SQL. Each method replaces
/// what an earlier call of it set.
///
/// ```
/// use firesteel::udf::tables::{Analysis, quote};
///
/// let analysis = Analysis::new("total DOUBLE".parse()?, ())
///     .partition_by_expr(["shop", "year(day)"])
///     .order_by_expr("day DESC NULLS FIRST")
///     .select_expr(format!("double({}) AS price", quote("unit price")));
/// assert_eq!(analysis.schema().names(), ["total"]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "`analyze` must return it"]
pub struct Analysis<State = ()> {
    pub(super) schema: StructType,
    pub(super) clauses: Clauses,
    pub(super) state: State,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Clauses {
    pub(super) keys: Vec<String>,
    pub(super) is_single: bool,
    pub(super) order: Vec<String>,
    pub(super) selected: Vec<String>,
}

impl<State> Analysis<State> {
    /// The result has the columns of `schema`, and the table is read as the call asks.
    pub fn new(schema: StructType, state: State) -> Self {
        Self { schema, clauses: Clauses::default(), state }
    }

    /// Has `eval` called once for each distinct value of `keys`, in place of a single partition.
    pub fn partition_by_expr(mut self, keys: impl IntoNames) -> Self {
        (self.clauses.keys, self.clauses.is_single) = (keys.into_names().0, false);
        self
    }

    /// Has `eval` called exactly once, with all the rows, in place of any keys.
    pub fn with_single_partition(mut self) -> Self {
        (self.clauses.keys, self.clauses.is_single) = (Vec::new(), true);
        self
    }

    /// Sorts each partition by these items of an `ORDER BY`. The function or its call must
    /// partition the table too.
    pub fn order_by_expr(mut self, order: impl IntoNames) -> Self {
        self.clauses.order = order.into_names().0;
        self
    }

    /// Gives `eval` these items of a `SELECT` in place of the table's columns. Keys and order are
    /// still those of the whole table.
    pub fn select_expr(mut self, columns: impl IntoNames) -> Self {
        self.clauses.selected = columns.into_names().0;
        self
    }

    /// The columns of the result.
    pub fn schema(&self) -> &StructType {
        &self.schema
    }

    /// What `analyze` noted for `eval`.
    pub fn state(&self) -> &State {
        &self.state
    }
}

/// The SQL for the column of exactly this name, whatever characters it has.
///
/// ```
/// assert_eq!(firesteel::udf::tables::quote("a.b `c`"), "`a.b ``c```");
/// ```
pub fn quote(name: &str) -> String {
    quote_identifier(name)
}
