//! Tests against a real Spark. They share one JVM.

mod charts;
mod column;
mod compile_errors;
mod frames;
mod jvm;
#[cfg(feature = "onnx")]
mod launch;
mod layers;
mod limits;
mod manual;
mod ml;
mod names;
#[cfg(feature = "onnx")]
mod onnx;
mod parity;
mod repository;
#[cfg(feature = "onnx")]
mod restaurant_grades;
#[cfg(feature = "onnx")]
mod sentiment;
mod sniff;
mod streaming;
mod support;
mod twins;
mod types;
mod udf;
mod without_delta;
