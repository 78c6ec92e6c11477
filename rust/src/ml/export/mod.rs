//! Turns fitted stages into one ONNX graph.
//!
//! Every number is a double from input to output, as in MLlib, so that a value at a split's
//! threshold goes the same way in both.

mod classifiers;
mod features;
mod text;
mod trees;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::stage::Stage;
use crate::bridge::JvmObject;
use crate::onnx::graph::{Graph, Width};
use crate::onnx::proto::{Property, Tensor};
use crate::onnx::{Element, Missing, OnnxModel};
use crate::types::{DataType, StructType};
use crate::{Error, ErrorKind, Result};

/// The metadata that names a classifier's classes, in the order of its probabilities.
const CLASSES_KEY: &str = "firesteel.classes";

/// A number's type in Spark, which decides how stages round it and print it.
#[derive(Clone, Copy, PartialEq)]
enum Numeric {
    Boolean,
    Integer,
    Float,
    Double,
    Decimal,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Doubles of the shape `[rows]`. A null is NaN.
    Number(Numeric),
    /// Strings of the shape `[rows]`. A null is the filler.
    Text,
    /// Strings of the shape `[rows, any]`, padded with a word that no vocabulary has.
    Tokens,
    /// Doubles of the shape `[rows, size]`.
    Vector(Option<usize>),
}

const DOUBLE: Kind = Kind::Number(Numeric::Double);

impl Kind {
    fn of(data_type: &DataType) -> Option<Self> {
        Some(match data_type {
            DataType::Boolean => Self::Number(Numeric::Boolean),
            DataType::Byte | DataType::Short | DataType::Integer | DataType::Long => {
                Self::Number(Numeric::Integer)
            }
            DataType::Float => Self::Number(Numeric::Float),
            DataType::Double => DOUBLE,
            DataType::Decimal { .. } => Self::Number(Numeric::Decimal),
            DataType::String => Self::Text,
            DataType::Array { element, .. } if **element == DataType::String => Self::Tokens,
            vector if vector.is_vector() => Self::Vector(None),
            _ => return None,
        })
    }

    fn tensor(self) -> (Element, Width) {
        match self {
            Self::Number(_) => (Element::Double, Width::Scalar),
            Self::Text => (Element::String, Width::Scalar),
            Self::Tokens => (Element::String, Width::Open),
            Self::Vector(size) => (Element::Double, size.map_or(Width::Open, Width::Fixed)),
        }
    }
}

/// A DataFrame's column, in the graph.
#[derive(Clone)]
struct Value {
    name: String,
    kind: Kind,
    /// The input whose nulls are still null here.
    nulls_from: Option<String>,
    /// The inputs whose nulls make Spark fail, or drop the row, on the way here.
    refused: BTreeSet<String>,
}

impl Value {
    /// A value computed from this one by a stage that has an answer for a null.
    fn then(&self, name: String, kind: Kind) -> Self {
        Self { name, kind, nulls_from: None, refused: self.refused.clone() }
    }

    /// This value, as seen by a stage that has no answer for a null.
    fn never_null(mut self) -> Self {
        self.refused.extend(self.nulls_from.take());
        self
    }
}

struct Exporter {
    graph: Graph,
    schema: StructType,
    /// In the order in which stages first read them.
    inputs: Vec<(String, Kind)>,
    columns: HashMap<String, Value>,
    /// Every category and term. The filler is none of them.
    words: HashSet<String>,
    /// The name of the constant that will hold the filler.
    filler: String,
    /// The columns that the latest stage added.
    added: Vec<String>,
    prediction: Option<Prediction>,
}

struct Prediction {
    label: Value,
    probabilities: Value,
    classes: Option<Vec<String>>,
}

fn refusal(why: impl Into<String>) -> Error {
    Error::new(ErrorKind::Model, why)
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
        if stage.class() == "org.apache.spark.ml.PipelineModel" {
            let stages: Vec<JvmObject> = object.call("stages", ())?;
            return stages.into_iter().try_for_each(|stage| self.stage(stage));
        }
        if self.prediction.is_none() {
            self.added.clear();
        }
        let convert = match stage.class().strip_prefix("org.apache.spark.ml.").unwrap_or_default() {
            "classification.DecisionTreeClassificationModel" => Self::decision_tree,
            "classification.LogisticRegressionModel" => Self::logistic_regression,
            "classification.RandomForestClassificationModel" => Self::random_forest,
            "feature.CountVectorizerModel" => Self::count_vectorizer,
            "feature.ImputerModel" => Self::imputer,
            "feature.IndexToString" => Self::index_to_string,
            "feature.OneHotEncoderModel" => Self::one_hot_encoder,
            "feature.RegexTokenizer" => Self::regex_tokenizer,
            "feature.SQLTransformer" => Self::sql_transformer,
            "feature.StringIndexerModel" => Self::string_indexer,
            "feature.VectorAssembler" => Self::vector_assembler,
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
                 of strings or vectors"
            ))
        })?;
        let (name, (element, width)) = (self.graph.name(&column), kind.tensor());
        self.graph.input(&name, element, width);
        self.inputs.push((name.clone(), kind));
        let value = Value { nulls_from: Some(name.clone()), name, kind, refused: BTreeSet::new() };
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

    fn add(&mut self, column: String, value: Value) {
        self.added.push(column.clone());
        self.columns.insert(column, value);
    }

    fn finish(mut self, names: [String; 2]) -> Result<OnnxModel> {
        let mut outputs = Vec::new();
        let mut metadata = Vec::new();
        if let Some(Prediction { label, probabilities, classes }) = self.prediction {
            outputs.extend(names.into_iter().zip([label, probabilities]));
            let value = classes.map(|classes| serde_json::json!(classes).to_string());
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
            self.graph.output(&name, &value.name, element, width);
            refused.extend(value.never_null().refused);
        }

        let mut filler = String::new();
        while self.words.contains(&filler) {
            filler.push('\u{e000}');
        }
        self.graph.define(&self.filler, Tensor::texts(&[], &[&filler]));
        let missing = self.inputs.iter().map(|(name, kind)| {
            let null = match kind {
                Kind::Number(_) => Some("NaN".to_owned()),
                Kind::Text | Kind::Tokens => Some(filler.clone()),
                Kind::Vector(_) => None,
            };
            let null = null.filter(|_| !refused.contains(name));
            let padding = (*kind == Kind::Tokens).then(|| filler.clone());
            (name.clone(), Missing { null, padding })
        });
        OnnxModel::from_bytes(self.graph.finish(missing.collect::<BTreeMap<_, _>>(), metadata))
    }
}

/// The value of a param that has no default, if it was set.
fn optional<T: crate::bridge::FromJvm>(stage: &JvmObject, param: &str) -> Result<Option<T>> {
    stage.call("get", (stage.term().call("getParam", (param,)),))
}
