// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The messages that run aggregates in a worker.

use super::function::FunctionSpec;
use crate::Result;
use crate::protocol::encoding::{
    Decode, Encode, IncomingPayload, OutgoingPayload, U32Array, unknown_tag,
};
use crate::protocol::frame::{Reader, Writer};

/// What the executor asks of the aggregate or the table of groups in one slot.
#[derive(Clone, Debug)]
pub(crate) enum AggregateRequest<'a> {
    /// Opens one aggregate, for `Fold`.
    OpenAggregate { function: FunctionSpec<'a> },
    /// Merges a group's stored states and a batch of its rows into one state. The reply is `Folded`.
    Fold {
        wants_value: bool,
        /// The group's stored states, each after its length.
        bundle: &'a [u8],
        rows: IncomingPayload<'a>,
    },
    /// Opens a hash table of groups, for `Absorb` and `Drain`.
    OpenGroups { spec: GroupingSpec<'a> },
    /// Adds a batch to the table, or without one, the rest of the last. The reply is `Absorbed`.
    Absorb { rows: Option<IncomingPayload<'a>> },
    /// Takes the next groups out of the table. The reply is `Drained`.
    Drain,
}

impl Encode for AggregateRequest<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::OpenAggregate { function } => {
                0_u8.encode(out)?;
                function.encode(out)
            }
            Self::Fold { wants_value, bundle, rows } => {
                1_u8.encode(out)?;
                wants_value.encode(out)?;
                bundle.encode(out)?;
                rows.encode(out)
            }
            Self::OpenGroups { spec } => {
                2_u8.encode(out)?;
                spec.encode(out)
            }
            Self::Absorb { rows } => {
                3_u8.encode(out)?;
                rows.encode(out)
            }
            Self::Drain => 4_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for AggregateRequest<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::OpenAggregate { function: Decode::decode(input)? },
            1 => Self::Fold {
                wants_value: Decode::decode(input)?,
                bundle: Decode::decode(input)?,
                rows: Decode::decode(input)?,
            },
            2 => Self::OpenGroups { spec: Decode::decode(input)? },
            3 => Self::Absorb { rows: Decode::decode(input)? },
            4 => Self::Drain,
            tag => return Err(unknown_tag("AggregateRequest", tag)),
        })
    }
}

/// The aggregates that share a table of groups.
#[derive(Clone, Debug)]
pub(crate) struct GroupingSpec<'a> {
    pub(crate) input_types: Vec<&'a str>,
    /// The grouping keys are this many of the first input columns.
    pub(crate) key_count: usize,
    pub(crate) calls: Vec<AggregateCallSpec<'a>>,
    /// The memory that the JVM uses for each group. Unless it is 0, `Absorbed` lists the groups.
    pub(crate) jvm_bytes_per_group: usize,
    pub(crate) max_memory: u64,
    pub(crate) max_batch_rows: usize,
    pub(crate) max_batch_bytes: u64,
}

impl Encode for GroupingSpec<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.input_types.encode(out)?;
        self.key_count.encode(out)?;
        self.calls.encode(out)?;
        self.jvm_bytes_per_group.encode(out)?;
        self.max_memory.encode(out)?;
        self.max_batch_rows.encode(out)?;
        self.max_batch_bytes.encode(out)
    }
}

impl<'a> Decode<'a> for GroupingSpec<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            input_types: Decode::decode(input)?,
            key_count: Decode::decode(input)?,
            calls: Decode::decode(input)?,
            jvm_bytes_per_group: Decode::decode(input)?,
            max_memory: Decode::decode(input)?,
            max_batch_rows: Decode::decode(input)?,
            max_batch_bytes: Decode::decode(input)?,
        })
    }
}

/// One aggregate in a `GroupingSpec`. The numbers are indexes of input columns.
#[derive(Clone, Debug)]
pub(crate) struct AggregateCallSpec<'a> {
    pub(crate) function: FunctionSpec<'a>,
    pub(crate) arguments: Vec<usize>,
    pub(crate) filter: Option<usize>,
}

impl Encode for AggregateCallSpec<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.function.encode(out)?;
        self.arguments.encode(out)?;
        self.filter.encode(out)
    }
}

impl<'a> Decode<'a> for AggregateCallSpec<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            function: Decode::decode(input)?,
            arguments: Decode::decode(input)?,
            filter: Decode::decode(input)?,
        })
    }
}

/// A worker's reply to an `AggregateRequest`.
#[derive(Clone, Debug)]
pub(crate) enum AggregateReply<'a> {
    Opened,
    /// The group's state, and if it was wanted, a batch of one row with its value.
    Folded {
        state: &'a [u8],
        value: Option<OutgoingPayload<'a>>,
    },
    Absorbed {
        /// Whether the table must be drained before it takes more rows.
        is_full: bool,
        /// How many rows the table took.
        rows: usize,
        /// The group of each of those rows, if the JVM keeps anything for a group.
        groups: U32Array,
    },
    /// A batch of keys and stored states, or none once the table is empty.
    Drained {
        groups: Option<OutgoingPayload<'a>>,
    },
}

impl Encode for AggregateReply<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Opened => 0_u8.encode(out),
            Self::Folded { state, value } => {
                1_u8.encode(out)?;
                state.encode(out)?;
                value.encode(out)
            }
            Self::Absorbed { is_full, rows, groups } => {
                2_u8.encode(out)?;
                is_full.encode(out)?;
                rows.encode(out)?;
                groups.encode(out)
            }
            Self::Drained { groups } => {
                3_u8.encode(out)?;
                groups.encode(out)
            }
        }
    }
}
