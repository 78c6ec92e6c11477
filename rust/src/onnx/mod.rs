#![doc = include_str!("../../../docs/onnx.md")]

pub(crate) mod model;
pub(crate) mod scoring;
#[cfg(feature = "text")]
mod text;

pub(crate) use model::missing::Missing;
pub(crate) use model::signature::Element;
pub use scoring::onnx_model::OnnxModel;
pub use scoring::options::ExecutionProvider;
#[cfg(feature = "text")]
pub use text::{Classification, Pooling, TextModel, TextModelBuilder};
