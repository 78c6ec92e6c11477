//! The catalog, and its methods that list and describe databases, tables, views and functions.

mod entries;
mod manage;
mod table_options;

pub use entries::{CatalogInfo, ColumnInfo, DatabaseInfo, FunctionInfo, PartitionInfo, TableInfo};
pub use manage::DropOptions;
pub use table_options::TableOptions;

use std::collections::BTreeMap;

use super::SparkSession;
use crate::Result;
use crate::bridge::{FromJvm, JvmArgs, Term};

/// Looks up, creates and drops a session's databases, tables, views and functions.
///
/// A name may be qualified, as in `sales.orders`. In a pattern, `*` stands for any text and `|`
/// separates choices.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// spark.range(3)?.create_temp_view("numbers")?;
/// let catalog = spark.catalog();
/// assert!(catalog.get_table("numbers")?.is_temporary);
/// assert_eq!(catalog.list_columns("numbers")?[0].data_type, "bigint");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Catalog {
    session: SparkSession,
}

impl SparkSession {
    /// The session's databases, tables, views and functions.
    pub fn catalog(&self) -> Catalog {
        Catalog { session: self.clone() }
    }
}

impl Catalog {
    fn term(&self, method: &str, args: impl JvmArgs) -> Term {
        self.session.term().call("catalog", ()).call(method, args)
    }

    #[track_caller]
    fn call<T: FromJvm>(&self, method: &str, args: impl JvmArgs) -> Result<T> {
        self.session.eval(&self.term(method, args))
    }

    /// The catalog in which unqualified names are looked up.
    #[track_caller]
    pub fn current_catalog(&self) -> Result<String> {
        self.call("currentCatalog", ())
    }

    /// Changes the [current catalog](Self::current_catalog).
    #[track_caller]
    pub fn set_current_catalog(&self, name: &str) -> Result<()> {
        self.call("setCurrentCatalog", (name,))
    }

    /// The catalogs that the session has used.
    #[track_caller]
    pub fn list_catalogs(&self) -> Result<Vec<CatalogInfo>> {
        self.session.records(self.term("listCatalogs", ()))
    }

    /// Like [`list_catalogs`](Self::list_catalogs), for names that match.
    #[track_caller]
    pub fn list_catalogs_with_pattern(&self, pattern: &str) -> Result<Vec<CatalogInfo>> {
        self.session.records(self.term("listCatalogs", (pattern,)))
    }

    /// The database in which unqualified names are looked up.
    #[track_caller]
    pub fn current_database(&self) -> Result<String> {
        self.call("currentDatabase", ())
    }

    /// Changes the [current database](Self::current_database).
    #[track_caller]
    pub fn set_current_database(&self, name: &str) -> Result<()> {
        self.call("setCurrentDatabase", (name,))
    }

    /// The current catalog's databases.
    #[track_caller]
    pub fn list_databases(&self) -> Result<Vec<DatabaseInfo>> {
        self.session.records(self.term("listDatabases", ()))
    }

    /// Like [`list_databases`](Self::list_databases), for names that match.
    #[track_caller]
    pub fn list_databases_with_pattern(&self, pattern: &str) -> Result<Vec<DatabaseInfo>> {
        self.session.records(self.term("listDatabases", (pattern,)))
    }

    /// Describes a database.
    #[track_caller]
    pub fn get_database(&self, name: &str) -> Result<DatabaseInfo> {
        self.session.record(self.term("getDatabase", (name,)))
    }

    /// Whether there is such a database.
    #[track_caller]
    pub fn database_exists(&self, name: &str) -> Result<bool> {
        self.call("databaseExists", (name,))
    }

    /// The current database's tables and views, and the temporary views.
    #[track_caller]
    pub fn list_tables(&self) -> Result<Vec<TableInfo>> {
        self.session.records(self.term("listTables", ()))
    }

    /// Like [`list_tables`](Self::list_tables), in another database.
    #[track_caller]
    pub fn list_tables_with_database(&self, database: &str) -> Result<Vec<TableInfo>> {
        self.session.records(self.term("listTables", (database,)))
    }

    /// Like [`list_tables`](Self::list_tables), for a database's names that match.
    #[track_caller]
    pub fn list_tables_with_pattern(
        &self,
        database: &str,
        pattern: &str,
    ) -> Result<Vec<TableInfo>> {
        self.session.records(self.term("listTables", (database, pattern)))
    }

    /// The current database's views, and the temporary views. Needs Spark 4.2.
    #[track_caller]
    pub fn list_views(&self) -> Result<Vec<TableInfo>> {
        self.views(())
    }

    /// Like [`list_views`](Self::list_views), in another database.
    #[track_caller]
    pub fn list_views_with_database(&self, database: &str) -> Result<Vec<TableInfo>> {
        self.views((database,))
    }

    /// Like [`list_views`](Self::list_views), for a database's names that match.
    #[track_caller]
    pub fn list_views_with_pattern(&self, database: &str, pattern: &str) -> Result<Vec<TableInfo>> {
        self.views((database, pattern))
    }

    #[track_caller]
    fn views(&self, args: impl JvmArgs) -> Result<Vec<TableInfo>> {
        self.session.records(self.term("listViews", args).since(4, 2, "list_views"))
    }

    /// Describes a table or a view.
    #[track_caller]
    pub fn get_table(&self, name: &str) -> Result<TableInfo> {
        self.session.record(self.term("getTable", (name,)))
    }

    /// Whether there is such a table or view.
    #[track_caller]
    pub fn table_exists(&self, name: &str) -> Result<bool> {
        self.call("tableExists", (name,))
    }

    /// The columns of a table or a view.
    #[track_caller]
    pub fn list_columns(&self, table: &str) -> Result<Vec<ColumnInfo>> {
        self.session.records(self.term("listColumns", (table,)))
    }

    /// A table's partitions. Needs Spark 4.2.
    #[track_caller]
    pub fn list_partitions(&self, table: &str) -> Result<Vec<PartitionInfo>> {
        self.session.records(self.term("listPartitions", (table,)).since(4, 2, "list_partitions"))
    }

    /// A table's properties. Needs Spark 4.2.
    #[track_caller]
    pub fn get_table_properties(&self, table: &str) -> Result<BTreeMap<String, String>> {
        let properties = self.term("getTableProperties", (table,));
        self.session.eval(&properties.since(4, 2, "get_table_properties"))
    }

    /// The statement that would create the table. Needs Spark 4.2.
    #[track_caller]
    pub fn get_create_table_string(&self, table: &str) -> Result<String> {
        self.create_table_string(table, false)
    }

    /// Like [`get_create_table_string`](Self::get_create_table_string), in Hive's syntax.
    #[track_caller]
    pub fn get_create_table_string_as_serde(&self, table: &str) -> Result<String> {
        self.create_table_string(table, true)
    }

    #[track_caller]
    fn create_table_string(&self, table: &str, as_serde: bool) -> Result<String> {
        let statement = self.term("getCreateTableString", (table, as_serde));
        self.session.eval(&statement.since(4, 2, "get_create_table_string"))
    }

    /// The current database's functions, and the built-in and temporary ones.
    #[track_caller]
    pub fn list_functions(&self) -> Result<Vec<FunctionInfo>> {
        self.session.records(self.term("listFunctions", ()))
    }

    /// Like [`list_functions`](Self::list_functions), in another database.
    #[track_caller]
    pub fn list_functions_with_database(&self, database: &str) -> Result<Vec<FunctionInfo>> {
        self.session.records(self.term("listFunctions", (database,)))
    }

    /// Like [`list_functions`](Self::list_functions), for a database's names that match.
    #[track_caller]
    pub fn list_functions_with_pattern(
        &self,
        database: &str,
        pattern: &str,
    ) -> Result<Vec<FunctionInfo>> {
        self.session.records(self.term("listFunctions", (database, pattern)))
    }

    /// Describes a function.
    #[track_caller]
    pub fn get_function(&self, name: &str) -> Result<FunctionInfo> {
        self.session.record(self.term("getFunction", (name,)))
    }

    /// Whether there is such a function.
    #[track_caller]
    pub fn function_exists(&self, name: &str) -> Result<bool> {
        self.call("functionExists", (name,))
    }
}
