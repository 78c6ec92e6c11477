//! The scalar calls that share one trip to the worker, each under its guard.

use std::rc::Rc;

use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, BooleanArray, UInt32Array, new_null_array};
use arrow_buffer::Buffer;
use arrow_schema::DataType as ArrowType;
use arrow_select::filter::FilterBuilder;

use super::function::{Kernels, Scalar};
use super::serve::Failure;
use crate::frame::Reader;
use crate::types::{DataType, wire};
use crate::{Error, Result};

/// The values are the inputs and then each step's result, and are named by their place.
pub(super) struct Program {
    inputs: Vec<ArrowType>,
    steps: Vec<Step>,
    results: Vec<usize>,
}

struct Step {
    function: Rc<Scalar>,
    arguments: Vec<usize>,
    guard: Option<usize>,
}

impl Program {
    /// Reads what `ScalarProgram.write` wrote.
    pub(super) fn open(input: &mut Reader<'_>, kernels: &mut Kernels) -> Result<Self, Failure> {
        let inputs = input.list(|input| DataType::from_json(&input.text()?)?.to_arrow())?;
        let places = |input: &mut Reader<'_>, steps: usize| {
            input.list(|input| {
                let number = input.int()?;
                let place =
                    usize::try_from(number).unwrap_or(inputs.len() + !number as u32 as usize);
                let is_known = place < inputs.len() + steps;
                is_known.then_some(place).ok_or_else(|| Error::internal("a call lacks an argument"))
            })
        };
        let mut steps = Vec::new();
        for done in 0..input.count()? {
            let function = kernels.get(input.bytes()?)?;
            let arguments = places(input, done)?;
            steps.push(Step { function, arguments, guard: places(input, done)?.pop() });
        }
        Ok(Self { results: places(input, steps.len())?, inputs, steps })
    }

    pub(super) fn run(&self, batch: Buffer) -> Result<(usize, Vec<ArrayRef>), Failure> {
        let (rows, mut values) = wire::decode(batch, &self.inputs)?;
        let pick = |values: &[ArrayRef], places: &[usize]| {
            places.iter().map(|&place| values[place].clone()).collect::<Vec<_>>()
        };
        for step in &self.steps {
            let arguments = pick(&values, &step.arguments);
            values.push(match step.guard.and_then(|place| values[place].as_boolean_opt()) {
                Some(guard) if guard.true_count() < rows => step.run_where(guard, &arguments)?,
                _ => step.function.call(&arguments, rows)?,
            });
        }
        Ok((rows, pick(&values, &self.results)))
    }
}

impl Step {
    /// The function sees only the rows that pass, so that a vector UDF needs no mask.
    fn run_where(&self, guard: &BooleanArray, arguments: &[ArrayRef]) -> Result<ArrayRef, Failure> {
        let passing = FilterBuilder::new(guard).build();
        if passing.count() == 0 {
            return Ok(new_null_array(&self.function.result, guard.len()));
        }
        let kept: Result<Vec<_>> =
            arguments.iter().map(|array| Ok(passing.filter(array)?)).collect();
        let results = self.function.call(&kept?, passing.count())?;

        let mut places = 0..;
        let place = |passes| if passes == Some(true) { places.next() } else { None };
        let places: UInt32Array = guard.iter().map(place).collect();
        Ok(arrow_select::take::take(&results, &places, None).map_err(Error::from)?)
    }
}
