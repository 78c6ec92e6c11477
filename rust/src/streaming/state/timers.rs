//! A processor's clock, and the timers of the key that it is handling.

use chrono::{DateTime, Utc};

use super::store::StateVariable;
use super::{BatchClock, instant};
use crate::protocol::Decode;
use crate::protocol::streaming::{ProcessorClock, StateOperation, StoredTimer};
use crate::{Error, Result};

/// The clock of a processor's timers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimeMode {
    /// There are no timers.
    None,
    /// The driver's clock. Only this mode lets a state have a time to live.
    ProcessingTime,
    /// The watermark, which the stream must have. Rows behind it are dropped. On a frame that is no
    /// stream, every timer that the rows registered fires after the last row.
    EventTime,
    /// The same, and this column of the output is the event time of later operators, such as a
    /// window. A row that is behind the watermark in it fails the query.
    EventTimeColumn(String),
}

impl TimeMode {
    pub(super) fn of(clock: ProcessorClock) -> Self {
        match clock {
            ProcessorClock::NoTimers => Self::None,
            ProcessorClock::ProcessingTime => Self::ProcessingTime,
            ProcessorClock::EventTime => Self::EventTime,
        }
    }

    pub(super) fn clock(&self) -> ProcessorClock {
        match self {
            Self::None => ProcessorClock::NoTimers,
            Self::ProcessingTime => ProcessorClock::ProcessingTime,
            Self::EventTime | Self::EventTimeColumn(_) => ProcessorClock::EventTime,
        }
    }
}

/// The timers of the key that a [`StatefulProcessor`](super::StatefulProcessor) is handling, and
/// the times of the batch. A timer is known by its time, rounded up to a whole millisecond.
///
/// The [module's guide](super) has an example.
#[derive(Debug)]
pub struct Timers {
    /// `None` in [`TimeMode::None`].
    pub(super) variable: Option<StateVariable>,
    pub(super) clock: BatchClock,
}

impl Timers {
    fn variable(&self) -> Result<&StateVariable> {
        self.variable.as_ref().ok_or_else(|| {
            Error::invalid("`TimeMode::None` has no timers; use `ProcessingTime` or `EventTime`")
        })
    }

    /// Has `handle_expired_timer` called for this key, once the clock reaches `expiry`.
    pub fn register(&self, expiry: DateTime<Utc>) -> Result<()> {
        self.variable()?.write(StateOperation::RegisterTimer { expiry: millis_rounded_up(expiry) })
    }

    /// Removes the timer for `expiry`, if there is one.
    pub fn delete(&self, expiry: DateTime<Utc>) -> Result<()> {
        // An older checkpoint may hold this timer rounded down.
        let (expiry, fallback) = (millis_rounded_up(expiry), expiry.timestamp_millis());
        self.variable()?.write(StateOperation::DeleteTimer { expiry, fallback })
    }

    /// The key's timers, earliest first. One that is being handled is still among them.
    pub fn list(&self) -> Result<Vec<DateTime<Utc>>> {
        let all = self.variable()?.scan(StateOperation::ListTimers)?;
        let all = all.map(|bytes| instant(StoredTimer::from_bytes(&bytes?)?.expiry));
        let mut all = all.collect::<Result<Vec<_>>>()?;
        all.sort();
        Ok(all)
    }

    /// When this batch began. A batch that is run again has the same time.
    pub fn get_current_processing_time(&self) -> DateTime<Utc> {
        self.clock.processing_time
    }

    /// The watermark of this batch, which is 1970's start until a row with an event time has come.
    /// Outside a stream there is none, except that it is the time of an event-time timer that
    /// fires.
    pub fn get_current_watermark(&self) -> Option<DateTime<Utc>> {
        self.clock.watermark
    }
}

/// Spark keeps whole milliseconds, and a timer must not fire before its time.
fn millis_rounded_up(time: DateTime<Utc>) -> i64 {
    let has_fraction = !time.timestamp_subsec_nanos().is_multiple_of(1_000_000);
    let latest = DateTime::<Utc>::MAX_UTC.timestamp_millis();
    (time.timestamp_millis() + i64::from(has_fraction)).min(latest)
}
