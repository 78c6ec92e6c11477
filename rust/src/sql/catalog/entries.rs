//! The descriptions that the catalog returns for databases, tables, columns and functions.

use crate::sql::records::records;

records! {
    /// A catalog, from [`Catalog::list_catalogs`](super::Catalog::list_catalogs).
    pub struct CatalogInfo {
        /// Its name, such as `spark_catalog`.
        pub name: String,
        /// What it says of itself.
        pub description: Option<String>,
    }

    /// A database, from [`Catalog::get_database`](super::Catalog::get_database).
    pub struct DatabaseInfo {
        /// Its name.
        pub name: String,
        /// The catalog that holds it.
        pub catalog: Option<String>,
        /// Its comment.
        pub description: Option<String>,
        /// The folder of its tables.
        pub location_uri: Option<String>,
    }

    /// A table or a view, from [`Catalog::get_table`](super::Catalog::get_table).
    pub struct TableInfo {
        /// Its name.
        pub name: String,
        /// The catalog that holds it, unless it is temporary.
        pub catalog: Option<String>,
        /// The database that holds it, in parts.
        pub namespace: Option<Vec<String>>,
        /// Its comment.
        pub description: Option<String>,
        /// Such as `MANAGED`, `EXTERNAL`, `VIEW` or `TEMPORARY`.
        pub table_type: Option<String>,
        /// Whether it ends with the session or the app.
        pub is_temporary: bool,
    }

    /// A table's column, from [`Catalog::list_columns`](super::Catalog::list_columns).
    pub struct ColumnInfo {
        /// Its name.
        pub name: String,
        /// Its comment.
        pub description: Option<String>,
        /// Its type as SQL writes it.
        pub data_type: String,
        /// Whether it may hold null.
        pub nullable: bool,
        /// Whether the table is partitioned by it.
        pub is_partition: bool,
        /// Whether the table is bucketed by it.
        pub is_bucket: bool,
        /// Whether the table is clustered by it.
        #[serde(default)]
        pub is_cluster: bool,
    }

    /// A SQL function, from [`Catalog::get_function`](super::Catalog::get_function).
    pub struct FunctionInfo {
        /// Its name.
        pub name: String,
        /// The catalog that holds it, unless it is built in or temporary.
        pub catalog: Option<String>,
        /// The database that holds it, in parts.
        pub namespace: Option<Vec<String>>,
        /// How it is used.
        pub description: Option<String>,
        /// The JVM class that implements it.
        pub class_name: Option<String>,
        /// Whether it is built in or ends with the session.
        pub is_temporary: bool,
    }

    /// A table's partition, from [`Catalog::list_partitions`](super::Catalog::list_partitions).
    pub struct PartitionInfo {
        /// Its columns and their values, such as `year=2024/month=3`.
        pub partition: String,
    }
}
