//! `Udf`, which is a scalar or table function as a value, and the helpers with which the macros
//! build one.

use std::fmt;
use std::marker::PhantomData;

use super::code::Code;

use crate::bridge::{Term, ToJvm};
use crate::sql::{Column, IntoColumn, IntoColumns, UdfRegistration};
use crate::types::{DataType, FromSpark, Value};
use crate::worker::Returned;
use crate::{Error, Result, scala_api};

/// A Rust function that runs on the executors and gives a value for each row.
///
/// It comes from [`udf_fn!`](crate::udf_fn), or from `udf()` or `with(…)` of a
/// [`#[udf]`](macro@crate::udf) function. `Args` is the tuple of its parameters' types. In a
/// table function, which gives any number of rows for each row, `Output` is [`Many`](super::Many).
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let limit = 6_i64;
/// let above = udf_fn!([limit: i64] |x: i64| x > limit);
/// assert_eq!(spark.range(10)?.filter(above.call("id"))?.count()?, 3);
///
/// spark.udf().register("above", above)?;
/// assert_eq!(spark.sql("SELECT * FROM range(8) WHERE above(id)")?.count()?, 1);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[must_use = "a UDF does nothing until a frame calls it"]
pub struct Udf<Args = AnyArguments, Output = Value> {
    pub(crate) code: Code,
    parameters: Option<Vec<Parameter>>,
    parameter_names: Vec<String>,
    pub(crate) result: Result<DataType>,
    is_deterministic: bool,
    pub(super) table: Option<TableFunctionShape>,
    /// A function that the driver calls during analysis, to check the types of a call's arguments.
    /// See `ArgumentCheck.scala`.
    pub(crate) argument_check: Option<Term>,
    signature: PhantomData<fn(Args) -> Output>,
}

/// How the results of a table function become rows.
#[derive(Clone, Copy)]
pub(super) struct TableFunctionShape {
    /// Whether each field of a result is a column.
    pub(super) is_record: bool,
    pub(super) is_outer: bool,
}

impl TableFunctionShape {
    /// `signature` is a `ScalarFunction`.
    fn term(self, signature: Term) -> Term {
        let args = (signature, self.is_record, self.is_outer);
        Term::construct(scala_api::TABLE_UDF, args)
    }
}

/// Stands for the parameters of a [`Udf`] whose number is known only at run time, as a model's is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AnyArguments;

impl<Args, Output> Udf<Args, Output> {
    /// A parameter of type void takes any argument as it is. `None` takes any number of them.
    #[doc(hidden)]
    pub fn __new(code: Code, parameters: Option<Vec<Parameter>>, result: Result<DataType>) -> Self {
        Self {
            code,
            parameters,
            parameter_names: Vec::new(),
            result,
            is_deterministic: true,
            table: None,
            argument_check: None,
            signature: PhantomData,
        }
    }

    /// Lets SQL pass its arguments by these names.
    #[doc(hidden)]
    pub fn __with_parameter_names(self, names: &[&str]) -> Self {
        Self { parameter_names: names.iter().map(|&name| name.to_owned()).collect(), ..self }
    }

    /// Tells Spark that the same arguments may give another result, so that it neither repeats nor
    /// moves the call.
    pub fn as_nondeterministic(&self) -> Self {
        Self { is_deterministic: false, ..self.clone() }
    }

    /// Gives it the name that plans, errors and unnamed result columns show.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.code.name = name.into();
        self
    }

    /// The same scalar function, under other Rust types for the same columns.
    #[cfg(feature = "text")]
    pub(crate) fn retyped<A, O>(self) -> Udf<A, O> {
        Udf {
            parameter_names: self.parameter_names,
            ..Udf::__new(self.code, self.parameters, self.result)
        }
    }

    /// Calls it on a list of columns, whose number Spark checks.
    pub fn call_on(&self, arguments: impl IntoColumns) -> Column {
        Column::from_term(self.term().call("call", (arguments.into_columns(),)))
    }

    pub(crate) fn term(&self) -> Term {
        let types = |all: &Vec<Parameter>| Term::list(all.iter().map(|p| p.data_type.to_json()));
        let parameters = self.parameters.as_ref().map(types);
        let required = Term::list(self.parameters.iter().flatten().map(|p| p.is_required));
        let result = match &self.result {
            Ok(result) => result.to_json().into_term(),
            Err(error) => {
                Term::failed(error.clone().context(format_args!("UDF `{}`", self.code.name)))
            }
        };
        let names = Term::list(self.parameter_names.iter().map(String::as_str));
        let args = (&self.code, parameters, names, required, result, self.is_deterministic);
        let scalar = Term::call_static(scala_api::SCALAR_UDF, "of", args);
        let scalar = self
            .argument_check
            .iter()
            .fold(scalar, |all, argument_check| all.call("checkedBy", (argument_check,)));
        self.table.into_iter().fold(scalar, |signature, table| table.term(signature))
    }
}

impl<Output> Udf<AnyArguments, Output> {
    /// Calls it on a list of columns.
    pub fn call(&self, arguments: impl IntoColumns) -> Column {
        self.call_on(arguments)
    }
}

macro_rules! calls {
    ($($kind:ident $name:ident)*) => {
        calls!(@each [] $($kind $name)*);
    };
    (@each [$($kind:ident $name:ident)*] $($next:ident $next_name:ident $($rest:ident)*)?) => {
        impl<$($kind,)* Output> Udf<($($kind,)*), Output> {
            /// Calls it, with a column or a column's name for each parameter.
            #[allow(clippy::too_many_arguments)]
            pub fn call(&self, $($name: impl IntoColumn),*) -> Column {
                let arguments: Vec<Column> = vec![$($name.into_column()),*];
                self.call_on(arguments)
            }
        }
        calls!(@more [$($kind $name)*] $($next $next_name $($rest)*)?);
    };
    (@more [$($done:ident)*]) => {};
    (@more [$($done:ident)*] $next:ident $next_name:ident $($rest:ident)*) => {
        calls!(@each [$($done)* $next $next_name] $($rest)*);
    };
}

calls!(A a B b C c D d E e F f G g H h I i J j K k L l M m N n O o P p Q q R r S s T t U u V v);

impl<Args, Output> Clone for Udf<Args, Output> {
    fn clone(&self) -> Self {
        let copy = Self::__new(self.code.clone(), self.parameters.clone(), self.result.clone());
        let (argument_check, parameter_names) =
            (self.argument_check.clone(), self.parameter_names.clone());
        Self {
            is_deterministic: self.is_deterministic,
            table: self.table,
            argument_check,
            parameter_names,
            ..copy
        }
    }
}

impl<Args, Output> fmt::Debug for Udf<Args, Output> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Udf({} at {})", self.code.name, self.code.location)
    }
}

/// Rust code that SQL can call by a name: a [`Udf`], or an aggregate or table function.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a function that executors can run",
    label = "not a UDF",
    note = "for a `#[udf] fn slug`, pass `slug::udf()`; wrap a closure in `udf_fn!(…)`"
)]
pub trait SqlFunction {
    /// Gives an object with a method `register(session, name)`.
    #[doc(hidden)]
    fn function_term(self, name: &str) -> Term;
}

impl<Args, Output> SqlFunction for Udf<Args, Output> {
    fn function_term(self, name: &str) -> Term {
        self.named(name).term()
    }
}

impl<F: SqlFunction + Clone> SqlFunction for &F {
    fn function_term(self, name: &str) -> Term {
        self.clone().function_term(name)
    }
}

impl UdfRegistration {
    /// Lets this session's SQL call `function` by `name`, in place of any that was registered by
    /// that name. Arguments go by position, or by the names of its parameters: `f(price => 1)`.
    ///
    /// It is an error if SQL would call a built-in function of that name instead, as Spark 4.2
    /// does.
    #[track_caller]
    pub fn register(&self, name: &str, function: impl SqlFunction) -> Result<()> {
        self.session.eval(&function.function_term(name).call("register", (&self.session, name)))
    }
}

/// What Spark needs to know of a function's parameter.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The type that its arguments are cast to.
    data_type: DataType,
    /// Whether a null argument gives a null result, with no call.
    is_required: bool,
}

/// Describes a parameter of type `T`.
pub fn parameter_type<T: FromSpark<'static>>() -> Parameter {
    Parameter { data_type: T::spark_type(), is_required: !T::NULLABLE }
}

/// Describes a parameter of a vector UDF, which also sees the nulls of its array.
pub fn array_parameter(data_type: DataType) -> Parameter {
    Parameter { data_type, is_required: false }
}

/// The Spark type of a function that returns `R`. `digits` are the decimal precision and scale from
/// its attribute.
pub fn result_type<R: Returned>(digits: Option<(u8, u8)>) -> Result<DataType> {
    Ok(with_digits(<R::Value as crate::types::convert::Typed>::spark_type(), digits))
}

pub(super) fn with_digits(plain: DataType, digits: Option<(u8, u8)>) -> DataType {
    match digits {
        Some((precision, scale)) => crate::types::__private::with_decimal(plain, precision, scale),
        None => plain,
    }
}

/// Builds the `Udf` for a closure. The macro can't name the result type, so it passes a copy of the
/// closure to infer it from.
pub fn of_closure<Args, R: Returned>(
    code: Code,
    parameters: Vec<Parameter>,
    _: impl FnOnce(Args) -> R,
) -> Udf<Args, R::Value> {
    Udf::__new(code, Some(parameters), result_type::<R>(None))
}

/// The result type of a vector UDF: the DDL in its attribute, or else the default type of the array
/// that it returns.
pub fn returning(ddl: Option<&str>, of_array: DataType) -> Result<DataType> {
    match (ddl, of_array) {
        (Some(ddl), _) => DataType::from_ddl(ddl),
        (None, DataType::Null) => Err(Error::invalid(
            "its Rust type does not tell its result's type; name that, as in \
             `#[udf(vector, returns = \"array<double>\")]`",
        )),
        (None, known) => Ok(known),
    }
}
