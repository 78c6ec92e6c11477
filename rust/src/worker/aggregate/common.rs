//! The helpers that the hash table and the fold share.

use arrow_array::ArrayRef;
use arrow_array::cast::AsArray;
use arrow_buffer::NullBuffer;

use crate::protocol::aggregate::AggregateReply;
use crate::protocol::worker::WorkerMessage;
use crate::worker::channel::Channel;

pub(super) const STATE_TOO_LARGE: &str =
    "an aggregate's state is over 2 GiB; keep less of each row";

pub(super) fn reply(out: &mut Channel, reply: AggregateReply<'_>) -> crate::Result<()> {
    out.set_reply(&WorkerMessage::Aggregated { reply })
}

/// The rows for which the condition of a `FILTER` is true.
pub(super) fn rows_that_pass(condition: &ArrayRef) -> Option<NullBuffer> {
    let is_true = NullBuffer::new(condition.as_boolean().values().clone());
    NullBuffer::union(Some(&is_true), condition.nulls())
}
