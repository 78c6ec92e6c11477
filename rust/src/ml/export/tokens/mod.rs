//! Reproduces Spark's tokenisers with standard ONNX operators.

mod capitalised;
mod case;
mod pieces;
mod pipeline;
mod regex;
mod separators;

pub(super) use case::Casing;
pub(super) use pieces::Pieces;
pub(super) use pipeline::TokenPipeline;
pub(super) use separators::Separators;
