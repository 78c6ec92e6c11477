//! Arrow columns as a model's input tensors.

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
use crate::onnx::model::signature::{Element, Input};

/// One input of a model, with the columns that feed it: one of arrays or vectors, or any number of
/// scalars.
pub(crate) struct Feed<'a> {
    pub(crate) input: &'a Input,
    columns: Vec<Column<'a>>,
}

impl<'a> Feed<'a> {
    pub(crate) fn new(input: &'a Input, columns: &'a [ArrayRef]) -> Result<Self> {
        Ok(Self { input, columns: columns.iter().map(Column::new).collect::<Result<_>>()? })
    }

    fn depth(&self) -> usize {
        self.columns[0].depth()
    }

    fn is_padded(&self) -> bool {
        self.depth() == 1 && self.input.missing.padding.is_some()
    }

    /// What stands for a null value, and for those that a short or null array lacks.
    fn filler(&self) -> Option<&'a str> {
        let missing = &self.input.missing;
        if self.is_padded() { &missing.padding } else { &missing.null }.as_deref()
    }

    pub(crate) fn has_nulls(&self) -> bool {
        self.columns.iter().any(Column::has_nulls)
    }

    /// Whether the row has no null, or only such as the model takes.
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

    /// The most values that any of `rows` has in a tensor.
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

    /// What a row may cost the model: its [width](Self::width), or the bytes of its texts. A step
    /// that splits texts gives each row as many parts as the longest has.
    pub(crate) fn weight(&self, rows: &[usize]) -> usize {
        let longest = |column: &Column| match &column.values {
            Values::Texts(texts) if column.depth() == 0 => {
                rows.iter().map(|row| texts.value(*row).len()).max()
            }
            _ => None,
        };
        self.width(rows).max(self.columns.iter().filter_map(longest).sum())
    }

    /// Whether rows may differ in shape, and so need tensors of their own.
    pub(crate) fn varies(&self) -> bool {
        self.depth() > 1 || self.depth() == 1 && !self.is_padded() && self.input.width().is_none()
    }

    /// Orders the rows of a feed that [varies](Self::varies) by their shapes.
    pub(crate) fn compare(&self, a: usize, b: usize) -> Ordering {
        let first = &self.columns[0];
        match self.depth() {
            1 => first.layout(a).0.cmp(&first.layout(b).0),
            _ => first.sizes(a).cmp(first.sizes(b)),
        }
    }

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
        let unfit = |width| format!("the model wants {input}, and got a row of {width} values");
        let shape = match input.dims {
            // An array of one value is no scalar, or a step along the last axis would mix the rows.
            None if self.depth() == 1 => vec![rows.len(), width],
            _ => input.shape(rows.len(), width).with_context(|| unfit(width))?,
        };
        if self.depth() == 1 && !self.is_padded() {
            let present = rows.iter().filter(|row| !first.is_null_array(**row));
            if let Some(short) = present.map(|row| first.layout(*row).0).find(|n| *n != width) {
                bail!(unfit(short));
            }
        }
        Ok(shape)
    }

    /// The tensor of `rows`, which [compare](Self::compare) as equal.
    pub(crate) fn tensor(&self, rows: &[usize]) -> Result<DynValue> {
        let width = self.width(rows);
        let run = Run { feed: self, rows, width, shape: self.shape(rows, width)? };
        match self.input.element {
            Element::Float16 => run.numbers::<f16>(),
            Element::Bfloat16 => run.numbers::<bf16>(),
            Element::Float => run.numbers::<f32>(),
            Element::Double => run.numbers::<f64>(),
            Element::Bool => run.numbers::<bool>(),
            Element::Int8 => run.numbers::<i8>(),
            Element::Int16 => run.numbers::<i16>(),
            Element::Int32 => run.numbers::<i32>(),
            Element::Int64 => run.numbers::<i64>(),
            Element::Uint8 => run.numbers::<u8>(),
            Element::Uint16 => run.numbers::<u16>(),
            Element::Uint32 => run.numbers::<u32>(),
            Element::Uint64 => run.numbers::<u64>(),
            Element::String => run.texts(),
        }
    }
}

/// The rows of a feed that go into one tensor.
struct Run<'a> {
    feed: &'a Feed<'a>,
    rows: &'a [usize],
    width: usize,
    shape: Vec<usize>,
}

impl Run<'_> {
    fn unfit(&self, value: &dyn Debug) -> anyhow::Error {
        anyhow!("the model wants {}, and got {value:?}", self.feed.input)
    }

    /// Writes the column at `offset` into its cells, and leaves those of its nulls as they are.
    /// `read` gives a value by its index. The error is the index of one that it refused.
    fn place<T: Copy + Default>(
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
            } else if let (size, Some(places)) = column.layout(row) {
                cells[..size].fill(T::default());
                for (place, index) in places.iter().zip(column.span(row)) {
                    *cells[..size].get_mut(*place as usize).ok_or(index)? =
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
        let placed = self.place(offset, cells, |index| T::of(values[index]));
        placed.map_err(|index| {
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
            text.parse().map_err(|_| self.unfit(&text).context("its metadata for nulls is wrong"))
        })?;
        let mut cells = vec![filler; self.rows.len() * self.width];
        for (offset, column) in self.feed.columns.iter().enumerate() {
            match &column.values {
                Values::Floats(values) => self.convert(offset, &mut cells, values),
                Values::Doubles(values) => self.convert(offset, &mut cells, values),
                Values::Ints(values) => self.convert(offset, &mut cells, values),
                Values::Longs(values) => self.convert(offset, &mut cells, values),
                Values::Wholes(values) => self.convert(offset, &mut cells, values),
                Values::Texts(_) => Err(self.unfit(&format_args!("text"))),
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
            self.place(offset, &mut cells, read)
                .map_err(|_| self.unfit(&format_args!("numbers")))?;
        }
        // `ort`'s own way copies each string twice, and refuses one that holds a NUL.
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
