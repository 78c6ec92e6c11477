//! The traits for the roles of MLlib's objects: params, estimators, transformers and evaluators.

use std::fmt;
use std::path::Path;

use super::ParamMap;
use super::stage::{ParamValue, Stage, Wrapper, require_class_support};
use crate::Result;
use crate::bridge::{FromJvm, JvmObject, Term, ToJvm};
use crate::scala_api;
use crate::sql::{Action, DataFrame, SparkSession};

/// Any MLlib object: an estimator, a transformer, a model or an evaluator.
///
/// Each param has a typed setter and getter. The methods here take Spark's name for one, such as
/// `maxIter`. `Display` gives the class and the params that were set from Rust. The trait is
/// sealed.
///
/// ```
/// use firesteel::ml::Params;
/// use firesteel::ml::clustering::KMeans;
///
/// let learner = KMeans::new().set_k(3).set("maxIter", 5).clear("k");
/// assert_eq!(learner.to_string(), "KMeans(maxIter=5)");
/// ```
pub trait Params:
    Wrapper + ToJvm + FromJvm + Clone + fmt::Debug + fmt::Display + Send + Sync
{
    /// The name that Spark knows it by. A model has its estimator's.
    fn uid(&self) -> &str {
        self.inner().uid()
    }

    /// Sets a param. A wrong name, type or value fails the next call that uses the stage.
    #[must_use]
    fn set(self, name: &str, value: impl ToJvm) -> Self {
        Self::wrap(self.inner().clone().set(name, value))
    }

    /// Takes a param back to its default.
    #[must_use]
    fn clear(self, name: &str) -> Self {
        Self::wrap(self.inner().clone().with(name, ParamValue::Cleared))
    }

    /// A param's value, or else its default. It is an error if there is neither.
    #[track_caller]
    fn get<T: FromJvm>(&self, spark: &SparkSession, name: &str) -> Result<T> {
        self.inner().get(spark, name)
    }

    /// The names of its params, in alphabetical order.
    #[track_caller]
    fn params(&self, spark: &SparkSession) -> Result<Vec<String>> {
        spark.eval(&Term::call_static(scala_api::STAGES, "names", (self.inner().term(),)))
    }

    /// Whether it has such a param.
    #[track_caller]
    fn has_param(&self, spark: &SparkSession, name: &str) -> Result<bool> {
        spark.eval(&self.inner().term().call("hasParam", (name,)))
    }

    /// Whether a param was given a value.
    #[track_caller]
    fn is_set(&self, spark: &SparkSession, name: &str) -> Result<bool> {
        spark.eval(&ask(self.inner(), "isSet", name))
    }

    /// Whether a param has a default.
    #[track_caller]
    fn has_default(&self, spark: &SparkSession, name: &str) -> Result<bool> {
        spark.eval(&ask(self.inner(), "hasDefault", name))
    }

    /// Whether a param has a value or a default.
    #[track_caller]
    fn is_defined(&self, spark: &SparkSession, name: &str) -> Result<bool> {
        spark.eval(&ask(self.inner(), "isDefined", name))
    }

    /// Every param that has a value or a default.
    #[track_caller]
    fn extract_param_map(&self, spark: &SparkSession) -> Result<ParamMap> {
        spark.eval(&self.inner().term().call("extractParamMap", ()))
    }

    /// A copy with the values of `extra`, and the same uid.
    #[track_caller]
    fn copy(&self, spark: &SparkSession, extra: &ParamMap) -> Result<Self> {
        spark.eval(&extra.applied_to(self.inner()))
    }

    /// One param's meaning, default and value, in Spark's words.
    #[track_caller]
    fn explain_param(&self, spark: &SparkSession, name: &str) -> Result<String> {
        spark.eval(&ask(self.inner(), "explainParam", name))
    }

    /// Each param's meaning, default and value, in Spark's words.
    #[track_caller]
    fn explain_params(&self, spark: &SparkSession) -> Result<String> {
        spark.eval(&self.inner().term().call("explainParams", ()))
    }

    /// Starts a save with options.
    fn write(&self, spark: &SparkSession) -> MlWriter {
        let chain = self.inner().term().call("write", ()).call("session", (spark,));
        MlWriter { session: spark.clone(), chain, overwrites: false }
    }

    /// Saves it in MLlib's format, which PySpark reads too. The folder must not exist.
    #[track_caller]
    fn save(&self, spark: &SparkSession, path: impl AsRef<Path>) -> Result<()> {
        self.write(spark).save(path)
    }

    /// Loads what any Spark program saved.
    #[track_caller]
    fn load(spark: &SparkSession, path: impl AsRef<Path>) -> Result<Self> {
        let path = spark.path(path);
        let load = |class: &str| {
            let reader = require_class_support(class, Term::call_static(class, "read", ()));
            reader.call("session", (spark,)).call("load", (&path,))
        };
        // An abstract class has no reader, and that of each subclass refuses the others' folders.
        let mut loaded = spark.eval(&load(Self::CLASSES[0]));
        for class in Self::CLASSES[1..].iter().filter(|class| **class != Self::CLASS) {
            if loaded.as_ref().is_err_and(|error| error.message().contains(class)) {
                loaded = spark.eval(&load(class));
            }
        }
        loaded
    }
}

fn ask(stage: &Stage, question: &str, param: &str) -> Term {
    Term::call_static(scala_api::STAGES, "ask", (stage.term(), question, param))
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

    /// [`fit`](Self::fit) as a future. Dropping it cancels the jobs.
    #[track_caller]
    fn fit_async(&self, df: &DataFrame) -> Action<Self::Model> {
        df.spark_session().eval_async(self.inner().term().call("fit", (df,)))
    }

    /// Like [`fit`](Self::fit), with some params overridden.
    #[track_caller]
    fn fit_with_params(&self, df: &DataFrame, params: &ParamMap) -> Result<Self::Model> {
        df.spark_session().eval(&params.applied_to(self.inner()).call("fit", (df,)))
    }

    /// A model for each map, in their order.
    #[track_caller]
    fn fit_multiple(&self, df: &DataFrame, maps: &[ParamMap]) -> Result<Vec<Self::Model>> {
        let mut models = Vec::new();
        for map in maps {
            models.push(self.fit_with_params(df, map)?);
        }
        Ok(models)
    }
}

#[track_caller]
pub(super) fn fit(estimator: &Stage, df: &DataFrame) -> Result<Stage> {
    Stage::adopt(df.spark_session().eval::<JvmObject>(&estimator.term().call("fit", (df,)))?)
}

/// Adds columns to a DataFrame. Every model is one. The trait is sealed.
pub trait Transformer: PipelineStage {
    /// Like [`transform`](Self::transform), with some params overridden.
    #[track_caller]
    fn transform_with_params(&self, df: &DataFrame, params: &ParamMap) -> Result<DataFrame> {
        df.spark_session().frame(&params.applied_to(self.inner()).call("transform", (df,)))
    }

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

    /// [`evaluate`](Self::evaluate) as a future.
    #[track_caller]
    fn evaluate_async(&self, df: &DataFrame) -> Action<f64> {
        df.spark_session().eval_async(self.inner().term().call("evaluate", (df,)))
    }

    /// Like [`evaluate`](Self::evaluate), with some params overridden.
    #[track_caller]
    fn evaluate_with_params(&self, df: &DataFrame, params: &ParamMap) -> Result<f64> {
        df.spark_session().eval(&params.applied_to(self.inner()).call("evaluate", (df,)))
    }

    /// Whether a larger value of its metric is the better one.
    #[track_caller]
    fn is_larger_better(&self, spark: &SparkSession) -> Result<bool> {
        spark.eval(&self.inner().term().call("isLargerBetter", ()))
    }
}

/// Describes a save, as in `model.write(&spark).overwrite().save(path)`.
#[derive(Clone, Debug)]
#[must_use]
pub struct MlWriter {
    session: SparkSession,
    chain: Term,
    overwrites: bool,
}

impl MlWriter {
    /// Replaces whatever is at the path, once the new folder is whole.
    pub fn overwrite(self) -> Self {
        Self { overwrites: true, ..self }
    }

    /// Sets an option of the class's writer, such as a validator model's `persistSubModels`.
    pub fn option(self, key: &str, value: impl ToString) -> Self {
        Self { chain: self.chain.call("option", (key, value.to_string())), ..self }
    }

    /// Chooses another format: `pmml`, for a `KMeansModel` or a `LinearRegressionModel`.
    pub fn format(self, name: &str) -> Self {
        Self { chain: self.chain.call("format", (name,)), ..self }
    }

    /// Writes the folder.
    #[track_caller]
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = self.session.path(path);
        self.session.eval(&if self.overwrites {
            let args = (&self.session, &self.chain, path);
            Term::call_static(scala_api::WRITES, "replaceModel", args)
        } else {
            self.chain.call("save", (path,))
        })
    }
}
