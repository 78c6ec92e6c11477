//! The table of all the functions in this binary that a worker can run. The linker builds it.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::aggregate::StatesFactory;
use super::flow::FlowKernel;
use super::setup::{Kernel, Setup};
use crate::{Error, Result};

/// Every `#[udf]` and `udf_fn!` of every crate in the binary.
#[cfg(not(test))]
#[linkme::distributed_slice]
pub static FUNCTIONS: [Entry];

/// The unit tests link this crate twice, since it is its own dev-dependency, and `linkme` takes a
/// name only once.
#[cfg(test)]
#[linkme::distributed_slice]
pub static TESTED_FUNCTIONS: [Entry];
#[cfg(test)]
pub use TESTED_FUNCTIONS as FUNCTIONS;

/// One function that executors can run.
pub struct Entry {
    /// Its name in plans and errors.
    pub name: &'static str,
    /// Its source file.
    pub file: &'static str,
    /// Its line there.
    pub line: u32,
    /// Returns the path of the module and the function that declare it.
    pub scope: fn() -> &'static str,
    /// Its crate's version, since a binary may hold two.
    pub version: Option<&'static str>,
    /// Its column and a hash of its source. Two closures from one macro call may differ in nothing
    /// else.
    pub mark: &'static str,
    /// Prepares it to run.
    pub factory: Factory,
}

/// The function that prepares each kind of code in a worker.
#[non_exhaustive]
pub enum Factory {
    /// A function that returns a value for each row.
    Scalar(fn(&Setup) -> anyhow::Result<Box<dyn Kernel>>),
    /// A function that returns a value for each group.
    Aggregate(StatesFactory),
    /// A function that pulls its input, and returns any number of rows.
    Flow(fn(&Setup) -> anyhow::Result<FlowKernel>),
}

impl Entry {
    /// Identifies the function. It is the same in every build of the source, whatever the target.
    pub(crate) fn key(&self) -> String {
        format!(
            "{}@{}:{}:{}",
            (self.scope)(),
            self.version.unwrap_or_default(),
            self.line,
            self.mark
        )
    }

    pub(crate) fn location(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }
}

pub(crate) fn find(key: &str) -> Result<&'static Entry> {
    static BY_KEY: LazyLock<HashMap<String, Vec<&Entry>>> = LazyLock::new(|| {
        let mut all = HashMap::<_, Vec<_>>::new();
        FUNCTIONS.iter().for_each(|entry| all.entry(entry.key()).or_default().push(entry));
        all
    });
    match BY_KEY.get(key).map(Vec::as_slice) {
        Some([entry]) => Ok(entry),
        Some([entry, ..]) => Err(Error::invalid(format!(
            "two UDFs at {} have the same source and location, so a worker can't tell them apart; \
             declare each in a function or module of its own",
            entry.location()
        ))),
        _ => Err(Error::invalid(format!(
            "the executors' binary has no UDF `{key}`; build it from the same source as the driver's"
        ))),
    }
}

pub(super) fn find_aggregate(key: &str) -> Result<StatesFactory> {
    match find(key)?.factory {
        Factory::Aggregate(make) => Ok(make),
        _ => Err(Error::internal(format!("the UDF `{key}` is not an aggregate"))),
    }
}
