//! Applies Rust functions of Arrow batches to a frame's partitions, groups and cogroups.

use arrow_array::RecordBatch;

use super::columns::FlowSide;
use super::function::{CallScope, IntoUdf, IteratorUdf, Sealed};
use super::{Batches, FromRow};
use crate::sql::{DataFrame, GroupedData};
use crate::types::{IntoSchema, StructType, order_by_name};
use crate::worker::Absent;
use crate::{Error, Result};

/// A function's parameters, where those are `Sides`, or a key and then `Sides`.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "the function takes `{Self}`, but this method gives it `{Sides}`",
    note = "the group's key may come first, as a `SparkType` or a `Row`"
)]
pub trait GroupArguments<Sides> {
    #[doc(hidden)]
    fn key_columns(keys: Sealed<&StructType>) -> Result<Vec<usize>>;
}

macro_rules! group_arguments {
    ($([$($generic:ident)?] $all:ty, $sides:ty, $key:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generic: FromRow)?> GroupArguments<$sides> for $all {
            fn key_columns(keys: Sealed<&StructType>) -> Result<Vec<usize>> {
                <$key>::columns(keys.0)
            }
        }
    )*};
}

group_arguments! {
    [] (Batches,), (Batches,), Absent;
    [K] (K, Batches), (Batches,), K;
    [] (Batches, Batches), (Batches, Batches), Absent;
    [K] (K, Batches, Batches), (Batches, Batches), K;
}

impl DataFrame {
    /// The batches that `function` gives for each partition, an empty one too. Their columns are
    /// matched to `schema` by name, and must have its types.
    #[track_caller]
    pub fn map_in_arrow(
        &self,
        function: impl IntoUdf<IteratorUdf<(Batches,), RecordBatch>>,
        schema: impl IntoSchema,
    ) -> Result<DataFrame> {
        let side = self.partitions::<Batches>()?;
        function.into_udf().0.apply_for_batches(schema, CallScope::Partitions, &[side])
    }
}

impl GroupedData {
    /// The batches that `function` gives for each group, as in [`DataFrame::map_in_arrow`].
    #[track_caller]
    pub fn apply_in_arrow<Args: GroupArguments<(Batches,)>>(
        &self,
        function: impl IntoUdf<IteratorUdf<Args, RecordBatch>>,
        schema: impl IntoSchema,
    ) -> Result<DataFrame> {
        let side = self.side::<Args, _>()?;
        function.into_udf().0.apply_for_batches(schema, CallScope::Groups, &[side])
    }

    /// Pairs these groups with those of `other` that have the same key.
    pub fn cogroup(&self, other: &GroupedData) -> CogroupedData {
        CogroupedData { left: self.clone(), right: other.clone() }
    }

    #[track_caller]
    fn side<Args: GroupArguments<Sides>, Sides>(&self) -> Result<FlowSide> {
        let Some((frame, keys)) = &self.plain else {
            let message = "a Rust function needs the groups of `group_by`, with no rollup, cube, \
                           grouping sets or pivot";
            return Err(Error::invalid(message).at_caller());
        };
        let side = FlowSide::grouped(frame, keys.clone())?;
        // The key's type is checked, but the groups are those of all the columns.
        side.keys.read_by(|keys| Args::key_columns(Sealed(keys))).map(|_| side)
    }
}

/// The groups of two frames, paired by their keys, which have the same types in the same order.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let pairs = spark.range(3)?.group_by("id").cogroup(&spark.range(2)?.group_by("id"));
/// let unmatched = udf_fn!(|left: Batches, mut right: Batches| {
///     let is_matched = right.next().is_some();
///     left.filter(move |_| !is_matched)
/// });
/// assert_eq!(pairs.apply_in_arrow(unmatched, "id BIGINT")?.collect_as::<i64>()?, [2]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "groups do nothing until a function is applied to them"]
pub struct CogroupedData {
    left: GroupedData,
    right: GroupedData,
}

impl CogroupedData {
    /// The batches that `function` gives for each key of either side, as in
    /// [`DataFrame::map_in_arrow`].
    #[track_caller]
    pub fn apply_in_arrow<Args: GroupArguments<(Batches, Batches)>>(
        &self,
        function: impl IntoUdf<IteratorUdf<Args, RecordBatch>>,
        schema: impl IntoSchema,
    ) -> Result<DataFrame> {
        let sides = [self.left.side::<Args, _>()?, self.right.side::<Args, _>()?];
        let [left, right] = sides.each_ref().map(|side| side.keys.schema().names());
        if left.len() == right.len() && !matches!(order_by_name(&right, &left), Ok(None)) {
            let message = format!(
                "a cogroup pairs keys by position, but a name stands at different positions in \
                 {left:?} and {right:?}; list them in the same order, or `alias` those of one side \
                 if they are meant to cross"
            );
            return Err(Error::invalid(message).at_caller());
        }
        function.into_udf().0.apply_for_batches(schema, CallScope::Groups, &sides)
    }
}
