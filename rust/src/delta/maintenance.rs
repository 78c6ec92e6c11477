//! Table maintenance: vacuum, optimize, manifests, and upgrades of the protocol.

use std::time::Duration;

use super::{DeltaTable, commands};
use crate::add_ons::DELTA_IGNORES_RETENTION;
use crate::bridge::Term;
use crate::sql::args::{int, named_enum, names};
use crate::sql::options::chained_builder;
use crate::sql::{Action, DataFrame, IntoNames, SparkSession};
use crate::{Error, Result};

named_enum! {
    /// The kind of manifest that [`DeltaTable::generate`] writes.
    ManifestMode {
        /// Lists of the table's files, under `_symlink_format_manifest`, for Presto and Athena.
        SymlinkFormatManifest = "symlink_format_manifest",
    }
}

/// Rounds up to whole hours. Delta would round to the nearest, and so delete files that should be
/// kept.
fn whole_hours(retention: Duration) -> f64 {
    (retention.as_secs_f64() / 3600.0).ceil()
}

impl DeltaTable {
    commands! {
        /// Deletes the files that no version of the last week needs, or of the time that the
        /// property `delta.deletedFileRetentionDuration` gives. Older versions may then be
        /// unreadable.
        vacuum, vacuum_async() -> () = "vacuum" ();

        /// Writes a manifest, by which an engine that does not know Delta can read this version.
        generate, generate_async(mode: ManifestMode) -> () = "generate" (mode.name(),);
    }

    /// Like [`vacuum`](Self::vacuum), for `retention`, which is rounded up to whole hours.
    ///
    /// Delta refuses less than the table's own retention, since a running job may need those files,
    /// unless `spark.databricks.delta.retentionDurationCheck.enabled` is false. It forgets when a
    /// file was removed after the table's own retention, so raise that to keep versions for longer.
    #[track_caller]
    pub fn vacuum_with_retention(&self, retention: Duration) -> Result<()> {
        self.session.conf().set(DELTA_IGNORES_RETENTION, false)?;
        self.session.eval(&self.term().call("vacuum", (whole_hours(retention),)))
    }

    /// [`vacuum_with_retention`](Self::vacuum_with_retention) as a future.
    #[track_caller]
    pub fn vacuum_with_retention_async(&self, retention: Duration) -> Action<()> {
        let table = self.clone();
        self.session.spawn_action(move || table.vacuum_with_retention(retention))
    }

    /// Starts to describe a rewrite of the table's files, which leaves its rows as they are.
    pub fn optimize(&self) -> DeltaOptimizeBuilder {
        let chain = self.term().call("optimize", ());
        DeltaOptimizeBuilder { session: self.session.clone(), chain }
    }

    /// Raises the versions of Delta's protocol that the table's readers and writers must know.
    #[track_caller]
    pub fn upgrade_table_protocol(&self, reader: usize, writer: usize) -> Result<()> {
        self.session.eval(&self.term().call("upgradeTableProtocol", (int(reader), int(writer))))
    }

    /// Requires a feature, such as `deletionVectors`, of the table's readers or writers.
    #[track_caller]
    pub fn add_feature_support(&self, feature: &str) -> Result<()> {
        self.session.eval(&self.term().call("addFeatureSupport", (feature,)))
    }

    /// Removes a feature's traces, so that clients without it can use the table. Needs Spark 4.0.
    #[track_caller]
    pub fn drop_feature_support(&self, feature: &str) -> Result<()> {
        self.drop_feature(feature, false)
    }

    /// Like [`drop_feature_support`](Self::drop_feature_support), and also deletes the history that
    /// has the feature. Delta allows that a day after a first call has removed the other traces.
    #[track_caller]
    pub fn drop_feature_support_with_truncated_history(&self, feature: &str) -> Result<()> {
        self.drop_feature(feature, true)
    }

    #[track_caller]
    fn drop_feature(&self, feature: &str, truncate_history: bool) -> Result<()> {
        let call = self.term().call("dropFeatureSupport", (feature, truncate_history));
        self.session.eval(&call.since(4, 0, "drop_feature_support"))
    }
}

/// Describes a rewrite of a table's files. Each way to run it gives a row of metrics.
///
/// ```no_run
/// # let spark = firesteel::sql::SparkSession::builder().enable_delta_support().get_or_create()?;
/// let visits = firesteel::delta::DeltaTable::for_name(&spark, "visits")?;
/// visits.optimize().filter("day >= '2024-05-01'").execute_z_order_by("page")?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is rewritten until `execute_compaction` or `execute_z_order_by`"]
pub struct DeltaOptimizeBuilder {
    session: SparkSession,
    chain: Term,
}

chained_builder!(DeltaOptimizeBuilder);

impl DeltaOptimizeBuilder {
    fn term(&self) -> &Term {
        &self.chain
    }

    /// Limits the rewrite to the partitions for which a SQL condition on the partition columns is
    /// true.
    pub fn filter(self, partitions: &str) -> Self {
        self.then("where", (partitions,))
    }

    commands! {
        /// Joins small files into large ones. A clustered table's rows are clustered too.
        execute_compaction, execute_compaction_async() -> DataFrame = "executeCompaction" ();

        /// Also keeps rows that are alike in `columns` together, so that filters on them skip
        /// files.
        execute_z_order_by, execute_z_order_by_async(columns: impl IntoNames) -> DataFrame
            = "executeZOrderBy" (at_least_one(columns),);
    }
}

/// Given no columns, Delta would only compact.
fn at_least_one(columns: impl IntoNames) -> Term {
    match columns.into_names().0 {
        none if none.is_empty() => {
            Term::failed(Error::invalid("`execute_z_order_by` needs at least one column"))
        }
        columns => names(columns),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_retention_is_never_shortened() {
        let minutes = [0, 20, 60, 61].map(|minutes| Duration::from_secs(minutes * 60));
        assert_eq!(minutes.map(whole_hours), [0.0, 1.0, 1.0, 2.0]);
    }
}
