//! Encodes Rust values, rows and Arrow data into batches for the JVM, and decodes the batches that
//! come back.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, RecordBatch, RecordBatchOptions, StructArray, new_empty_array};
use arrow_schema::{DataType as ArrowType, Field, Schema, SchemaRef};

use super::convert::{Reader, Writer, schema_of};
use super::data_type::extent::too_large;
use super::normalize::{admit_nulls, normalize};
use super::resolution::check_resolution;
use super::{DataType, FromSpark, Row, StructType, ToSpark, Value, dynamic, type_error, wire};
use crate::Result;

/// A batch ends at this many rows, or with the row that takes it past this many bytes.
const MAX_ROWS: usize = 1 << 16;
const MAX_BYTES: usize = 8 << 20;

/// Encoded batches with their schema, ready to be sent to the JVM.
pub(crate) struct Encoded {
    pub(crate) schema: StructType,
    pub(crate) batches: Vec<Vec<u8>>,
}

fn encoded(rows: usize, columns: &[ArrayRef]) -> Result<Vec<u8>> {
    let mut batch = Vec::new();
    wire::encode(rows, columns, &mut batch)?;
    Ok(batch)
}

/// A struct or a tuple gives a column for each field, and any other type one column.
pub(crate) fn encode_values<T: ToSpark>(values: impl IntoIterator<Item = T>) -> Result<Encoded> {
    let mut values = values.into_iter().peekable();
    let mut batches = Vec::new();
    while values.peek().is_some() {
        let mut out = T::writer(values.size_hint().0.min(MAX_ROWS));
        while out.len() < MAX_ROWS && out.bytes() < MAX_BYTES {
            let Some(value) = values.next() else { break };
            value.write(&mut out)?;
        }
        batches.push(encoded(out.len(), &to_columns::<T>(out.finish()?))?);
    }
    Ok(Encoded { schema: schema_of::<T>(), batches })
}

/// Splits an array of `T`s into the columns of `T`'s schema.
pub(crate) fn to_columns<T: ToSpark>(array: ArrayRef) -> Vec<ArrayRef> {
    match array.as_struct_opt() {
        Some(record) if T::IS_RECORD => record.columns().to_vec(),
        _ => vec![array],
    }
}

/// Converts a value to the row that it would be in a frame.
pub(crate) fn to_row<T: ToSpark>(value: T) -> Row {
    match value.to_value() {
        Value::Struct(row) if T::IS_RECORD => row,
        other => Row::new([other]),
    }
}

/// Encodes dynamic rows, and checks each value against `schema`.
pub(crate) fn encode_rows(
    rows: impl IntoIterator<Item = Row>,
    schema: StructType,
) -> Result<Encoded> {
    schema.arrow_types()?;
    let mut rows = rows.into_iter().peekable();
    let mut batches = Vec::new();
    while rows.peek().is_some() {
        let (mut chunk, mut bytes) = (Vec::new(), 0);
        while chunk.len() < MAX_ROWS && bytes < MAX_BYTES {
            let Some(row) = rows.next() else { break };
            if row.values().iter().any(Value::is_too_deep) {
                return Err(too_large());
            }
            bytes += row.values().iter().map(Value::estimated_bytes).sum::<usize>();
            chunk.push(row);
        }
        let slots: Vec<_> = chunk.iter().map(Some).collect();
        batches.push(encoded(chunk.len(), &dynamic::write_rows(&schema, &slots)?)?);
    }
    Ok(Encoded { schema, batches })
}

/// Each batch must have the types of `schema`, in any of Arrow's layouts for them.
pub(crate) fn encode_arrow(
    schema: &Schema,
    input: impl IntoIterator<Item = Result<RecordBatch>>,
) -> Result<Encoded> {
    let mut schema = StructType::from_arrow(schema)?;
    let types = schema.arrow_types()?;
    let mut batches = Vec::new();
    for batch in input {
        let batch = batch?;
        let own = StructType::from_arrow(batch.schema_ref())?;
        if own.names() != schema.names() || own.arrow_types()? != types {
            return Err(type_error(format!("one batch is a {schema}, but another is a {own}")));
        }
        let size = |column: &ArrayRef| column.to_data().get_slice_memory_size().unwrap_or(0);
        let pieces = batch.columns().iter().map(size).sum::<usize>().div_ceil(MAX_BYTES).max(1);
        let step = batch.num_rows().div_ceil(pieces).clamp(1, MAX_ROWS);
        for start in (0..batch.num_rows()).step_by(step) {
            let rows = step.min(batch.num_rows() - start);
            let columns = schema.iter().zip(batch.columns()).map(|(field, column)| {
                normalize(&column.slice(start, rows))
                    .and_then(|column| {
                        check_resolution(&column, field.data_type()).map(|()| column)
                    })
                    .map_err(|error| error.context(format!("field `{}`", field.name())))
            });
            let columns = columns.collect::<Result<Vec<_>>>()?;
            schema = admit_nulls(&schema, &columns, None);
            batches.push(encoded(rows, &columns)?);
        }
    }
    Ok(Encoded { schema, batches })
}

/// Encodes a literal as the JSON of its type, and a batch of one row and one column.
pub(crate) fn encode_literal<T: ToSpark + ?Sized>(value: &T) -> Result<(String, Vec<u8>)> {
    let data_type = value.literal_type();
    let mut out = Writer::new(&data_type.to_arrow()?, 1);
    value.write(&mut out)?;
    Ok((data_type.to_json(), encoded(1, &[out.finish()?])?))
}

/// The same for a dynamic value of `data_type`.
pub(crate) fn encode_value(value: &Value, data_type: &DataType) -> Result<(String, Vec<u8>)> {
    let column = dynamic::write([Some(value)].into_iter(), data_type, true)?;
    Ok((data_type.to_json(), encoded(1, &[column])?))
}

/// One decoded batch from the JVM.
pub(crate) struct Decoded {
    pub(crate) rows: usize,
    pub(crate) columns: Vec<ArrayRef>,
}

impl Decoded {
    pub(crate) fn new(batch: Vec<u8>, types: &[ArrowType]) -> Result<Self> {
        let (rows, columns) = wire::decode(batch.into(), types)?;
        Ok(Self { rows, columns })
    }

    pub(crate) fn into_rows(self, schema: &StructType) -> Result<Vec<Row>> {
        dynamic::read_rows(schema, self.rows, &self.columns)
    }

    /// A struct or a tuple is read from all the columns, and any other type from the only one.
    pub(crate) fn into_values<T: for<'a> FromSpark<'a>>(
        self,
        schema: &StructType,
    ) -> Result<Vec<T>> {
        let read =
            |array: &ArrayRef, path| Reader::<T>::new(array, path).map(|r| r.get_all(0..self.rows));
        let only = match (&self.columns[..], schema.fields()) {
            ([column], [field]) => Some((column, field.name())),
            _ => None,
        };
        if !T::IS_RECORD {
            let (column, name) = only.ok_or_else(|| {
                let (wanted, found) = (T::spark_type(), schema.len());
                type_error(format!(
                    "a {wanted} is read from one column, but there are {found} in {schema}; \
                     select one, or read a tuple or a struct"
                ))
            })?;
            return read(column, name)?;
        }
        let fields = schema.iter().zip(&self.columns);
        let fields =
            fields.map(|(f, column)| Field::new(f.name(), column.data_type().clone(), true));
        let all = StructArray::try_new_with_length(
            fields.collect(),
            self.columns.clone(),
            None,
            self.rows,
        )?;
        // A frame of one struct column may hold the records in that column.
        read(&(Arc::new(all) as ArrayRef), "").or_else(|error| match only {
            Some((column, name)) if column.as_struct_opt().is_some() => {
                read(column, name).or(Err(error))
            }
            _ => Err(error),
        })?
    }

    /// A column that holds a null becomes nullable, whatever Spark said of it.
    pub(crate) fn into_record_batch(self, schema: &SchemaRef) -> Result<RecordBatch> {
        let columns = || schema.fields().iter().zip(&self.columns);
        let mut schema = schema.clone();
        if columns().any(|(field, column)| !field.is_nullable() && column.null_count() > 0) {
            let fields = columns().map(|(field, column)| {
                Field::clone(field).with_nullable(field.is_nullable() || column.null_count() > 0)
            });
            schema = Arc::new(Schema::new(fields.collect::<Vec<_>>()));
        }
        let options = RecordBatchOptions::new().with_row_count(Some(self.rows));
        Ok(RecordBatch::try_new_with_options(schema, self.columns, &options)?)
    }
}

/// Checks that rows of `schema` can be read as `T`s.
pub(crate) fn check_schema<T: for<'a> FromSpark<'a>>(schema: &StructType) -> Result<()> {
    let columns = schema.arrow_types()?.iter().map(new_empty_array).collect();
    Decoded { rows: 0, columns }.into_values::<T>(schema).map(drop)
}

/// Whether a `T` is read from all the columns of `schema` together, as opposed to the value in its
/// only column.
pub(crate) fn spans_all_columns<T: for<'a> FromSpark<'a>>(schema: &StructType) -> bool {
    let reads = |all| Reader::<T>::new(&new_empty_array(&all), "").is_ok();
    schema.len() != 1 || T::IS_RECORD && DataType::from(schema.clone()).to_arrow().is_ok_and(reads)
}
