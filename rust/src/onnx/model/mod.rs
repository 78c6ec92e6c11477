//! The ONNX file format: reads a model's files and signature, and builds or rewrites its graph.
//! Nothing here needs ONNX Runtime.

pub(super) mod folder;
pub(crate) mod graph;
pub(super) mod missing;
pub(crate) mod proto;
pub(super) mod rewrite;
pub(super) mod shipped;
pub(super) mod signature;
pub(super) mod wire;
