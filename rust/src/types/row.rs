//! Builds and accesses a [`Row`], whose columns are known only at run time.

use std::fmt;

use super::lookup::position;
use super::sealed::Sealed;
use super::value::{Names, list};
use super::{Row, Value, type_error};
use crate::Result;

/// Builds a [`Row`](crate::types::Row) from values of mixed types.
///
/// ```
/// let row = firesteel::row![1, "a", None::<f64>];
/// assert_eq!(row.to_string(), "[1, a, NULL]");
/// ```
#[macro_export]
macro_rules! row {
    ($($value:expr),* $(,)?) => {
        $crate::types::Row::new([$($crate::types::Value::from($value)),*])
    };
}

impl Row {
    /// A row without names. [`row!`](crate::row) converts the values for you.
    pub fn new(values: impl IntoIterator<Item = Value>) -> Self {
        Self { names: None, values: values.into_iter().collect() }
    }

    /// A row of these names and values.
    pub fn named<N: Into<String>>(fields: impl IntoIterator<Item = (N, Value)>) -> Self {
        let (names, values): (Vec<_>, _) = fields.into_iter().map(|(n, v)| (n.into(), v)).unzip();
        Self { names: Some(Names::new(names)), values }
    }

    /// A field, by position or by name.
    #[track_caller]
    pub fn value(&self, field: impl RowIndex) -> Result<&Value> {
        match field.position(self) {
            Ok(index) => Ok(&self.values[index]),
            Err(error) => Err(error.at_caller()),
        }
    }

    /// The values, in order.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Consumes the row, and returns its values.
    pub fn into_values(self) -> Vec<Value> {
        self.values
    }

    /// The fields' names. Empty for a row that was built without.
    pub fn names(&self) -> &[String] {
        self.names.as_ref().map_or(&[], |names| &names.list)
    }

    /// How many values there are.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl FromIterator<Value> for Row {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Self::new(values)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("[{}]", list(self.values.iter())))
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Row ")?;
        if self.names().is_empty() {
            return f.debug_list().entries(&self.values).finish();
        }
        f.debug_map().entries(self.names().iter().zip(&self.values)).finish()
    }
}

/// A field of a [`Row`]: a position from 0, or a name. The trait is sealed.
pub trait RowIndex: Sealed {
    #[doc(hidden)]
    fn position(&self, row: &Row) -> Result<usize>;
}

impl Sealed for usize {}

impl RowIndex for usize {
    fn position(&self, row: &Row) -> Result<usize> {
        if *self < row.len() {
            return Ok(*self);
        }
        Err(type_error(format!("a row of {} fields has none at position {self}", row.len())))
    }
}

macro_rules! by_name {
    ($($text:ty),*) => {$(
        impl RowIndex for $text {
            fn position(&self, row: &Row) -> Result<usize> {
                match &row.names {
                    Some(names) => names.position(self),
                    None => position(std::iter::empty(), self),
                }
            }
        }
    )*};
}

by_name!(&str, String, &String);
