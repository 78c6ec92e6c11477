//! `IteratorUdf`, which is a function over a partition or a group, and the traits that match
//! functions to a dataset's types.

use std::fmt;
use std::marker::PhantomData;

use super::columns::FlowSide;
use crate::Result;
use crate::bridge::Term;
use crate::protocol::flow::flow_mode;
use crate::scala_api;
use crate::sql::{DataFrame, Dataset};
use crate::types::convert::Typed;
use crate::types::{DataType, IntoSchema, SparkType, StructField, StructType};
use crate::udf::code::Code;
use crate::udf::scalar::with_digits;

use crate::udf::{Many, Udf};
use crate::worker::Produced;

/// A Rust function that runs on the executors over a whole partition or group.
///
/// It comes from a [`udf_fn!`](crate::udf_fn) or a [`#[udf]`](macro@crate::udf) function that takes
/// [`Rows`](super::Rows) or [`Batches`](super::Batches). `Args` is the tuple of its parameters'
/// types. `Output` is what it returns, with [`Many`] for an iterator of values, and `RecordBatch`
/// for any number of batches.
///
/// ```
/// use firesteel::prelude::*;
/// use firesteel::udf::partitions::IteratorUdf;
///
/// let total: IteratorUdf<(String, Rows<i64>), i64> =
///     udf_fn!(|_key: String, rows: Rows<i64>| rows.sum::<i64>()).named("total");
/// assert!(format!("{total:?}").starts_with("IteratorUdf(total at "));
/// ```
#[must_use = "a UDF does nothing until a frame calls it"]
pub struct IteratorUdf<Args, Output> {
    code: Code,
    /// The type of one result.
    result: DataType,
    signature: PhantomData<fn(Args) -> Output>,
}

/// Builds the UDF for a function that returns `R`. `digits` are the decimal precision and scale
/// from its attribute.
pub fn iterator_udf<Args, M, R: Produced<M>>(
    code: Code,
    digits: Option<(u8, u8)>,
) -> IteratorUdf<Args, R::Output> {
    IteratorUdf { code, result: with_digits(R::data_type(), digits), signature: PhantomData }
}

/// Builds the UDF for a closure. The macro can't name the result type, so it passes a copy of the
/// closure to infer it from.
pub fn of_iterator_closure<Args, M, R: Produced<M>>(
    code: Code,
    _: impl FnOnce(Args) -> R,
) -> IteratorUdf<Args, R::Output> {
    iterator_udf::<Args, M, R>(code, None)
}

/// What a function is called on. Each variant corresponds to a method of the JVM's `Flows`.
#[derive(Clone, Copy)]
pub(super) enum CallScope {
    Partitions,
    Groups,
    PartialGroups,
}

impl CallScope {
    /// Plans a call of `code`, whose results have the type `result` and make rows of `schema`.
    #[track_caller]
    pub(super) fn apply(
        self,
        code: &Code,
        (result, mode): (&DataType, i32),
        sides: &[FlowSide],
        schema: &StructType,
    ) -> Result<DataFrame> {
        if let [left, right] = sides
            && (left.values.frame.is_streaming()? || right.values.frame.is_streaming()?)
        {
            let message = "a cogroup can't take a stream, whose rows of one key may come in any \
                           batch; join the two, or cogroup each batch in `foreach_batch`";
            return Err(crate::Error::invalid(message).at_caller());
        }
        let method = match self {
            Self::Partitions => "partitions",
            Self::Groups => "groups",
            Self::PartialGroups => "partialGroups",
        };
        let call = (code, result.to_json(), mode);
        let call = Term::call_static(scala_api::FLOWS, "call", call);
        let frame = Term::call_static(scala_api::FLOWS, method, (call, sides, schema.to_json()));
        sides[0].values.frame.spark_session().frame(&frame)
    }
}

/// Plans a call of this crate's own `code` on each partition. It gives batches of `schema`.
#[track_caller]
pub(crate) fn map_partitions(
    frame: &DataFrame,
    code: &Code,
    schema: &StructType,
) -> Result<DataFrame> {
    CallScope::Partitions.apply(
        code,
        (&schema.clone().into(), 0),
        &[FlowSide::split(frame, 0)?],
        schema,
    )
}

/// Returns the schema of the rows that results of type `result` make, and the mode that tells the
/// JVM how to unpack them. Each result is one `U`, or a list of them if `is_list`.
pub(crate) fn rows_of<U: SparkType>(result: &DataType, is_list: bool) -> (StructType, i32) {
    let (row, mode) = match result {
        DataType::Array { element, .. } if is_list => (&**element, flow_mode::ELEMENTS),
        row => (row, 0),
    };
    match row {
        DataType::Struct(fields) if U::IS_RECORD => (fields.clone(), mode | flow_mode::FIELDS),
        _ => {
            let value = StructField::new("value", row.clone()).with_nullable(U::NULLABLE);
            (StructType::new([value]), mode)
        }
    }
}

/// Whether a result is a list of rows, as a `Vec` is.
pub(crate) fn is_list<R: Several>() -> bool {
    R::IS_LIST.0
}

impl<Args, Output> IteratorUdf<Args, Output> {
    /// Gives it the name that plans and errors show.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.code.name = name.into();
        self
    }

    /// Plans the call. Each result is one `U`, or a list of them if `is_list`.
    #[track_caller]
    pub(super) fn apply_for_rows<U: SparkType>(
        &self,
        is_list: bool,
        scope: CallScope,
        sides: &[FlowSide],
    ) -> Result<Dataset<U>> {
        let (schema, mode) = rows_of::<U>(&self.result, is_list);
        scope.apply(&self.code, (&self.result, mode), sides, &schema).map(Dataset::new)
    }

    /// Plans a call whose results are batches of `schema`. Nothing checks them for nulls, so every
    /// column is declared nullable.
    #[track_caller]
    pub(super) fn apply_for_batches(
        &self,
        schema: impl IntoSchema,
        scope: CallScope,
        sides: &[FlowSide],
    ) -> Result<DataFrame> {
        let checked = schema.into_schema().and_then(|schema| schema.arrow_types().map(|_| schema));
        let schema = match checked {
            Ok(schema) => schema,
            Err(error) => return Err(error.at_caller()),
        };
        let nullable = Term::call_static(scala_api::FLOWS, "nullable", (schema.to_json(),));
        let json: String = sides[0].values.frame.spark_session().eval(&nullable)?;
        scope.apply(&self.code, (&schema.into(), 0), sides, &StructType::from_json(&json)?)
    }
}

impl<Args, Output> Clone for IteratorUdf<Args, Output> {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), result: self.result.clone(), signature: PhantomData }
    }
}

impl<Args, Output> fmt::Debug for IteratorUdf<Args, Output> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "IteratorUdf({} at {})", self.code.name, self.code.location)
    }
}

/// No other crate can name this, which seals the traits here.
pub struct Sealed<T = ()>(pub(in crate::udf) T);

/// The function `F`, or a reference to it.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this method takes a function of type `{F}`",
    label = "this is `{Self}`",
    note = "wrap a closure in `udf_fn!(…)`, and for a `#[udf] fn slug` pass `slug::udf()`",
    note = "a function of one row takes `T`, one of a partition takes `Rows<T>` or `Batches`, and \
            one of a group takes the key and then those"
)]
pub trait IntoUdf<F> {
    #[doc(hidden)]
    fn into_udf(self) -> Sealed<F>;
}

macro_rules! into_udf {
    ($([$($generic:ident)*] $kind:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generic),*> IntoUdf<$kind> for $kind {
            fn into_udf(self) -> Sealed<Self> {
                Sealed(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($generic),*> IntoUdf<$kind> for &$kind {
            fn into_udf(self) -> Sealed<$kind> {
                Sealed(self.clone())
            }
        }
    )*};
}

pub(in crate::udf) use into_udf;

into_udf! {
    [Args Output] Udf<Args, Output>;
    [Args Output] IteratorUdf<Args, Output>;

}

/// A parameter's type that takes a `T`: that type itself, or a borrowed form such as `&str`.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "the function has `{Self}` where the dataset's rows are `{T}`",
    note = "change the function's type, or the dataset's with `as_dataset`"
)]
pub trait Takes<T>: Typed {}

#[diagnostic::do_not_recommend]
impl<T: Typed, A: Typed<Owned: Same<T::Owned>>> Takes<T> for A {}

pub trait Same<T> {}

impl<T> Same<T> for T {}

/// A function's result that makes any number of rows: a `Vec`, or [`Many`].
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "the function returns one `{Self}`, where any number of rows is needed",
    note = "return a `Vec`, or from a table function or one over `Rows`, an `impl Iterator`",
    note = "for one result from each row or group, use `map` or `map_groups`"
)]
pub trait Several {
    /// One of the rows.
    type Row: SparkType;

    #[doc(hidden)]
    const IS_LIST: Sealed<bool>;
}

#[diagnostic::do_not_recommend]
impl<T: Typed<Owned: SparkType>> Several for Vec<T> {
    type Row = T::Owned;
    const IS_LIST: Sealed<bool> = Sealed(true);
}

#[diagnostic::do_not_recommend]
impl<T: Typed<Owned: SparkType>> Several for Many<T> {
    type Row = T::Owned;
    const IS_LIST: Sealed<bool> = Sealed(false);
}
