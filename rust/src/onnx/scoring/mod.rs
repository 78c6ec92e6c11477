//! Runs a model with ONNX Runtime: converts columns to input tensors, and outputs to columns.

mod binding;
mod cells;
mod column;
mod direct;
mod function;
pub(super) mod inputs;
pub(super) mod network;
pub(super) mod onnx_model;
pub(super) mod options;
pub(super) mod outputs;
pub(crate) mod runtime;
mod scorer;
