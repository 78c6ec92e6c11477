//! Scores ONNX models in the Rust worker. Start at [`OnnxModel`].
//!
#![doc = include_str!("../../../docs/ml.md")]

mod binding;
mod function;
pub(crate) mod graph;
mod inputs;
mod missing;
mod model;
mod outputs;
pub(crate) mod proto;
pub(crate) mod runtime;
mod scorer;
mod signature;

pub(crate) use missing::Missing;
pub use model::OnnxModel;
pub(crate) use signature::Element;
