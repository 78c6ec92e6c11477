//! Libraries that Spark can use but does not ship, such as Delta Lake: which Maven package each
//! Spark needs, and the settings that turn it on.
//!
//! To add one, give it a row in `table.rs`, and a method on the session's builder.

mod add_on;
mod maven;
mod missing;
mod setup;
mod table;

pub(crate) use add_on::AddOn;
pub(crate) use missing::{explain_missing_delta, lacks_avro};
pub(crate) use setup::{JARS, Setup};
pub(crate) use table::{AVRO, DELTA, DELTA_IGNORES_RETENTION, KAFKA};
