//! The loops that `#[udf]` and `udf_fn!` expand to: row by row, concurrent, or a batch at once.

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
        self.map_err(in_words)
    }
}

#[cold]
fn in_words(error: impl Display) -> anyhow::Error {
    anyhow!("{error:#}")
}

/// An array that a vector UDF can borrow as a parameter, or return.
#[diagnostic::on_unimplemented(
    message = "a vector UDF can't take or return `{Self}`",
    note = "use an array of `firesteel::arrow::array`, such as `&Float64Array` or `&ArrayRef`"
)]
pub trait VectorArgument: Sized + 'static {
    /// Void where the Rust type does not tell; any argument is then taken as it is.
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
        self.map_err(in_words)
    }
}

/// The arguments of one call of a kernel.
pub struct Batch<'a> {
    pub(crate) args: &'a [ArrayRef],
    pub(crate) rows: usize,
    result: &'a ArrowType,
    /// A loop over rows stops with the one that takes its results to this size.
    most_bytes: usize,
    /// How many of the first rows have a result, once the kernel has returned.
    pub(super) done: Cell<usize>,
    /// The results of the rows before the one on which a loop over rows failed.
    pub(super) before_failure: Cell<Option<ArrayRef>>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(args: &'a [ArrayRef], rows: usize, result: &'a ArrowType) -> Self {
        let (done, before_failure) = (rows.into(), None.into());
        Self { args, rows, result, most_bytes: usize::MAX, done, before_failure }
    }

    pub(super) fn within(self, most_bytes: usize) -> Self {
        Self { most_bytes, ..self }
    }

    /// Reads the argument at `index`, for the parameter `name`.
    pub fn reader<T: FromSpark<'a>>(&self, index: usize, name: &str) -> Result<Reader<'a, T>> {
        Ok(Reader::new(&self.args[index], name)?)
    }

    /// The rows in which the argument at `index` has a value, if the parameter needs one.
    pub fn required<T: FromSpark<'a>>(&self, reader: &Reader<'a, T>) -> Option<NullBuffer> {
        reader.nulls().filter(|_| !T::NULLABLE).cloned()
    }

    /// The argument's value in a row that has all its required arguments.
    #[inline]
    pub fn value<T: FromSpark<'a>>(reader: &Reader<'a, T>, row: usize) -> crate::Result<T> {
        if T::NULLABLE { reader.get(row) } else { reader.get_valid(row) }
    }

    /// The whole argument at `index`, for the parameter `name`.
    pub fn array<A: VectorArgument>(&self, index: usize, name: &str) -> Result<&'a A> {
        let array = &self.args[index];
        A::of(array).ok_or_else(|| {
            let found = array.data_type();
            anyhow!("`{name}` is an array of {found}; cast the column, or change the Rust type")
        })
    }

    /// Gives the array that a vector UDF returned.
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
        self.collect_rows(required, self.most_bytes, function)
    }

    #[inline]
    fn collect_rows<R: Returned>(
        &self,
        required: &[Option<NullBuffer>],
        most_bytes: usize,
        function: impl FnMut(usize) -> Result<R>,
    ) -> Result<ArrayRef> {
        let mut out = Writer::new(self.result, self.rows);
        let callable = all_of(required).unwrap_or_else(|| NullBuffer::new_valid(self.rows));
        let write = || Self::write_rows(&callable, most_bytes, &mut out, function);
        let outcome = panic::catch_unwind(AssertUnwindSafe(write));
        self.done.set(out.len());
        let values = out.finish();
        if !matches!(outcome, Ok(Ok(()))) {
            self.before_failure.set(values.as_ref().ok().cloned());
        }
        outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))?;
        Ok(values?)
    }

    #[inline]
    fn write_rows<R: Returned>(
        callable: &NullBuffer,
        most_bytes: usize,
        out: &mut Writer<<R::Value as ToSpark>::Sink>,
        mut function: impl FnMut(usize) -> Result<R>,
    ) -> Result<()> {
        // By runs, so that the loop around the one call, which is then inlined, has no other test.
        for (start, end) in callable.valid_slices() {
            (out.len()..start).for_each(|_| out.push_null());
            let value = |row| function(row)?.into_value();
            if R::Value::write_each(start..end, out, most_bytes, value)?.is_break() {
                return Ok(());
            }
        }
        (out.len()..callable.len()).for_each(|_| out.push_null());
        Ok(())
    }

    /// Like [`each_row`](Self::each_row), with up to `concurrency` calls under way at once.
    pub fn each_row_async<R: Returned, F: Future<Output = R>>(
        &self,
        required: &[Option<NullBuffer>],
        concurrency: usize,
        function: impl Fn(usize) -> Result<F>,
    ) -> Result<ArrayRef> {
        let callable = all_of(required);
        let rows = (0..self.rows).filter(|&row| callable.as_ref().is_none_or(|c| c.is_valid(row)));
        let function = &function;
        let calls = rows.map(|row| async move { function(row)?.await.into_value() });
        let mut outcomes = runtime()?.block_on(until_failure(calls, concurrency)).into_iter();
        // The calls are made by now, so their results are not cut to the batch's size in bytes.
        self.collect_rows(required, usize::MAX, |_| {
            let outcome = outcomes.next().ok_or_else(|| anyhow!("a call was never made"))?;
            outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))
        })
    }
}

fn all_of(required: &[Option<NullBuffer>]) -> Option<NullBuffer> {
    required.iter().fold(None, |all, one| NullBuffer::union(all.as_ref(), one.as_ref()))
}

fn runtime() -> Result<&'static Runtime> {
    static RUNTIME: LazyLock<std::io::Result<Runtime>> =
        LazyLock::new(|| Builder::new_current_thread().enable_all().build());
    RUNTIME.as_ref().map_err(|error| anyhow!("tokio did not start: {error}"))
}

/// Lets an async UDF's set-up make things that belong to its runtime, such as clients.
pub fn enter_runtime() -> Result<EnterGuard<'static>> {
    Ok(runtime()?.enter())
}
