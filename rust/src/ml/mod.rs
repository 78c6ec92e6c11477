//! Machine learning: MLlib's stages, a search for the best model, and export to ONNX.
//!
//! An estimator is a plain value, built without a JVM. Fitting it gives a model that lives in the
//! JVM. [`AutoMl`] builds and tunes a whole pipeline for you.
//!
//! ```
//! use firesteel::ml::classification::{DecisionTreeClassificationModel, DecisionTreeClassifier};
//! use firesteel::ml::feature::VectorAssembler;
//! use firesteel::ml::{Estimator, Pipeline, Transformer};
//! # use firesteel::prelude::*;
//!
//! # let spark = SparkSession::builder().get_or_create()?;
//! let df = spark.range(20)?.with_column("label", col("id").gt(9).cast("double"))?;
//! let model = Pipeline::new()
//!     .add_stage(VectorAssembler::new().set_input_cols(["id"]).set_output_col("features"))
//!     .add_stage(DecisionTreeClassifier::new().set_max_bins(20))
//!     .fit(&df)?;
//! assert_eq!(model.transform(&df)?.filter("prediction = label")?.count()?, 20);
//! assert_eq!(model.stage::<DecisionTreeClassificationModel>(1)?.depth()?, 1);
//! # Ok::<(), firesteel::Error>(())
//! ```

mod auto;
mod convert;
#[cfg(feature = "onnx")]
mod export;
mod from_object;
pub mod functions;
mod generated;
mod grid;
mod macros;
mod members;
mod param_map;
mod pipeline;
mod prepare;
mod stage;
pub mod stat;
mod subset;
mod traits;
mod versions;

pub use auto::{AutoMl, FeatureKind, Metric, Outcome, Search, Task, Trial};
pub use generated::{classification, clustering, evaluation, feature};
pub use generated::{fpm, recommendation, regression, tuning};
pub use param_map::ParamMap;
pub use pipeline::{Pipeline, PipelineModel};
pub use traits::{Estimator, Evaluator, MlWriter, Params, PipelineStage, Transformer};

/// Vectors and matrices, which pass through rows, UDFs, params and models' attributes.
pub mod linalg {
    pub use crate::types::{Matrix, Vector};
}

/// The values of params that take one of a closed set.
pub mod param {
    pub use super::generated::choices::*;
    pub use super::members::ResidualType;
    pub use super::subset::FeatureSubsetStrategy;
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/ml.md")]
struct Guide;
