//! Brings users' own Arrow arrays to the types that `DataType::to_arrow` gives.
//!
//! `arrow-cast` would replace about 40 lines here, but its release build takes 100 CPU seconds,
//! which every app would pay. It also lets a time of day be out of range, so the checks would have
//! to stay.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrayRef, GenericListArray, OffsetSizeTrait, StructArray};
use arrow_buffer::{ArrowNativeType, NullBuffer, OffsetBuffer};
use arrow_schema::{DataType as A, TimeUnit};

use super::convert::{Offsets, list_array, map_array};
use super::{DataType, StructField, StructType, ToSpark, type_error};
use crate::Result;

const MILLIS_IN_A_DAY: i64 = 86_400_000;

/// Keeps every value, but for fractions of a microsecond. An array that is right is not copied.
pub(crate) fn normalize(array: &ArrayRef) -> Result<ArrayRef> {
    use TimeUnit::*;
    let target = DataType::from_arrow(array.data_type())?.to_arrow()?;
    let nulls = array.nulls().cloned();
    macro_rules! cast {
        ($from:ty => $to:ty, $convert:expr) => {
            cast::<$from, $to>(array, target, $convert)
        };
    }
    match array.data_type() {
        A::UInt8 => cast!(UInt8Type => Int16Type, |v| Some(v.into())),
        A::UInt16 => cast!(UInt16Type => Int32Type, |v| Some(v.into())),
        A::UInt32 => cast!(UInt32Type => Int64Type, |v| Some(v.into())),
        A::UInt64 => cast!(UInt64Type => Decimal128Type, |v| Some(v.into())),
        A::Float16 => cast!(Float16Type => Float32Type, |v| Some(v.into())),
        A::Decimal32(..) => normalize(&cast!(Decimal32Type => Decimal128Type, |v| Some(v.into()))?),
        A::Decimal64(..) => normalize(&cast!(Decimal64Type => Decimal128Type, |v| Some(v.into()))?),
        A::Decimal256(..) => normalize(&cast!(Decimal256Type => Decimal128Type, |v| v.to_i128())?),
        A::Decimal128(precision, _) => {
            array.as_primitive::<Decimal128Type>().validate_decimal_precision(*precision)?;
            Ok(array.clone())
        }
        A::Date64 => {
            cast!(Date64Type => Date32Type, |v| v.div_euclid(MILLIS_IN_A_DAY).try_into().ok())
        }
        A::Timestamp(Microsecond, _) => {
            let same = array.as_primitive::<TimestampMicrosecondType>().clone();
            Ok(Arc::new(same.with_data_type(target)))
        }
        A::Timestamp(Second, _) => cast!(TimestampSecondType => TimestampMicrosecondType, million),
        A::Timestamp(Millisecond, _) => {
            cast!(TimestampMillisecondType => TimestampMicrosecondType, thousand)
        }
        A::Timestamp(Nanosecond, _) => {
            cast!(TimestampNanosecondType => TimestampMicrosecondType, |v| Some(v.div_euclid(1000)))
        }
        A::Duration(Second) => cast!(DurationSecondType => DurationMicrosecondType, million),
        A::Duration(Millisecond) => {
            cast!(DurationMillisecondType => DurationMicrosecondType, thousand)
        }
        A::Duration(Nanosecond) => {
            cast!(DurationNanosecondType => DurationMicrosecondType, |v| Some(v / 1000))
        }
        A::Time32(Second) => {
            cast!(Time32SecondType => Time64NanosecondType, |v| time(million(v.into())?))
        }
        A::Time32(Millisecond) => {
            cast!(Time32MillisecondType => Time64NanosecondType, |v| time(thousand(v.into())?))
        }
        A::Time64(Microsecond) => cast!(Time64MicrosecondType => Time64NanosecondType, time),
        A::Time64(Nanosecond) => {
            cast!(Time64NanosecondType => Time64NanosecondType, |v| time(v.div_euclid(1000)))
        }
        A::LargeUtf8 => rewrite(array.as_string::<i64>().iter()),
        A::Utf8View => rewrite(array.as_string_view().iter()),
        A::LargeBinary => rewrite(array.as_binary::<i64>().iter()),
        A::BinaryView => rewrite(array.as_binary_view().iter()),
        A::FixedSizeBinary(_) => rewrite(array.as_fixed_size_binary().iter()),
        A::Dictionary(..) => {
            let dictionary = array.as_any_dictionary();
            normalize(&arrow_select::take::take(dictionary.values(), dictionary.keys(), None)?)
        }
        A::List(_) => list(array.as_list::<i32>()),
        A::LargeList(_) => list(array.as_list::<i64>()),
        A::FixedSizeList(_, width) => {
            let mut offsets = Offsets::new(array.len());
            (1..=array.len()).try_for_each(|rows| offsets.push(rows * *width as usize))?;
            list_array(offsets.finish(), normalize(array.as_fixed_size_list().values())?, nulls)
        }
        A::Map(..) => {
            let map = array.as_map();
            let (offsets, start, length) = rebased(map.value_offsets())?;
            let part = |part: &ArrayRef| normalize(&part.slice(start, length));
            map_array(offsets, part(map.keys())?, part(map.values())?, nulls)
        }
        A::Struct(_) => {
            let A::Struct(fields) = target else { return Ok(array.clone()) };
            let children =
                array.as_struct().columns().iter().map(normalize).collect::<Result<_>>()?;
            Ok(Arc::new(StructArray::try_new_with_length(fields, children, nulls, array.len())?))
        }
        _ => Ok(array.clone()),
    }
}

/// Makes nullable whatever holds a null outside `masked`. Spark would read it as a zero otherwise.
pub(super) fn admit_nulls(
    schema: &StructType,
    columns: &[ArrayRef],
    masked: Option<&NullBuffer>,
) -> StructType {
    let fields = schema.iter().zip(columns).map(|(field, column)| {
        let nulls = column.nulls().filter(|nulls| nulls.null_count() > 0);
        let has_null = nulls.is_some_and(|nulls| !masked.is_some_and(|mask| mask.contains(nulls)));
        StructField::new(field.name(), admit_inner_nulls(field.data_type(), column))
            .with_nullable(field.is_nullable() || has_null)
            .with_metadata(field.metadata().clone())
    });
    fields.collect()
}

fn admit_inner_nulls(data_type: &DataType, array: &dyn Array) -> DataType {
    let mut admitted = data_type.clone();
    let admit = |inner: &mut DataType, nullable: &mut bool, values: &ArrayRef| {
        *inner = admit_inner_nulls(inner, values);
        *nullable |= values.null_count() > 0;
    };
    match &mut admitted {
        DataType::Array { element, contains_null } => {
            admit(element, contains_null, array.as_list::<i32>().values());
        }
        DataType::Map { key, value, value_contains_null } => {
            admit(key, &mut false, array.as_map().keys());
            admit(value, value_contains_null, array.as_map().values());
        }
        DataType::Struct(fields) => {
            *fields = admit_nulls(fields, array.as_struct().columns(), array.nulls());
        }
        _ => {}
    }
    admitted
}

fn thousand(value: i64) -> Option<i64> {
    value.checked_mul(1000)
}

fn million(value: i64) -> Option<i64> {
    value.checked_mul(1_000_000)
}

/// A time of day in nanoseconds.
fn time(micros: i64) -> Option<i64> {
    (0..MILLIS_IN_A_DAY * 1000).contains(&micros).then(|| micros * 1000)
}

fn cast<F: ArrowPrimitiveType, T: ArrowPrimitiveType>(
    array: &dyn Array,
    target: A,
    convert: impl Fn(F::Native) -> Option<T::Native>,
) -> Result<ArrayRef> {
    let far =
        |v| type_error(format!("the {} value {v:?} is outside Spark's range", array.data_type()));
    let cast =
        array.as_primitive::<F>().try_unary::<_, T, _>(|v| convert(v).ok_or_else(|| far(v)))?;
    Ok(Arc::new(cast.with_data_type(target)))
}

fn rewrite<T: ToSpark>(mut values: impl Iterator<Item = T>) -> Result<ArrayRef> {
    let mut out = T::writer(values.size_hint().0);
    values.try_for_each(|value| value.write(&mut out))?;
    out.finish()
}

/// The offsets from 0, where they started, and how far they reach from there.
fn rebased<O: ArrowNativeType>(offsets: &[O]) -> Result<(OffsetBuffer<i32>, usize, usize)> {
    let (start, end) = (offsets[0].as_usize(), offsets[offsets.len() - 1].as_usize());
    let mut rebased = Offsets::new(offsets.len());
    offsets[1..].iter().try_for_each(|offset| rebased.push(offset.as_usize() - start))?;
    Ok((rebased.finish(), start, end - start))
}

fn list<O: OffsetSizeTrait>(list: &GenericListArray<O>) -> Result<ArrayRef> {
    let (offsets, start, length) = rebased(list.value_offsets())?;
    list_array(offsets, normalize(&list.values().slice(start, length))?, list.nulls().cloned())
}
