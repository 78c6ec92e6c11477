//! Runs table functions. Each row of output carries the index of its input row in the last batch,
//! by which the executor joins the two.

use std::fmt::Display;
use std::mem;
use std::sync::Arc;

use anyhow::Result;
use arrow_array::{Int32Array, RecordBatch};
use arrow_buffer::NullBuffer;

use super::input::{Batches, GroupSplitter};
use super::link::SideRows;
use super::output::{BatchOutlet, Eager, Lazy, Outlet, TryLazy, ValueOutlet};
use super::run::{Flow, flushed_after};
use crate::protocol::flow::flow_mode;
use crate::types::ToSpark;
use crate::types::batches::Decoded;
use crate::types::convert::Sink;
use crate::worker::batch::{Batch, Returned, to_anyhow};

/// What a table function may return. Only one `Marker` fits any type.
#[diagnostic::on_unimplemented(
    message = "a table function can't return `{Self}`",
    note = "return an `impl Iterator` or a `Vec` of a `SparkType`; it or its items may be `Result`s",
    note = "for a struct of your own, add `#[derive(SparkType)]`; for `usize` or `u32`, use `i64`"
)]
pub trait Expanded<Marker> {
    /// One row.
    type Row: ToSpark;

    /// The rows.
    fn rows(self) -> Result<impl Iterator<Item: Returned<Value = Self::Row>>>;
}

#[diagnostic::do_not_recommend]
impl<I: Iterator<Item: Returned>> Expanded<Lazy> for I {
    type Row = <I::Item as Returned>::Value;

    fn rows(self) -> Result<impl Iterator<Item: Returned<Value = Self::Row>>> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Returned> Expanded<Eager> for Vec<T> {
    type Row = T::Value;

    fn rows(self) -> Result<impl Iterator<Item: Returned<Value = Self::Row>>> {
        Ok(self.into_iter())
    }
}

macro_rules! fallible {
    ($($inner:ident => $marker:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<R: Expanded<$inner>, E: Display> Expanded<$marker> for Result<R, E> {
            type Row = R::Row;

            fn rows(self) -> Result<impl Iterator<Item: Returned<Value = Self::Row>>> {
                self.map_err(to_anyhow)?.rows()
            }
        }
    )*};
}

fallible!(Eager => Eager, Lazy => TryLazy);

/// The output rows of one batch of arguments.
pub struct Expansion<S> {
    values: ValueOutlet<S>,
    parents: Vec<i32>,
    /// The input row that is being expanded, and whether it has produced a row yet.
    parent: i32,
    has_output: bool,
}

impl<S: Sink> Expansion<S> {
    /// Adds what the function returned for the current input row.
    #[inline]
    pub fn put<M>(&mut self, result: impl Expanded<M, Row: ToSpark<Sink = S>>) -> Result<()> {
        result.rows()?.try_for_each(|row| {
            row.into_value()?.write(&mut self.values.writer)?;
            self.end_row()
        })
    }

    #[inline]
    fn end_row(&mut self) -> Result<()> {
        self.parents.push(self.parent);
        self.has_output = true;
        if self.values.is_full() { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        let (rows, mut columns) = self.values.drain()?;
        columns.push(Arc::new(Int32Array::from(mem::take(&mut self.parents))));
        self.values.link.send(rows, &columns)
    }
}

impl Flow {
    /// Calls a table function with each batch of arguments.
    pub fn each_batch(&self, mut run: impl FnMut(&Batch<'_>) -> Result<()>) -> Result<()> {
        let result = &self.result().to_arrow()?;
        self.each_page(|arguments| run(&Batch::new(&arguments.columns, arguments.rows, result)))
    }

    fn each_page(&self, mut run: impl FnMut(Decoded) -> Result<()>) -> Result<()> {
        while let Some(mut page) = self.link.next_groups()? {
            let mut side_rows = page.sides.remove(0);
            while side_rows.rows.rows > 0 {
                run(side_rows.rows)?;
                side_rows = self.link.more_rows(0)?;
            }
        }
        Ok(())
    }

    /// Calls `function` for each row that has all its `required` arguments.
    pub fn expand<S: Sink>(
        &self,
        batch: &Batch<'_>,
        required: &[Option<NullBuffer>],
        mut function: impl FnMut(usize, &mut Expansion<S>) -> Result<()>,
    ) -> Result<()> {
        let values = ValueOutlet::new(&self.link)?;
        let out = Expansion { values, parents: Vec::new(), parent: 0, has_output: false };
        // The executor drops its input rows when it is asked for the next ones, so all their output
        // must be sent first.
        flushed_after(out, Expansion::flush, |out| {
            for row in 0..batch.rows {
                (out.parent, out.has_output) = (row as i32, false);
                if required.iter().flatten().all(|validity| validity.is_valid(row)) {
                    function(row, out)?;
                }
                if !out.has_output && self.link.has_mode(flow_mode::OUTER) {
                    out.values.writer.push_null();
                    out.end_row()?;
                }
            }
            Ok(())
        })
    }

    /// Calls `function` with each row of arguments as a batch of its own, and sends the batches
    /// that it returns.
    pub(crate) fn expand_to_batches<I: Iterator<Item = Result<RecordBatch>>>(
        &self,
        mut function: impl FnMut(Batches) -> Result<I>,
    ) -> Result<()> {
        self.each_page(|rows| {
            let count = rows.rows;
            let one_group_each = SideRows { rows, ends: (1..=count).collect(), has_more: false };
            let mut arguments = GroupSplitter::new(&self.link, 0, Some(one_group_each))?;
            flushed_after(BatchOutlet::new(&self.link)?, BatchOutlet::flush, |out| {
                for row in 0..count {
                    out.parent = Some(row as i32);
                    let mut has_output = false;
                    for batch in function(arguments.next_group())? {
                        let batch = batch?;
                        has_output |= batch.num_rows() > 0;
                        out.push(&batch)?;
                    }
                    if !has_output && self.link.has_mode(flow_mode::OUTER) {
                        out.push_nulls()?;
                    }
                }
                Ok(())
            })
        })
    }
}
