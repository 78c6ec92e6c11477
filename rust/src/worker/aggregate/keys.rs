//! Numbers the distinct grouping keys in the order in which they appear.
//!
//! Keys are equal when their bytes are. The JVM has normalised NaN and -0.0, and Spark's final
//! aggregate joins the keys that only a collation makes equal.

use std::collections::HashMap;
use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BinaryArray, UInt32Array};
use arrow_buffer::{BooleanBuffer, Buffer, NullBuffer, OffsetBuffer};
use arrow_schema::DataType as ArrowType;
use arrow_select::{concat::concat, take::take};

use crate::Result;

/// A key of up to this size lies in its hash table's own memory.
const INLINE_BYTES: usize = 16;

/// What a group costs in a hash table, which is often half empty.
const ENTRY_BYTES: usize = 40;

#[derive(Default)]
pub(super) struct Keys {
    short: HashMap<[u8; INLINE_BYTES], u32, ahash::RandomState>,
    long: HashMap<Box<[u8]>, u32, ahash::RandomState>,
    /// The groups' keys, as a run of arrays for each column.
    columns: Vec<Vec<ArrayRef>>,
    bytes: usize,
}

impl Keys {
    pub(super) fn len(&self) -> usize {
        self.short.len() + self.long.len()
    }

    pub(super) fn estimate_bytes(&self) -> usize {
        self.bytes
    }

    /// Gives the group of each of `rows`, but stops with the row that makes `most` groups.
    pub(super) fn assign(
        &mut self,
        columns: &[ArrayRef],
        rows: Range<usize>,
        most: usize,
    ) -> Result<Vec<u32>> {
        if columns.is_empty() && self.len() == 1 {
            return Ok(vec![0; rows.len()]);
        }
        let encoders: Vec<_> = columns.iter().map(|column| Encoder::new(column)).collect();
        let (mut groups, mut firsts) = (Vec::with_capacity(rows.len()), Vec::new());
        let mut key = Vec::new();
        for row in rows {
            key.clear();
            encoders.iter().for_each(|encoder| encoder.put(row, &mut key));
            let next = self.len() as u32;
            let group = self.find_or_add(&mut key, next);
            groups.push(group);
            if group == next {
                firsts.push(row as u32);
                self.bytes += ENTRY_BYTES + 2 * key.len();
                if self.len() >= most {
                    break;
                }
            }
        }
        if !firsts.is_empty() {
            let firsts = UInt32Array::from(firsts);
            self.columns.resize_with(columns.len(), Vec::new);
            for (kept, column) in self.columns.iter_mut().zip(columns) {
                kept.push(take(column, &firsts, None)?);
            }
        }
        Ok(groups)
    }

    /// No key is the start of another, so padding keeps them apart.
    #[inline]
    fn find_or_add(&mut self, key: &mut Vec<u8>, next: u32) -> u32 {
        let length = key.len();
        if length <= INLINE_BYTES {
            let mut padded = [0; INLINE_BYTES];
            key.extend_from_slice(&padded);
            padded.copy_from_slice(&key[..INLINE_BYTES]);
            key.truncate(length);
            return *self.short.entry(padded).or_insert(next);
        }
        self.long.get(key.as_slice()).copied().unwrap_or_else(|| {
            self.long.insert(key.as_slice().into(), next);
            next
        })
    }

    /// Gives the keys, with a row for each group, and forgets them.
    pub(super) fn take(&mut self) -> Result<Vec<ArrayRef>> {
        let join = |run: Vec<ArrayRef>| Ok(concat(&run.iter().map(|a| &**a).collect::<Vec<_>>())?);
        std::mem::take(self).columns.into_iter().map(join).collect()
    }
}

/// Writes the values of an array as bytes that tell where they end.
struct Encoder {
    nulls: Option<NullBuffer>,
    values: Values,
}

enum Values {
    Bits(BooleanBuffer),
    Fixed(Buffer, usize),
    Bytes(BinaryArray),
    List(OffsetBuffer<i32>, Box<Encoder>),
    Struct(Vec<Encoder>),
}

impl Encoder {
    /// Text comes declared as binary, so that bytes which are not UTF-8 stay as they are.
    fn new(array: &dyn Array) -> Self {
        let list = |offsets: &OffsetBuffer<i32>, items: &dyn Array| {
            Values::List(offsets.clone(), Box::new(Self::new(items)))
        };
        let values = match array.data_type() {
            ArrowType::Null => Values::Struct(Vec::new()),
            ArrowType::Boolean => Values::Bits(array.as_boolean().values().clone()),
            ArrowType::Binary => Values::Bytes(array.as_binary().clone()),
            ArrowType::List(_) => list(array.as_list().offsets(), array.as_list::<i32>().values()),
            ArrowType::Map(..) => list(array.as_map().offsets(), array.as_map().entries()),
            ArrowType::Struct(_) => {
                Values::Struct(array.as_struct().columns().iter().map(|a| Self::new(a)).collect())
            }
            fixed => {
                let (width, data) = (fixed.primitive_width().unwrap_or_default(), array.to_data());
                Values::Fixed(data.buffers()[0].slice(data.offset() * width), width)
            }
        };
        Self { nulls: array.logical_nulls(), values }
    }

    #[inline]
    fn put(&self, row: usize, out: &mut Vec<u8>) {
        let is_valid = self.nulls.as_ref().is_none_or(|nulls| nulls.is_valid(row));
        out.push(is_valid.into());
        match &self.values {
            _ if !is_valid => {}
            Values::Bits(bits) => out.push(bits.value(row).into()),
            // A copy of a known size is one instruction.
            Values::Fixed(values, 8) => out.extend_from_slice(&values[row * 8..][..8]),
            Values::Fixed(values, 4) => out.extend_from_slice(&values[row * 4..][..4]),
            Values::Fixed(values, width) => out.extend_from_slice(&values[row * width..][..*width]),
            Values::Bytes(values) => {
                out.extend_from_slice(&values.value_length(row).to_le_bytes());
                out.extend_from_slice(values.value(row));
            }
            Values::List(offsets, items) => {
                let (start, end) = (offsets[row], offsets[row + 1]);
                out.extend_from_slice(&(end - start).to_le_bytes());
                (start..end).for_each(|item| items.put(item as usize, out));
            }
            Values::Struct(fields) => fields.iter().for_each(|field| field.put(row, out)),
        }
    }
}
