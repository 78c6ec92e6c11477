//! Functions that pull their input and give any number of rows: those over partitions and groups,
//! table functions and data sources.
//!
//! The whole function runs within the answer to one message. When it needs input or has a batch of
//! output, it says so in that answer's place and waits, so the two sides still speak in turn.

mod calls;
mod input;
mod link;
mod output;
mod reduce;
mod table;

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use arrow_buffer::Buffer;

pub(crate) use calls::{Calls, Invocation, Results};
pub use input::{Absent, Batches, FromRow, Input, Rows};
pub use output::{Eager, Lazy, Many, Produced, TryLazy, produce};
pub use table::Expanded;

use self::link::Link;
use self::output::Outlet;
use super::channel::Channel;
use super::failure::Failure;
use super::function::{Kernels, Scalar};
use super::{Factory, Setup};
use crate::protocol::flow::FlowSpec;
use crate::types::{DataType, StructType};

/// A function that is ready to run. It lasts from one task to the next.
pub(super) type FlowKernel = Box<dyn FnMut(&Flow) -> anyhow::Result<()>>;

/// Gives a closure the signature of a `FlowKernel`.
pub fn flow_kernel(
    run: impl FnMut(&Flow) -> anyhow::Result<()> + 'static,
) -> anyhow::Result<FlowKernel> {
    Ok(Box::new(run))
}

/// One run of a function, over one partition.
pub struct Flow {
    link: Rc<Link>,
    /// What only this kind of function can read.
    pub(crate) request: Vec<u8>,
}

impl Flow {
    /// Calls a function with each group's key and its rows on one or two sides. A partition is one
    /// group, with no key.
    pub fn each_group<K: FromRow, A: Input, B: Input, O: Outlet>(
        &self,
        mut call: impl FnMut(K, A, B, &mut O) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        flushed_after(O::new(self)?, O::flush, |out| {
            while let Some(page) = self.link.next_groups()? {
                let keys =
                    <K as FromRow>::read_all(input::Sealed(page.keys), &self.link.keys.schema)?;
                let mut sides = page.sides.into_iter();
                let mut left = input::Cursor::<A>::new(&self.link, 0, sides.next())?;
                let mut right = input::Cursor::<B>::new(&self.link, 1, sides.next())?;
                for key in keys {
                    call(key, left.next_group(), right.next_group(), out)?;
                    self.link.end_group();
                }
            }
            Ok(())
        })
    }

    /// Gives `result` as the whole output of a function that takes no rows.
    pub(crate) fn give<M, R: Produced<M>>(&self, result: R) -> anyhow::Result<()> {
        flushed_after(R::Outlet::new(self)?, Outlet::flush, |out| result.put(out))
    }

    /// The columns of the first side.
    pub(crate) fn schema(&self) -> &StructType {
        &self.link.sides[0].schema
    }

    pub(crate) fn result(&self) -> &DataType {
        &self.link.setup.result
    }
}

/// A flow function that has been prepared, and no longer borrows the message that described it.
pub(super) struct OpenedFlow {
    flow: Flow,
    code: FlowCode,
}

enum FlowCode {
    Function(Rc<RefCell<FlowKernel>>),
    /// A scalar function of two values, with which each group is reduced.
    Reducer(Rc<Scalar>),
}

pub(super) fn open(
    spec: &FlowSpec<'_>,
    channel: &Channel,
    kernels: &mut Kernels,
) -> Result<OpenedFlow, Failure> {
    let link = Rc::new(Link::open(spec, channel)?);
    let code = match link.setup.entry.factory {
        Factory::Flow(make) => {
            let prepare = |setup: Setup| setup.guarded(|| make(&setup).map(RefCell::new));
            FlowCode::Function(kernels.get_or_make(&spec.function, prepare)?)
        }
        _ => FlowCode::Reducer(kernels.get(&spec.function)?),
    };
    Ok(OpenedFlow { flow: Flow { link, request: spec.request.to_vec() }, code })
}

impl OpenedFlow {
    /// Runs the function to its end. If the executor wanted no more of its output, this returns the
    /// message that interrupted it, which is still to be answered.
    pub(super) fn run(self) -> Result<Option<Buffer>, Failure> {
        let link = &self.flow.link;
        let outcome = match &self.code {
            FlowCode::Function(kernel) => link.setup.guarded(|| kernel.borrow_mut()(&self.flow)),
            FlowCode::Reducer(function) => reduce::each_group(link, function),
        };
        link.take_interruption().map_or(outcome.map(|()| None), |message| Ok(Some(message)))
    }
}

/// Runs `write`, and then sends the output that is left, even if `write` fails or panics. A limit
/// that those rows satisfy then never meets the failure, as with a function that is not batched.
fn flushed_after<O>(
    mut out: O,
    flush: fn(&mut O) -> anyhow::Result<()>,
    write: impl FnOnce(&mut O) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let written = panic::catch_unwind(AssertUnwindSafe(|| write(&mut out)));
    let flushed = flush(&mut out);
    written.unwrap_or_else(|panic| panic::resume_unwind(panic)).and(flushed)
}
