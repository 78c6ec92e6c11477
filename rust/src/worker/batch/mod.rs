//! The loops that `#[udf]` and `udf_fn!` expand to: row by row, concurrent, or vectorised.

mod concurrent;

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, LazyLock};

use anyhow::{Result, anyhow};
use arrow_array::{Array, ArrayRef};
use arrow_buffer::NullBuffer;
use arrow_schema::DataType as ArrowType;
use tokio::runtime::{Builder, EnterGuard, Runtime};

use self::concurrent::until_failure;
use crate::types::convert::{Reader, Writer};
use crate::types::{DataType, FromSpark, SparkArray, ToSpark};

/// What a UDF may return: a value for Spark, or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "a UDF can't return `{Self}`",
    note = "return a `SparkType`, or a `Result` of one whose error has `Display`",
    note = "for a struct of your own, add `#[derive(SparkType)]`; for `usize` or `u32`, use `i64`"
)]
pub trait Returned {
    /// The value, without any `Result` around it.
    type Value: ToSpark;

    #[doc(hidden)]
    fn into_value(self) -> Result<Self::Value>;
}

#[diagnostic::do_not_recommend]
impl<T: ToSpark> Returned for T {
    type Value = T;

    #[inline]
    fn into_value(self) -> Result<T> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: ToSpark, E: Display> Returned for Result<T, E> {
    type Value = T;

    #[inline]
    fn into_value(self) -> Result<T> {
        self.map_err(to_anyhow)
    }
}

/// The user's error need only implement `Display`, so just its text is kept.
#[cold]
pub(super) fn to_anyhow(error: impl Display) -> anyhow::Error {
    anyhow!("{error:#}")
}

/// An array that a vector UDF can borrow as a parameter, or return.
#[diagnostic::on_unimplemented(
    message = "a vector UDF can't take or return `{Self}`",
    note = "use an array of `firesteel::arrow::array`, such as `&Float64Array` or `&ArrayRef`"
)]
pub trait VectorArgument: Sized + 'static {
    /// It is `Null` if the Rust type does not determine one, and any argument is then accepted as
    /// it is.
    #[doc(hidden)]
    fn declared() -> DataType {
        DataType::Null
    }

    #[doc(hidden)]
    fn of(array: &ArrayRef) -> Option<&Self> {
        array.as_any().downcast_ref()
    }

    #[doc(hidden)]
    fn into_array(self) -> ArrayRef;
}

#[diagnostic::do_not_recommend]
impl<A: SparkArray> VectorArgument for A {
    fn declared() -> DataType {
        A::default_type().unwrap_or(DataType::Null)
    }

    fn into_array(self) -> ArrayRef {
        Arc::new(self)
    }
}

impl VectorArgument for ArrayRef {
    fn of(array: &ArrayRef) -> Option<&Self> {
        Some(array)
    }

    fn into_array(self) -> ArrayRef {
        self
    }
}

/// What a vector UDF may return: an array, or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "a vector UDF can't return `{Self}`",
    note = "return an array of `firesteel::arrow::array`, or a `Result` of one"
)]
pub trait VectorResult {
    /// The array, without any `Result` around it.
    type Value: VectorArgument;

    #[doc(hidden)]
    fn into_value(self) -> Result<Self::Value>;
}

#[diagnostic::do_not_recommend]
impl<A: VectorArgument> VectorResult for A {
    type Value = A;

    fn into_value(self) -> Result<A> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<A: VectorArgument, E: Display> VectorResult for Result<A, E> {
    type Value = A;

    fn into_value(self) -> Result<A> {
        self.map_err(to_anyhow)
    }
}

/// The arguments of one call of a kernel.
pub struct Batch<'a> {
    pub(crate) args: &'a [ArrayRef],
    pub(crate) rows: usize,
    result: &'a ArrowType,
    /// A loop over rows stops after the row with which its results reach this size.
    max_bytes: usize,
    /// How many of the first rows have a result, once the kernel has returned.
    pub(super) rows_done: Cell<usize>,
    /// The results of the rows before the one on which a loop over rows failed.
    pub(super) results_before_failure: Cell<Option<ArrayRef>>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(args: &'a [ArrayRef], rows: usize, result: &'a ArrowType) -> Self {
        let (rows_done, results_before_failure) = (rows.into(), None.into());
        Self { args, rows, result, max_bytes: usize::MAX, rows_done, results_before_failure }
    }

    pub(super) fn with_max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes, ..self }
    }

    /// Reads the argument at `index`, for the parameter `name`.
    pub fn reader<T: FromSpark<'a>>(&self, index: usize, name: &str) -> Result<Reader<'a, T>> {
        Ok(Reader::new(&self.args[index], name)?)
    }

    /// Returns the rows in which an argument is not null, if its parameter can't take a null.
    pub fn required<T: FromSpark<'a>>(&self, reader: &Reader<'a, T>) -> Option<NullBuffer> {
        reader.nulls().filter(|_| !T::NULLABLE).cloned()
    }

    /// The argument's value in a row that has all its required arguments.
    #[inline]
    pub fn value<T: FromSpark<'a>>(reader: &Reader<'a, T>, row: usize) -> crate::Result<T> {
        if T::NULLABLE { reader.get(row) } else { reader.get_valid(row) }
    }

    /// Returns the argument at `index` as an array, for the parameter `name`.
    pub fn array<A: VectorArgument>(&self, index: usize, name: &str) -> Result<&'a A> {
        let array = &self.args[index];
        A::of(array).ok_or_else(|| {
            let found = array.data_type();
            anyhow!("`{name}` is an array of {found}; cast the column, or change the Rust type")
        })
    }

    /// Unwraps the array that a vector UDF returned.
    pub fn whole(&self, result: impl VectorResult) -> Result<ArrayRef> {
        Ok(result.into_value()?.into_array())
    }

    /// Calls `function` for each row that has all its `required` arguments. The others are null.
    #[inline]
    pub fn each_row<R: Returned>(
        &self,
        required: &[Option<NullBuffer>],
        function: impl FnMut(usize) -> Result<R>,
    ) -> Result<ArrayRef> {
        self.collect_rows(required, self.max_bytes, function)
    }

    #[inline]
    fn collect_rows<R: Returned>(
        &self,
        required: &[Option<NullBuffer>],
        max_bytes: usize,
        function: impl FnMut(usize) -> Result<R>,
    ) -> Result<ArrayRef> {
        let mut out = Writer::new(self.result, self.rows);
        let callable = rows_with_all(required).unwrap_or_else(|| NullBuffer::new_valid(self.rows));
        let write = || Self::write_rows(&callable, max_bytes, &mut out, function);
        let outcome = panic::catch_unwind(AssertUnwindSafe(write));
        self.rows_done.set(out.len());
        let values = out.finish();
        if !matches!(outcome, Ok(Ok(()))) {
            self.results_before_failure.set(values.as_ref().ok().cloned());
        }
        outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))?;
        Ok(values?)
    }

    #[inline]
    fn write_rows<R: Returned>(
        callable: &NullBuffer,
        max_bytes: usize,
        out: &mut Writer<<R::Value as ToSpark>::Sink>,
        mut function: impl FnMut(usize) -> Result<R>,
    ) -> Result<()> {
        // This goes through runs of valid rows, so that the inner loop, into which the function is
        // inlined, has no test for null.
        for (start, end) in callable.valid_slices() {
            (out.len()..start).for_each(|_| out.push_null());
            let value = |row| function(row)?.into_value();
            if R::Value::write_each(start..end, out, max_bytes, value)?.is_break() {
                return Ok(());
            }
        }
        (out.len()..callable.len()).for_each(|_| out.push_null());
        Ok(())
    }

    /// Like [`each_row`](Self::each_row), with up to `concurrency` calls in flight at once.
    pub fn each_row_async<R: Returned, F: Future<Output = R>>(
        &self,
        required: &[Option<NullBuffer>],
        concurrency: usize,
        function: impl Fn(usize) -> Result<F>,
    ) -> Result<ArrayRef> {
        let callable = rows_with_all(required);
        let rows = (0..self.rows).filter(|&row| callable.as_ref().is_none_or(|c| c.is_valid(row)));
        let function = &function;
        let calls = rows.map(|row| async move { function(row)?.await.into_value() });
        let mut outcomes = runtime()?.block_on(until_failure(calls, concurrency)).into_iter();
        // The calls have all been made by now, so their results are not cut at the batch's size
        // limit.
        self.collect_rows(required, usize::MAX, |_| {
            let outcome = outcomes.next().ok_or_else(|| anyhow!("a call was never made"))?;
            outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))
        })
    }
}

fn rows_with_all(required: &[Option<NullBuffer>]) -> Option<NullBuffer> {
    required.iter().fold(None, |all, one| NullBuffer::union(all.as_ref(), one.as_ref()))
}

fn runtime() -> Result<&'static Runtime> {
    static RUNTIME: LazyLock<std::io::Result<Runtime>> =
        LazyLock::new(|| Builder::new_current_thread().enable_all().build());
    RUNTIME.as_ref().map_err(|error| anyhow!("tokio did not start: {error}"))
}

/// Enters the runtime of async UDFs, so that their set-up can create things that need one, such as
/// clients.
pub fn enter_runtime() -> Result<EnterGuard<'static>> {
    Ok(runtime()?.enter())
}
