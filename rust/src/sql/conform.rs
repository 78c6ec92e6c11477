//! Converts a column to another type without changing its values.

use super::Column;
use crate::bridge::Term;
use crate::functions::{struct_, transform, transform_keys, transform_values, when};
use crate::scala_api;
use crate::types::{DataType, StructField, StructType};

/// Converts `value` from the type `found` to the type `wanted`.
///
/// Spark's cast would pair a struct's fields by position, and round numbers. Here only a tuple's
/// fields go by position, and a number that `wanted` can't hold fails the query with an error that
/// names `receiver`.
pub(crate) fn conformed(
    value: Column,
    found: &DataType,
    wanted: &DataType,
    receiver: &str,
) -> Column {
    use DataType::{Array, Map, Struct};
    let same_layout = matches!((found.to_arrow(), wanted.to_arrow()), (Ok(a), Ok(b)) if a == b);
    match (found, wanted) {
        _ if same_layout || found == wanted => value,
        (Struct(found), Struct(wanted)) => {
            // Rename the fields by position, so that one can be selected even if its name is
            // duplicated.
            let numbered = found.iter().enumerate();
            let numbered =
                numbered.map(|(i, f)| StructField::new(tuple_field(i), f.data_type().clone()));
            let numbered = value.cast(DataType::from(StructType::new(numbered)));
            let by_name = !is_tuple(wanted);
            let fields = wanted.iter().enumerate().map(|(i, field)| {
                let i = found.index_of(field.name()).ok().filter(|_| by_name).unwrap_or(i);
                let own = found.fields().get(i).map_or(&DataType::Null, StructField::data_type);
                conformed(numbered.field(tuple_field(i)), own, field.data_type(), receiver)
                    .alias(field.name())
            });
            when(value.is_not_null(), struct_(Vec::from_iter(fields)))
        }
        (Array { element: found, .. }, Array { element: wanted, .. }) => {
            transform(value, |element| conformed(element, found, wanted, receiver))
        }
        (Map { key, value: found, .. }, Map { key: wanted_key, value: wanted, .. }) => {
            let rekeyed = transform_keys(value, |k, _| conformed(k, key, wanted_key, receiver));
            transform_values(rekeyed, |_, v| conformed(v, found, wanted, receiver))
        }
        (_, DataType::Decimal { .. }) if found.is_numeric() => {
            let arguments = (value, wanted.to_json(), receiver);
            Column::from_term(Term::call_static(scala_api::CATALYST, "exactCast", arguments))
        }
        // Any other type that Rust reads as `wanted` is narrower.
        _ => value.cast(wanted.clone()),
    }
}

/// The name of a tuple's field.
pub(super) fn tuple_field(index: usize) -> String {
    format!("_{}", index + 1)
}

pub(super) fn is_tuple(fields: &StructType) -> bool {
    fields.iter().enumerate().all(|(index, field)| field.name() == tuple_field(index))
}
