//! Picks the columns that a function takes. They are named by place, since names may repeat.

use crate::Result;
use crate::bridge::{Term, ToJvm};
use crate::functions::{col, raise_error};
use crate::scala_api;
use crate::sql::{Column, DataFrame};
use crate::types::batches::is_spread;
use crate::types::convert::rust_name;
use crate::types::{DataType, SparkType, StructType};

/// Some of a frame's columns.
#[derive(Clone, Debug)]
pub(super) struct Picked {
    pub(super) frame: DataFrame,
    places: Vec<usize>,
    schema: StructType,
}

impl Picked {
    #[track_caller]
    pub(super) fn all(frame: &DataFrame) -> Result<Self> {
        let schema = frame.schema()?;
        Ok(Self { frame: frame.clone(), places: (0..schema.len()).collect(), schema })
    }

    pub(super) fn schema(&self) -> &StructType {
        &self.schema
    }

    fn only(&self, places: impl IntoIterator<Item = usize>) -> Self {
        let picked = places.into_iter().map(|i| (self.places[i], self.schema.fields()[i].clone()));
        let (places, fields): (_, Vec<_>) = picked.unzip();
        Self { frame: self.frame.clone(), places, schema: StructType::new(fields) }
    }

    /// Keeps those that `read` asks for, so that Spark need neither scan nor shuffle the others.
    #[track_caller]
    pub(super) fn read_by(&self, read: fn(&StructType) -> Result<Vec<usize>>) -> Result<Self> {
        match read(&self.schema) {
            Ok(places) => Ok(self.only(places)),
            Err(error) => Err(error.at_caller()),
        }
    }

    pub(super) fn columns(&self) -> Vec<Column> {
        let column =
            |&i: &usize| Term::call_static(scala_api::FLOWS, "column", (&self.frame, i as i32));
        self.places.iter().map(column).map(Column::from_term).collect()
    }

    /// The one column that holds each row's `T`, and its type. `T` has been checked against them.
    pub(super) fn as_one<T: SparkType>(&self) -> (Column, DataType) {
        if is_spread::<T>(&self.schema) {
            let all = Term::call_static(scala_api::FLOWS, "struct", (&self.frame, self.places()));
            return (Column::from_term(all), self.schema.clone().into());
        }
        (self.columns().remove(0), self.schema.fields()[0].data_type().clone())
    }

    /// Where a whole row may be null and `T` can't hold that, an expression that fails the query
    /// for it. A scalar function skips a null, so `operation` would silently lose that row.
    pub(super) fn null_row_error<T: SparkType>(&self, operation: &str) -> Option<Column> {
        let only = self.schema.fields().first().filter(|_| !is_spread::<T>(&self.schema))?;
        (only.is_nullable() && !T::NULLABLE).then(|| {
            let (column, rust) = (only.name(), rust_name::<T>());
            raise_error(format!(
                "`{operation}` met a row whose `{column}` is null, which `{rust}` can't hold; use \
                 a dataset of `Option<{rust}>`, or drop such rows first with `na().drop()`"
            ))
        })
    }

    fn places(&self) -> Term {
        Term::list(self.places.iter().map(|&place| place as i32))
    }
}

/// The keys and the rows that a function takes from one frame. As an argument it is a `FlowSide`.
#[derive(Clone, Debug)]
pub(super) struct Side {
    pub(super) keys: Picked,
    pub(super) values: Picked,
}

impl Side {
    /// The first `keys` columns of `frame` are the keys, and the rest are the rows.
    #[track_caller]
    pub(super) fn split(frame: &DataFrame, keys: usize) -> Result<Self> {
        let all = Picked::all(frame)?;
        Ok(Self { keys: all.only(0..keys), values: all.only(keys..all.places.len()) })
    }

    /// The rows are all of `frame`'s columns.
    #[track_caller]
    pub(super) fn grouped(frame: &DataFrame, keys: Vec<Column>) -> Result<Self> {
        let keyed = frame.select((keys, col("*")))?;
        Self::split(&keyed, keyed.cached_schema()?.len() - frame.cached_schema()?.len())
    }
}

impl ToJvm for Side {
    fn into_term(self) -> Term {
        let args = (&self.values.frame, self.keys.places(), self.values.places());
        Term::call_static(scala_api::FLOWS, "side", args)
    }
}
