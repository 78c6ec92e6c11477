//! Converts numbers, and the types that Arrow stores as numbers: dates, times, intervals and
//! decimals.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrayRef, PrimitiveArray};
use arrow_buffer::{NullBuffer, ScalarBuffer};
use arrow_schema::DataType as ArrowType;
use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Timelike, Utc};

use super::{FromSpark, Sink, ToSpark, Typed, Writer, is_void, wrong_array, wrong_value};
use crate::types::{CalendarInterval, DataType, Decimal, Value, YearMonthInterval, type_error};
use crate::types::{DayTimeField, YearMonthField};
use crate::{Error, Result};

pub struct PrimitiveSink<P: ArrowPrimitiveType> {
    values: Vec<P::Native>,
    data_type: ArrowType,
}

impl<P: ArrowPrimitiveType> Sink for PrimitiveSink<P> {
    fn new(data_type: &ArrowType, capacity: usize) -> Self {
        let fits = PrimitiveArray::<P>::is_compatible(data_type);
        let data_type = if fits { data_type.clone() } else { P::DATA_TYPE };
        Self { values: Vec::with_capacity(capacity), data_type }
    }

    #[inline]
    fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    fn bytes(&self) -> usize {
        size_of_val(self.values.as_slice())
    }

    #[inline]
    fn skip(&mut self) {
        self.values.push(P::Native::default());
    }

    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef> {
        let array = PrimitiveArray::<P>::try_new(self.values.into(), nulls)?;
        Ok(Arc::new(array.with_data_type(self.data_type)))
    }
}

/// The array's values if they are `P`s, widened to `N`.
fn widened<P, N>(array: &dyn Array) -> Option<ScalarBuffer<N>>
where
    P: ArrowPrimitiveType,
    N: arrow_buffer::ArrowNativeType + From<P::Native>,
{
    Some(array.as_primitive_opt::<P>()?.values().iter().map(|&value| N::from(value)).collect())
}

/// Returns the array's values if they are `P`s, or an empty buffer if the array is void.
fn exact<P: ArrowPrimitiveType>(array: &dyn Array) -> Option<ScalarBuffer<P::Native>> {
    let values = array.as_primitive_opt::<P>().map(|array| array.values().clone());
    values.or_else(|| is_void(array).then(|| Vec::new().into()))
}

/// On drop, truncates the slots that an error or a panic left unwritten, so that the earlier values
/// are kept.
struct Written<'a, T> {
    values: &'a mut Vec<T>,
    count: usize,
}

impl<T> Drop for Written<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.values.truncate(self.count);
    }
}

/// Defines the conversions for a numeric type. Each also reads the narrower Spark types that follow
/// it.
macro_rules! numbers {
    ($($rust:ty: $variant:ident $arrow:ident $(, $narrow_variant:ident $narrow:ident)*;)*) => {$(
        impl Typed for $rust {
            type Owned = Self;

            fn spark_type() -> DataType {
                DataType::$variant
            }
        }

        impl ToSpark for $rust {
            type Sink = PrimitiveSink<$arrow>;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                out.sink.values.push(*self);
                Ok(())
            }

            #[inline]
            fn write_all(items: &[Self], out: &mut Writer<Self::Sink>) -> Result<()> {
                out.sink.values.extend_from_slice(items);
                Ok(())
            }

            /// With no `push` in it, the loop can be vectorised.
            #[inline]
            fn write_each<E: From<Error>>(
                rows: Range<usize>,
                out: &mut Writer<Self::Sink>,
                _: usize,
                mut value: impl FnMut(usize) -> Result<Self, E>,
            ) -> Result<ControlFlow<()>, E> {
                let start = out.len();
                out.sink.values.resize(start + rows.len(), Self::default());
                let mut written = Written { values: &mut out.sink.values, count: start };
                for (slot, row) in written.values[start..].iter_mut().zip(rows) {
                    *slot = value(row)?;
                    written.count += 1;
                }
                Ok(ControlFlow::Continue(()))
            }

            fn to_value(&self) -> Value {
                Value::$variant(*self)
            }
        }

        impl FromSpark<'_> for $rust {
            type Source = ScalarBuffer<$rust>;

            fn source(array: &dyn Array, path: &str) -> Result<Self::Source> {
                exact::<$arrow>(array)
                    $(.or_else(|| widened::<$narrow, _>(array)))*
                    .ok_or_else(|| wrong_array::<Self>(array, path))
            }

            #[inline]
            fn read(source: &Self::Source, row: usize) -> Result<Self> {
                Ok(source[row])
            }

            #[inline]
            fn read_all(source: &Self::Source, rows: Range<usize>) -> Result<Vec<Self>> {
                Ok(source[rows].to_vec())
            }

            fn from_value(value: &Value) -> Result<Self> {
                match *value {
                    Value::$variant(value) => Ok(value),
                    $(Value::$narrow_variant(value) => Ok(value.into()),)*
                    _ => Err(wrong_value::<Self>(value)),
                }
            }
        }
    )*};
}

numbers! {
    i8: Byte Int8Type;
    i16: Short Int16Type, Byte Int8Type;
    i32: Integer Int32Type, Short Int16Type, Byte Int8Type;
    i64: Long Int64Type, Integer Int32Type, Short Int16Type, Byte Int8Type;
    f32: Float Float32Type, Short Int16Type, Byte Int8Type;
    f64: Double Float64Type, Float Float32Type, Integer Int32Type, Short Int16Type, Byte Int8Type;
}

#[cold]
fn out_of_range(value: impl std::fmt::Debug, data_type: DataType, side: &str) -> Error {
    type_error(format!("the {data_type} {value:?} is outside the range that {side} can hold"))
}

/// Defines the conversions for types that Arrow stores as one number. Each conversion returns
/// `None` when out of range.
macro_rules! coded {
    ($(
        $rust:ty: $variant:ident $(($($argument:expr),*))?, $arrow:ident,
        $encode:expr, $decode:expr;
    )*) => {$(
        impl Typed for $rust {
            type Owned = Self;

            fn spark_type() -> DataType {
                DataType::$variant $(($($argument),*))?
            }
        }

        impl ToSpark for $rust {
            type Sink = PrimitiveSink<$arrow>;

            #[inline]
            fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
                let encode: fn(&Self) -> Option<_> = $encode;
                let far = || out_of_range(self, Self::spark_type(), "Spark");
                out.sink.values.push(encode(self).ok_or_else(far)?);
                Ok(())
            }

            fn to_value(&self) -> Value {
                Value::$variant(*self)
            }
        }

        coded!(@read $rust: $variant, $arrow, $decode);
    )*};
    (@read $rust:ty: $variant:ident, $arrow:ident, $decode:expr) => {
        impl FromSpark<'_> for $rust {
            type Source = ScalarBuffer<<$arrow as ArrowPrimitiveType>::Native>;

            fn source(array: &dyn Array, path: &str) -> Result<Self::Source> {
                // The two kinds of timestamp share an array type, and differ in having a zone.
                let zoned = matches!(array.data_type(), ArrowType::Timestamp(_, Some(_)));
                let is_instant = Self::spark_type() == DataType::Timestamp;
                exact::<$arrow>(array)
                    .filter(|_| is_void(array) || zoned == is_instant)
                    .ok_or_else(|| wrong_array::<Self>(array, path))
            }

            #[inline]
            fn read(source: &Self::Source, row: usize) -> Result<Self> {
                let decode: fn(<$arrow as ArrowPrimitiveType>::Native) -> Option<Self> = $decode;
                let stored = source[row];
                decode(stored).ok_or_else(|| out_of_range(stored, Self::spark_type(), "chrono"))
            }

            fn from_value(value: &Value) -> Result<Self> {
                match *value {
                    Value::$variant(value) => Ok(value),
                    _ => Err(wrong_value::<Self>(value)),
                }
            }
        }
    };
}

/// The days from 0001-01-01, which is day 1, to 1970-01-01.
const EPOCH_DAY: i32 = 719_163;
const NANOS: i64 = 1_000_000_000;

coded! {
    NaiveDate: Date, Date32Type,
        |date| Some(chrono::Datelike::num_days_from_ce(date) - EPOCH_DAY),
        |days| NaiveDate::from_num_days_from_ce_opt(days.checked_add(EPOCH_DAY)?);
    NaiveDateTime: TimestampNtz, TimestampMicrosecondType,
        |time| Some(time.and_utc().timestamp_micros()),
        |micros| Some(DateTime::from_timestamp_micros(micros)?.naive_utc());
    NaiveTime: Time(6), Time64NanosecondType,
        |time| {
            // Spark has no leap second, which chrono shows as a fraction of 1 or more.
            let micros = i64::from(time.nanosecond() / 1000).min(999_999);
            Some(i64::from(time.num_seconds_from_midnight()) * NANOS + micros * 1000)
        },
        |nanos| {
            let seconds = (nanos / NANOS).try_into().ok()?;
            NaiveTime::from_num_seconds_from_midnight_opt(seconds, (nanos % NANOS).try_into().ok()?)
        };
    TimeDelta: DayTimeInterval(DayTimeField::Day, DayTimeField::Second), DurationMicrosecondType,
        TimeDelta::num_microseconds,
        |micros| Some(TimeDelta::microseconds(micros));
    YearMonthInterval: YearMonthInterval(YearMonthField::Year, YearMonthField::Month),
        IntervalYearMonthType,
        |interval| Some(interval.months()),
        |months| Some(YearMonthInterval::from_months(months));
    CalendarInterval: CalendarInterval, IntervalMonthDayNanoType,
        |i| {
            let nanos = i.microseconds().checked_mul(1000)?;
            Some(IntervalMonthDayNano::new(i.months(), i.days(), nanos))
        },
        |i| Some(CalendarInterval::new(i.months, i.days, i.nanoseconds / 1000));
}

coded!(@read DateTime<Utc>: Timestamp, TimestampMicrosecondType, DateTime::from_timestamp_micros);

impl<Z: TimeZone> Typed for DateTime<Z> {
    type Owned = Self;

    fn spark_type() -> DataType {
        DataType::Timestamp
    }
}

impl<Z: TimeZone> ToSpark for DateTime<Z> {
    type Sink = PrimitiveSink<TimestampMicrosecondType>;

    #[inline]
    fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
        out.sink.values.push(self.timestamp_micros());
        Ok(())
    }

    fn to_value(&self) -> Value {
        Value::Timestamp(self.to_utc())
    }
}

impl Typed for Decimal {
    type Owned = Self;

    fn spark_type() -> DataType {
        DataType::decimal(38, 18)
    }
}

impl ToSpark for Decimal {
    type Sink = PrimitiveSink<Decimal128Type>;

    #[inline]
    fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()> {
        let ArrowType::Decimal128(precision, scale) = out.sink.data_type else {
            return Err(Error::internal("a decimal's writer has another type"));
        };
        out.sink.values.push(self.fit(precision, scale as u8)?);
        Ok(())
    }

    fn to_value(&self) -> Value {
        Value::Decimal(*self)
    }

    fn literal_type(&self) -> DataType {
        DataType::decimal(self.precision(), self.scale())
    }
}

impl FromSpark<'_> for Decimal {
    type Source = (ScalarBuffer<i128>, u8);

    fn source(array: &dyn Array, path: &str) -> Result<Self::Source> {
        let scale = if let ArrowType::Decimal128(_, s) = array.data_type() { *s as u8 } else { 0 };
        let values = exact::<Decimal128Type>(array)
            .or_else(|| widened::<Int64Type, _>(array))
            .or_else(|| widened::<Int32Type, _>(array))
            .or_else(|| widened::<Int16Type, _>(array))
            .or_else(|| widened::<Int8Type, _>(array));
        Ok((values.ok_or_else(|| wrong_array::<Self>(array, path))?, scale))
    }

    #[inline]
    fn read((values, scale): &Self::Source, row: usize) -> Result<Self> {
        Self::new(values[row], *scale)
    }

    fn from_value(value: &Value) -> Result<Self> {
        match value {
            Value::Decimal(value) => Ok(*value),
            _ => i64::from_value(value).map(Self::from).map_err(|_| wrong_value::<Self>(value)),
        }
    }
}
