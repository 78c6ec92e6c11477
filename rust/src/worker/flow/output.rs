//! What a function over a partition or a group may return, and how that is gathered into batches.

use std::fmt::Display;
use std::marker::PhantomData;
use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, Int32Array, RecordBatch, new_null_array};
use arrow_schema::{DataType as ArrowType, Fields};

use super::Flow;
use super::link::{Link, bytes_in};
use crate::protocol::flow::flow_mode;
use crate::types::convert::{Sink, Writer};
use crate::types::normalize::normalize;
use crate::types::resolution::check_resolution;
use crate::types::{DataType, StructType, ToSpark};
use crate::worker::function::check_type;

/// Stands for any number of `T`s in a function's type: the result of a table function, or of a
/// function over rows that returns an iterator.
#[derive(Debug)]
pub struct Many<T>(PhantomData<fn() -> T>);

/// Gathers results, those of many groups together, and sends them when they make a batch.
pub trait Outlet: Sized {
    /// Makes one for the result that the executor expects.
    fn new(flow: &Flow) -> Result<Self>;
    /// Sends what it holds.
    fn flush(&mut self) -> Result<()>;
}

pub struct Values<S> {
    pub(super) link: Rc<Link>,
    data_type: ArrowType,
    pub(super) writer: Writer<S>,
}

impl<S: Sink> Values<S> {
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.writer.len() >= self.link.max_rows || self.writer.bytes() >= self.link.max_bytes
    }

    /// The number of rows and their columns. It is empty afterwards.
    pub(super) fn drain(&mut self) -> Result<(usize, Vec<ArrayRef>)> {
        let next = Writer::new(&self.data_type, self.writer.len());
        let mut array = mem::replace(&mut self.writer, next).finish()?;
        check_type(&array, &self.data_type)?;
        if self.link.has(flow_mode::ELEMENTS) {
            array = array.as_list::<i32>().values().clone();
        }
        Ok(match self.link.has(flow_mode::FIELDS) {
            true => (array.len(), array.as_struct().columns().to_vec()),
            false => (array.len(), vec![array]),
        })
    }
}

impl<S: Sink> Outlet for Values<S> {
    fn new(flow: &Flow) -> Result<Self> {
        let data_type = flow.result().to_arrow()?;
        Ok(Self { link: flow.link.clone(), writer: Writer::new(&data_type, 0), data_type })
    }

    fn flush(&mut self) -> Result<()> {
        let (rows, columns) = self.drain()?;
        self.link.send(rows, &columns)
    }
}

pub struct Arrays {
    link: Rc<Link>,
    schema: StructType,
    fields: Fields,
    /// The pieces of each column.
    held: Vec<Vec<ArrayRef>>,
    rows: usize,
    bytes: usize,
    /// The page of input at the last flush. A slice of input keeps its whole page in memory, so
    /// slices of many pages are never held together.
    page: u64,
    /// For a table function, the place of the input row. It goes with each row, as a last column.
    pub(super) parent: Option<i32>,
}

impl Arrays {
    pub(super) fn push(&mut self, batch: &RecordBatch) -> Result<()> {
        self.hold(batch.num_rows(), self.declared_columns(batch)?)
    }

    pub(super) fn push_nulls(&mut self) -> Result<()> {
        self.hold(1, self.fields.iter().map(|field| new_null_array(field.data_type(), 1)).collect())
    }

    fn hold(&mut self, rows: usize, mut columns: Vec<ArrayRef>) -> Result<()> {
        columns.extend(self.parent.map(|place| Arc::new(Int32Array::from_value(place, rows)) as _));
        self.held.resize_with(columns.len(), Vec::new);
        self.rows += rows;
        self.bytes += bytes_in(&columns);
        self.held.iter_mut().zip(columns).for_each(|(pieces, column)| pieces.push(column));
        let is_full = self.rows >= self.link.max_rows || self.bytes >= self.link.max_bytes;
        if is_full || self.page != self.link.pages.get() { self.flush() } else { Ok(()) }
    }

    /// Finds the columns by name, and checks their types.
    fn declared_columns(&self, batch: &RecordBatch) -> Result<Vec<ArrayRef>> {
        let found = batch.schema_ref().fields();
        let misfit = || {
            let names = |all: &Fields| Vec::from_iter(all.iter().map(|f| &f.name()[..])).join(", ");
            let (found, declared) = (names(found), names(&self.fields));
            anyhow!("it returned the columns ({found}), but its declared schema has ({declared})")
        };
        ensure!(found.len() == self.fields.len() || self.link.has(flow_mode::PRUNED), misfit());
        let columns = self.fields.iter().zip(self.schema.iter()).enumerate();
        let columns = columns.map(|(place, (field, declared))| {
            let name = field.name();
            let place = match found.get(place) {
                Some(own) if own.name() == name => place,
                _ => found.find(name).ok_or_else(misfit)?.0,
            };
            let conform = |column: &ArrayRef| {
                let is_plain = column.data_type() == field.data_type();
                let column = if is_plain { column.clone() } else { normalize(column)? };
                check_type(&column, field.data_type())?;
                check_resolution(&column, declared.data_type())?;
                anyhow::Ok(column)
            };
            conform(batch.column(place)).with_context(|| format!("column `{name}`"))
        });
        columns.collect()
    }
}

impl Outlet for Arrays {
    fn new(flow: &Flow) -> Result<Self> {
        let (DataType::Struct(schema), ArrowType::Struct(fields)) =
            (flow.result().clone(), flow.result().to_arrow()?)
        else {
            bail!("it returns batches, but no schema was declared");
        };
        let link = flow.link.clone();
        Ok(Self {
            link,
            schema,
            fields,
            held: Vec::new(),
            rows: 0,
            bytes: 0,
            page: 0,
            parent: None,
        })
    }

    fn flush(&mut self) -> Result<()> {
        (self.bytes, self.page) = (0, self.link.pages.get());
        let held = Vec::from_iter(self.held.iter_mut().map(mem::take));
        let rows @ 1.. = mem::take(&mut self.rows) else { return Ok(()) };
        let join = |pieces: &Vec<ArrayRef>| {
            arrow_select::concat::concat(&Vec::from_iter(pieces.iter().map(AsRef::as_ref)))
        };
        self.link.send(rows, &held.iter().map(join).collect::<Result<Vec<_>, _>>()?)
    }
}

/// One value or batch, or a `Result` of one.
pub trait Item {
    /// What stands for it in a function's type.
    type One;
    /// What stands for an iterator of them.
    type Many;
    type Outlet: Outlet;

    /// Void for a batch, whose schema is declared apart.
    fn data_type() -> DataType {
        DataType::Null
    }

    fn push(self, out: &mut Self::Outlet) -> Result<()>;
}

impl<T: ToSpark> Item for T {
    type One = T::Owned;
    type Many = Many<T::Owned>;
    type Outlet = Values<T::Sink>;

    fn data_type() -> DataType {
        T::spark_type()
    }

    #[inline]
    fn push(self, out: &mut Self::Outlet) -> Result<()> {
        self.write(&mut out.writer)?;
        if out.is_full() { out.flush() } else { Ok(()) }
    }
}

impl Item for RecordBatch {
    type One = RecordBatch;
    type Many = RecordBatch;
    type Outlet = Arrays;

    fn push(self, out: &mut Arrays) -> Result<()> {
        out.push(&self)
    }
}

impl Item for Vec<RecordBatch> {
    type One = RecordBatch;
    type Many = RecordBatch;
    type Outlet = Arrays;

    fn push(self, out: &mut Arrays) -> Result<()> {
        self.iter().try_for_each(|batch| out.push(batch))
    }
}

impl<I: Item, E: Display> Item for Result<I, E> {
    type One = I::One;
    type Many = I::Many;
    type Outlet = I::Outlet;

    fn data_type() -> DataType {
        I::data_type()
    }

    #[inline]
    fn push(self, out: &mut I::Outlet) -> Result<()> {
        self.map_err(in_words)?.push(out)
    }
}

#[cold]
pub(super) fn in_words(error: impl Display) -> anyhow::Error {
    anyhow!("{error:#}")
}

/// Marks a result that is whole when the function returns.
#[derive(Debug)]
pub struct Eager;

/// Marks an iterator.
#[derive(Debug)]
pub struct Lazy;

/// Marks a `Result` of an iterator.
#[derive(Debug)]
pub struct TryLazy;

/// What a function over a partition or a group may return. Only one `Marker` fits any type.
#[diagnostic::on_unimplemented(
    message = "a function over `Rows` or `Batches` can't return `{Self}`",
    note = "return a `SparkType` or a `RecordBatch`, a `Vec` or an `impl Iterator` of them, or \
            nothing; each may be in a `Result`",
    note = "for a struct of your own, add `#[derive(SparkType)]`; for `usize` or `u32`, use `i64`"
)]
pub trait Produced<Marker> {
    /// What stands for it in the function's type.
    type Output;
    /// What gathers it.
    type Outlet: Outlet;

    /// The type of one result.
    fn data_type() -> DataType;
    /// Adds it to the output.
    fn put(self, out: &mut Self::Outlet) -> Result<()>;
}

#[diagnostic::do_not_recommend]
impl<I: Item> Produced<Eager> for I {
    type Output = I::One;
    type Outlet = I::Outlet;

    fn data_type() -> DataType {
        <I as Item>::data_type()
    }

    fn put(self, out: &mut Self::Outlet) -> Result<()> {
        self.push(out)
    }
}

#[diagnostic::do_not_recommend]
impl<I: Iterator<Item: Item>> Produced<Lazy> for I {
    type Output = <I::Item as Item>::Many;
    type Outlet = <I::Item as Item>::Outlet;

    fn data_type() -> DataType {
        <I::Item as Item>::data_type()
    }

    fn put(mut self, out: &mut Self::Outlet) -> Result<()> {
        self.try_for_each(|item| item.push(out))
    }
}

#[diagnostic::do_not_recommend]
impl<I: Produced<Lazy>, E: Display> Produced<TryLazy> for Result<I, E> {
    type Output = I::Output;
    type Outlet = I::Outlet;

    fn data_type() -> DataType {
        I::data_type()
    }

    fn put(self, out: &mut Self::Outlet) -> Result<()> {
        self.map_err(in_words)?.put(out)
    }
}

/// Adds a function's result to the output. The compiler finds the marker, and so the outlet.
#[inline]
pub fn produce<M, R: Produced<M>>(result: R, out: &mut R::Outlet) -> Result<()> {
    result.put(out)
}
