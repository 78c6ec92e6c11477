// Written by scripts/generate. Change its data and run it; edits here are lost.

//! How the executor describes a Rust function to a worker.

use crate::Result;
use crate::protocol::encoding::{Decode, Encode};
use crate::protocol::frame::{Reader, Writer};

/// A Rust function, and the value that the driver serialised for it.
#[derive(Clone, Debug)]
pub(crate) struct FunctionSpec<'a> {
    pub(crate) signature: FunctionSignature<'a>,
    pub(crate) state: &'a [u8],
}

impl Encode for FunctionSpec<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.signature.encode(out)?;
        self.state.encode(out)
    }
}

impl<'a> Decode<'a> for FunctionSpec<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { signature: Decode::decode(input)?, state: Decode::decode(input)? })
    }
}

/// All of a function but its state. It is the key under which a worker caches the function.
#[derive(Clone, Debug)]
pub(crate) struct FunctionSignature<'a> {
    /// The key of the function's entry in the binary's registry.
    pub(crate) key: &'a str,
    pub(crate) name: &'a str,
    /// The file and line that declare the function.
    pub(crate) location: &'a str,
    /// The SHA-256 of the state.
    pub(crate) state_hash: &'a [u8],
    /// The executor's paths of the files that the state refers to by index.
    pub(crate) files: Vec<&'a str>,
    /// Each is a Spark type as JSON, like every type in this schema.
    pub(crate) argument_types: Vec<&'a str>,
    pub(crate) result_type: &'a str,
    /// The ids of the broadcasts that the state refers to.
    pub(crate) broadcasts: Vec<i64>,
    /// Whether a stream's checkpoint will store the states of its groups.
    pub(crate) is_checkpointed: bool,
}

impl Encode for FunctionSignature<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.key.encode(out)?;
        self.name.encode(out)?;
        self.location.encode(out)?;
        self.state_hash.encode(out)?;
        self.files.encode(out)?;
        self.argument_types.encode(out)?;
        self.result_type.encode(out)?;
        self.broadcasts.encode(out)?;
        self.is_checkpointed.encode(out)
    }
}

impl<'a> Decode<'a> for FunctionSignature<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            key: Decode::decode(input)?,
            name: Decode::decode(input)?,
            location: Decode::decode(input)?,
            state_hash: Decode::decode(input)?,
            files: Decode::decode(input)?,
            argument_types: Decode::decode(input)?,
            result_type: Decode::decode(input)?,
            broadcasts: Decode::decode(input)?,
            is_checkpointed: Decode::decode(input)?,
        })
    }
}

/// The scalar function calls that share one round trip for each batch.
#[derive(Clone, Debug)]
pub(crate) struct ScalarPlan<'a> {
    pub(crate) input_types: Vec<&'a str>,
    pub(crate) calls: Vec<ScalarCallSpec<'a>>,
    /// The columns to return. Here and in each call, a number `n` from 0 up is the input column `n`,
    /// and its bitwise complement is the result of the call `n`.
    pub(crate) results: Vec<i32>,
}

impl Encode for ScalarPlan<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.input_types.encode(out)?;
        self.calls.encode(out)?;
        self.results.encode(out)
    }
}

impl<'a> Decode<'a> for ScalarPlan<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            input_types: Decode::decode(input)?,
            calls: Decode::decode(input)?,
            results: Decode::decode(input)?,
        })
    }
}

/// One call in a `ScalarPlan`. Its result is null in the rows that it skips.
#[derive(Clone, Debug)]
pub(crate) struct ScalarCallSpec<'a> {
    pub(crate) function: FunctionSpec<'a>,
    pub(crate) arguments: Vec<i32>,
    /// The call skips the rows where this column is not true.
    pub(crate) guard: Option<i32>,
    /// The call skips the rows where any of these columns is null.
    pub(crate) required: Vec<i32>,
}

impl Encode for ScalarCallSpec<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.function.encode(out)?;
        self.arguments.encode(out)?;
        self.guard.encode(out)?;
        self.required.encode(out)
    }
}

impl<'a> Decode<'a> for ScalarCallSpec<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            function: Decode::decode(input)?,
            arguments: Decode::decode(input)?,
            guard: Decode::decode(input)?,
            required: Decode::decode(input)?,
        })
    }
}
