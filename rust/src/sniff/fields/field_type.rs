//! The types that a column's fields can be parsed as.

use serde::{Deserialize, Serialize};

use crate::types::DataType;

/// The types that fields are read as. Spark casts them to any narrower one that was asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Kind {
    #[default]
    Text,
    Boolean,
    Whole {
        bits: u8,
    },
    Decimal {
        precision: u8,
        scale: u8,
    },
    Float,
    Double,
    Date,
    /// A date and a time in no zone.
    Local,
    Instant,
}

impl Kind {
    pub(crate) fn of(data_type: &DataType) -> Option<Self> {
        Some(match *data_type {
            DataType::String => Self::Text,
            DataType::Boolean => Self::Boolean,
            DataType::Byte => Self::Whole { bits: 8 },
            DataType::Short => Self::Whole { bits: 16 },
            DataType::Integer => Self::Whole { bits: 32 },
            DataType::Long => Self::Whole { bits: 64 },
            DataType::Decimal { precision: precision @ 1..=38, scale } if scale <= precision => {
                Self::Decimal { precision, scale }
            }
            DataType::Float => Self::Float,
            DataType::Double => Self::Double,
            DataType::Date => Self::Date,
            DataType::TimestampNtz => Self::Local,
            DataType::Timestamp => Self::Instant,
            _ => return None,
        })
    }

    pub(crate) fn data_type(self) -> DataType {
        match self {
            Self::Text => DataType::String,
            Self::Boolean => DataType::Boolean,
            Self::Whole { .. } => DataType::Long,
            Self::Decimal { precision, scale } => DataType::decimal(precision, scale),
            Self::Float | Self::Double => DataType::Double,
            Self::Date => DataType::Date,
            Self::Local => DataType::TimestampNtz,
            Self::Instant => DataType::Timestamp,
        }
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Whole { .. } | Self::Decimal { .. } | Self::Float | Self::Double)
    }

    pub(crate) fn is_moment(self) -> bool {
        matches!(self, Self::Date | Self::Local | Self::Instant)
    }
}
