//! `DataType`, and the structs of a schema. They are defined together because each can hold the
//! other.

use std::sync::Arc;

use serde_json::Value as Json;

use super::extent::{Extent, TOO_LARGE, too_large};
use crate::Result;
use crate::types::lookup::NameIndex;
use crate::types::{DayTimeField, Metadata, YearMonthField};

/// The type of a column. It prints as Spark's short form, and parses from DDL.
///
/// A column's type nests 40 deep at most, and has up to a million parts. Past that, a constructor
/// gives an [`Other`](Self::Other), and the call that uses it fails.
///
/// ```
/// use firesteel::types::DataType;
///
/// let scores: DataType = "MAP<STRING, ARRAY<INT>>".parse()?;
/// assert_eq!(scores, DataType::map(DataType::String, DataType::array(DataType::Integer)));
/// assert_eq!(scores.to_string(), "map<string,array<int>>");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataType {
    /// `VOID`: the type of a bare `NULL`.
    Null,
    /// `BOOLEAN`.
    Boolean,
    /// `TINYINT`: 8 bits, signed.
    Byte,
    /// `SMALLINT`: 16 bits, signed.
    Short,
    /// `INT`: 32 bits, signed.
    Integer,
    /// `BIGINT`: 64 bits, signed.
    Long,
    /// `FLOAT`: 32 bits.
    Float,
    /// `DOUBLE`: 64 bits.
    Double,
    /// `DECIMAL(precision, scale)`.
    Decimal {
        /// How many digits there are in all: 38 at most.
        precision: u8,
        /// How many of them follow the point.
        scale: u8,
    },
    /// `STRING`, compared byte by byte.
    String,
    /// `STRING COLLATE name`. Needs Spark 4.0.
    CollatedString(String),
    /// `CHAR(length)`.
    Char(u32),
    /// `VARCHAR(length)`.
    Varchar(u32),
    /// `BINARY`.
    Binary,
    /// `DATE`.
    Date,
    /// `TIMESTAMP`: an instant, to the microsecond.
    Timestamp,
    /// `TIMESTAMP_NTZ`: a date and a time of day, in no zone.
    TimestampNtz,
    /// `TIME(digits)`: a time of day, with that many digits of a second. Needs Spark 4.1.
    Time(u8),
    /// `INTERVAL YEAR TO MONTH`, from its first field to its last.
    YearMonthInterval(YearMonthField, YearMonthField),
    /// `INTERVAL DAY TO SECOND`, from its first field to its last.
    DayTimeInterval(DayTimeField, DayTimeField),
    /// `INTERVAL`: months, days and microseconds, each counted apart.
    CalendarInterval,
    /// `ARRAY<element>`.
    Array {
        /// The type of each element.
        element: Box<DataType>,
        /// Whether an element may be null.
        contains_null: bool,
    },
    /// `MAP<key, value>`.
    Map {
        /// The type of each key. A key is never null.
        key: Box<DataType>,
        /// The type of each value.
        value: Box<DataType>,
        /// Whether a value may be null.
        value_contains_null: bool,
    },
    /// `STRUCT<…>`.
    Struct(StructType),
    /// `VARIANT`. Needs Spark 4.0.
    Variant,
    /// A JVM class that Spark stores as another type, such as [`DataType::vector`].
    UserDefined(UserDefinedType),
    /// A type that has no variant here, such as a geometry. A later version may give it one.
    Other(OtherType),
}

/// A JVM class that Spark stores as another type. Its values reach Rust as that type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UserDefinedType {
    pub(in crate::types) json: Arc<Json>,
    pub(in crate::types) sql_type: Arc<DataType>,
}

/// A type that can stand in a schema, but whose values can't reach Rust without a cast.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OtherType(pub(in crate::types) Arc<Json>);

pub(in crate::types) const VECTOR_CLASS: &str = "org.apache.spark.ml.linalg.VectorUDT";
pub(in crate::types) const MATRIX_CLASS: &str = "org.apache.spark.ml.linalg.MatrixUDT";

/// A column of a schema, or a field of a struct.
///
/// ```
/// use firesteel::types::{DataType, StructField};
///
/// let id = StructField::new("id", DataType::Long).with_nullable(false).with_comment("the key");
/// assert_eq!(id.to_ddl(), "id BIGINT NOT NULL COMMENT 'the key'");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StructField {
    pub(super) name: String,
    pub(super) data_type: DataType,
    pub(super) nullable: bool,
    pub(super) metadata: Metadata,
}

/// The columns of a frame, or the fields of a struct. Cloning is cheap.
///
/// ```
/// use firesteel::types::{DataType, StructType};
///
/// let schema = StructType::from_ddl("id BIGINT NOT NULL, `full name` STRING")?;
/// assert_eq!(schema.names(), ["id", "full name"]);
/// assert_eq!(schema.field("id")?.data_type(), &DataType::Long);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct StructType(pub(super) Arc<Fields>);

#[derive(Clone, Default)]
pub(super) struct Fields {
    pub(super) list: Vec<StructField>,
    pub(super) index: NameIndex,
    pub(super) extent: Extent,
}

impl UserDefinedType {
    /// The JVM class that defines the type. A type defined in Python has none.
    pub fn class_name(&self) -> Option<&str> {
        self.json.get("class")?.as_str()
    }

    /// The type that values are stored as.
    pub fn sql_type(&self) -> &DataType {
        &self.sql_type
    }

    /// `vector` or `matrix`, for those of `ml` and of the older `mllib`.
    pub(in crate::types) fn linalg_name(&self) -> Option<&'static str> {
        match self.class_name()?.replace(".mllib.", ".ml.").as_str() {
            VECTOR_CLASS => Some("vector"),
            MATRIX_CLASS => Some("matrix"),
            _ => None,
        }
    }
}

impl DataType {
    /// `DECIMAL(precision, scale)`.
    pub const fn decimal(precision: u8, scale: u8) -> Self {
        Self::Decimal { precision, scale }
    }

    /// An array whose elements may be null.
    pub fn array(element: DataType) -> Self {
        Self::Array { element: Box::new(element), contains_null: true }.bounded()
    }

    /// A map whose values may be null.
    pub fn map(key: DataType, value: DataType) -> Self {
        let (key, value) = (Box::new(key), Box::new(value));
        Self::Map { key, value, value_contains_null: true }.bounded()
    }

    /// Whether this is MLlib's vector.
    pub fn is_vector(&self) -> bool {
        matches!(self, Self::UserDefined(udt) if udt.linalg_name() == Some("vector"))
    }

    /// Whether this is MLlib's matrix.
    pub fn is_matrix(&self) -> bool {
        matches!(self, Self::UserDefined(udt) if udt.linalg_name() == Some("matrix"))
    }

    /// Whether this is an integer, a float or a decimal.
    pub fn is_numeric(&self) -> bool {
        use DataType::*;
        matches!(self, Byte | Short | Integer | Long | Float | Double | Decimal { .. })
    }

    /// Whether this is text of any collation or length.
    pub fn is_string(&self) -> bool {
        matches!(self, Self::String | Self::CollatedString(_) | Self::Char(_) | Self::Varchar(_))
    }

    /// The oldest Spark that supports this type, and the SQL feature that requires it. It is `None`
    /// if Spark 3.5 supports it.
    pub(crate) fn since(&self) -> Option<(u32, u32, &'static str)> {
        match self {
            Self::CollatedString(_) => Some((4, 0, "COLLATE")),
            Self::Variant => Some((4, 0, "VARIANT")),
            Self::Time(_) => Some((4, 1, "TIME")),
            Self::Array { element, .. } => element.since(),
            Self::Map { key, value, .. } => key.since().max(value.since()),
            Self::Struct(fields) => fields.iter().filter_map(|f| f.data_type().since()).max(),
            _ => None,
        }
    }
}

impl From<StructType> for DataType {
    fn from(fields: StructType) -> Self {
        Self::Struct(fields)
    }
}

impl DataType {
    pub(crate) fn too_large_placeholder() -> Self {
        Self::Other(OtherType(Arc::new(TOO_LARGE.into())))
    }

    /// A struct caches its extent, so this is fast however many fields there are.
    pub(crate) fn extent(&self) -> Extent {
        match self {
            Self::Array { element, .. } => element.extent().enclosed(),
            Self::Map { key, value, .. } => key.extent().beside(value.extent()).enclosed(),
            Self::Struct(fields) => fields.extent().enclosed(),
            Self::UserDefined(udt) => udt.sql_type().extent(),
            Self::Other(other) if *other.0 == TOO_LARGE => Extent::UNBOUNDED,
            _ => Extent::LEAF,
        }
    }

    /// Returns the type, or the placeholder if it is too large for a column.
    pub(crate) fn bounded(self) -> Self {
        if self.extent().fits() { self } else { Self::too_large_placeholder() }
    }

    /// Fails if the type is too large. A struct may be a schema, so its own level does not count.
    pub(crate) fn check(&self) -> Result<()> {
        let extent = if let Self::Struct(fields) = self { fields.extent() } else { self.extent() };
        if extent.fits() { Ok(()) } else { Err(too_large()) }
    }
}
