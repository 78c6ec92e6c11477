//! An aggregator's loops over a batch, compiled for its own types.

use std::mem;
use std::sync::Arc;

use anyhow::{Context, Result};
use arrow_array::{ArrayRef, StructArray};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType as ArrowType, Field};

use super::{Aggregator, Kind, MethodResult, Outcome, columns_of};
use crate::codec::stored::{self, Storage};
use crate::protocol::{self, Decode};
use crate::types::convert::{Reader, Typed, Writer};
use crate::types::{StructType, ToSpark};
use crate::worker::{Factory, Fold, Setup, States, StepOutput};

struct StatesOf<A: Aggregator> {
    aggregator: A,
    states: Vec<A::State>,
    /// The state that a fold's next step may continue.
    running: Option<A::State>,
    /// The values that a fold has produced.
    values: Writer<<A::Output as ToSpark>::Sink>,
    /// The fields of the input, if it is a tuple of several columns.
    columns: Option<StructType>,
    result: ArrowType,
    storage: Storage,
}

fn open<A: Aggregator>(setup: &Setup) -> Result<Box<dyn States>> {
    let result = setup.result.to_arrow()?;
    Ok(Box::new(StatesOf::<A> {
        aggregator: setup.state()?,
        states: Vec::new(),
        running: None,
        values: Writer::new(&result, 0),
        columns: columns_of::<A::Input>(),
        result,
        storage: setup.storage,
    }))
}

impl<A: Aggregator> StatesOf<A> {
    fn merge_bundle(&self, bundle: &[u8]) -> Result<A::State> {
        let (mut bundle, mut merged) = (protocol::Reader::new(bundle), None);
        while !bundle.is_empty() {
            let other = self.storage.decode(Decode::decode(&mut bundle)?)?;
            match &mut merged {
                Some(state) => self.aggregator.merge(state, other).into_result().0?,
                None => merged = Some(other),
            }
        }
        Ok(merged.unwrap_or_else(|| self.aggregator.zero()))
    }

    /// Appends the value of `state` to `values`.
    #[inline]
    fn push_value(&mut self, state: A::State) -> Result<()> {
        let MethodResult::<A::Output>(value) = self.aggregator.finish(state).into_result();
        Ok(value?.write(&mut self.values)?)
    }

    /// Returns the arguments as one array, and the rows that have every required value.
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
    fn resize(&mut self, groups: usize) {
        self.states.resize_with(groups, || self.aggregator.zero());
    }

    fn push_merged(&mut self, bundle: &[u8]) -> Result<()> {
        self.states.push(self.merge_bundle(bundle)?);
        Ok(())
    }

    fn update(
        &mut self,
        arguments: &[ArrayRef],
        passing: Option<&NullBuffer>,
        groups: &[u32],
    ) -> Result<()> {
        let (input, present) = self.input(arguments)?;
        let included = NullBuffer::union(present.as_ref(), passing);
        let reader = Reader::<A::Input>::new(&input, "input")?;
        for (row, &group) in groups.iter().enumerate() {
            if included.as_ref().is_none_or(|included| included.is_valid(row)) {
                let state = &mut self.states[group as usize];
                self.aggregator.update(state, reader.get(row)?).into_result().0?;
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
        self.values = Writer::new(&self.result, self.states.len());
        mem::take(&mut self.states).into_iter().try_for_each(|state| self.push_value(state))?;
        self.take_values()
    }

    fn fold(&mut self, fold: &mut Fold) -> Result<()> {
        let (input, present) = self.input(&fold.arguments)?;
        let included = NullBuffer::union(present.as_ref(), fold.passing.as_ref());
        let reader = Reader::<A::Input>::new(&input, "input")?;
        let mut stored = Vec::new();
        // An empty array has a size too, which must not stop the fold before its first result.
        let empty_bytes = self.values.bytes();
        while let Some(step) = fold.steps.next(self.values.bytes() - empty_bytes)? {
            let mut state = match step.start {
                Some(bundle) => self.merge_bundle(bundle)?,
                None => self.running.take().context("a fold has no state to continue")?,
            };
            for row in step.rows {
                if included.as_ref().is_none_or(|included| included.is_valid(row)) {
                    self.aggregator.update(&mut state, reader.get(row)?).into_result().0?;
                }
            }
            stored.clear();
            match step.output {
                StepOutput::NoResult => self.running = Some(state),
                StepOutput::Value => self.push_value(state)?,
                // `finish` takes the state by value, and a state need not be `Clone`.
                StepOutput::RunningValue => {
                    self.storage.encode(&state, &mut stored)?;
                    self.running = Some(state);
                    self.push_value(self.storage.decode(&stored)?)?;
                }
                StepOutput::State => {
                    self.storage.encode(&state, &mut stored)?;
                    fold.steps.push_state(&stored)?;
                }
            }
        }
        Ok(())
    }

    fn take_values(&mut self) -> Result<ArrayRef> {
        Ok(mem::replace(&mut self.values, Writer::new(&self.result, 0)).finish()?)
    }
}

impl Kind {
    /// Returns the function with which a worker creates `A` and its states.
    pub const fn factory<A: Aggregator>() -> Factory {
        Factory::Aggregate(open::<A>)
    }
}
