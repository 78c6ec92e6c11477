//! The client through which a processor reads and writes Spark's state store. `StateRequests.scala`
//! is the server.
//!
//! Writes are buffered, and are sent with the next read, when the buffer is full, or when the call
//! returns.

use std::fmt;
use std::rc::Rc;

use crate::codec::stored::Storage;
use crate::protocol::streaming::{StateOperation, StateRequest};
use crate::worker::Calls;
use crate::{Error, Result};

/// One state variable, for whichever key is being handled. The empty name holds the timers.
#[derive(Clone)]
pub(super) struct StateVariable {
    pub(super) name: Rc<str>,
    /// `None` on the driver.
    pub(super) calls: Option<Rc<Calls>>,
    pub(super) storage: Storage,
}

impl StateVariable {
    /// Buffers a request, and returns whether the buffer is full.
    fn add_request(&self, operation: StateOperation<'_>) -> Result<(&Calls, bool)> {
        let Some(calls) = self.calls.as_deref().filter(|calls| calls.is_in_call()) else {
            return Err(Error::invalid(format!(
                "the state `{}` belongs to a key, so `init` and `close` can't use it",
                self.name
            )));
        };
        Ok((calls, calls.add_effect(&StateRequest { variable: &self.name, operation })?))
    }

    pub(super) fn write(&self, operation: StateOperation<'_>) -> Result<()> {
        match self.add_request(operation)? {
            (calls, true) => calls.send_state_requests(|_| ()),
            (_, false) => Ok(()),
        }
    }

    /// Returns the first items of a read's result, and a cursor if there are more.
    fn page(&self, operation: StateOperation<'_>) -> Result<(Vec<Vec<u8>>, Option<i64>)> {
        self.add_request(operation)?.0.send_state_requests(|page| {
            let page = page.ok_or_else(|| Error::internal("a read of state got no result"))?;
            Ok((page.items.into_iter().map(Vec::from).collect(), page.cursor))
        })?
    }

    /// Reads a result of one item or none.
    pub(super) fn read(&self, operation: StateOperation<'_>) -> Result<Option<Vec<u8>>> {
        Ok(self.page(operation)?.0.pop())
    }

    /// Reads a result of any length, whose pages are fetched as they are needed. An error ends it.
    pub(super) fn scan(
        &self,
        operation: StateOperation<'_>,
    ) -> Result<impl Iterator<Item = Result<Vec<u8>>> + use<>> {
        let (variable, (items, mut next)) = (self.clone(), self.page(operation)?);
        let mut items = items.into_iter();
        Ok(std::iter::from_fn(move || {
            if let Some(cursor) = next.take_if(|_| items.len() == 0) {
                match variable.page(StateOperation::NextPage { cursor }) {
                    Ok((more, cursor)) => (items, next) = (more.into_iter(), cursor),
                    Err(error) => return Some(Err(error)),
                }
            }
            items.next().map(Ok)
        }))
    }
}

impl fmt::Debug for StateVariable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
