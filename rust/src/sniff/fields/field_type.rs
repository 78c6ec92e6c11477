//! The types that a column's fields can be parsed as.

use serde::{Deserialize, Serialize};

use crate::types::DataType;

/// The types that fields are read as. Spark casts them to any narrower one that was asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum FieldType {
    #[default]
    Text,
    Boolean,
    Integer {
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

impl FieldType {
    pub(crate) fn of(data_type: &DataType) -> Option<Self> {
        Some(match *data_type {
            DataType::String => Self::Text,
            DataType::Boolean => Self::Boolean,
            DataType::Byte => Self::Integer { bits: 8 },
            DataType::Short => Self::Integer { bits: 16 },
            DataType::Integer => Self::Integer { bits: 32 },
            DataType::Long => Self::Integer { bits: 64 },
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
            Self::Integer { .. } => DataType::Long,
            Self::Decimal { precision, scale } => DataType::decimal(precision, scale),
            Self::Float | Self::Double => DataType::Double,
            Self::Date => DataType::Date,
            Self::Local => DataType::TimestampNtz,
            Self::Instant => DataType::Timestamp,
        }
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Integer { .. } | Self::Decimal { .. } | Self::Float | Self::Double)
    }

    pub(crate) fn is_moment(self) -> bool {
        matches!(self, Self::Date | Self::Local | Self::Instant)
    }
}
