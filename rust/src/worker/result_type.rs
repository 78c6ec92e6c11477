//! Checks that the arrays that a function returns have the type that it declared.

use anyhow::ensure;
use arrow_array::Array;
use arrow_schema::DataType as ArrowType;

/// The JVM reads the buffers by the declared type, so any other type would give wrong values.
pub(super) fn check_type(values: &dyn Array, declared: &ArrowType) -> anyhow::Result<()> {
    ensure!(
        has_layout_of(values.data_type(), declared),
        "it returned an array of {}, but its declared result needs {declared}",
        values.data_type()
    );
    check_decimals(&values.to_data())
}

/// Nullability, time zones and the names of a list's or map's children don't affect the buffers.
fn has_layout_of(found: &ArrowType, declared: &ArrowType) -> bool {
    use ArrowType::{List, Map, Struct, Timestamp};
    let fields = |a: &ArrowType, b: &ArrowType, by_name: bool| match (a, b) {
        (Struct(a), Struct(b)) if a.len() == b.len() => a.iter().zip(b).all(|(a, b)| {
            (!by_name || a.name() == b.name()) && has_layout_of(a.data_type(), b.data_type())
        }),
        _ => false,
    };
    match (found, declared) {
        (Timestamp(a, _), Timestamp(b, _)) => a == b,
        (List(a), List(b)) => has_layout_of(a.data_type(), b.data_type()),
        (Map(a, _), Map(b, _)) => fields(a.data_type(), b.data_type(), false),
        _ => found == declared || fields(found, declared, true),
    }
}

/// Arrow does not stop a decimal array from holding more digits than its precision allows.
fn check_decimals(data: &arrow_data::ArrayData) -> anyhow::Result<()> {
    if let ArrowType::Decimal128(precision, _) = data.data_type() {
        arrow_array::Decimal128Array::from(data.clone()).validate_decimal_precision(*precision)?;
    }
    data.child_data().iter().try_for_each(check_decimals)
}
