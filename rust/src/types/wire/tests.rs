//! Tests that batches survive the wire format, and that damaged ones are refused.

use std::collections::BTreeMap;

use chrono::{DateTime, NaiveDate, NaiveTime, TimeDelta};

use super::*;
use crate::fuzz;
use crate::types::batches::{Decoded, encode_values};
use crate::types::convert::Offsets;
use crate::types::{DataType, Decimal, Matrix, StructType, Vector};

fn padded(words: &[i32]) -> Vec<u8> {
    let mut out = Vec::new();
    put(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>(), &mut out);
    out
}

fn batch(buffers: &[&[i32]]) -> Vec<u8> {
    buffers.iter().flat_map(|words| padded(words)).collect()
}

#[test]
fn a_sliced_array_is_written_from_zero() {
    let text: ArrayRef = Arc::new(StringArray::from(vec![Some("xyz"), Some("a"), None, Some("z")]));
    let mut out = vec![9];
    encode(2, &[text.slice(1, 2)], &mut out).unwrap();
    assert_eq!(out[1..], batch(&[&[2, 1], &[2, 1, 1], &[0b01], &[0, 1, 1], &[b'a'.into()]]));
}

#[test]
fn an_aligned_batch_is_shared_and_any_other_is_copied() {
    let bytes = batch(&[&[1, 1], &[1], &[7, 0, 0, 0]]);
    for shift in [0, 1] {
        let mut aligned = MutableBuffer::from_len_zeroed(shift);
        aligned.extend_from_slice(&bytes);
        let buffer = Buffer::from(aligned).slice(shift);
        let (_, columns) = decode(buffer.clone(), &[ArrowType::Decimal128(5, 0)]).unwrap();
        let values = columns[0].to_data().buffers()[0].clone();
        assert_eq!(values.typed_data::<i128>(), [7]);
        assert_eq!(values.as_ptr() == buffer[32..].as_ptr(), shift == 0);
    }
}

#[test]
fn a_null_where_spark_promised_none_is_still_read() {
    let schema = StructType::from_ddl("s struct<x: int not null> not null").unwrap();
    let bytes = batch(&[&[2, 1], &[2, 1], &[0b01], &[2, 2], &[0b00], &[5, 5]]);
    let decoded = Decoded::new(bytes, &schema.arrow_types().unwrap()).unwrap();
    let rows = decoded.into_record_batch(&schema.to_arrow().unwrap().into()).unwrap();
    assert_eq!(
        (rows.column(0).null_count(), rows.column(0).as_struct().column(0).null_count()),
        (1, 2)
    );
}

#[test]
fn bytes_under_a_null_are_not_text() {
    let bytes = batch(&[&[2, 1], &[2, 1, 2], &[0b10], &[0, 1, 2], &[0x61ff]]);
    let (_, columns) = decode(bytes.into(), &[DataType::String.to_arrow().unwrap()]).unwrap();
    assert_eq!(columns[0].as_string::<i32>().iter().collect::<Vec<_>>(), [None, Some("a")]);
}

#[test]
fn offsets_past_2_gib_are_an_error() {
    let mut offsets = Offsets::new(1);
    offsets.push(i32::MAX as usize).unwrap();
    assert!(offsets.push(1 << 31).unwrap_err().message().contains("2 GiB"));
}

#[test]
fn a_damaged_batch_is_an_error_or_valid_arrays() {
    let row = |n: i32| {
        let text = (n % 3 > 0).then(|| "é".repeat(n as usize));
        let map = BTreeMap::from([(n, (n % 2 == 0).then_some((true, Decimal::from(n))))]);
        let times = (DateTime::UNIX_EPOCH, NaiveDate::MIN, NaiveTime::MIN, TimeDelta::days(1));
        let (sparse, matrix) = (Vector::sparse(4, [(1, 2.0)]), Matrix::dense(1, 2, [1.0, 2.0]));
        let linalg = (Vector::dense([1.0]), sparse.unwrap(), matrix.unwrap());
        (text.clone(), vec![text; n as usize % 3], map, (), linalg, times)
    };
    let is_valid = encode_values((0..9).map(row)).unwrap();
    let (types, bytes) = (is_valid.schema.arrow_types().unwrap(), &is_valid.batches[0]);
    assert!((0..bytes.len()).all(|end| decode(bytes[..end].into(), &types).is_err()));

    fuzz::run(&[bytes], 3000, |bytes| {
        let Ok(decoded) = Decoded::new(bytes.to_vec(), &types) else { return false };
        decoded.columns.iter().for_each(|column| column.to_data().validate_full().unwrap());
        let mut again = Vec::new();
        encode(decoded.rows, &decoded.columns, &mut again).unwrap();
        assert_eq!(Decoded::new(again, &types).unwrap().columns, decoded.columns);
        assert!(decoded.into_rows(&is_valid.schema).ok().is_none_or(|rows| rows.len() == 9));
        true
    });
}
