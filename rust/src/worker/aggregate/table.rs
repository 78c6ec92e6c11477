//! The hash table of a partial aggregate. It keeps a state for each group that a task meets, and
//! is drained into the shuffle whenever it nears its memory limit.

use std::sync::Arc;

use arrow_array::ArrayRef;
use arrow_array::builder::BinaryBuilder;
use arrow_buffer::Buffer;
use arrow_schema::DataType as ArrowType;

use super::common::{STATE_TOO_LARGE, reply, rows_that_pass};
use super::keys::{BatchKeys, Keys};
use super::{Aggregate, FindFactory};
use crate::Error;
use crate::protocol::aggregate::{AggregateReply, GroupingSpec};
use crate::protocol::{OutgoingPayload, U32Array};
use crate::types::{DataType, wire};
use crate::worker::channel::{Channel, OutgoingBatch};
use crate::worker::failure::Failure;

/// The counterpart of `GroupTable.scala`. Calls refer to the input columns by index.
pub(super) struct Table {
    inputs: Vec<ArrowType>,
    /// The keys are the first inputs.
    key_count: usize,
    calls: Vec<AggregateCall>,
    /// The size of a group's buffer for Spark's own aggregates. Unless it is 0, the JVM has such
    /// buffers to update, and is told the group of each row.
    jvm_bytes: usize,
    memory: usize,
    batch_rows: usize,
    batch_bytes: usize,

    keys: Keys,
    next_measurement: MeasurementSchedule,
    /// The batch that filled the table before all of its rows were added.
    unfinished: Option<InputBatch>,
    /// While the table is drained: its keys, and the groups that have not been sent yet.
    draining: Option<(Vec<ArrayRef>, std::ops::Range<usize>)>,
}

/// One aggregate function, and the input columns that it reads.
struct AggregateCall {
    aggregate: Aggregate,
    arguments: Vec<usize>,
    filter: Option<usize>,
}

struct InputBatch {
    keys: BatchKeys,
    columns: Vec<ArrayRef>,
    rows: usize,
    /// The first row that has not been added to the table.
    start: usize,
}

/// When to measure the table's size next. A measurement reads every state, so the intervals grow
/// geometrically.
#[derive(Default)]
struct MeasurementSchedule {
    /// The input that has arrived since the table was last drained.
    input_bytes: usize,
    due_at_bytes: usize,
    due_at_groups: usize,
}

impl Table {
    pub(super) fn open(spec: GroupingSpec<'_>, find_factory: FindFactory) -> Result<Self, Failure> {
        let inputs = spec.input_types.iter().map(|json| DataType::from_json(json)?.to_arrow());
        let mut calls = Vec::new();
        for call in spec.calls {
            let aggregate = Aggregate::open(&call.function, find_factory)?;
            calls.push(AggregateCall { aggregate, arguments: call.arguments, filter: call.filter });
        }
        Ok(Self {
            inputs: inputs.collect::<crate::Result<_>>()?,
            key_count: spec.key_count,
            calls,
            jvm_bytes: spec.jvm_bytes_per_group,
            memory: spec.max_memory as usize,
            batch_rows: spec.max_batch_rows,
            batch_bytes: spec.max_batch_bytes as usize,
            keys: Keys::default(),
            next_measurement: MeasurementSchedule::default(),
            unfinished: None,
            draining: None,
        })
    }

    /// Adds a batch's rows to the table. An empty `body` continues with the unfinished batch.
    ///
    /// Answers with whether the table is full, how many rows were added, and their groups if the
    /// JVM needs them.
    pub(super) fn absorb(&mut self, body: Buffer, out: &mut Channel) -> Result<(), Failure> {
        let mut batch = match self.unfinished.take() {
            Some(unfinished) => unfinished,
            None => {
                self.next_measurement.input_bytes += body.len();
                let (rows, columns) = wire::decode(body, &self.inputs)?;
                InputBatch {
                    keys: BatchKeys::new(&columns[..self.key_count])?,
                    columns,
                    rows,
                    start: 0,
                }
            }
        };
        let (mut row_groups, mut is_full) = (Vec::new(), false);
        while batch.start < batch.rows && !is_full {
            let groups = self.keys.assign(
                &batch.keys,
                batch.start..batch.rows,
                self.next_measurement.due_at_groups,
            )?;
            for call in &mut self.calls {
                call.update(&batch, &groups, self.keys.len())?;
            }
            batch.start += groups.len();
            row_groups.extend(groups);
            is_full = self.is_full()?;
        }
        let rows = row_groups.len();
        let groups = U32Array(if self.jvm_bytes > 0 { row_groups } else { Vec::new() });
        reply(out, AggregateReply::Absorbed { is_full, rows, groups })?;
        self.unfinished = Some(batch).filter(|batch| batch.start < batch.rows);
        Ok(())
    }

    fn is_full(&mut self) -> Result<bool, Failure> {
        let (groups, schedule) = (self.keys.len(), &mut self.next_measurement);
        if groups < schedule.due_at_groups && schedule.input_bytes < schedule.due_at_bytes {
            return Ok(false);
        }
        let mut bytes = self.keys.estimate_bytes() + groups * self.jvm_bytes;
        for call in &mut self.calls {
            bytes += call.aggregate.run(|states| states.estimate_bytes())?;
        }
        // States may grow with the number of groups or with their input. Either way, the next
        // measurement comes before they would pass the limit.
        let growth = (self.memory as f64 / bytes as f64).min(4.0);
        // Draining a table of one group would not help, since the next row would fill it again.
        let growth = if groups == 1 { growth.max(2.0) } else { growth };
        schedule.due_at_groups = (groups as f64 * growth) as usize;
        schedule.due_at_bytes = (schedule.input_bytes as f64 * growth) as usize;
        Ok(growth < 1.25)
    }

    /// Answers with a batch of the next groups: the keys, then a stored state for each call.
    /// After the last group there is no batch, and the table is empty.
    pub(super) fn drain(&mut self, out: &mut Channel) -> Result<(), Failure> {
        let (keys, mut unsent) = match self.draining.take() {
            Some(draining) => draining,
            None => {
                let groups = 0..self.keys.len();
                (self.keys.take()?, groups)
            }
        };
        if unsent.is_empty() {
            self.next_measurement = MeasurementSchedule::default();
            for call in &mut self.calls {
                call.aggregate.run(|states| {
                    states.resize(0);
                    Ok(())
                })?;
            }
            return Ok(reply(out, AggregateReply::Drained { groups: None })?);
        }

        let mut columns: Vec<_> = self.calls.iter().map(|_| BinaryBuilder::new()).collect();
        let (start, mut bytes, mut stored) = (unsent.start, 0, Vec::new());
        while unsent.start - start < self.batch_rows && bytes < self.batch_bytes {
            let Some(group) = unsent.next() else { break };
            for (call, column) in self.calls.iter_mut().zip(&mut columns) {
                stored.clear();
                call.aggregate.run(|states| states.store(group, &mut stored))?;
                bytes += stored.len();
                if bytes > crate::protocol::frame::MAX_BYTES {
                    Err(Error::invalid(STATE_TOO_LARGE))?;
                }
                column.append_value(&stored);
            }
        }
        let rows = unsent.start - start;
        let states = columns.iter_mut().map(|column| Arc::new(column.finish()) as ArrayRef);
        let batch: Vec<_> = keys.iter().map(|key| key.slice(start, rows)).chain(states).collect();
        self.draining = Some((keys, unsent));
        let groups = Some(OutgoingPayload(&OutgoingBatch(rows, &batch)));
        Ok(reply(out, AggregateReply::Drained { groups })?)
    }
}

impl AggregateCall {
    /// Updates `groups[i]` with the `i`th of the batch's next rows. The table has `count` groups.
    fn update(&mut self, batch: &InputBatch, groups: &[u32], count: usize) -> Result<(), Failure> {
        let column = |index: usize| batch.columns[index].slice(batch.start, groups.len());
        let arguments: Vec<_> = self.arguments.iter().copied().map(column).collect();
        let passing = self.filter.and_then(|index| rows_that_pass(&column(index)));
        self.aggregate.run(|states| {
            states.resize(count);
            states.update(&arguments, passing.as_ref(), groups)
        })
    }
}
