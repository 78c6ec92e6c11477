//! What every MLlib wrapper holds, and the macros that the generated wrappers are written in.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{BuildHasher, RandomState};

use super::pipeline::{self, Pipeline};
use crate::Result;
use crate::bridge::{FromJvm, JvmObject, Term, ToJvm};

const PARAM_MAP: &str = "org.apache.spark.ml.param.ParamMap";

/// An MLlib object, and the params that were set on it from Rust.
///
/// It is a value: setting a param never changes an object that a clone shares.
#[derive(Clone)]
pub struct Stage {
    class: String,
    uid: String,
    /// Set for a stage that was fitted or loaded. Any other is constructed by each call.
    object: Option<JvmObject>,
    params: BTreeMap<&'static str, Value>,
}

/// The value of a param.
#[derive(Clone)]
pub(super) enum Value {
    Plain(Term),
    Stages(Vec<Stage>),
}

impl Stage {
    pub(super) fn new(class: &str) -> Self {
        let random = RandomState::new().hash_one(()) >> 16;
        let uid = format!("{}_{random:012x}", simple_name(class));
        Self { class: class.to_owned(), uid, object: None, params: BTreeMap::new() }
    }

    #[track_caller]
    pub(super) fn adopt(object: JvmObject) -> Result<Self> {
        let (class, uid) = (object.class_name()?, object.call("uid", ())?);
        let stage = Self { class, uid, object: Some(object), params: BTreeMap::new() };
        if stage.class != Pipeline::CLASS {
            return Ok(stage);
        }
        // A loaded pipeline's stages are needed here, for more to be added after them.
        let stages = pipeline::stages(&stage, "getStages")?;
        Ok(stage.with("stages", Value::Stages(stages)))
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

    pub(super) fn set(self, param: &'static str, value: impl ToJvm) -> Self {
        self.with(param, Value::Plain(value.into_term()))
    }

    pub(super) fn with(mut self, param: &'static str, value: Value) -> Self {
        self.params.insert(param, value);
        self
    }

    pub(super) fn param(&self, param: &str) -> Option<&Value> {
        self.params.get(param)
    }

    pub(super) fn term(&self) -> Term {
        let base = match &self.object {
            None => Term::construct(&self.class, (&self.uid,)),
            Some(object) if self.params.is_empty() => object.term(),
            Some(object) => object.term().call("copy", (Term::construct(PARAM_MAP, ()),)),
        };
        self.params.iter().fold(base, |stage, (param, value)| {
            let value = match value {
                Value::Plain(term) => term.clone(),
                Value::Stages(stages) => Term::list(stages.iter().map(Self::term)),
            };
            stage.call(&format!("set{}{}", param[..1].to_uppercase(), &param[1..]), (value,))
        })
    }

    /// Reads what a fitted model has learnt.
    #[track_caller]
    pub(super) fn attribute<T: FromJvm>(&self, name: &str) -> Result<T> {
        match &self.object {
            Some(object) => object.call(name, ()),
            None => Err(crate::Error::internal(format!("{} was never fitted", self.uid))),
        }
    }
}

fn simple_name(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}

/// The class, and the params that were set: `LogisticRegression(maxIter=10)`.
impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let params = self.params.iter().map(|(param, value)| match value {
            Value::Plain(term) => format!("{param}={term:?}"),
            Value::Stages(stages) => format!("{param}={stages:?}"),
        });
        write!(f, "{}({})", self.name(), params.collect::<Vec<_>>().join(", "))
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

    fn inner(&self) -> &Stage;

    fn wrap(stage: Stage) -> Self;
}

/// Declares a wrapper. A model has no `new`, since only `fit` and `load` make one.
macro_rules! wrapper {
    ($(#[$doc:meta])* estimator $name:ident -> $model:ident = $class:literal) => {
        $crate::ml::stage::wrapper!($(#[$doc])* @new $name = $class);
        impl $crate::ml::PipelineStage for $name {}
        impl $crate::ml::Estimator for $name {
            type Model = $model;
        }
    };
    ($(#[$doc:meta])* transformer $name:ident = $class:literal) => {
        $crate::ml::stage::wrapper!($(#[$doc])* @new $name = $class);
        impl $crate::ml::PipelineStage for $name {}
        impl $crate::ml::Transformer for $name {}
    };
    ($(#[$doc:meta])* model $name:ident = $class:literal) => {
        $crate::ml::stage::wrapper!($(#[$doc])* @type $name = $class);
        impl $crate::ml::PipelineStage for $name {}
        impl $crate::ml::Transformer for $name {}
    };
    ($(#[$doc:meta])* evaluator $name:ident = $class:literal) => {
        $crate::ml::stage::wrapper!($(#[$doc])* @new $name = $class);
        impl $crate::ml::Evaluator for $name {}
    };
    ($(#[$doc:meta])* @new $name:ident = $class:literal) => {
        $crate::ml::stage::wrapper!($(#[$doc])* @type $name = $class);
        impl $name {
            /// Starts from Spark's defaults. It needs no JVM.
            pub fn new() -> Self {
                Self($crate::ml::stage::Stage::new($class))
            }
        }
        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
    ($(#[$doc:meta])* @type $name:ident = $class:literal) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[must_use]
        pub struct $name(pub(in $crate::ml) $crate::ml::stage::Stage);

        impl $crate::ml::stage::Wrapper for $name {
            const CLASS: &'static str = $class;

            fn inner(&self) -> &$crate::ml::stage::Stage {
                &self.0
            }

            fn wrap(stage: $crate::ml::stage::Stage) -> Self {
                Self(stage)
            }
        }
        impl $crate::ml::Params for $name {}
        impl $crate::bridge::ToJvm for $name {
            fn into_term(self) -> $crate::bridge::Term {
                self.0.term()
            }
        }
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }
        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

/// Declares setters, as `name("sparkName", type);`.
macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident($param:literal, $($kind:tt)+);)*) => {
        $($crate::ml::stage::setters!(@one $(#[$doc])* $name $param $($kind)+);)*
    };
    (@one $(#[$doc:meta])* $name:ident $param:literal str) => {
        $(#[$doc])*
        pub fn $name(self, value: impl AsRef<str>) -> Self {
            Self(self.0.set($param, value.as_ref()))
        }
    };
    (@one $(#[$doc:meta])* $name:ident $param:literal [str]) => {
        $(#[$doc])*
        pub fn $name(self, values: impl IntoIterator<Item: AsRef<str>>) -> Self {
            let values = values.into_iter().map(|value| value.as_ref().to_owned());
            Self(self.0.set($param, $crate::bridge::Term::list(values)))
        }
    };
    (@one $(#[$doc:meta])* $name:ident $param:literal [$item:ty]) => {
        $(#[$doc])*
        pub fn $name(self, values: impl IntoIterator<Item = $item>) -> Self {
            Self(self.0.set($param, $crate::bridge::Term::list(values)))
        }
    };
    (@one $(#[$doc:meta])* $name:ident $param:literal enum $choice:ident) => {
        $(#[$doc])*
        pub fn $name(self, value: $crate::ml::param::$choice) -> Self {
            Self(self.0.set($param, value.to_string()))
        }
    };
    (@one $(#[$doc:meta])* $name:ident $param:literal $plain:ty) => {
        $(#[$doc])*
        pub fn $name(self, value: $plain) -> Self {
            Self(self.0.set($param, value))
        }
    };
}

/// Declares what a model has learnt, as `name("sparkName") -> type;`.
macro_rules! attributes {
    ($($(#[$doc:meta])* $name:ident($method:literal) -> $result:ty;)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $name(&self) -> $crate::Result<$result> {
            self.0.attribute($method)
        }
    )*};
}

/// Declares the closed set of a param's values. `Display` gives Spark's word.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* $variant,)*
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $word,)*
                })
            }
        }
    };
}

pub(super) use {attributes, choices, setters, wrapper};
