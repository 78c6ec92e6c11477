//! Builds a model's input tensors from Arrow columns.

use std::cmp::Ordering;
use std::fmt::Debug;

use anyhow::{Context, Result, anyhow, bail, ensure};
use arrow_array::ArrayRef;
use half::{bf16, f16};
use ort::AsPointer;
use ort::memory::Allocator;
use ort::value::{DynTensor, DynValue, Tensor, TensorElementType};

use super::cells::{Cell, Number};
use super::column::{Column, Values};
use crate::onnx::model::signature::{Element, ModelInput};

/// One input of a model, with the columns that feed it: either one column of arrays or vectors, or
/// any number of scalar columns.
pub(crate) struct InputColumns<'a> {
    pub(crate) input: &'a ModelInput,
    columns: Vec<Column<'a>>,
}

impl<'a> InputColumns<'a> {
    pub(crate) fn new(input: &'a ModelInput, columns: &'a [ArrayRef]) -> Result<Self> {
        Ok(Self { input, columns: columns.iter().map(Column::new).collect::<Result<_>>()? })
    }

    fn depth(&self) -> usize {
        self.columns[0].depth()
    }

    fn is_padded(&self) -> bool {
        self.depth() == 1 && self.input.missing.padding.is_some()
    }

    /// The text of the value that replaces a null, and that pads a short or null array.
    fn filler(&self) -> Option<&'a str> {
        let missing = &self.input.missing;
        if self.is_padded() { &missing.padding } else { &missing.null }.as_deref()
    }

    pub(crate) fn has_nulls(&self) -> bool {
        self.columns.iter().any(Column::has_nulls)
    }

    /// Whether the model can score the row: it has no nulls, or the model's metadata says what
    /// replaces them.
    pub(crate) fn can_score(&self, row: usize) -> bool {
        let first = &self.columns[0];
        if self.depth() > 1 && first.holds_null_array(row) {
            return false;
        }
        if first.is_null_array(row) {
            return self.input.missing.null.is_some();
        }
        let has_null =
            |c: &Column| c.null_values.is_some() && c.span(row).any(|i| c.is_null_value(i));
        self.filler().is_some() || !self.columns.iter().any(has_null)
    }

    /// The number of values in the longest of `rows`, which is the width of their tensor.
    pub(crate) fn width(&self, rows: &[usize]) -> usize {
        let first = &self.columns[0];
        if self.depth() == 0 {
            // One column of nulls may stand for a whole row.
            return self.input.width().unwrap_or(self.columns.len());
        }
        let longest = rows.iter().map(|row| first.layout(*row).0).max().unwrap_or(0);
        let is_null = || rows.iter().any(|row| first.is_null_array(*row));
        match self.input.width() {
            _ if self.is_padded() => longest.max(self.input.width().unwrap_or(1)),
            Some(fixed) if is_null() => longest.max(fixed),
            _ => longest,
        }
    }

    /// Estimates the memory that a row needs, to limit the size of a batch: its
    /// [width](Self::width), or the bytes of its longest text. Text counts in bytes because an
    /// operator that splits strings pads every row to the longest.
    pub(crate) fn estimated_cost(&self, rows: &[usize]) -> usize {
        let longest = |column: &Column| match &column.values {
            Values::Texts(texts) if column.depth() == 0 => {
                rows.iter().map(|row| texts.value(*row).len()).max()
            }
            _ => None,
        };
        self.width(rows).max(self.columns.iter().filter_map(longest).sum())
    }

    /// Whether rows may differ in shape, so that they have to be grouped into separate tensors.
    pub(crate) fn shape_varies(&self) -> bool {
        self.depth() > 1 || self.depth() == 1 && !self.is_padded() && self.input.width().is_none()
    }

    /// Orders two rows by their shapes, for columns whose [shape varies](Self::shape_varies).
    pub(crate) fn compare(&self, a: usize, b: usize) -> Ordering {
        let first = &self.columns[0];
        match self.depth() {
            1 => first.layout(a).0.cmp(&first.layout(b).0),
            _ => first.sizes(a).cmp(first.sizes(b)),
        }
    }

    /// Returns the shape of the tensor for `rows`, or an error if the model can't take it.
    fn shape(&self, rows: &[usize], width: usize) -> Result<Vec<usize>> {
        let (input, first) = (self.input, &self.columns[0]);
        if self.depth() > 1 {
            let is_even = rows.iter().all(|row| first.is_rectangular(*row));
            ensure!(
                is_even,
                "the model wants {input}, and got arrays of differing lengths in a row"
            );
            let sizes: Vec<_> = first.sizes(rows[0]).collect();
            let mut pairs = input.row().unwrap_or_default().iter().zip(&sizes);
            let fits = pairs.all(|(wanted, size)| wanted.is_none_or(|wanted| wanted == *size));
            ensure!(fits, "the model wants {input}, and got a row of the shape {sizes:?}");
            return Ok([&[rows.len()], &sizes[..]].concat());
        }
        let mismatch = |width| format!("the model wants {input}, and got a row of {width} values");
        let shape = match input.dims {
            // Keep the last axis even if its size is 1. Otherwise an operator that works along the
            // last axis would mix the rows.
            None if self.depth() == 1 => vec![rows.len(), width],
            _ => input.shape(rows.len(), width).with_context(|| mismatch(width))?,
        };
        if self.depth() == 1 && !self.is_padded() {
            let present = rows.iter().filter(|row| !first.is_null_array(**row));
            if let Some(short) = present.map(|row| first.layout(*row).0).find(|n| *n != width) {
                bail!(mismatch(short));
            }
        }
        Ok(shape)
    }

    /// Builds the tensor for `rows`, all of which have the same shape.
    pub(crate) fn tensor(&self, rows: &[usize]) -> Result<DynValue> {
        let width = self.width(rows);
        let builder = TensorBuilder { feed: self, rows, width, shape: self.shape(rows, width)? };
        match self.input.element {
            Element::Float16 => builder.numbers::<f16>(),
            Element::Bfloat16 => builder.numbers::<bf16>(),
            Element::Float => builder.numbers::<f32>(),
            Element::Double => builder.numbers::<f64>(),
            Element::Bool => builder.numbers::<bool>(),
            Element::Int8 => builder.numbers::<i8>(),
            Element::Int16 => builder.numbers::<i16>(),
            Element::Int32 => builder.numbers::<i32>(),
            Element::Int64 => builder.numbers::<i64>(),
            Element::Uint8 => builder.numbers::<u8>(),
            Element::Uint16 => builder.numbers::<u16>(),
            Element::Uint32 => builder.numbers::<u32>(),
            Element::Uint64 => builder.numbers::<u64>(),
            Element::String => builder.texts(),
        }
    }
}

/// Fills one tensor from the rows that go into it.
struct TensorBuilder<'a> {
    feed: &'a InputColumns<'a>,
    rows: &'a [usize],
    width: usize,
    shape: Vec<usize>,
}

impl TensorBuilder<'_> {
    fn mismatch(&self, value: &dyn Debug) -> anyhow::Error {
        anyhow!("the model wants {}, and got {value:?}", self.feed.input)
    }

    /// Writes the column at `offset` into `cells`, and leaves the cells of its nulls unchanged.
    /// `read` converts the value at an index. The error is the index of a value that it refused.
    fn write_column<T: Copy + Default>(
        &self,
        offset: usize,
        cells: &mut [T],
        read: impl Fn(usize) -> Option<T>,
    ) -> Result<(), usize> {
        let column = &self.feed.columns[offset];
        let rows = cells.chunks_exact_mut(self.width.max(1)).zip(self.rows);
        if column.depth() == 0 && column.null_values.is_none() {
            for (cells, &row) in rows {
                cells[offset] = read(row).ok_or(row)?;
            }
            return Ok(());
        }
        for (cells, &row) in rows {
            if column.depth() == 0 {
                if !column.is_null_value(row) {
                    cells[offset] = read(row).ok_or(row)?;
                }
            } else if let (size, Some(paths)) = column.layout(row) {
                cells[..size].fill(T::default());
                for (write_column, index) in paths.iter().zip(column.span(row)) {
                    *cells[..size].get_mut(*write_column as usize).ok_or(index)? =
                        read(index).ok_or(index)?;
                }
            } else {
                for (cell, index) in cells.iter_mut().zip(column.span(row)) {
                    if !column.is_null_value(index) {
                        *cell = read(index).ok_or(index)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn convert<T: Cell>(
        &self,
        offset: usize,
        cells: &mut [T],
        values: &[impl Number],
    ) -> Result<()> {
        let written = self.write_column(offset, cells, |index| T::of(values[index]));
        written.map_err(|index| {
            anyhow!(
                "the model wants {}, and got {:?}, which is outside that type's range; clip or \
                 filter such values first",
                self.feed.input,
                values[index]
            )
        })
    }

    fn numbers<T: Cell>(self) -> Result<DynValue> {
        let filler = self.feed.filler().map_or(Ok(T::default()), |text| {
            text.parse()
                .map_err(|_| self.mismatch(&text).context("its metadata for nulls is wrong"))
        })?;
        let mut cells = vec![filler; self.rows.len() * self.width];
        for (offset, column) in self.feed.columns.iter().enumerate() {
            match &column.values {
                Values::Floats(values) => self.convert(offset, &mut cells, values),
                Values::Doubles(values) => self.convert(offset, &mut cells, values),
                Values::Ints(values) => self.convert(offset, &mut cells, values),
                Values::Longs(values) => self.convert(offset, &mut cells, values),
                Values::WholeDecimals(values) => self.convert(offset, &mut cells, values),
                Values::Texts(_) => Err(self.mismatch(&format_args!("text"))),
            }?;
        }
        Ok(Tensor::from_array((self.shape, cells))?.into_dyn())
    }

    fn texts(self) -> Result<DynValue> {
        let mut cells = vec![self.feed.filler().unwrap_or_default(); self.rows.len() * self.width];
        for (offset, column) in self.feed.columns.iter().enumerate() {
            let read = |index| match &column.values {
                Values::Texts(values) => Some(values.value(index)),
                _ => None,
            };
            self.write_column(offset, &mut cells, read)
                .map_err(|_| self.mismatch(&format_args!("numbers")))?;
        }
        // `ort`'s own constructor copies each string twice, and refuses one that contains a NUL.
        let mut tensor =
            DynTensor::new(&Allocator::default(), TensorElementType::String, self.shape)?;
        let resize = ort::api().GetResizedStringTensorElementBuffer;
        for (index, text) in cells.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            let mut buffer = std::ptr::null_mut();
            // SAFETY: `tensor` is a live tensor of strings that has an element at `index`.
            let status = unsafe { resize(tensor.ptr_mut(), index, text.len(), &mut buffer) };
            ensure!(status.0.is_null(), "ONNX Runtime has no room for {} bytes", text.len());
            // SAFETY: the call above made `buffer` point to `text.len()` bytes of the tensor's own.
            unsafe { std::ptr::copy_nonoverlapping(text.as_ptr(), buffer.cast(), text.len()) };
        }
        Ok(tensor.into_dyn())
    }
}
