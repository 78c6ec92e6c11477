//! Arrow columns as a model's input tensors.

use std::fmt::Debug;
use std::ops::Range;
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail, ensure};
use arrow_array::cast::AsArray;
use arrow_array::types::{
    Decimal128Type, Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type,
};
use arrow_array::{Array, ArrayRef, ArrowPrimitiveType, StringArray};
use arrow_buffer::NullBuffer;
use arrow_schema::DataType;
use ort::AsPointer;
use ort::memory::Allocator;
use ort::value::{DynTensor, DynValue, PrimitiveTensorElementType, Tensor, TensorElementType};

use super::signature::{Element, Input};

/// A column's values, or those of all its arrays, in the widest type of their kind.
enum Values<'a> {
    Floats(Vec<f64>),
    Integers(Vec<i64>),
    Texts(&'a StringArray),
}

struct Column<'a> {
    values: Values<'a>,
    null_values: Option<NullBuffer>,
    /// Set for a column of arrays.
    arrays: Option<(&'a [i32], Option<&'a NullBuffer>)>,
}

impl<'a> Column<'a> {
    fn new(column: &'a ArrayRef) -> Result<Self> {
        fn widen<T: ArrowPrimitiveType<Native: Into<W>>, W>(array: &ArrayRef) -> Vec<W> {
            array.as_primitive::<T>().values().iter().map(|value| (*value).into()).collect()
        }
        let list = column.as_list_opt::<i32>();
        let array = list.map_or(column, |list| list.values());
        let values = match array.data_type() {
            DataType::Null => Values::Integers(Vec::new()),
            DataType::Utf8 => Values::Texts(array.as_string()),
            DataType::Boolean => {
                Values::Integers(array.as_boolean().values().iter().map(i64::from).collect())
            }
            DataType::Int8 => Values::Integers(widen::<Int8Type, _>(array)),
            DataType::Int16 => Values::Integers(widen::<Int16Type, _>(array)),
            DataType::Int32 => Values::Integers(widen::<Int32Type, _>(array)),
            DataType::Int64 => Values::Integers(widen::<Int64Type, _>(array)),
            DataType::Float32 => Values::Floats(widen::<Float32Type, _>(array)),
            DataType::Float64 => Values::Floats(widen::<Float64Type, _>(array)),
            DataType::Decimal128(_, scale) => {
                let unscaled = array.as_primitive::<Decimal128Type>().values().iter();
                Values::Floats(unscaled.map(|digits| nearest_double(*digits, *scale)).collect())
            }
            other => bail!("a model can't take values of type {other}"),
        };
        let arrays = list.map(|list| (list.value_offsets(), list.nulls()));
        Ok(Self { values, null_values: array.logical_nulls(), arrays })
    }

    fn is_null_array(&self, row: usize) -> bool {
        matches!(self.arrays, Some((_, Some(nulls))) if nulls.is_null(row))
    }

    fn is_null_value(&self, index: usize) -> bool {
        self.null_values.as_ref().is_some_and(|nulls| nulls.is_null(index))
    }

    /// Where a row's values are.
    fn span(&self, row: usize) -> Range<usize> {
        match self.arrays {
            None => row..row + 1,
            Some(_) if self.is_null_array(row) => 0..0,
            Some((offsets, _)) => offsets[row] as usize..offsets[row + 1] as usize,
        }
    }
}

/// Rounds once, as Spark's cast does. Dividing two rounded numbers could cross a tree's threshold.
fn nearest_double(digits: i128, scale: i8) -> f64 {
    if digits.unsigned_abs() < 1 << 53 && (0..=22).contains(&scale) {
        return digits as f64 / 10_i128.pow(scale as u32) as f64;
    }
    format!("{digits}e{}", -i32::from(scale)).parse().unwrap_or(f64::NAN)
}

/// One input of a model, with the columns that feed it: one of arrays, or any number of scalars.
pub(super) struct Feed<'a> {
    pub(super) input: &'a Input,
    columns: Vec<Column<'a>>,
}

impl<'a> Feed<'a> {
    pub(super) fn new(input: &'a Input, columns: &'a [ArrayRef]) -> Result<Self> {
        Ok(Self { input, columns: columns.iter().map(Column::new).collect::<Result<_>>()? })
    }

    fn is_array(&self) -> bool {
        self.columns[0].arrays.is_some()
    }

    fn is_padded(&self) -> bool {
        self.is_array() && self.input.missing.padding.is_some()
    }

    /// What stands for a null value, and for those that a short or null array lacks.
    fn filler(&self) -> Option<&str> {
        let missing = &self.input.missing;
        if self.is_padded() { &missing.padding } else { &missing.null }.as_deref()
    }

    /// Whether the row has no null, or only such as the model takes.
    pub(super) fn can_score(&self, row: usize) -> bool {
        if self.columns[0].is_null_array(row) {
            return self.input.missing.null.is_some();
        }
        let has_null =
            |c: &Column| c.null_values.is_some() && c.span(row).any(|i| c.is_null_value(i));
        self.filler().is_some() || !self.columns.iter().any(has_null)
    }

    fn width(&self, row: usize) -> usize {
        let first = &self.columns[0];
        match (self.is_array(), self.input.width()) {
            (false, _) => self.columns.len(),
            (true, Some(fixed)) if first.is_null_array(row) => fixed,
            (true, Some(fixed)) if self.is_padded() => first.span(row).len().max(fixed),
            (true, _) => first.span(row).len(),
        }
    }

    /// Rows can share a tensor only if this is the same for them.
    pub(super) fn class(&self, row: usize) -> usize {
        if self.is_padded() { 0 } else { self.width(row) }
    }

    /// The tensor of `rows`, which are of one [`class`](Self::class).
    pub(super) fn tensor(&self, rows: &[usize]) -> Result<DynValue> {
        let width = rows.iter().map(|row| self.width(*row)).max().unwrap_or(0);
        let width = if self.is_padded() { width.max(1) } else { width };
        let shape = self.input.shape(rows.len(), width).with_context(|| {
            format!("the model wants {}, and got a row of {width} values", self.input)
        })?;
        let run = Run { feed: self, rows, width, shape };
        match self.input.element {
            Element::Float => run.numbers(|n| Some(n as f32), |x| Some(x as f32)),
            Element::Double => run.numbers(|n| Some(n as f64), Some),
            Element::Bool => run.numbers(|n| Some(n != 0), |_| None),
            Element::Int8 => run.integers::<i8>(),
            Element::Int16 => run.integers::<i16>(),
            Element::Int32 => run.integers::<i32>(),
            Element::Int64 => run.integers::<i64>(),
            Element::Uint8 => run.integers::<u8>(),
            Element::Uint16 => run.integers::<u16>(),
            Element::Uint32 => run.integers::<u32>(),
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

impl<'a> Run<'a> {
    fn gather<T: Copy>(
        &self,
        filler: T,
        read: impl Fn(&Values<'a>, usize) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut cells = vec![filler; self.rows.len() * self.width];
        for (offset, column) in self.feed.columns.iter().enumerate() {
            for (slot, row) in self.rows.iter().enumerate() {
                let start = slot * self.width + offset;
                for (cell, index) in cells[start..].iter_mut().zip(column.span(*row)) {
                    if !column.is_null_value(index) {
                        *cell = read(&column.values, index)?;
                    }
                }
            }
        }
        Ok(cells)
    }

    fn integers<T: Number + TryFrom<i64>>(self) -> Result<DynValue> {
        self.numbers(|n| T::try_from(n).ok(), |_| None)
    }

    fn numbers<T: Number>(
        self,
        from_integer: impl Fn(i64) -> Option<T>,
        from_float: impl Fn(f64) -> Option<T>,
    ) -> Result<DynValue> {
        let input = self.feed.input;
        let unfit = |value: &dyn Debug| anyhow!("the model wants {input}, and got {value:?}");
        let filler = self.feed.filler().map_or(Ok(T::default()), |text| {
            text.parse().map_err(|_| unfit(&text).context("its metadata for nulls is wrong"))
        })?;
        let cells = self.gather(filler, |values, i| match values {
            Values::Integers(values) => from_integer(values[i]).ok_or_else(|| unfit(&values[i])),
            Values::Floats(values) => from_float(values[i]).ok_or_else(|| unfit(&values[i])),
            Values::Texts(values) => Err(unfit(&values.value(i))),
        })?;
        Ok(Tensor::from_array((self.shape, cells))?.into_dyn())
    }

    fn texts(self) -> Result<DynValue> {
        let filler = self.feed.filler().unwrap_or_default();
        let cells = self.gather(filler, |values, index| match values {
            Values::Texts(values) => Ok(values.value(index)),
            _ => bail!("the model wants {}, and got numbers", self.feed.input),
        })?;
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

trait Number: PrimitiveTensorElementType + Copy + Debug + Default + FromStr + 'static {}

impl<T: PrimitiveTensorElementType + Copy + Debug + Default + FromStr + 'static> Number for T {}
