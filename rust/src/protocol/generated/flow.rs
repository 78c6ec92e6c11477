// Written by scripts/generate. Change its data and run it; edits here are lost.

//! What is particular to each kind of flow function: one that pulls its input, and returns any
//! number of rows.

use super::function::FunctionSpec;
use crate::Result;
use crate::protocol::encoding::{Decode, Encode, IncomingPayload, unknown_tag};
use crate::protocol::frame::{Reader, Writer};

/// The flags that say how a flow function's results become columns.
pub(crate) mod flow_mode {
    /// A result is a struct, and each of its fields is a column.
    pub(crate) const FIELDS: i32 = 1;
    /// A result is a list, and each of its elements is a row.
    pub(crate) const ELEMENTS: i32 = 2;
    /// An input row that produces no rows produces one row of nulls.
    pub(crate) const OUTER: i32 = 4;
    /// A returned batch may have columns that the query does not need.
    pub(crate) const PRUNED: i32 = 8;
}

/// A flow function, and how its output is to be batched.
#[derive(Clone, Debug)]
pub(crate) struct FlowSpec<'a> {
    /// Its first argument type is the struct of the keys, and the others are those of each side.
    pub(crate) function: FunctionSpec<'a>,
    pub(crate) max_batch_rows: usize,
    pub(crate) max_batch_bytes: u64,
    /// A union of `FlowMode` flags.
    pub(crate) mode: i32,
    /// Depends on the kind of function: a `TableRequest`, a `FormatRequest`, a `ProcessorClock`, or
    /// bytes that only Rust reads.
    pub(crate) request: &'a [u8],
}

impl Encode for FlowSpec<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.function.encode(out)?;
        self.max_batch_rows.encode(out)?;
        self.max_batch_bytes.encode(out)?;
        self.mode.encode(out)?;
        self.request.encode(out)
    }
}

impl<'a> Decode<'a> for FlowSpec<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            function: Decode::decode(input)?,
            max_batch_rows: Decode::decode(input)?,
            max_batch_bytes: Decode::decode(input)?,
            mode: Decode::decode(input)?,
            request: Decode::decode(input)?,
        })
    }
}

/// One message of a flow function's input. Its groups are complete, except perhaps the last.
#[derive(Clone, Debug)]
pub(crate) struct InputPage<'a> {
    /// A batch with a row for each group that starts here: the key, and then for each side the index
    /// at which the group's rows end. With no rows, it answers `NeedGroups` at the end of the input.
    pub(crate) groups: IncomingPayload<'a>,
    /// One for each input of the function; a cogroup has two.
    pub(crate) sides: Vec<PageSide<'a>>,
}

impl Encode for InputPage<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.groups.encode(out)?;
        self.sides.encode(out)
    }
}

impl<'a> Decode<'a> for InputPage<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { groups: Decode::decode(input)?, sides: Decode::decode(input)? })
    }
}

/// The rows of one side of an `InputPage`.
#[derive(Clone, Debug)]
pub(crate) enum PageSide<'a> {
    Rows {
        batch: IncomingPayload<'a>,
        /// Whether the last group may have more rows, which `NeedRows` fetches.
        has_more: bool,
    },
    /// The executor failed to read the next row. It keeps the error, and reports that as the task's.
    ReadFailed,
}

impl Encode for PageSide<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Rows { batch, has_more } => {
                0_u8.encode(out)?;
                batch.encode(out)?;
                has_more.encode(out)
            }
            Self::ReadFailed => 1_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for PageSide<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Rows { batch: Decode::decode(input)?, has_more: Decode::decode(input)? },
            1 => Self::ReadFailed,
            tag => return Err(unknown_tag("PageSide", tag)),
        })
    }
}

/// Which method of a table function to run.
#[derive(Clone, Debug)]
pub(crate) enum TableRequest<'a> {
    /// Runs `analyze`. The input is one row, of the arguments that are constants.
    Analyze { arguments: Vec<TableArgumentSpec<'a>> },
    /// Runs `eval` once for each partition of a table, with the analysis that `analyze` returned.
    EvalPartitions { analysis: &'a [u8] },
    /// Runs `eval` once for each row of arguments.
    EvalRows { analysis: &'a [u8] },
}

impl Encode for TableRequest<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Analyze { arguments } => {
                0_u8.encode(out)?;
                arguments.encode(out)
            }
            Self::EvalPartitions { analysis } => {
                1_u8.encode(out)?;
                analysis.encode(out)
            }
            Self::EvalRows { analysis } => {
                2_u8.encode(out)?;
                analysis.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for TableRequest<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Analyze { arguments: Decode::decode(input)? },
            1 => Self::EvalPartitions { analysis: Decode::decode(input)? },
            2 => Self::EvalRows { analysis: Decode::decode(input)? },
            tag => return Err(unknown_tag("TableRequest", tag)),
        })
    }
}

/// One argument of a call of a table function.
#[derive(Clone, Debug)]
pub(crate) struct TableArgumentSpec<'a> {
    /// It is empty for a positional argument.
    pub(crate) name: &'a str,
    pub(crate) data_type: &'a str,
    pub(crate) is_table: bool,
    pub(crate) is_constant: bool,
}

impl Encode for TableArgumentSpec<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.name.encode(out)?;
        self.data_type.encode(out)?;
        self.is_table.encode(out)?;
        self.is_constant.encode(out)
    }
}

impl<'a> Decode<'a> for TableArgumentSpec<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            name: Decode::decode(input)?,
            data_type: Decode::decode(input)?,
            is_table: Decode::decode(input)?,
            is_constant: Decode::decode(input)?,
        })
    }
}

/// The one value that `TableRequest.Analyze` outputs. The expressions are SQL.
#[derive(Clone, Debug)]
pub(crate) struct TableAnalysisResult<'a> {
    pub(crate) schema: &'a str,
    pub(crate) partition_by: Vec<&'a str>,
    pub(crate) is_single_partition: bool,
    pub(crate) order_by: Vec<&'a str>,
    pub(crate) selected: Vec<&'a str>,
    /// The whole analysis with its state, which only Rust reads.
    pub(crate) analysis: &'a [u8],
}

impl Encode for TableAnalysisResult<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.schema.encode(out)?;
        self.partition_by.encode(out)?;
        self.is_single_partition.encode(out)?;
        self.order_by.encode(out)?;
        self.selected.encode(out)?;
        self.analysis.encode(out)
    }
}

impl<'a> Decode<'a> for TableAnalysisResult<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            schema: Decode::decode(input)?,
            partition_by: Decode::decode(input)?,
            is_single_partition: Decode::decode(input)?,
            order_by: Decode::decode(input)?,
            selected: Decode::decode(input)?,
            analysis: Decode::decode(input)?,
        })
    }
}

/// A call of one method of a data source or sink.
#[derive(Clone, Debug)]
pub(crate) struct FormatRequest<'a> {
    pub(crate) method: FormatMethod<'a>,
    pub(crate) options: Vec<(&'a str, &'a str)>,
    /// The id of a write, which is empty for a read.
    pub(crate) job_id: &'a str,
    pub(crate) overwrites: bool,
}

impl Encode for FormatRequest<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.method.encode(out)?;
        self.options.encode(out)?;
        self.job_id.encode(out)?;
        self.overwrites.encode(out)
    }
}

impl<'a> Decode<'a> for FormatRequest<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            method: Decode::decode(input)?,
            options: Decode::decode(input)?,
            job_id: Decode::decode(input)?,
            overwrites: Decode::decode(input)?,
        })
    }
}

/// The methods of a data source, and then those of a sink. `columns` is the JSON of the schema that
/// the query needs, and the other bytes are what an earlier method returned.
#[derive(Clone, Debug)]
pub(crate) enum FormatMethod<'a> {
    Schema,
    Partitions { columns: &'a str },
    Read { columns: &'a str, partition: &'a [u8] },
    Exists,
    Write,
    Commit { written: Vec<&'a [u8]> },
    Abort { written: Vec<&'a [u8]> },
}

impl Encode for FormatMethod<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Schema => 0_u8.encode(out),
            Self::Partitions { columns } => {
                1_u8.encode(out)?;
                columns.encode(out)
            }
            Self::Read { columns, partition } => {
                2_u8.encode(out)?;
                columns.encode(out)?;
                partition.encode(out)
            }
            Self::Exists => 3_u8.encode(out),
            Self::Write => 4_u8.encode(out),
            Self::Commit { written } => {
                5_u8.encode(out)?;
                written.encode(out)
            }
            Self::Abort { written } => {
                6_u8.encode(out)?;
                written.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for FormatMethod<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Schema,
            1 => Self::Partitions { columns: Decode::decode(input)? },
            2 => Self::Read { columns: Decode::decode(input)?, partition: Decode::decode(input)? },
            3 => Self::Exists,
            4 => Self::Write,
            5 => Self::Commit { written: Decode::decode(input)? },
            6 => Self::Abort { written: Decode::decode(input)? },
            tag => return Err(unknown_tag("FormatMethod", tag)),
        })
    }
}

/// The one value that `FormatMethod.Exists` outputs.
#[derive(Clone, Debug)]
pub(crate) enum SinkTarget<'a> {
    Absent,
    Exists,
    /// The sink's path is a URI, which only Hadoop can look up.
    Remote {
        uri: &'a str,
    },
}

impl Encode for SinkTarget<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Absent => 0_u8.encode(out),
            Self::Exists => 1_u8.encode(out),
            Self::Remote { uri } => {
                2_u8.encode(out)?;
                uri.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for SinkTarget<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Absent,
            1 => Self::Exists,
            2 => Self::Remote { uri: Decode::decode(input)? },
            tag => return Err(unknown_tag("SinkTarget", tag)),
        })
    }
}
