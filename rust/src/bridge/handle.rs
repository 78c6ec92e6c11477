//! Reference-counted handles to the objects that the backend holds for the app.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::link::Link;
use crate::Result;

/// Keeps an object alive in the backend until the last clone is dropped.
#[derive(Clone)]
pub struct Handle(Arc<OwnedId>);

struct OwnedId {
    link: Arc<Link>,
    id: i64,
}

impl Drop for OwnedId {
    fn drop(&mut self) {
        self.link.release_later(self.id);
    }
}

impl Handle {
    /// Takes ownership of an id that the backend has just issued.
    pub(super) fn own(link: &Arc<Link>, id: i64) -> Self {
        Self(Arc::new(OwnedId { link: link.clone(), id }))
    }

    pub(super) fn id(&self) -> i64 {
        self.0.id
    }

    pub(super) fn link(&self) -> &Arc<Link> {
        &self.0.link
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "JvmObject#{}", self.id())
    }
}

/// A handle to an object that is created when a request first needs it.
pub(super) struct LazyHandle {
    create: Box<CreateObject>,
    created: Mutex<Option<Handle>>,
}

type CreateObject = dyn Fn(&Arc<Link>) -> Result<Handle> + Send + Sync;

impl LazyHandle {
    pub(super) fn new(
        create: impl Fn(&Arc<Link>) -> Result<Handle> + Send + Sync + 'static,
    ) -> Self {
        Self { create: Box::new(create), created: Mutex::new(None) }
    }

    pub(super) fn id(&self, link: &Arc<Link>) -> Result<i64> {
        match &mut *self.created.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(handle) => Ok(handle.id()),
            none => Ok(none.insert((self.create)(link)?).id()),
        }
    }
}
