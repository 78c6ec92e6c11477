//! Scores an Arrow batch: groups its rows by shape, runs the model on each group, and restores the
//! order of the rows.

use std::cmp::Ordering;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, StructArray, UInt32Array, new_null_array};
use arrow_schema::{DataType, Fields};
use arrow_select::{concat::concat, nullif::nullif, take::take};

use super::binding::{ColumnPath, bind};
use super::inputs::InputColumns;
use super::onnx_model::OnnxModel;
use super::outputs;
use crate::types::StructField;

/// The most values in one run's inputs. A batch of sparse vectors could otherwise fill gigabytes.
const MAX_VALUES_PER_RUN: usize = 1 << 22;

/// A model's inputs, bound to columns of known types.
pub(crate) struct Scorer {
    /// The columns that feed each input.
    paths: Vec<Vec<ColumnPath>>,
    fields: Fields,
}

impl Scorer {
    pub(crate) fn new(model: &OnnxModel, types: &[crate::types::DataType]) -> Result<Self> {
        let arguments: Vec<_> = types.iter().map(|t| StructField::new("", t.clone())).collect();
        let result = crate::types::DataType::Struct(model.output_schema()?);
        let DataType::Struct(fields) = result.to_arrow()? else { bail!("it gives no struct") };
        Ok(Self { paths: bind(&model.network.signature.inputs, &arguments)?, fields })
    }

    /// A struct of the outputs for each row, or null for a row that the model can't take.
    pub(crate) fn score(
        &self,
        model: &OnnxModel,
        arguments: &[ArrayRef],
        rows: usize,
    ) -> Result<ArrayRef> {
        let network = &model.network;
        let gather =
            |paths: &Vec<ColumnPath>| paths.iter().map(|at| column(arguments, at)).collect();
        let columns = self.paths.iter().map(gather).collect::<Result<Vec<Vec<_>>>>()?;
        let feeds = network.signature.inputs.iter().zip(&columns);
        let feeds = feeds.map(|(input, columns)| InputColumns::new(input, columns));
        let feeds = feeds.collect::<Result<Vec<_>>>()?;

        let mut scored: Vec<usize> = (0..rows).collect();
        for feed in feeds.iter().filter(|feed| feed.has_nulls()) {
            scored.retain(|row| feed.can_score(*row));
        }
        if scored.is_empty() {
            return Ok(new_null_array(&DataType::Struct(self.fields.clone()), rows));
        }
        let varying: Vec<_> = feeds.iter().filter(|feed| feed.shape_varies()).collect();
        let compare = |a: &usize, b: &usize| {
            let mut orders = varying.iter().map(|feed| feed.compare(*a, *b));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        };
        let shapes = if varying.is_empty() {
            vec![&scored[..]]
        } else {
            scored.sort_by(compare);
            scored.chunk_by(|a, b| compare(a, b).is_eq()).collect()
        };

        let (fixed_rows, mut parts) = (network.signature.fixed_rows(), Vec::new());
        for same_shape in shapes {
            let width: usize = feeds.iter().map(|feed| feed.estimated_cost(same_shape)).sum();
            let most = (MAX_VALUES_PER_RUN / width.max(1)).clamp(1, network.options.batch_size);
            for chunk in same_shape.chunks(fixed_rows.unwrap_or(most)) {
                let mut filled = std::borrow::Cow::Borrowed(chunk);
                if let Some(rows) = fixed_rows.filter(|rows| *rows > chunk.len()) {
                    filled.to_mut().resize(rows, chunk[0]);
                }
                parts.push(self.run(model, &feeds, &filled)?.slice(0, chunk.len()));
            }
        }
        in_row_order(&parts, &scored, rows)
    }

    fn run(&self, model: &OnnxModel, feeds: &[InputColumns], rows: &[usize]) -> Result<ArrayRef> {
        let tensors = feeds.iter().map(|feed| Ok((feed.input.name.as_str(), feed.tensor(rows)?)));
        let names = model.chosen.iter().map(|output| &output.name);
        let columns = model.network.run(tensors, names, |values| {
            let columns = model.chosen.iter().zip(&self.fields).map(|(output, field)| {
                let unusable = || format!("the output `{}` can't be a column", output.name);
                let found = values.get(&output.name).zip(output.form.as_ref());
                let (value, form) = found.with_context(unusable)?;
                outputs::column(value, form, field.data_type(), rows.len()).with_context(unusable)
            });
            columns.collect()
        })?;
        Ok(Arc::new(StructArray::try_new(self.fields.clone(), columns, None)?))
    }
}

/// Extracts the column at `path`. It is null wherever a struct that encloses it is null.
fn column(arguments: &[ArrayRef], path: &ColumnPath) -> Result<ArrayRef> {
    path[1..].iter().try_fold(arguments[path[0]].clone(), |parent, index| {
        let child = parent.as_struct().column(*index);
        match parent.nulls().filter(|nulls| nulls.null_count() > 0) {
            Some(nulls) => Ok(nullif(child, &BooleanArray::new(!nulls.inner(), None))?),
            None => Ok(child.clone()),
        }
    })
}

/// Concatenates `parts`, which hold the results for the rows in `scored`, in the original order of
/// all `rows`. Rows that were not scored are null.
fn in_row_order(parts: &[ArrayRef], scored: &[usize], rows: usize) -> Result<ArrayRef> {
    let results = concat(&parts.iter().map(|part| &**part).collect::<Vec<_>>())?;
    if scored.len() == rows && scored.is_sorted() {
        return Ok(results);
    }
    let mut positions = vec![None; rows];
    for (position, row) in (0_u32..).zip(scored) {
        positions[*row] = Some(position);
    }
    Ok(take(&results, &UInt32Array::from(positions), None)?)
}
