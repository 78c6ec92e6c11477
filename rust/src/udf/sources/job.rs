//! The options and the schema that a data source or a sink receives for one read or write.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::str::FromStr;

use crate::types::StructType;
use crate::{Error, Result};

/// The options of a reader or a writer. The case of a key does not matter.
///
/// The path given to `load` or `save` is the option `path`.
#[derive(Clone)]
pub struct Options(pub(super) BTreeMap<String, String>);

impl Options {
    /// An option's text, if it is set.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(&key.to_lowercase()).map(String::as_str)
    }

    /// An option as a `T`, if it is set.
    pub fn optional<T: FromStr<Err: Display>>(&self, key: &str) -> Result<Option<T>> {
        let refused = |error| Error::invalid(format!("the option `{key}` can't be read: {error}"));
        self.get(key).map(str::parse).transpose().map_err(refused)
    }

    /// An option as a `T`. It is an error if it is not set.
    pub fn required<T: FromStr<Err: Display>>(&self, key: &str) -> Result<T> {
        let remedy = format!("the option `{key}` is missing; set it with `.option(\"{key}\", …)`");
        self.optional(key)?.ok_or_else(|| Error::invalid(remedy))
    }

    /// Each key, in lower case, with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (&key[..], &value[..]))
    }
}

/// Shows no values, since they may be passwords.
impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.0.keys()).finish()
    }
}

/// One read of a [`DataSource`](super::DataSource).
#[derive(Clone, Debug)]
pub struct ReadJob {
    pub(super) options: Options,
    pub(super) schema: StructType,
    pub(super) columns: StructType,
}

impl ReadJob {
    /// The reader's options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// All the columns: the source's own, or those that the reader was given.
    pub fn schema(&self) -> &StructType {
        &self.schema
    }

    /// The columns that the query uses. A source need not read the others.
    pub fn columns(&self) -> &StructType {
        &self.columns
    }
}

/// One write to a [`DataSink`](super::DataSink).
#[derive(Clone, Debug)]
pub struct WriteJob {
    pub(super) options: Options,
    pub(super) schema: StructType,
    pub(super) id: String,
    pub(super) overwrites: bool,
}

impl WriteJob {
    /// The writer's options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The frame's columns.
    pub fn schema(&self) -> &StructType {
        &self.schema
    }

    /// A UUID that all steps of this write share, fit to name a staging area.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Whether the rows are to replace those of the target, and not be added to them.
    pub fn overwrites(&self) -> bool {
        self.overwrites
    }
}
