//! Recognises the errors of a Delta write that conflicted with a concurrent one.

use crate::{Cause, Error};

/// What another writer committed between the start of a write and its commit.
///
/// The write that lost has changed nothing. Running it again starts from the newest version.
///
/// ```no_run
/// # let spark = firesteel::sql::SparkSession::builder().enable_delta_support().get_or_create()?;
/// let stock = firesteel::delta::DeltaTable::for_name(&spark, "stock")?;
/// for attempt in 1.. {
///     match stock.update([("count", "count + 1")]) {
///         Err(error) if error.write_conflict().is_some() && attempt < 5 => {}
///         result => return result,
///     }
/// }
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WriteConflict {
    /// It added files where this write had read.
    ConcurrentAppend,
    /// It removed a file that this write had read.
    ConcurrentDeleteRead,
    /// It removed a file that this write removes too.
    ConcurrentDeleteDelete,
    /// It has the same transaction id, as do two streams with one checkpoint.
    ConcurrentTransaction,
    /// It wrote to the table in some other way that Delta could not reconcile.
    ConcurrentWrite,
    /// It changed the table's schema or properties.
    MetadataChanged,
    /// It created or replaced the table, or changed its protocol.
    ProtocolChanged,
}

impl Error {
    /// Why a write to a Delta table was refused, if another writer got there first. The write may
    /// have come from any API, from SQL or from a stream.
    pub fn write_conflict(&self) -> Option<WriteConflict> {
        self.causes().iter().find_map(conflict)
    }
}

fn conflict(cause: &Cause) -> Option<WriteConflict> {
    Some(match cause.exception_class().strip_prefix("io.delta.exceptions.")? {
        "ConcurrentAppendException" => WriteConflict::ConcurrentAppend,
        "ConcurrentDeleteReadException" => WriteConflict::ConcurrentDeleteRead,
        "ConcurrentDeleteDeleteException" => WriteConflict::ConcurrentDeleteDelete,
        "ConcurrentTransactionException" => WriteConflict::ConcurrentTransaction,
        "ConcurrentWriteException" => WriteConflict::ConcurrentWrite,
        "MetadataChangedException" => WriteConflict::MetadataChanged,
        "ProtocolChangedException" => WriteConflict::ProtocolChanged,
        _ => return None,
    })
}
