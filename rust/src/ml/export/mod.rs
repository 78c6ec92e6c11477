//! Exports fitted MLlib stages as one ONNX graph.
//!
//! Every number is a double from input to output, as in MLlib, so that a value at a split's
//! threshold goes the same way in both.

mod classifiers;
mod features;
mod params;
mod prepared;
mod regressors;
mod sums;
mod text;
mod tokens;
mod trees;
mod value;
mod vectors;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use self::params::export_error;
use self::value::{ColumnKind, DOUBLE, GraphColumn, Numeric};
use super::stage::Stage;
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::{Property, Tensor};
use crate::onnx::{Element, Missing, OnnxModel};
use crate::types::StructType;

/// The metadata that names a classifier's classes, in the order of its probabilities.
const CLASSES_KEY: &str = "firesteel.classes";
const CLASSES_VERSION: u32 = 1;

/// Builds the graph stage by stage. The other files here add a method for each class of stage.
struct Exporter {
    graph: Graph,
    schema: StructType,
    /// In the order in which stages first read them.
    inputs: Vec<GraphInput>,
    columns: HashMap<String, GraphColumn>,
    /// Every category and vocabulary term. The filler, which is the string that stands for null and
    /// for padding, must differ from all of them.
    words: HashSet<String>,
    /// The name of the constant that will hold the filler.
    filler: String,
    /// The columns that the latest stage added.
    added: Vec<String>,
    prediction: Option<Prediction>,
}

struct GraphInput {
    name: String,
    kind: ColumnKind,
    /// Set for a vector whose null counts as zeros.
    null_is_zeros: bool,
}

/// What a classifier gives.
struct Prediction {
    label: GraphColumn,
    probabilities: Option<GraphColumn>,
    classes: Option<Vec<String>>,
}

/// Exports `transformer`, for DataFrames of `schema`.
pub(super) fn export(transformer: JvmObject, schema: &StructType) -> Result<OnnxModel> {
    let mut graph = Graph::default();
    let output_names = ["label", "probabilities"].map(|name| graph.name(name));
    let mut exporter = Exporter {
        filler: graph.name("/filler"),
        graph,
        schema: schema.clone(),
        inputs: Vec::new(),
        columns: HashMap::new(),
        words: HashSet::new(),
        added: Vec::new(),
        prediction: None,
    };
    exporter.stage(transformer)?;
    exporter.finish(output_names)
}

impl Exporter {
    /// Adds one stage to the graph, or each stage of a pipeline.
    fn stage(&mut self, object: JvmObject) -> Result<()> {
        let stage = Stage::adopt(object.clone())?;
        let class = stage.class().strip_prefix("org.apache.spark.ml.").unwrap_or_default();
        match class {
            "PipelineModel" => {
                let stages: Vec<JvmObject> = object.call("stages", ())?;
                return stages.into_iter().try_for_each(|stage| self.stage(stage));
            }
            "tuning.CrossValidatorModel" | "tuning.TrainValidationSplitModel" => {
                return self.stage(object.call("bestModel", ())?);
            }
            _ => {}
        }
        if self.prediction.is_none() {
            self.added.clear();
        }
        let convert = match class {
            "classification.DecisionTreeClassificationModel" => Self::voting_trees,
            "classification.FMClassificationModel" => Self::factorisation_classifier,
            "classification.GBTClassificationModel" => Self::boosted_classifier,
            "classification.LinearSVCModel" => Self::linear_svc,
            "classification.LogisticRegressionModel" => Self::logistic_regression,
            "classification.MultilayerPerceptronClassificationModel" => Self::perceptron,
            "classification.NaiveBayesModel" => Self::naive_bayes,
            "classification.OneVsRestModel" => Self::one_vs_rest,
            "classification.RandomForestClassificationModel" => Self::voting_trees,
            "clustering.KMeansModel" => Self::k_means,
            "feature.Binarizer" => Self::binarizer,
            "feature.Bucketizer" => Self::bucketizer,
            "feature.CountVectorizerModel" => Self::count_vectorizer,
            "feature.ElementwiseProduct" => Self::elementwise_product,
            "feature.IDFModel" => Self::idf,
            "feature.ImputerModel" => Self::imputer,
            "feature.IndexToString" => Self::index_to_string,
            "feature.MaxAbsScalerModel" => Self::max_abs_scaler,
            "feature.MinMaxScalerModel" => Self::min_max_scaler,
            "feature.Normalizer" => Self::normalizer,
            "feature.OneHotEncoderModel" => Self::one_hot_encoder,
            "feature.PCAModel" => Self::pca,
            "feature.RegexTokenizer" => Self::regex_tokenizer,
            "feature.RobustScalerModel" => Self::robust_scaler,
            "feature.SQLTransformer" => Self::sql_transformer,
            "feature.StandardScalerModel" => Self::standard_scaler,
            "feature.StopWordsRemover" => Self::stop_words_remover,
            "feature.StringIndexerModel" => Self::string_indexer,
            "feature.Tokenizer" => Self::tokenizer,
            "feature.VectorAssembler" => Self::vector_assembler,
            "feature.VectorIndexerModel" => Self::vector_indexer,
            "feature.VectorSizeHint" => Self::vector_size_hint,
            "feature.VectorSlicer" => Self::vector_slicer,
            "regression.DecisionTreeRegressionModel" => Self::averaging_trees,
            "regression.FMRegressionModel" => Self::weighted_sum_regressor,
            "regression.GBTRegressionModel" => Self::weighted_sum_regressor,
            "regression.GeneralizedLinearRegressionModel" => Self::generalized_linear_regression,
            "regression.IsotonicRegressionModel" => Self::isotonic_regression,
            "regression.LinearRegressionModel" => Self::weighted_sum_regressor,
            "regression.RandomForestRegressionModel" => Self::averaging_trees,
            "feature.HashingTF" => |_: &mut Self, _: &JvmObject| {
                Err(export_error("ONNX can't hash text; count the terms with CountVectorizer"))
            },
            _ => |_: &mut Self, _: &JvmObject| {
                Err(export_error(
                    "it has no ONNX form; apply it to the DataFrame before the pipeline",
                ))
            },
        };
        let named = format!("the stage {} ({}) can't be exported", stage.name(), stage.uid());
        convert(self, &object).map_err(|error| error.context(named))
    }

    /// Looks up a column, ignoring case as Spark does. One that no stage has added becomes an input
    /// of the graph.
    fn column(&mut self, name: &str) -> Result<GraphColumn> {
        let known = self.columns.keys().map(String::as_str).chain(self.schema.names());
        let alike = known.filter(|other| other.eq_ignore_ascii_case(name));
        let column = alike.min_by_key(|other| *other != name).unwrap_or(name).to_owned();
        if let Some(value) = self.columns.get(&column) {
            return Ok(value.clone());
        }
        let kind =
            self.schema.field(&column).ok().and_then(|field| ColumnKind::of(field.data_type()));
        let kind = kind.ok_or_else(|| {
            export_error(format!(
                "it reads `{name}`, and the schema has no such column of numbers, strings, arrays \
                 of either, or vectors"
            ))
        })?;
        let name = self.graph.name(&column);
        self.inputs.push(GraphInput { name: name.clone(), kind, null_is_zeros: false });
        let value = GraphColumn { nulls_from: Some(name.clone()), ..GraphColumn::new(name, kind) };
        self.columns.insert(column, value.clone());
        Ok(value)
    }

    /// The column `name`, which must be of a kind that `accepts`.
    fn column_of(
        &mut self,
        name: &str,
        wanted: &str,
        accepts: fn(ColumnKind) -> bool,
    ) -> Result<GraphColumn> {
        let value = Some(self.column(name)?).filter(|value| accepts(value.kind));
        value.ok_or_else(|| export_error(format!("it reads `{name}`, which must hold {wanted}")))
    }

    fn number(&mut self, name: &str) -> Result<GraphColumn> {
        self.column_of(name, "numbers", |kind| matches!(kind, ColumnKind::Number(_)))
    }

    /// Looks up a column of vectors whose `size` the stage knows. If the column is an input, it is
    /// declared with that size.
    fn vectors(&mut self, name: &str, size: usize) -> Result<GraphColumn> {
        let value =
            self.column_of(name, "vectors", |kind| matches!(kind, ColumnKind::Vector(_)))?;
        let kind = ColumnKind::Vector(Some(size));
        self.input_of(&value).into_iter().for_each(|input| input.kind = kind);
        Ok(GraphColumn { kind, ..value })
    }

    fn input_of(&mut self, value: &GraphColumn) -> Option<&mut GraphInput> {
        self.inputs.iter_mut().find(|input| input.name == value.name)
    }

    /// The vectors that a model predicts from.
    fn features(&mut self, model: &JvmObject) -> Result<GraphColumn> {
        let size = model.call::<i32>("numFeatures", ())? as usize;
        Ok(self.vectors(&model.call::<String>("getFeaturesCol", ())?, size)?.never_null())
    }

    /// Records an output column of the current stage.
    fn add(&mut self, column: String, value: GraphColumn) {
        self.added.push(column.clone());
        self.columns.insert(column, value);
    }

    /// Declares the graph's inputs and outputs, and the metadata that says how it takes nulls.
    fn finish(mut self, names: [String; 2]) -> Result<OnnxModel> {
        let mut outputs = Vec::new();
        let mut metadata = Vec::new();
        if let Some(Prediction { label, probabilities, classes }) = self.prediction {
            outputs.extend(names.into_iter().zip([label].into_iter().chain(probabilities)));
            let document =
                |classes| serde_json::json!({"version": CLASSES_VERSION, "classes": classes});
            let value = classes.map(|classes| document(classes).to_string());
            metadata.extend(value.map(|value| Property { key: CLASSES_KEY.to_owned(), value }));
        }
        for column in &self.added {
            outputs.push((self.graph.name(column), self.columns[column].clone()));
        }
        if outputs.is_empty() {
            return Err(export_error("the pipeline adds no column, so there is nothing to export"));
        }
        let mut rejected_nulls = BTreeSet::new();
        for (name, value) in outputs {
            if value.kind == ColumnKind::Tokens {
                let why = "ONNX has no lists of differing lengths; count them with CountVectorizer";
                return Err(export_error(format!("the tokens `{name}` can't be an output: {why}")));
            }
            let (element, width) = value.kind.tensor();
            if value.kind == ColumnKind::Number(Numeric::Integer) {
                let whole = self.graph.cast(&value.name, Element::Int64);
                self.graph.output(&name, &whole, Element::Int64, width);
            } else {
                self.graph.output(&name, &value.name, element, width);
            }
            rejected_nulls.extend(value.never_null().rejected_nulls);
        }

        let mut filler = String::new();
        while self.words.contains(&filler) {
            filler.push('\u{e000}');
        }
        self.graph.define(&self.filler, Tensor::text(&filler));
        let missing = self.inputs.iter().map(|GraphInput { name, kind, null_is_zeros }| {
            let (element, width) = kind.tensor();
            self.graph.input(name, element, width);
            let null = match kind {
                ColumnKind::Number(_) => Some("NaN".to_owned()),
                ColumnKind::Text | ColumnKind::Tokens => Some(filler.clone()),
                ColumnKind::Vector(_) => null_is_zeros.then(|| "0".to_owned()),
            };
            let null = null.filter(|_| !rejected_nulls.contains(name));
            let padding = (*kind == ColumnKind::Tokens).then(|| filler.clone());
            (name.clone(), Missing { null, padding })
        });
        let missing: BTreeMap<_, _> = missing.collect();
        OnnxModel::from_bytes(self.graph.finish(missing, metadata))
    }
}
