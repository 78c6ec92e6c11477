//! `Stage`, the untyped core of every MLlib wrapper: a class, a uid, and the params that were set
//! from Rust.

use std::fmt;
use std::hash::{BuildHasher, RandomState};

use super::param_map::{Entry, ParamMap};
use super::versions::SINCE;
use crate::bridge::{FromJvm, JvmArgs, JvmObject, Term, ToJvm};
use crate::sql::SparkSession;
use crate::{Error, ErrorKind, Result, scala_api};

/// An MLlib object, and the params that were set on it from Rust.
///
/// It is a value: setting a param never changes an object that a clone shares.
#[derive(Clone)]
pub struct Stage {
    class: String,
    uid: String,
    /// The JVM object of a stage that was fitted or loaded. Any other stage is constructed anew by
    /// each call.
    object: Option<JvmObject>,
    /// In the order in which they were last set, since setting one may clear another.
    params: Vec<(String, ParamValue)>,
}

/// The value of a param.
#[derive(Clone)]
pub(super) enum ParamValue {
    Plain(Term),
    /// A term, with the text that `Display` shows for it.
    Shown(Term, String),
    Stage(Stage),
    Stages(Vec<Stage>),
    Maps(Vec<ParamMap>),
    Cleared,
}

impl ParamValue {
    pub(super) fn shown(value: impl ToJvm + fmt::Display) -> Self {
        let text = value.to_string();
        Self::Shown(value.into_term(), text)
    }

    /// `None` if the param is to be cleared.
    pub(super) fn term(&self) -> Option<Term> {
        Some(match self {
            Self::Plain(term) | Self::Shown(term, _) => term.clone(),
            Self::Stage(stage) => stage.term(),
            Self::Stages(stages) => Term::list(stages.iter().map(Stage::term)),
            Self::Maps(maps) => Term::list(maps),
            Self::Cleared => return None,
        })
    }
}

impl fmt::Display for ParamValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(term) => write!(f, "{term:?}"),
            Self::Shown(_, text) => f.write_str(text),
            Self::Stage(stage) => write!(f, "{stage}"),
            Self::Stages(stages) => write!(f, "{stages:?}"),
            Self::Maps(maps) => write!(f, "{maps:?}"),
            Self::Cleared => f.write_str("its default"),
        }
    }
}

impl Stage {
    pub(super) fn new(class: &str) -> Self {
        let random = RandomState::new().hash_one(()) >> 16;
        let uid = format!("{}_{random:012x}", simple_name(class));
        Self { class: class.to_owned(), uid, object: None, params: Vec::new() }
    }

    /// Wraps a stage that exists in the JVM.
    #[track_caller]
    pub(super) fn adopt(object: JvmObject) -> Result<Self> {
        let (class, uid) = (object.class_name()?, object.call("uid", ())?);
        let stage = Self { class, uid, object: Some(object), params: Vec::new() };
        if stage.class != "org.apache.spark.ml.Pipeline" {
            return Ok(stage);
        }
        // A loaded pipeline's stages are needed here, for more to be added after them.
        let stages = stage.stages("getStages")?;
        Ok(stage.with("stages", ParamValue::Stages(stages)))
    }

    /// Wraps it, if it is of a class that `T` stands for.
    pub(super) fn downcast<T: Wrapper>(self) -> Result<T> {
        if T::CLASSES.contains(&self.class()) {
            return Ok(T::wrap(self));
        }
        let (is, wanted) = (self.name(), simple_name(T::CLASS));
        let message = format!("the stage is of class {is}, not {wanted}; ask for that type");
        Err(Error::new(ErrorKind::Type, message))
    }

    pub(super) fn class(&self) -> &str {
        &self.class
    }

    pub(super) fn name(&self) -> &str {
        simple_name(&self.class)
    }

    pub(super) fn uid(&self) -> &str {
        &self.uid
    }

    pub(super) fn set(self, param: &str, value: impl ToJvm) -> Self {
        self.with(param, ParamValue::Plain(value.into_term()))
    }

    pub(super) fn with(mut self, param: &str, value: ParamValue) -> Self {
        self.params.retain(|(name, _)| name != param);
        self.params.push((param.to_owned(), value));
        self
    }

    pub(super) fn param(&self, param: &str) -> Option<&ParamValue> {
        self.params.iter().find(|(name, _)| name == param).map(|(_, value)| value)
    }

    pub(super) fn params(&self) -> &[(String, ParamValue)] {
        &self.params
    }

    /// The same stage, without the params that were set from Rust.
    pub(super) fn bare(&self) -> Self {
        Self { params: Vec::new(), ..self.clone() }
    }

    /// Whether this stage, or one inside it, may have that uid. It is false only if that is
    /// certain.
    pub(super) fn may_hold(&self, uid: &str) -> bool {
        let holds = |(name, value): &(String, ParamValue)| match value {
            ParamValue::Stage(stage) => stage.may_hold(uid),
            ParamValue::Stages(stages) => stages.iter().any(|stage| stage.may_hold(uid)),
            ParamValue::Plain(_) => matches!(name.as_str(), "classifier" | "estimator" | "stages"),
            _ => false,
        };
        let nests = ["CrossValidator", "OneVsRest", "PipelineModel", "TrainValidationSplit"];
        let is_opaque = self.object.is_some() && nests.iter().any(|n| self.name().starts_with(n));
        self.uid == uid || is_opaque || self.params.iter().any(holds)
    }

    /// The JVM calls that construct or copy the stage, and then set its params.
    pub(super) fn term(&self) -> Term {
        if let (Some(ParamValue::Stage(estimator)), Some(ParamValue::Maps(maps))) =
            (self.param("estimator"), self.param("estimatorParamMaps"))
            && let Err(error) = maps.iter().try_for_each(|map| map.check(estimator))
        {
            return Term::failed(error);
        }
        let base = match &self.object {
            None => self.construct(),
            Some(object) if self.params.is_empty() => object.term(),
            Some(object) => object.term().call("copy", (ParamMap::new(),)),
        };
        self.params.iter().fold(base, |stage, (param, value)| match value.term() {
            Some(value) => Term::call_static(scala_api::STAGES, "set", (stage, param, value)),
            None => Term::call_static(scala_api::STAGES, "clear", (stage, param)),
        })
    }

    fn construct(&self) -> Term {
        require_class_support(&self.class, Term::construct(&self.class, (&self.uid,)))
    }

    #[track_caller]
    pub(super) fn get<T: FromJvm>(&self, spark: &SparkSession, param: &str) -> Result<T> {
        spark.eval(&Term::call_static(scala_api::STAGES, "get", (self.term(), param)))
    }

    /// The stages that the method `getter` of a pipeline gives.
    #[track_caller]
    pub(super) fn stages(&self, getter: &str) -> Result<Vec<Stage>> {
        self.call::<Vec<JvmObject>>(getter, ())?.into_iter().map(Stage::adopt).collect()
    }

    /// Calls a method of a fitted model.
    #[track_caller]
    pub(super) fn call<T: FromJvm>(&self, method: &str, args: impl JvmArgs) -> Result<T> {
        match &self.object {
            Some(object) => object.jvm().eval(&self.term().call(method, args)),
            None => Err(Error::internal(format!("{} was never fitted", self.uid))),
        }
    }
}

impl ParamMap {
    pub(super) fn of(stage: &Stage) -> Self {
        let entry = |(name, value): &(String, ParamValue)| {
            let cleared = || Error::invalid(format!("a map can't clear `{name}`; give it a value"));
            let term = value.term().unwrap_or_else(|| Term::failed(cleared()));
            let pair =
                Term::call_static(scala_api::STAGES, "pair", (stage.bare().term(), name, term));
            Entry { uid: stage.uid().to_owned(), name: name.clone(), text: value.to_string(), pair }
        };
        Self(stage.params().iter().map(entry).collect())
    }

    /// Fails if an entry is for a stage that is not part of `stage`. Spark would ignore it, so that
    /// a search would try the same thing many times.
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

    /// A term for a copy of `stage` with these values.
    pub(super) fn applied_to(&self, stage: &Stage) -> Term {
        self.check(stage).map_or_else(Term::failed, |()| stage.term().call("copy", (self,)))
    }
}

/// Makes `term` fail with a clear error on a Spark that is too old for the class.
pub(super) fn require_class_support(class: &str, term: Term) -> Term {
    match SINCE.iter().find(|(name, ..)| *name == simple_name(class)) {
        Some(&(name, major, minor)) => term.since(major, minor, name),
        None => term,
    }
}

pub(super) fn simple_name(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}

/// The class, and the params that were set: `LogisticRegression(maxIter=10)`.
impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut set: Vec<_> =
            self.params.iter().filter(|(_, value)| !matches!(value, ParamValue::Cleared)).collect();
        set.sort_by_key(|(param, _)| param);
        let set: Vec<_> = set.iter().map(|(param, value)| format!("{param}={value}")).collect();
        write!(f, "{}({})", self.name(), set.join(", "))
    }
}

impl fmt::Debug for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Seals the public traits, and joins each wrapper to its [`Stage`].
pub trait Wrapper: Sized {
    const CLASS: &'static str;
    /// The classes that its objects can have: others only if `CLASS` is abstract.
    const CLASSES: &'static [&'static str];

    fn inner(&self) -> &Stage;

    fn wrap(stage: Stage) -> Self;
}
