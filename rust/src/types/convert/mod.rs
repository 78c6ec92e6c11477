//! The conversions between Rust values and Arrow arrays.
//!
//! Types are checked once, when a [`Reader`] is made. After that each row is read and written by
//! inlined code with no dispatch.

mod bits;
mod bytes;
mod collections;
mod getters;
mod primitive;
pub(super) mod record;
mod stored;
mod wrappers;

use std::ops::{ControlFlow, Range};

use arrow_array::{Array, ArrayRef};
use arrow_buffer::{BooleanBufferBuilder, NullBuffer};
use arrow_schema::DataType as ArrowType;

pub(super) use collections::{Offsets, list_array, map_array};

use super::{DataType, StructField, StructType, Value, type_error};
use crate::{Error, Result};

/// Gives each trait the same compile error for a type that does not implement it.
macro_rules! with_diagnostic {
    ($($item:item)*) => {$(
        #[diagnostic::on_unimplemented(
            message = "`{Self}` has no Spark type that can be used here",
            label = "not a `SparkType`",
            note = "Spark has no unsigned or 128-bit integers: use `i16` for `u8`, `i32` for \
                    `u16`, `i64` for `u32` and `usize`, `Decimal` for `u64`, `Vec<u8>` for bytes",
            note = "for a struct of your own, add `#[derive(SparkType)]`"
        )]
        $item
    )*};
}

with_diagnostic! {
    /// The Spark type of a Rust type, which both directions of conversion need.
    pub trait Typed {
        /// The form in which it is read back: `String` for `&str`, and most types themselves.
        type Owned;

        /// Whether a null is one of its values.
        const NULLABLE: bool = false;
        /// Whether it stands for a whole row, with a column for each field.
        const IS_RECORD: bool = false;
        /// Whether those columns are matched by name.
        const BY_NAME: bool = false;

        /// The type that it is written as.
        fn spark_type() -> DataType;
    }

    /// A Rust value that can go to Spark: any [`SparkType`], or a borrowed form such as `&str`,
    /// `&[T]` or `Cow<str>`. Implement it with `#[derive(SparkType)]` only.
    pub trait ToSpark: Typed {
        #[doc(hidden)]
        type Sink: Sink;

        /// Appends one row. After an error, the writer must not be used again.
        #[doc(hidden)]
        fn write(&self, out: &mut Writer<Self::Sink>) -> Result<()>;

        #[doc(hidden)]
        fn to_value(&self) -> Value;

        #[doc(hidden)]
        fn writer(capacity: usize) -> Writer<Self::Sink> {
            // Only `DataType::Other` has no Arrow type, and no Rust type stands for that.
            Writer::new(&Self::spark_type().to_arrow().unwrap_or(ArrowType::Null), capacity)
        }

        #[doc(hidden)]
        #[inline]
        fn write_all(items: &[Self], out: &mut Writer<Self::Sink>) -> Result<()>
        where
            Self: Sized,
        {
            items.iter().try_for_each(|item| item.write(out))
        }

        /// Appends the `value` of each of `rows`, and stops after the one that brings `out` to
        /// `max_bytes`. The numeric types override this and ignore the limit, since they are
        /// small.
        #[doc(hidden)]
        #[inline]
        fn write_each<E: From<Error>>(
            rows: Range<usize>,
            out: &mut Writer<Self::Sink>,
            max_bytes: usize,
            mut value: impl FnMut(usize) -> Result<Self, E>,
        ) -> Result<ControlFlow<()>, E>
        where
            Self: Sized,
        {
            for row in rows {
                value(row)?.write(out)?;
                if out.bytes() >= max_bytes {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        }

        /// The type of this one value, which for a decimal is narrower than the default.
        #[doc(hidden)]
        fn literal_type(&self) -> DataType {
            Self::spark_type()
        }
    }

    /// A Rust value that can come from Spark: any [`SparkType`], or one that borrows for `'a`, such
    /// as `&str` or `Option<&[u8]>`. Implement it with `#[derive(SparkType)]` only.
    pub trait FromSpark<'a>: Typed + Sized {
        #[doc(hidden)]
        type Source;

        /// Checks the array's type. A void array is accepted for every type, and is never read.
        #[doc(hidden)]
        fn source(array: &'a dyn Array, path: &str) -> Result<Self::Source>;

        /// Reads a row that is not null.
        #[doc(hidden)]
        fn read(source: &Self::Source, row: usize) -> Result<Self>;

        #[doc(hidden)]
        fn from_value(value: &'a Value) -> Result<Self>;

        /// What a null is read as.
        #[doc(hidden)]
        #[inline]
        fn null() -> Option<Self> {
            None
        }

        /// Reads rows of which none is null.
        #[doc(hidden)]
        #[inline]
        fn read_all(source: &Self::Source, rows: Range<usize>) -> Result<Vec<Self>> {
            gather(rows, |row| Self::read(source, row))
        }
    }

    /// A Rust type that has a Spark type, and converts both ways. `docs/types.md` lists them all.
    ///
    /// Derive it for a struct with named fields, or for a newtype. The derive takes
    /// `#[spark(rename_all = "camelCase")]` on the struct, and on a field `#[spark(rename = "…")]`
    /// and, for decimals, `#[spark(precision = 10, scale = 2)]`.
    ///
    /// ```
    /// use firesteel::types::{Decimal, SparkType};
    ///
    /// #[derive(SparkType)]
    /// #[spark(rename_all = "camelCase")]
    /// struct Line {
    ///     order_id: i64,
    ///     #[spark(precision = 10, scale = 2)]
    ///     price: Option<Decimal>,
    /// }
    ///
    /// assert_eq!(Line::schema().to_ddl(), "orderId BIGINT NOT NULL,price DECIMAL(10,2)");
    /// ```
    pub trait SparkType: ToSpark + for<'a> FromSpark<'a> {
        /// The type that its values are written as.
        fn data_type() -> DataType {
            Self::spark_type()
        }

        /// The columns of a frame of these: a struct's or tuple's fields, or else `value`.
        fn schema() -> StructType {
            schema_of::<Self>()
        }
    }
}

impl<T: ToSpark + for<'a> FromSpark<'a>> SparkType for T {}

pub(crate) fn schema_of<T: Typed + ?Sized>() -> StructType {
    match T::spark_type() {
        DataType::Struct(fields) if T::IS_RECORD => fields,
        other => StructType::new([StructField::new("value", other).with_nullable(T::NULLABLE)]),
    }
}

/// Unlike `collect` into a `Result`, this allocates once.
#[inline]
fn gather<T>(rows: Range<usize>, read: impl Fn(usize) -> Result<T>) -> Result<Vec<T>> {
    let mut all = Vec::with_capacity(rows.len());
    for row in rows {
        all.push(read(row)?);
    }
    Ok(all)
}

/// Reads the rows of one array as `T`s.
pub struct Reader<'a, T: FromSpark<'a>> {
    source: T::Source,
    /// `None` when no row is null.
    nulls: Option<NullBuffer>,
    path: String,
}

impl<'a, T: FromSpark<'a>> Reader<'a, T> {
    /// Checks that `array` holds `T`s. Errors call it `path`.
    pub fn new(array: &'a dyn Array, path: &str) -> Result<Self> {
        let nulls = array.logical_nulls().filter(|nulls| nulls.null_count() > 0);
        Ok(Self { source: T::source(array, path)?, nulls, path: path.to_owned() })
    }

    /// Which rows are null, if any is.
    #[inline]
    pub fn nulls(&self) -> Option<&NullBuffer> {
        self.nulls.as_ref()
    }

    /// Whether that row is null.
    #[inline]
    pub fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row))
    }

    /// Reads a row. A null is an error unless `T` takes one.
    #[inline]
    pub fn get(&self, row: usize) -> Result<T> {
        if self.is_null(row) {
            return T::null().ok_or_else(|| unexpected_null::<T>(&self.path));
        }
        self.get_valid(row)
    }

    /// Reads a row that is known not to be null.
    #[inline]
    pub fn get_valid(&self, row: usize) -> Result<T> {
        T::read(&self.source, row)
    }

    /// Reads a range of rows.
    #[inline]
    pub fn get_all(&self, rows: Range<usize>) -> Result<Vec<T>> {
        match self.nulls {
            None if !rows.is_empty() => T::read_all(&self.source, rows),
            _ => gather(rows, |row| self.get(row)),
        }
    }
}

/// The buffers of an array that is being built, except for its null mask.
#[allow(clippy::len_without_is_empty)]
pub trait Sink {
    /// Makes room for `capacity` rows of `data_type`.
    fn new(data_type: &ArrowType, capacity: usize) -> Self;
    /// How many rows there are.
    fn len(&self) -> usize;
    /// About how many bytes they take.
    fn bytes(&self) -> usize;
    /// Appends a placeholder for a null row.
    fn skip(&mut self);
    /// Makes the array.
    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef>;
}

/// Builds one array. [`ToSpark::write`] appends a value to it.
pub struct Writer<S> {
    /// The buffers.
    pub sink: S,
    /// Extends only as far as the last null, so appending a non-null value does not touch it.
    validity: BooleanBufferBuilder,
}

#[allow(clippy::len_without_is_empty)]
impl<S: Sink> Writer<S> {
    /// `data_type` may differ from the default in its decimals and its fields' names.
    pub fn new(data_type: &ArrowType, capacity: usize) -> Self {
        Self { sink: S::new(data_type, capacity), validity: BooleanBufferBuilder::new(0) }
    }

    /// Appends a null.
    #[inline]
    pub fn push_null(&mut self) {
        self.pad_validity();
        self.validity.append(false);
        self.sink.skip();
    }

    fn pad_validity(&mut self) {
        self.validity.append_n(self.sink.len() - self.validity.len(), true);
    }

    /// How many rows there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.sink.len()
    }

    /// About how many bytes they take.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.sink.bytes()
    }

    /// Makes the array.
    pub fn finish(mut self) -> Result<ArrayRef> {
        let nulls = (!self.validity.is_empty()).then(|| {
            self.pad_validity();
            NullBuffer::new(self.validity.finish())
        });
        self.sink.finish(nulls)
    }
}

/// The name of `T` without module paths, for messages.
pub(crate) fn rust_name<T: ?Sized>() -> String {
    let pieces = std::any::type_name::<T>().split_inclusive(['<', '>', '(', ',', ' ', '&', '[']);
    pieces.filter_map(|piece| piece.rsplit("::").next()).collect()
}

fn subject(path: &str) -> String {
    if path.is_empty() { "the value".to_owned() } else { format!("`{path}`") }
}

fn child_path(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") }
}

#[cold]
fn unexpected_null<T>(path: &str) -> Error {
    let (subject, rust) = (subject(path), rust_name::<T>());
    type_error(format!("{subject} is null, which `{rust}` can't hold; use `Option<{rust}>`"))
}

#[cold]
fn mismatch<T: Typed>(found: impl std::fmt::Display, path: &str) -> Error {
    let (subject, rust, wanted) = (subject(path), rust_name::<T>(), T::spark_type());
    type_error(format!(
        "{subject} is {found} in Spark, but `{rust}` needs {wanted}; \
         cast it, or change the Rust type"
    ))
}

#[cold]
fn wrong_array<T: Typed>(array: &dyn Array, path: &str) -> Error {
    match DataType::from_arrow(array.data_type()) {
        Ok(found) => mismatch::<T>(found, path),
        Err(_) => mismatch::<T>(array.data_type(), path),
    }
}

#[cold]
fn wrong_value<T: Typed>(value: &Value) -> Error {
    if value.is_null() { unexpected_null::<T>("") } else { mismatch::<T>(value.kind(), "") }
}

fn is_void(array: &dyn Array) -> bool {
    array.data_type().is_null()
}
