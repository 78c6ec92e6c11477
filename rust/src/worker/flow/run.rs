//! One run of a flow function, over one partition.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use arrow_buffer::Buffer;

use super::input::{FromRow, GroupSplitter, Input, Sealed};
use super::link::FlowLink;
use super::output::{Outlet, Produced};
use super::reduce;
use crate::protocol::flow::FlowSpec;
use crate::types::{DataType, StructType};
use crate::worker::channel::Channel;
use crate::worker::failure::Failure;
use crate::worker::scalar::ScalarFunction;

/// A flow function that is ready to run. It is cached from one task to the next.
pub(in crate::worker) type FlowKernel = Box<dyn FnMut(&Flow) -> anyhow::Result<()>>;

/// Boxes a closure as a `FlowKernel`, which also lets the compiler infer its signature.
pub fn flow_kernel(
    run: impl FnMut(&Flow) -> anyhow::Result<()> + 'static,
) -> anyhow::Result<FlowKernel> {
    Ok(Box::new(run))
}

/// What a running flow function is given: its way to pull input and to send output.
pub struct Flow {
    pub(super) link: Rc<FlowLink>,
    /// The request from the JVM, whose type depends on the kind of function.
    pub(crate) request: Vec<u8>,
}

impl Flow {
    /// Calls a function with each group's key and its rows on one or two sides. A partition is one
    /// group, with no key.
    pub fn each_group<K: FromRow, A: Input, B: Input, O: Outlet>(
        &self,
        mut call: impl FnMut(K, A, B, &mut O) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        flushed_after(O::new(&self.link)?, O::flush, |out| {
            while let Some(page) = self.link.next_groups()? {
                let keys = <K as FromRow>::read_all(Sealed(page.keys), &self.link.keys.schema)?;
                let mut sides = page.sides.into_iter();
                let mut left = GroupSplitter::<A>::new(&self.link, 0, sides.next())?;
                let mut right = GroupSplitter::<B>::new(&self.link, 1, sides.next())?;
                for key in keys {
                    call(key, left.next_group(), right.next_group(), out)?;
                    self.link.end_group();
                }
            }
            Ok(())
        })
    }

    /// Sends `result` as the whole output of a function that takes no rows.
    pub(crate) fn give<M, R: Produced<M>>(&self, result: R) -> anyhow::Result<()> {
        flushed_after(R::Outlet::new(&self.link)?, Outlet::flush, |out| result.put(out))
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
pub(in crate::worker) struct OpenedFlow {
    flow: Flow,
    code: FlowCode,
}

/// The prepared code that `OpenFlow` can run.
pub(in crate::worker) enum FlowCode {
    Function(Rc<RefCell<FlowKernel>>),
    /// A scalar function of two values, with which each group is reduced.
    Reducer(Rc<ScalarFunction>),
}

impl OpenedFlow {
    pub(in crate::worker) fn new(
        code: FlowCode,
        spec: &FlowSpec<'_>,
        channel: &Channel,
    ) -> crate::Result<Self> {
        let link = Rc::new(FlowLink::open(spec, channel)?);
        Ok(Self { flow: Flow { link, request: spec.request.to_vec() }, code })
    }

    /// Runs the function to its end. If the executor wanted no more of its output, this returns the
    /// message that interrupted it, which is still to be answered.
    pub(in crate::worker) fn run(self) -> Result<Option<Buffer>, Failure> {
        let link = &self.flow.link;
        let outcome = match &self.code {
            FlowCode::Function(kernel) => {
                link.setup.run_user_code(|| kernel.borrow_mut()(&self.flow))
            }
            FlowCode::Reducer(function) => reduce::each_group(link, function),
        };
        link.take_interruption().map_or(outcome.map(|()| None), |message| Ok(Some(message)))
    }
}

/// Runs `write`, and then flushes the remaining output, even if `write` fails or panics. If those
/// rows satisfy a `LIMIT`, the query then succeeds, as it would if the function were not batched.
pub(super) fn flushed_after<O>(
    mut out: O,
    flush: fn(&mut O) -> anyhow::Result<()>,
    write: impl FnOnce(&mut O) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let written = panic::catch_unwind(AssertUnwindSafe(|| write(&mut out)));
    let flushed = flush(&mut out);
    written.unwrap_or_else(|panic| panic::resume_unwind(panic)).and(flushed)
}
