//! Decodes a file's bytes into lines, and splits the lines into records and fields.

pub(super) mod charset;
pub(super) mod lines;
pub(super) mod record;
