//! What a model takes and gives, read from its protobuf without ONNX Runtime.

use std::fmt;

use prost::Message;
use serde::{Deserialize, Serialize};

use super::missing::{self, Missing};
use super::proto;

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
    Double = 11,
    Uint32 = 12,
}

impl Element {
    fn from_code(code: i32) -> Option<Self> {
        use Element::*;
        let all = [Float, Uint8, Int8, Uint16, Int16, Int32, Int64, String, Bool, Double, Uint32];
        all.into_iter().find(|element| *element as i32 == code)
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The first dimension counts rows. `None` is a size, or a whole shape, that the model leaves open.
pub(super) type Dims = Option<Vec<Option<usize>>>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Input {
    pub(super) name: String,
    pub(super) element: Element,
    pub(super) dims: Dims,
    pub(super) missing: Missing,
}

impl Input {
    /// The number of rows that each run must have, if the model fixes it.
    pub(super) fn fixed_rows(&self) -> Option<usize> {
        *self.dims.as_ref()?.first()?
    }

    /// The number of values in a row, if the model fixes it.
    pub(super) fn width(&self) -> Option<usize> {
        let row = &self.dims.as_ref()?[1..];
        row.iter().try_fold(1_usize, |width, size| width.checked_mul((*size)?))
    }

    /// The shape of `rows` rows of `width` values, if the model can take that many.
    pub(super) fn shape(&self, rows: usize, width: usize) -> Option<Vec<usize>> {
        let Some(dims) = &self.dims else {
            return Some(if width == 1 { vec![rows] } else { vec![rows, width] });
        };
        let fixed = dims[1..].iter().flatten().try_fold(1_usize, |n, size| n.checked_mul(*size))?;
        let fits =
            if dims[1..].contains(&None) { width.is_multiple_of(fixed) } else { width == fixed };
        let row = dims[1..].iter().map(|size| size.unwrap_or(width / fixed));
        fits.then(|| [rows].into_iter().chain(row).collect())
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`: {}", self.name, self.element)?;
        let Some(dims) = &self.dims else { return Ok(()) };
        let size = |size: &Option<usize>| size.map_or("?".to_owned(), |size| size.to_string());
        write!(f, "[{}]", dims.iter().map(size).collect::<Vec<_>>().join(", "))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Output {
    pub(super) name: String,
    /// `None` is a type that no column can hold. The model's other outputs may still be chosen.
    pub(super) form: Option<Form>,
}

/// What one row of an output is.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Form {
    /// Values inside so many levels of arrays.
    Tensor(Element, usize),
    /// A map from keys of this type to floats, as ZipMap gives.
    Map(Element),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Signature {
    pub(super) inputs: Vec<Input>,
    pub(super) outputs: Vec<Output>,
}

impl Signature {
    /// The error completes "the model …".
    pub(super) fn read(bytes: &[u8]) -> Result<Self, String> {
        let model = proto::Model::decode(bytes)
            .map_err(|error| format!("is not in ONNX format, or is cut short ({error})"))?;
        let graph = model.graph.filter(|graph| !graph.output.is_empty());
        let graph = graph.ok_or("is not in ONNX format, or is cut short (it has no outputs)")?;
        if graph.initializer.iter().any(|weights| !weights.external_data.is_empty()) {
            return Err("keeps its weights in other files; save it as a single file".into());
        }
        let mut missing = missing::read(&model.metadata_props)?;
        // Older exporters list the weights among the inputs.
        let is_weights = |name: &str| graph.initializer.iter().any(|weights| weights.name == name);
        let inputs = graph.input.iter().filter(|info| !is_weights(&info.name));
        let inputs = inputs.map(|info| input(info, missing.remove(&info.name).unwrap_or_default()));
        let output = |info: &proto::ValueInfo| Output {
            name: info.name.clone(),
            form: info.of_type.as_ref().and_then(form),
        };
        Ok(Self {
            inputs: inputs.collect::<Result<_, _>>()?,
            outputs: graph.output.iter().map(output).collect(),
        })
    }
}

fn tensor(of_type: &proto::Type) -> Option<(Element, Dims)> {
    let tensor = of_type.tensor.as_ref()?;
    // Some exporters write an open size as 0 or -1.
    let size = |dim: &proto::Dimension| dim.value.filter(|size| *size > 0).map(|n| n as usize);
    let dims = tensor.shape.as_ref().map(|shape| shape.dim.iter().map(size).collect());
    Some((Element::from_code(tensor.elem_type)?, dims))
}

fn input(info: &proto::ValueInfo, missing: Missing) -> Result<Input, String> {
    let refuse = |why: &str| format!("has an input, `{}`, that {why}", info.name);
    let (element, dims) =
        info.of_type.as_ref().and_then(tensor).ok_or_else(|| {
            refuse("is no tensor of strings, booleans, integers, floats or doubles")
        })?;
    match dims.as_deref() {
        Some([]) => Err(refuse("has no dimension for rows")),
        Some([_, row @ ..]) if row.iter().filter(|size| size.is_none()).count() > 1 => {
            Err(refuse("leaves several sizes open within a row; export it with at most one"))
        }
        _ => Ok(Input { name: info.name.clone(), element, dims, missing }),
    }
}

fn form(of_type: &proto::Type) -> Option<Form> {
    if let Some((element, dims)) = tensor(of_type) {
        let depth = match dims.as_deref() {
            Some([]) => return None,
            Some([_] | [_, Some(1)]) => 0,
            Some(dims) => dims.len() - 1,
            None => 1,
        };
        return Some(Form::Tensor(element, depth));
    }
    let map = of_type.sequence.as_ref()?.elem_type.as_ref()?.map.as_ref()?;
    match (Element::from_code(map.key_type)?, tensor(map.value_type.as_ref()?)?.0) {
        (key @ (Element::String | Element::Int64), Element::Float) => Some(Form::Map(key)),
        _ => None,
    }
}
