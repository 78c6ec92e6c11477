//! A processor's way to Spark's state store. `StateRequests.scala` is the other end.
//!
//! A write waits among the call's notes, and goes with the next read or with the return.

use std::fmt;
use std::rc::Rc;

use crate::codec::stored::Storage;
use crate::frame::Reader;
use crate::worker::Calls;
use crate::{Error, Result};

/// As in `StateRequests`.
#[derive(Clone, Copy)]
pub(super) enum StateOp {
    Exists = 0,
    Clear = 1,
    /// A value, or that of a key.
    Get = 2,
    /// Replaces a value or that of a key, or registers a timer.
    Put = 3,
    Contains = 4,
    /// An entry or a timer. For a timer, the value is the time to try if the key finds none.
    Remove = 5,
    /// A map's values, or the timers.
    Values = 6,
    Keys = 7,
    /// Each key, and then its value.
    Entries = 8,
    /// More of a reply. The key is its cursor.
    Continue = 9,
    Append = 10,
    Items = 11,
}

/// One state variable, for whichever key is being handled. The timers have the empty name.
#[derive(Clone)]
pub(super) struct Slot {
    pub(super) name: Rc<str>,
    /// `None` on the driver.
    pub(super) calls: Option<Rc<Calls>>,
    pub(super) storage: Storage,
}

impl Slot {
    /// Adds a request to the notes, and says whether they are full.
    fn note(&self, op: StateOp, key: &[u8], value: &[u8]) -> Result<(&Calls, bool)> {
        let Some(calls) = self.calls.as_deref().filter(|calls| calls.is_in_call()) else {
            return Err(Error::invalid(format!(
                "the state `{}` belongs to a key, so `init` and `close` can't use it",
                self.name
            )));
        };
        Ok((
            calls,
            calls.note(|out| _ = out.byte(op as u8).text(&self.name).bytes(key).bytes(value)),
        ))
    }

    pub(super) fn write(&self, op: StateOp, key: &[u8], value: &[u8]) -> Result<()> {
        match self.note(op, key, value)? {
            (calls, true) => calls.ask().map(drop),
            (_, false) => Ok(()),
        }
    }

    /// The first items of the reply, and the cursor for the rest, which is empty if there is none.
    fn page(&self, op: StateOp, key: &[u8]) -> Result<(Vec<Vec<u8>>, Vec<u8>)> {
        let reply = self.note(op, key, &[])?.0.ask()?;
        let mut reply = Reader(&reply);
        Ok((reply.list(|reply| Ok(reply.bytes()?.to_vec()))?, reply.bytes()?.to_vec()))
    }

    /// A reply of one item or none.
    pub(super) fn read(&self, op: StateOp, key: &[u8]) -> Result<Option<Vec<u8>>> {
        Ok(self.page(op, key)?.0.pop())
    }

    /// A reply of any length, whose pages are fetched as they are needed. An error ends it.
    pub(super) fn scan(
        &self,
        op: StateOp,
    ) -> Result<impl Iterator<Item = Result<Vec<u8>>> + use<>> {
        let (slot, (items, mut cursor)) = (self.clone(), self.page(op, &[])?);
        let mut items = items.into_iter();
        Ok(std::iter::from_fn(move || {
            if items.len() == 0 && !cursor.is_empty() {
                match slot.page(StateOp::Continue, &std::mem::take(&mut cursor)) {
                    Ok((more, next)) => (items, cursor) = (more.into_iter(), next),
                    Err(error) => return Some(Err(error)),
                }
            }
            items.next().map(Ok)
        }))
    }
}

impl fmt::Debug for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
