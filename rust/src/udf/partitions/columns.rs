//! Selects the columns that a function reads. They are identified by position, since names may
//! repeat.

use crate::Result;
use crate::bridge::{Term, ToJvm};
use crate::functions::{col, raise_error};
use crate::scala_api;
use crate::sql::{Column, DataFrame};
use crate::types::batches::spans_all_columns;
use crate::types::convert::rust_name;
use crate::types::{DataType, SparkType, StructType};

/// Some of a frame's columns.
#[derive(Clone, Debug)]
pub(super) struct ColumnSelection {
    pub(super) frame: DataFrame,
    positions: Vec<usize>,
    schema: StructType,
}

impl ColumnSelection {
    #[track_caller]
    pub(super) fn all(frame: &DataFrame) -> Result<Self> {
        let schema = frame.schema()?;
        Ok(Self { frame: frame.clone(), positions: (0..schema.len()).collect(), schema })
    }

    pub(super) fn schema(&self) -> &StructType {
        &self.schema
    }

    fn only(&self, positions: impl IntoIterator<Item = usize>) -> Self {
        let selected =
            positions.into_iter().map(|i| (self.positions[i], self.schema.fields()[i].clone()));
        let (positions, fields): (_, Vec<_>) = selected.unzip();
        Self { frame: self.frame.clone(), positions, schema: StructType::new(fields) }
    }

    /// Keeps only the columns that `read` asks for, so that Spark need neither scan nor shuffle the
    /// others.
    #[track_caller]
    pub(super) fn read_by(&self, read: fn(&StructType) -> Result<Vec<usize>>) -> Result<Self> {
        match read(&self.schema) {
            Ok(positions) => Ok(self.only(positions)),
            Err(error) => Err(error.at_caller()),
        }
    }

    pub(super) fn columns(&self) -> Vec<Column> {
        let column =
            |&i: &usize| Term::call_static(scala_api::FLOWS, "column", (&self.frame, i as i32));
        self.positions.iter().map(column).map(Column::from_term).collect()
    }

    /// Returns a single column that holds each row's `T`, and its type. `T` must have been checked
    /// against the columns.
    pub(super) fn as_one<T: SparkType>(&self) -> (Column, DataType) {
        if spans_all_columns::<T>(&self.schema) {
            let all =
                Term::call_static(scala_api::FLOWS, "struct", (&self.frame, self.positions()));
            return (Column::from_term(all), self.schema.clone().into());
        }
        (self.columns().remove(0), self.schema.fields()[0].data_type().clone())
    }

    /// If a whole row may be null and `T` can't hold that, returns an expression that fails the
    /// query. A scalar function skips a null argument, so `operation` would otherwise silently lose
    /// that row.
    pub(super) fn null_row_error<T: SparkType>(&self, operation: &str) -> Option<Column> {
        let only =
            self.schema.fields().first().filter(|_| !spans_all_columns::<T>(&self.schema))?;
        (only.is_nullable() && !T::NULLABLE).then(|| {
            let (column, rust) = (only.name(), rust_name::<T>());
            raise_error(format!(
                "`{operation}` met a row whose `{column}` is null, which `{rust}` can't hold; use \
                 a dataset of `Option<{rust}>`, or drop such rows first with `na().drop()`"
            ))
        })
    }

    fn positions(&self) -> Term {
        Term::list(self.positions.iter().map(|&position| position as i32))
    }
}

/// The keys and the values that a function reads from one frame. A cogroup has two of these.
#[derive(Clone, Debug)]
pub(super) struct FlowSide {
    pub(super) keys: ColumnSelection,
    pub(super) values: ColumnSelection,
}

impl FlowSide {
    /// The first `keys` columns of `frame` are the keys, and the rest are the rows.
    #[track_caller]
    pub(super) fn split(frame: &DataFrame, keys: usize) -> Result<Self> {
        let all = ColumnSelection::all(frame)?;
        Ok(Self { keys: all.only(0..keys), values: all.only(keys..all.positions.len()) })
    }

    /// The rows are all of `frame`'s columns.
    #[track_caller]
    pub(super) fn grouped(frame: &DataFrame, keys: Vec<Column>) -> Result<Self> {
        let keyed = frame.select((keys, col("*")))?;
        Self::split(&keyed, keyed.cached_schema()?.len() - frame.cached_schema()?.len())
    }
}

impl ToJvm for FlowSide {
    fn into_term(self) -> Term {
        let args = (&self.values.frame, self.keys.positions(), self.values.positions());
        Term::call_static(scala_api::FLOWS, "side", args)
    }
}
