//! Checks values against types that are coarser than their Arrow arrays, such as `INTERVAL DAY` and
//! `TIME(0)`.
//!
//! Spark does not check such values: 36 hours in an `INTERVAL DAY` print as one day, but don't
//! equal it.

use arrow_array::cast::AsArray;
use arrow_array::types::{DurationMicrosecondType, IntervalYearMonthType, Time64NanosecondType};
use arrow_array::{Array, ArrowPrimitiveType};

use super::{DataType, DayTimeField, StructField, YearMonthField, type_error};
use crate::Result;

/// Refuses an array that has a value finer than `data_type` can hold, at any depth.
pub(crate) fn check_resolution(array: &dyn Array, data_type: &DataType) -> Result<()> {
    const MINUTE: i64 = 60_000_000;
    let micros = |step| whole_steps::<DurationMicrosecondType>(array, data_type, step, "µs");
    match data_type {
        DataType::DayTimeInterval(_, DayTimeField::Day) => micros(24 * 60 * MINUTE),
        DataType::DayTimeInterval(_, DayTimeField::Hour) => micros(60 * MINUTE),
        DataType::DayTimeInterval(_, DayTimeField::Minute) => micros(MINUTE),
        DataType::YearMonthInterval(_, YearMonthField::Year) => {
            whole_steps::<IntervalYearMonthType>(array, data_type, 12, "months")
        }
        DataType::Time(digits @ ..6) => {
            let step = 10_i64.pow(9 - u32::from(*digits));
            whole_steps::<Time64NanosecondType>(array, data_type, step, "ns after midnight")
        }
        DataType::Array { element, .. } => array
            .as_list_opt::<i32>()
            .map_or(Ok(()), |list| check_resolution(list.values(), element)),
        DataType::Map { key, value, .. } => array.as_map_opt().map_or(Ok(()), |map| {
            check_resolution(map.keys(), key).and_then(|()| check_resolution(map.values(), value))
        }),
        DataType::Struct(fields) => array.as_struct_opt().map_or(Ok(()), |record| {
            let types = fields.iter().map(StructField::data_type);
            record.columns().iter().zip(types).try_for_each(|(a, t)| check_resolution(a, t))
        }),
        _ => Ok(()),
    }
}

fn whole_steps<P: ArrowPrimitiveType<Native: Into<i64>>>(
    array: &dyn Array,
    data_type: &DataType,
    step: i64,
    unit: &str,
) -> Result<()> {
    let values = array.as_primitive_opt::<P>().into_iter().flatten().flatten();
    match values.map(Into::into).find(|value| value % step != 0) {
        Some(value) => Err(type_error(format!(
            "the type {data_type} can't hold a value of {value} {unit} exactly; round the value, \
             or declare a type with a smaller unit"
        ))),
        None => Ok(()),
    }
}
