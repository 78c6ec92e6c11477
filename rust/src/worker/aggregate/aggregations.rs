//! Answers an executor's requests for the aggregates and the tables that it has opened.

use std::collections::HashMap;
use std::sync::Arc;

use arrow_array::{Array, ArrayRef};
use arrow_buffer::Buffer;

use super::common::reply;
use super::fold::Fold;
use super::table::Table;
use super::{Aggregate, FindFactory};
use crate::Error;
use crate::protocol::OutgoingPayload;
use crate::protocol::aggregate::{AggregateReply, AggregateRequest};
use crate::worker::channel::{Channel, OutgoingBatch};
use crate::worker::failure::Failure;

/// The aggregates and hash tables that the current task has opened, by slot.
pub(in crate::worker) struct Aggregations {
    find_factory: FindFactory,
    aggregates: HashMap<i32, Aggregate>,
    tables: HashMap<i32, Table>,
}

impl Aggregations {
    pub(in crate::worker) fn new(find_factory: FindFactory) -> Self {
        Self { find_factory, aggregates: HashMap::new(), tables: HashMap::new() }
    }

    pub(in crate::worker) fn close(&mut self, slot: i32) {
        self.aggregates.remove(&slot);
        self.tables.remove(&slot);
    }

    /// Handles a request that was decoded from `message`, and leaves the reply in `out`.
    pub(in crate::worker) fn answer(
        &mut self,
        slot: i32,
        request: AggregateRequest<'_>,
        message: &Buffer,
        out: &mut Channel,
    ) -> Result<(), Failure> {
        match (request, self.aggregates.get_mut(&slot), self.tables.get_mut(&slot)) {
            (AggregateRequest::OpenAggregate { function }, ..) => {
                self.aggregates.insert(slot, Aggregate::open(&function, self.find_factory)?);
                Ok(reply(out, AggregateReply::Opened)?)
            }
            (AggregateRequest::OpenGroups { spec }, ..) => {
                self.tables.insert(slot, Table::open(spec, self.find_factory)?);
                Ok(reply(out, AggregateReply::Opened)?)
            }
            (AggregateRequest::Fold { spec }, Some(aggregate), _) => {
                Fold::new(spec, message, &aggregate.arguments)?.resume(aggregate, out)
            }
            (AggregateRequest::ResumeFold, Some(aggregate), _) => {
                let fold = aggregate.unfinished.take();
                fold.ok_or_else(|| Error::internal("no fold is unfinished"))?.resume(aggregate, out)
            }
            (AggregateRequest::Absorb { rows }, _, Some(table)) => {
                table.absorb(rows.map(|rows| rows.share(message)).unwrap_or_default(), out)
            }
            (AggregateRequest::Drain, _, Some(table)) => table.drain(out),
            _ => Err(Error::internal(format!("slot {slot} has no such aggregate open")).into()),
        }
    }
}

impl Fold {
    /// Runs the next steps, and replies with their results. Leaves the fold in `aggregate` unless
    /// it is complete.
    fn resume(mut self, aggregate: &mut Aggregate, out: &mut Channel) -> Result<(), Failure> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        self.failure = aggregate.run(|states| states.fold(&mut self)).err();
        let results = if self.returns_states {
            Ok(Arc::new(self.steps.states.finish()) as ArrayRef)
        } else {
            aggregate.run(|states| states.take_values())
        };
        // A value that was written halfway spoils the array, and its own error says more.
        let results = results.map_err(|spoiled| self.failure.take().unwrap_or(spoiled))?;
        let is_complete = self.steps.is_done() && self.failure.is_none();
        aggregate.unfinished = (!is_complete).then_some(self);
        let batch = OutgoingBatch(results.len(), std::slice::from_ref(&results));
        Ok(reply(out, AggregateReply::Folded { is_complete, results: OutgoingPayload(&batch) })?)
    }
}
