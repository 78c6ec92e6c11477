//! Builds param maps with the stages' typed setters, singly or as a grid for tuning.

use super::{ParamMap, Params};
use crate::Result;
use crate::bridge::FromJvm;
use crate::sql::SparkSession;

impl ParamMap {
    /// Adds what `set` does to `stage` with `value`. It is a setter, or a closure of setters.
    pub fn put<P: Params, T>(self, stage: &P, set: impl FnOnce(P, T) -> P, value: T) -> Self {
        self.merge(&Self::of(set(P::wrap(stage.inner().bare()), value).inner()))
    }

    /// The value of the param of `stage` that Spark calls `name`, if there is one.
    #[track_caller]
    pub fn get<T: FromJvm>(
        &self,
        spark: &SparkSession,
        stage: &impl Params,
        name: &str,
    ) -> Result<Option<T>> {
        let Some(entry) = self.find(stage.uid(), name) else { return Ok(None) };
        spark.eval(&entry.pair.call("value", ())).map(Some)
    }
}

/// Makes a [`ParamMap`] for each combination of values.
///
/// ```
/// use firesteel::ml::classification::RandomForestClassifier as Forest;
/// use firesteel::ml::tuning::ParamGridBuilder;
///
/// let forest = Forest::new();
/// let grid = ParamGridBuilder::new()
///     .add_grid(&forest, Forest::set_max_depth, [2, 5])
///     .add_grid(&forest, Forest::set_num_trees, [10, 30, 50])
///     .build();
/// assert_eq!(grid.len(), 6);
/// assert_eq!(grid[1].to_string(), "{maxDepth=2, numTrees=30}");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ParamGridBuilder {
    axes: Vec<Vec<ParamMap>>,
}

impl ParamGridBuilder {
    /// A grid of one empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries each of `values`, as [`ParamMap::put`] takes them. Earlier values of the same param
    /// are dropped.
    pub fn add_grid<P: Params, T>(
        self,
        stage: &P,
        set: impl Fn(P, T) -> P,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        self.add(values.into_iter().map(|value| ParamMap::new().put(stage, &set, value)).collect())
    }

    /// Gives every map the entries of `fixed`.
    pub fn base_on(self, fixed: ParamMap) -> Self {
        fixed.0.into_iter().fold(self, |grid, entry| grid.add(vec![ParamMap(vec![entry])]))
    }

    fn add(mut self, axis: Vec<ParamMap>) -> Self {
        let params = |axis: &[ParamMap]| -> Vec<(String, String)> {
            let entries = axis.first().into_iter().flat_map(|map| &map.0);
            entries.map(|entry| (entry.uid.clone(), entry.name.clone())).collect()
        };
        match self.axes.iter_mut().find(|known| params(known) == params(&axis)) {
            Some(known) => *known = axis,
            None => self.axes.push(axis),
        }
        self
    }

    /// The maps. The param that was added last changes fastest.
    pub fn build(&self) -> Vec<ParamMap> {
        self.axes.iter().fold(vec![ParamMap::new()], |maps, axis| {
            maps.iter().flat_map(|map| axis.iter().map(|more| map.clone().merge(more))).collect()
        })
    }
}
