//! The broadcast values that a worker holds, and the accumulators that its code adds to.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::de::DeserializeOwned;

use super::cache::{self, Cache, Footprint};
use crate::{Error, Result, codec};

/// The broadcasts by id. Each is an `EncodedBroadcast` until some code first asks for its value.
static BROADCASTS: Mutex<Cache<i64, Arc<dyn Any + Send + Sync>>> = Mutex::new(Cache::new());

static ACCUMULATORS: Mutex<Vec<(i64, Arc<dyn Additions>)>> = Mutex::new(Vec::new());

struct EncodedBroadcast(Vec<u8>);

/// What was added to an accumulator, and has not been reported yet.
pub(crate) trait Additions: Send + Sync {
    /// Returns them as an encoded `AccumulatorPart`, if there are any, and resets them.
    fn take(&self) -> Result<Option<Vec<u8>>>;
}

/// Locks a mutex even if a UDF panicked while it was held.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn held_broadcasts() -> Vec<i64> {
    locked(&BROADCASTS).keys().copied().collect()
}

pub(super) fn hold_broadcast(id: i64, value: &[u8]) {
    let footprint = Footprint::new(value.len(), &[]);
    locked(&BROADCASTS).insert(id, Arc::new(EncodedBroadcast(value.to_vec())), footprint);
}

pub(super) fn mark_used(ids: &[i64]) {
    ids.iter().for_each(|id| _ = locked(&BROADCASTS).find(id));
}

/// Trims the cache, and returns the ids that it evicted. The executor sends those again if a later
/// task needs them.
pub(super) fn end_task(limit: u64) -> Vec<i64> {
    locked(&BROADCASTS).end_task(limit)
}

pub(super) fn forget_broadcasts(ids: &[i64]) {
    locked(&BROADCASTS).remove_if(|id, _| ids.contains(id));
}

pub(crate) fn broadcast<T: DeserializeOwned + Send + Sync + 'static>(id: i64) -> Result<Arc<T>> {
    let refused = |why: &str| Error::invalid(format!("broadcast {id} {why}"));
    // The lock is not held while decoding, since the value may hold other broadcasts.
    let held = locked(&BROADCASTS).find(&id).cloned();
    let held = held.ok_or_else(|| refused("is not here; put it in a UDF's state or captures"))?;
    let Some(EncodedBroadcast(bytes)) = held.downcast_ref() else {
        return held.downcast().map_err(|_| refused("holds a value of another type"));
    };
    let (value, growth) = cache::measure_memory_growth(|| codec::decode(bytes).map(Arc::<T>::new));
    let value = value.map_err(|error| refused("does not deserialise").because(error))?;
    let (mut all, footprint) = (locked(&BROADCASTS), Footprint::new(growth.max(bytes.len()), &[]));
    all.remove_if(|known, _| *known == id);
    all.insert(id, value.clone(), footprint);
    Ok(value)
}

/// Registers an accumulator, whose additions are then reported as each task ends.
pub(crate) fn watch_accumulator(id: i64, additions: Arc<dyn Additions>) {
    locked(&ACCUMULATORS).push((id, additions));
}

/// Returns the id and the unreported additions of each accumulator that has any.
pub(super) fn take_additions() -> Result<Vec<(i64, Vec<u8>)>> {
    let (watched, mut taken) = (locked(&ACCUMULATORS).clone(), Vec::new());
    for (id, additions) in watched {
        taken.extend(additions.take()?.map(|part| (id, part)));
    }
    locked(&ACCUMULATORS).retain(|(_, additions)| Arc::strong_count(additions) > 1);
    Ok(taken)
}
