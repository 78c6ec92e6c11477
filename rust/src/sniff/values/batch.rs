//! Builds Arrow batches from parsed rows.

use std::sync::Arc;

use arrow_array::builder::{BooleanBuilder, Date32Builder, Decimal128Builder, Float64Builder};
use arrow_array::builder::{Int64Builder, StringBuilder, TimestampMicrosecondBuilder};
use arrow_array::{ArrayRef, RecordBatch};
use arrow_schema::SchemaRef;

use super::parser::FieldValue;
use crate::Result;
use crate::sniff::fields::field_type::FieldType;
use crate::types::{StructField, StructType};

const MAX_ROWS: usize = 4096;
const MAX_BYTES: usize = 4 << 20;

/// The schema of the batches. Columns are named by position, since a file's own names may be
/// anything.
pub(crate) fn schema(kinds: &[FieldType]) -> StructType {
    let field =
        |(i, kind): (usize, &FieldType)| StructField::new(format!("_{i}"), kind.data_type());
    kinds.iter().enumerate().map(field).collect()
}

enum Builder {
    Text(StringBuilder),
    Boolean(BooleanBuilder),
    Long(Int64Builder),
    Decimal(Decimal128Builder),
    Double(Float64Builder),
    Date(Date32Builder),
    Time(TimestampMicrosecondBuilder),
}

macro_rules! any_builder {
    ($builder:expr, $each:ident => $action:expr) => {
        match $builder {
            Builder::Text($each) => $action,
            Builder::Boolean($each) => $action,
            Builder::Long($each) => $action,
            Builder::Decimal($each) => $action,
            Builder::Double($each) => $action,
            Builder::Date($each) => $action,
            Builder::Time($each) => $action,
        }
    };
}

pub(crate) struct Batch {
    schema: SchemaRef,
    builders: Vec<Builder>,
    rows: usize,
    bytes: usize,
}

impl Batch {
    pub(crate) fn new(kinds: &[FieldType]) -> Result<Self> {
        let schema = Arc::new(schema(kinds).to_arrow()?);
        let builders = kinds.iter().zip(schema.fields()).map(|(kind, field)| {
            let arrow = field.data_type().clone();
            match kind {
                FieldType::Text => Builder::Text(StringBuilder::new()),
                FieldType::Boolean => Builder::Boolean(BooleanBuilder::new()),
                FieldType::Integer { .. } => Builder::Long(Int64Builder::new()),
                FieldType::Decimal { .. } => {
                    Builder::Decimal(Decimal128Builder::new().with_data_type(arrow))
                }
                FieldType::Float | FieldType::Double => Builder::Double(Float64Builder::new()),
                FieldType::Date => Builder::Date(Date32Builder::new()),
                FieldType::Local | FieldType::Instant => {
                    Builder::Time(TimestampMicrosecondBuilder::new().with_data_type(arrow))
                }
            }
        });
        Ok(Self { builders: builders.collect(), schema, rows: 0, bytes: 0 })
    }

    /// Appends a row. Each value is null or has its column's type. A `Text` value is paired with
    /// its text.
    pub(crate) fn push<'a>(&mut self, row: impl IntoIterator<Item = (FieldValue, &'a str)>) {
        for (builder, (value, text)) in self.builders.iter_mut().zip(row) {
            self.bytes += text.len() + 8;
            match (builder, value) {
                (Builder::Text(all), FieldValue::Text) => all.append_value(text),
                (Builder::Boolean(all), FieldValue::Boolean(value)) => all.append_value(value),
                (Builder::Long(all), FieldValue::Long(value)) => all.append_value(value),
                (Builder::Decimal(all), FieldValue::Decimal(value)) => all.append_value(value),
                (Builder::Double(all), FieldValue::Double(value)) => all.append_value(value),
                (Builder::Date(all), FieldValue::Days(value)) => all.append_value(value),
                (Builder::Time(all), FieldValue::Long(value)) => all.append_value(value),
                (builder, value) => {
                    debug_assert_eq!(value, FieldValue::Null);
                    any_builder!(builder, all => all.append_null());
                }
            }
        }
        self.rows += 1;
    }

    pub(crate) fn is_full(&self) -> bool {
        self.rows >= MAX_ROWS || self.bytes >= MAX_BYTES
    }

    /// Returns the rows so far, and leaves the builder empty.
    pub(crate) fn take(&mut self) -> Result<RecordBatch> {
        (self.rows, self.bytes) = (0, 0);
        let finish = |builder: &mut Builder| any_builder!(builder, all => Arc::new(all.finish()) as ArrayRef);
        let columns = self.builders.iter_mut().map(finish).collect();
        Ok(RecordBatch::try_new(self.schema.clone(), columns)?)
    }
}
