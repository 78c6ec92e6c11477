// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The messages that run aggregates in a worker.

use super::function::FunctionSpec;
use crate::Result;
use crate::protocol::encoding::{
    Decode, Encode, IncomingPayload, OutgoingPayload, U32Array, unknown_tag,
};
use crate::protocol::frame::{Reader, Writer};

/// The codes in the steps of a `FoldSpec`.
pub(crate) mod fold_code {
    /// Starts from the state that the last step left, even in an earlier fold. No bundle is this large.
    pub(crate) const CONTINUE: i32 = 2147483647;
    /// Returns nothing, since the next step has more rows for this state.
    pub(crate) const NO_RESULT: i32 = 0;
    /// Returns the aggregate's value, which uses up the state.
    pub(crate) const VALUE: i32 = 1;
    /// Returns the value of a copy of the state, which the next step may continue.
    pub(crate) const RUNNING_VALUE: i32 = 2;
    /// Returns the state in its stored form.
    pub(crate) const STATE: i32 = 3;
}

/// What the executor asks of the aggregate or the table of groups in one slot.
#[derive(Clone, Debug)]
pub(crate) enum AggregateRequest<'a> {
    /// Opens one aggregate, for `Fold`.
    OpenAggregate { function: FunctionSpec<'a> },
    /// Folds ranges of a batch's rows into states, step by step. The reply is `Folded`.
    Fold { spec: FoldSpec<'a> },
    /// Runs the next steps of a fold that is not complete. The reply is `Folded`.
    ResumeFold,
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
            Self::Fold { spec } => {
                1_u8.encode(out)?;
                spec.encode(out)
            }
            Self::ResumeFold => 2_u8.encode(out),
            Self::OpenGroups { spec } => {
                3_u8.encode(out)?;
                spec.encode(out)
            }
            Self::Absorb { rows } => {
                4_u8.encode(out)?;
                rows.encode(out)
            }
            Self::Drain => 5_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for AggregateRequest<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::OpenAggregate { function: Decode::decode(input)? },
            1 => Self::Fold { spec: Decode::decode(input)? },
            2 => Self::ResumeFold,
            3 => Self::OpenGroups { spec: Decode::decode(input)? },
            4 => Self::Absorb { rows: Decode::decode(input)? },
            5 => Self::Drain,
            tag => return Err(unknown_tag("AggregateRequest", tag)),
        })
    }
}

/// A batch of an aggregate's arguments, and the steps that read it.
#[derive(Clone, Debug)]
pub(crate) struct FoldSpec<'a> {
    /// Whether the steps return stored states, or else the aggregate's values.
    pub(crate) returns_states: bool,
    /// Whether the batch has a last column that is true for the rows that pass a `FILTER`.
    pub(crate) has_filter: bool,
    pub(crate) max_result_bytes: u64,
    /// Four numbers for each step: the size of the bundle whose merged states it starts from, or
    /// `FoldCode.Continue`; its first row; the row after its last; and what it returns.
    pub(crate) steps: U32Array,
    /// The steps' bundles in order. A bundle is a group's stored states, each after its length.
    pub(crate) bundles: &'a [u8],
    pub(crate) rows: IncomingPayload<'a>,
}

impl Encode for FoldSpec<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.returns_states.encode(out)?;
        self.has_filter.encode(out)?;
        self.max_result_bytes.encode(out)?;
        self.steps.encode(out)?;
        self.bundles.encode(out)?;
        self.rows.encode(out)
    }
}

impl<'a> Decode<'a> for FoldSpec<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            returns_states: Decode::decode(input)?,
            has_filter: Decode::decode(input)?,
            max_result_bytes: Decode::decode(input)?,
            steps: Decode::decode(input)?,
            bundles: Decode::decode(input)?,
            rows: Decode::decode(input)?,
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
    /// A batch with a row for each step that returned something. The fold is not complete if the
    /// results filled the batch, or if the next step has failed.
    Folded {
        is_complete: bool,
        results: OutgoingPayload<'a>,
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
            Self::Folded { is_complete, results } => {
                1_u8.encode(out)?;
                is_complete.encode(out)?;
                results.encode(out)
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
