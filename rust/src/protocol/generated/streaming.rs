// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The calls that Spark's streaming operators make of Rust code, and that code's requests for state.

use crate::Result;
use crate::protocol::encoding::{Decode, Encode, unknown_tag};
use crate::protocol::frame::{Reader, Writer};

/// The times of the micro-batch that a call belongs to, in milliseconds since 1970.
#[derive(Clone, Debug)]
pub(crate) struct BatchTimes {
    pub(crate) processing_time: i64,
    /// It is negative if there is no watermark.
    pub(crate) watermark: i64,
}

impl Encode for BatchTimes {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.processing_time.encode(out)?;
        self.watermark.encode(out)
    }
}

impl<'a> Decode<'a> for BatchTimes {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { processing_time: Decode::decode(input)?, watermark: Decode::decode(input)? })
    }
}

/// The arguments of a call of a `StatefulFunction`.
#[derive(Clone, Debug)]
pub(crate) struct GroupStateCall<'a> {
    pub(crate) times: BatchTimes,
    pub(crate) has_timed_out: bool,
    pub(crate) state: Option<&'a [u8]>,
}

impl Encode for GroupStateCall<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.times.encode(out)?;
        self.has_timed_out.encode(out)?;
        self.state.encode(out)
    }
}

impl<'a> Decode<'a> for GroupStateCall<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            times: Decode::decode(input)?,
            has_timed_out: Decode::decode(input)?,
            state: Decode::decode(input)?,
        })
    }
}

/// The effects of a call of a `StatefulFunction`.
#[derive(Clone, Debug)]
pub(crate) struct GroupStateEffects<'a> {
    pub(crate) change: GroupStateChange<'a>,
    /// A duration or an event time in milliseconds, or 0 for no timeout.
    pub(crate) timeout: i64,
}

impl Encode for GroupStateEffects<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.change.encode(out)?;
        self.timeout.encode(out)
    }
}

impl<'a> Decode<'a> for GroupStateEffects<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { change: Decode::decode(input)?, timeout: Decode::decode(input)? })
    }
}

/// What a `StatefulFunction` did to its group's state.
#[derive(Clone, Debug)]
pub(crate) enum GroupStateChange<'a> {
    Kept,
    Updated { state: &'a [u8] },
    Removed,
}

impl Encode for GroupStateChange<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Kept => 0_u8.encode(out),
            Self::Updated { state } => {
                1_u8.encode(out)?;
                state.encode(out)
            }
            Self::Removed => 2_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for GroupStateChange<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Kept,
            1 => Self::Updated { state: Decode::decode(input)? },
            2 => Self::Removed,
            tag => return Err(unknown_tag("GroupStateChange", tag)),
        })
    }
}

/// The clock of a `StatefulProcessor`'s timers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProcessorClock {
    NoTimers,
    ProcessingTime,
    EventTime,
}

impl Encode for ProcessorClock {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::NoTimers => 0_u8.encode(out),
            Self::ProcessingTime => 1_u8.encode(out),
            Self::EventTime => 2_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for ProcessorClock {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::NoTimers,
            1 => Self::ProcessingTime,
            2 => Self::EventTime,
            tag => return Err(unknown_tag("ProcessorClock", tag)),
        })
    }
}

/// The arguments of a call of a `StatefulProcessor`. Its effects are any number of `StateRequest`s.
#[derive(Clone, Debug)]
pub(crate) enum ProcessorCall {
    Handle {
        event: ProcessorEvent,
        times: BatchTimes,
        /// Whether this key's maps may hold keys that an earlier version of their type encoded.
        has_unchecked_maps: bool,
    },
    Close,
}

impl Encode for ProcessorCall {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Handle { event, times, has_unchecked_maps } => {
                0_u8.encode(out)?;
                event.encode(out)?;
                times.encode(out)?;
                has_unchecked_maps.encode(out)
            }
            Self::Close => 1_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for ProcessorCall {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Handle {
                event: Decode::decode(input)?,
                times: Decode::decode(input)?,
                has_unchecked_maps: Decode::decode(input)?,
            },
            1 => Self::Close,
            tag => return Err(unknown_tag("ProcessorCall", tag)),
        })
    }
}

/// What a `StatefulProcessor` is to handle.
#[derive(Clone, Debug)]
pub(crate) enum ProcessorEvent {
    InputRows,
    ExpiredTimer { expiry: i64 },
    InitialState,
}

impl Encode for ProcessorEvent {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::InputRows => 0_u8.encode(out),
            Self::ExpiredTimer { expiry } => {
                1_u8.encode(out)?;
                expiry.encode(out)
            }
            Self::InitialState => 2_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for ProcessorEvent {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::InputRows,
            1 => Self::ExpiredTimer { expiry: Decode::decode(input)? },
            2 => Self::InitialState,
            tag => return Err(unknown_tag("ProcessorEvent", tag)),
        })
    }
}

/// An operation on one state variable of the current key. Only the last request in a message may be
/// one that reads.
#[derive(Clone, Debug)]
pub(crate) struct StateRequest<'a> {
    /// It is empty for the timers.
    pub(crate) variable: &'a str,
    pub(crate) operation: StateOperation<'a>,
}

impl Encode for StateRequest<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.variable.encode(out)?;
        self.operation.encode(out)
    }
}

impl<'a> Decode<'a> for StateRequest<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { variable: Decode::decode(input)?, operation: Decode::decode(input)? })
    }
}

/// Those that read are answered with a `StatePage`. One item stands for true, and none for false.
#[derive(Clone, Debug)]
pub(crate) enum StateOperation<'a> {
    Exists,
    Clear,
    GetValue,
    PutValue {
        value: &'a [u8],
    },
    AppendItem {
        value: &'a [u8],
    },
    ListItems,
    GetEntry {
        key: &'a [u8],
    },
    PutEntry {
        key: &'a [u8],
        value: &'a [u8],
    },
    ContainsKey {
        key: &'a [u8],
    },
    RemoveKey {
        key: &'a [u8],
    },
    ListKeys,
    ListValues,
    /// The items are keys and values in alternation.
    ListEntries,
    RegisterTimer {
        expiry: i64,
    },
    /// Deletes the timer at `expiry`, or if there is none, the one at `fallback`.
    DeleteTimer {
        expiry: i64,
        fallback: i64,
    },
    /// Each item is a `StoredTimer`.
    ListTimers,
    NextPage {
        cursor: i64,
    },
}

impl Encode for StateOperation<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Exists => 0_u8.encode(out),
            Self::Clear => 1_u8.encode(out),
            Self::GetValue => 2_u8.encode(out),
            Self::PutValue { value } => {
                3_u8.encode(out)?;
                value.encode(out)
            }
            Self::AppendItem { value } => {
                4_u8.encode(out)?;
                value.encode(out)
            }
            Self::ListItems => 5_u8.encode(out),
            Self::GetEntry { key } => {
                6_u8.encode(out)?;
                key.encode(out)
            }
            Self::PutEntry { key, value } => {
                7_u8.encode(out)?;
                key.encode(out)?;
                value.encode(out)
            }
            Self::ContainsKey { key } => {
                8_u8.encode(out)?;
                key.encode(out)
            }
            Self::RemoveKey { key } => {
                9_u8.encode(out)?;
                key.encode(out)
            }
            Self::ListKeys => 10_u8.encode(out),
            Self::ListValues => 11_u8.encode(out),
            Self::ListEntries => 12_u8.encode(out),
            Self::RegisterTimer { expiry } => {
                13_u8.encode(out)?;
                expiry.encode(out)
            }
            Self::DeleteTimer { expiry, fallback } => {
                14_u8.encode(out)?;
                expiry.encode(out)?;
                fallback.encode(out)
            }
            Self::ListTimers => 15_u8.encode(out),
            Self::NextPage { cursor } => {
                16_u8.encode(out)?;
                cursor.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for StateOperation<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Exists,
            1 => Self::Clear,
            2 => Self::GetValue,
            3 => Self::PutValue { value: Decode::decode(input)? },
            4 => Self::AppendItem { value: Decode::decode(input)? },
            5 => Self::ListItems,
            6 => Self::GetEntry { key: Decode::decode(input)? },
            7 => Self::PutEntry { key: Decode::decode(input)?, value: Decode::decode(input)? },
            8 => Self::ContainsKey { key: Decode::decode(input)? },
            9 => Self::RemoveKey { key: Decode::decode(input)? },
            10 => Self::ListKeys,
            11 => Self::ListValues,
            12 => Self::ListEntries,
            13 => Self::RegisterTimer { expiry: Decode::decode(input)? },
            14 => Self::DeleteTimer {
                expiry: Decode::decode(input)?,
                fallback: Decode::decode(input)?,
            },
            15 => Self::ListTimers,
            16 => Self::NextPage { cursor: Decode::decode(input)? },
            tag => return Err(unknown_tag("StateOperation", tag)),
        })
    }
}

/// As much of the result of a read as fits in a batch.
#[derive(Clone, Debug)]
pub(crate) struct StatePage<'a> {
    pub(crate) items: Vec<&'a [u8]>,
    /// If there are more items, `NextPage` fetches them with this.
    pub(crate) cursor: Option<i64>,
}

impl Encode for StatePage<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.items.encode(out)?;
        self.cursor.encode(out)
    }
}

impl<'a> Decode<'a> for StatePage<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { items: Decode::decode(input)?, cursor: Decode::decode(input)? })
    }
}

/// One item in the reply to `ListTimers`.
#[derive(Clone, Debug)]
pub(crate) struct StoredTimer {
    pub(crate) expiry: i64,
}

impl Encode for StoredTimer {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.expiry.encode(out)
    }
}

impl<'a> Decode<'a> for StoredTimer {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { expiry: Decode::decode(input)? })
    }
}

/// The arguments of a call of a `ForeachWriter`.
#[derive(Clone, Debug)]
pub(crate) enum WriterCall<'a> {
    /// Its effects are a `WriterOpened`.
    Open {
        partition: i32,
        epoch: i64,
    },
    Process,
    /// Processes the call's rows first. `error` is the task's failure, if it has failed.
    Close {
        error: Option<&'a str>,
    },
}

impl Encode for WriterCall<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Open { partition, epoch } => {
                0_u8.encode(out)?;
                partition.encode(out)?;
                epoch.encode(out)
            }
            Self::Process => 1_u8.encode(out),
            Self::Close { error } => {
                2_u8.encode(out)?;
                error.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for WriterCall<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Open { partition: Decode::decode(input)?, epoch: Decode::decode(input)? },
            1 => Self::Process,
            2 => Self::Close { error: Decode::decode(input)? },
            tag => return Err(unknown_tag("WriterCall", tag)),
        })
    }
}

/// The effects of `WriterCall.Open`.
#[derive(Clone, Debug)]
pub(crate) struct WriterOpened {
    pub(crate) wants_rows: bool,
}

impl Encode for WriterOpened {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.wants_rows.encode(out)
    }
}

impl<'a> Decode<'a> for WriterOpened {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { wants_rows: Decode::decode(input)? })
    }
}
