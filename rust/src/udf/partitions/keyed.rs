//! `KeyValueGroupedDataset`: groups a dataset by key, and applies Rust functions to each group.

use std::fmt;
use std::iter::once;
use std::marker::PhantomData;

use super::columns::FlowSide;
use super::function::{CallScope, IntoUdf, IteratorUdf, Several, Takes};
use super::{FromRow, Rows};
use crate::Result;
use crate::bridge::{Term, ToJvm};
use crate::functions::coalesce;
use crate::sql::conform::conformed;
use crate::sql::{DataFrame, Dataset, IntoColumns, SparkSession};
use crate::types::{SparkType, StructField, StructType, ToSpark};
use crate::udf::Udf;

/// Rows of type `T`, in groups with keys of type `K`. A group's rows come in no set order.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let words = spark.create_data_frame(["a", "to", "be"])?.as_dataset::<String>()?;
/// let counts = words
///     .group_by_key(udf_fn!(|word: &str| word.len() as i32))?
///     .map_groups(udf_fn!(|length: i32, words: Rows<String>| (length, words.count() as i64)))?;
/// assert_eq!(counts.sort("_1")?.collect()?, [(1, 1), (2, 2)]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[must_use = "groups do nothing until a function is applied to them"]
pub struct KeyValueGroupedDataset<K, T> {
    side: FlowSide,
    types: PhantomData<fn() -> (K, T)>,
}

impl<T: SparkType> Dataset<T> {
    /// Groups the rows for which `key` gives the same value.
    #[track_caller]
    pub fn group_by_key<A: Takes<T>, K: ToSpark<Owned: SparkType>>(
        &self,
        key: impl IntoUdf<Udf<(A,), K>>,
    ) -> Result<KeyValueGroupedDataset<K::Owned, T>> {
        self.group_by_columns(self.on_rows(&key.into_udf().0)?.alias("key"))
    }

    /// Groups the rows that agree in `columns`, which are read as a `K`. This saves the call for
    /// each row that [`group_by_key`](Self::group_by_key) makes.
    #[track_caller]
    pub fn group_by_columns<K: SparkType>(
        &self,
        columns: impl IntoColumns,
    ) -> Result<KeyValueGroupedDataset<K, T>> {
        let all = FlowSide::grouped(self, columns.into_columns())?;
        let keys = all.keys.read_by(K::columns)?;
        if keys.schema().len() < all.keys.schema().len() {
            let (given, read) = (all.keys.schema().names(), keys.schema().names());
            let message = format!("the key's type reads only {read:?} of {given:?}; add fields");
            return Err(crate::Error::invalid(message).at_caller());
        }
        let side = FlowSide { keys, values: all.values.read_by(T::columns)? };
        Ok(KeyValueGroupedDataset { side, types: PhantomData })
    }
}

impl<K: SparkType, T: SparkType> KeyValueGroupedDataset<K, T> {
    /// The result of `function` for each group. On a stream, as in Scala, a group is the key's rows
    /// in one batch; [`map_groups_with_state`](Self::map_groups_with_state) keeps state.
    #[track_caller]
    pub fn map_groups<U: SparkType>(
        &self,
        function: impl IntoUdf<IteratorUdf<(K, Rows<T>), U>>,
    ) -> Result<Dataset<U>> {
        function.into_udf().0.apply_for_rows(
            false,
            CallScope::Groups,
            std::slice::from_ref(&self.side),
        )
    }

    /// All the rows that `function` gives for each group, as in [`map_groups`](Self::map_groups).
    #[track_caller]
    pub fn flat_map_groups<R: Several>(
        &self,
        function: impl IntoUdf<IteratorUdf<(K, Rows<T>), R>>,
    ) -> Result<Dataset<R::Row>> {
        function.into_udf().0.apply_for_rows(
            R::IS_LIST.0,
            CallScope::Groups,
            std::slice::from_ref(&self.side),
        )
    }

    /// All the rows that `function` gives for each key that is here or in `other`. It may read the
    /// two sides in any order. Neither side may be a stream.
    #[track_caller]
    pub fn cogroup<V: SparkType, R: Several>(
        &self,
        other: &KeyValueGroupedDataset<K, V>,
        function: impl IntoUdf<IteratorUdf<(K, Rows<T>, Rows<V>), R>>,
    ) -> Result<Dataset<R::Row>> {
        let sides = [self.side.clone(), other.side.clone()];
        function.into_udf().0.apply_for_rows(R::IS_LIST.0, CallScope::Groups, &sides)
    }

    /// Merges each group's rows into one, before the shuffle and again after it. The order of the
    /// merges must not matter. The columns are `key` and `value`.
    ///
    /// On a stream it is an aggregation: each key's value is kept from one batch to the next.
    #[track_caller]
    pub fn reduce_groups<A: Takes<T>, R: Takes<T>>(
        &self,
        function: impl IntoUdf<Udf<(A, A), R>>,
    ) -> Result<Dataset<(K, T)>> {
        let function = function.into_udf().0;
        let result = function.result.clone()?;
        let FlowSide { keys, values } = &self.side;
        // The function is never called for a group of one row, so the rows must already have its
        // result type.
        let (value, found) = values.as_one::<T>();
        let value = coalesce(Vec::from_iter(
            once(value).chain(values.null_row_error::<T>("reduce_groups")),
        ));
        let value = conformed(value, &found, &result, "`reduce_groups`");
        let frame = values.frame.select((keys.columns(), value))?;

        let fields = keys.schema().iter().cloned();
        let schema: StructType =
            fields.chain([StructField::new("value", result.clone())]).collect();
        let reduce = |frame: &DataFrame, scope: CallScope| {
            let side = FlowSide::split(frame, keys.schema().len())?;
            scope.apply(&function.code, (&result, 0), &[side], &schema)
        };
        let partial = reduce(&frame, CallScope::PartialGroups)?;
        let frame = if partial.is_streaming()? {
            let aggregated = function.term().call("reduceByKey", (&partial,));
            partial.spark_session().frame(&aggregated)?
        } else {
            reduce(&partial, CallScope::Groups)?
        };
        let reduced = FlowSide::split(&frame, keys.schema().len())?;
        let key = reduced.keys.as_one::<K>().0.alias("key");
        frame.select((key, reduced.values.columns())).map(Dataset::new)
    }
}

impl<K, T> KeyValueGroupedDataset<K, T> {
    /// The session, and a term for the groups as a `FlowSide`.
    pub(crate) fn parts(&self) -> (&SparkSession, Term) {
        (self.side.values.frame.spark_session(), self.side.clone().into_term())
    }
}

impl<K, T> Clone for KeyValueGroupedDataset<K, T> {
    fn clone(&self) -> Self {
        Self { side: self.side.clone(), types: PhantomData }
    }
}

impl<K, T> fmt::Debug for KeyValueGroupedDataset<K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FlowSide { keys, values } = &self.side;
        write!(f, "KeyValueGroupedDataset({}, {})", keys.schema(), values.schema())
    }
}
