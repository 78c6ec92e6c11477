//! Aggregates partially: keeps a state for each group that a task meets, until memory is short.

use std::sync::Arc;

use arrow_array::ArrayRef;
use arrow_array::builder::BinaryBuilder;
use arrow_array::cast::AsArray;
use arrow_buffer::{Buffer, NullBuffer};
use arrow_schema::DataType as ArrowType;

use super::keys::Keys;
use super::{Aggregate, FindFactory, reply};
use crate::Error;
use crate::protocol::aggregate::{AggregateReply, GroupingSpec};
use crate::protocol::{OutgoingPayload, U32Array};
use crate::types::{DataType, wire};
use crate::worker::channel::{Channel, OutgoingBatch};
use crate::worker::failure::Failure;

/// The counterpart of `GroupTable.scala`. Inputs are named by their place in a batch.
pub(super) struct Table {
    inputs: Vec<ArrowType>,
    /// The keys are the first inputs.
    key_count: usize,
    calls: Vec<Call>,
    /// What the JVM keeps for each group. If it keeps any, it is told each row's group.
    jvm_bytes: usize,
    memory: usize,
    batch_rows: usize,
    batch_bytes: usize,

    keys: Keys,
    gauge: Gauge,
    /// The batch that filled the table, with the first row that is not in yet.
    rest: Option<Rest>,
    /// While the table is being emptied: its keys, and the groups that are still to go.
    leaving: Option<(Vec<ArrayRef>, std::ops::Range<usize>)>,
}

struct Call {
    aggregate: Aggregate,
    arguments: Vec<usize>,
    filter: Option<usize>,
}

struct Rest {
    columns: Vec<ArrayRef>,
    rows: usize,
    start: usize,
}

/// Says when to measure the states. That reads them all, so the steps between grow.
#[derive(Default)]
struct Gauge {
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
            calls.push(Call { aggregate, arguments: call.arguments, filter: call.filter });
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
            gauge: Gauge::default(),
            rest: None,
            leaving: None,
        })
    }

    /// Takes in a batch, or with an empty `body` the rest of the last one.
    ///
    /// Answers with whether the table is full, how many rows went in, and perhaps their groups.
    pub(super) fn absorb(&mut self, body: Buffer, out: &mut Channel) -> Result<(), Failure> {
        let mut batch = match self.rest.take() {
            Some(rest) => rest,
            None => {
                self.gauge.input_bytes += body.len();
                let (rows, columns) = wire::decode(body, &self.inputs)?;
                Rest { columns, rows, start: 0 }
            }
        };
        let keys = batch.columns[..self.key_count].to_vec();
        let (mut taken, mut is_full) = (Vec::new(), false);
        while batch.start < batch.rows && !is_full {
            let groups =
                self.keys.assign(&keys, batch.start..batch.rows, self.gauge.due_at_groups)?;
            for call in &mut self.calls {
                call.update(&batch, &groups, self.keys.len())?;
            }
            batch.start += groups.len();
            taken.extend(groups);
            is_full = self.is_full()?;
        }
        let rows = taken.len();
        let groups = U32Array(if self.jvm_bytes > 0 { taken } else { Vec::new() });
        reply(out, AggregateReply::Absorbed { is_full, rows, groups })?;
        self.rest = Some(batch).filter(|batch| batch.start < batch.rows);
        Ok(())
    }

    fn is_full(&mut self) -> Result<bool, Failure> {
        let (groups, gauge) = (self.keys.len(), &mut self.gauge);
        if groups < gauge.due_at_groups && gauge.input_bytes < gauge.due_at_bytes {
            return Ok(false);
        }
        let mut bytes = self.keys.estimate_bytes() + groups * self.jvm_bytes;
        for call in &mut self.calls {
            bytes += call.aggregate.run(|states| states.estimate_bytes())?;
        }
        // States may grow with the number of groups or with their input. Either way, the next
        // measure comes before they would pass the limit.
        let growth = (self.memory as f64 / bytes as f64).min(4.0);
        // A lone state is never too large: emptied, the table would be as full with the next row.
        let growth = if groups == 1 { growth.max(2.0) } else { growth };
        gauge.due_at_groups = (groups as f64 * growth) as usize;
        gauge.due_at_bytes = (gauge.input_bytes as f64 * growth) as usize;
        Ok(growth < 1.25)
    }

    /// Answers with a batch of the next groups: the keys, then a stored state for each call.
    /// After the last group there is no batch, and the table is empty.
    pub(super) fn drain(&mut self, out: &mut Channel) -> Result<(), Failure> {
        let (keys, mut left) = match self.leaving.take() {
            Some(leaving) => leaving,
            None => {
                let groups = 0..self.keys.len();
                (self.keys.take()?, groups)
            }
        };
        if left.is_empty() {
            self.gauge = Gauge::default();
            for call in &mut self.calls {
                call.aggregate.run(|states| {
                    states.grow(0);
                    Ok(())
                })?;
            }
            return Ok(reply(out, AggregateReply::Drained { groups: None })?);
        }

        let mut columns: Vec<_> = self.calls.iter().map(|_| BinaryBuilder::new()).collect();
        let (start, mut bytes, mut stored) = (left.start, 0, Vec::new());
        while left.start - start < self.batch_rows && bytes < self.batch_bytes {
            let Some(group) = left.next() else { break };
            for (call, column) in self.calls.iter_mut().zip(&mut columns) {
                stored.clear();
                call.aggregate.run(|states| states.store(group, &mut stored))?;
                bytes += stored.len();
                if bytes > crate::protocol::frame::MAX_BYTES {
                    Err(Error::invalid(
                        "an aggregate's state is over 2 GiB; keep less of each row",
                    ))?;
                }
                column.append_value(&stored);
            }
        }
        let rows = left.start - start;
        let states = columns.iter_mut().map(|column| Arc::new(column.finish()) as ArrayRef);
        let batch: Vec<_> = keys.iter().map(|key| key.slice(start, rows)).chain(states).collect();
        self.leaving = Some((keys, left));
        let groups = Some(OutgoingPayload(&OutgoingBatch(rows, &batch)));
        Ok(reply(out, AggregateReply::Drained { groups })?)
    }
}

impl Call {
    /// Gives the next rows of `batch` to `groups`, of which there are `count` by now.
    fn update(&mut self, batch: &Rest, groups: &[u32], count: usize) -> Result<(), Failure> {
        let part = |place: usize| batch.columns[place].slice(batch.start, groups.len());
        let arguments: Vec<_> = self.arguments.iter().copied().map(part).collect();
        let passing = self.filter.map(part).and_then(|filter| {
            let is_true = NullBuffer::new(filter.as_boolean().values().clone());
            NullBuffer::union(Some(&is_true), filter.nulls())
        });
        self.aggregate.run(|states| {
            states.grow(count);
            states.update(&arguments, passing.as_ref(), groups)
        })
    }
}
