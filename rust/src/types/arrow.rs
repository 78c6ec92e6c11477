//! Converts between Spark's types and Arrow's.
//!
//! Every nested Arrow field except a map's key is nullable, whatever Spark says. Spark's flags can
//! be wrong, and Arrow would then refuse the data.

use std::collections::HashMap;
use std::sync::Arc;

use arrow_array::{Array, ArrowPrimitiveType, PrimitiveArray};
use arrow_array::{BinaryArray, BooleanArray, ListArray, MapArray, StringArray, StructArray};
use arrow_schema::{
    DataType as ArrowType, Field, FieldRef, Fields, IntervalUnit, Schema, TimeUnit,
};

use super::data_type::extent::{MAX_DEPTH, too_large};
use super::sealed::Sealed;
use super::{
    DataType, DayTimeField, IntoSchema, Metadata, StructField, StructType, YearMonthField,
    type_error,
};
use crate::Result;

/// The metadata key with which Spark marks the second field of a struct that holds a variant.
const VARIANT_KEY: &str = "variant";
/// Spark's own key for a field's metadata.
const METADATA_KEY: &str = "SPARK::metadata::json";
/// The metadata key for a column's type in Spark's JSON, where its Arrow type loses information.
const TYPE_KEY: &str = "firesteel::type::v1";

pub(super) fn element_field(element: ArrowType) -> FieldRef {
    Arc::new(Field::new("element", element, true))
}

pub(super) fn entry_fields(key: ArrowType, value: ArrowType) -> Fields {
    vec![Field::new("key", key, false), Field::new("value", value, true)].into()
}

pub(super) fn entries_field(fields: Fields) -> FieldRef {
    Arc::new(Field::new("entries", ArrowType::Struct(fields), false))
}

/// The types of a map's keys and values.
pub(super) fn map_types(map: &ArrowType) -> Option<(&ArrowType, &ArrowType)> {
    let ArrowType::Map(entries, _) = map else { return None };
    let ArrowType::Struct(fields) = entries.data_type() else { return None };
    Some((fields.first()?.data_type(), fields.get(1)?.data_type()))
}

impl DataType {
    /// The Arrow type that its values travel as. [`DataType::Other`] has none.
    pub fn to_arrow(&self) -> Result<ArrowType> {
        self.check()?;
        Ok(match self {
            Self::Null => ArrowType::Null,
            Self::Boolean => ArrowType::Boolean,
            Self::Byte => ArrowType::Int8,
            Self::Short => ArrowType::Int16,
            Self::Integer => ArrowType::Int32,
            Self::Long => ArrowType::Int64,
            Self::Float => ArrowType::Float32,
            Self::Double => ArrowType::Float64,
            &Self::Decimal { precision: precision @ 1..=38, scale } if scale <= precision => {
                ArrowType::Decimal128(precision, scale as i8)
            }
            Self::Decimal { .. } => {
                return Err(type_error(format!(
                    "{self} is not a valid type: the precision is 1 to 38, and the scale no larger"
                )));
            }
            Self::String | Self::CollatedString(_) | Self::Char(_) | Self::Varchar(_) => {
                ArrowType::Utf8
            }
            Self::Binary => ArrowType::Binary,
            Self::Date => ArrowType::Date32,
            Self::Timestamp => ArrowType::Timestamp(TimeUnit::Microsecond, Some("UTC".into())),
            Self::TimestampNtz => ArrowType::Timestamp(TimeUnit::Microsecond, None),
            Self::Time(_) => ArrowType::Time64(TimeUnit::Nanosecond),
            Self::YearMonthInterval(..) => ArrowType::Interval(IntervalUnit::YearMonth),
            Self::DayTimeInterval(..) => ArrowType::Duration(TimeUnit::Microsecond),
            Self::CalendarInterval => ArrowType::Interval(IntervalUnit::MonthDayNano),
            Self::Array { element, .. } => ArrowType::List(element_field(element.to_arrow()?)),
            Self::Map { key, value, .. } => ArrowType::Map(
                entries_field(entry_fields(key.to_arrow()?, value.to_arrow()?)),
                false,
            ),
            Self::Struct(fields) => {
                let field = |f: &StructField| Ok(Field::new(f.name(), f.arrow_type()?, true));
                ArrowType::Struct(fields.iter().map(field).collect::<Result<_>>()?)
            }
            Self::Variant => {
                let part = |name| Field::new(name, ArrowType::Binary, true);
                let mark = HashMap::from([(VARIANT_KEY.to_owned(), "true".to_owned())]);
                ArrowType::Struct(vec![part("value"), part("metadata").with_metadata(mark)].into())
            }
            Self::UserDefined(udt) => udt.sql_type().to_arrow()?,
            Self::Other(_) => {
                return Err(type_error(format!(
                    "values of type {self} can't pass between Spark and Rust; convert them to \
                     binary or text in Spark"
                )));
            }
        })
    }

    /// The type that holds every value of an Arrow type.
    pub fn from_arrow(arrow: &ArrowType) -> Result<Self> {
        Self::from_arrow_at(arrow, 0)
    }

    fn from_arrow_at(arrow: &ArrowType, depth: usize) -> Result<Self> {
        use ArrowType as A;
        let child = |arrow| Self::from_arrow_at(arrow, depth + 1).map(Box::new);
        let converted = match arrow {
            // A schema's own struct is one level, and a dictionary is another.
            _ if depth > MAX_DEPTH + 2 => return Err(too_large()),
            A::Null => Self::Null,
            A::Boolean => Self::Boolean,
            A::Int8 => Self::Byte,
            A::Int16 | A::UInt8 => Self::Short,
            A::Int32 | A::UInt16 => Self::Integer,
            A::Int64 | A::UInt32 => Self::Long,
            A::UInt64 => Self::decimal(20, 0),
            A::Float16 | A::Float32 => Self::Float,
            A::Float64 => Self::Double,
            &(A::Decimal32(p, s)
            | A::Decimal64(p, s)
            | A::Decimal128(p, s)
            | A::Decimal256(p, s))
                if p <= 38 && (0..=p as i8).contains(&s) =>
            {
                Self::decimal(p, s as u8)
            }
            A::Utf8 | A::LargeUtf8 | A::Utf8View => Self::String,
            A::Binary | A::LargeBinary | A::BinaryView | A::FixedSizeBinary(_) => Self::Binary,
            A::Date32 | A::Date64 => Self::Date,
            A::Timestamp(_, Some(_)) => Self::Timestamp,
            A::Timestamp(_, None) => Self::TimestampNtz,
            A::Time32(_) | A::Time64(_) => Self::Time(6),
            A::Duration(_) => Self::DayTimeInterval(DayTimeField::Day, DayTimeField::Second),
            A::Interval(IntervalUnit::YearMonth) => {
                Self::YearMonthInterval(YearMonthField::Year, YearMonthField::Month)
            }
            A::Interval(IntervalUnit::MonthDayNano) => Self::CalendarInterval,
            A::List(f) | A::LargeList(f) | A::FixedSizeList(f, _) => {
                Self::Array { element: child(f.data_type())?, contains_null: f.is_nullable() }
            }
            A::Struct(fields) => match &fields[..] {
                [_, second] if second.metadata().contains_key(VARIANT_KEY) => Self::Variant,
                _ => Self::Struct(from_fields(fields, depth + 1)?),
            },
            A::Dictionary(_, values) => *child(values)?,
            _ => match map_types(arrow) {
                Some((key, value)) => Self::map(*child(key)?, *child(value)?),
                None => {
                    return Err(type_error(format!(
                        "Spark has no type for Arrow's {arrow}; cast the array first"
                    )));
                }
            },
        };
        converted.check().map(|()| converted)
    }
}

fn from_fields(fields: &Fields, depth: usize) -> Result<StructType> {
    let convert = |field: &Field| {
        let plain = DataType::from_arrow_at(field.data_type(), depth)?;
        // The recorded type may be stale, if the column was cast after it was written.
        let noted = field.metadata().get(TYPE_KEY).and_then(|json| DataType::from_json(json).ok());
        let noted = noted.filter(|noted| noted.to_arrow().ok() == plain.to_arrow().ok());
        let metadata = field.metadata().get(METADATA_KEY).map(|json| Metadata::from_json(json));
        Ok(StructField::new(field.name(), noted.unwrap_or(plain))
            .with_nullable(field.is_nullable())
            .with_metadata(metadata.transpose()?.unwrap_or_default()))
    };
    let named =
        |f: &FieldRef| convert(f).map_err(|e: crate::Error| e.context(format!("`{}`", f.name())));
    fields.iter().map(named).collect()
}

impl StructField {
    fn arrow_type(&self) -> Result<ArrowType> {
        self.data_type().to_arrow().map_err(|error| error.context(format!("`{}`", self.name())))
    }

    fn to_arrow(&self) -> Result<Field> {
        let arrow = self.arrow_type()?;
        let mut notes = HashMap::new();
        if !self.metadata().is_empty() {
            notes.insert(METADATA_KEY.to_owned(), self.metadata().to_json());
        }
        if DataType::from_arrow(&arrow)? != *self.data_type() {
            notes.insert(TYPE_KEY.to_owned(), self.data_type().to_json());
        }
        let nullable = self.is_nullable() || arrow.is_null();
        Ok(Field::new(self.name(), arrow, nullable).with_metadata(notes))
    }
}

impl StructType {
    /// The schema of its Arrow batches. What Arrow's types can't say, such as that a struct is an
    /// ML vector, is noted in the fields' metadata for [`from_arrow`](Self::from_arrow).
    pub fn to_arrow(&self) -> Result<Schema> {
        Ok(Schema::new(self.iter().map(StructField::to_arrow).collect::<Result<Fields>>()?))
    }

    /// The schema that holds batches of an Arrow schema.
    pub fn from_arrow(schema: &Schema) -> Result<Self> {
        from_fields(schema.fields(), 0)?.into_schema()
    }

    /// Each column's Arrow type.
    pub(crate) fn arrow_types(&self) -> Result<Vec<ArrowType>> {
        self.iter().map(StructField::arrow_type).collect()
    }
}

/// An Arrow array type that a vector UDF can take or return. The trait is sealed.
pub trait SparkArray: Array + Clone + Sealed + 'static {
    /// The type of its values, unless that depends on the array, as a list's does.
    /// Timestamps are instants, and decimals are `DECIMAL(38,18)`.
    fn default_type() -> Option<DataType>;
}

impl<P: ArrowPrimitiveType> Sealed for PrimitiveArray<P> {}

impl<P: ArrowPrimitiveType> SparkArray for PrimitiveArray<P> {
    fn default_type() -> Option<DataType> {
        match P::DATA_TYPE {
            ArrowType::Timestamp(..) => Some(DataType::Timestamp),
            ArrowType::Decimal128(..) => Some(DataType::decimal(38, 18)),
            other => DataType::from_arrow(&other).ok(),
        }
    }
}

macro_rules! arrays {
    ($($array:ty => $default:expr,)*) => {$(
        impl Sealed for $array {}

        impl SparkArray for $array {
            fn default_type() -> Option<DataType> {
                $default
            }
        }
    )*};
}

arrays! {
    BooleanArray => Some(DataType::Boolean),
    StringArray => Some(DataType::String),
    BinaryArray => Some(DataType::Binary),
    ListArray => None,
    MapArray => None,
    StructArray => None,
}
