//! Reduces each group with a scalar function of two values.
//!
//! That function is vectorised, so adjacent values are merged in pairs, in all the groups of a page
//! at once, until each group has one value.

use arrow_array::{Array, ArrayRef, UInt32Array};
use arrow_select::concat::concat;
use arrow_select::interleave::interleave;
use arrow_select::take::take;

use super::link::{FlowLink, SideRows};
use crate::Error;
use crate::worker::failure::Failure;
use crate::worker::scalar::ScalarFunction;

/// The input is one column, of the function's own result type. The output is the keys, and each
/// group's reduced value.
pub(super) fn each_group(link: &FlowLink, function: &ScalarFunction) -> Result<(), Failure> {
    let join = |a: &dyn Array, b: &dyn Array| concat(&[a, b]).map_err(Error::from);
    while let Some(mut page) = link.setup.run_user_code(|| link.next_groups())? {
        let SideRows { mut rows, ends, mut has_more } = page.sides.remove(0);
        let mut values = reduce(function, rows.columns.remove(0), ends)?;
        if has_more {
            let complete = values.len() - 1;
            let mut last = values.slice(complete, 1);
            while has_more {
                let more = link.setup.run_user_code(|| link.more_rows(0))?;
                let run = join(&last, &more.rows.columns[0])?;
                last = reduce(function, run, vec![1 + more.rows.rows])?;
                has_more = more.has_more;
            }
            values = join(&values.slice(0, complete), &last)?;
        }
        page.keys.columns.push(values);
        link.setup.run_user_code(|| link.send(page.keys.rows, &page.keys.columns))?;
    }
    Ok(())
}

/// Reduces each group of `values` to one value. `ends` has the index at which each ends, and none
/// is empty.
fn reduce(
    function: &ScalarFunction,
    mut values: ArrayRef,
    mut ends: Vec<usize>,
) -> Result<ArrayRef, Failure> {
    const MERGED: usize = 0;
    const UNPAIRED: usize = 1;
    while values.len() > ends.len() {
        let (mut pairs, mut next, mut start) = (Vec::new(), Vec::new(), 0);
        for end in &mut ends {
            for first in (start..*end).step_by(2) {
                if first + 1 < *end {
                    next.push((MERGED, pairs.len()));
                    pairs.push(first as u32);
                } else {
                    next.push((UNPAIRED, first));
                }
            }
            (start, *end) = (*end, next.len());
        }
        let side = |offset: u32| {
            let indexes = UInt32Array::from_iter_values(pairs.iter().map(|first| first + offset));
            take(&values, &indexes, None).map_err(Error::from)
        };
        let merged = function.call(&[side(0)?, side(1)?], pairs.len())?;
        values = interleave(&[&merged, &values], &next).map_err(Error::from)?;
    }
    Ok(values)
}
