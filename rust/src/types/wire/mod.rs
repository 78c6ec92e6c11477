//! The wire format of the batches that pass between Rust and the JVM.
//!
//! Both sides know the schema, so a batch holds only Arrow's buffers. All is little-endian, and
//! each buffer is padded with zeros to a multiple of 16 bytes.
//!
//! ```text
//! batch := i32 rows, i32 columns, 8 zero bytes, an array for each column
//! array := i32 length, i32 null_count, i32 data_bytes, i32 0,
//!          the validity bitmap, if null_count > 0 and the type is not void, then
//!          void: nothing                | boolean: a bitmap
//!          fixed width: the values      | string, binary: length + 1 offsets from 0, the data
//!          list: offsets, the elements  | map: offsets, the keys, the values
//!          struct: an array for each field
//! ```

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BinaryArray, BooleanArray, NullArray, StringArray};
use arrow_array::{StructArray, make_array};
use arrow_buffer::{BooleanBuffer, Buffer, MutableBuffer, NullBuffer, OffsetBuffer, ScalarBuffer};
use arrow_data::ArrayData;
use arrow_schema::DataType as ArrowType;

use super::arrow::map_types;
use super::convert::{list_array, map_array};
use super::{ToSpark, type_error};
use crate::{Error, Result};

const ALIGNMENT: usize = 16;

const _: () = assert!(cfg!(target_endian = "little"), "batches are little-endian");

/// Returns the number of rows and the columns, which share `buffer` if it is aligned.
pub(crate) fn decode(mut buffer: Buffer, types: &[ArrowType]) -> Result<(usize, Vec<ArrayRef>)> {
    if buffer.as_ptr().align_offset(ALIGNMENT) != 0 {
        let mut aligned = MutableBuffer::with_capacity(buffer.len());
        aligned.extend_from_slice(buffer.as_slice());
        buffer = aligned.into();
    }
    let mut input = BatchReader { buffer, at: 0 };
    let [rows, columns, _] = input.header()?;
    check(columns == types.len(), "the wrong number of columns")?;
    let columns = types.iter().map(|column| input.array(column, rows)).collect::<Result<_>>()?;
    check(input.at == input.buffer.len(), "bytes after its end")?;
    Ok((rows, columns))
}

fn check(is_valid: bool, fault: &str) -> Result<()> {
    if is_valid { Ok(()) } else { Err(Error::internal(format!("a batch has {fault}"))) }
}

struct BatchReader {
    buffer: Buffer,
    at: usize,
}

impl BatchReader {
    fn take(&mut self, bytes: usize) -> Result<Buffer> {
        let padded = bytes.next_multiple_of(ALIGNMENT);
        check(padded <= self.buffer.len() - self.at, "too few bytes")?;
        self.at += padded;
        Ok(self.buffer.slice_with_length(self.at - padded, bytes))
    }

    fn header(&mut self) -> Result<[usize; 3]> {
        let words = ScalarBuffer::<i32>::from(self.take(16)?);
        check(words.iter().all(|&word| word >= 0), "a negative size")?;
        Ok([0, 1, 2].map(|index| words[index] as usize))
    }

    fn bits(&mut self, length: usize) -> Result<BooleanBuffer> {
        Ok(BooleanBuffer::new(self.take(length.div_ceil(8))?, 0, length))
    }

    /// Returns the offsets, and the last of them.
    fn offsets(&mut self, length: usize) -> Result<(OffsetBuffer<i32>, usize)> {
        let offsets = ScalarBuffer::<i32>::from(self.take(4 * (length + 1))?);
        // With no early exit, this loop is vectorised.
        let rising = offsets.iter().zip(&offsets[1..]).fold(true, |all, (a, b)| all & (a <= b));
        check(offsets[0] == 0 && rising, "offsets out of order")?;
        let end = offsets[length] as usize;
        // SAFETY: there is at least one offset, the first is 0, and none is below the one before.
        Ok((unsafe { OffsetBuffer::new_unchecked(offsets) }, end))
    }

    fn array(&mut self, data_type: &ArrowType, expected: usize) -> Result<ArrayRef> {
        let [length, null_count, data_bytes] = self.header()?;
        check(length == expected, "an array of the wrong length")?;
        if data_type.is_null() {
            return Ok(Arc::new(NullArray::new(length)));
        }
        let nulls = if null_count > 0 { Some(NullBuffer::new(self.bits(length)?)) } else { None };
        Ok(match data_type {
            ArrowType::Boolean => Arc::new(BooleanArray::new(self.bits(length)?, nulls)),
            ArrowType::Utf8 | ArrowType::Binary => {
                let (offsets, _) = self.offsets(length)?;
                let bytes = BinaryArray::try_new(offsets, self.take(data_bytes)?, nulls)?;
                if *data_type == ArrowType::Utf8 { text(&bytes)? } else { Arc::new(bytes) }
            }
            ArrowType::List(element) => {
                let (offsets, end) = self.offsets(length)?;
                list_array(offsets, self.array(element.data_type(), end)?, nulls)?
            }
            ArrowType::Struct(fields) => {
                let children = fields.iter().map(|field| self.array(field.data_type(), length));
                let children = children.collect::<Result<_>>()?;
                Arc::new(StructArray::try_new_with_length(fields.clone(), children, nulls, length)?)
            }
            _ => match map_types(data_type) {
                Some((key, value)) => {
                    let (offsets, end) = self.offsets(length)?;
                    map_array(offsets, self.array(key, end)?, self.array(value, end)?, nulls)?
                }
                None => {
                    let values = self.take(length * width(data_type)?)?;
                    let data = ArrayData::builder(data_type.clone()).len(length).nulls(nulls);
                    make_array(data.add_buffer(values).build()?)
                }
            },
        })
    }
}

/// Spark lets a string hold any bytes. As in PySpark, what is not UTF-8 becomes U+FFFD.
fn text(bytes: &BinaryArray) -> Result<ArrayRef> {
    let (offsets, data, nulls) = bytes.clone().into_parts();
    if data.is_ascii() {
        // SAFETY: the parts make a valid binary array, and any slice of ASCII is valid UTF-8.
        return Ok(Arc::new(unsafe { StringArray::new_unchecked(offsets, data, nulls) }));
    }
    if let Ok(text) = StringArray::try_new(offsets, data, nulls) {
        return Ok(Arc::new(text));
    }
    let mut out = str::writer(bytes.len());
    bytes.iter().try_for_each(|value| value.map(String::from_utf8_lossy).write(&mut out))?;
    out.finish()
}

fn width(data_type: &ArrowType) -> Result<usize> {
    let unknown = || Error::internal(format!("a batch can't hold Arrow's {data_type}"));
    data_type.primitive_width().ok_or_else(unknown)
}

/// Appends a batch to `out`. The columns have the types that `DataType::to_arrow` gives.
pub(crate) fn encode(rows: usize, columns: &[ArrayRef], out: &mut Vec<u8>) -> Result<()> {
    check(columns.iter().all(|column| column.len() == rows), "a column of the wrong length")?;
    put_header([rows, columns.len(), 0], out)?;
    columns.iter().try_for_each(|column| put_array(column, out))
}

fn put(bytes: &[u8], out: &mut Vec<u8>) {
    out.reserve(bytes.len() + ALIGNMENT);
    out.extend_from_slice(bytes);
    pad(bytes.len(), out);
}

fn pad(written: usize, out: &mut Vec<u8>) {
    out.extend_from_slice(&[0; ALIGNMENT][..written.next_multiple_of(ALIGNMENT) - written]);
}

fn put_header(words: [usize; 3], out: &mut Vec<u8>) -> Result<()> {
    for word in words {
        let too_long = |_| type_error(format!("a batch can't hold {word} values; split it"));
        out.extend(i32::try_from(word).map_err(too_long)?.to_le_bytes());
    }
    pad(12, out);
    Ok(())
}

fn put_bits(bits: &BooleanBuffer, out: &mut Vec<u8>) {
    let (start, bytes) = (out.len(), bits.len().div_ceil(8));
    put(&bits.sliced()[..bytes], out);
    // A slice's last byte may hold bits of the rows after it.
    if let spare @ 1.. = bits.len() % 8 {
        out[start + bytes - 1] &= (1 << spare) - 1;
    }
}

/// Where the rows' data starts, and its length.
fn extent(offsets: &OffsetBuffer<i32>) -> (usize, usize) {
    (offsets[0] as usize, (offsets[offsets.len() - 1] - offsets[0]) as usize)
}

fn put_offsets(offsets: &OffsetBuffer<i32>, out: &mut Vec<u8>) -> (usize, usize) {
    match offsets[0] {
        0 => put(offsets.inner().inner(), out),
        first => {
            out.extend(offsets.iter().flat_map(|offset| (offset - first).to_le_bytes()));
            pad(4 * offsets.len(), out);
        }
    }
    extent(offsets)
}

fn put_array(array: &dyn Array, out: &mut Vec<u8>) -> Result<()> {
    let text = array.as_string_opt::<i32>().map(|text| (text.offsets(), text.values()));
    let bytes =
        text.or(array.as_binary_opt::<i32>().map(|bytes| (bytes.offsets(), bytes.values())));
    let data_bytes = bytes.map_or(0, |(offsets, _)| extent(offsets).1);
    put_header([array.len(), array.logical_null_count(), data_bytes], out)?;
    if let Some(nulls) = array.nulls().filter(|nulls| nulls.null_count() > 0) {
        put_bits(nulls.inner(), out);
    }
    if let Some((offsets, data)) = bytes {
        let (start, length) = put_offsets(offsets, out);
        put(&data[start..start + length], out);
        return Ok(());
    }
    match array.data_type() {
        ArrowType::Null => {}
        ArrowType::Boolean => put_bits(array.as_boolean().values(), out),
        ArrowType::List(_) => {
            let list = array.as_list::<i32>();
            let (start, length) = put_offsets(list.offsets(), out);
            put_array(&list.values().slice(start, length), out)?;
        }
        ArrowType::Map(..) => {
            let map = array.as_map();
            let (start, length) = put_offsets(map.offsets(), out);
            put_array(&map.keys().slice(start, length), out)?;
            put_array(&map.values().slice(start, length), out)?;
        }
        ArrowType::Struct(_) => {
            array.as_struct().columns().iter().try_for_each(|child| put_array(child, out))?;
        }
        fixed => {
            let (width, data) = (width(fixed)?, array.to_data());
            put(&data.buffers()[0][data.offset() * width..][..data.len() * width], out);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests;
