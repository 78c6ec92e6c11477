//! What a function over a partition or a group may return, and how that is collected into batches.

use std::fmt::Display;
use std::marker::PhantomData;
use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, Int32Array, RecordBatch, new_null_array};
use arrow_schema::{DataType as ArrowType, Fields};

use super::link::{FlowLink, bytes_in};
use crate::protocol::flow::flow_mode;
use crate::types::convert::{Sink, Writer};
use crate::types::normalize::normalize;
use crate::types::resolution::check_resolution;
use crate::types::{DataType, StructType, ToSpark};
use crate::worker::batch::to_anyhow;
use crate::worker::result_type::check_type;

/// Stands for any number of `T`s in a function's type: the result of a table function, or of a
/// function over rows that returns an iterator.
#[derive(Debug)]
pub struct Many<T>(PhantomData<fn() -> T>);

/// Buffers the results of a function, across groups, and sends them whenever they fill a batch.
pub trait Outlet: Sized {
    /// Creates an outlet for the result type that the executor expects.
    fn new(link: &Rc<FlowLink>) -> Result<Self>;
    /// Sends whatever is buffered.
    fn flush(&mut self) -> Result<()>;
}

/// The outlet of a function that returns Rust values.
pub struct ValueOutlet<S> {
    pub(super) link: Rc<FlowLink>,
    data_type: ArrowType,
    pub(super) writer: Writer<S>,
}

impl<S: Sink> ValueOutlet<S> {
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.writer.len() >= self.link.max_rows || self.writer.bytes() >= self.link.max_bytes
    }

    /// Takes the buffered output, as a number of rows and their columns.
    pub(super) fn drain(&mut self) -> Result<(usize, Vec<ArrayRef>)> {
        let next = Writer::new(&self.data_type, self.writer.len());
        let mut array = mem::replace(&mut self.writer, next).finish()?;
        check_type(&array, &self.data_type)?;
        if self.link.has_mode(flow_mode::ELEMENTS) {
            array = array.as_list::<i32>().values().clone();
        }
        Ok(match self.link.has_mode(flow_mode::FIELDS) {
            true => (array.len(), array.as_struct().columns().to_vec()),
            false => (array.len(), vec![array]),
        })
    }
}

impl<S: Sink> Outlet for ValueOutlet<S> {
    fn new(link: &Rc<FlowLink>) -> Result<Self> {
        let data_type = link.setup.result.to_arrow()?;
        Ok(Self { link: link.clone(), writer: Writer::new(&data_type, 0), data_type })
    }

    fn flush(&mut self) -> Result<()> {
        let (rows, columns) = self.drain()?;
        self.link.send(rows, &columns)
    }
}

/// The outlet of a function that returns Arrow batches.
pub struct BatchOutlet {
    link: Rc<FlowLink>,
    schema: StructType,
    fields: Fields,
    /// The pieces of each column.
    buffered: Vec<Vec<ArrayRef>>,
    rows: usize,
    bytes: usize,
    /// The page of input at the last flush. A slice of the input keeps its whole page in memory, so
    /// slices of different pages are never buffered together.
    page: u64,
    /// For a table function, the index of the current input row. It is added to each output row as
    /// a last column.
    pub(super) parent: Option<i32>,
}

impl BatchOutlet {
    pub(super) fn push(&mut self, batch: &RecordBatch) -> Result<()> {
        self.buffer(batch.num_rows(), self.declared_columns(batch)?)
    }

    pub(super) fn push_nulls(&mut self) -> Result<()> {
        let nulls = self.fields.iter().map(|field| new_null_array(field.data_type(), 1));
        self.buffer(1, nulls.collect())
    }

    fn buffer(&mut self, rows: usize, mut columns: Vec<ArrayRef>) -> Result<()> {
        columns.extend(self.parent.map(|index| Arc::new(Int32Array::from_value(index, rows)) as _));
        self.buffered.resize_with(columns.len(), Vec::new);
        self.rows += rows;
        self.bytes += bytes_in(&columns);
        self.buffered.iter_mut().zip(columns).for_each(|(pieces, column)| pieces.push(column));
        let is_full = self.rows >= self.link.max_rows || self.bytes >= self.link.max_bytes;
        if is_full || self.page != self.link.pages_read.get() { self.flush() } else { Ok(()) }
    }

    /// Finds the columns by name, and checks their types.
    fn declared_columns(&self, batch: &RecordBatch) -> Result<Vec<ArrayRef>> {
        let found = batch.schema_ref().fields();
        let wrong_columns = || {
            let names = |all: &Fields| Vec::from_iter(all.iter().map(|f| &f.name()[..])).join(", ");
            let (found, declared) = (names(found), names(&self.fields));
            anyhow!("it returned the columns ({found}), but its declared schema has ({declared})")
        };
        ensure!(
            found.len() == self.fields.len() || self.link.has_mode(flow_mode::PRUNED),
            wrong_columns()
        );
        let columns = self.fields.iter().zip(self.schema.iter()).enumerate();
        let columns = columns.map(|(index, (field, declared))| {
            let name = field.name();
            let index = match found.get(index) {
                Some(own) if own.name() == name => index,
                _ => found.find(name).ok_or_else(wrong_columns)?.0,
            };
            let conform = |column: &ArrayRef| {
                let is_plain = column.data_type() == field.data_type();
                let column = if is_plain { column.clone() } else { normalize(column)? };
                check_type(&column, field.data_type())?;
                check_resolution(&column, declared.data_type())?;
                anyhow::Ok(column)
            };
            conform(batch.column(index)).with_context(|| format!("column `{name}`"))
        });
        columns.collect()
    }
}

impl Outlet for BatchOutlet {
    fn new(link: &Rc<FlowLink>) -> Result<Self> {
        let (DataType::Struct(schema), ArrowType::Struct(fields)) =
            (link.setup.result.clone(), link.setup.result.to_arrow()?)
        else {
            bail!("it returns batches, but no schema was declared");
        };
        let link = link.clone();
        Ok(Self {
            link,
            schema,
            fields,
            buffered: Vec::new(),
            rows: 0,
            bytes: 0,
            page: 0,
            parent: None,
        })
    }

    fn flush(&mut self) -> Result<()> {
        (self.bytes, self.page) = (0, self.link.pages_read.get());
        let buffered = Vec::from_iter(self.buffered.iter_mut().map(mem::take));
        let rows @ 1.. = mem::take(&mut self.rows) else { return Ok(()) };
        let join = |pieces: &Vec<ArrayRef>| {
            arrow_select::concat::concat(&Vec::from_iter(pieces.iter().map(AsRef::as_ref)))
        };
        self.link.send(rows, &buffered.iter().map(join).collect::<Result<Vec<_>, _>>()?)
    }
}

/// One item of output: a value or a batch, or a `Result` of one.
pub trait Item {
    /// What stands for it in a function's type.
    type One;
    /// What stands for an iterator of them.
    type Many;
    type Outlet: Outlet;

    /// It is `Null` for a batch, whose schema is declared separately.
    fn data_type() -> DataType {
        DataType::Null
    }

    fn push(self, out: &mut Self::Outlet) -> Result<()>;
}

impl<T: ToSpark> Item for T {
    type One = T::Owned;
    type Many = Many<T::Owned>;
    type Outlet = ValueOutlet<T::Sink>;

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
    type Outlet = BatchOutlet;

    fn push(self, out: &mut BatchOutlet) -> Result<()> {
        out.push(&self)
    }
}

impl Item for Vec<RecordBatch> {
    type One = RecordBatch;
    type Many = RecordBatch;
    type Outlet = BatchOutlet;

    fn push(self, out: &mut BatchOutlet) -> Result<()> {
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
        self.map_err(to_anyhow)?.push(out)
    }
}

/// Marks a result that is complete when the function returns.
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
    /// The outlet that buffers it.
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
        self.map_err(to_anyhow)?.put(out)
    }
}

/// Adds a function's result to the output. The compiler infers the marker, and from it the outlet.
#[inline]
pub fn produce<M, R: Produced<M>>(result: R, out: &mut R::Outlet) -> Result<()> {
    result.put(out)
}
