//! Serialises the serde values that are sent to workers or stored in checkpoints. The format is
//! MessagePack, with the names of fields and variants.
//!
//! MessagePack has one nil, for `None` and `()` alike, and writes `Some(x)` as `x`. So a nil inside
//! `Some`s is written as the extension [`format::NESTED_NIL`], whose one byte counts them.

mod format;
mod read;
mod renames;
pub(crate) mod stored;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use read::decode;
pub(crate) use write::{encode, encode_into};
