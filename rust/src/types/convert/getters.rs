//! Converts between a dynamic [`Value`], or a field of a [`Row`], and a Rust type.

use super::{FromSpark, ToSpark};
use crate::Result;
use crate::types::{Row, RowIndex, Value};

impl Value {
    /// Reads the value as a `T`. A null is an error unless `T` is an `Option`.
    #[track_caller]
    pub fn get<'a, T: FromSpark<'a>>(&'a self) -> Result<T> {
        match T::from_value(self) {
            Ok(value) => Ok(value),
            Err(error) => Err(error.at_caller()),
        }
    }
}

impl<T: ToSpark> From<T> for Value {
    fn from(value: T) -> Self {
        value.to_value()
    }
}

impl Row {
    /// Reads a field, by position or name, as a `T`. A null is an error unless `T` is an `Option`.
    #[track_caller]
    pub fn get<'a, T: FromSpark<'a>>(&'a self, field: impl RowIndex) -> Result<T> {
        match field.position(self).and_then(|index| self.read(index)) {
            Ok(value) => Ok(value),
            Err(error) => Err(error.at_caller()),
        }
    }

    pub(super) fn read<'a, T: FromSpark<'a>>(&'a self, index: usize) -> Result<T> {
        T::from_value(&self.values[index]).map_err(|error| match self.names().get(index) {
            Some(name) => error.context(format!("field `{name}`")),
            None => error.context(format!("field {index}")),
        })
    }
}
