//! firesteel's environment variables, and those of its Spark settings that Rust uses.
//!
//! `declared.rs` is generated from `scripts/generate_lib/settings/settings.toml`, as are the Scala
//! constants and the tables of `docs/settings.md`.

mod declared;
mod setting;

pub use declared::*;
pub use setting::Setting;
