//! A map from the params of stages to values, as in Spark's `ParamMap`.

use std::fmt;

use super::from_object::from_object;
use crate::bridge::{JvmObject, Term, ToJvm};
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
pub struct ParamMap(pub(super) Vec<Entry>);

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) uid: String,
    pub(super) name: String,
    pub(super) text: String,
    /// Spark's `ParamPair`.
    pub(super) pair: Term,
}

impl ParamMap {
    /// No entries.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn merge(mut self, later: &Self) -> Self {
        self.0.retain(|entry| later.find(&entry.uid, &entry.name).is_none());
        self.0.extend(later.0.iter().cloned());
        self
    }

    pub(super) fn find(&self, uid: &str, name: &str) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.uid == uid && entry.name == name)
    }

    /// How many entries there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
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
