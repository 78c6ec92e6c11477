//! `Dataset<T>`: a frame whose rows have a Rust type.

use std::borrow::Borrow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::panic::Location;

use super::alignment::{aligned, different_fields};
use super::{DataFrame, IntoColumn, IntoColumns, IntoNames, LocalIterator, NamesOrColumns};
use super::{Observation, SqlArgs, StorageLevel, Weights};
use crate::Result;
use crate::bridge::{Term, ToJvm};
use crate::types::batches::{check_schema, spans_all_columns};
use crate::types::{SparkType, StructField, StructType, quote_identifier};

/// A [`DataFrame`] whose rows are known to be readable as `T`s.
///
/// Methods that keep the columns also keep the type. Every other method of `DataFrame` works on a
/// dataset too, and returns a plain frame.
///
/// ```
/// use firesteel::prelude::*;
///
/// #[derive(Debug, PartialEq, SparkType)]
/// struct City {
///     name: String,
///     people: i64,
/// }
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let cities = [("Oslo", 700), ("Bern", 130)];
/// let frame = spark.create_data_frame_with_names(cities, ["name", "people"])?;
/// let large = frame.as_dataset::<City>()?.filter(col("people").gt(500))?;
/// assert_eq!(large.collect()?, [City { name: "Oslo".into(), people: 700 }]);
/// # Ok::<(), firesteel::Error>(())
/// ```
pub struct Dataset<T> {
    frame: DataFrame,
    rows: PhantomData<fn() -> T>,
}

impl DataFrame {
    /// The same frame with a type for its rows, matched as in [`collect_as`](Self::collect_as).
    /// Names and types are checked now, and nulls when rows are read. Other columns are kept.
    #[track_caller]
    pub fn as_dataset<T: SparkType>(&self) -> Result<Dataset<T>> {
        let caller = Location::caller();
        check_schema::<T>(&self.schema()?).map_err(|error| error.at(caller))?;
        Ok(Dataset::new(self.clone()))
    }
}

/// Defines wrappers for the methods of `DataFrame` that leave the columns unchanged.
macro_rules! keep_type {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[doc = concat!("[`DataFrame::", stringify!($method), "`], keeping the type.")]
        #[track_caller]
        pub fn $method(&self, $($argument: $type),*) -> Result<Self> {
            self.frame.$method($($argument),*).map(Self::new)
        }
    )*};
}

/// Set operations, which match two frames' columns and may widen them.
macro_rules! combine {
    ($($method:ident)*) => {$(
        #[doc = concat!("[`DataFrame::", stringify!($method), "`], keeping the type.")]
        ///
        /// A struct's fields are paired by name at any depth, and a tuple's by position.
        #[track_caller]
        pub fn $method(&self, other: impl Borrow<Self>) -> Result<Self> {
            let (left, right) = self.aligned_with(other.borrow())?;
            left.$method(right)?.as_dataset()
        }
    )*};
}

impl<T: SparkType> Dataset<T> {
    /// The caller guarantees that the rows of `frame` can be read as `T`s.
    pub(crate) fn new(frame: DataFrame) -> Self {
        Self { frame, rows: PhantomData }
    }

    /// The frame, without its type.
    pub fn to_df(&self) -> DataFrame {
        self.frame.clone()
    }

    /// All the rows.
    #[track_caller]
    pub fn collect(&self) -> Result<Vec<T>> {
        self.frame.collect_as()
    }

    /// The first row, if there is one.
    #[track_caller]
    pub fn first(&self) -> Result<Option<T>> {
        self.frame.first_as()
    }

    /// The same as [`first`](Self::first).
    #[track_caller]
    pub fn head(&self) -> Result<Option<T>> {
        self.first()
    }

    /// The same as [`take`](Self::take).
    #[track_caller]
    pub fn head_with_rows(&self, rows: usize) -> Result<Vec<T>> {
        self.take(rows)
    }

    /// The first rows, that many at most.
    #[track_caller]
    pub fn take(&self, rows: usize) -> Result<Vec<T>> {
        self.limit(rows)?.collect()
    }

    /// The last rows, that many at most.
    #[track_caller]
    pub fn tail(&self, rows: usize) -> Result<Vec<T>> {
        self.frame.last_rows(rows)?.collect_as()
    }

    /// Goes through the rows, which are computed a partition at a time.
    #[track_caller]
    pub fn to_local_iterator(&self) -> Result<LocalIterator<T>> {
        self.frame.to_local_iterator_as()
    }

    keep_type! {
        alias(name: &str);
        limit(rows: usize);
        offset(rows: usize);
        distinct();
        drop_duplicates();
        drop_duplicates_with_subset(subset: impl IntoNames);
        drop_duplicates_within_watermark();
        drop_duplicates_within_watermark_with_subset(subset: impl IntoNames);
        sort(columns: impl IntoColumns);
        order_by(columns: impl IntoColumns);
        sort_within_partitions(columns: impl IntoColumns);
        sample(fraction: f64);
        sample_with_seed(fraction: f64, seed: i64);
        sample_with_replacement(fraction: f64);
        sample_with_replacement_with_seed(fraction: f64, seed: i64);
        observe(observation: &Observation, aggregates: impl IntoColumns);
        observe_with_name(name: &str, aggregates: impl IntoColumns);
        with_watermark(event_time: &str, delay: &str);
        repartition(partitions: usize);
        repartition_by(columns: impl IntoColumns);
        repartition_with_columns(partitions: usize, columns: impl IntoColumns);
        repartition_by_range(columns: impl IntoColumns);
        repartition_by_range_with_partitions(partitions: usize, columns: impl IntoColumns);
        repartition_by_id(partitions: usize, id: impl IntoColumn);
        coalesce(partitions: usize);
        hint(name: &str);
        hint_with_parameters(name: &str, parameters: impl SqlArgs);
        cache();
        persist();
        persist_with_level(level: StorageLevel);
        unpersist();
        unpersist_blocking();
        checkpoint();
        checkpoint_lazy();
        local_checkpoint();
        local_checkpoint_lazy();
        local_checkpoint_with_level(level: StorageLevel);
    }

    /// [`DataFrame::random_split`], keeping the type.
    #[track_caller]
    pub fn random_split<W: Weights>(&self, weights: W) -> Result<W::Parts<Self>> {
        self.frame.split(weights, None, Self::new)
    }

    /// [`DataFrame::random_split_with_seed`], keeping the type.
    #[track_caller]
    pub fn random_split_with_seed<W: Weights>(
        &self,
        weights: W,
        seed: i64,
    ) -> Result<W::Parts<Self>> {
        self.frame.split(weights, Some(seed), Self::new)
    }

    /// [`DataFrame::transform`], for a function of a dataset.
    pub fn transform<R>(&self, step: impl FnOnce(&Self) -> R) -> R {
        step(self)
    }

    /// [`DataFrame::semi_join`], keeping the type and the order of the columns.
    #[track_caller]
    pub fn semi_join(&self, right: impl AsRef<DataFrame>, on: impl NamesOrColumns) -> Result<Self> {
        in_order(&self.frame.semi_join(right, on)?, self.frame.cached_schema()?).map(Self::new)
    }

    /// [`DataFrame::anti_join`], keeping the type and the order of the columns.
    #[track_caller]
    pub fn anti_join(&self, right: impl AsRef<DataFrame>, on: impl NamesOrColumns) -> Result<Self> {
        in_order(&self.frame.anti_join(right, on)?, self.frame.cached_schema()?).map(Self::new)
    }

    combine!(union union_all intersect intersect_all subtract except_all);

    /// [`DataFrame::union_by_name`], keeping the type.
    #[track_caller]
    pub fn union_by_name(&self, other: impl Borrow<Self>) -> Result<Self> {
        let other = other.borrow();
        let (left, right) = match T::BY_NAME {
            true => self.aligned_with(other)?,
            false => aligned(self, other, None)?,
        };
        left.union_by_name(right)?.as_dataset()
    }

    #[track_caller]
    fn aligned_with(&self, other: &Self) -> Result<(DataFrame, DataFrame)> {
        let (ours, theirs) = (self.frame.cached_schema()?, other.frame.cached_schema()?);
        if !spans_all_columns::<T>(ours) {
            return aligned(self, other, Some(&<(T,)>::schema()));
        }
        let lacks = |field: &StructField| theirs.field(field.name()).is_err();
        if T::BY_NAME && ours.names() != theirs.names() && ours.iter().any(lacks) {
            return Err(different_fields(ours, theirs).at_caller());
        }
        aligned(self, other, Some(&T::schema()))
    }
}

/// `frame` with its columns in the order that they have in `schema`.
#[track_caller]
fn in_order(frame: &DataFrame, schema: &StructType) -> Result<DataFrame> {
    if frame.cached_schema()?.names() == schema.names() {
        return Ok(frame.clone());
    }
    let quoted = schema.iter().map(|field| quote_identifier(field.name()));
    frame.select(quoted.collect::<Vec<_>>())
}

impl<T> Deref for Dataset<T> {
    type Target = DataFrame;

    fn deref(&self) -> &DataFrame {
        &self.frame
    }
}

impl<T> AsRef<DataFrame> for Dataset<T> {
    fn as_ref(&self) -> &DataFrame {
        &self.frame
    }
}

impl<T> From<Dataset<T>> for DataFrame {
    fn from(dataset: Dataset<T>) -> Self {
        dataset.frame
    }
}

impl<T> Clone for Dataset<T> {
    fn clone(&self) -> Self {
        Self { frame: self.frame.clone(), rows: PhantomData }
    }
}

impl<T> ToJvm for Dataset<T> {
    fn into_term(self) -> Term {
        self.frame.into_term()
    }
}

impl<T> fmt::Debug for Dataset<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dataset<{}>({:?})", std::any::type_name::<T>(), self.frame)
    }
}
