//! Limits the depth and the size of a type.
//!
//! Types are walked, printed and dropped by recursion, and structs share their fields. So a short
//! loop could build a type that overflows the stack, or takes for ever to print. The constructors
//! return a placeholder for such a type instead, and any type that contains the placeholder is too
//! large as well.

use crate::Error;

/// The JSON of a schema with structs this deep is just within `serde_json`'s recursion limit.
pub(crate) const MAX_DEPTH: usize = 40;
const MAX_PARTS: usize = 1_000_000;

/// This is also the placeholder's type name, so that Spark's error for it says the same as ours.
pub(super) const TOO_LARGE: &str = "a type or a value nests over 40 deep, or a type has over a million parts; \
                         flatten it, or keep it as JSON text";

pub(crate) fn too_large() -> Error {
    Error::invalid(TOO_LARGE)
}

/// A type's depth of nested arrays, maps and structs, and the total number of types in it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    depth: usize,
    parts: usize,
}

impl Extent {
    /// The extent of a type that has no children.
    pub(super) const LEAF: Self = Self { depth: 0, parts: 1 };
    /// The extent of the placeholder, which makes any type that holds it too large.
    pub(super) const UNBOUNDED: Self = Self { depth: 0, parts: usize::MAX };

    /// The extent of two types side by side.
    pub(crate) fn beside(self, other: Self) -> Self {
        Self { depth: self.depth.max(other.depth), parts: self.parts.saturating_add(other.parts) }
    }

    pub(super) fn enclosed(self) -> Self {
        Self { depth: self.depth + 1, parts: self.parts.saturating_add(1) }
    }

    pub(super) fn fits(self) -> bool {
        self.depth <= MAX_DEPTH && self.parts <= MAX_PARTS
    }
}
