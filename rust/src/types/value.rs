//! [`Value`] and [`Row`], whose types are known only at run time. They are defined together because
//! each can hold the other.

use std::fmt;
use std::sync::{Arc, OnceLock};

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};

use super::data_type::extent::MAX_DEPTH;
use super::lookup::NameIndex;
use super::{CalendarInterval, Decimal, Matrix, Variant, Vector, YearMonthInterval};
use crate::Result;

/// One value of any of Spark's types. Any [`ToSpark`](super::ToSpark) value converts into one.
///
/// ```
/// use firesteel::types::Value;
///
/// let value = Value::from(vec![Some(1), None]);
/// assert_eq!(value, Value::Array(vec![Value::Integer(1), Value::Null]));
/// assert_eq!(value.get::<Vec<Option<i64>>>()?, [Some(1), None]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A null of any type.
    #[default]
    Null,
    /// A `BOOLEAN`.
    Boolean(bool),
    /// A `TINYINT`.
    Byte(i8),
    /// A `SMALLINT`.
    Short(i16),
    /// An `INT`.
    Integer(i32),
    /// A `BIGINT`.
    Long(i64),
    /// A `FLOAT`.
    Float(f32),
    /// A `DOUBLE`.
    Double(f64),
    /// A `DECIMAL`.
    Decimal(Decimal),
    /// A `STRING`, `CHAR` or `VARCHAR`.
    String(String),
    /// A `BINARY`.
    Binary(Vec<u8>),
    /// A `DATE`.
    Date(NaiveDate),
    /// A `TIMESTAMP`.
    Timestamp(DateTime<Utc>),
    /// A `TIMESTAMP_NTZ`.
    TimestampNtz(NaiveDateTime),
    /// A `TIME`.
    Time(NaiveTime),
    /// An interval of years and months.
    YearMonthInterval(YearMonthInterval),
    /// An interval of days and time.
    DayTimeInterval(TimeDelta),
    /// An interval of months, days and time.
    CalendarInterval(CalendarInterval),
    /// An `ARRAY`.
    Array(Vec<Value>),
    /// A `MAP`'s keys and values, in Spark's order.
    Map(Vec<(Value, Value)>),
    /// A `STRUCT`.
    Struct(Row),
    /// A `VARIANT`.
    Variant(Box<Variant>),
    /// MLlib's vector.
    Vector(Box<Vector>),
    /// MLlib's matrix.
    Matrix(Box<Matrix>),
}

/// The values of one row, or of a struct. As in PySpark, equality ignores the names.
///
/// ```
/// use firesteel::types::{Row, Value};
///
/// let row = Row::named([("id", Value::from(7)), ("name", Value::Null)]);
/// assert_eq!(row.get::<i64>("id")?, 7);
/// assert_eq!(row.get::<Option<&str>>(1)?, None);
/// assert!(row.get::<&str>("name").is_err());
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Row {
    pub(super) names: Option<Arc<Names>>,
    pub(super) values: Vec<Value>,
}

/// The field names of a row, which all the rows of a batch share.
pub(super) struct Names {
    pub(super) list: Vec<String>,
    index: OnceLock<NameIndex>,
}

impl Names {
    pub(super) fn new(list: Vec<String>) -> Arc<Self> {
        Arc::new(Self { list, index: OnceLock::new() })
    }

    pub(super) fn position(&self, name: &str) -> Result<usize> {
        let index = self.index.get_or_init(|| {
            let mut index = NameIndex::default();
            index.index_new_items(&self.list, String::as_str);
            index
        });
        index.position(&self.list, String::as_str, name)
    }
}

impl Value {
    /// Whether this is [`Value::Null`].
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Whether it nests too deeply for any column. The check stops at the limit.
    pub(crate) fn is_too_deep(&self) -> bool {
        fn exceeds(value: &Value, levels: usize) -> bool {
            let inner = |value| exceeds(value, levels - 1);
            match value {
                Value::Array(_) | Value::Map(_) | Value::Struct(_) if levels == 0 => true,
                Value::Array(items) => items.iter().any(inner),
                Value::Map(entries) => entries.iter().any(|(k, v)| inner(k) || inner(v)),
                Value::Struct(row) => row.values().iter().any(inner),
                _ => false,
            }
        }
        exceeds(self, MAX_DEPTH)
    }

    /// About how many bytes it takes in a batch. Each value counts 16 bytes for its fixed-size
    /// part.
    pub(super) fn estimated_bytes(&self) -> usize {
        16 + match self {
            Self::String(text) => text.len(),
            Self::Binary(bytes) => bytes.len(),
            Self::Array(items) => items.iter().map(Self::estimated_bytes).sum(),
            Self::Map(entries) => {
                entries.iter().map(|(k, v)| k.estimated_bytes() + v.estimated_bytes()).sum()
            }
            Self::Struct(row) => row.values().iter().map(Self::estimated_bytes).sum(),
            Self::Variant(variant) => variant.value().len() + variant.metadata().len(),
            // A sparse entry has an 8-byte value and a 4-byte index. A matrix's values are field 5
            // of its `MatrixParts`.
            Self::Vector(vector) => 12 * vector.values().len(),
            Self::Matrix(matrix) => 12 * matrix.0.5.len(),
            _ => 0,
        }
    }
}

impl From<Row> for Value {
    fn from(row: Row) -> Self {
        Self::Struct(row)
    }
}

pub(super) fn list<T: fmt::Display>(items: impl Iterator<Item = T>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// For people to read. Instants are shown in UTC.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.pad("NULL"),
            Self::Boolean(v) => v.fmt(f),
            Self::Byte(v) => v.fmt(f),
            Self::Short(v) => v.fmt(f),
            Self::Integer(v) => v.fmt(f),
            Self::Long(v) => v.fmt(f),
            Self::Float(v) => fmt::Debug::fmt(v, f),
            Self::Double(v) => fmt::Debug::fmt(v, f),
            Self::Decimal(v) => v.fmt(f),
            Self::String(v) => v.fmt(f),
            Self::Binary(v) => f.pad(&format!("{v:02X?}").replace(',', "")),
            Self::Date(v) => f.pad(&v.to_string()),
            Self::Timestamp(v) => f.pad(&v.to_string()),
            Self::TimestampNtz(v) => f.pad(&v.to_string()),
            Self::Time(v) => f.pad(&v.to_string()),
            Self::YearMonthInterval(v) => f.pad(&v.to_string()),
            Self::DayTimeInterval(v) => f.pad(&v.to_string()),
            Self::CalendarInterval(v) => f.pad(&v.to_string()),
            Self::Array(v) => f.pad(&format!("[{}]", list(v.iter()))),
            Self::Map(v) => {
                f.pad(&format!("{{{}}}", list(v.iter().map(|(k, v)| format!("{k} -> {v}")))))
            }
            Self::Struct(v) => f.pad(&format!("{{{}}}", list(v.values().iter()))),
            Self::Variant(v) => v.fmt(f),
            Self::Vector(v) => f.pad(&v.to_string()),
            Self::Matrix(v) => f.pad(&v.to_string()),
        }
    }
}
