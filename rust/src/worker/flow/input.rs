//! The iterators through which a function reads a partition or a group.

use std::rc::Rc;
use std::{fmt, mem, vec};

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;

use super::link::{FlowLink, InputFailed, RowSchema, SideRows};
use crate::Result;
use crate::types::batches::{Decoded, check_schema};
use crate::types::{Row, SparkType, StructType};

/// What a whole row or a group's key can be read as: any [`SparkType`], or a dynamic [`Row`].
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "a row or a key can't be read as `{Self}`",
    note = "use a `SparkType` that owns its data, such as `String` for `&str`, or a dynamic `Row`",
    note = "for a struct of your own, add `#[derive(SparkType)]`"
)]
pub trait FromRow: Sized {
    /// Checks `schema`, and returns the indexes of the columns that are read.
    #[doc(hidden)]
    fn columns(schema: &StructType) -> Result<Vec<usize>> {
        Ok((0..schema.len()).collect())
    }

    #[doc(hidden)]
    fn read_all(batch: Sealed, schema: &StructType) -> Result<Vec<Self>>;
}

/// A decoded batch. No other crate can name this type, which seals the traits here.
pub struct Sealed(pub(super) Decoded);

#[diagnostic::do_not_recommend]
impl<T: SparkType> FromRow for T {
    fn columns(schema: &StructType) -> Result<Vec<usize>> {
        check_schema::<T>(schema)?;
        if T::BY_NAME && schema.len() > 1 {
            return T::schema().iter().map(|field| schema.index_of(field.name())).collect();
        }
        Row::columns(schema)
    }

    fn read_all(batch: Sealed, schema: &StructType) -> Result<Vec<T>> {
        batch.0.into_values(schema)
    }
}

impl FromRow for Row {
    fn read_all(batch: Sealed, schema: &StructType) -> Result<Vec<Row>> {
        batch.0.into_rows(schema)
    }
}

/// [`Rows`] or [`Batches`].
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` can't hold a partition or a group",
    note = "take `Rows<T>`, where `T` is an owned `SparkType` or `Row`, or take `Batches`"
)]
pub trait Input {
    /// The decoded rows of one page, from which each group takes its own.
    #[doc(hidden)]
    type Unread;

    /// As [`FromRow::columns`].
    #[doc(hidden)]
    fn columns(schema: &StructType) -> Result<Vec<usize>> {
        Row::columns(schema)
    }

    #[doc(hidden)]
    fn decode(batch: Sealed, columns: &RowSchema) -> Result<Self::Unread>;

    #[doc(hidden)]
    fn take_from(unread: &mut Self::Unread, rows: usize, rest: RemainingRows) -> Self;
}

/// The rows of a group that the executor has not sent yet.
pub struct RemainingRows {
    link: Rc<FlowLink>,
    side: usize,
    group: u64,
    has_more: bool,
}

impl RemainingRows {
    fn columns(&self) -> &RowSchema {
        &self.link.sides[self.side]
    }

    #[cold]
    fn fetch<I: Input>(&mut self) -> Option<I::Unread> {
        self.has_more.then(|| {
            let is_current = self.group == self.link.groups_ended.get();
            assert!(is_current, "rows were read after their call had ended; collect them first");
            let unread = self.link.more_rows(self.side).and_then(|side_rows| {
                self.has_more = side_rows.has_more;
                Ok(I::decode(Sealed(side_rows.rows), self.columns())?)
            });
            unread.unwrap_or_else(|error| match error.downcast::<InputFailed>() {
                // Unwinding flushes the output of the earlier rows, which may satisfy a `LIMIT`.
                Ok(failed) => std::panic::resume_unwind(Box::new(failed)),
                Err(error) => self.link.fail(error),
            })
        })
    }
}

/// Splits one side of a page into its groups.
pub(super) struct GroupSplitter<'a, I: Input> {
    link: &'a Rc<FlowLink>,
    side: usize,
    unread: I::Unread,
    start: usize,
    ends: vec::IntoIter<usize>,
    has_more: bool,
}

impl<'a, I: Input> GroupSplitter<'a, I> {
    /// `side_rows` is `None` for a side that is [`Absent`].
    pub(super) fn new(
        link: &'a Rc<FlowLink>,
        side: usize,
        side_rows: Option<SideRows>,
    ) -> Result<Self> {
        let rows = Decoded { rows: 0, columns: Vec::new() };
        let SideRows { rows, ends, has_more } =
            side_rows.unwrap_or(SideRows { rows, ends: Vec::new(), has_more: false });
        let unread = I::decode(Sealed(rows), link.sides.get(side).unwrap_or(&link.keys))?;
        Ok(Self { link, side, unread, start: 0, ends: ends.into_iter(), has_more })
    }

    pub(super) fn next_group(&mut self) -> I {
        let end = self.ends.next().unwrap_or(self.start);
        let has_more = self.has_more && self.ends.len() == 0;
        let rest = RemainingRows {
            link: self.link.clone(),
            side: self.side,
            group: self.link.groups_ended.get(),
            has_more,
        };
        I::take_from(&mut self.unread, end - mem::replace(&mut self.start, end), rest)
    }
}

/// The rows of one partition or group, as `T`s. They arrive a batch at a time, as they are read.
///
/// A parameter of this type makes a [`#[udf]`](macro@crate::udf) function or a
/// [`udf_fn!`](crate::udf_fn) one over partitions or groups. A row that `T` can't hold fails the
/// task.
///
/// ```
/// use firesteel::prelude::*;
///
/// #[udf]
/// fn running_total(rows: Rows<i64>) -> impl Iterator<Item = i64> {
///     rows.scan(0, |total, x| {
///         *total += x;
///         Some(*total)
///     })
/// }
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let numbers = spark.range(4)?.coalesce(1)?.as_dataset::<i64>()?;
/// assert_eq!(numbers.map_partitions(running_total::udf())?.collect()?, [0, 1, 3, 6]);
/// # Ok::<(), firesteel::Error>(())
/// ```
pub struct Rows<T> {
    ready: vec::IntoIter<T>,
    rest: RemainingRows,
}

impl<T: FromRow> Iterator for Rows<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        loop {
            match self.ready.next() {
                None => self.ready = self.rest.fetch::<Self>()?,
                row => return row,
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ready.len(), (!self.rest.has_more).then_some(self.ready.len()))
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromRow> Input for Rows<T> {
    type Unread = vec::IntoIter<T>;

    fn columns(schema: &StructType) -> Result<Vec<usize>> {
        T::columns(schema)
    }

    fn decode(batch: Sealed, columns: &RowSchema) -> Result<Self::Unread> {
        <T as FromRow>::read_all(batch, &columns.schema).map(Vec::into_iter)
    }

    fn take_from(unread: &mut Self::Unread, rows: usize, rest: RemainingRows) -> Self {
        let ready = if rows == unread.len() {
            mem::take(unread)
        } else {
            Vec::from_iter(unread.take(rows)).into_iter()
        };
        Self { ready, rest }
    }
}

/// The rows of one partition or group, as Arrow batches. None of them is empty.
///
/// It is to [`DataFrame`](crate::sql::DataFrame) what [`Rows`] is to a dataset.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let firsts = udf_fn!(|batches: Batches| batches.map(|batch| batch.slice(0, 1)));
/// let frame = spark.range_with_partitions(0, 6, 1, 2)?.map_in_arrow(firsts, "id BIGINT")?;
/// assert_eq!(frame.collect_as::<i64>()?, [0, 3]);
/// # Ok::<(), firesteel::Error>(())
/// ```
pub struct Batches {
    ready: RecordBatch,
    rest: RemainingRows,
}

impl Batches {
    /// The columns, which are known even when there is no batch.
    pub fn schema(&self) -> SchemaRef {
        self.rest.columns().arrow.clone()
    }

    /// The rows that are left, as `T`s.
    pub fn rows<T: FromRow>(self) -> Result<Rows<T>> {
        let batch = Decoded { rows: self.ready.num_rows(), columns: self.ready.columns().to_vec() };
        Ok(Rows { ready: Rows::<T>::decode(Sealed(batch), self.rest.columns())?, rest: self.rest })
    }
}

/// Removes the first `rows` from `batch`, and returns them.
fn split_off(batch: &mut RecordBatch, rows: usize) -> RecordBatch {
    let rest = batch.slice(rows, batch.num_rows() - rows);
    let first = mem::replace(batch, rest);
    if first.num_rows() == rows { first } else { first.slice(0, rows) }
}

impl Iterator for Batches {
    type Item = RecordBatch;

    fn next(&mut self) -> Option<RecordBatch> {
        while self.ready.num_rows() == 0 {
            self.ready = self.rest.fetch::<Self>()?;
        }
        let rows = self.ready.num_rows().min(self.rest.link.max_rows);
        Some(split_off(&mut self.ready, rows))
    }
}

impl Input for Batches {
    type Unread = RecordBatch;

    fn decode(batch: Sealed, columns: &RowSchema) -> Result<RecordBatch> {
        batch.0.into_record_batch(&columns.arrow)
    }

    fn take_from(unread: &mut RecordBatch, rows: usize, rest: RemainingRows) -> Self {
        Self { ready: split_off(unread, rows), rest }
    }
}

impl<T> fmt::Debug for Rows<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rows({})", self.rest.columns().schema)
    }
}

impl fmt::Debug for Batches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Batches({})", self.rest.columns().schema)
    }
}

/// Stands for the key or the second side, in a function that takes none.
#[derive(Clone, Copy, Debug)]
pub struct Absent;

#[diagnostic::do_not_recommend]
impl FromRow for Absent {
    fn read_all(batch: Sealed, _: &StructType) -> Result<Vec<Self>> {
        Ok(vec![Self; batch.0.rows])
    }
}

#[diagnostic::do_not_recommend]
impl Input for Absent {
    type Unread = ();

    fn decode(_: Sealed, _: &RowSchema) -> Result<()> {
        Ok(())
    }

    fn take_from((): &mut (), _: usize, _: RemainingRows) -> Self {
        Self
    }
}
