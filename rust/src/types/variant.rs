//! Spark's semi-structured values.

use serde::{Deserialize, Serialize};

/// A value of Spark's `VARIANT` type, in its binary form.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Variant {
    value: Vec<u8>,
    metadata: Vec<u8>,
}

impl Variant {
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
