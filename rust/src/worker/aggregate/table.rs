//! Aggregates partially: keeps a state for each group that a task meets, until memory is short.

use std::sync::Arc;

use arrow_array::ArrayRef;
use arrow_array::builder::BinaryBuilder;
use arrow_array::cast::AsArray;
use arrow_buffer::{Buffer, NullBuffer};
use arrow_schema::DataType as ArrowType;

use super::Aggregate;
use super::keys::Keys;
use crate::Error;
use crate::frame::{Reader, Writer};
use crate::types::{DataType, wire};
use crate::worker::serve::Failure;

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
    /// Reads what `GroupTable` writes as it opens.
    pub(super) fn open(input: &mut Reader<'_>) -> Result<Self, Failure> {
        let inputs = input.list(|input| DataType::from_json(&input.text()?)?.to_arrow())?;
        let key_count = input.count()?;
        let mut calls = Vec::new();
        for _ in 0..input.count()? {
            calls.push(Call {
                aggregate: Aggregate::open(input)?,
                arguments: input.list(Reader::count)?,
                filter: input.list(Reader::count)?.pop(),
            });
        }
        Ok(Self {
            inputs,
            key_count,
            calls,
            jvm_bytes: input.count()?,
            memory: input.long()? as usize,
            batch_rows: input.count()?,
            batch_bytes: input.long()? as usize,
            keys: Keys::default(),
            gauge: Gauge::default(),
            rest: None,
            leaving: None,
        })
    }

    /// Takes in a batch, or with an empty message the rest of the last one.
    ///
    /// Answers with whether the table is full, how many rows went in, and perhaps their groups.
    pub(super) fn absorb(&mut self, body: Buffer, out: &mut Writer) -> Result<(), Failure> {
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
        out.byte(is_full.into()).count(taken.len());
        if self.jvm_bytes > 0 {
            out.as_vec().extend(taken.iter().flat_map(|group| group.to_le_bytes()));
        }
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
    /// The number of rows comes first. After the last group it is 0, and the table is empty.
    pub(super) fn drain(&mut self, out: &mut Writer) -> Result<(), Failure> {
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
            out.count(0);
            return Ok(());
        }

        let mut columns: Vec<_> = self.calls.iter().map(|_| BinaryBuilder::new()).collect();
        let (start, mut bytes, mut stored) = (left.start, 0, Vec::new());
        while left.start - start < self.batch_rows && bytes < self.batch_bytes {
            let Some(group) = left.next() else { break };
            for (call, column) in self.calls.iter_mut().zip(&mut columns) {
                stored.clear();
                call.aggregate.run(|states| states.store(group, &mut stored))?;
                bytes += stored.len();
                if bytes > crate::frame::MAX_BYTES {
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
        wire::encode(rows, &batch, out.count(rows).as_vec())?;
        self.leaving = Some((keys, left));
        Ok(out.check_size()?)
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
