//! Represents a DataFrame column as a tensor in the graph, and tracks what happens to its nulls.

use std::collections::BTreeSet;

use super::tokens::TokenPipeline;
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

/// What a column holds, and so the type and the shape of its tensor.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColumnKind {
    /// Doubles of the shape `[rows]`. A null is NaN.
    Number(Numeric),
    /// Strings of the shape `[rows]`. A null is the filler.
    Text,
    /// Strings of the shape `[rows, any]`, padded with a word that no vocabulary has.
    Tokens,
    /// Doubles of the shape `[rows, size]`.
    Vector(Option<usize>),
}

pub(super) const DOUBLE: ColumnKind = ColumnKind::Number(Numeric::Double);

impl ColumnKind {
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
pub(super) struct GraphColumn {
    pub(super) name: String,
    pub(super) kind: ColumnKind,
    /// The graph input whose nulls are still null in this column.
    pub(super) nulls_from: Option<String>,
    /// The graph inputs for which a null makes Spark fail, or drop the row, before it reaches this
    /// column.
    pub(super) rejected_nulls: BTreeSet<String>,
    /// For tokens, the steps that are still to be applied to the tensor.
    pub(super) token_pipeline: TokenPipeline,
}

impl GraphColumn {
    pub(super) fn new(name: String, kind: ColumnKind) -> Self {
        Self {
            name,
            kind,
            nulls_from: None,
            rejected_nulls: BTreeSet::new(),
            token_pipeline: TokenPipeline::default(),
        }
    }

    /// Returns a column that a stage computed from this one, and in which nulls have been handled.
    pub(super) fn derived(&self, name: String, kind: ColumnKind) -> Self {
        Self { rejected_nulls: self.rejected_nulls.clone(), ..Self::new(name, kind) }
    }

    /// Records that this column is read by a stage that can't handle a null.
    pub(super) fn never_null(mut self) -> Self {
        self.rejected_nulls.extend(self.nulls_from.take());
        self
    }
}
