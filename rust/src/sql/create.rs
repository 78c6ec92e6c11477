//! Creates frames from ranges, tables, and data in this process.

use std::borrow::Borrow;

use arrow_array::{RecordBatch, RecordBatchReader};

use super::args::{self, int, require_type_support};
use super::{DataFrame, Dataset, IntoNames, SparkSession};
use crate::bridge::{Term, ToJvm};
use crate::types::batches::{Encoded, encode_arrow, encode_rows, encode_values, to_row};
use crate::types::{IntoSchema, Row, SparkType, ToSpark, order_by_name};
use crate::{Error, Result, scala_api};

impl SparkSession {
    /// A column `id` of longs from 0 up to, but not including, `end`.
    #[track_caller]
    pub fn range(&self, end: i64) -> Result<DataFrame> {
        self.range_with_start(0, end)
    }

    /// Like [`range`](Self::range), from `start`.
    #[track_caller]
    pub fn range_with_start(&self, start: i64, end: i64) -> Result<DataFrame> {
        self.range_with_step(start, end, 1)
    }

    /// Like [`range`](Self::range), from `start` in steps of `step`.
    #[track_caller]
    pub fn range_with_step(&self, start: i64, end: i64, step: i64) -> Result<DataFrame> {
        self.frame(&self.term().call("range", (start, end, step)).call("toDF", ()))
    }

    /// Like [`range_with_step`](Self::range_with_step), in that many partitions.
    #[track_caller]
    pub fn range_with_partitions(
        &self,
        start: i64,
        end: i64,
        step: i64,
        partitions: usize,
    ) -> Result<DataFrame> {
        let range = self.term().call("range", (start, end, step, int(partitions)));
        self.frame(&range.call("toDF", ()))
    }

    /// A frame with these columns and no rows.
    #[track_caller]
    pub fn empty_data_frame(&self, schema: impl IntoSchema) -> Result<DataFrame> {
        let no_rows = Term::construct("java.util.ArrayList", ());
        self.frame(&self.term().call("createDataFrame", (no_rows, args::schema(schema))))
    }

    /// A table or a view.
    #[track_caller]
    pub fn table(&self, name: &str) -> Result<DataFrame> {
        self.frame(&self.term().call("table", (name,)))
    }

    /// A frame of these values. A struct gives a column for each field, a tuple gives `_1`, `_2`
    /// and so on, and any other type gives one column, `value`.
    #[track_caller]
    pub fn create_data_frame<T: ToSpark>(
        &self,
        values: impl IntoIterator<Item = T>,
    ) -> Result<DataFrame> {
        self.send(encode_values(values))
    }

    /// Like [`create_data_frame`](Self::create_data_frame), with a name for each column.
    ///
    /// A struct keeps its fields' order, so a name that is one of theirs must stand at its
    /// position.
    #[track_caller]
    pub fn create_data_frame_with_names<T: ToSpark>(
        &self,
        values: impl IntoIterator<Item = T>,
        names: impl IntoNames,
    ) -> Result<DataFrame> {
        let names = names.into_names().0;
        self.send(encode_values(values).and_then(|Encoded { schema, batches }| {
            if names.len() != schema.len() {
                let (columns, given) = (schema.len(), names.len());
                let message = format!("{schema} needs {columns} names, but {names:?} has {given}");
                return Err(Error::invalid(message));
            }
            if T::BY_NAME && order_by_name(&schema.names(), &names)?.is_some() {
                return Err(Error::invalid(format!(
                    "{names:?} are the names of {schema} in another order, and would swap its \
                     columns; call `create_data_frame`, and then `select` in that order"
                )));
            }
            let fields =
                schema.iter().zip(names).map(|(field, name)| field.clone().with_name(name));
            Ok(Encoded { schema: fields.collect(), batches })
        }))
    }

    /// Like [`create_data_frame`](Self::create_data_frame), with the names and types of `schema`.
    /// Values are checked as in [`create_data_frame_from_rows`](Self::create_data_frame_from_rows).
    #[track_caller]
    pub fn create_data_frame_with_schema<T: ToSpark>(
        &self,
        values: impl IntoIterator<Item = T>,
        schema: impl IntoSchema,
    ) -> Result<DataFrame> {
        self.create_data_frame_from_rows(values.into_iter().map(to_row), schema)
    }

    /// A frame of these rows. A row that has the schema's names is matched by name, and any other
    /// by position, unless one of its names stands elsewhere in the schema. That is an error, and
    /// so is a value that its column can't hold exactly.
    #[track_caller]
    pub fn create_data_frame_from_rows(
        &self,
        rows: impl IntoIterator<Item = Row>,
        schema: impl IntoSchema,
    ) -> Result<DataFrame> {
        self.send(schema.into_schema().and_then(|schema| encode_rows(rows, schema)))
    }

    /// A frame of one or more Arrow batches that share a schema.
    #[track_caller]
    pub fn create_data_frame_from_arrow(
        &self,
        batches: impl IntoIterator<Item = impl Borrow<RecordBatch>>,
    ) -> Result<DataFrame> {
        let mut batches = batches.into_iter().map(|batch| batch.borrow().clone()).peekable();
        let schema = batches.peek().map(RecordBatch::schema).ok_or_else(|| {
            Error::invalid("no batch gives a schema; pass `RecordBatch::new_empty(schema)`")
        });
        self.send(schema.and_then(|schema| encode_arrow(&schema, batches.map(Ok))))
    }

    /// A frame of all that an Arrow reader gives, which is read at once.
    #[track_caller]
    pub fn create_data_frame_from_arrow_reader(
        &self,
        reader: impl RecordBatchReader,
    ) -> Result<DataFrame> {
        self.send(encode_arrow(&reader.schema(), reader.map(|batch| Ok(batch?))))
    }

    /// A typed frame of these values, with the columns of [`SparkType::schema`].
    #[track_caller]
    pub fn create_dataset<T: SparkType>(
        &self,
        values: impl IntoIterator<Item = T>,
    ) -> Result<Dataset<T>> {
        self.create_data_frame(values).map(Dataset::new)
    }

    #[track_caller]
    fn send(&self, rows: Result<Encoded>) -> Result<DataFrame> {
        self.frame(&rows.map_or_else(Term::failed, |Encoded { schema, batches }| {
            let json = require_type_support(schema.to_json().into_term(), &schema.into());
            Term::call_static(scala_api::TRANSFER, "createDataFrame", (self, json, batches))
        }))
    }
}
