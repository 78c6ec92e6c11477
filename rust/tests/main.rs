//! Tests against a real Spark. They share one JVM.

mod column;
mod parity;
mod support;
mod types;
mod udf;
