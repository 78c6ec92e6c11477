//! An aggregator's loops over a batch, compiled for its own types.

use std::sync::Arc;

use anyhow::Result;
use arrow_array::{ArrayRef, StructArray};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType as ArrowType, Field};

use super::{Aggregator, Outcome, columns_of};
use crate::codec::stored::{self, Storage};
use crate::protocol::{self, Decode};
use crate::types::convert::{Reader, Typed, Writer};
use crate::types::{StructType, ToSpark};
use crate::worker::{Setup, States};

/// What a step gave. No other crate can name this, which seals `Outcome`.
pub struct Step<T>(pub(super) Result<T>);

struct StatesOf<A: Aggregator> {
    aggregator: A,
    states: Vec<A::State>,
    columns: Option<StructType>,
    result: ArrowType,
    storage: Storage,
}

pub(super) fn open<A: Aggregator>(setup: &Setup) -> Result<Box<dyn States>> {
    Ok(Box::new(StatesOf::<A> {
        aggregator: setup.state()?,
        states: Vec::new(),
        columns: columns_of::<A::Input>(),
        result: setup.result.to_arrow()?,
        storage: setup.storage,
    }))
}

impl<A: Aggregator> StatesOf<A> {
    /// The arguments as one array, and the rows that have every required value.
    fn input(&self, arguments: &[ArrayRef]) -> Result<(ArrayRef, Option<NullBuffer>)> {
        let Some(columns) = &self.columns else {
            let present = arguments[0].logical_nulls().filter(|_| !A::Input::NULLABLE);
            return Ok((arguments[0].clone(), present));
        };
        let (mut fields, mut present) = (Vec::new(), None);
        for (column, array) in columns.iter().zip(arguments) {
            fields.push(Field::new(column.name(), array.data_type().clone(), true));
            if !column.is_nullable() {
                present = NullBuffer::union(present.as_ref(), array.logical_nulls().as_ref());
            }
        }
        Ok((Arc::new(StructArray::try_new(fields.into(), arguments.to_vec(), None)?), present))
    }
}

impl<A: Aggregator> States for StatesOf<A> {
    fn grow(&mut self, groups: usize) {
        self.states.resize_with(groups, || self.aggregator.zero());
    }

    fn push_merged(&mut self, bundle: &[u8]) -> Result<()> {
        let (mut bundle, mut merged) = (protocol::Reader::new(bundle), None);
        while !bundle.is_empty() {
            let other = self.storage.decode(Decode::decode(&mut bundle)?)?;
            match &mut merged {
                Some(state) => self.aggregator.merge(state, other).into_step().0?,
                None => merged = Some(other),
            }
        }
        self.states.push(merged.unwrap_or_else(|| self.aggregator.zero()));
        Ok(())
    }

    fn update(
        &mut self,
        arguments: &[ArrayRef],
        passing: Option<&NullBuffer>,
        groups: &[u32],
    ) -> Result<()> {
        let (input, present) = self.input(arguments)?;
        let taken = NullBuffer::union(present.as_ref(), passing);
        let reader = Reader::<A::Input>::new(&input, "input")?;
        for (row, &group) in groups.iter().enumerate() {
            if taken.as_ref().is_none_or(|taken| taken.is_valid(row)) {
                let state = &mut self.states[group as usize];
                self.aggregator.update(state, reader.get(row)?).into_step().0?;
            }
        }
        Ok(())
    }

    fn store(&self, group: usize, out: &mut Vec<u8>) -> Result<()> {
        self.storage.encode(&self.states[group], out)
    }

    fn estimate_bytes(&self) -> Result<usize> {
        // Small numbers take less room when serialised, and collections keep spare capacity.
        Ok(size_of_val(self.states.as_slice()) + 2 * stored::compact_size(&self.states)?)
    }

    fn finish(&mut self) -> Result<ArrayRef> {
        let mut out = Writer::new(&self.result, self.states.len());
        for state in self.states.drain(..) {
            let Step::<A::Output>(value) = self.aggregator.finish(state).into_step();
            value?.write(&mut out)?;
        }
        Ok(out.finish()?)
    }
}
