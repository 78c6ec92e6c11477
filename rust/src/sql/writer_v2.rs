//! `DataFrameWriterV2`: creates, replaces, appends to or overwrites a table of any catalog.

use super::args::first_and_rest;
use super::options::{chained_builder, option_methods};
use super::{Action, DataFrame, IntoColumns, IntoCondition, IntoNames, SparkSession};
use crate::Result;
use crate::bridge::Term;

/// Describes a write to a table. Nothing reaches Spark until a method says what to do to it.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("numbers");
/// spark.range(3)?.write_to("numbers").using("json").option("path", path.display()).create()?;
/// assert_eq!(spark.table("numbers")?.count()?, 3);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is written until `create`, `append` or the like"]
pub struct DataFrameWriterV2 {
    session: SparkSession,
    chain: Term,
}

chained_builder!(DataFrameWriterV2);

impl DataFrame {
    /// Starts to describe a write to a table.
    pub fn write_to(&self, table: &str) -> DataFrameWriterV2 {
        let session = self.spark_session().clone();
        DataFrameWriterV2 { session, chain: self.term().call("writeTo", (table,)) }
    }
}

macro_rules! writes {
    ($($(#[$doc:meta])* $name:ident, $async_name:ident = $method:literal;)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $name(&self) -> Result<()> {
            self.session.eval(&self.chain.call($method, ()))
        }

        #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") as a future.")]
        #[track_caller]
        pub fn $async_name(&self) -> Action<()> {
            self.session.eval_async(self.chain.call($method, ()))
        }
    )*};
}

impl DataFrameWriterV2 {
    /// Names the format of a new table.
    pub fn using(self, provider: &str) -> Self {
        self.then("using", (provider,))
    }

    option_methods!();

    /// Sets a property of a new table.
    pub fn table_property(self, key: &str, value: impl ToString) -> Self {
        self.then("tableProperty", (key, value.to_string()))
    }

    /// Partitions a new table by columns, or by transforms of them such as `days` and `bucket`.
    pub fn partitioned_by(self, columns: impl IntoColumns) -> Self {
        self.then("partitionedBy", first_and_rest("partitioned_by", columns.into_columns()))
    }

    /// Keeps a new table's rows that are alike in `columns` together. Needs Spark 4.0.
    pub fn cluster_by(self, columns: impl IntoNames) -> Self {
        let (first, rest) = first_and_rest("cluster_by", columns.into_names().0);
        self.then("clusterBy", (first.since(4, 0, "cluster_by"), rest))
    }

    writes! {
        /// Creates the table with these rows. It is an error if it exists.
        create, create_async = "create";
        /// Replaces the table's schema, properties and rows. It is an error if it does not exist.
        replace, replace_async = "replace";
        /// Creates the table, or replaces it.
        create_or_replace, create_or_replace_async = "createOrReplace";
        /// Adds the rows to the table. Columns are matched by name.
        append, append_async = "append";
        /// Replaces each partition that the frame has a row for.
        overwrite_partitions, overwrite_partitions_async = "overwritePartitions";
    }

    /// Replaces the table's rows for which `condition` is true with the frame's rows.
    #[track_caller]
    pub fn overwrite(&self, condition: impl IntoCondition) -> Result<()> {
        self.session.eval(&self.chain.call("overwrite", (condition.into_condition(),)))
    }

    /// [`overwrite`](Self::overwrite) as a future.
    #[track_caller]
    pub fn overwrite_async(&self, condition: impl IntoCondition) -> Action<()> {
        self.session.eval_async(self.chain.call("overwrite", (condition.into_condition(),)))
    }
}
