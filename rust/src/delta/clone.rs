//! Shallow clones: new Delta tables that start from another table's files.

use std::collections::BTreeMap;
use std::path::Path;

use super::{DeltaTable, qualified};
use crate::bridge::{Term, ToJvm};
use crate::{Error, Result};

/// Describes a shallow clone: a table with a history of its own, whose first version points at the
/// source's files. A vacuum of the source can delete those.
///
/// ```no_run
/// # let spark = firesteel::sql::SparkSession::builder().enable_delta_support().get_or_create()?;
/// let stock = firesteel::delta::DeltaTable::for_name(&spark, "stock")?;
/// let trial = stock.shallow_clone().at_version(3).or_replace().to_table("stock_trial")?;
/// trial.delete_with_condition("count < 10")?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is cloned until `to_path` or `to_table`"]
pub struct DeltaCloneBuilder {
    source: DeltaTable,
    method: &'static str,
    as_of: Option<Term>,
    replaces: bool,
    properties: BTreeMap<String, String>,
}

impl DeltaTable {
    /// Starts to describe a clone that copies no data. Delta has no other kind.
    pub fn shallow_clone(&self) -> DeltaCloneBuilder {
        let (source, properties) = (self.clone(), BTreeMap::new());
        DeltaCloneBuilder { source, method: "clone", as_of: None, replaces: false, properties }
    }
}

impl DeltaCloneBuilder {
    /// Clones an earlier version.
    pub fn at_version(self, version: i64) -> Self {
        Self { method: "cloneAtVersion", as_of: Some(version.into_term()), ..self }
    }

    /// Clones the version that was the newest at a time, which is given as for
    /// [`restore_to_timestamp`](DeltaTable::restore_to_timestamp).
    pub fn at_timestamp(self, time: impl ToString) -> Self {
        Self { method: "cloneAtTimestamp", as_of: Some(time.to_string().into_term()), ..self }
    }

    /// Replaces the target if it exists, which is otherwise an error.
    pub fn or_replace(self) -> Self {
        Self { replaces: true, ..self }
    }

    /// Gives the clone a property that differs from the source's.
    pub fn property(mut self, key: &str, value: impl ToString) -> Self {
        self.properties.insert(key.to_owned(), value.to_string());
        self
    }

    /// Makes the clone in a folder.
    #[track_caller]
    pub fn to_path(&self, path: impl AsRef<Path>) -> Result<DeltaTable> {
        let session = &self.source.session;
        let path: String = session.eval(&qualified(session, path))?;
        // Delta puts the path between backticks without escaping it.
        if path.contains('`') {
            let message = format!("Delta can't clone to {path}; choose a path without a backtick");
            return Err(Error::invalid(message).at_caller());
        }
        self.to_table(&path)
    }

    /// Makes the clone as a table of the catalog.
    #[track_caller]
    pub fn to_table(&self, name: &str) -> Result<DeltaTable> {
        let mut args = Vec::from_iter(self.as_of.clone());
        args.extend([name.into_term(), true.into_term(), self.replaces.into_term()]);
        args.push(Term::map(&self.properties));
        DeltaTable::new(&self.source.session, &self.source.term().call(self.method, args))
    }
}
