//! `MERGE INTO`: updates, inserts and deletes a table's rows by matching them with a frame's.

use super::options::chained_builder;
use super::{Action, DataFrame, IntoColumn, IntoCondition, SparkSession};
use crate::Result;
use crate::bridge::{JvmArgs, Term};

/// Describes a `MERGE INTO`. The first clause that applies to a row wins. It needs Spark 4.0, and
/// a table whose format can change single rows, such as Delta or Iceberg.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let merge = (spark.range(3)?.alias("new")?)
///     .merge_into("stock", "stock.id = new.id")
///     .when_matched()
///     .update_all()
///     .when_not_matched()
///     .insert_all();
/// assert_eq!(merge.merge().unwrap_err().error_class(), Some("TABLE_OR_VIEW_NOT_FOUND"));
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is written until `merge`"]
pub struct MergeIntoWriter {
    session: SparkSession,
    chain: Term,
}

chained_builder!(MergeIntoWriter);

impl DataFrame {
    /// Starts to describe a merge of this frame into `table`, whose rows match where `condition`
    /// is true. Needs Spark 4.0.
    pub fn merge_into(&self, table: &str, condition: impl IntoCondition) -> MergeIntoWriter {
        let chain = self.term().call("mergeInto", (table, condition.into_condition()));
        let session = self.spark_session().clone();
        MergeIntoWriter { session, chain: chain.since(4, 0, "merge_into") }
    }
}

macro_rules! clauses {
    ($($(#[$doc:meta])* $name:ident, $conditional:ident = $method:literal -> $clause:ident;)*) => {$(
        #[doc = concat!("What [`MergeIntoWriter::", stringify!($name), "`] is to do.")]
        #[derive(Clone, Debug)]
        #[must_use = "a clause needs an action"]
        pub struct $clause(MergeIntoWriter);

        impl MergeIntoWriter {
            $(#[$doc])*
            pub fn $name(self) -> $clause {
                $clause(self.then($method, ()))
            }

            #[doc = concat!("Like [`", stringify!($name), "`](Self::", stringify!($name), "),")]
            /// where `condition` is true.
            pub fn $conditional(self, condition: impl IntoCondition) -> $clause {
                $clause(self.then($method, (condition.into_condition(),)))
            }
        }
    )*};
}

clauses! {
    /// Starts a clause for the table's rows that match one of the frame's.
    when_matched, when_matched_with_condition = "whenMatched" -> WhenMatched;
    /// Starts a clause for the frame's rows that match none of the table's.
    when_not_matched, when_not_matched_with_condition = "whenNotMatched" -> WhenNotMatched;
    /// Starts a clause for the table's rows that match none of the frame's.
    when_not_matched_by_source, when_not_matched_by_source_with_condition =
        "whenNotMatchedBySource" -> WhenNotMatchedBySource;
}

impl MergeIntoWriter {
    /// Lets the table gain the columns that only the frame has.
    pub fn with_schema_evolution(self) -> Self {
        self.then("withSchemaEvolution", ())
    }

    /// Runs the merge.
    #[track_caller]
    pub fn merge(&self) -> Result<()> {
        self.session.eval(&self.chain.call("merge", ()))
    }

    /// [`merge`](Self::merge) as a future.
    #[track_caller]
    pub fn merge_async(&self) -> Action<()> {
        self.session.eval_async(self.chain.call("merge", ()))
    }
}

fn assignments(
    values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoColumn)>,
) -> impl JvmArgs {
    (Term::map(values.into_iter().map(|(name, c)| (name.as_ref().to_owned(), c.into_column()))),)
}

macro_rules! changes_a_row {
    ($($clause:ident),*) => {$(
        impl $clause {
            /// Sets every column from the frame's column of the same name.
            pub fn update_all(self) -> MergeIntoWriter {
                self.0.then("updateAll", ())
            }

            /// Sets the named columns.
            pub fn update(
                self,
                values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoColumn)>,
            ) -> MergeIntoWriter {
                self.0.then("update", assignments(values))
            }

            /// Deletes the row.
            pub fn delete(self) -> MergeIntoWriter {
                self.0.then("delete", ())
            }
        }
    )*};
}

changes_a_row!(WhenMatched, WhenNotMatchedBySource);

impl WhenNotMatched {
    /// Inserts the frame's row.
    pub fn insert_all(self) -> MergeIntoWriter {
        self.0.then("insertAll", ())
    }

    /// Inserts a row with the named columns.
    pub fn insert(
        self,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoColumn)>,
    ) -> MergeIntoWriter {
        self.0.then("insert", assignments(values))
    }
}
