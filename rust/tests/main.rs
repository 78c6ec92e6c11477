//! Tests against a real Spark. They share one JVM.

mod column;
mod ml;
#[cfg(feature = "onnx")]
mod onnx;
mod parity;
mod support;
mod types;
mod udf;
