//! Table functions with a fixed schema: they return any number of rows of one Rust type for each
//! input row.

use crate::Result;
use crate::sql::{DataFrame, IntoColumns, SparkSession};
use crate::types::convert::Typed;
use crate::udf::code::Code;
use crate::udf::scalar::{Parameter, TableFunctionShape, with_digits};
use crate::udf::{Many, Udf};
use crate::worker::Expanded;

/// Builds the UDF for a table function that returns `R`. `digits` are the decimal precision and
/// scale from its attribute.
pub fn table_udf<Args, M, R: Expanded<M>>(
    code: Code,
    parameters: Vec<Parameter>,
    digits: Option<(u8, u8)>,
) -> Udf<Args, Many<R::Row>> {
    let row = with_digits(R::Row::spark_type(), digits);
    let mut function = Udf::__new(code, Some(parameters), Ok(row));
    function.table = Some(TableFunctionShape { is_record: R::Row::IS_RECORD, is_outer: false });
    function
}

/// A table function's call stands in a `select`, as `explode` does.
impl<Args, T> Udf<Args, Many<T>> {
    /// The same function for an outer join: where it gives no rows, there is one of nulls.
    pub fn outer(&self) -> Self {
        let mut outer = self.clone();
        outer.table = self.table.map(|table| TableFunctionShape { is_outer: true, ..table });
        outer
    }

    /// The rows of one call. Its arguments are literals, or in the right side of a
    /// [`lateral_join`](DataFrame::lateral_join), [`outer`](crate::sql::Column::outer) columns.
    #[track_caller]
    pub fn to_df(&self, spark: &SparkSession, arguments: impl IntoColumns) -> Result<DataFrame> {
        spark.frame(&self.term().call("frame", (spark, arguments.into_columns())))
    }
}
