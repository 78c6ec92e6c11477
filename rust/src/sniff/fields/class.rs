//! Classifies a single field by how it looks, without regard to the rest of its column.

use super::datetime::DateTimeField;
use super::number::Number;
use crate::sniff::report::{DateOrder, DecimalMark};

pub(crate) const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];
pub(crate) const ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

/// Whether the field is one of the common spellings of a missing value.
pub(crate) fn is_null_marker(field: &str) -> bool {
    const MARKERS: [&str; 8] = ["NA", "N/A", "#N/A", "NULL", "None", "NaN", "-", "\\N"];
    field.len() <= 4 && MARKERS.iter().any(|marker| marker.eq_ignore_ascii_case(field))
}

pub(crate) fn boolean(field: &str) -> Option<bool> {
    ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(field)).map(|i| i == 1)
}

/// Parses infinity or NaN.
pub(crate) fn not_finite(field: &str) -> Option<f64> {
    field.ends_with(char::is_alphabetic).then(|| field.parse().ok())?
}

/// What a field looks like by itself.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FieldClass {
    Empty,
    Text,
    Boolean,
    Number,
    DateTimeField,
}

impl FieldClass {
    pub(crate) fn of(field: &str) -> Self {
        if field.is_empty() || is_null_marker(field) {
            Self::Empty
        } else if boolean(field).is_some() {
            Self::Boolean
        } else if MARKS.iter().any(|&mark| Number::parse(field, mark).is_some()) {
            Self::Number
        } else if ORDERS.iter().any(|&order| DateTimeField::parse(field, order).is_some()) {
            Self::DateTimeField
        } else {
            Self::Text
        }
    }

    pub(crate) fn is_typed(self) -> bool {
        !matches!(self, Self::Empty | Self::Text)
    }
}
