//! Runs the scalar function calls that share one round trip, each only on the rows that pass its
//! guard.

use std::rc::Rc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, UInt32Array, new_empty_array, new_null_array};
use arrow_buffer::{BooleanBuffer, Buffer};
use arrow_schema::DataType as ArrowType;
use arrow_select::filter::FilterBuilder;

use super::Batch;
use super::failure::Failure;
use super::prepared::FunctionCache;
use super::scalar::ScalarFunction;
use crate::protocol::function::ScalarPlan;
use crate::types::{DataType, wire};
use crate::{Error, Result};

/// A list of calls, which refer to columns by index: first the input columns, and then the result
/// of each call.
pub(super) struct Program {
    inputs: Vec<ArrowType>,
    calls: Vec<ScalarCall>,
    results: Vec<usize>,
    /// The approximate size limit of the results that one call produces at a time.
    max_bytes: usize,
    /// How many rows of the current batch have not been answered yet.
    pending_rows: usize,
    /// The columns for those rows. An input column has all of them, and a result only as many as
    /// have been computed.
    columns: Vec<ArrayRef>,
}

struct ScalarCall {
    function: Rc<ScalarFunction>,
    arguments: Vec<usize>,
    /// The call runs on the rows where this column is true, and none of the `required` columns is
    /// null.
    guard: Option<usize>,
    required: Vec<usize>,
    /// The failure on the row after its last result. It is deferred, since a `LIMIT` may never ask
    /// for that row.
    failure: Option<Failure>,
}

impl Program {
    pub(super) fn open(
        plan: &ScalarPlan<'_>,
        max_bytes: usize,
        functions: &mut FunctionCache,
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
        let mut calls = Vec::new();
        for (position, call) in plan.calls.iter().enumerate() {
            calls.push(ScalarCall {
                function: functions.scalar(&call.function)?,
                arguments: indexes(&call.arguments, position)?,
                guard: indexes(call.guard.as_slice(), position)?.pop(),
                required: indexes(&call.required, position)?,
                failure: None,
            });
        }
        let results = indexes(&plan.results, calls.len())?;
        Ok(Self { inputs, calls, results, max_bytes, pending_rows: 0, columns: Vec::new() })
    }

    pub(super) fn start_batch(&mut self, batch: Buffer) -> Result<()> {
        (self.pending_rows, self.columns) = wire::decode(batch, &self.inputs)?;
        self.calls.iter_mut().for_each(|call| call.failure = None);
        self.columns.extend(self.calls.iter().map(|call| new_empty_array(&call.function.result)));
        Ok(())
    }

    /// Returns the results of all the pending rows, or of fewer if a call's results are too large
    /// or it fails on a row. That failure is returned once the rows before it have been.
    pub(super) fn next_results(&mut self) -> Result<(usize, Vec<ArrayRef>), Failure> {
        let mut rows = self.pending_rows;
        if rows == 0 {
            Err(Error::internal("no row is waiting for an answer"))?;
        }
        let pick = |values: &[ArrayRef], indexes: &[usize], rows| {
            indexes.iter().map(|&index| values[index].slice(0, rows)).collect::<Vec<_>>()
        };
        for (call, index) in self.calls.iter_mut().zip(self.inputs.len()..) {
            if self.columns[index].is_empty() && call.failure.is_none() {
                let arguments = pick(&self.columns, &call.arguments, rows);
                self.columns[index] = match call.row_mask(&self.columns, rows) {
                    Some(passing) => call.run_where(passing, &arguments, self.max_bytes)?,
                    None => call.run(&arguments, rows, self.max_bytes)?,
                };
            }
            if let Some(failure) = call.failure.take_if(|_| self.columns[index].is_empty()) {
                return Err(failure);
            }
            rows = rows.min(self.columns[index].len());
        }
        let results = pick(&self.columns, &self.results, rows);
        self.pending_rows -= rows;
        // The channel reuses the batch's memory once nothing points into it.
        self.columns.retain(|_| self.pending_rows > 0);
        self.columns.iter_mut().for_each(|value| *value = value.slice(rows, value.len() - rows));
        Ok((rows, results))
    }
}

impl ScalarCall {
    /// Returns a mask of the next `rows` on which the call runs, or `None` if it runs on them all.
    fn row_mask(&self, values: &[ArrayRef], rows: usize) -> Option<BooleanBuffer> {
        let guard = self.guard.and_then(|index| values[index].as_boolean_opt());
        let tested = self.required.iter().chain(&self.guard);
        let not_null =
            tested.filter_map(|&index| Some(values[index].logical_nulls()?.into_inner()));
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

        let mut indexes = 0..;
        let index = |passes| if passes { indexes.next() } else { None };
        let is_known = |index: &Option<u32>| index.is_none_or(|at| (at as usize) < results.len());
        let indexes: UInt32Array = passing.iter().map(index).take_while(is_known).collect();
        if results.is_empty() {
            return Ok(new_null_array(&self.function.result, indexes.len()));
        }
        Ok(arrow_select::take::take(&results, &indexes, None)?)
    }

    /// Returns the results of the first rows: of all, or until they reach `bytes`, or until a
    /// failure.
    fn run(&mut self, arguments: &[ArrayRef], rows: usize, bytes: usize) -> Result<ArrayRef> {
        let batch = Batch::new(arguments, rows, &self.function.result).with_max_bytes(bytes);
        match self.function.run(&batch) {
            Ok(values) => return Ok(values),
            Err(failure) => self.failure = Some(failure),
        }
        let partial = batch.results_before_failure.take();
        match partial.filter(|values| self.function.check(values).is_ok()) {
            Some(values) => Ok(values),
            None => self.results_by_bisection(arguments, rows),
        }
    }

    /// A vectorised function does not say on which row it failed. This finds the results before
    /// that row by bisection, which costs at most one more batch of work.
    fn results_by_bisection(&self, arguments: &[ArrayRef], rows: usize) -> Result<ArrayRef> {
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
