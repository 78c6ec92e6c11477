//! A closure as a query's sink.

use std::panic::Location;
use std::sync::{Arc, Mutex, PoisonError};

use super::DataStreamWriter;
use super::writer::RustSink;
use crate::bridge::{Failure, Jvm, JvmObject};
use crate::sql::{DataFrame, SparkSession};
use crate::{Error, Result};

type Closure = dyn FnMut(DataFrame, i64) -> anyhow::Result<()> + Send;

/// The queries of a writer and of its clones share the closure, and take turns.
#[derive(Clone)]
pub(super) struct BatchSink {
    closure: Arc<Mutex<Closure>>,
    line: &'static Location<'static>,
}

impl BatchSink {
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
            Failure::catch(what, line, || closure(batch, id))
        })
    }
}

impl DataStreamWriter {
    /// Gives each batch and its number to `closure`, in this process. It replaces any other sink.
    ///
    /// The batch is an ordinary frame, and the closure may make any call. An error or a panic fails
    /// the query. A batch that was not finished comes again with the same number when the query
    /// resumes, so a write that is keyed by that number happens exactly once. A query that keeps
    /// state fails unless the closure reads the batch to its end, since only that saves the state.
    ///
    /// Until the closure returns, calls on the batch, on frames derived from it and on its session
    /// belong to the query on any thread: they have the batch's id, and `stop` cancels them.
    ///
    /// ```no_run
    /// use firesteel::prelude::*;
    ///
    /// # let spark = SparkSession::builder().get_or_create()?;
    /// let lines = spark.read_stream().text("inbox")?;
    /// let writer = lines.write_stream().foreach_batch(|batch, id| {
    ///     batch.write().mode(SaveMode::Overwrite).text(format!("lines/batch={id}"))?;
    ///     Ok(())
    /// });
    /// writer.checkpoint_location("checkpoint").start()?.await_termination()?;
    /// # Ok::<(), firesteel::Error>(())
    /// ```
    #[track_caller]
    pub fn foreach_batch(
        self,
        closure: impl FnMut(DataFrame, i64) -> anyhow::Result<()> + Send + 'static,
    ) -> Self {
        let sink = BatchSink { closure: Arc::new(Mutex::new(closure)), line: Location::caller() };
        Self { sink: Some(RustSink::Batches(sink)), ..self }
    }
}
