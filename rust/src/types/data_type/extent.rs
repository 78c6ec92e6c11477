//! The limits on the size of a type.
//!
//! Types are walked, printed and dropped by recursion, and structs share their fields, so a short
//! loop could build one that overflows the stack or never ends. The constructors give a stand-in for
//! such a type instead, which makes all that holds it too large as well.

use crate::Error;

/// The JSON of a schema with structs this deep is just within what `serde_json` reads.
pub(crate) const MAX_DEPTH: usize = 40;
const MAX_PARTS: usize = 1_000_000;

/// Also the stand-in's name, so that Spark's refusal of it says the same as ours.
pub(super) const TOO_LARGE: &str = "a type or a value nests over 40 deep, or a type has over a million parts; \
                         flatten it, or keep it as JSON text";

pub(crate) fn too_large() -> Error {
    Error::invalid(TOO_LARGE)
}

/// How many arrays, maps and structs are inside one another, and how many types there are in all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    depth: usize,
    parts: usize,
}

impl Extent {
    /// The extent of a type that has no children.
    pub(super) const LEAF: Self = Self { depth: 0, parts: 1 };
    /// The extent of the stand-in, which makes any type that holds it too large.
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
