//! Parses types and schemas from DDL or JSON, and converts the arguments that stand for them.

use std::str::FromStr;

use super::sealed::Sealed;
use super::{DataType, StructType, ddl, json};
use crate::{Error, Result};

impl DataType {
    /// Parses a type such as `ARRAY<INT>`, or a list of fields such as `a INT, b STRING`.
    pub fn from_ddl(text: &str) -> Result<Self> {
        ddl::parse(text)
    }

    /// Parses Spark's JSON form.
    pub fn from_json(text: &str) -> Result<Self> {
        json::parse(text)
    }
}

impl StructType {
    /// Parses `a INT, b STRING` or `STRUCT<a: INT, b: STRING>`.
    pub fn from_ddl(text: &str) -> Result<Self> {
        text.into_schema()
    }

    /// Parses Spark's JSON form.
    pub fn from_json(text: &str) -> Result<Self> {
        DataType::from_json(text)?.into_schema()
    }
}

impl FromStr for DataType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_ddl(text)
    }
}

impl FromStr for StructType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_ddl(text)
    }
}

/// A [`DataType`], a [`StructType`], or DDL text such as `"decimal(10,2)"`. The trait is sealed.
pub trait IntoDataType: Sealed {
    /// Returns the type, or an error if the text does not parse.
    fn into_data_type(self) -> Result<DataType>;
}

macro_rules! into_data_type {
    ($($rust:ty => |$value:ident| $convert:expr,)*) => {$(
        impl Sealed for $rust {}

        impl IntoDataType for $rust {
            fn into_data_type(self) -> Result<DataType> {
                let $value = self;
                $convert.and_then(|data_type: DataType| data_type.check().map(|()| data_type))
            }
        }
    )*};
}

into_data_type! {
    DataType => |v| Ok(v),
    &DataType => |v| Ok(v.clone()),
    StructType => |v| Ok(v.into()),
    &StructType => |v| Ok(v.clone().into()),
    &str => |v| v.parse(),
    String => |v| v.parse(),
    &String => |v| v.parse(),
}

/// A [`StructType`], or DDL text such as `"id BIGINT, name STRING"`. The trait is sealed.
pub trait IntoSchema: IntoDataType {
    /// Returns the schema, or an error if this is not a struct type.
    fn into_schema(self) -> Result<StructType>;
}

impl<T: IntoDataType> IntoSchema for T {
    fn into_schema(self) -> Result<StructType> {
        match self.into_data_type()? {
            DataType::Struct(fields) => Ok(fields),
            other => Err(Error::invalid(format!(
                "a schema needs named fields, but this is the bare type {other}; write `value {}`",
                other.to_ddl()
            ))),
        }
    }
}
