//! A shared value is serialised as its id. Its JVM object must travel beside that, in the task.

use std::cell::RefCell;

use serde::{Serialize, Serializer, ser};

use crate::bridge::{JvmArgs, JvmObject, Term};
use crate::codec::stored;
use crate::sql::SparkContext;
use crate::worker::task::is_worker;
use crate::{Error, Result, scala_api};

/// An id stands for another value, or for none, once the app has restarted.
const NOT_IN_CHECKPOINT: &str = "a stream's state can't hold a `Broadcast` or an `Accumulator`, \
    which lasts only as long as the app; keep it in a field of the function itself";

thread_local! {
    /// The JVM objects of the references that were serialised, while something collects them.
    static MET: RefCell<Option<Vec<JvmObject>>> = const { RefCell::new(None) };
}

/// Runs `serialise`, and gives the JVM objects of the shared values that it met.
pub(crate) fn collect<T>(serialise: impl FnOnce() -> T) -> (T, Vec<JvmObject>) {
    struct Restore(Option<Vec<JvmObject>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            MET.set(self.0.take());
        }
    }
    let _outer = Restore(MET.replace(Some(Vec::new())));
    (serialise(), MET.take().unwrap_or_default())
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

    /// The reference as a worker has it.
    pub(super) fn received(id: i64) -> Result<Self> {
        if stored::is_in_checkpoint() {
            return Err(Error::invalid(NOT_IN_CHECKPOINT));
        } else if !is_worker() {
            return Err(Error::invalid("only code on an executor can deserialise a shared value"));
        }
        Ok(Self { id, objects: Vec::new() })
    }

    /// `method` is named in the error that a worker gets.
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
        let noted = MET.with_borrow_mut(|met| met.as_mut().map(|m| m.extend(self.objects.clone())));
        if noted.is_none() && !self.objects.is_empty() {
            return Err(ser::Error::custom(
                "a broadcast or an accumulator can be serialised only on its way to the executors",
            ));
        }
        serializer.serialize_i64(self.id)
    }
}
