//! The sink behind `foreach_batch`, which calls a Rust closure on the driver for each batch.

use std::panic::Location;
use std::sync::{Arc, Mutex, PoisonError};

use crate::bridge::{CallbackFailure, Jvm, JvmObject};
use crate::sql::{DataFrame, SparkSession};
use crate::{Error, Result};

type Closure = dyn FnMut(DataFrame, i64) -> anyhow::Result<()> + Send;

/// The queries of a writer and of its clones share the closure, which runs for one of them at a
/// time.
#[derive(Clone)]
pub(super) struct BatchSink {
    closure: Arc<Mutex<Closure>>,
    line: &'static Location<'static>,
}

impl BatchSink {
    #[track_caller]
    pub(super) fn new(
        closure: impl FnMut(DataFrame, i64) -> anyhow::Result<()> + Send + 'static,
    ) -> Self {
        Self { closure: Arc::new(Mutex::new(closure)), line: Location::caller() }
    }

    /// A callback for one query.
    #[track_caller]
    pub(super) fn callback(&self, jvm: &Jvm) -> Result<JvmObject> {
        let Self { closure, line } = self.clone();
        jvm.callback(move |arguments| {
            let [session, frame, id] = <[JvmObject; 3]>::try_from(arguments)
                .map_err(|_| Error::internal("a batch came with the wrong arguments"))?;
            let (batch, id) = (DataFrame::new(SparkSession::new(session), frame), id.get()?);
            let mut closure = closure.lock().unwrap_or_else(PoisonError::into_inner);
            let what = format!("`foreach_batch` on batch {id}");
            CallbackFailure::catch(what, line, || closure(batch, id))
        })
    }
}
