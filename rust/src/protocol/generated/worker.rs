// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The messages between an executor and its worker. Each `ExecutorMessage` gets one `WorkerMessage`.

use super::aggregate::{AggregateReply, AggregateRequest};
use super::flow::{FlowSpec, InputPage};
use super::function::ScalarPlan;
use super::streaming::StatePage;
use crate::Result;
use crate::protocol::encoding::{Decode, Encode, IncomingPayload, OutgoingPayload, unknown_tag};
use crate::protocol::frame::{Reader, Writer};

/// What the two sides must agree on before the first message.
pub(crate) mod worker_link {
    /// The first bytes that a worker writes. They differ for any other version of this schema.
    pub(crate) const GREETING: &str = "firesteel worker c8ef5a86\n";
    /// The size of the shared memory through which messages pass, if they fit.
    pub(crate) const MAILBOX_BYTES: usize = 4194304;
}

/// The worker's first message, after its greeting.
#[derive(Clone, Debug)]
pub(crate) struct WorkerHello<'a> {
    /// The path at which the executor can map the shared memory, on a system that has it.
    pub(crate) mailbox: Option<&'a str>,
}

impl Encode for WorkerHello<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.mailbox.encode(out)
    }
}

impl<'a> Decode<'a> for WorkerHello<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { mailbox: Decode::decode(input)? })
    }
}

/// A message to a worker. A `slot` is a number under which the task keeps something open there.
#[derive(Clone, Debug)]
pub(crate) enum ExecutorMessage<'a> {
    /// The reply is `TaskStarted`.
    StartTask {
        /// The limit of each of the worker's caches, in bytes.
        cache_limit: u64,
        /// The folders in which `SparkFiles` looks.
        folders: Vec<&'a str>,
        /// There is none on the driver.
        task: Option<TaskDescription<'a>>,
    },
    /// Closes every slot, and interrupts any flow function. The reply is `TaskEnded`.
    EndTask,
    CloseSlot {
        slot: i32,
    },
    HoldBroadcast {
        id: i64,
        value: &'a [u8],
    },
    ForgetBroadcasts {
        ids: Vec<i64>,
    },
    OpenScalar {
        slot: i32,
        plan: ScalarPlan<'a>,
        max_batch_bytes: u64,
    },
    /// The reply is an `Output` with the results of all the rows, or of the first ones if the results
    /// are large or a later row fails.
    Evaluate {
        slot: i32,
        arguments: IncomingPayload<'a>,
    },
    /// Asks for the results of the next rows of the last `Evaluate`.
    NextResults {
        slot: i32,
    },
    /// The reply is `Aggregated`.
    Aggregate {
        slot: i32,
        request: AggregateRequest<'a>,
    },
    /// Starts a flow function, which runs until the worker replies `Done` or `Failed`.
    OpenFlow {
        spec: FlowSpec<'a>,
    },
    /// Answers `NeedGroups` or `NeedRows`.
    Input {
        page: InputPage<'a>,
    },
    /// Answers a flow function's `Output`, and lets the function go on.
    Resume,
    /// Answers `Returned` with the next call: a page with its key and first rows, and its arguments.
    Call {
        page: InputPage<'a>,
        arguments: IncomingPayload<'a>,
    },
    /// Answers `NeedState`, with a page if the last request was a read.
    State {
        page: Option<StatePage<'a>>,
    },
}

impl Encode for ExecutorMessage<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::StartTask { cache_limit, folders, task } => {
                0_u8.encode(out)?;
                cache_limit.encode(out)?;
                folders.encode(out)?;
                task.encode(out)
            }
            Self::EndTask => 1_u8.encode(out),
            Self::CloseSlot { slot } => {
                2_u8.encode(out)?;
                slot.encode(out)
            }
            Self::HoldBroadcast { id, value } => {
                3_u8.encode(out)?;
                id.encode(out)?;
                value.encode(out)
            }
            Self::ForgetBroadcasts { ids } => {
                4_u8.encode(out)?;
                ids.encode(out)
            }
            Self::OpenScalar { slot, plan, max_batch_bytes } => {
                5_u8.encode(out)?;
                slot.encode(out)?;
                plan.encode(out)?;
                max_batch_bytes.encode(out)
            }
            Self::Evaluate { slot, arguments } => {
                6_u8.encode(out)?;
                slot.encode(out)?;
                arguments.encode(out)
            }
            Self::NextResults { slot } => {
                7_u8.encode(out)?;
                slot.encode(out)
            }
            Self::Aggregate { slot, request } => {
                8_u8.encode(out)?;
                slot.encode(out)?;
                request.encode(out)
            }
            Self::OpenFlow { spec } => {
                9_u8.encode(out)?;
                spec.encode(out)
            }
            Self::Input { page } => {
                10_u8.encode(out)?;
                page.encode(out)
            }
            Self::Resume => 11_u8.encode(out),
            Self::Call { page, arguments } => {
                12_u8.encode(out)?;
                page.encode(out)?;
                arguments.encode(out)
            }
            Self::State { page } => {
                13_u8.encode(out)?;
                page.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for ExecutorMessage<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::StartTask {
                cache_limit: Decode::decode(input)?,
                folders: Decode::decode(input)?,
                task: Decode::decode(input)?,
            },
            1 => Self::EndTask,
            2 => Self::CloseSlot { slot: Decode::decode(input)? },
            3 => Self::HoldBroadcast { id: Decode::decode(input)?, value: Decode::decode(input)? },
            4 => Self::ForgetBroadcasts { ids: Decode::decode(input)? },
            5 => Self::OpenScalar {
                slot: Decode::decode(input)?,
                plan: Decode::decode(input)?,
                max_batch_bytes: Decode::decode(input)?,
            },
            6 => Self::Evaluate { slot: Decode::decode(input)?, arguments: Decode::decode(input)? },
            7 => Self::NextResults { slot: Decode::decode(input)? },
            8 => Self::Aggregate { slot: Decode::decode(input)?, request: Decode::decode(input)? },
            9 => Self::OpenFlow { spec: Decode::decode(input)? },
            10 => Self::Input { page: Decode::decode(input)? },
            11 => Self::Resume,
            12 => Self::Call { page: Decode::decode(input)?, arguments: Decode::decode(input)? },
            13 => Self::State { page: Decode::decode(input)? },
            tag => return Err(unknown_tag("ExecutorMessage", tag)),
        })
    }
}

/// A worker's reply to an `ExecutorMessage`.
#[derive(Clone, Debug)]
pub(crate) enum WorkerMessage<'a> {
    /// The reply to a message that needs no other.
    Done,
    /// May answer any message. The executor then uses the worker for no other task.
    Failed {
        reason: &'a str,
    },
    /// Names the broadcasts that the worker still holds, so that none is sent twice.
    TaskStarted {
        broadcasts: Vec<i64>,
    },
    TaskEnded {
        /// Whether the user's code has panicked, so that the worker must serve no other task.
        has_panicked: bool,
        /// What the task added to each accumulator, by id, as an `AccumulatorPart`.
        accumulators: Vec<(i64, &'a [u8])>,
    },
    Output {
        batch: OutgoingPayload<'a>,
    },
    Aggregated {
        reply: AggregateReply<'a>,
    },
    /// Skips the rest of the current group, and asks for the groups after it.
    NeedGroups,
    /// Asks for more rows of the current group on one side.
    NeedRows {
        side: usize,
    },
    /// Sends the `StateRequest`s that the current call has made so far.
    NeedState {
        requests: OutgoingPayload<'a>,
    },
    /// Ends a call with the last of its output and effects. A function that takes calls also starts
    /// with this, to ask for the first.
    Returned {
        batch: Option<OutgoingPayload<'a>>,
        effects: OutgoingPayload<'a>,
    },
}

impl Encode for WorkerMessage<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Done => 0_u8.encode(out),
            Self::Failed { reason } => {
                1_u8.encode(out)?;
                reason.encode(out)
            }
            Self::TaskStarted { broadcasts } => {
                2_u8.encode(out)?;
                broadcasts.encode(out)
            }
            Self::TaskEnded { has_panicked, accumulators } => {
                3_u8.encode(out)?;
                has_panicked.encode(out)?;
                accumulators.encode(out)
            }
            Self::Output { batch } => {
                4_u8.encode(out)?;
                batch.encode(out)
            }
            Self::Aggregated { reply } => {
                5_u8.encode(out)?;
                reply.encode(out)
            }
            Self::NeedGroups => 6_u8.encode(out),
            Self::NeedRows { side } => {
                7_u8.encode(out)?;
                side.encode(out)
            }
            Self::NeedState { requests } => {
                8_u8.encode(out)?;
                requests.encode(out)
            }
            Self::Returned { batch, effects } => {
                9_u8.encode(out)?;
                batch.encode(out)?;
                effects.encode(out)
            }
        }
    }
}

/// What Rust's `TaskContext` reports of Spark's.
#[derive(Clone, Debug)]
pub(crate) struct TaskDescription<'a> {
    pub(crate) partition_id: i32,
    pub(crate) num_partitions: i32,
    pub(crate) stage_id: i32,
    pub(crate) stage_attempt_number: i32,
    pub(crate) attempt_number: i32,
    pub(crate) task_attempt_id: i64,
    pub(crate) cpus: usize,
    pub(crate) local_properties: Vec<(&'a str, &'a str)>,
    /// The addresses of the task's resources, by their kind, such as `gpu`.
    pub(crate) resources: Vec<(&'a str, Vec<&'a str>)>,
}

impl Encode for TaskDescription<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.partition_id.encode(out)?;
        self.num_partitions.encode(out)?;
        self.stage_id.encode(out)?;
        self.stage_attempt_number.encode(out)?;
        self.attempt_number.encode(out)?;
        self.task_attempt_id.encode(out)?;
        self.cpus.encode(out)?;
        self.local_properties.encode(out)?;
        self.resources.encode(out)
    }
}

impl<'a> Decode<'a> for TaskDescription<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            partition_id: Decode::decode(input)?,
            num_partitions: Decode::decode(input)?,
            stage_id: Decode::decode(input)?,
            stage_attempt_number: Decode::decode(input)?,
            attempt_number: Decode::decode(input)?,
            task_attempt_id: Decode::decode(input)?,
            cpus: Decode::decode(input)?,
            local_properties: Decode::decode(input)?,
            resources: Decode::decode(input)?,
        })
    }
}

/// What one task added to an accumulator. The app reads an accumulator's value as a list of these.
#[derive(Clone, Debug)]
pub(crate) enum AccumulatorPart<'a> {
    LongSum {
        value: i64,
    },
    DoubleSum {
        value: f64,
    },
    /// The items are serialised by Rust. Their number is for Spark's UI.
    Items {
        item_count: usize,
        items: &'a [u8],
    },
}

impl Encode for AccumulatorPart<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::LongSum { value } => {
                0_u8.encode(out)?;
                value.encode(out)
            }
            Self::DoubleSum { value } => {
                1_u8.encode(out)?;
                value.encode(out)
            }
            Self::Items { item_count, items } => {
                2_u8.encode(out)?;
                item_count.encode(out)?;
                items.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for AccumulatorPart<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::LongSum { value: Decode::decode(input)? },
            1 => Self::DoubleSum { value: Decode::decode(input)? },
            2 => Self::Items { item_count: Decode::decode(input)?, items: Decode::decode(input)? },
            tag => return Err(unknown_tag("AccumulatorPart", tag)),
        })
    }
}
