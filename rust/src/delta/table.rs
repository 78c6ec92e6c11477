//! Finds a Delta table, reads it, and changes its rows.

use std::path::Path;

use super::{assignments, commands, delta, path_as_name, qualified};
use crate::add_ons::explain_missing_delta;
use crate::bridge::{JvmObject, Term, ToJvm};
use crate::functions::{col, lit, max, to_timestamp_ltz, try_to_timestamp, when};
use crate::sql::args::{self, int, text_map};
use crate::sql::{Action, DataFrame, IntoCondition, SparkSession};
use crate::types::IntoSchema;
use crate::{Error, Result, scala_api};

/// A Delta table. Each call starts from its newest version, and each change is one transaction.
///
/// A string that stands for a condition or a new value is SQL. Use [`lit`](crate::functions::lit)
/// for text, and above all for text from outside the program.
///
/// ```no_run
/// use firesteel::delta::DeltaTable;
/// use firesteel::prelude::*;
///
/// let spark = SparkSession::builder().enable_delta_support().get_or_create()?;
/// let stock = DeltaTable::for_path(&spark, "lake/stock")?;
/// stock.update_with_condition(col("item").eq("nail"), [("count", "count - 1")])?;
/// stock.delete_with_condition("count = 0")?;
/// stock.history()?.show()?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DeltaTable {
    pub(super) session: SparkSession,
    object: JvmObject,
}

impl DeltaTable {
    /// Evaluates a term that gives the JVM's `DeltaTable`.
    #[track_caller]
    pub(super) fn new(session: &SparkSession, term: &Term) -> Result<Self> {
        Ok(Self {
            session: session.clone(),
            object: session.eval(term).map_err(explain_missing_delta)?,
        })
    }

    /// The table as it is now. Delta's own handle keeps the version that it first read.
    pub(super) fn term(&self) -> Term {
        Term::call_static(scala_api::DELTA_TABLES, "current", (&self.object,))
    }

    /// The table in a folder.
    #[track_caller]
    pub fn for_path(spark: &SparkSession, path: impl AsRef<Path>) -> Result<Self> {
        Self::new(spark, &delta("forPath", (spark, spark.path(path))))
    }

    /// Like [`for_path`](Self::for_path), with settings for its file system, such as credentials.
    /// Their names start with `fs.` or `dfs.`.
    #[track_caller]
    pub fn for_path_with_hadoop_conf(
        spark: &SparkSession,
        path: impl AsRef<Path>,
        settings: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
    ) -> Result<Self> {
        Self::new(spark, &delta("forPath", (spark, spark.path(path), text_map(settings))))
    }

    /// A table of the catalog.
    #[track_caller]
    pub fn for_name(spark: &SparkSession, name: &str) -> Result<Self> {
        Self::new(spark, &delta("forName", (spark, name)))
    }

    /// Whether a folder is a Delta table, or is inside one.
    #[track_caller]
    pub fn is_delta_table(spark: &SparkSession, path: impl AsRef<Path>) -> Result<bool> {
        spark.eval(&delta("isDeltaTable", (spark, spark.path(path)))).map_err(explain_missing_delta)
    }

    /// Makes a Parquet table of the catalog a Delta table. Its files stay as they are.
    #[track_caller]
    pub fn convert_to_delta(spark: &SparkSession, name: &str) -> Result<Self> {
        Self::new(spark, &delta("convertToDelta", (spark, name)))
    }

    /// Makes a folder of Parquet files a Delta table. The files stay as they are.
    #[track_caller]
    pub fn convert_path_to_delta(spark: &SparkSession, path: impl AsRef<Path>) -> Result<Self> {
        let name = path_as_name("parquet", &qualified(spark, path));
        Self::new(spark, &delta("convertToDelta", (spark, name)))
    }

    /// Like [`convert_path_to_delta`](Self::convert_path_to_delta), for a folder that is
    /// partitioned by the columns of `partitions`.
    #[track_caller]
    pub fn convert_path_to_delta_with_partitions(
        spark: &SparkSession,
        path: impl AsRef<Path>,
        partitions: impl IntoSchema,
    ) -> Result<Self> {
        let name = path_as_name("parquet", &qualified(spark, path));
        Self::new(spark, &delta("convertToDelta", (spark, name, args::schema(partitions))))
    }

    /// The table's newest rows and columns.
    #[track_caller]
    pub fn to_df(&self) -> Result<DataFrame> {
        // Delta returns the same frame each time, which caches its list of files at its first
        // collect. A filter makes a new frame.
        self.session.frame(&self.term().call("toDF", ()).call("filter", ("true",)))
    }

    /// The table under a name, by which a merge can tell its columns from the source's.
    #[track_caller]
    pub fn alias(&self, name: &str) -> Result<Self> {
        Self::new(&self.session, &self.term().call("alias", (name,)))
    }

    /// A row for each version, newest first, with its `version`, `timestamp`, `operation` and more.
    #[track_caller]
    pub fn history(&self) -> Result<DataFrame> {
        self.session.frame(&self.term().call("history", ()))
    }

    /// Like [`history`](Self::history), for that many versions at most.
    #[track_caller]
    pub fn history_with_limit(&self, versions: usize) -> Result<DataFrame> {
        self.session.frame(&self.term().call("history", (int(versions),)))
    }

    /// One row, with the table's `location`, `partitionColumns`, `numFiles`, `properties` and more.
    #[track_caller]
    pub fn detail(&self) -> Result<DataFrame> {
        self.session.frame(&self.term().call("detail", ()))
    }

    commands! {
        /// Deletes every row.
        delete, delete_async() -> () = "delete" ();

        /// Deletes the rows for which `condition` is true.
        delete_with_condition, delete_with_condition_async(condition: impl IntoCondition) -> ()
            = "delete" (condition.into_condition(),);

        /// Sets the named columns in every row.
        update, update_async(
            values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoCondition)>
        ) -> () = "update" (assignments(values),);

        /// Sets the named columns in the rows for which `condition` is true.
        update_with_condition, update_with_condition_async(
            condition: impl IntoCondition,
            values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoCondition)>
        ) -> () = "update" (condition.into_condition(), assignments(values));

        /// Makes a new version that is the same as an earlier one. Gives a row of metrics.
        restore_to_version, restore_to_version_async(version: i64) -> DataFrame
            = "restoreToVersion" (version,);
    }

    /// Like [`restore_to_version`](Self::restore_to_version), for the version that was the newest
    /// at a time within the table's history. That is a `chrono` value, or text such as `2024-05-01
    /// 12:00:00`, and is in the session's time zone unless it names one.
    #[track_caller]
    pub fn restore_to_timestamp(&self, time: impl ToString) -> Result<DataFrame> {
        // Delta's own method takes no zone in the time.
        self.restore_to_version(self.version_at(&time.to_string())?)
    }

    /// [`restore_to_timestamp`](Self::restore_to_timestamp) as a future.
    #[track_caller]
    pub fn restore_to_timestamp_async(&self, time: impl ToString) -> Action<DataFrame> {
        let (table, time) = (self.clone(), time.to_string());
        self.session.spawn_action(move || table.restore_to_timestamp(time))
    }

    #[track_caller]
    fn version_at(&self, time: &str) -> Result<i64> {
        // `try_to_timestamp` only validates, because it drops the zone if `spark.sql.timestampType`
        // has none.
        let instant = when(try_to_timestamp(lit(time)).is_not_null(), to_timestamp_ltz(lit(time)));
        let newest = max(when(col("timestamp").le(&instant), col("version")));
        let found = self.history()?.agg((newest, max("timestamp").ge(&instant)))?;
        let fault = match found.collect_as::<(Option<i64>, Option<bool>)>()?[..] {
            [(Some(version), Some(true))] => return Ok(version),
            [(Some(_), Some(false))] => "is after the table's last change",
            [(None, Some(_))] => "is before the oldest version that the table keeps",
            _ => "is not a time such as 2024-05-01 12:00:00",
        };
        let message = format!("{time:?} {fault}; `history` gives each version's time");
        Err(Error::invalid(message).at_caller())
    }
}

impl ToJvm for DeltaTable {
    fn into_term(self) -> Term {
        self.term()
    }
}
