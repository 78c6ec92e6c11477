//! MLlib's vectors.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{int, is_increasing_below};
use crate::{Error, Result};

/// MLlib's vector of `f64`s, dense or sparse. Two are equal when their elements are.
///
/// ```
/// use firesteel::types::Vector;
///
/// let sparse = Vector::sparse(3, [(1, 5.0)])?;
/// assert_eq!(sparse, Vector::dense([0.0, 5.0, 0.0]));
/// assert_eq!(sparse.dot(&Vector::dense([1.0, 2.0, 3.0]))?, 10.0);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(try_from = "VectorParts", into = "VectorParts")]
pub struct Vector {
    pub(in crate::types) size: usize,
    /// For a sparse vector, the index of each value. They increase, and are below `size`.
    pub(in crate::types) indices: Option<Vec<i32>>,
    pub(in crate::types) values: Vec<f64>,
}

/// As Spark stores one: 0 for sparse or 1 for dense, size, indices, values.
pub(in crate::types) type VectorParts = (i8, Option<i32>, Option<Vec<i32>>, Vec<f64>);

impl Vector {
    /// A vector that stores every element.
    pub fn dense(values: impl Into<Vec<f64>>) -> Self {
        let values = values.into();
        Self { size: values.len(), indices: None, values }
    }

    /// A vector that is zero but for these indices and values, given in any order.
    pub fn sparse(size: usize, entries: impl IntoIterator<Item = (usize, f64)>) -> Result<Self> {
        let entries = entries.into_iter().map(|(index, value)| Ok((int(index)?, value)));
        let mut entries = entries.collect::<Result<Vec<_>>>()?;
        entries.sort_by_key(|entry| entry.0);
        let (indices, values) = entries.into_iter().unzip();
        (0, Some(int(size)?), Some(indices), values).try_into()
    }

    /// A dense vector of zeros.
    pub fn zeros(size: usize) -> Self {
        Self::dense(vec![0.0; size])
    }

    /// How many elements there are, zeros included.
    pub fn len(&self) -> usize {
        self.size
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.size == 0
    }

    /// Whether only some elements are stored.
    pub fn is_sparse(&self) -> bool {
        self.indices.is_some()
    }

    /// The stored values: every element of a dense vector.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The stored values with their indices, in order.
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        let index = |at: usize| self.indices.as_ref().map_or(at, |indices| indices[at] as usize);
        self.values.iter().enumerate().map(move |(at, &value)| (index(at), value))
    }

    /// The element at `index`, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<f64> {
        let Some(indices) = &self.indices else { return self.values.get(index).copied() };
        let stored = || indices.binary_search(&(index as i32)).map_or(0.0, |at| self.values[at]);
        (index < self.size).then(stored)
    }

    /// Every element, zeros included.
    pub fn to_vec(&self) -> Vec<f64> {
        let mut all = vec![0.0; self.size];
        self.entries().for_each(|(index, value)| all[index] = value);
        all
    }

    /// The same elements, all stored.
    #[must_use]
    pub fn to_dense(&self) -> Self {
        Self::dense(self.to_vec())
    }

    /// The same elements, with only those stored that are not zero.
    pub fn to_sparse(&self) -> Result<Self> {
        Self::sparse(self.size, self.entries().filter(|entry| entry.1 != 0.0))
    }

    /// How many elements are not zero.
    pub fn num_nonzeros(&self) -> usize {
        self.values.iter().filter(|value| **value != 0.0).count()
    }

    fn check_length(&self, other: &Self, result: &str) -> Result<()> {
        match (self.size, other.size) {
            (a, b) if a == b => Ok(()),
            (a, b) => {
                Err(Error::invalid(format!("vectors of lengths {a} and {b} have no {result}")))
            }
        }
    }

    /// The square of the Euclidean distance. Vectors of different lengths are an error.
    pub fn squared_distance(&self, other: &Self) -> Result<f64> {
        self.check_length(other, "distance")?;
        let (mut theirs, mut sum) = (other.entries().peekable(), 0.0);
        for (index, value) in self.entries() {
            while let Some((_, alone)) = theirs.next_if(|entry| entry.0 < index) {
                sum += alone * alone;
            }
            sum += (value - theirs.next_if(|entry| entry.0 == index).map_or(0.0, |e| e.1)).powi(2);
        }
        Ok(theirs.fold(sum, |sum, (_, alone)| sum + alone * alone))
    }

    /// The dot product. Vectors of different lengths are an error.
    pub fn dot(&self, other: &Self) -> Result<f64> {
        self.check_length(other, "product")?;
        let (few, many) =
            if self.values.len() <= other.values.len() { (self, other) } else { (other, self) };
        Ok(few.entries().fold(0.0, |sum, (i, value)| sum + value * many.get(i).unwrap_or(0.0)))
    }

    /// The Euclidean length.
    pub fn norm(&self) -> f64 {
        self.values.iter().fold(0.0, |sum, value| sum + value * value).sqrt()
    }

    /// The `p`-norm: for 1 the sum of the magnitudes, and for infinity the largest. A `p` below 1
    /// is an error.
    pub fn norm_with_p(&self, p: f64) -> Result<f64> {
        let magnitudes = self.values.iter().map(|value| value.abs());
        match p {
            f64::INFINITY => Ok(magnitudes.max_by(f64::total_cmp).unwrap_or(0.0)),
            1.0.. => Ok(magnitudes.fold(0.0, |sum, size| sum + size.powf(p)).powf(p.recip())),
            _ => Err(Error::invalid(format!("a norm needs a p of at least 1, not {p}"))),
        }
    }
}

/// Gives a dense vector.
impl FromIterator<f64> for Vector {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self::dense(Vec::from_iter(values))
    }
}

impl From<Vec<f64>> for Vector {
    fn from(values: Vec<f64>) -> Self {
        Self::dense(values)
    }
}

#[doc(hidden)]
impl TryFrom<VectorParts> for Vector {
    type Error = Error;

    fn try_from(parts: VectorParts) -> Result<Self> {
        match parts {
            (1, _, _, values) => Ok(Self::dense(values)),
            (0, Some(size @ 0..), Some(indices), values)
                if indices.len() == values.len() && is_increasing_below(&indices, size) =>
            {
                Ok(Self { size: size as usize, indices: Some(indices), values })
            }
            _ => Err(Error::invalid(
                "a sparse vector needs an index for each value, each distinct and below its size",
            )),
        }
    }
}

#[doc(hidden)]
impl From<Vector> for VectorParts {
    fn from(vector: Vector) -> Self {
        let size = vector.is_sparse().then_some(vector.size as i32);
        (size.is_none().into(), size, vector.indices, vector.values)
    }
}

impl PartialEq for Vector {
    fn eq(&self, other: &Self) -> bool {
        let set = |entry: &(usize, f64)| entry.1 != 0.0;
        self.size == other.size && self.entries().filter(set).eq(other.entries().filter(set))
    }
}

/// As Spark shows one: `[1.0,2.0]`, or `(3,[1],[5.0])` when sparse.
impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match &self.indices {
            None => format!("{:?}", self.values),
            Some(indices) => format!("{:?}", (self.size, indices, &self.values)),
        };
        f.write_str(&text.replace(' ', ""))
    }
}
