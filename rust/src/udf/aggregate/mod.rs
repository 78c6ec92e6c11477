//! Functions that give a value for each group.

mod states;

use std::fmt::{self, Display};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::SqlFunction;
use super::code::Code;
use super::registered::Registered;
use crate::bridge::Term;
use crate::scala_api;
use crate::sql::{Column, IntoColumns};
use crate::types::convert::Typed;
use crate::types::{DataType, FromSpark, StructType, ToSpark};

#[doc = include_str!("../../../../docs/aggregates.md")]
pub trait Aggregator: Serialize + DeserializeOwned + Registered<Kind> + 'static {
    /// One column's value, or a tuple for several columns. A null skips the row, unless it meets an
    /// `Option`.
    type Input: for<'a> FromSpark<'a>;
    /// What is kept of a group's rows.
    type State: Serialize + DeserializeOwned;
    /// The group's value.
    type Output: ToSpark;

    /// The state of no rows. Merging it into another must change nothing.
    fn zero(&self) -> Self::State;

    /// Adds one row to the state.
    fn update(&self, state: &mut Self::State, input: Self::Input) -> impl Outcome<()>;

    /// Adds the state of other rows of the group. States are merged in no fixed order.
    fn merge(&self, state: &mut Self::State, other: Self::State) -> impl Outcome<()>;

    /// Gives the group's value.
    fn finish(&self, state: Self::State) -> impl Outcome<Self::Output>;

    /// Aggregates a column, or a tuple of them.
    fn call(&self, arguments: impl IntoColumns) -> Column {
        self.udf().call(arguments)
    }

    /// The function as a value, to register or to name.
    fn udf(&self) -> Udaf {
        let parameters: Vec<_> = match columns_of::<Self::Input>() {
            Some(fields) => fields.iter().map(|field| field.data_type().clone()).collect(),
            None => vec![Self::Input::spark_type()],
        };
        let code = Code::new(<Self as Registered<Kind>>::entry(), self);
        let names = <Self as Registered<Kind>>::PARAMETER_NAMES;
        // One name for a whole tuple names none of its columns.
        let parameter_names = if names.len() == parameters.len() { names } else { &[] };
        Udaf { code, parameters, parameter_names, result: Self::Output::spark_type() }
    }
}

/// The fields of an input that is a tuple. A struct with named fields is one column.
fn columns_of<Input: Typed>() -> Option<StructType> {
    match Input::spark_type() {
        DataType::Struct(fields) if Input::IS_RECORD && !Input::BY_NAME => Some(fields),
        _ => None,
    }
}

/// The marker by which `#[udf] impl` registers a type as an [`Aggregator`].
#[derive(Debug)]
pub struct Kind;

/// What an aggregator's method returned. No other crate can name this, which seals `Outcome`.
pub struct MethodResult<T>(anyhow::Result<T>);

/// What a method of an [`Aggregator`] returns: a `T`, or a `Result` of one, whose error fails the task.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this step can't return `{Self}`",
    note = "return `{T}`, or a `Result` of it whose error has `Display`"
)]
pub trait Outcome<T> {
    #[doc(hidden)]
    fn into_result(self) -> MethodResult<T>;
}

#[diagnostic::do_not_recommend]
impl<T> Outcome<T> for T {
    #[inline]
    fn into_result(self) -> MethodResult<T> {
        MethodResult(Ok(self))
    }
}

#[diagnostic::do_not_recommend]
impl<T, E: Display> Outcome<T> for Result<T, E> {
    #[inline]
    fn into_result(self) -> MethodResult<T> {
        MethodResult(self.map_err(|error| anyhow::anyhow!("{error:#}")))
    }
}

/// An [`Aggregator`] as a value, from its [`udf`](Aggregator::udf). That trait has the example.
#[derive(Clone)]
#[must_use = "an aggregate does nothing until a frame calls it"]
pub struct Udaf {
    code: Code,
    parameters: Vec<DataType>,
    parameter_names: &'static [&'static str],
    result: DataType,
}

impl Udaf {
    /// Gives it the name that plans, errors and unnamed result columns show.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.code.name = name.into();
        self
    }

    /// Aggregates a column, or a tuple of them.
    pub fn call(&self, arguments: impl IntoColumns) -> Column {
        Column::from_term(self.term().call("call", (arguments.into_columns(), false)))
    }

    /// Aggregates each distinct input of a group once.
    pub fn call_distinct(&self, arguments: impl IntoColumns) -> Column {
        Column::from_term(self.term().call("call", (arguments.into_columns(), true)))
    }

    fn term(&self) -> Term {
        let parameters = Term::list(self.parameters.iter().map(DataType::to_json));
        let names = Term::list(self.parameter_names.iter().copied());
        let args = (&self.code, parameters, names, self.result.to_json());
        Term::call_static(scala_api::AGGREGATE_UDF, "of", args)
    }
}

impl SqlFunction for Udaf {
    fn function_term(self, name: &str) -> Term {
        self.named(name).term()
    }
}

impl fmt::Debug for Udaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Udaf({} at {})", self.code.name, self.code.location)
    }
}
