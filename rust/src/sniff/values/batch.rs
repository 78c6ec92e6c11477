//! Gathers rows into Arrow batches.

use std::sync::Arc;

use arrow_array::builder::{BooleanBuilder, Date32Builder, Decimal128Builder, Float64Builder};
use arrow_array::builder::{Int64Builder, StringBuilder, TimestampMicrosecondBuilder};
use arrow_array::{ArrayRef, RecordBatch};
use arrow_schema::SchemaRef;

use super::parser::Value;
use crate::Result;
use crate::sniff::fields::field_type::Kind;
use crate::types::{StructField, StructType};

const MOST_ROWS: usize = 4096;
const MOST_BYTES: usize = 4 << 20;

/// The columns are named by place, since a file's own names may be anything.
pub(crate) fn schema(kinds: &[Kind]) -> StructType {
    let field = |(i, kind): (usize, &Kind)| StructField::new(format!("_{i}"), kind.data_type());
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
    pub(crate) fn new(kinds: &[Kind]) -> Result<Self> {
        let schema = Arc::new(schema(kinds).to_arrow()?);
        let builders = kinds.iter().zip(schema.fields()).map(|(kind, field)| {
            let arrow = field.data_type().clone();
            match kind {
                Kind::Text => Builder::Text(StringBuilder::new()),
                Kind::Boolean => Builder::Boolean(BooleanBuilder::new()),
                Kind::Whole { .. } => Builder::Long(Int64Builder::new()),
                Kind::Decimal { .. } => {
                    Builder::Decimal(Decimal128Builder::new().with_data_type(arrow))
                }
                Kind::Float | Kind::Double => Builder::Double(Float64Builder::new()),
                Kind::Date => Builder::Date(Date32Builder::new()),
                Kind::Local | Kind::Instant => {
                    Builder::Time(TimestampMicrosecondBuilder::new().with_data_type(arrow))
                }
            }
        });
        Ok(Self { builders: builders.collect(), schema, rows: 0, bytes: 0 })
    }

    /// Each value is null or of its column's kind, and comes with the text that it may stand for.
    pub(crate) fn push<'a>(&mut self, row: impl IntoIterator<Item = (Value, &'a str)>) {
        for (builder, (value, text)) in self.builders.iter_mut().zip(row) {
            self.bytes += text.len() + 8;
            match (builder, value) {
                (Builder::Text(all), Value::Text) => all.append_value(text),
                (Builder::Boolean(all), Value::Boolean(value)) => all.append_value(value),
                (Builder::Long(all), Value::Long(value)) => all.append_value(value),
                (Builder::Decimal(all), Value::Decimal(value)) => all.append_value(value),
                (Builder::Double(all), Value::Double(value)) => all.append_value(value),
                (Builder::Date(all), Value::Days(value)) => all.append_value(value),
                (Builder::Time(all), Value::Long(value)) => all.append_value(value),
                (builder, value) => {
                    debug_assert_eq!(value, Value::Null);
                    any_builder!(builder, all => all.append_null());
                }
            }
        }
        self.rows += 1;
    }

    pub(crate) fn is_full(&self) -> bool {
        self.rows >= MOST_ROWS || self.bytes >= MOST_BYTES
    }

    /// It is empty afterwards.
    pub(crate) fn take(&mut self) -> Result<RecordBatch> {
        (self.rows, self.bytes) = (0, 0);
        let finish = |builder: &mut Builder| any_builder!(builder, all => Arc::new(all.finish()) as ArrayRef);
        let columns = self.builders.iter_mut().map(finish).collect();
        Ok(RecordBatch::try_new(self.schema.clone(), columns)?)
    }
}
