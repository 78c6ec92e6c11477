//! Observed metrics: aggregates that Spark computes as a side effect of another action.

use std::sync::{Arc, OnceLock};

use super::args::first_and_rest;
use super::{DataFrame, IntoColumns, SparkSession};
use crate::bridge::JvmObject;
use crate::types::{Row, SparkType};
use crate::{Error, Result, scala_api};

/// Receives the aggregates that [`DataFrame::observe`] gathers during a frame's first action.
/// An iterator over the rows counts as an action once it has been read to its end.
///
/// ```
/// use firesteel::{functions::max, prelude::*, sql::Observation};
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let seen = Observation::new();
/// assert_eq!(spark.range(5)?.observe(&seen, max("id"))?.count()?, 5);
/// assert_eq!(seen.get_as::<i64>()?, 4);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Observation(Arc<OnceLock<(SparkSession, JvmObject)>>);

impl Observation {
    /// An observation for one frame.
    pub fn new() -> Self {
        Self::default()
    }

    /// The aggregates. It is an error if no action on the frame has succeeded yet.
    #[track_caller]
    pub fn get(&self) -> Result<Row> {
        only(self.metrics()?.collect()?)
    }

    /// Like [`get`](Self::get), as a Rust type.
    #[track_caller]
    pub fn get_as<T: SparkType>(&self) -> Result<T> {
        only(self.metrics()?.collect_as()?)
    }

    #[track_caller]
    fn metrics(&self) -> Result<DataFrame> {
        if let Some((session, observer)) = self.0.get()
            && let Some(frame) = observer.call("metrics", ())?
        {
            return Ok(DataFrame::new(session.clone(), frame));
        }
        let message = "nothing has been observed; first run an action on the frame that \
                       `observe` returned";
        Err(Error::invalid(message).at_caller())
    }
}

fn only<T>(mut rows: Vec<T>) -> Result<T> {
    rows.pop().ok_or_else(|| Error::internal("an observation has no row"))
}

impl DataFrame {
    /// The same rows, with `aggregates` over them delivered to `observation` by the first action.
    #[track_caller]
    pub fn observe(
        &self,
        observation: &Observation,
        aggregates: impl IntoColumns,
    ) -> Result<DataFrame> {
        let session = self.spark_session();
        let observer: JvmObject =
            session.jvm().call_static(scala_api::TRANSFER, "newObserver", (session,))?;
        let name: String = observer.call("name", ())?;
        let observed = self.observe_with_name(&name, aggregates)?;
        if observation.0.set((session.clone(), observer.clone())).is_err() {
            let message = "this observation already has a frame; make a new one for each";
            return Err(Error::invalid(message).at_caller());
        }
        observer.call("listen", ()).map(|()| observed)
    }

    /// The same rows, with `aggregates` over them reported under `name` to Spark's listeners and in
    /// a stream's progress.
    #[track_caller]
    pub fn observe_with_name(&self, name: &str, aggregates: impl IntoColumns) -> Result<DataFrame> {
        let (first, rest) = first_and_rest("observe", aggregates.into_columns());
        self.derive("observe", (name, first, rest))
    }
}
