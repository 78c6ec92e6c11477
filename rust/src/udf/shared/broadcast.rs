//! Broadcast variables: read-only values that each executor fetches once.

use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::reference::{self, Reference};
use crate::sql::SparkContext;
use crate::worker::shared;
use crate::{Error, Result, codec};

/// A read-only value that each executor gets once, and each worker decodes once.
///
/// Put it in a function's state or captures, where it takes a few bytes. The
/// [module's guide](super) has an example.
pub struct Broadcast<T> {
    reference: Reference,
    value: Arc<T>,
}

impl SparkContext {
    /// Makes `value` available to Rust code on the executors. Serialised, it must be under 2 GiB.
    #[track_caller]
    pub fn broadcast<T>(&self, value: T) -> Result<Broadcast<T>>
    where
        T: Serialize + DeserializeOwned + Send + Sync + 'static,
    {
        let (bytes, inner) = reference::collect(|| codec::encode(&value));
        let caller = Location::caller();
        let refused = |error| Error::invalid("the value does not serialise").because(error);
        let bytes = bytes.map_err(|error| refused(error).at(caller))?;
        let mut reference = Reference::create(self, "broadcast", (self, bytes))?;
        reference.objects.extend(inner);
        Ok(Broadcast { reference, value: Arc::new(value) })
    }
}

impl<T> Broadcast<T> {
    /// The value, on the driver or on an executor.
    pub fn value(&self) -> &T {
        &self.value
    }

    /// Frees the executors' copies. A later job that needs the value sends it again.
    #[track_caller]
    pub fn unpersist(&self) -> Result<()> {
        self.reference.on_driver("Broadcast::unpersist")?.call("unpersist", ())
    }

    /// Frees all of Spark's copies. A later job that needs the value fails.
    #[track_caller]
    pub fn destroy(&self) -> Result<()> {
        self.reference.on_driver("Broadcast::destroy")?.call("destroy", ())
    }
}

impl<T> Clone for Broadcast<T> {
    fn clone(&self) -> Self {
        Self { reference: self.reference.clone(), value: self.value.clone() }
    }
}

impl<T> fmt::Debug for Broadcast<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Broadcast({})", self.reference.id)
    }
}

impl<T> Serialize for Broadcast<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.reference.serialize(serializer)
    }
}

impl<'de, T: DeserializeOwned + Send + Sync + 'static> Deserialize<'de> for Broadcast<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let id = i64::deserialize(deserializer)?;
        let reference = Reference::received(id).map_err(de::Error::custom)?;
        Ok(Self { reference, value: shared::broadcast(id).map_err(de::Error::custom)? })
    }
}
