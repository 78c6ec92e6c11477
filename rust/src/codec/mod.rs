//! How a serde value travels and is stored: as MessagePack, with the names of fields and variants.
//!
//! MessagePack has one nil, for `None` and `()` alike, and writes `Some(x)` as `x`. So a nil inside
//! `Some`s is written as the extension [`NESTED_NIL`], whose one byte counts them.

mod read;
mod renames;
pub(crate) mod stored;
#[cfg(test)]
mod tests;
mod write;

use std::io::Write;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) use self::read::Misfit;

const NESTED_NIL: i8 = 1;

/// How many arrays and maps may be inside one another. Serde walks them by recursion.
const MAX_DEPTH: u16 = 500;

#[cold]
fn too_deep() -> String {
    format!("it nests over {MAX_DEPTH} deep; keep its parts in a `Vec`, and link them by index")
}

type Unserialisable = rmp_serde::encode::Error;

pub(crate) fn encode(value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>, Unserialisable> {
    let mut bytes = Vec::new();
    encode_into(value, &mut bytes).map(|()| bytes)
}

pub(crate) fn encode_into(
    value: &(impl Serialize + ?Sized),
    out: &mut impl Write,
) -> Result<(), Unserialisable> {
    rmp_serde::encode::write_named(out, &write::Exactly { value, depth: 0 })
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Misfit> {
    read::Decoder::new(bytes).whole()
}
