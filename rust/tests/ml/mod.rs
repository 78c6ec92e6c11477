//! MLlib's wrappers, the search for a model, and export to ONNX.

mod auto;
mod examples;
mod export;
mod params;
mod parity;
mod stages;
