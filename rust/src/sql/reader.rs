//! `DataFrameReader`: reads files, tables and databases.

use super::args::{int, names, schema};
use super::options::{self, Locations, chained_builder, option_methods};
use super::{DataFrame, IntoNames, IntoPaths, SparkSession};
use crate::bridge::{JvmArgs, Term};
use crate::types::IntoSchema;
use crate::{Error, Result, scala_api};

/// Describes a read. Nothing reaches Spark until a method names the source.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("scores.csv");
/// std::fs::write(&path, "name,score\nAda,9\n")?;
/// let scores = spark.read().option("header", true).schema("name STRING, score INT").csv(&path)?;
/// assert_eq!(scores.collect_as::<(String, i32)>()?, [("Ada".to_owned(), 9)]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is read until a source is named"]
pub struct DataFrameReader {
    session: SparkSession,
    chain: Term,
    locations: Locations,
}

chained_builder!(DataFrameReader);

impl SparkSession {
    /// Starts to describe a read.
    pub fn read(&self) -> DataFrameReader {
        DataFrameReader::new(self)
    }
}

macro_rules! file_formats {
    ($($(#[$doc:meta])* $method:ident = $format:literal,)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $method(&self, paths: impl IntoPaths) -> Result<DataFrame> {
            self.clone().format($format).load(paths)
        }
    )*};
}

impl DataFrameReader {
    fn new(session: &SparkSession) -> Self {
        Self {
            session: session.clone(),
            chain: session.term().call("read", ()),
            locations: Locations::default(),
        }
    }

    fn term(&self) -> Term {
        self.locations.apply(&self.session, &self.chain)
    }

    #[track_caller]
    fn read(&self, method: &str, args: impl JvmArgs) -> Result<DataFrame> {
        self.session.frame(&self.term().call(method, args))
    }

    /// Returns the session for a sniffed read. It fails if anything was set on the reader, because
    /// that read would ignore it.
    #[track_caller]
    pub(crate) fn bare_session(&self) -> Result<&SparkSession> {
        if self.chain.ends_with("read") && !self.locations.has_options() {
            return Ok(&self.session);
        }
        let message = "a sniffed read takes no `option`, `schema` or `format`; pass `CsvOptions` \
                       to its `_with_options` form";
        Err(Error::invalid(message).at_caller())
    }

    /// Names the format that [`load`](Self::load) reads. The default is Parquet.
    pub fn format(self, format: &str) -> Self {
        let args = (&self.chain, &self.session, options::format(format));
        let chain = Term::call_static(scala_api::SOURCES, "reading", args);
        Self { chain, locations: self.locations.with_format(format), ..self }
    }

    /// Gives the schema, so that Spark need not work it out from the data.
    pub fn schema(self, columns: impl IntoSchema) -> Self {
        self.then("schema", (schema(columns),))
    }

    option_methods!(locations);

    /// Reads files, folders or glob patterns in the chosen [`format`](Self::format). A format that
    /// does not keep files gets the text as it is, such as the name of a table.
    #[track_caller]
    pub fn load(&self, paths: impl IntoPaths) -> Result<DataFrame> {
        let resolve = |path| self.locations.resolve(&self.session, path);
        let mut paths: Vec<_> = paths.into_paths().0.into_iter().map(resolve).collect();
        // Some formats, Delta among them, take a path only from the overload for one.
        match paths.len() {
            0 => Err(Error::invalid("there is no path to read; the list is empty").at_caller()),
            1 => self.read("load", (paths.pop(),)),
            _ => self.read("load", (paths,)),
        }
    }

    /// Reads a source that its options describe in full, such as Kafka.
    #[track_caller]
    pub fn load_source(&self) -> Result<DataFrame> {
        self.read("load", ())
    }

    file_formats! {
        /// Reads CSV as its options describe it. [`sniff_csv`](Self::sniff_csv) finds them itself.
        csv = "csv",
        /// Reads JSON, a document on each line unless the option `multiLine` is set.
        json = "json",
        /// Reads Parquet.
        parquet = "parquet",
        /// Reads ORC.
        orc = "orc",
        /// Reads lines of text, into a column `value`.
        text = "text",
        /// Reads XML, a row for each element that the option `rowTag` names. Needs Spark 4.0.
        xml = "xml",
        /// Reads Avro. Its jar is fetched on first use.
        avro = "avro",
        /// Reads whole files, as `path`, `modificationTime`, `length` and `content`.
        binary_file = "binaryFile",
    }

    /// Parses a frame of one string column as lines of CSV.
    #[track_caller]
    pub fn csv_from(&self, lines: &DataFrame) -> Result<DataFrame> {
        self.read("csv", (strings(lines),))
    }

    /// Parses a frame of one string column as JSON documents.
    #[track_caller]
    pub fn json_from(&self, documents: &DataFrame) -> Result<DataFrame> {
        self.read("json", (strings(documents),))
    }

    /// Parses a frame of one string column as XML documents. Needs Spark 4.0.
    #[track_caller]
    pub fn xml_from(&self, documents: &DataFrame) -> Result<DataFrame> {
        self.read("xml", (strings(documents).since(4, 0, "xml_from"),))
    }

    /// Reads a table or a view.
    #[track_caller]
    pub fn table(&self, name: &str) -> Result<DataFrame> {
        self.read("table", (name,))
    }

    /// Reads the changes to a table whose catalog records them, between the versions or times that
    /// the options give. Needs Spark 4.2.
    #[track_caller]
    pub fn changes(&self, table: &str) -> Result<DataFrame> {
        self.session.frame(&self.term().call("changes", (table,)).since(4, 2, "changes"))
    }

    /// Reads a database's table in one partition. `user`, `password` and `driver` are options.
    #[track_caller]
    pub fn jdbc(&self, url: &str, table: &str) -> Result<DataFrame> {
        self.read("jdbc", (url, table, no_properties()))
    }

    /// Like [`jdbc`](Self::jdbc), in partitions that divide `bounds` of `column` evenly. Rows
    /// outside the bounds are read too.
    #[track_caller]
    pub fn jdbc_with_partitions(
        &self,
        url: &str,
        table: &str,
        column: &str,
        bounds: std::ops::Range<i64>,
        partitions: usize,
    ) -> Result<DataFrame> {
        let (lower, upper) = (bounds.start, bounds.end);
        self.read("jdbc", (url, table, column, lower, upper, int(partitions), no_properties()))
    }

    /// Like [`jdbc`](Self::jdbc), with a partition for each condition in the database's SQL.
    #[track_caller]
    pub fn jdbc_with_predicates(
        &self,
        url: &str,
        table: &str,
        predicates: impl IntoNames,
    ) -> Result<DataFrame> {
        self.read("jdbc", (url, table, names(predicates), no_properties()))
    }
}

fn strings(frame: &DataFrame) -> Term {
    frame.term().call("as", (Term::call_static("org.apache.spark.sql.Encoders", "STRING", ()),))
}

/// Spark passes the options to the JDBC driver as well, so properties add nothing.
pub(super) fn no_properties() -> Term {
    Term::construct("java.util.Properties", ())
}
