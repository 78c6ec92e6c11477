//! A frame as the argument of a table function.

use super::Udtf;
use crate::Result;
use crate::sql::{Column, DataFrame, IntoColumns};
use crate::udf::partitions::IntoUdf;

/// A frame that is passed to a [`TableFunction`](super::TableFunction), as `TABLE(…)` is in SQL.
///
/// Each method replaces what an earlier call of it set. The [module's guide](super) has an example.
#[derive(Clone, Debug)]
#[must_use = "a table argument does nothing until a function is applied to it"]
pub struct TableArg {
    frame: DataFrame,
    keys: Vec<Column>,
    is_single: bool,
    order: Vec<Column>,
}

impl DataFrame {
    /// This frame as the table for a [`TableFunction`](crate::udf::tables::TableFunction).
    pub fn as_table(&self) -> TableArg {
        TableArg { frame: self.clone(), keys: Vec::new(), is_single: false, order: Vec::new() }
    }
}

impl TableArg {
    /// Has the function called once for each distinct value of `keys`, in place of a single
    /// partition.
    pub fn partition_by(&self, keys: impl IntoColumns) -> Self {
        Self { keys: keys.into_columns(), is_single: false, ..self.clone() }
    }

    /// Has the function called exactly once, with all the rows, in place of any keys.
    pub fn with_single_partition(&self) -> Self {
        Self { keys: Vec::new(), is_single: true, ..self.clone() }
    }

    /// Sorts each partition. The call or the function must partition the table too.
    pub fn order_by(&self, columns: impl IntoColumns) -> Self {
        Self { order: columns.into_columns(), ..self.clone() }
    }

    /// The rows that `function` gives. This table is its first argument, and `constants` are the
    /// rest. One with an [`alias`](Column::alias) is passed by that name.
    #[track_caller]
    pub fn apply(
        &self,
        function: impl IntoUdf<Udtf>,
        constants: impl IntoColumns,
    ) -> Result<DataFrame> {
        let Self { frame, keys, is_single, order } = self.clone();
        let args = (&frame, keys, is_single, order, constants.into_columns());
        frame.spark_session().frame(&function.into_udf().0.term().call("onTable", args))
    }
}
