//! Values for the params of one or more stages, and grids of them.

use std::fmt;

use super::Params;
use super::macros::from_object;
use super::stage::{Stage, Value};
use crate::bridge::{FromJvm, JvmObject, Term, ToJvm};
use crate::sql::SparkSession;
use crate::{Error, Result, scala_api};

/// Values that override params for one fit or transform, also of stages inside a pipeline.
///
/// A param is named by its stage and its setter. A stage is known by its uid, which its clones
/// share.
///
/// ```
/// use firesteel::ml::ParamMap;
/// use firesteel::ml::classification::LogisticRegression;
///
/// let learner = LogisticRegression::new();
/// let map = ParamMap::new().put(&learner, LogisticRegression::set_max_iter, 5);
/// assert_eq!(map.to_string(), "{maxIter=5}");
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct ParamMap(Vec<Entry>);

#[derive(Clone)]
struct Entry {
    uid: String,
    name: String,
    text: String,
    /// Spark's `ParamPair`.
    pair: Term,
}

impl ParamMap {
    /// No entries.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds what `set` does to `stage` with `value`. It is a setter, or a closure of setters.
    pub fn put<P: Params, T>(self, stage: &P, set: impl FnOnce(P, T) -> P, value: T) -> Self {
        self.merge(&Self::of(set(P::wrap(stage.inner().bare()), value).inner()))
    }

    fn of(stage: &Stage) -> Self {
        let entry = |(name, value): &(String, Value)| {
            let cleared = || Error::invalid(format!("a map can't clear `{name}`; give it a value"));
            let term = value.term().unwrap_or_else(|| Term::failed(cleared()));
            let pair =
                Term::call_static(scala_api::STAGES, "pair", (stage.bare().term(), name, term));
            Entry { uid: stage.uid().to_owned(), name: name.clone(), text: value.to_string(), pair }
        };
        Self(stage.params().iter().map(entry).collect())
    }

    fn merge(mut self, later: &Self) -> Self {
        self.0.retain(|entry| later.find(&entry.uid, &entry.name).is_none());
        self.0.extend(later.0.iter().cloned());
        self
    }

    fn find(&self, uid: &str, name: &str) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.uid == uid && entry.name == name)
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

    /// How many entries there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Spark ignores an entry for another stage, so that a search would try one thing many times.
    pub(super) fn check(&self, stage: &Stage) -> Result<()> {
        let Some(Entry { uid, name, .. }) = self.0.iter().find(|e| !stage.may_hold(&e.uid)) else {
            return Ok(());
        };
        Err(Error::invalid(format!(
            "the param `{name}` is given for {uid}, which is neither {} nor a part of it; name the \
             same stage or a clone of it, not another made by `new()`",
            stage.uid()
        )))
    }

    /// `stage` with these values.
    pub(super) fn applied_to(&self, stage: &Stage) -> Term {
        self.check(stage).map_or_else(Term::failed, |()| stage.term().call("copy", (self,)))
    }
}

impl ToJvm for ParamMap {
    fn into_term(self) -> Term {
        let empty = Term::construct("org.apache.spark.ml.param.ParamMap", ());
        self.0.into_iter().fold(empty, |map, entry| map.call("put", (entry.pair,)))
    }
}

from_object!(ParamMap, |object| {
    let pairs: Vec<JvmObject> = object.jvm().call_static(scala_api::STAGES, "pairs", (&object,))?;
    let texts: Vec<Vec<String>> =
        object.jvm().call_static(scala_api::STAGES, "describe", (&object,))?;
    let entry = |(pair, texts): (JvmObject, Vec<String>)| {
        let [uid, name, text] = texts.try_into().map_err(|_| Error::internal("a bad param"))?;
        Ok(Entry { uid, name, text, pair: pair.term() })
    };
    pairs.into_iter().zip(texts).map(entry).collect::<Result<_>>().map(Self)
});

impl fmt::Display for ParamMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries: Vec<_> = self.0.iter().map(|e| format!("{}={}", e.name, e.text)).collect();
        f.pad(&format!("{{{}}}", entries.join(", ")))
    }
}

impl fmt::Debug for ParamMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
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
