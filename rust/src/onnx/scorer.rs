//! Runs a model on Arrow batches.

use std::ops::Range;
use std::sync::{Arc, PoisonError};

use anyhow::{Context, Result};
use arrow_array::{Array, ArrayRef, StructArray, UInt32Array, new_null_array};
use arrow_schema::{DataType, Fields};
use arrow_select::{concat::concat, take::take};
use ort::logging::LogLevel;
use ort::session::{OutputSelector, RunOptions};

use super::inputs::Feed;
use super::outputs;
use super::runtime::SharedSession;
use super::signature::{Form, Input};
use crate::worker::Kernel;

pub(super) struct Scorer {
    pub(super) session: SharedSession,
    /// Each with the positions of the columns that feed it.
    pub(super) inputs: Vec<(Input, Range<usize>)>,
    /// The chosen outputs, and the form of each.
    pub(super) fields: Fields,
    pub(super) forms: Vec<Form>,
    pub(super) batch_size: usize,
}

impl Kernel for Scorer {
    /// A struct of the outputs for each row, or null for a row that the model can't take.
    fn call(&mut self, columns: &[ArrayRef], rows: usize) -> Result<ArrayRef> {
        let feeds = self.inputs.iter().map(|(input, at)| Feed::new(input, &columns[at.clone()]));
        let feeds = feeds.collect::<Result<Vec<_>>>()?;
        let classes = |row: usize| feeds.iter().map(move |feed| feed.class(row));

        let mut scored: Vec<usize> = (0..rows).collect();
        scored.retain(|row| feeds.iter().all(|feed| feed.can_score(*row)));
        scored.sort_by(|a, b| classes(*a).cmp(classes(*b)));
        if scored.is_empty() {
            return Ok(new_null_array(&DataType::Struct(self.fields.clone()), rows));
        }

        let fixed_rows = feeds.iter().find_map(|feed| feed.input.fixed_rows());
        let mut parts = Vec::new();
        for alike in scored.chunk_by(|a, b| classes(*a).eq(classes(*b))) {
            for chunk in alike.chunks(fixed_rows.unwrap_or(self.batch_size)) {
                let mut filled = chunk.to_vec();
                filled.resize(fixed_rows.unwrap_or(chunk.len()), chunk[0]);
                parts.push(self.run(&feeds, &filled)?.slice(0, chunk.len()));
            }
        }
        let results = concat(&parts.iter().map(|part| &**part).collect::<Vec<_>>())?;
        if scored.len() == rows && scored.is_sorted() {
            return Ok(results);
        }
        let mut positions = vec![None; rows];
        for (position, row) in (0_u32..).zip(scored) {
            positions[row] = Some(position);
        }
        Ok(take(&results, &UInt32Array::from(positions), None)?)
    }
}

impl Scorer {
    fn run(&self, feeds: &[Feed], rows: &[usize]) -> Result<ArrayRef> {
        let tensors = feeds.iter().map(|feed| Ok((feed.input.name.as_str(), feed.tensor(rows)?)));
        let tensors = tensors.collect::<Result<Vec<_>>>()?;
        let names = self.fields.iter().map(|field| field.name());
        let chosen = names.fold(OutputSelector::no_default(), OutputSelector::with);
        let mut options = RunOptions::new()?.with_outputs(chosen);
        // A failure comes back as an error, so the runtime need not print it too.
        options.set_log_level(LogLevel::Fatal)?;

        let mut session = self.session.lock().unwrap_or_else(PoisonError::into_inner);
        let values = session.run_with_options(tensors, &options)?;
        let columns = self.fields.iter().zip(&self.forms).map(|(field, form)| {
            let unusable = || format!("the output `{}` can't be a column", field.name());
            let value = values.get(field.name()).with_context(unusable)?;
            outputs::column(value, *form, field.data_type(), rows.len()).with_context(unusable)
        });
        let columns = columns.collect::<Result<_>>()?;
        Ok(Arc::new(StructArray::try_new(self.fields.clone(), columns, None)?))
    }
}
