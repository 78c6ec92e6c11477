//! Models that take text: a graph of a transformer, with its tokenizer.

mod classes;
mod embedding;
mod encoder;
mod load;
mod settings;
mod text_model;

pub use classes::Classification;
pub use load::TextModelBuilder;
pub use settings::Pooling;
pub use text_model::TextModel;
