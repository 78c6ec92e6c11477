//! Tests against a real Spark. They share one JVM.

mod charts;
mod column;
mod compile_errors;
mod frames;
mod jvm;
mod launch;
mod layers;
mod limits;
mod manual;
mod ml;
mod names;
mod onnx;
mod parity;
mod repository;
mod restaurant_grades;
mod sentiment;
mod sniff;
mod streaming;
mod support;
mod twins;
mod types;
mod udf;
mod without_delta;
