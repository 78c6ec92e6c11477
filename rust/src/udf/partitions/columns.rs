//! Picks the columns that a function takes. They are named by place, since names may repeat.

use arrow_array::new_empty_array;

use super::function::FLOWS;
use crate::Result;
use crate::bridge::{Term, ToJvm};
use crate::functions::{col, struct_, transform, transform_keys, transform_values, when};
use crate::sql::{Column, DataFrame};
use crate::types::convert::Reader;
use crate::types::{DataType, SparkType, StructField, StructType};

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
        let column = |&i: &usize| Term::call_static(FLOWS, "column", (&self.frame, i as i32));
        self.places.iter().map(column).map(Column::from_term).collect()
    }

    /// The one column that holds each row's `T`, and its type. `T` has been checked against them.
    pub(super) fn as_one<T: SparkType>(&self) -> (Column, DataType) {
        let record = DataType::from(self.schema.clone());
        let is_spread =
            record.to_arrow().is_ok_and(|all| Reader::<T>::new(&new_empty_array(&all), "").is_ok());
        match self.schema.fields() {
            [only] if !(T::IS_RECORD && is_spread) => {
                (self.columns().remove(0), only.data_type().clone())
            }
            _ => {
                let all = Term::call_static(FLOWS, "struct", (&self.frame, self.places()));
                (Column::from_term(all), record)
            }
        }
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
        Term::construct("org.apache.spark.sql.rust.execution.FlowSide", args)
    }
}

/// Gives `value` exactly the type that a Rust type is written as, where that type can read it.
/// A cast alone would match a struct's fields by place.
pub(super) fn conformed(value: Column, found: &DataType, wanted: &DataType) -> Column {
    use DataType::{Array, Map, Struct};
    match (found, wanted) {
        _ if found.to_arrow().ok() == wanted.to_arrow().ok() => value,
        (Struct(found), Struct(wanted)) => {
            let name = |i: usize| format!("_{}", i + 1);
            let is_tuple = wanted.iter().enumerate().all(|(i, field)| field.name() == name(i));
            let numbered = found.iter().enumerate();
            let numbered = numbered.map(|(i, f)| StructField::new(name(i), f.data_type().clone()));
            let numbered = value.cast(DataType::from(StructType::new(numbered)));
            let fields = wanted.iter().enumerate().map(|(i, field)| {
                let i = found.index_of(field.name()).ok().filter(|_| !is_tuple).unwrap_or(i);
                let own = found.fields().get(i).map_or(&DataType::Null, StructField::data_type);
                conformed(numbered.field(name(i)), own, field.data_type()).alias(field.name())
            });
            when(value.is_not_null(), struct_(Vec::from_iter(fields)))
        }
        (Array { element: found, .. }, Array { element: wanted, .. }) => {
            transform(value, |element| conformed(element, found, wanted))
        }
        (Map { key, value: found, .. }, Map { key: wanted_key, value: wanted, .. }) => {
            let rekeyed = transform_keys(value, |k, _| conformed(k, key, wanted_key));
            transform_values(rekeyed, |_, v| conformed(v, found, wanted))
        }
        _ => value.cast(wanted.clone()),
    }
}
