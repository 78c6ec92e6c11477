//! Gives the app a backend, and installs what that needs: Spark, the runner jar and ONNX Runtime.
//!
//! Start reading at `backend.rs`, which chooses among the four ways to reach a JVM: `submitted`,
//! `embedded`, `attach` and `self_started`.

mod attach;
mod backend;
mod cache;
mod class_archive;
#[cfg(feature = "embedded")]
mod embedded;
mod environment;
mod host;
#[cfg(feature = "text")]
pub(crate) mod hub;
mod jar;
mod java;
mod java_options;
mod notice;
#[cfg(feature = "onnx")]
mod onnx;
mod packaged;
mod pip;
mod progress;
mod script;
mod secret;
mod self_started;
mod spark;
mod spark_conf;
mod submit;
mod submitted;
mod tool;

pub(crate) use backend::{Backend, Mode, backend};
pub use cache::{exec_keeping_entries, root as cache_root};
pub(crate) use notice::notice;
#[cfg(feature = "onnx")]
pub use onnx::{ONNX_REQUIREMENT, onnx_runtime};
pub use packaged::packaged;
pub use spark::Spark;
