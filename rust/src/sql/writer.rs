//! `DataFrameWriter`: writes files, tables and databases.

use std::path::Path;

use super::args::{first_and_rest, int, named_enum};
use super::options::{self, Locations, chained_builder, option_methods};
use super::reader::no_properties;
use super::{Action, DataFrame, IntoNames, SparkSession};
use crate::Result;
use crate::bridge::{JvmArgs, Term};
use crate::scala_api;
use crate::version::Version;

named_enum! {
    /// What a write does when its target exists.
    SaveMode {
        /// Fails. This is the default.
        ErrorIfExists = "errorifexists",
        /// Adds the rows.
        Append = "append",
        /// Replaces what is there. Earlier files stay until all the new ones are written.
        Overwrite = "overwrite",
        /// Writes nothing.
        Ignore = "ignore",
    }
}

/// Describes a write. Nothing reaches Spark until a method names the target.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// # let folder = tempfile::tempdir()?;
/// let days = spark.range(6)?.with_column("day", col("id") % 2)?;
/// days.write().mode(SaveMode::Overwrite).partition_by("day").parquet(folder.path())?;
/// assert_eq!(spark.read().parquet(folder.path().join("day=1"))?.count()?, 3);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is written until a target is named"]
pub struct DataFrameWriter {
    session: SparkSession,
    chain: Term,
    locations: Locations,
    frame: Term,
    format: Option<Term>,
    partitions: Vec<String>,
    mode: SaveMode,
}

chained_builder!(DataFrameWriter);

impl DataFrame {
    /// Starts to describe a write.
    pub fn write(&self) -> DataFrameWriter {
        let session = self.spark_session().clone();
        let (frame, chain) = (self.term(), self.term().call("write", ()));
        DataFrameWriter {
            session,
            chain,
            locations: Locations::default(),
            frame,
            format: None,
            partitions: Vec::new(),
            mode: SaveMode::ErrorIfExists,
        }
    }
}

macro_rules! file_formats {
    ($($(#[$doc:meta])* $method:ident, $async_name:ident;)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $method(&self, path: impl AsRef<Path>) -> Result<()> {
            self.clone().format(stringify!($method)).save(path)
        }

        #[doc = concat!("[`", stringify!($method), "`](Self::", stringify!($method), ") as a future.")]
        #[track_caller]
        pub fn $async_name(&self, path: impl AsRef<Path>) -> Action<()> {
            self.clone().format(stringify!($method)).save_async(path)
        }
    )*};
}

impl DataFrameWriter {
    fn term(&self) -> Term {
        self.locations.apply(&self.session, &self.chain)
    }

    #[track_caller]
    fn write(&self, method: &str, args: impl JvmArgs) -> Result<()> {
        self.session.eval(&self.term().call(method, args))
    }

    /// Resolves the path. Before Spark 4.2 it also checks that the format can store the frame's
    /// types.
    fn target(&self, path: impl AsRef<Path>) -> Term {
        let path = self.locations.resolve(&self.session, path);
        if self.session.jvm().spark_line() >= Version(4, 2) {
            return path;
        }
        let args = (path, &self.frame, &self.format, &self.partitions);
        Term::call_static(scala_api::WRITES, "checked", args)
    }

    /// Says what to do if the target exists.
    pub fn mode(self, mode: SaveMode) -> Self {
        Self { mode, ..self }.then("mode", (mode.name(),))
    }

    /// Names the format that [`save`](Self::save) and [`save_as_table`](Self::save_as_table) write.
    /// The default is Parquet.
    pub fn format(self, format: &str) -> Self {
        let (session, name) = (&self.session, options::format(format));
        let chain = Term::call_static(scala_api::SOURCES, "writing", (&self.chain, session, &name));
        let known_as = Term::call_static(scala_api::SOURCES, "writingFormat", (session, name));
        Self {
            chain,
            format: Some(known_as),
            locations: self.locations.with_format(format),
            ..self
        }
    }

    option_methods!(locations);

    /// Writes a folder for each value of `columns`.
    pub fn partition_by(self, columns: impl IntoNames) -> Self {
        let partitions = columns.into_names().0;
        Self { partitions: partitions.clone(), ..self }.then("partitionBy", (partitions,))
    }

    /// Hashes a table's rows by `columns` into that many buckets.
    pub fn bucket_by(self, buckets: usize, columns: impl IntoNames) -> Self {
        let (first, rest) = first_and_rest("bucket_by", columns.into_names().0);
        self.then("bucketBy", (int(buckets), first, rest))
    }

    /// Sorts the rows of each bucket.
    pub fn sort_by(self, columns: impl IntoNames) -> Self {
        self.then("sortBy", first_and_rest("sort_by", columns.into_names().0))
    }

    /// Keeps rows that are alike in `columns` together, where the format can. Needs Spark 4.0.
    pub fn cluster_by(self, columns: impl IntoNames) -> Self {
        let (first, rest) = first_and_rest("cluster_by", columns.into_names().0);
        self.then("clusterBy", (first.since(4, 0, "cluster_by"), rest))
    }

    /// Writes a folder of files in the chosen [`format`](Self::format). A format that does not keep
    /// files gets the text as it is, such as the name of a table.
    #[track_caller]
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write("save", (self.target(path),))
    }

    /// [`save`](Self::save) as a future.
    #[track_caller]
    pub fn save_async(&self, path: impl AsRef<Path>) -> Action<()> {
        self.session.eval_async(self.term().call("save", (self.target(path),)))
    }

    /// Writes to a sink that its options describe in full, such as Kafka.
    #[track_caller]
    pub fn save_to_sink(&self) -> Result<()> {
        self.write("save", ())
    }

    /// [`save_to_sink`](Self::save_to_sink) as a future.
    #[track_caller]
    pub fn save_to_sink_async(&self) -> Action<()> {
        self.session.eval_async(self.term().call("save", ()))
    }

    file_formats! {
        /// Writes a folder of CSV files.
        csv, csv_async;
        /// Writes a folder of JSON files, a document on each line.
        json, json_async;
        /// Writes a folder of Parquet files.
        parquet, parquet_async;
        /// Writes a folder of ORC files.
        orc, orc_async;
        /// Writes a folder of text files from the frame's one string column.
        text, text_async;
        /// Writes a folder of XML files; the option `rowTag` names a row's element. Needs Spark
        /// 4.0.
        xml, xml_async;
        /// Writes a folder of Avro files. Avro's jar is fetched on first use.
        avro, avro_async;
    }

    /// Writes a table of the catalog. Columns are matched by name.
    #[track_caller]
    pub fn save_as_table(&self, table: &str) -> Result<()> {
        self.session.eval(&self.table_write(table))
    }

    /// [`save_as_table`](Self::save_as_table) as a future.
    #[track_caller]
    pub fn save_as_table_async(&self, table: &str) -> Action<()> {
        self.session.eval_async(self.table_write(table))
    }

    fn table_write(&self, table: &str) -> Term {
        let name = Term::call_static(scala_api::SOURCES, "tableName", (table, &self.format));
        if self.mode != SaveMode::Overwrite {
            return self.term().call("saveAsTable", (name,));
        }
        let args = (&self.session, self.term(), name, &self.format);
        Term::call_static(scala_api::TABLE_WRITES, "replace", args)
    }

    /// Adds the rows to an existing table, or with [`SaveMode::Overwrite`] replaces its rows.
    /// Columns are matched by position.
    #[track_caller]
    pub fn insert_into(&self, table: &str) -> Result<()> {
        self.write("insertInto", (table,))
    }

    /// [`insert_into`](Self::insert_into) as a future.
    #[track_caller]
    pub fn insert_into_async(&self, table: &str) -> Action<()> {
        self.session.eval_async(self.term().call("insertInto", (table,)))
    }

    /// Writes a database's table. `user`, `password` and `driver` are options.
    #[track_caller]
    pub fn jdbc(&self, url: &str, table: &str) -> Result<()> {
        self.write("jdbc", (url, table, no_properties()))
    }

    /// [`jdbc`](Self::jdbc) as a future.
    #[track_caller]
    pub fn jdbc_async(&self, url: &str, table: &str) -> Action<()> {
        self.session.eval_async(self.term().call("jdbc", (url, table, no_properties())))
    }
}
