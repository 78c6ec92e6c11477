//! Detects a file's layout: its encoding, separator and quoting, and where its header and data
//! start.

pub(super) mod file_layout;
mod header;
mod syntax;
