//! Turns fitted stages into one ONNX graph.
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

use self::params::refusal;
use self::value::{DOUBLE, Kind, Numeric, Value};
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

struct Exporter {
    graph: Graph,
    schema: StructType,
    /// In the order in which stages first read them.
    inputs: Vec<Input>,
    columns: HashMap<String, Value>,
    /// Every category and term. The filler is none of them.
    words: HashSet<String>,
    /// The name of the constant that will hold the filler.
    filler: String,
    /// The columns that the latest stage added.
    added: Vec<String>,
    prediction: Option<Prediction>,
}

struct Input {
    name: String,
    kind: Kind,
    /// Set for a vector whose null counts as zeros.
    null_is_zeros: bool,
}

/// What a classifier gives.
struct Prediction {
    label: Value,
    probabilities: Option<Value>,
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
            "regression.FMRegressionModel" => Self::one_sum,
            "regression.GBTRegressionModel" => Self::one_sum,
            "regression.GeneralizedLinearRegressionModel" => Self::generalized_linear_regression,
            "regression.IsotonicRegressionModel" => Self::isotonic_regression,
            "regression.LinearRegressionModel" => Self::one_sum,
            "regression.RandomForestRegressionModel" => Self::averaging_trees,
            "feature.HashingTF" => |_: &mut Self, _: &JvmObject| {
                Err(refusal("ONNX can't hash text; count the terms with CountVectorizer"))
            },
            _ => |_: &mut Self, _: &JvmObject| {
                Err(refusal("it has no ONNX form; apply it to the DataFrame before the pipeline"))
            },
        };
        let named = format!("the stage {} ({}) can't be exported", stage.name(), stage.uid());
        convert(self, &object).map_err(|error| error.context(named))
    }

    /// A column that no stage has added becomes an input. Spark finds it in any case.
    fn column(&mut self, name: &str) -> Result<Value> {
        let known = self.columns.keys().map(String::as_str).chain(self.schema.names());
        let alike = known.filter(|other| other.eq_ignore_ascii_case(name));
        let column = alike.min_by_key(|other| *other != name).unwrap_or(name).to_owned();
        if let Some(value) = self.columns.get(&column) {
            return Ok(value.clone());
        }
        let kind = self.schema.field(&column).ok().and_then(|field| Kind::of(field.data_type()));
        let kind = kind.ok_or_else(|| {
            refusal(format!(
                "it reads `{name}`, and the schema has no such column of numbers, strings, arrays \
                 of either, or vectors"
            ))
        })?;
        let name = self.graph.name(&column);
        self.inputs.push(Input { name: name.clone(), kind, null_is_zeros: false });
        let value = Value { nulls_from: Some(name.clone()), ..Value::new(name, kind) };
        self.columns.insert(column, value.clone());
        Ok(value)
    }

    /// The column `name`, which must be of a kind that `accepts`.
    fn column_of(&mut self, name: &str, wanted: &str, accepts: fn(Kind) -> bool) -> Result<Value> {
        let value = Some(self.column(name)?).filter(|value| accepts(value.kind));
        value.ok_or_else(|| refusal(format!("it reads `{name}`, which must hold {wanted}")))
    }

    fn number(&mut self, name: &str) -> Result<Value> {
        self.column_of(name, "numbers", |kind| matches!(kind, Kind::Number(_)))
    }

    /// Vectors that the stage knows the `size` of. If they are an input, it is declared so.
    fn vectors(&mut self, name: &str, size: usize) -> Result<Value> {
        let value = self.column_of(name, "vectors", |kind| matches!(kind, Kind::Vector(_)))?;
        let kind = Kind::Vector(Some(size));
        self.input_of(&value).into_iter().for_each(|input| input.kind = kind);
        Ok(Value { kind, ..value })
    }

    fn input_of(&mut self, value: &Value) -> Option<&mut Input> {
        self.inputs.iter_mut().find(|input| input.name == value.name)
    }

    /// The vectors that a model predicts from.
    fn features(&mut self, model: &JvmObject) -> Result<Value> {
        let size = model.call::<i32>("numFeatures", ())? as usize;
        Ok(self.vectors(&model.call::<String>("getFeaturesCol", ())?, size)?.never_null())
    }

    fn add(&mut self, column: String, value: Value) {
        self.added.push(column.clone());
        self.columns.insert(column, value);
    }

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
            return Err(refusal("the pipeline adds no column, so there is nothing to export"));
        }
        let mut refused = BTreeSet::new();
        for (name, value) in outputs {
            if value.kind == Kind::Tokens {
                let why = "ONNX has no lists of differing lengths; count them with CountVectorizer";
                return Err(refusal(format!("the tokens `{name}` can't be an output: {why}")));
            }
            let (element, width) = value.kind.tensor();
            if value.kind == Kind::Number(Numeric::Integer) {
                let whole = self.graph.cast(&value.name, Element::Int64);
                self.graph.output(&name, &whole, Element::Int64, width);
            } else {
                self.graph.output(&name, &value.name, element, width);
            }
            refused.extend(value.never_null().refused);
        }

        let mut filler = String::new();
        while self.words.contains(&filler) {
            filler.push('\u{e000}');
        }
        self.graph.define(&self.filler, Tensor::text(&filler));
        let missing = self.inputs.iter().map(|Input { name, kind, null_is_zeros }| {
            let (element, width) = kind.tensor();
            self.graph.input(name, element, width);
            let null = match kind {
                Kind::Number(_) => Some("NaN".to_owned()),
                Kind::Text | Kind::Tokens => Some(filler.clone()),
                Kind::Vector(_) => null_is_zeros.then(|| "0".to_owned()),
            };
            let null = null.filter(|_| !refused.contains(name));
            let padding = (*kind == Kind::Tokens).then(|| filler.clone());
            (name.clone(), Missing { null, padding })
        });
        let missing: BTreeMap<_, _> = missing.collect();
        OnnxModel::from_bytes(self.graph.finish(missing, metadata))
    }
}
