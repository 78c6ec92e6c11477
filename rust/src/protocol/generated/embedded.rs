// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The message with which an app starts Spark inside its own process.

use crate::Result;
use crate::protocol::encoding::{Decode, Encode};
use crate::protocol::frame::{Reader, Writer};

/// What `spark-submit` would have been given.
#[derive(Clone, Debug)]
pub(crate) struct EmbeddedLaunch<'a> {
    pub(crate) arguments: Vec<&'a str>,
    pub(crate) variables: Vec<(&'a str, &'a str)>,
}

impl Encode for EmbeddedLaunch<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.arguments.encode(out)?;
        self.variables.encode(out)
    }
}

impl<'a> Decode<'a> for EmbeddedLaunch<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { arguments: Decode::decode(input)?, variables: Decode::decode(input)? })
    }
}
