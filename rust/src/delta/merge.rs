//! Updates, inserts and deletes a Delta table's rows by matching them with a frame's.

use super::{DeltaTable, assignments};
use crate::Result;
use crate::bridge::{JvmObject, Term};
use crate::sql::options::chained_builder;
use crate::sql::{Action, DataFrame, IntoCondition, SparkSession};

/// Describes a merge. Of the clauses of one kind, the first that applies to a row wins, so only the
/// last may lack a condition.
///
/// ```no_run
/// use firesteel::delta::DeltaTable;
/// # let spark = firesteel::sql::SparkSession::builder().enable_delta_support().get_or_create()?;
///
/// let delivery = spark.read().json("delivery.json")?.alias("new")?;
/// (DeltaTable::for_name(&spark, "stock")?.alias("old")?)
///     .merge(&delivery, "old.item = new.item")
///     .when_matched_update([("count", "old.count + new.count")])
///     .when_not_matched_insert_all()
///     .execute()?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is written until `execute`"]
pub struct DeltaMergeBuilder {
    session: SparkSession,
    chain: Term,
}

chained_builder!(DeltaMergeBuilder);

/// How many of a table's rows a merge changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MergeMetrics {
    /// Rows that were given new values, even if those were the same as the old.
    pub updated: i64,
    /// Rows that were deleted.
    pub deleted: i64,
    /// Rows that were added.
    pub inserted: i64,
}

impl DeltaTable {
    /// Starts to describe a merge of `source` into the table. Rows match where `condition` is true.
    pub fn merge(&self, source: &DataFrame, condition: impl IntoCondition) -> DeltaMergeBuilder {
        let chain = self.term().call("merge", (source, condition.into_condition()));
        DeltaMergeBuilder { session: self.session.clone(), chain }
    }
}

macro_rules! clauses {
    ($($(#[$doc:meta])* $name:ident, $conditional:ident($($values:ident)?)
        = $rows:literal, $action:literal;)*) => {$(
        $(#[$doc])*
        pub fn $name(
            self,
            $($values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoCondition)>)?
        ) -> Self {
            self.then($rows, ()).then($action, ($(assignments($values),)?))
        }

        #[doc = concat!("Like [`", stringify!($name), "`](Self::", stringify!($name), "),")]
        /// where `condition` is true.
        pub fn $conditional(
            self,
            condition: impl IntoCondition,
            $($values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoCondition)>)?
        ) -> Self {
            self.then($rows, (condition.into_condition(),)).then($action, ($(assignments($values),)?))
        }
    )*};
}

impl DeltaMergeBuilder {
    clauses! {
        /// Sets the named columns in the rows that match one of the source's.
        when_matched_update, when_matched_update_with_condition(values)
            = "whenMatched", "update";
        /// Sets every column of those rows from the source's column of the same name.
        when_matched_update_all, when_matched_update_all_with_condition()
            = "whenMatched", "updateAll";
        /// Deletes the rows that match one of the source's.
        when_matched_delete, when_matched_delete_with_condition()
            = "whenMatched", "delete";
        /// Inserts a row with the named columns for each of the source's that matches none.
        when_not_matched_insert, when_not_matched_insert_with_condition(values)
            = "whenNotMatched", "insert";
        /// Inserts each of the source's rows that matches none.
        when_not_matched_insert_all, when_not_matched_insert_all_with_condition()
            = "whenNotMatched", "insertAll";
        /// Sets the named columns in the rows that match none of the source's.
        when_not_matched_by_source_update, when_not_matched_by_source_update_with_condition(values)
            = "whenNotMatchedBySource", "update";
        /// Deletes the rows that match none of the source's.
        when_not_matched_by_source_delete, when_not_matched_by_source_delete_with_condition()
            = "whenNotMatchedBySource", "delete";
    }

    /// Lets the table gain the columns that the clauses set and that only the source has.
    pub fn with_schema_evolution(self) -> Self {
        self.then("withSchemaEvolution", ())
    }

    /// Runs the merge. The Delta of Spark 3.5 gives no metrics here, only in the table's history.
    #[track_caller]
    pub fn execute(&self) -> Result<Option<MergeMetrics>> {
        let counts: Option<JvmObject> = self.session.eval(&self.chain.call("execute", ()))?;
        let Some(counts) = counts else { return Ok(None) };
        let counts = DataFrame::new(self.session.clone(), counts).select((
            "num_updated_rows",
            "num_deleted_rows",
            "num_inserted_rows",
        ))?;
        let metrics = |(updated, deleted, inserted)| MergeMetrics { updated, deleted, inserted };
        Ok(counts.collect_as::<(i64, i64, i64)>()?.pop().map(metrics))
    }

    /// [`execute`](Self::execute) as a future.
    #[track_caller]
    pub fn execute_async(&self) -> Action<Option<MergeMetrics>> {
        let merge = self.clone();
        self.session.spawn_action(move || merge.execute())
    }
}
