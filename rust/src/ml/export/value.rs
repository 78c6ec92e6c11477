//! How a DataFrame's column is held in the graph.

use std::collections::BTreeSet;

use super::tokens::Recipe;
use crate::onnx::Element;
use crate::onnx::model::graph::Width;
use crate::types::DataType;

/// A number's type in Spark, which decides how stages round it and print it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numeric {
    Boolean,
    Integer,
    Float,
    Double,
    Decimal,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Doubles of the shape `[rows]`. A null is NaN.
    Number(Numeric),
    /// Strings of the shape `[rows]`. A null is the filler.
    Text,
    /// Strings of the shape `[rows, any]`, padded with a word that no vocabulary has.
    Tokens,
    /// Doubles of the shape `[rows, size]`.
    Vector(Option<usize>),
}

pub(super) const DOUBLE: Kind = Kind::Number(Numeric::Double);

impl Kind {
    pub(super) fn of(data_type: &DataType) -> Option<Self> {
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
            DataType::Array { element, .. } if element.is_numeric() => Self::Vector(None),
            vector if vector.is_vector() => Self::Vector(None),
            _ => return None,
        })
    }

    pub(super) fn tensor(self) -> (Element, Width) {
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
pub(super) struct Value {
    pub(super) name: String,
    pub(super) kind: Kind,
    /// The input whose nulls are still null here.
    pub(super) nulls_from: Option<String>,
    /// The inputs whose nulls make Spark fail, or drop the row, on the way here.
    pub(super) refused: BTreeSet<String>,
    /// Of tokens: what is still to be done to the tensor to get them.
    pub(super) recipe: Recipe,
}

impl Value {
    pub(super) fn new(name: String, kind: Kind) -> Self {
        Self { name, kind, nulls_from: None, refused: BTreeSet::new(), recipe: Recipe::default() }
    }

    /// A value computed from this one by a stage that has an answer for a null.
    pub(super) fn then(&self, name: String, kind: Kind) -> Self {
        Self { refused: self.refused.clone(), ..Self::new(name, kind) }
    }

    /// This value, as seen by a stage that has no answer for a null.
    pub(super) fn never_null(mut self) -> Self {
        self.refused.extend(self.nulls_from.take());
        self
    }
}
