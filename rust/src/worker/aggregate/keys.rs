//! Numbers the distinct grouping keys in the order in which they appear.
//!
//! Keys are equal when their encodings in Arrow's row format are. The JVM has normalised NaN and
//! -0.0, and Spark's final aggregate merges the keys that only a collation makes equal.

use std::collections::HashMap;
use std::ops::Range;

use arrow_array::{ArrayRef, UInt32Array};
use arrow_row::{RowConverter, Rows, SortField};
use arrow_select::{concat::concat, take::take};

use crate::Result;

/// A key of up to this size is stored inside the hash map, without an allocation of its own.
const INLINE_BYTES: usize = 16;

/// What a group costs in a hash map, which is often half empty.
const ENTRY_BYTES: usize = 40;

/// The key columns of one batch.
pub(super) struct BatchKeys {
    columns: Vec<ArrayRef>,
    /// Has no rows if there are no columns.
    encoded: Rows,
}

impl BatchKeys {
    pub(super) fn new(columns: &[ArrayRef]) -> Result<Self> {
        let fields = columns.iter().map(|column| SortField::new(column.data_type().clone()));
        let encoded = RowConverter::new(fields.collect())?.convert_columns(columns)?;
        Ok(Self { columns: columns.to_vec(), encoded })
    }
}

/// The distinct keys so far, each with its group's number.
#[derive(Default)]
pub(super) struct Keys {
    short: HashMap<[u8; INLINE_BYTES], u32, ahash::RandomState>,
    long: HashMap<Box<[u8]>, u32, ahash::RandomState>,
    /// For each key column, the arrays that together have a row for each group.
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

    /// Returns the group of each of `rows`, but stops after the row that makes `max_groups`.
    pub(super) fn assign(
        &mut self,
        batch: &BatchKeys,
        rows: Range<usize>,
        max_groups: usize,
    ) -> Result<Vec<u32>> {
        let has_columns = !batch.columns.is_empty();
        if !has_columns && self.len() == 1 {
            return Ok(vec![0; rows.len()]);
        }
        let (mut groups, mut first_rows) = (Vec::with_capacity(rows.len()), Vec::new());
        for row in rows {
            let key = if has_columns { batch.encoded.row(row).data() } else { &[] };
            let new_group = self.len() as u32;
            let group = self.find_or_add(key, new_group);
            groups.push(group);
            if group == new_group {
                first_rows.push(row as u32);
                self.bytes += ENTRY_BYTES + 2 * key.len();
                if self.len() >= max_groups {
                    break;
                }
            }
        }
        if !first_rows.is_empty() {
            let first_rows = UInt32Array::from(first_rows);
            self.columns.resize_with(batch.columns.len(), Vec::new);
            for (kept, column) in self.columns.iter_mut().zip(&batch.columns) {
                kept.push(take(column, &first_rows, None)?);
            }
        }
        Ok(groups)
    }

    /// No encoded key is a prefix of another, so keys stay distinct when they are padded.
    #[inline]
    fn find_or_add(&mut self, key: &[u8], new_group: u32) -> u32 {
        if key.len() <= INLINE_BYTES {
            let mut padded = [0; INLINE_BYTES];
            padded[..key.len()].copy_from_slice(key);
            return *self.short.entry(padded).or_insert(new_group);
        }
        self.long.get(key).copied().unwrap_or_else(|| {
            self.long.insert(key.into(), new_group);
            new_group
        })
    }

    /// Returns the key columns, with a row for each group, and removes all keys.
    pub(super) fn take(&mut self) -> Result<Vec<ArrayRef>> {
        let join = |parts: Vec<ArrayRef>| Ok(concat(&Vec::from_iter(parts.iter().map(|a| &**a)))?);
        std::mem::take(self).columns.into_iter().map(join).collect()
    }
}
