//! MLlib's vectors and matrices, whose sizes and indices are 32-bit.

mod matrix;
mod udt;
mod vector;

pub use matrix::Matrix;
pub(super) use matrix::MatrixParts;
pub use vector::Vector;
pub(super) use vector::VectorParts;

use crate::{Error, Result};

/// Converts a size or an index to the 32-bit integer that MLlib stores.
fn int(size: usize) -> Result<i32> {
    let too_large = |_| Error::invalid(format!("MLlib's sizes end at {}, below {size}", i32::MAX));
    size.try_into().map_err(too_large)
}

/// Whether sparse indices are valid: strictly increasing, and all in `0..end`.
fn is_increasing_below(indices: &[i32], end: i32) -> bool {
    indices.is_sorted_by(|a, b| a < b) && indices.iter().all(|i| (0..end).contains(i))
}
