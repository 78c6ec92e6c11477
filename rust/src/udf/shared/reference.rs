//! The handle inside a broadcast or an accumulator. It is serialised as its id, while its JVM
//! object is collected so that Spark can send that with the task.

use std::cell::RefCell;

use serde::{Serialize, Serializer, ser};

use crate::bridge::{JvmArgs, JvmObject, Term};
use crate::codec::stored;
use crate::sql::SparkContext;
use crate::worker::task::is_worker;
use crate::{Error, Result, scala_api};

/// After the app has restarted, an id refers to another value or to none.
const NOT_IN_CHECKPOINT: &str = "a stream's state can't hold a `Broadcast` or an `Accumulator`, \
    which lasts only as long as the app; keep it in a field of the function itself";

thread_local! {
    /// The JVM objects of the references serialised so far, while `collect` is running.
    static COLLECTED: RefCell<Option<Vec<JvmObject>>> = const { RefCell::new(None) };
}

/// Runs `serialise`, and returns the JVM objects of the shared values that it serialised.
pub(crate) fn collect<T>(serialise: impl FnOnce() -> T) -> (T, Vec<JvmObject>) {
    struct Restore(Option<Vec<JvmObject>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            COLLECTED.set(self.0.take());
        }
    }
    let _outer = Restore(COLLECTED.replace(Some(Vec::new())));
    (serialise(), COLLECTED.take().unwrap_or_default())
}

#[derive(Clone)]
pub(super) struct Reference {
    pub(super) id: i64,
    /// On the driver: its own JVM object, then those of the shared values inside it.
    pub(super) objects: Vec<JvmObject>,
}

impl Reference {
    /// Makes the JVM object with a method of `SharedValues`.
    #[track_caller]
    pub(super) fn create(context: &SparkContext, method: &str, args: impl JvmArgs) -> Result<Self> {
        let made = Term::call_static(scala_api::SHARED_VALUES, method, args);
        let object: JvmObject = context.session.eval(&made)?;
        Ok(Self { id: object.call("id", ())?, objects: vec![object] })
    }

    /// Rebuilds the reference in a worker, which has no JVM objects.
    pub(super) fn received(id: i64) -> Result<Self> {
        if stored::is_in_checkpoint() {
            return Err(Error::invalid(NOT_IN_CHECKPOINT));
        } else if !is_worker() {
            return Err(Error::invalid("only code on an executor can deserialise a shared value"));
        }
        Ok(Self { id, objects: Vec::new() })
    }

    /// Returns the JVM object, or an error that names `method` if this is a worker.
    pub(super) fn on_driver(&self, method: &str) -> Result<&JvmObject> {
        let refused = || Error::invalid(format!("only the driver can call `{method}`"));
        self.objects.first().ok_or_else(refused)
    }
}

impl Serialize for Reference {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if stored::is_in_checkpoint() {
            return Err(ser::Error::custom(NOT_IN_CHECKPOINT));
        }
        let noted = COLLECTED.with_borrow_mut(|collected| {
            collected.as_mut().map(|m| m.extend(self.objects.clone()))
        });
        if noted.is_none() && !self.objects.is_empty() {
            return Err(ser::Error::custom(
                "a broadcast or an accumulator can be serialised only on its way to the executors",
            ));
        }
        serializer.serialize_i64(self.id)
    }
}
