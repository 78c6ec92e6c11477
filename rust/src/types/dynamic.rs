//! Converts dynamic [`Value`]s to and from Arrow arrays, a column at a time.

use std::borrow::Cow;
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, StructArray};
use arrow_buffer::NullBuffer;
use arrow_schema::DataType as ArrowType;
use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};

use super::convert::{Offsets, Reader, Writer, list_array, map_array};
use super::resolution::check_resolution;
use super::value::Names;
use super::{CalendarInterval, Decimal, Matrix, Variant, Vector, YearMonthInterval};
use super::{DataType, FromSpark, Row, StructType, ToSpark, Value, order_by_name, type_error};
use crate::{Error, Result};

/// Calls `$leaf::<T>` with the Rust type `T` of a non-nested Spark type. The caller gives the match
/// arms for nested types.
macro_rules! by_type {
    ($data_type:expr, $leaf:ident $arguments:tt, $($other:pat => $arm:expr,)*) => {
        match $data_type {
            DataType::Null => $leaf::<()> $arguments,
            DataType::Boolean => $leaf::<bool> $arguments,
            DataType::Byte => $leaf::<i8> $arguments,
            DataType::Short => $leaf::<i16> $arguments,
            DataType::Integer => $leaf::<i32> $arguments,
            DataType::Long => $leaf::<i64> $arguments,
            DataType::Float => $leaf::<f32> $arguments,
            DataType::Double => $leaf::<f64> $arguments,
            DataType::Decimal { .. } => $leaf::<Decimal> $arguments,
            DataType::String | DataType::CollatedString(_) => $leaf::<&str> $arguments,
            DataType::Char(_) | DataType::Varchar(_) => $leaf::<&str> $arguments,
            DataType::Binary => $leaf::<&[u8]> $arguments,
            DataType::Date => $leaf::<NaiveDate> $arguments,
            DataType::Timestamp => $leaf::<DateTime<Utc>> $arguments,
            DataType::TimestampNtz => $leaf::<NaiveDateTime> $arguments,
            DataType::Time(_) => $leaf::<NaiveTime> $arguments,
            DataType::YearMonthInterval(..) => $leaf::<YearMonthInterval> $arguments,
            DataType::DayTimeInterval(..) => $leaf::<TimeDelta> $arguments,
            DataType::CalendarInterval => $leaf::<CalendarInterval> $arguments,
            DataType::Variant => $leaf::<Variant> $arguments,
            vector if vector.is_vector() => $leaf::<Vector> $arguments,
            matrix if matrix.is_matrix() => $leaf::<Matrix> $arguments,
            $($other => $arm,)*
        }
    };
}

fn unreadable(data_type: &DataType) -> Error {
    Error::internal(format!("an array does not hold its type, {data_type}"))
}

fn read_leaf<'a, T: FromSpark<'a> + ToSpark>(array: &'a dyn Array) -> Result<Vec<Value>> {
    let reader = Reader::<Option<T>>::new(array, "")?;
    let mut values = Vec::with_capacity(array.len());
    for row in 0..array.len() {
        values.push(reader.get(row)?.to_value());
    }
    Ok(values)
}

fn or_null(array: &dyn Array, values: impl Iterator<Item = Value>) -> Vec<Value> {
    values.enumerate().map(|(row, v)| if array.is_null(row) { Value::Null } else { v }).collect()
}

/// Splits `items` into rows at `offsets`.
fn split_by_offsets<T>(
    offsets: &[i32],
    items: impl Iterator<Item = T>,
) -> impl Iterator<Item = Vec<T>> {
    let mut items = items.skip(offsets[0] as usize);
    offsets.windows(2).map(move |ends| items.by_ref().take((ends[1] - ends[0]) as usize).collect())
}

fn read(array: &dyn Array, data_type: &DataType) -> Result<Vec<Value>> {
    by_type!(data_type, read_leaf(array),
        DataType::Array { element, .. } => {
            let list = array.as_list_opt::<i32>().ok_or_else(|| unreadable(data_type))?;
            let elements = read(list.values(), element)?.into_iter();
            Ok(or_null(array, split_by_offsets(list.value_offsets(), elements).map(Value::Array)))
        },
        DataType::Map { key, value, .. } => {
            let map = array.as_map_opt().ok_or_else(|| unreadable(data_type))?;
            let entries = read(map.keys(), key)?.into_iter().zip(read(map.values(), value)?);
            Ok(or_null(array, split_by_offsets(map.value_offsets(), entries).map(Value::Map)))
        },
        DataType::Struct(fields) => {
            let columns = array.as_struct_opt().ok_or_else(|| unreadable(data_type))?.columns();
            let rows = read_rows(fields, array.len(), columns)?;
            Ok(or_null(array, rows.into_iter().map(Value::Struct)))
        },
        DataType::UserDefined(udt) => read(array, udt.sql_type()),
        DataType::Other(_) => Err(unreadable(data_type)),
    )
}

pub(super) fn read_rows(
    schema: &StructType,
    rows: usize,
    columns: &[ArrayRef],
) -> Result<Vec<Row>> {
    let names = Names::new(schema.iter().map(|field| field.name().to_owned()).collect());
    let empty = |_| Row { names: Some(names.clone()), values: Vec::with_capacity(schema.len()) };
    let mut rows: Vec<Row> = (0..rows).map(empty).collect();
    for (field, column) in schema.iter().zip(columns) {
        let values = read(column, field.data_type())
            .map_err(|error| error.context(format!("field `{}`", field.name())))?;
        rows.iter_mut().zip(values).for_each(|(row, value)| row.values.push(value));
    }
    Ok(rows)
}

/// A value to write. `None` is a field of a null struct, which is null even if the schema forbids
/// it.
type Slot<'a> = Option<&'a Value>;

fn does_not_fit(value: &Value, data_type: &DataType) -> Error {
    let shown: String = value.to_string().chars().take(40).collect();
    type_error(format!("the schema's {data_type} can't hold the {} {shown} exactly", value.kind()))
}

/// Rust's literals default to `i32` and `f64`, so a number is narrowed to its column's type if
/// nothing is lost.
fn narrowed<'a>(value: &'a Value, data_type: &DataType) -> Cow<'a, Value> {
    let whole = || i64::from_value(value).ok();
    let narrow = match (data_type, value) {
        (_, Value::Null) => None,
        (DataType::Byte, _) => whole().and_then(|n| n.try_into().ok()).map(Value::Byte),
        (DataType::Short, _) => whole().and_then(|n| n.try_into().ok()).map(Value::Short),
        (DataType::Integer, &Value::Long(n)) => n.try_into().ok().map(Value::Integer),
        (DataType::Float, &Value::Double(x)) => {
            (f64::from(x as f32) == x || x.is_nan()).then_some(Value::Float(x as f32))
        }
        _ => None,
    };
    narrow.map_or(Cow::Borrowed(value), Cow::Owned)
}

fn write_leaf<'a, T: FromSpark<'a> + ToSpark>(
    values: &'a [Cow<Value>],
    data_type: &DataType,
) -> Result<ArrayRef> {
    let mut out = Writer::new(&data_type.to_arrow()?, values.len());
    for value in values {
        Option::<T>::from_value(value)
            .map_err(|_| does_not_fit(value, data_type))?
            .write(&mut out)?;
    }
    let array = out.finish()?;
    check_resolution(&array, data_type).map(|()| array)
}

/// Extracts the content of each non-null value with `open`, and returns those with the null mask.
fn unpack<'a, T>(
    values: &'a [Cow<Value>],
    data_type: &DataType,
    open: impl Fn(&'a Value) -> Option<T>,
) -> Result<(Vec<Option<T>>, Option<NullBuffer>)> {
    let each = values.iter().map(|value| match open(value) {
        None if !value.is_null() => Err(does_not_fit(value, data_type)),
        found => Ok(found),
    });
    let opened = each.collect::<Result<Vec<_>>>()?;
    let nulls: NullBuffer = opened.iter().map(Option::is_some).collect();
    Ok((opened, Some(nulls).filter(|nulls| nulls.null_count() > 0)))
}

fn flatten<'a, T>(lists: &[Option<&'a Vec<T>>]) -> Result<(Offsets, Vec<&'a T>)> {
    let (mut offsets, mut items) = (Offsets::new(lists.len()), Vec::new());
    for list in lists {
        items.extend(list.iter().copied().flatten());
        offsets.push(items.len())?;
    }
    Ok((offsets, items))
}

/// Spark does not check a map for duplicate keys, and its functions then disagree about them.
fn distinct_keys(entries: &[(Value, Value)]) -> Result<()> {
    let mut seen = HashSet::new();
    match entries.iter().find(|(key, _)| entries.len() > 1 && !seen.insert(format!("{key:?}"))) {
        Some((key, _)) => Err(type_error(format!("a map has the key {key} twice"))),
        None => Ok(()),
    }
}

pub(super) fn write<'a>(
    slots: impl Iterator<Item = Slot<'a>>,
    data_type: &DataType,
    nullable: bool,
) -> Result<ArrayRef> {
    let each = slots.map(|slot| match slot {
        Some(Value::Null) if !nullable && *data_type != DataType::Null => {
            Err(type_error("the schema allows no null here, but a value is null"))
        }
        slot => Ok(slot.map_or(Cow::Owned(Value::Null), |value| narrowed(value, data_type))),
    });
    write_values(&each.collect::<Result<Vec<_>>>()?, data_type)
}

fn write_values(values: &[Cow<Value>], data_type: &DataType) -> Result<ArrayRef> {
    macro_rules! unpack {
        ($kind:ident) => {
            unpack(values, data_type, |v| if let Value::$kind(v) = v { Some(v) } else { None })?
        };
    }
    by_type!(data_type, write_leaf(values, data_type),
        DataType::Array { element, contains_null } => {
            let (lists, nulls) = unpack!(Array);
            let (offsets, items) = flatten(&lists)?;
            let elements = write(items.into_iter().map(Some), element, *contains_null);
            list_array(offsets.finish(), elements.map_err(|e| e.context("an element"))?, nulls)
        },
        DataType::Map { key, value, value_contains_null } => {
            let (maps, nulls) = unpack!(Map);
            maps.iter().flatten().try_for_each(|entries| distinct_keys(entries))?;
            let (offsets, entries) = flatten(&maps)?;
            let keys = write(entries.iter().map(|entry| Some(&entry.0)), key, false);
            let keys = keys.map_err(|e| e.context("a key"))?;
            let values = entries.iter().map(|entry| Some(&entry.1));
            let values = write(values, value, *value_contains_null);
            map_array(offsets.finish(), keys, values.map_err(|e| e.context("an entry"))?, nulls)
        },
        DataType::Struct(fields) => {
            let (rows, nulls) = unpack!(Struct);
            let columns = write_rows(fields, &rows)?;
            let ArrowType::Struct(fields) = data_type.to_arrow()? else {
                return Err(unreadable(data_type));
            };
            Ok(Arc::new(StructArray::try_new_with_length(fields, columns, nulls, rows.len())?))
        },
        DataType::UserDefined(udt) => write_values(values, udt.sql_type()),
        DataType::Other(_) => data_type.to_arrow().and(Err(unreadable(data_type))),
    )
}

/// A row's values are matched to the schema's fields as [`order_by_name`] says.
pub(super) fn write_rows(schema: &StructType, rows: &[Option<&Row>]) -> Result<Vec<ArrayRef>> {
    let names = schema.names();
    // Most rows have the names of the row before them.
    let mut latest: (&[String], Option<Rc<[usize]>>) = (&[], None);
    let mut orders = Vec::with_capacity(rows.len());
    for row in rows {
        if let Some(row) = row {
            if row.len() != names.len() {
                let (found, wanted) = (row.len(), names.len());
                let message = format!("a row has {found} values, but {schema} has {wanted}");
                return Err(type_error(message));
            }
            if row.names() != latest.0 {
                latest = (row.names(), order_by_name(row.names(), &names)?.map(Rc::from));
            }
        }
        orders.push(latest.1.clone());
    }
    let columns = schema.iter().enumerate().map(|(index, field)| {
        let slots = rows.iter().zip(&orders).map(|(row, order)| {
            row.map(|row| &row.values[order.as_ref().map_or(index, |order| order[index])])
        });
        write(slots, field.data_type(), field.is_nullable())
            .map_err(|error| error.context(format!("field `{}`", field.name())))
    });
    columns.collect()
}
