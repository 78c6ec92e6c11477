//! The arguments that a table function's `analyze` receives.

use std::{fmt, slice};

use crate::types::{DataType, FromSpark, StructType, Value};
use crate::{Error, Result};

/// The arguments of one call of a [`TableFunction`](super::TableFunction), in the order written.
///
/// The [module's guide](super) has an example.
#[derive(Clone, Debug)]
pub struct Arguments(pub(super) Vec<Argument>);

impl Arguments {
    /// Matches the arguments to `parameters`, by position or else by name, ignoring case. A
    /// surplus, unknown or repeated argument is an error. One that is left out reads as a null
    /// constant.
    pub fn bind<const N: usize>(&self, parameters: [&str; N]) -> Result<[Argument; N]> {
        let refuse = |problem: String| {
            Err(Error::invalid(format!(
                "{problem}; the parameters are ({})",
                parameters.join(", ")
            )))
        };
        let mut bound = parameters.map(Argument::left_out);
        for (position, argument) in self.iter().enumerate() {
            let is_named = |parameter: &&str| {
                argument.name().is_some_and(|name| name.to_lowercase() == parameter.to_lowercase())
            };
            let found = match argument.name {
                Some(_) => parameters.iter().position(is_named),
                None => Some(position).filter(|&position| position < N),
            };
            let Some(found) = found else {
                return refuse(format!("{} fits no parameter", argument.label()));
            };
            let slot = &mut bound[found];
            if slot.position.is_some() {
                return refuse(format!("{} is given twice", slot.label()));
            }
            *slot = Argument { name: slot.name.take(), ..argument.clone() };
        }
        Ok(bound)
    }

    /// Goes through them, for a function that takes any number.
    pub fn iter(&self) -> slice::Iter<'_, Argument> {
        self.0.iter()
    }
}

impl<'a> IntoIterator for &'a Arguments {
    type Item = &'a Argument;
    type IntoIter = slice::Iter<'a, Argument>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// A table, a constant, or a value that differs from row to row.
///
/// The [module's guide](super) has an example.
#[derive(Clone)]
pub struct Argument {
    pub(super) position: Option<usize>,
    pub(super) name: Option<String>,
    pub(super) data_type: DataType,
    pub(super) is_table: bool,
    pub(super) constant: Option<Value>,
}

impl Argument {
    fn left_out(name: &str) -> Self {
        Self {
            position: None,
            name: Some(name.to_owned()),
            data_type: DataType::Null,
            is_table: false,
            constant: Some(Value::Null),
        }
    }

    /// Its position in the call, from 0, unless it was left out. In a call with no table, that is
    /// its column in the input of `eval`.
    pub fn place(&self) -> Option<usize> {
        self.position
    }

    /// The name that the call or [`Arguments::bind`] gave it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its type. That of a table is the struct of its columns.
    pub fn data_type(&self) -> &DataType {
        &self.data_type
    }

    /// Whether it is a table.
    pub fn is_table(&self) -> bool {
        self.is_table
    }

    /// Whether it has one value for the whole query.
    pub fn is_constant(&self) -> bool {
        self.constant.is_some()
    }

    /// The columns of a table. Any other argument is an error.
    pub fn schema(&self) -> Result<&StructType> {
        match &self.data_type {
            DataType::Struct(columns) if self.is_table => Ok(columns),
            _ => Err(self.refuse("must be a table; pass `TABLE(…)`, or a frame's `as_table()`")),
        }
    }

    /// The value of a constant, as a `T`. A null is an error unless `T` is an `Option`, and so is
    /// any other argument. SQL's `6.0` is a [`Decimal`](crate::types::Decimal), and `6.0D` an
    /// `f64`.
    pub fn value<'a, T: FromSpark<'a>>(&'a self) -> Result<T> {
        let value = self.constant.as_ref().ok_or_else(|| self.refuse("must be a constant"))?;
        T::from_value(value)
            .map_err(|error| self.refuse(format_args!("can't be read: {error}")).with_source(error))
    }

    fn refuse(&self, problem: impl fmt::Display) -> Error {
        Error::invalid(match self.position {
            Some(_) => format!("{} {problem}", self.label()),
            None => format!("{} is missing", self.label()),
        })
    }

    fn label(&self) -> String {
        match &self.name {
            Some(name) => format!("the argument `{name}`"),
            None => format!("argument {}", self.position.unwrap_or(0) + 1),
        }
    }
}

impl fmt::Debug for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name().map(|name| format!("{name} => ")).unwrap_or_default();
        match &self.constant {
            Some(value) => write!(f, "Argument({name}{value})"),
            None if self.is_table => write!(f, "Argument({name}a table of {})", self.data_type),
            None => write!(f, "Argument({name}a column of {})", self.data_type),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each argument is a constant that holds its position. The empty name makes a positional
    /// argument.
    fn call(names: &[&str]) -> Arguments {
        let argument = |(position, name): (usize, &&str)| Argument {
            position: Some(position),
            name: (!name.is_empty()).then(|| name.to_string()),
            data_type: DataType::Integer,
            is_table: false,
            constant: Some(Value::from(position as i32)),
        };
        Arguments(names.iter().enumerate().map(argument).collect())
    }

    #[test]
    fn arguments_meet_parameters_by_position_or_by_name() -> Result<()> {
        let [a, b, c] = call(&["", "C"]).bind(["a", "b", "c"])?;
        assert_eq!((a.value::<i64>()?, b.value::<Option<i64>>()?, c.value::<i64>()?), (0, None, 1));
        assert_eq!((a.name(), b.place(), c.place()), (Some("a"), None, Some(1)));
        assert_eq!(b.value::<i64>().unwrap_err().message(), "the argument `b` is missing");
        assert!(a.value::<&str>().unwrap_err().message().starts_with("the argument `a` can't be"));
        assert!(a.schema().unwrap_err().message().contains("`a` must be a table"));
        Ok(())
    }

    #[test]
    fn an_argument_that_fits_no_parameter_is_named() {
        for (names, problem) in [
            (&["", "", ""][..], "argument 3 fits no parameter"),
            (&["c"], "the argument `c` fits no parameter"),
            (&["", "a"], "the argument `a` is given twice"),
            (&["b", ""], "the argument `b` is given twice"),
        ] {
            let error = call(names).bind(["a", "b"]).unwrap_err();
            assert_eq!(error.message(), format!("{problem}; the parameters are (a, b)"));
        }
    }
}
