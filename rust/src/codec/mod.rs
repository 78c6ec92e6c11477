//! How a serde value travels and is stored: as MessagePack, with the names of fields and variants.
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
