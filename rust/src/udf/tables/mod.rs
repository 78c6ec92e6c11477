#![doc = include_str!("../../../../docs/table-functions.md")]

mod analysis;
mod arguments;
pub(super) mod fixed;
mod steps;
mod table_arg;

use std::fmt;

pub use analysis::{Analysis, quote};
pub use arguments::{Argument, Arguments};
use arrow_array::RecordBatch;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use table_arg::TableArg;

use super::SqlFunction;
use super::code::Code;
use super::partitions::function::{IntoUdf, Sealed, into_udf};
use super::registered::{Registered, TableFunctionKind};
use crate::Result;
use crate::bridge::Term;
use crate::scala_api;
use crate::sql::{Column, DataFrame, IntoColumns, SparkSession};
use crate::worker::Batches;

/// A table function that chooses its own columns, and may take a table. Put
/// [`#[udf]`](macro@crate::udf) on the impl.
///
/// The value travels by serde. Both steps run in a worker: `analyze` on the driver, and `eval` on
/// the executors. The [module's guide](self) has an example.
pub trait TableFunction:
    Serialize + DeserializeOwned + Registered<TableFunctionKind> + 'static
{
    /// What `analyze` tells `eval`, such as the constants that it has checked.
    type State: Serialize + DeserializeOwned;

    /// Checks a call's arguments, and chooses its columns and how its table is read. An error fails
    /// the query before it runs. Spark may ask more than once for one call.
    fn analyze(&self, arguments: &Arguments) -> anyhow::Result<Analysis<Self::State>>;

    /// The rows for one partition of the table, with the columns of [`Analysis::schema`], found by
    /// name. What it leaves unread of `input` is skipped.
    ///
    /// In a call with no table, `input` is one row, with a column for each argument.
    fn eval(
        &self,
        analysis: &Analysis<Self::State>,
        input: Batches,
    ) -> anyhow::Result<impl Iterator<Item = anyhow::Result<RecordBatch>>>;

    /// The function as a value, to call, to register or to name.
    fn udf(&self) -> Udtf {
        Udtf { code: Code::new(<Self as Registered<TableFunctionKind>>::entry(), self) }
    }
}

/// A [`TableFunction`] as a value, from its [`udf`](TableFunction::udf). [`TableArg::apply`] calls
/// it on a table.
///
/// An argument with an [`alias`](Column::alias) is passed by that name. The [module's guide](self)
/// has an example.
#[derive(Clone)]
#[must_use = "a table function does nothing until a frame calls it"]
pub struct Udtf {
    code: Code,
}

impl Udtf {
    /// Gives it the name that plans and errors show.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.code.name = name.into();
        self
    }

    /// Calls it for each row of a frame. This stands in a `select`, as `explode` does.
    pub fn call(&self, arguments: impl IntoColumns) -> Column {
        Column::from_term(self.term().call("call", (arguments.into_columns(), false)))
    }

    /// Like [`call`](Self::call), with a row of nulls where it gives none.
    pub fn call_outer(&self, arguments: impl IntoColumns) -> Column {
        Column::from_term(self.term().call("call", (arguments.into_columns(), true)))
    }

    /// The rows of one call. Its arguments are constants, or in the right side of a
    /// [`lateral_join`](DataFrame::lateral_join), [`outer`](Column::outer) columns.
    #[track_caller]
    pub fn to_df(&self, spark: &SparkSession, arguments: impl IntoColumns) -> Result<DataFrame> {
        spark.frame(&self.term().call("frame", (spark, arguments.into_columns())))
    }

    fn term(&self) -> Term {
        Term::construct(scala_api::UDTF, (&self.code,))
    }
}

into_udf! {
    [] Udtf;
}

impl SqlFunction for Udtf {
    fn function_term(self, name: &str) -> Term {
        self.named(name).term()
    }
}

impl fmt::Debug for Udtf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Udtf({} at {})", self.code.name, self.code.location)
    }
}
