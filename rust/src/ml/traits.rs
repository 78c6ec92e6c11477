//! What the wrappers can do, by their role.

use std::fmt;
use std::path::Path;

use super::stage::{Stage, Wrapper};
use crate::Result;
use crate::bridge::{JvmObject, Term, ToJvm};
use crate::sql::{DataFrame, SparkSession};

/// Any MLlib object: an estimator, a transformer, a model or an evaluator.
///
/// `Display` gives its class and the params that were set from Rust. The trait is sealed.
pub trait Params: Wrapper + ToJvm + Clone + fmt::Debug + fmt::Display + Send + Sync {
    /// The name that Spark knows it by. A model has its estimator's.
    fn uid(&self) -> &str {
        self.inner().uid()
    }

    /// Each param's meaning, default and value, in Spark's words.
    #[track_caller]
    fn explain_params(&self, spark: &SparkSession) -> Result<String> {
        spark.eval(&self.inner().term().call("explainParams", ()))
    }

    /// Starts a save with options.
    fn write(&self, spark: &SparkSession) -> MlWriter {
        let chain = self.inner().term().call("write", ()).call("session", (spark,));
        MlWriter { session: spark.clone(), chain }
    }

    /// Saves it in MLlib's format, which PySpark reads too. The folder must not exist.
    #[track_caller]
    fn save(&self, spark: &SparkSession, path: impl AsRef<Path>) -> Result<()> {
        self.write(spark).save(path)
    }

    /// Loads what any Spark program saved.
    #[track_caller]
    fn load(spark: &SparkSession, path: impl AsRef<Path>) -> Result<Self> {
        let reader = Term::call_static(Self::CLASS, "read", ()).call("session", (spark,));
        Ok(Self::wrap(Stage::adopt(spark.eval(&reader.call("load", (spark.path(path),)))?)?))
    }
}

/// An estimator or a transformer, which can be part of a [`Pipeline`](super::Pipeline).
///
/// The trait is sealed.
pub trait PipelineStage: Params {}

/// Learns a model from data. The trait is sealed.
pub trait Estimator: PipelineStage {
    /// What fitting gives.
    type Model: Transformer;

    /// Runs the Spark jobs that learn the model.
    #[track_caller]
    fn fit(&self, df: &DataFrame) -> Result<Self::Model> {
        Ok(Self::Model::wrap(fit(self.inner(), df)?))
    }
}

#[track_caller]
pub(super) fn fit(estimator: &Stage, df: &DataFrame) -> Result<Stage> {
    Stage::adopt(df.spark_session().eval::<JvmObject>(&estimator.term().call("fit", (df,)))?)
}

/// Adds columns to a DataFrame. Every model is one. The trait is sealed.
pub trait Transformer: PipelineStage {
    /// `df` with this stage's output columns.
    #[track_caller]
    fn transform(&self, df: &DataFrame) -> Result<DataFrame> {
        transform(self.inner(), df)
    }

    /// The same computation as one standard ONNX model.
    ///
    /// Its inputs are the columns of `df` that it needs, in the order in which its stages first
    /// read them; only their types are taken from `df`. A classifier's outputs are `label` and
    /// `probabilities`, and otherwise they are the last stage's columns. The error names any stage
    /// that has no ONNX form.
    #[cfg(feature = "onnx")]
    #[track_caller]
    fn to_onnx(&self, df: &DataFrame) -> Result<crate::onnx::OnnxModel> {
        let (object, schema) = (df.spark_session().eval(&self.inner().term())?, df.schema()?);
        let caller = std::panic::Location::caller();
        super::export::export(object, &schema).map_err(|error| error.at(caller))
    }
}

#[track_caller]
pub(super) fn transform(transformer: &Stage, df: &DataFrame) -> Result<DataFrame> {
    df.spark_session().frame(&transformer.term().call("transform", (df,)))
}

/// Measures how good predictions are. The trait is sealed.
pub trait Evaluator: Params {
    /// The metric of the predictions in `df`.
    #[track_caller]
    fn evaluate(&self, df: &DataFrame) -> Result<f64> {
        df.spark_session().eval(&self.inner().term().call("evaluate", (df,)))
    }
}

/// Describes a save, as in `model.write(&spark).overwrite().save(path)`.
#[derive(Clone, Debug)]
#[must_use]
pub struct MlWriter {
    session: SparkSession,
    chain: Term,
}

impl MlWriter {
    /// Deletes whatever is at the path first.
    pub fn overwrite(self) -> Self {
        Self { chain: self.chain.call("overwrite", ()), ..self }
    }

    /// Writes the folder.
    #[track_caller]
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.session.eval(&self.chain.call("save", (self.session.path(path),)))
    }
}
