//! The user-defined types under which Spark stores MLlib's vectors and matrices.

use std::sync::Arc;

use serde_json::json;

use crate::types::data_type::{MATRIX_CLASS, VECTOR_CLASS};
use crate::types::{DataType, StructField, StructType, UserDefinedType, json};

impl DataType {
    /// MLlib's vector, whose values are [`Vector`](super::Vector)s.
    pub fn vector() -> Self {
        let fields = [
            StructField::new("type", Self::Byte).with_nullable(false),
            StructField::new("size", Self::Integer),
            StructField::new("indices", Self::full_array(Self::Integer)),
            StructField::new("values", Self::full_array(Self::Double)),
        ];
        Self::linalg(VECTOR_CLASS, "pyspark.ml.linalg.VectorUDT", StructType::new(fields))
    }

    /// MLlib's matrix, whose values are [`Matrix`](super::Matrix)es.
    pub fn matrix() -> Self {
        let fields = [
            StructField::new("type", Self::Byte).with_nullable(false),
            StructField::new("numRows", Self::Integer).with_nullable(false),
            StructField::new("numCols", Self::Integer).with_nullable(false),
            StructField::new("colPtrs", Self::full_array(Self::Integer)),
            StructField::new("rowIndices", Self::full_array(Self::Integer)),
            StructField::new("values", Self::full_array(Self::Double)),
            StructField::new("isTransposed", Self::Boolean).with_nullable(false),
        ];
        Self::linalg(MATRIX_CLASS, "pyspark.ml.linalg.MatrixUDT", StructType::new(fields))
    }

    fn full_array(element: DataType) -> Self {
        Self::Array { element: Box::new(element), contains_null: false }
    }

    fn linalg(class: &str, python_class: &str, fields: StructType) -> Self {
        let sql_type = Self::Struct(fields);
        let stored = json::write(&sql_type);
        let json =
            json!({"type": "udt", "class": class, "pyClass": python_class, "sqlType": stored});
        Self::UserDefined(UserDefinedType { json: Arc::new(json), sql_type: Arc::new(sql_type) })
    }
}
