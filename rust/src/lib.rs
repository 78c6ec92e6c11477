//! Write Apache Spark applications in Rust.
//!
//! Start with `use firesteel::prelude::*` and [`SparkSession::builder`](sql::SparkSession::builder),
//! which finds a Spark or starts a local one.
//!
//! | Module | Holds |
//! |---|---|
//! | [`sql`] | sessions, frames, columns, readers and writers |
//! | [`functions`] | Spark's built-in functions |
//! | [`streaming`] | queries over data that keeps arriving |
//! | [`sniff`] | CSV and text files as people save them |
//! | [`types`] | Spark's types, and their conversions to and from Rust's |
//! | [`udf`](mod@udf) | Rust code that runs on the executors |
//! | [`ml`], `onnx` | training, export and scoring |
//! | [`delta`] | Delta Lake's tables |
//! | [`jvm`] | calls of any JVM class |
//!
//! | Feature | Adds |
//! |---|---|
//! | `ml`, on by default | the module `ml` |
//! | `onnx`, on by default | the module `onnx`, and with `ml`, MLlib's `to_onnx` |
//! | `sniff`, on by default | the module `sniff`, and the reader's `sniff_csv` and `sniff_text` |
//! | `text` | `onnx::TextModel`: transformers with their tokenizers |
//! | `embedded` | a JVM inside the app's process |
//! | `j4rs` | that, and exchange of objects with the `j4rs` crate |

// Some shared code serves only optional modules. The default build still reports what is unused.
#![cfg_attr(
    not(all(feature = "ml", feature = "onnx", feature = "sniff")),
    allow(dead_code, unused_imports)
)]

// Lets the macros' `::firesteel::…` paths resolve inside this crate too.
extern crate self as firesteel;

mod add_ons;
mod bridge;
mod caller;
mod codec;
pub mod delta;
mod error;
#[cfg(test)]
mod fuzz;
mod launch;
#[cfg(feature = "ml")]
pub mod ml;
#[cfg(feature = "onnx")]
pub mod onnx;
pub mod prelude;
mod protocol;
mod role;
mod scala_api;
mod settings;
#[cfg(feature = "sniff")]
pub mod sniff;
pub mod sql;
pub mod streaming;
mod sys;
pub mod types;
pub mod udf;
mod version;
mod worker;

pub use chrono;
pub use error::{Cause, Error, ErrorKind, Result};
pub use firesteel_macros::{udf, udf_fn};
#[cfg(feature = "j4rs")]
pub use j4rs;
pub use launch::packaged;
pub use sql::functions;

/// Calls into the JVM, for whatever has no wrapper.
pub mod jvm {
    pub use crate::bridge::{FromJvm, Jvm, JvmArgs, JvmObject, Null, ToJvm};
}

/// The version of Arrow in this crate's signatures, under the `arrow` crate's module names.
pub mod arrow {
    pub use arrow_array as array;
    pub use arrow_buffer as buffer;

    /// Kernels that select from arrays and join them.
    pub mod compute {
        pub use arrow_select::concat::{concat, concat_batches};
        pub use arrow_select::filter::{filter, filter_record_batch};
        pub use arrow_select::take::{take, take_record_batch};
    }

    /// Schemas, fields and the types of values.
    pub mod datatypes {
        pub use arrow_array::types::*;
        pub use arrow_schema::{DataType, Field, FieldRef, Fields, Schema, SchemaRef};
        pub use arrow_schema::{IntervalUnit, TimeUnit};
    }

    /// Arrow's error.
    pub mod error {
        pub use arrow_schema::ArrowError;
    }

    /// Columns of equal length with a schema.
    pub mod record_batch {
        pub use arrow_array::{RecordBatch, RecordBatchOptions, RecordBatchReader};
    }
}

/// For this project's macros, command and tests. Nothing here is promised to stay.
#[doc(hidden)]
pub mod __private {
    pub mod settings {
        pub use crate::settings::*;
    }

    pub use crate::error::full_message;
    #[cfg(feature = "onnx")]
    pub use crate::launch::{ONNX_REQUIREMENT, onnx_runtime};
    pub use crate::launch::{Spark, cache_root, exec_keeping_entries};
    #[cfg(feature = "onnx")]
    pub use crate::onnx::scoring::runtime::version as onnx_runtime_version;
    pub use crate::sys::{file_mode, permissions_from_mode};

    pub const RUNNER_SOURCE_HASH: &str = env!("RUNNER_SOURCE_HASH");
    pub use crate::scala_api::{HISTORY_CLASS, RUNNER_CLASS};
}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
