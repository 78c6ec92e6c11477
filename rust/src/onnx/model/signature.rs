//! A model's inputs and outputs, read from its protobuf without ONNX Runtime.

use std::collections::BTreeMap;
use std::fmt;

use prost::Message;
use serde::{Deserialize, Serialize};

use super::missing::{self, Missing};
use super::proto;
use crate::{Error, ErrorKind};

/// The operator that scikit-learn's text vectorisers use to lowercase text.
pub(crate) const NORMALIZER: &str = "StringNormalizer";

/// The type of a tensor's values. The numbers are ONNX's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Element {
    Float = 1,
    Uint8 = 2,
    Int8 = 3,
    Uint16 = 4,
    Int16 = 5,
    Int32 = 6,
    Int64 = 7,
    String = 8,
    Bool = 9,
    Float16 = 10,
    Double = 11,
    Uint32 = 12,
    Uint64 = 13,
    Bfloat16 = 16,
}

impl Element {
    fn from_code(code: i32) -> Option<Self> {
        use Element::*;
        let integers = [Int8, Int16, Int32, Int64, Uint8, Uint16, Uint32, Uint64];
        let others = [Float16, Bfloat16, Float, Double, String, Bool];
        integers.into_iter().chain(others).find(|element| *element as i32 == code)
    }

    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::Float16 | Self::Bfloat16 | Self::Float | Self::Double)
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// A tensor's shape, whose first dimension counts rows. `None` is a dynamic size, or a shape of
/// unknown rank.
pub(crate) type Dims = Option<Vec<Option<usize>>>;

/// An input of the graph.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ModelInput {
    pub(crate) name: String,
    pub(crate) element: Element,
    pub(crate) dims: Dims,
    pub(crate) missing: Missing,
}

impl ModelInput {
    /// The number of rows that each run must have, if the model fixes it. A scalar is one row.
    pub(crate) fn fixed_rows(&self) -> Option<usize> {
        self.dims.as_ref()?.first().copied().unwrap_or(Some(1))
    }

    /// The sizes of the dimensions after the first, if the rank is known.
    pub(crate) fn row(&self) -> Option<&[Option<usize>]> {
        Some(self.dims.as_ref()?.get(1..).unwrap_or_default())
    }

    /// The number of values in a row, if the model fixes it.
    pub(crate) fn width(&self) -> Option<usize> {
        self.row()?.iter().try_fold(1_usize, |width, size| width.checked_mul((*size)?))
    }

    /// Whether a row has at most one dynamic dimension, so that its number of values determines its
    /// shape.
    pub(crate) fn takes_flat_rows(&self) -> bool {
        self.row().is_none_or(|row| row.iter().filter(|size| size.is_none()).count() <= 1)
    }

    /// The shape of `rows` flat rows of `width` values, if the model can take that many.
    pub(crate) fn shape(&self, rows: usize, width: usize) -> Option<Vec<usize>> {
        let Some(row) = self.row() else {
            return Some(if width == 1 { vec![rows] } else { vec![rows, width] });
        };
        let fixed = row.iter().flatten().try_fold(1_usize, |n, size| n.checked_mul(*size))?;
        let fits = if row.contains(&None) { width.is_multiple_of(fixed) } else { width == fixed };
        let rows = (self.dims.as_deref() != Some(&[])).then_some(rows);
        let row = row.iter().map(|size| size.unwrap_or(width / fixed));
        fits.then(|| rows.into_iter().chain(row).collect())
    }
}

impl fmt::Display for ModelInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`: {}", self.name, self.element)?;
        let Some(dims) = &self.dims else { return Ok(()) };
        let size = |size: &Option<usize>| size.map_or("?".to_owned(), |size| size.to_string());
        write!(f, "[{}]", dims.iter().map(size).collect::<Vec<_>>().join(", "))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ModelOutput {
    pub(crate) name: String,
    /// `None` if no Spark column can hold its type. The model's other outputs can still be chosen.
    pub(crate) form: Option<OutputShape>,
}

/// How an output is divided into rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum OutputShape {
    /// A tensor, where each row has this many levels of arrays.
    Tensor(Element, usize),
    /// A sequence with one tensor for each row, which becomes a flat array.
    TensorPerRow(Element),
    /// A sequence of tensors that each hold all rows. A row becomes an array of its slices.
    TensorSlices(Element),
    /// A sequence with one map for each row, from keys of this type to floats.
    MapPerRow(Element),
    /// The output of a ZipMap node. The worker removes that node, and builds the maps from its
    /// input of floats.
    Zipped(ClassLabels),
}

/// The keys of a ZipMap's maps.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum ClassLabels {
    Texts(Vec<String>),
    Integers(Vec<i64>),
}

/// Everything that the driver needs to know about a graph.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Signature {
    pub(crate) inputs: Vec<ModelInput>,
    pub(crate) outputs: Vec<ModelOutput>,
    /// The values in the graph that lead from a ZipMap to a [`OutputShape::Zipped`] output.
    pub(crate) zipped: Vec<String>,
    pub(crate) normalizes_text: bool,
    pub(crate) metadata: BTreeMap<String, String>,
}

impl Signature {
    /// The error is a phrase that follows "the model".
    pub(crate) fn read(bytes: &[u8]) -> Result<Self, Error> {
        let refuse = |why: String| Error::new(ErrorKind::Model, why);
        let damaged = |why: &str| refuse(format!("is not in ONNX format, or is cut short ({why})"));
        let model = proto::Model::decode(bytes)
            .map_err(|error| damaged(&error.to_string()).with_source(error))?;
        let graph = model.graph.filter(|graph| !graph.output.is_empty());
        let graph = graph.ok_or_else(|| damaged("it has no outputs"))?;
        let mut missing = missing::read(&model.metadata_props)?;
        // Older exporters list the weights among the inputs.
        let is_weights = |name: &str| graph.initializer.iter().any(|weights| weights.name == name);
        let inputs = graph.input.iter().filter(|info| !is_weights(&info.name));
        let inputs = inputs.map(|info| input(info, missing.remove(&info.name).unwrap_or_default()));
        let mut signature = Self {
            inputs: inputs.collect::<Result<_, _>>().map_err(refuse)?,
            outputs: Vec::new(),
            zipped: Vec::new(),
            normalizes_text: graph.node.iter().any(|node| node.op_type == NORMALIZER),
            metadata: model.metadata_props.into_iter().map(|p| (p.key, p.value)).collect(),
        };
        let mut fixed = signature.inputs.iter().filter_map(ModelInput::fixed_rows);
        if let Some(rows) = fixed.next().filter(|rows| fixed.any(|other| other != *rows)) {
            return Err(refuse(format!(
                "has inputs of {rows} and of another number of rows; export it with an open first \
                 dimension"
            )));
        }
        for info in &graph.output {
            let form = signature.form(&graph, info);
            signature.outputs.push(ModelOutput { name: info.name.clone(), form });
        }
        Ok(signature)
    }

    pub(crate) fn fixed_rows(&self) -> Option<usize> {
        self.inputs.iter().find_map(ModelInput::fixed_rows)
    }

    /// Works out how an output is divided into rows, or returns `None` if no column can hold it.
    fn form(&mut self, graph: &proto::Graph, output: &proto::ValueInfo) -> Option<OutputShape> {
        let of_type = output.of_type.as_ref()?;
        if let Some((element, dims)) = tensor(of_type) {
            let depth = match dims.as_deref() {
                Some([]) if self.fixed_rows() != Some(1) => return None,
                Some([] | [_] | [_, Some(1)]) => 0,
                Some(dims) => dims.len() - 1,
                None => 1,
            };
            return Some(OutputShape::Tensor(element, depth));
        }
        let item = of_type.sequence.as_ref()?.elem_type.as_ref()?;
        let producers = producers(graph, &output.name);
        let maker = |op: &str| producers.last().filter(|node| node.op_type == op);
        if let Some((element, _)) = tensor(item) {
            let has_parts = maker("SequenceConstruct").is_some();
            return Some(if has_parts {
                OutputShape::TensorSlices(element)
            } else {
                OutputShape::TensorPerRow(element)
            });
        }
        // The ZipMap can be removed only if nothing else reads its maps.
        let made: Vec<&String> = producers.iter().flat_map(|node| &node.output).collect();
        let readers = graph.node.iter().flat_map(|node| &node.input);
        let readers = readers.chain(graph.output.iter().map(|info| &info.name));
        let is_read_once = readers.filter(|name| made.contains(name)).count() == made.len();
        if let Some(keys) = maker("ZipMap").filter(|_| is_read_once).and_then(|node| keys(node)) {
            self.zipped.extend(made.into_iter().cloned());
            return Some(OutputShape::Zipped(keys));
        }
        let map = item.map.as_ref()?;
        match (Element::from_code(map.key_type)?, tensor(map.value_type.as_ref()?)?.0) {
            (key @ (Element::String | Element::Int64), Element::Float) => {
                Some(OutputShape::MapPerRow(key))
            }
            _ => None,
        }
    }
}

/// Returns the chain of `Identity` nodes that copied a value, from the last, followed by the node
/// that produced it.
fn producers<'a>(graph: &'a proto::Graph, mut value: &'a str) -> Vec<&'a proto::Node> {
    let mut producers = Vec::new();
    for node in graph.node.iter().rev() {
        if node.output.iter().any(|name| name == value) {
            producers.push(node);
            match node.input.first() {
                Some(source) if node.op_type == "Identity" => value = source,
                _ => break,
            }
        }
    }
    producers
}

fn keys(zip_map: &proto::Node) -> Option<ClassLabels> {
    let labels = zip_map.attribute.iter().find(|a| !a.ints.is_empty() || !a.strings.is_empty())?;
    if labels.strings.is_empty() {
        return Some(ClassLabels::Integers(labels.ints.clone()));
    }
    let texts = labels.strings.iter().map(|bytes| String::from_utf8(bytes.clone()).ok());
    texts.collect::<Option<_>>().map(ClassLabels::Texts)
}

fn tensor(of_type: &proto::Type) -> Option<(Element, Dims)> {
    let tensor = of_type.tensor.as_ref()?;
    // Some exporters write an open size as -1, or in an output as 0.
    let size = |dim: &proto::Dimension| dim.value.filter(|size| *size > 0).map(|n| n as usize);
    let dims = tensor.shape.as_ref().map(|shape| shape.dim.iter().map(size).collect());
    Some((Element::from_code(tensor.elem_type)?, dims))
}

fn input(info: &proto::ValueInfo, missing: Missing) -> Result<ModelInput, String> {
    let name = info.name.clone();
    let (element, dims) = info.of_type.as_ref().and_then(tensor).ok_or_else(|| {
        format!("has an input, `{name}`, that is not a tensor of strings, booleans or real numbers")
    })?;
    let shape = info.of_type.as_ref().and_then(|of_type| of_type.tensor.as_ref()?.shape.as_ref());
    if shape.is_some_and(|shape| shape.dim.iter().any(|dim| dim.value == Some(0))) {
        return Err(format!(
            "has an input, `{name}`, with a size of 0; export it with that size open"
        ));
    }
    Ok(ModelInput { name, element, dims, missing })
}
