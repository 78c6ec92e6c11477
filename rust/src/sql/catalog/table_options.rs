//! Describes a table that the catalog is to create.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::bridge::{Term, ToJvm};
use crate::sql::{SparkSession, args, options};
use crate::types::IntoSchema;

/// What [`Catalog::create_table`](super::Catalog::create_table) makes. A table needs a schema, or
/// a path with data to take one from.
///
/// ```
/// use firesteel::{prelude::*, sql::TableOptions};
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// # let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("a.json"), r#"{"n": 1}"#)?;
/// let options = TableOptions::new().source("json").path(folder.path());
/// assert_eq!(spark.catalog().create_table("events", &options)?.columns()?, ["n"]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct TableOptions {
    path: Option<PathBuf>,
    source: Option<String>,
    schema: Option<Term>,
    description: String,
    options: BTreeMap<String, String>,
}

impl TableOptions {
    /// A table in the default format, whose files Spark manages.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the table external: its files are here, and stay when it is dropped.
    pub fn path(self, path: impl AsRef<Path>) -> Self {
        Self { path: Some(path.as_ref().to_owned()), ..self }
    }

    /// The format, such as `csv`.
    pub fn source(self, source: &str) -> Self {
        Self { source: Some(source.to_owned()), ..self }
    }

    /// The columns.
    pub fn schema(self, schema: impl IntoSchema) -> Self {
        Self { schema: Some(args::schema(schema)), ..self }
    }

    /// The table's comment.
    pub fn description(self, description: &str) -> Self {
        Self { description: description.to_owned(), ..self }
    }

    /// Sets one of the format's options.
    pub fn option(mut self, key: &str, value: impl ToString) -> Self {
        self.options.insert(key.to_owned(), value.to_string());
        self
    }

    /// The arguments of the JVM's `createTable`.
    pub(super) fn arguments(&self, session: &SparkSession, name: &str) -> Vec<Term> {
        let source = match &self.source {
            Some(source) => source.into_term(),
            None => session.term().call("conf", ()).call("get", ("spark.sql.sources.default",)),
        };
        let inferred = || Term::construct("org.apache.spark.sql.types.StructType", ());
        let options = (self.options.iter())
            .map(|(key, value)| (key.as_str(), options::value(session, key, value.clone())))
            .chain(self.path.as_ref().map(|path| ("path", session.path(path))));
        let schema = self.schema.clone().unwrap_or_else(inferred);
        vec![name.into_term(), source, schema, (&self.description).into_term(), Term::map(options)]
    }
}

// Options are left out, since they may be passwords.
impl fmt::Debug for TableOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("TableOptions");
        out.field("path", &self.path).field("source", &self.source).finish_non_exhaustive()
    }
}
