//! The one value that a [`StatefulFunction`](super::StatefulFunction) keeps for each key.

use std::time::Duration;

use chrono::{DateTime, Utc};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::BatchClock;
use crate::codec::stored::Storage;
use crate::protocol::streaming::{GroupStateCall, GroupStateChange, GroupStateEffects};
use crate::streaming::query::millis;
use crate::worker::Calls;
use crate::{Error, Result};

/// The clock by which a key that gets no rows can time out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GroupStateTimeout {
    /// No key times out.
    NoTimeout,
    /// The driver's clock. See [`GroupState::set_timeout_duration`].
    ProcessingTimeTimeout,
    /// The watermark, which the stream must have. Rows behind it are dropped. See
    /// [`GroupState::set_timeout_timestamp`].
    EventTimeTimeout,
}

impl GroupStateTimeout {
    /// Each is at the index of its number.
    pub(super) const ALL: [Self; 3] =
        [Self::NoTimeout, Self::ProcessingTimeTimeout, Self::EventTimeTimeout];
}

/// What the current call has done to the state.
#[derive(Clone, Copy, Debug)]
enum Change {
    Kept,
    Updated,
    Removed,
}

/// One key's state and time-out, during a call of a [`StatefulFunction`](super::StatefulFunction).
///
/// The [module's guide](super) has an example.
#[derive(Debug)]
pub struct GroupState<S> {
    value: Option<S>,
    change: Change,
    has_timed_out: bool,
    clock: BatchClock,
    timeout_kind: GroupStateTimeout,
    /// A duration in milliseconds for processing time, or milliseconds since 1970 for event time.
    /// Zero means no time-out.
    timeout: i64,
}

impl<S> GroupState<S> {
    /// Whether the key has a state.
    pub fn exists(&self) -> bool {
        self.value.is_some()
    }

    /// The state, if there is one.
    pub fn get(&self) -> Option<&S> {
        self.value.as_ref()
    }

    /// The state, if there is one. It is stored again when the call ends.
    pub fn get_mut(&mut self) -> Option<&mut S> {
        self.value.as_mut().inspect(|_| self.change = Change::Updated)
    }

    /// The state, which `make` gives if there is none. It is stored when the call ends.
    pub fn get_or_insert_with(&mut self, make: impl FnOnce() -> S) -> &mut S {
        self.change = Change::Updated;
        self.value.get_or_insert_with(make)
    }

    /// The state, or else a default one. It is stored when the call ends.
    pub fn get_or_default(&mut self) -> &mut S
    where
        S: Default,
    {
        self.get_or_insert_with(S::default)
    }

    /// Replaces the state.
    pub fn update(&mut self, value: S) {
        (self.value, self.change) = (Some(value), Change::Updated);
    }

    /// Removes the state, and gives what it was.
    pub fn remove(&mut self) -> Option<S> {
        self.change = Change::Removed;
        self.value.take()
    }

    /// Whether this call is for the key's time-out. It then has no rows.
    pub fn has_timed_out(&self) -> bool {
        self.has_timed_out
    }

    /// Has the key time out once `duration` has passed since this batch began. Each call for the
    /// key starts with no time-out.
    pub fn set_timeout_duration(&mut self, duration: Duration) -> Result<()> {
        self.require(GroupStateTimeout::ProcessingTimeTimeout, "set_timeout_duration")?;
        if duration.is_zero() {
            return Err(Error::invalid("a time-out's duration must be more than zero"));
        }
        // Spark adds the present time, which must not overflow.
        self.timeout = millis(duration).min(i64::MAX / 2);
        Ok(())
    }

    /// Has the key time out once the watermark passes `time`, which it must not have passed yet.
    /// Each call for the key starts with no time-out.
    pub fn set_timeout_timestamp(&mut self, time: DateTime<Utc>) -> Result<()> {
        self.require(GroupStateTimeout::EventTimeTimeout, "set_timeout_timestamp")?;
        if time.timestamp_millis() <= 0 {
            return Err(Error::invalid(format!(
                "Spark takes no time-out up to 1970, such as {time}"
            )));
        }
        if let Some(watermark) = self.clock.watermark.filter(|&watermark| time < watermark) {
            return Err(Error::invalid(format!(
                "the time-out {time} is behind the watermark {watermark}; take the later of it and \
                 `get_current_watermark()`"
            )));
        }
        // Spark waits for a watermark of a later millisecond, which is past `time` too.
        self.timeout = time.timestamp_millis();
        Ok(())
    }

    /// The watermark of this batch, which is 1970's start until the stream has had a row. There is
    /// none without `with_watermark`, or outside a stream.
    pub fn get_current_watermark(&self) -> Option<DateTime<Utc>> {
        self.clock.watermark
    }

    /// When this batch began. A batch that is run again has the same time.
    pub fn get_current_processing_time(&self) -> DateTime<Utc> {
        self.clock.processing_time
    }

    fn require(&self, kind: GroupStateTimeout, method: &str) -> Result<()> {
        match self.timeout_kind {
            given if given == kind => Ok(()),
            given => Err(Error::invalid(format!(
                "`{method}` needs `GroupStateTimeout::{kind:?}`, but the function was given `{given:?}`"
            ))),
        }
    }
}

impl<S: Serialize + DeserializeOwned> GroupState<S> {
    pub(super) fn new(
        call: GroupStateCall<'_>,
        timeout_kind: GroupStateTimeout,
        storage: Storage,
    ) -> anyhow::Result<Self> {
        Ok(Self {
            clock: BatchClock::new(call.times)?,
            has_timed_out: call.has_timed_out,
            value: call.state.map(|it| storage.decode(it)).transpose()?,
            change: Change::Kept,
            timeout_kind,
            timeout: 0,
        })
    }

    pub(super) fn report(self, calls: &Calls, storage: Storage) -> anyhow::Result<()> {
        let updated = self.value.filter(|_| matches!(self.change, Change::Updated));
        let bytes = updated.as_ref().map(|it| storage.to_vec(it)).transpose()?.unwrap_or_default();
        let change = match self.change {
            Change::Kept => GroupStateChange::Kept,
            Change::Updated => GroupStateChange::Updated { state: &bytes },
            Change::Removed => GroupStateChange::Removed,
        };
        calls.add_effect(&GroupStateEffects { change, timeout: self.timeout })?;
        Ok(())
    }
}
