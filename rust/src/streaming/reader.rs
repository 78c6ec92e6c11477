//! `DataStreamReader`: describes the source of a stream.

use std::path::Path;

use crate::Result;
use crate::bridge::{JvmArgs, Term};
use crate::sql::args::schema;
use crate::sql::options::{self, Locations, chained_builder, option_methods};
use crate::sql::{DataFrame, SparkSession};
use crate::types::IntoSchema;

/// Describes a stream's source. Nothing is read until a query [starts](DataFrame::write_stream).
///
/// ```no_run
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let clicks = spark.read_stream().schema("page STRING, at TIMESTAMP").json("inbox")?;
/// let ticks = spark.read_stream().format("rate").option("rowsPerSecond", 5).load_source()?;
/// assert!(clicks.is_streaming()? && ticks.is_streaming()?);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is read until a source is named"]
pub struct DataStreamReader {
    session: SparkSession,
    chain: Term,
    locations: Locations,
}

chained_builder!(DataStreamReader);

impl SparkSession {
    /// Starts to describe a stream's source.
    pub fn read_stream(&self) -> DataStreamReader {
        let chain = self.term().call("readStream", ());
        DataStreamReader { session: self.clone(), chain, locations: Locations::default() }
    }
}

macro_rules! file_formats {
    ($($(#[$doc:meta])* $method:ident,)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $method(&self, path: impl AsRef<Path>) -> Result<DataFrame> {
            self.clone().format(stringify!($method)).load(path)
        }
    )*};
}

impl DataStreamReader {
    fn term(&self) -> Term {
        self.locations.apply(&self.session, &self.chain)
    }

    #[track_caller]
    fn read(&self, method: &str, args: impl JvmArgs) -> Result<DataFrame> {
        self.session.frame(&self.term().call(method, args))
    }

    /// Names a file format, or a source such as `kafka`, `delta`, `socket` or `rate`.
    pub fn format(self, format: &str) -> Self {
        Self { locations: self.locations.with_format(format), ..self }
            .then("format", (options::format(format),))
    }

    /// Gives the schema, which every file format but text needs.
    pub fn schema(self, columns: impl IntoSchema) -> Self {
        self.then("schema", (schema(columns),))
    }

    option_methods!(locations);

    /// Names the source in the checkpoint, so that a later run may add or reorder sources. Needs
    /// Spark 4.2.
    pub fn name(self, name: &str) -> Self {
        Self { chain: self.chain.call("name", (name,)).since(4, 2, "name"), ..self }
    }

    /// Reads the files that appear in a folder, in the chosen [`format`](Self::format).
    #[track_caller]
    pub fn load(&self, path: impl AsRef<Path>) -> Result<DataFrame> {
        self.read("load", (self.locations.resolve(&self.session, path),))
    }

    /// Reads a source that its options describe in full, such as Kafka.
    #[track_caller]
    pub fn load_source(&self) -> Result<DataFrame> {
        self.read("load", ())
    }

    file_formats! {
        /// Reads the CSV files that appear in a folder.
        csv,
        /// Reads the JSON files that appear in a folder.
        json,
        /// Reads the Parquet files that appear in a folder.
        parquet,
        /// Reads the ORC files that appear in a folder.
        orc,
        /// Reads the lines of the files that appear in a folder, into a column `value`.
        text,
        /// Reads the XML files that appear in a folder. Needs Spark 4.0.
        xml,
        /// Reads the Avro files that appear in a folder. Avro's jar is fetched on first use.
        avro,
    }

    /// Reads the rows that are added to a table.
    #[track_caller]
    pub fn table(&self, name: &str) -> Result<DataFrame> {
        self.read("table", (name,))
    }

    /// Reads the changes to a table whose catalog records them. Needs Spark 4.2.
    #[track_caller]
    pub fn changes(&self, table: &str) -> Result<DataFrame> {
        self.session.frame(&self.term().call("changes", (table,)).since(4, 2, "changes"))
    }
}
