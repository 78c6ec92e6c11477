//! Runs a function that the executor calls repeatedly in one task, as Spark's streaming operators
//! do. `CallRunner.scala` is the other side.
//!
//! `Call` carries the key and the first rows, and `Returned` the last output and the effects, so a
//! call on a small group takes one round trip.

use std::cell::{Cell, RefCell};
use std::mem;
use std::rc::Rc;

use anyhow::Context;
use arrow_array::ArrayRef;
use arrow_buffer::Buffer;

use super::input::{FromRow, GroupSplitter, Rows, Sealed};
use super::link::{FlowLink, Page, SideRows};
use super::output::{Item, Outlet, ValueOutlet};
use super::run::Flow;
use crate::protocol::streaming::StatePage;
use crate::protocol::worker::{ExecutorMessage, WorkerMessage};
use crate::protocol::{Decode, Encode, OutgoingPayload, Writer};
use crate::types::ToSpark;
use crate::types::batches::Decoded;
use crate::worker::channel::OutgoingBatch;
use crate::{Error, Result};

/// The sequence of calls in one task.
pub(crate) struct Calls {
    link: Rc<FlowLink>,
    /// The encoded effects of the current call that have not been sent, such as writes to its state.
    effects: RefCell<Writer>,
    is_in_call: Cell<bool>,
}

impl Calls {
    pub(crate) fn new(flow: &Flow) -> Rc<Self> {
        let effects = RefCell::new(Writer::new());
        Rc::new(Self { link: flow.link.clone(), effects, is_in_call: Cell::new(false) })
    }

    /// Returns from the current call, if there is one, with no more output, and waits for the next.
    /// There is none once the task ends.
    pub(crate) fn next(&self) -> anyhow::Result<Option<Invocation>> {
        self.next_after(0, &[])
    }

    fn next_after(&self, rows: usize, columns: &[ArrayRef]) -> anyhow::Result<Option<Invocation>> {
        self.leave();
        let (output, mut effects) = (OutgoingBatch(rows, columns), self.effects.borrow_mut());
        let batch = (rows > 0).then_some(OutgoingPayload(&output));
        let returned = WorkerMessage::Returned { batch, effects: OutgoingPayload(&*effects) };
        let call = self.link.exchange(&returned, |answer, message| match answer {
            ExecutorMessage::Call { page, arguments } => {
                Some((self.link.read_page(page, message), arguments.share(message)))
            }
            _ => None,
        });
        effects.clear();
        let Some((page, arguments)) = call? else { return Ok(None) };
        let Page { keys, sides } = page?;
        self.is_in_call.set(true);
        let sides = sides.into_iter().map(Some).collect();
        Ok(Some(Invocation { link: self.link.clone(), key: keys, sides, arguments }))
    }

    /// Ends the current call, without returning from it.
    pub(crate) fn leave(&self) {
        self.link.end_group();
        self.is_in_call.set(false);
    }

    pub(crate) fn is_in_call(&self) -> bool {
        self.is_in_call.get()
    }

    /// Buffers an effect of the current call, and returns whether the buffer is as large as a batch
    /// may be.
    pub(crate) fn add_effect(&self, effect: &impl Encode) -> Result<bool> {
        let mut effects = self.effects.borrow_mut();
        effect.encode(&mut effects)?;
        Ok(effects.content().len() >= self.link.max_bytes)
    }

    /// Sends the buffered state requests now. If the last was a read, `read` gets its result.
    pub(crate) fn send_state_requests<T>(
        &self,
        read: impl FnOnce(Option<StatePage<'_>>) -> T,
    ) -> Result<T> {
        let mut effects = self.effects.borrow_mut();
        let request = WorkerMessage::NeedState { requests: OutgoingPayload(&*effects) };
        let reply = self.link.exchange(&request, |answer, _| match answer {
            ExecutorMessage::State { page } => Some(read(page)),
            _ => None,
        });
        effects.clear();
        reply?.ok_or_else(|| Error::invalid("the task has ended"))
    }
}

/// The key, the rows and the arguments of one call.
pub(crate) struct Invocation {
    link: Rc<FlowLink>,
    key: Decoded,
    sides: Vec<Option<SideRows>>,
    arguments: Buffer,
}

impl Invocation {
    /// Decodes the arguments, whose type depends on the kind of function.
    pub(crate) fn arguments<'a, T: Decode<'a>>(&'a self) -> Result<T> {
        T::from_bytes(&self.arguments)
    }

    /// Takes the key.
    pub(crate) fn key<K: FromRow>(&mut self) -> anyhow::Result<K> {
        let key = mem::replace(&mut self.key, Decoded { rows: 0, columns: Vec::new() });
        K::read_all(Sealed(key), &self.link.keys.schema)?.pop().context("a call has no key")
    }

    /// Takes one side's rows.
    pub(crate) fn rows<T: FromRow>(&mut self, side: usize) -> Result<Rows<T>> {
        Ok(GroupSplitter::<Rows<T>>::new(&self.link, side, self.sides[side].take())?.next_group())
    }
}

/// The output of the current call.
pub(crate) struct CallOutput<T: ToSpark>(ValueOutlet<T::Sink>);

impl<T: ToSpark> CallOutput<T> {
    pub(crate) fn new(flow: &Flow) -> anyhow::Result<Self> {
        ValueOutlet::new(&flow.link).map(Self)
    }

    pub(crate) fn push(&mut self, value: T) -> anyhow::Result<()> {
        Item::push(value, &mut self.0)
    }

    /// Like [`Calls::next`], and also sends the output that has been pushed.
    pub(crate) fn next_call(&mut self, calls: &Calls) -> anyhow::Result<Option<Invocation>> {
        if self.0.writer.len() == 0 {
            return calls.next();
        }
        let (rows, columns) = self.0.drain()?;
        calls.next_after(rows, &columns)
    }
}
