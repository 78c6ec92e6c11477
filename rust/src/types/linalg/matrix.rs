//! MLlib's matrices.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{int, is_increasing_below};
use crate::{Error, Result};

/// MLlib's matrix of `f64`s, dense or sparse. Two are equal when their elements are.
///
/// ```
/// use firesteel::types::Matrix;
///
/// let diagonal = Matrix::sparse(2, 2, [(0, 0, 1.0), (1, 1, 4.0)])?;
/// assert_eq!(diagonal, Matrix::dense(2, 2, [1.0, 0.0, 0.0, 4.0])?);
/// assert_eq!(diagonal.to_rows(), [[1.0, 0.0], [0.0, 4.0]]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "MatrixParts", into = "MatrixParts")]
pub struct Matrix(pub(in crate::types) MatrixParts);

/// The fields of Spark's `MatrixUDT`: 0 for sparse or 1 for dense, the numbers of rows and columns,
/// the column pointers, the row indices, the values, and whether the matrix is transposed.
pub(in crate::types) type MatrixParts =
    (i8, i32, i32, Option<Vec<i32>>, Option<Vec<i32>>, Vec<f64>, bool);

impl Matrix {
    /// A matrix of these values, given a column at a time as in Spark.
    pub fn dense(rows: usize, columns: usize, values: impl Into<Vec<f64>>) -> Result<Self> {
        (1, int(rows)?, int(columns)?, None, None, values.into(), false).try_into()
    }

    /// A matrix that is zero but for these rows, columns and values, given in any order.
    pub fn sparse(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        let (height, width) = (int(rows)?, int(columns)?);
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by_key(|&(row, column, _)| (column, row));
        let starts = (0..=columns).map(|column| int(entries.partition_point(|e| e.1 < column)));
        let starts = starts.collect::<Result<_>>()?;
        let indices = entries.iter().map(|entry| int(entry.0)).collect::<Result<_>>()?;
        let values = entries.iter().map(|entry| entry.2).collect();
        (0, height, width, Some(starts), Some(indices), values, false).try_into()
    }

    /// How many rows there are.
    pub fn num_rows(&self) -> usize {
        self.0.1 as usize
    }

    /// How many columns there are.
    pub fn num_cols(&self) -> usize {
        self.0.2 as usize
    }

    /// Whether only some elements are stored.
    pub fn is_sparse(&self) -> bool {
        self.0.0 == 0
    }

    /// The element there, or `None` outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<f64> {
        let (_, _, _, starts, indices, values, transposed) = &self.0;
        if row >= self.num_rows() || column >= self.num_cols() {
            return None;
        }
        let (line, at, length) = match transposed {
            true => (row, column, self.num_cols()),
            false => (column, row, self.num_rows()),
        };
        let (Some(starts), Some(indices)) = (starts, indices) else {
            return Some(values[line * length + at]);
        };
        let (start, end) = (starts[line] as usize, starts[line + 1] as usize);
        Some(indices[start..end].binary_search(&(at as i32)).map_or(0.0, |i| values[start + i]))
    }

    /// Every element, zeros included, a row at a time.
    pub fn to_rows(&self) -> Vec<Vec<f64>> {
        (0..self.num_rows()).map(|row| self.row(row).collect()).collect()
    }

    /// The same elements, all stored.
    #[must_use]
    pub fn to_dense(&self) -> Self {
        let values = self.cells().map(|cell| cell.2).collect();
        Self((1, self.0.1, self.0.2, None, None, values, false))
    }

    /// The same elements, with only those stored that are not zero.
    pub fn to_sparse(&self) -> Result<Self> {
        Self::sparse(self.num_rows(), self.num_cols(), self.cells().filter(|cell| cell.2 != 0.0))
    }

    /// Every row, column and value, a column at a time.
    fn cells(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.num_cols()).flat_map(move |column| {
            (0..self.num_rows()).filter_map(move |row| Some((row, column, self.get(row, column)?)))
        })
    }

    fn row(&self, row: usize) -> impl Iterator<Item = f64> {
        (0..self.num_cols()).filter_map(move |column| self.get(row, column))
    }
}

#[doc(hidden)]
impl TryFrom<MatrixParts> for Matrix {
    type Error = Error;

    fn try_from(parts: MatrixParts) -> Result<Self> {
        let (rows, columns, count) = (parts.1, parts.2, parts.5.len());
        let (lines, length) = if parts.6 { (rows, columns) } else { (columns, rows) };
        let is_valid = match &parts {
            (1, 0.., 0.., None, None, ..) => count as u64 == rows as u64 * columns as u64,
            (0, 0.., 0.., Some(starts), Some(indices), ..) => {
                let line = |ends: &[i32]| indices.get(ends[0] as usize..ends[1] as usize);
                starts.len() == lines as usize + 1
                    && (starts[0], starts[lines as usize] as usize) == (0, count)
                    && indices.len() == count
                    && starts
                        .windows(2)
                        .all(|w| line(w).is_some_and(|l| is_increasing_below(l, length)))
            }
            _ => false,
        };
        if is_valid {
            return Ok(Self(parts));
        }
        Err(Error::invalid(format!(
            "these {count} values do not make a matrix of {rows} by {columns}: a dense one needs \
             them all, and a sparse one needs distinct positions inside it"
        )))
    }
}

#[doc(hidden)]
impl From<Matrix> for MatrixParts {
    fn from(matrix: Matrix) -> Self {
        matrix.0
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        (self.num_rows(), self.num_cols()) == (other.num_rows(), other.num_cols())
            && (0..self.num_rows()).all(|row| self.row(row).eq(other.row(row)))
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.to_rows())
    }
}
