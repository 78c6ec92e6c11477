//! The messages that pass between Rust and the JVM. `docs/protocol.md` explains the conversations.
//!
//! The types in `generated/` come from `scripts/generate_lib/protocol/protocol.schema`, as do their
//! Scala counterparts in `scala/protocol/`.

mod encoding;
pub(crate) mod frame;
#[cfg(test)]
mod tests;

mod generated {
    pub(crate) mod aggregate;
    pub(crate) mod backend;
    #[cfg(feature = "embedded")]
    pub(crate) mod embedded;
    pub(crate) mod flow;
    pub(crate) mod function;
    pub(crate) mod streaming;
    pub(crate) mod worker;
}

pub(crate) use encoding::{Decode, Encode, IncomingPayload, OutgoingPayload, U32Array};
pub(crate) use frame::{Reader, Writer};
pub(crate) use generated::*;
