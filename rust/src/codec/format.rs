//! The constants and the limit on nesting that the writer and the reader share.

/// The MessagePack extension type for a nil inside `Some`s. Its one byte of data counts them.
pub(super) const NESTED_NIL: i8 = 1;

/// How many arrays and maps may be inside one another. Serde walks them by recursion.
pub(super) const MAX_DEPTH: u16 = 500;

#[cold]
pub(super) fn too_deep() -> String {
    format!("it nests over {MAX_DEPTH} deep; keep its parts in a `Vec`, and link them by index")
}
