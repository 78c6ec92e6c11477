//! Spark's semi-structured values, in the Parquet project's variant encoding.
//!
//! The `parquet-variant` crates (60.2) would give other results than Spark. They parse JSON's decimals
//! as floats, print `NaN` as invalid JSON, refuse more than 128 levels of nesting, and order an object's
//! keys by UTF-8 where Spark searches them by UTF-16.

mod decode;
mod encode;
mod format;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::format::MAX_DEPTH;
use super::type_error;
use crate::{Error, Result};

/// A value of Spark's `VARIANT` type: JSON-like data in a binary form. It prints as JSON.
///
/// Two are equal when their bytes are, so compare their JSON to compare what they mean.
///
/// ```
/// use firesteel::types::Variant;
///
/// let variant = Variant::from_json(r#"{"tags": ["a", null], "price": 0.10}"#)?;
/// assert_eq!(variant.to_json()?, r#"{"price":0.1,"tags":["a",null]}"#);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Variant {
    value: Vec<u8>,
    metadata: Vec<u8>,
}

impl Variant {
    /// Parses JSON as `parse_json` does: a number of up to 38 digits with no exponent stays exact,
    /// and a repeated key is an error.
    pub fn from_json(text: &str) -> Result<Self> {
        let parts =
            encode::from_json(text).map_err(|error| error.context("this JSON can't be a variant"));
        parts.map(|(value, metadata)| Self { value, metadata })
    }

    /// The value as JSON, with keys in order. Dates and times become text in UTC, and bytes Base64.
    pub fn to_json(&self) -> Result<String> {
        decode::to_json(&self.value, &self.metadata).ok_or_else(|| {
            type_error(format!(
                "a variant is damaged, nests over {MAX_DEPTH} deep, is over 1 GiB as text, or holds \
                 a kind of value that has no JSON form here; apply `to_json` to it in Spark"
            ))
        })
    }

    /// The variant of a value's JSON.
    pub fn from_serde(value: &impl Serialize) -> Result<Self> {
        let json = serde_json::to_string(value);
        Self::from_json(&json.map_err(|e| type_error("the value has no JSON form").because(e))?)
    }

    /// Reads the variant's JSON as a `T`.
    pub fn to_serde<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_str(&self.to_json()?).map_err(|e| {
            type_error(format!("a variant is not a `{}`", std::any::type_name::<T>())).because(e)
        })
    }

    /// Wraps the two parts of the binary form. They are checked when they are read.
    pub fn from_parts(value: impl Into<Vec<u8>>, metadata: impl Into<Vec<u8>>) -> Self {
        Self { value: value.into(), metadata: metadata.into() }
    }

    /// The encoded value.
    pub fn value(&self) -> &[u8] {
        &self.value
    }

    /// The encoded names of its objects' keys.
    pub fn metadata(&self) -> &[u8] {
        &self.metadata
    }
}

impl FromStr for Variant {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_json(text)
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(decode::to_json(&self.value, &self.metadata).as_deref().unwrap_or("<unreadable>"))
    }
}

impl fmt::Debug for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Variant({self})")
    }
}
