//! Delta Lake: tables with transactions, changes to single rows, and a history.
//!
#![doc = include_str!("../../../docs/delta.md")]

mod clone;
mod conflict;
mod create;
mod files;
mod maintenance;
mod merge;
mod table;

pub use clone::DeltaCloneBuilder;
pub use conflict::WriteConflict;
pub use create::{ColumnOptions, DeltaTableBuilder};
pub use maintenance::{DeltaOptimizeBuilder, ManifestMode};
pub use merge::{DeltaMergeBuilder, MergeMetrics};
pub use table::DeltaTable;

use std::path::Path;

use crate::bridge::{JvmArgs, Term};
use crate::sql::{IntoCondition, SparkSession};

/// Calls a static method of Delta's `DeltaTable`.
fn delta(method: &str, args: impl JvmArgs) -> Term {
    Term::call_static("io.delta.tables.DeltaTable", method, args)
}

/// New values by their column's name. As in Delta's Python API, a string is SQL.
fn assignments(values: impl IntoIterator<Item = (impl AsRef<str>, impl IntoCondition)>) -> Term {
    Term::map(values.into_iter().map(|(name, c)| (name.as_ref().to_owned(), c.into_condition())))
}

/// Qualifies a path with its file system, since Delta would take a relative path for a table's
/// name.
fn qualified(session: &SparkSession, path: impl AsRef<Path>) -> Term {
    let path = Term::construct("org.apache.hadoop.fs.Path", (session.path(path),));
    let settings = session.term().call("sessionState", ()).call("newHadoopConf", ());
    path.call("getFileSystem", (settings,)).call("makeQualified", (&path,)).call("toString", ())
}

/// The name by which SQL knows the files at a qualified path: ``format.`path` ``.
fn path_as_name(format: &str, path: &Term) -> Term {
    let quoted = Term::list([path.call("replace", ("`", "``"))]);
    Term::call_static("java.lang.String", "format", (format!("{format}.`%s`"), quoted))
}

/// Declares methods that each make one long-running call on `self.term()`, and their `_async`
/// versions.
macro_rules! commands {
    ($($(#[$doc:meta])* $name:ident, $async_name:ident($($arg:ident: $type:ty),*) -> $output:tt
        = $method:literal $args:expr;)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $name(&self, $($arg: $type),*) -> crate::Result<$output> {
            commands!(@now $output, self.session, &self.term().call($method, $args))
        }

        #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") as a future.")]
        #[track_caller]
        pub fn $async_name(&self, $($arg: $type),*) -> crate::sql::Action<$output> {
            commands!(@later $output, self.session, self.term().call($method, $args))
        }
    )*};
    (@now (), $session:expr, $term:expr) => { $session.eval($term) };
    (@now DataFrame, $session:expr, $term:expr) => { $session.frame($term) };
    (@later (), $session:expr, $term:expr) => { $session.eval_async($term) };
    (@later DataFrame, $session:expr, $term:expr) => { $session.frame_async($term) };
}

use commands;
