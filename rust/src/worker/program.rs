//! The scalar calls that share one trip to the worker, each under its guard.

use std::rc::Rc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, UInt32Array, new_empty_array, new_null_array};
use arrow_buffer::{BooleanBuffer, Buffer};
use arrow_schema::DataType as ArrowType;
use arrow_select::filter::FilterBuilder;

use super::Batch;
use super::failure::Failure;
use super::function::{Kernels, Scalar};
use crate::protocol::function::ScalarPlan;
use crate::types::{DataType, wire};
use crate::{Error, Result};

/// The values are the inputs and then each step's result, and are named by their place.
pub(super) struct Program {
    inputs: Vec<ArrowType>,
    steps: Vec<Step>,
    results: Vec<usize>,
    /// About the most that a step gives at a time.
    most_bytes: usize,
    /// The rows of the present batch that have not been answered.
    owed: usize,
    /// What is known of each value for those rows: all of an input, and the start of a result.
    values: Vec<ArrayRef>,
}

struct Step {
    function: Rc<Scalar>,
    arguments: Vec<usize>,
    /// It runs on the rows where this is true, and none of the `required` values is null.
    guard: Option<usize>,
    required: Vec<usize>,
    /// Why it has no result for the row after its last. A limit may never ask for that row.
    failure: Option<Failure>,
}

impl Program {
    pub(super) fn open(
        plan: &ScalarPlan<'_>,
        most_bytes: usize,
        kernels: &mut Kernels,
    ) -> Result<Self, Failure> {
        let inputs = plan.input_types.iter().map(|json| DataType::from_json(json)?.to_arrow());
        let inputs = inputs.collect::<Result<Vec<_>>>()?;
        // A call can refer only to the inputs, and to the results of the calls before it.
        let indexes = |references: &[i32], earlier_calls: usize| {
            let index = |&reference: &i32| {
                let of_result = inputs.len() + !reference as u32 as usize;
                Some(usize::try_from(reference).unwrap_or(of_result))
                    .filter(|&index| index < inputs.len() + earlier_calls)
                    .ok_or_else(|| Error::internal("a call lacks an argument"))
            };
            references.iter().map(index).collect::<Result<Vec<_>>>()
        };
        let mut steps = Vec::new();
        for (position, call) in plan.calls.iter().enumerate() {
            steps.push(Step {
                function: kernels.get(&call.function)?,
                arguments: indexes(&call.arguments, position)?,
                guard: indexes(call.guard.as_slice(), position)?.pop(),
                required: indexes(&call.required, position)?,
                failure: None,
            });
        }
        let results = indexes(&plan.results, steps.len())?;
        Ok(Self { inputs, steps, results, most_bytes, owed: 0, values: Vec::new() })
    }

    pub(super) fn take(&mut self, batch: Buffer) -> Result<()> {
        (self.owed, self.values) = wire::decode(batch, &self.inputs)?;
        self.steps.iter_mut().for_each(|step| step.failure = None);
        self.values.extend(self.steps.iter().map(|step| new_empty_array(&step.function.result)));
        Ok(())
    }

    /// The results for the next rows, which are all that are owed unless a step's are too large
    /// or it fails on one. That failure is the answer once the rows before it have been given.
    pub(super) fn answer(&mut self) -> Result<(usize, Vec<ArrayRef>), Failure> {
        let mut rows = self.owed;
        if rows == 0 {
            Err(Error::internal("no row is waiting for an answer"))?;
        }
        let pick = |values: &[ArrayRef], places: &[usize], rows| {
            places.iter().map(|&place| values[place].slice(0, rows)).collect::<Vec<_>>()
        };
        for (step, place) in self.steps.iter_mut().zip(self.inputs.len()..) {
            if self.values[place].is_empty() && step.failure.is_none() {
                let arguments = pick(&self.values, &step.arguments, rows);
                self.values[place] = match step.passing(&self.values, rows) {
                    Some(passing) => step.run_where(passing, &arguments, self.most_bytes)?,
                    None => step.run(&arguments, rows, self.most_bytes)?,
                };
            }
            if let Some(failure) = step.failure.take_if(|_| self.values[place].is_empty()) {
                return Err(failure);
            }
            rows = rows.min(self.values[place].len());
        }
        let results = pick(&self.values, &self.results, rows);
        self.owed -= rows;
        // The channel uses the batch's memory again once nothing points into it.
        self.values.retain(|_| self.owed > 0);
        self.values.iter_mut().for_each(|value| *value = value.slice(rows, value.len() - rows));
        Ok((rows, results))
    }
}

impl Step {
    /// Which of the next `rows` it runs on, unless it runs on them all.
    fn passing(&self, values: &[ArrayRef], rows: usize) -> Option<BooleanBuffer> {
        let guard = self.guard.and_then(|place| values[place].as_boolean_opt());
        let tested = self.required.iter().chain(&self.guard);
        let not_null =
            tested.filter_map(|&place| Some(values[place].logical_nulls()?.into_inner()));
        let masks = not_null.chain(guard.map(|guard| guard.values().clone()));
        let passing = masks.map(|mask| mask.slice(0, rows)).reduce(|a, b| &a & &b)?;
        (passing.count_set_bits() < rows).then_some(passing)
    }

    /// The function sees only the rows that pass, so that a vector UDF needs no mask.
    fn run_where(
        &mut self,
        passing: BooleanBuffer,
        arguments: &[ArrayRef],
        bytes: usize,
    ) -> Result<ArrayRef> {
        let filter = FilterBuilder::new(&BooleanArray::new(passing.clone(), None)).build();
        if filter.count() == 0 {
            return Ok(new_null_array(&self.function.result, passing.len()));
        }
        let kept: Result<Vec<_>> =
            arguments.iter().map(|array| Ok(filter.filter(array)?)).collect();
        let results = self.run(&kept?, filter.count(), bytes)?;

        let mut places = 0..;
        let place = |passes| if passes { places.next() } else { None };
        let is_known = |place: &Option<u32>| place.is_none_or(|at| (at as usize) < results.len());
        let places: UInt32Array = passing.iter().map(place).take_while(is_known).collect();
        if results.is_empty() {
            return Ok(new_null_array(&self.function.result, places.len()));
        }
        Ok(arrow_select::take::take(&results, &places, None)?)
    }

    /// Gives the results of the first rows: all, or until they reach `bytes`, or until a failure.
    fn run(&mut self, arguments: &[ArrayRef], rows: usize, bytes: usize) -> Result<ArrayRef> {
        let batch = Batch::new(arguments, rows, &self.function.result).within(bytes);
        match self.function.run(&batch) {
            Ok(values) => return Ok(values),
            Err(failure) => self.failure = Some(failure),
        }
        match batch.before_failure.take().filter(|values| self.function.check(values).is_ok()) {
            Some(values) => Ok(values),
            None => self.search_for_failure(arguments, rows),
        }
    }

    /// A function that takes a batch whole does not say on which row it failed. This finds the
    /// results before that row by bisection, which costs at most one more batch of work.
    fn search_for_failure(&self, arguments: &[ArrayRef], rows: usize) -> Result<ArrayRef> {
        let (mut parts, mut start, mut end) = (Vec::new(), 0, rows);
        while end - start > 1 {
            let count = (end - start) / 2;
            let part: Vec<_> = arguments.iter().map(|array| array.slice(start, count)).collect();
            match self.function.call(&part, count) {
                Ok(values) => {
                    parts.push(values);
                    start += count;
                }
                Err(_) => end = start + count,
            }
        }
        if parts.is_empty() {
            return Ok(new_empty_array(&self.function.result));
        }
        Ok(arrow_select::concat::concat(&Vec::from_iter(parts.iter().map(AsRef::as_ref)))?)
    }
}
