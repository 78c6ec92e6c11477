//! A uniform view of an Arrow column as rows of plain values, whether it holds scalars, nested
//! arrays or MLlib vectors.

use std::borrow::Cow;
use std::ops::Range;

use anyhow::{Result, bail};
use arrow_array::cast::AsArray;
use arrow_array::types::{
    Decimal128Type, Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type,
};
use arrow_array::{Array, ArrayRef, ArrowPrimitiveType, Int32Array, ListArray, StringArray};
use arrow_buffer::NullBuffer;
use arrow_schema::DataType;

use crate::types::Decimal;

/// The innermost values of a column, flattened. The common types are borrowed without a copy.
pub(crate) enum Values<'a> {
    Floats(&'a [f32]),
    Doubles(Cow<'a, [f64]>),
    Ints(Cow<'a, [i32]>),
    Longs(&'a [i64]),
    WholeDecimals(&'a [i128]),
    Texts(&'a StringArray),
}

impl<'a> Values<'a> {
    fn of(array: &'a ArrayRef) -> Result<Self> {
        fn all<T: ArrowPrimitiveType>(array: &ArrayRef) -> &[T::Native] {
            array.as_primitive::<T>().values()
        }
        fn widened<T: Into<i32>>(values: impl Iterator<Item = T>) -> Values<'static> {
            Values::Ints(values.map(T::into).collect())
        }
        Ok(match array.data_type() {
            DataType::Null => Self::Longs(&[]),
            DataType::Utf8 => Self::Texts(array.as_string()),
            DataType::Boolean => widened(array.as_boolean().values().iter()),
            DataType::Int8 => widened(all::<Int8Type>(array).iter().copied()),
            DataType::Int16 => widened(all::<Int16Type>(array).iter().copied()),
            DataType::Int32 => Self::Ints(all::<Int32Type>(array).into()),
            DataType::Int64 => Self::Longs(all::<Int64Type>(array)),
            DataType::Float32 => Self::Floats(all::<Float32Type>(array)),
            DataType::Float64 => Self::Doubles(all::<Float64Type>(array).into()),
            DataType::Decimal128(_, 0) => Self::WholeDecimals(all::<Decimal128Type>(array)),
            DataType::Decimal128(_, scale) => {
                let digits = all::<Decimal128Type>(array).iter();
                Self::Doubles(digits.map(|digits| nearest_double(*digits, *scale)).collect())
            }
            other => bail!("a model can't take values of type {other}"),
        })
    }
}

/// Converts a decimal with a single rounding, as Spark's cast does. Dividing two rounded numbers
/// could move a value across a tree's threshold.
fn nearest_double(digits: i128, scale: i8) -> f64 {
    Decimal::new(digits, scale as u8).map_or(f64::NAN, Decimal::to_f64)
}

/// The other children of a column of MLlib vectors, which describe the sparse ones.
struct Vectors<'a> {
    /// For each row, 0 if the vector is sparse and 1 if it is dense.
    kinds: &'a [i8],
    sizes: &'a Int32Array,
    indices: &'a ListArray,
}

pub(crate) struct Column<'a> {
    pub(crate) values: Values<'a>,
    /// The null mask of `values`, or `None` if no value is null.
    pub(crate) null_values: Option<NullBuffer>,
    /// The levels of arrays, from the outermost. A column of scalars has none.
    levels: Vec<&'a ListArray>,
    null_arrays: Option<&'a NullBuffer>,
    vectors: Option<Vectors<'a>>,
}

fn range(list: &ListArray, rows: Range<usize>) -> Range<usize> {
    list.value_offsets()[rows.start] as usize..list.value_offsets()[rows.end] as usize
}

impl<'a> Column<'a> {
    /// A struct must be a vector, as `bind` has checked.
    pub(crate) fn new(column: &'a ArrayRef) -> Result<Self> {
        let (mut array, mut vectors, mut levels) = (column, None, Vec::new());
        if let Some([kinds, sizes, indices, values]) = column.as_struct_opt().map(|s| s.columns()) {
            let kinds = kinds.as_primitive::<Int8Type>().values();
            vectors =
                Some(Vectors { kinds, sizes: sizes.as_primitive(), indices: indices.as_list() });
            array = values;
        }
        while let Some(list) = array.as_list_opt() {
            levels.push(list);
            array = list.values();
        }
        Ok(Self {
            values: Values::of(array)?,
            null_values: array.logical_nulls().filter(|nulls| nulls.null_count() > 0),
            null_arrays: column
                .nulls()
                .filter(|nulls| !levels.is_empty() && nulls.null_count() > 0),
            levels,
            vectors,
        })
    }

    pub(crate) fn depth(&self) -> usize {
        self.levels.len()
    }

    pub(crate) fn has_nulls(&self) -> bool {
        self.null_values.is_some()
            || self.levels.iter().any(|list| list.null_count() > 0)
            || self.null_arrays.is_some()
    }

    pub(crate) fn is_null_array(&self, row: usize) -> bool {
        self.null_arrays.is_some_and(|nulls| nulls.is_null(row))
    }

    #[inline]
    pub(crate) fn is_null_value(&self, index: usize) -> bool {
        self.null_values.as_ref().is_some_and(|nulls| nulls.is_null(index))
    }

    /// The range of `values` that belongs to a row.
    #[inline]
    pub(crate) fn span(&self, row: usize) -> Range<usize> {
        if self.is_null_array(row) {
            return 0..0;
        }
        self.levels.iter().fold(row..row + 1, |rows, list| range(list, rows))
    }

    /// Returns the logical length of a row, and the indices of its stored values if it is a sparse
    /// vector.
    #[inline]
    pub(crate) fn layout(&self, row: usize) -> (usize, Option<&'a [i32]>) {
        match &self.vectors {
            Some(Vectors { kinds, sizes, indices })
                if kinds[row] == 0 && !self.is_null_array(row) =>
            {
                let all = indices.values().as_primitive::<Int32Type>().values();
                (sizes.value(row).max(0) as usize, Some(&all[range(indices, row..row + 1)]))
            }
            _ => (self.span(row).len(), None),
        }
    }

    /// Each level of arrays, with those of its arrays that belong to `row`.
    fn arrays(&self, row: usize) -> impl Iterator<Item = (&'a ListArray, Range<usize>)> {
        self.levels.iter().scan(row..row + 1, |rows, list| {
            Some((*list, std::mem::replace(rows, range(list, rows.clone()))))
        })
    }

    /// The length of a row's first array at each level.
    pub(crate) fn sizes(&self, row: usize) -> impl Iterator<Item = usize> {
        let first = |list: &ListArray, rows: Range<usize>| {
            range(list, rows.start..rows.end.min(rows.start + 1))
        };
        self.arrays(row).map(move |(list, rows)| first(list, rows).len())
    }

    pub(crate) fn holds_null_array(&self, row: usize) -> bool {
        self.arrays(row)
            .any(|(list, mut rows)| list.null_count() > 0 && rows.any(|i| list.is_null(i)))
    }

    /// Whether all of a row's arrays at each level have the same length, as a tensor requires.
    pub(crate) fn is_rectangular(&self, row: usize) -> bool {
        self.arrays(row).zip(self.sizes(row)).all(|((list, mut rows), size)| {
            rows.all(|index| list.value_length(index) as usize == size)
        })
    }
}
