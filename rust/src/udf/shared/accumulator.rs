//! Accumulators: totals that tasks add to, and the driver reads.

use std::fmt;
use std::sync::{Arc, Mutex};

use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::reference::Reference;
use crate::bridge::{JvmObject, Term};
use crate::protocol::worker::AccumulatorPart;
use crate::protocol::{Decode, Encode};
use crate::sql::SparkContext;
use crate::worker::shared::{Additions, locked, watch_accumulator};
use crate::{Error, Result, codec, scala_api};

/// A sum or a collection that code on executors adds to, and the driver reads.
///
/// What a task added counts once the task has succeeded. The [module's guide](super) has an
/// example.
pub struct Accumulator<T> {
    reference: Reference,
    /// What this process has added, and has not yet reported to Spark.
    added: Arc<Mutex<T>>,
}

/// What an [`Accumulator`] can hold: a sum as `i64` or `f64`, or a `Vec` of serde values.
///
/// The trait is sealed.
pub trait Accumulable: sealed::Total {
    /// What is added to it.
    type Item;

    #[doc(hidden)]
    fn add(&mut self, item: Self::Item);
}

mod sealed {
    /// A partial total, which crosses to the JVM and back as bytes.
    pub trait Total: Default + Send + 'static {
        /// Which of Spark's accumulators holds it.
        const KIND: &str;

        /// Returns `None` if adding it would change nothing.
        fn encode(self) -> crate::Result<Option<Vec<u8>>>;

        fn add_encoded(&mut self, part: &[u8]) -> crate::Result<()>;
    }
}

fn wrong_part(kind: &str) -> Error {
    Error::internal(format!("a {kind} accumulator holds a part of another kind"))
}

macro_rules! sums {
    ($($number:ty, $kind:literal, $part:ident, $plus:expr;)*) => {$(
        impl Accumulable for $number {
            type Item = Self;

            fn add(&mut self, item: Self) {
                *self = $plus(*self, item);
            }
        }

        impl sealed::Total for $number {
            const KIND: &str = $kind;

            fn encode(self) -> Result<Option<Vec<u8>>> {
                let part = AccumulatorPart::$part { value: self };
                (self != Self::default()).then(|| part.to_bytes()).transpose()
            }

            fn add_encoded(&mut self, part: &[u8]) -> Result<()> {
                let AccumulatorPart::$part { value } = Decode::from_bytes(part)? else {
                    return Err(wrong_part(Self::KIND));
                };
                Accumulable::add(self, value);
                Ok(())
            }
        }
    )*};
}

sums! {
    // It wraps as Spark's own sum of the parts does.
    i64, "long", LongSum, i64::wrapping_add;
    f64, "double", DoubleSum, <f64 as std::ops::Add>::add;
}

impl<T: Serialize + DeserializeOwned + Send + 'static> Accumulable for Vec<T> {
    type Item = T;

    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl<T: Serialize + DeserializeOwned + Send + 'static> sealed::Total for Vec<T> {
    const KIND: &str = "collection";

    fn encode(self) -> Result<Option<Vec<u8>>> {
        let items = &codec::encode(&self).map_err(|error| {
            Error::invalid("an accumulator's item does not serialise").because(error)
        })?;
        let part = AccumulatorPart::Items { item_count: self.len(), items };
        (!self.is_empty()).then(|| part.to_bytes()).transpose()
    }

    fn add_encoded(&mut self, part: &[u8]) -> Result<()> {
        let AccumulatorPart::Items { items, .. } = Decode::from_bytes(part)? else {
            return Err(wrong_part(Self::KIND));
        };
        self.append(&mut codec::decode(items).map_err(|error| {
            Error::invalid("an accumulator's item does not deserialise").because(error)
        })?);
        Ok(())
    }
}

impl<T: Accumulable> Additions for Mutex<T> {
    fn take(&self) -> Result<Option<Vec<u8>>> {
        let added = std::mem::take(&mut *locked(self));
        added.encode()
    }
}

impl SparkContext {
    /// Makes an accumulator that starts at zero, or empty: `context.accumulator::<i64>()`.
    #[track_caller]
    pub fn accumulator<T: Accumulable>(&self) -> Result<Accumulator<T>> {
        Accumulator::create(self, None)
    }

    /// Makes an accumulator that Spark's UI shows under `name`, for each stage and task.
    #[track_caller]
    pub fn accumulator_with_name<T: Accumulable>(&self, name: &str) -> Result<Accumulator<T>> {
        Accumulator::create(self, Some(name))
    }
}

impl<T: Accumulable> Accumulator<T> {
    #[track_caller]
    fn create(context: &SparkContext, name: Option<&str>) -> Result<Self> {
        let reference = Reference::create(context, "accumulator", (context, T::KIND, name))?;
        Ok(Self { reference, added: Arc::default() })
    }

    /// Adds to it, from any thread of a worker or of the driver.
    pub fn add(&self, item: T::Item) {
        locked(&self.added).add(item);
    }

    /// The total so far. Only the driver can read it. A collection is in no fixed order.
    #[track_caller]
    pub fn value(&self) -> Result<T> {
        let object = self.reference.on_driver("Accumulator::value")?;
        self.report(object)?;
        let parts: Vec<Vec<u8>> =
            object.jvm().call_static(scala_api::SHARED_VALUES, "parts", (object,))?;
        let mut total = T::default();
        parts.iter().try_for_each(|part| total.add_encoded(part))?;
        Ok(total)
    }

    /// Sets it back to zero, or empties it. Only the driver can.
    #[track_caller]
    pub fn reset(&self) -> Result<()> {
        let object = self.reference.on_driver("Accumulator::reset")?;
        *locked(&self.added) = T::default();
        object.call("reset", ())
    }

    #[track_caller]
    fn report(&self, object: &JvmObject) -> Result<()> {
        let Some(part) = Additions::take(&*self.added)? else { return Ok(()) };
        object.jvm().eval(&Term::call_static(scala_api::SHARED_VALUES, "add", (object, part)))
    }
}

impl<T> Clone for Accumulator<T> {
    fn clone(&self) -> Self {
        Self { reference: self.reference.clone(), added: self.added.clone() }
    }
}

impl<T> fmt::Debug for Accumulator<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Accumulator({})", self.reference.id)
    }
}

impl<T> Serialize for Accumulator<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.reference.serialize(serializer)
    }
}

impl<'de, T: Accumulable> Deserialize<'de> for Accumulator<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let id = i64::deserialize(deserializer)?;
        let reference = Reference::received(id).map_err(de::Error::custom)?;
        let added = Arc::<Mutex<T>>::default();
        watch_accumulator(id, added.clone());
        Ok(Self { reference, added })
    }
}
