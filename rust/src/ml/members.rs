//! The hand-written methods of generated classes, whose Rust types can't be derived from Java's.

use std::collections::BTreeMap;

use super::Transformer;
use super::classification::OneVsRestModel;
use super::clustering::{DistributedLdaModel, LdaModel, LocalLdaModel, PowerIterationClustering};
use super::convert::{category_maps, texts};
use super::feature::{CountVectorizerModel, HashingTf, StopWordsRemover, StringIndexerModel};
use super::feature::{VectorIndexerModel, Word2VecModel};
use super::fpm::PrefixSpan;
use super::macros::{choices, members};
use super::recommendation::Als;
use super::regression::{
    GeneralizedLinearRegressionSummary, GeneralizedLinearRegressionTrainingSummary,
};
use super::stage::Wrapper;
use super::tuning::{CrossValidatorModel, TrainValidationSplitModel};
use crate::Result;
use crate::bridge::{JvmObject, Term};
use crate::sql::{DataFrame, SparkSession};

impl Als {
    /// The number of parts that both the users and the items are divided into.
    pub fn set_num_blocks(self, value: i32) -> Self {
        self.set_num_user_blocks(value).set_num_item_blocks(value)
    }
}

impl CountVectorizerModel {
    /// A model that counts these terms, in this order.
    #[track_caller]
    pub fn from_vocabulary(
        spark: &SparkSession,
        terms: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self> {
        spark.eval(&Term::construct(Self::CLASS, (texts(terms),)))
    }
}

impl CrossValidatorModel {
    /// The model of the best map of params, fitted on all rows. `T` is the estimator's model.
    #[track_caller]
    pub fn best_model<T: Transformer>(&self) -> Result<T> {
        self.0.call("bestModel", ())
    }

    /// For each fold, the model of each map. It is an error without `set_collect_sub_models`.
    #[track_caller]
    pub fn sub_models<T: Transformer>(&self) -> Result<Vec<Vec<T>>> {
        self.0.call("subModels", ())
    }
}

choices! {
    /// What a generalised linear model's residual is.
    ResidualType {
        /// The signed root of the row's share of the deviance.
        Deviance = "deviance",
        /// The error, divided by the root of the family's variance.
        Pearson = "pearson",
        /// The error itself.
        Response = "response",
        /// The error, on the scale of the link function.
        Working = "working",
    }
}

members! {
    GeneralizedLinearRegressionSummary,
    GeneralizedLinearRegressionTrainingSummary => {
        /// Each row's residual of that kind.
        "residuals" residuals_with_type(kind: ResidualType) -> DataFrame;
    }
}

impl HashingTf {
    /// The index at which `term` is counted.
    #[track_caller]
    pub fn index_of(&self, spark: &SparkSession, term: &str) -> Result<i32> {
        spark.eval(&self.0.term().call("indexOf", (term,)))
    }
}

impl LdaModel {
    /// The same model, if the `Online` optimiser made it.
    #[track_caller]
    pub fn as_local(&self) -> Result<LocalLdaModel> {
        self.0.clone().downcast()
    }

    /// The same model, if the `Em` optimiser made it.
    #[track_caller]
    pub fn as_distributed(&self) -> Result<DistributedLdaModel> {
        self.0.clone().downcast()
    }
}

impl OneVsRestModel {
    /// The model of each class against the rest. `T` is the classifier's model.
    #[track_caller]
    pub fn models<T: Transformer>(&self) -> Result<Vec<T>> {
        self.0.call("models", ())
    }
}

impl PowerIterationClustering {
    /// The `cluster` of each vertex `id`, from a frame of edges.
    #[track_caller]
    pub fn assign_clusters(&self, edges: &DataFrame) -> Result<DataFrame> {
        edges.spark_session().frame(&self.0.term().call("assignClusters", (edges,)))
    }
}

impl PrefixSpan {
    /// Each frequent `sequence`, with its `freq`.
    #[track_caller]
    pub fn find_frequent_sequential_patterns(&self, df: &DataFrame) -> Result<DataFrame> {
        df.spark_session().frame(&self.0.term().call("findFrequentSequentialPatterns", (df,)))
    }
}

impl StopWordsRemover {
    /// Spark's list for a language, which is named in English, as `french` is.
    #[track_caller]
    pub fn load_default_stop_words(spark: &SparkSession, language: &str) -> Result<Vec<String>> {
        spark.eval(&Term::call_static(Self::CLASS, "loadDefaultStopWords", (language,)))
    }
}

impl StringIndexerModel {
    /// A model that numbers these values of one column, in this order.
    #[track_caller]
    pub fn from_labels(
        spark: &SparkSession,
        labels: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self> {
        Self::from_arrays_of_labels(spark, [labels])
    }

    /// The same, with the values of each of several columns.
    #[track_caller]
    pub fn from_arrays_of_labels(
        spark: &SparkSession,
        labels: impl IntoIterator<Item: IntoIterator<Item: AsRef<str>>>,
    ) -> Result<Self> {
        spark.eval(&Term::construct(Self::CLASS, (Term::list(labels.into_iter().map(texts)),)))
    }
}

impl TrainValidationSplitModel {
    /// The model of the best map of params, fitted on all rows. `T` is the estimator's model.
    #[track_caller]
    pub fn best_model<T: Transformer>(&self) -> Result<T> {
        self.0.call("bestModel", ())
    }

    /// The model of each map. It is an error without `set_collect_sub_models`.
    #[track_caller]
    pub fn sub_models<T: Transformer>(&self) -> Result<Vec<T>> {
        self.0.call("subModels", ())
    }
}

impl VectorIndexerModel {
    /// For the index of each categorical feature, its values in the order of their category
    /// indices.
    #[track_caller]
    pub fn category_maps(&self) -> Result<BTreeMap<i32, Vec<f64>>> {
        category_maps(self.0.call("categoryMaps", ())?)
    }
}

impl Word2VecModel {
    /// The nearest other words with their similarities, without a Spark job.
    #[track_caller]
    pub fn find_synonyms_array(&self, word: &str, count: i32) -> Result<Vec<(String, f64)>> {
        let pairs: Vec<JvmObject> = self.0.call("findSynonymsArray", (word, count))?;
        pairs.iter().map(|pair| Ok((pair.call("_1", ())?, pair.call("_2", ())?))).collect()
    }
}
