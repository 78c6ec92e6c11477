//! The catalog's methods that create, drop, cache and refresh.

use std::path::Path;

use super::{Catalog, TableOptions};
use crate::Result;
use crate::bridge::JvmArgs;
use crate::sql::args::text_map;
use crate::sql::{DataFrame, StorageLevel};

/// How the [`Catalog`] drops a database, a table or a view.
///
/// ```
/// use firesteel::{prelude::*, sql::DropOptions};
///
/// # let catalog = SparkSession::builder().get_or_create()?.catalog();
/// assert!(catalog.drop_table("absent").is_err());
/// catalog.drop_table_with_options("absent", DropOptions::new().if_exists())?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct DropOptions {
    if_exists: bool,
    cascade: bool,
    purge: bool,
}

impl DropOptions {
    /// Fails if there is nothing to drop, or if a database is not empty.
    pub fn new() -> Self {
        Self::default()
    }

    /// Does nothing if there is nothing to drop.
    pub fn if_exists(self) -> Self {
        Self { if_exists: true, ..self }
    }

    /// Drops a database's tables and functions with it.
    pub fn cascade(self) -> Self {
        Self { cascade: true, ..self }
    }

    /// Deletes a table's files for good, rather than moving them to the trash.
    pub fn purge(self) -> Self {
        Self { purge: true, ..self }
    }
}

impl Catalog {
    #[track_caller]
    fn call_since_4_2(&self, name: &'static str, method: &str, args: impl JvmArgs) -> Result<()> {
        self.session.eval(&self.term(method, args).since(4, 2, name))
    }

    /// Creates a database. It is an error if there is one of that name. Needs Spark 4.2.
    #[track_caller]
    pub fn create_database(&self, name: &str) -> Result<()> {
        self.call_since_4_2("create_database", "createDatabase", (name, false))
    }

    /// Like [`create_database`](Self::create_database), but leaves an existing one as it is.
    #[track_caller]
    pub fn create_database_if_not_exists(&self, name: &str) -> Result<()> {
        self.call_since_4_2("create_database", "createDatabase", (name, true))
    }

    /// Like [`create_database`](Self::create_database), with properties.
    #[track_caller]
    pub fn create_database_with_properties(
        &self,
        name: &str,
        properties: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
    ) -> Result<()> {
        let args = (name, false, text_map(properties));
        self.call_since_4_2("create_database", "createDatabase", args)
    }

    /// Drops an empty database. Needs Spark 4.2.
    #[track_caller]
    pub fn drop_database(&self, name: &str) -> Result<()> {
        self.drop_database_with_options(name, DropOptions::new())
    }

    /// Drops a database as `options` says. Needs Spark 4.2.
    #[track_caller]
    pub fn drop_database_with_options(&self, name: &str, options: DropOptions) -> Result<()> {
        let args = (name, options.if_exists, options.cascade);
        self.call_since_4_2("drop_database", "dropDatabase", args)
    }

    /// Creates a table, and gives its rows.
    #[doc(alias = "create_external_table")]
    #[track_caller]
    pub fn create_table(&self, name: &str, options: &TableOptions) -> Result<DataFrame> {
        self.session.frame(&self.term("createTable", options.arguments(&self.session, name)))
    }

    /// Drops a table, and its files if Spark manages them. Needs Spark 4.2.
    #[track_caller]
    pub fn drop_table(&self, name: &str) -> Result<()> {
        self.drop_table_with_options(name, DropOptions::new())
    }

    /// Drops a table as `options` says. Needs Spark 4.2.
    #[track_caller]
    pub fn drop_table_with_options(&self, name: &str, options: DropOptions) -> Result<()> {
        self.call_since_4_2("drop_table", "dropTable", (name, options.if_exists, options.purge))
    }

    /// Deletes a table's rows. Needs Spark 4.2.
    #[track_caller]
    pub fn truncate_table(&self, name: &str) -> Result<()> {
        self.call_since_4_2("truncate_table", "truncateTable", (name,))
    }

    /// Records a table's size and number of rows, for the planner. Needs Spark 4.2.
    #[track_caller]
    pub fn analyze_table(&self, name: &str) -> Result<()> {
        self.call_since_4_2("analyze_table", "analyzeTable", (name, false))
    }

    /// Like [`analyze_table`](Self::analyze_table), but reads no rows, and so records the size
    /// alone.
    #[track_caller]
    pub fn analyze_table_no_scan(&self, name: &str) -> Result<()> {
        self.call_since_4_2("analyze_table", "analyzeTable", (name, true))
    }

    /// Drops a view of a database. Needs Spark 4.2.
    #[track_caller]
    pub fn drop_view(&self, name: &str) -> Result<()> {
        self.drop_view_with_options(name, DropOptions::new())
    }

    /// Drops a view of a database as `options` says. Needs Spark 4.2.
    #[track_caller]
    pub fn drop_view_with_options(&self, name: &str, options: DropOptions) -> Result<()> {
        self.call_since_4_2("drop_view", "dropView", (name, options.if_exists))
    }

    /// Drops a temporary view, and says whether there was one.
    #[track_caller]
    pub fn drop_temp_view(&self, name: &str) -> Result<bool> {
        self.call("dropTempView", (name,))
    }

    /// Drops a global temporary view, and says whether there was one.
    #[track_caller]
    pub fn drop_global_temp_view(&self, name: &str) -> Result<bool> {
        self.call("dropGlobalTempView", (name,))
    }

    /// Keeps a table's rows once they have been read.
    #[track_caller]
    pub fn cache_table(&self, name: &str) -> Result<()> {
        self.call("cacheTable", (name,))
    }

    /// Like [`cache_table`](Self::cache_table), at the level given.
    #[track_caller]
    pub fn cache_table_with_level(&self, name: &str, level: StorageLevel) -> Result<()> {
        self.call("cacheTable", (name, level))
    }

    /// Whether the table is cached.
    #[track_caller]
    pub fn is_cached(&self, name: &str) -> Result<bool> {
        self.call("isCached", (name,))
    }

    /// Frees a table's cached rows.
    #[track_caller]
    pub fn uncache_table(&self, name: &str) -> Result<()> {
        self.call("uncacheTable", (name,))
    }

    /// Frees every cached table and frame, of every session.
    #[track_caller]
    pub fn clear_cache(&self) -> Result<()> {
        self.call("clearCache", ())
    }

    /// Forgets what Spark has cached of a table, after something else has changed its files.
    #[track_caller]
    pub fn refresh_table(&self, name: &str) -> Result<()> {
        self.call("refreshTable", (name,))
    }

    /// Like [`refresh_table`](Self::refresh_table), for every cached frame that reads under `path`.
    #[track_caller]
    pub fn refresh_by_path(&self, path: impl AsRef<Path>) -> Result<()> {
        self.call("refreshByPath", (self.session.path(path),))
    }

    /// Adds the partitions that are in a table's folder but not yet in the catalog.
    #[track_caller]
    pub fn recover_partitions(&self, name: &str) -> Result<()> {
        self.call("recoverPartitions", (name,))
    }
}
