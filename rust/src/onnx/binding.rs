//! Which columns feed which of a model's inputs.

use std::ops::Range;

use anyhow::{Result, bail};

use super::signature::{Element, Input};
use crate::types::DataType;

/// The positions of the columns that feed each input.
///
/// In order, an input takes one array, or as many scalar columns as its rows have values. If it
/// leaves that number open, it takes those that the later inputs don't need.
pub(super) fn bind(inputs: &[Input], columns: &[DataType]) -> Result<Vec<Range<usize>>> {
    let mut ranges = Vec::new();
    let mut next = 0;
    for (index, input) in inputs.iter().enumerate() {
        let spare = columns.len().saturating_sub(next + inputs.len() - index - 1);
        let is_array = columns.get(next).is_some_and(|column| element_of(column).is_some());
        let count = if is_array { 1 } else { input.width().unwrap_or(spare.max(1)) };
        ranges.push(next..next.saturating_add(count));
        next = next.saturating_add(count);
    }
    if next != columns.len() {
        let wants: Vec<_> = inputs.iter().map(Input::to_string).collect();
        let got: Vec<_> = columns.iter().map(DataType::to_string).collect();
        bail!(
            "the model wants {}, and got the columns ({}); give each input, in order, one array \
             or a column for each value of a row",
            wants.join(", "),
            got.join(", ")
        );
    }
    for (input, range) in inputs.iter().zip(&ranges) {
        for position in range.clone() {
            let column = &columns[position];
            let values = element_of(column).filter(|_| range.len() == 1).unwrap_or(column);
            if !fits(values, input.element) {
                bail!(
                    "the model wants {input}, and got {column} as column {}; cast the column, or check \
                     the columns' order",
                    position + 1
                );
            }
        }
    }
    Ok(ranges)
}

fn element_of(column: &DataType) -> Option<&DataType> {
    match column {
        DataType::Array { element, .. } => Some(element),
        _ => None,
    }
}

/// A fraction is never cut to an integer, and text is never parsed.
fn fits(values: &DataType, element: Element) -> bool {
    match values {
        DataType::Null => true,
        text if text.is_string() => element == Element::String,
        DataType::Boolean => element != Element::String,
        DataType::Byte | DataType::Short | DataType::Integer | DataType::Long => {
            !matches!(element, Element::String | Element::Bool)
        }
        DataType::Float | DataType::Double | DataType::Decimal { .. } => element.is_float(),
        _ => false,
    }
}
