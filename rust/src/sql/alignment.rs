//! Aligns the columns of two datasets before a set operation such as `union`.
//!
//! Spark matches the columns and fields of the two sides by position, and widens their numbers to a
//! type that may not hold them. A dataset's rows must read the same after the operation as before
//! it.

use super::DataFrame;
use super::conform::{conformed, is_tuple, tuple_field};
use crate::functions::col;
use crate::types::{DataType, StructField, StructType, order_by_name};
use crate::{Error, Result};

/// Returns both frames, with the columns and fields of `right` in the order that they have in
/// `left`.
///
/// `read_as` is the schema of the Rust type, which shows where it has tuples. Those are matched by
/// position, and everything else by name.
#[track_caller]
pub(super) fn aligned(
    left: &DataFrame,
    right: &DataFrame,
    read_as: Option<&StructType>,
) -> Result<(DataFrame, DataFrame)> {
    let pairs = pair_fields(left.cached_schema()?, right.cached_schema()?, read_as);
    let pairs = match pairs {
        Ok(pairs) => pairs,
        Err(error) => return Err(error.context("the datasets can't be combined").at_caller()),
    };
    let (left_columns, right_columns) = pairs.into_iter().map(|[a, b]| (a, b)).unzip();
    Ok((rebuilt(left, left_columns)?, rebuilt(right, right_columns)?))
}

/// A field's original position, and the field as the operation must see it.
type Paired = (usize, StructField);

/// Reorders and converts a frame's columns to `columns`, unless they match already.
#[track_caller]
fn rebuilt(frame: &DataFrame, columns: Vec<Paired>) -> Result<DataFrame> {
    let own = frame.cached_schema()?.fields();
    if columns.iter().enumerate().all(|(i, (from, field))| i == *from && *field == own[i]) {
        return Ok(frame.clone());
    }
    // The columns' own names may repeat.
    let numbered = frame.to_df(Vec::from_iter((0..own.len()).map(tuple_field)))?;
    let columns = columns.iter().map(|(from, field)| {
        let (found, wanted) = (own[*from].data_type(), field.data_type());
        let receiver = format!("the column `{}` of the combined datasets", field.name());
        conformed(col(tuple_field(*from)), found, wanted, &receiver).alias(field.name())
    });
    numbered.select(Vec::from_iter(columns))
}

/// Matches each field of `left` with one of `right`, in the order of `left`.
fn pair_fields(
    left: &StructType,
    right: &StructType,
    read_as: Option<&StructType>,
) -> Result<Vec<[Paired; 2]>> {
    if left.len() != right.len() {
        return Err(different_fields(left, right));
    }
    let by_position = read_as.is_some_and(is_tuple);
    let order = if by_position { None } else { order_by_name(&right.names(), &left.names())? };
    let pair = |(i, own): (usize, &StructField)| {
        let j = order.as_ref().map_or(i, |order| order[i]);
        let read_as = read_as.and_then(|fields| match by_position {
            true => fields.fields().get(i),
            false => fields.field(own.name()).ok(),
        });
        let other = &right.fields()[j];
        let (a, b) =
            pair_types(own.data_type(), other.data_type(), read_as.map(StructField::data_type))?;
        Ok([(i, own.clone().with_type(a)), (j, other.clone().with_type(b))])
    };
    left.iter().enumerate().map(pair).collect()
}

pub(super) fn different_fields(left: &StructType, right: &StructType) -> Error {
    Error::invalid(format!(
        "both datasets need the same columns, but one has {left} and the other {right}; select \
         those that they share"
    ))
}

/// Returns the types that the two sides must be converted to, so that Spark combines them without
/// loss.
fn pair_types(
    left: &DataType,
    right: &DataType,
    read_as: Option<&DataType>,
) -> Result<(DataType, DataType)> {
    use DataType::{Array, Double, Float, Integer, Long, Map, Struct};
    let (mut left, mut right) = (left.clone(), right.clone());
    let pair_inner = |a: &mut DataType, b: &mut DataType, read_as: Option<&DataType>| {
        pair_types(a, b, read_as).map(|paired| (*a, *b) = paired)
    };
    match (&mut left, &mut right) {
        (a, b) if a == b => {}
        (Struct(a), Struct(b)) => {
            let read_as = if let Some(Struct(fields)) = read_as { Some(fields) } else { None };
            let pairs = pair_fields(a, b, read_as)?;
            let side = |side: usize| pairs.iter().map(|pair| pair[side].1.clone()).collect();
            (*a, *b) = (side(0), side(1));
        }
        (Array { element: a, .. }, Array { element: b, .. }) => {
            let read_as =
                if let Some(Array { element, .. }) = read_as { Some(element) } else { None };
            pair_inner(a, b, read_as.map(Box::as_ref))?;
        }
        (Map { key: key_a, value: a, .. }, Map { key: key_b, value: b, .. }) => {
            let read_as = match read_as {
                Some(Map { key, value, .. }) => Some((&**key, &**value)),
                _ => None,
            };
            let (read_key_as, read_value_as) = read_as.unzip();
            pair_inner(key_a, key_b, read_key_as)?;
            pair_inner(a, b, read_value_as)?;
        }
        // Without ANSI mode, Spark would make floats of the integers.
        (Float, Integer | Long) | (Integer | Long, Float) => return Ok((Double, Double)),
        (a, b) => {
            if let Some(wide) = widest_decimal(a, b) {
                return Ok((wide.clone(), wide));
            }
        }
    }
    Ok((left, right))
}

/// Returns a common type for two numbers that together need more than 38 digits. Spark would round
/// them or make them null, whereas our conversion to this type fails on a value that does not fit.
fn widest_decimal(left: &DataType, right: &DataType) -> Option<DataType> {
    let digits = |number: &DataType| match *number {
        DataType::Decimal { precision, scale } => Some((precision.saturating_sub(scale), scale)),
        DataType::Byte => Some((3, 0)),
        DataType::Short => Some((5, 0)),
        DataType::Integer => Some((10, 0)),
        DataType::Long => Some((20, 0)),
        _ => None,
    };
    let ((whole_a, scale_a), (whole_b, scale_b)) = digits(left).zip(digits(right))?;
    let scale = scale_a.max(scale_b);
    (whole_a.max(whole_b) + scale > 38).then(|| DataType::decimal(38, scale))
}
