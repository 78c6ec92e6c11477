//! The macros that define the generated MLlib wrappers.
//!
//! They make thousands of small functions. Each is `#[inline]`, so that only those which an app
//! uses are ever compiled to machine code.

/// Declares a wrapper of a class under `org.apache.spark.ml`. A model has no `new`, since only
/// `fit` and `load` make one. An abstract model's subclasses follow it after `|`.
macro_rules! wrapper {
    ($(#[$doc:meta])* estimator $name:ident -> $model:ident = $class:literal) => {
        $crate::ml::macros::wrapper!($(#[$doc])* algorithm $name = $class);
        impl $crate::ml::PipelineStage for $name {}
        impl $crate::ml::Estimator for $name {
            type Model = $model;
        }
    };
    ($(#[$doc:meta])* transformer $name:ident = $class:literal) => {
        $crate::ml::macros::wrapper!($(#[$doc])* algorithm $name = $class);
        impl $crate::ml::PipelineStage for $name {}
        impl $crate::ml::Transformer for $name {}
    };
    ($(#[$doc:meta])* model $name:ident = $class:literal $(| $subclass:literal)*) => {
        $crate::ml::macros::wrapper!($(#[$doc])* @type $name = $class, [$($subclass)* $class]);
        impl $crate::ml::PipelineStage for $name {}
        impl $crate::ml::Transformer for $name {}
    };
    ($(#[$doc:meta])* evaluator $name:ident = $class:literal) => {
        $crate::ml::macros::wrapper!($(#[$doc])* algorithm $name = $class);
        impl $crate::ml::Evaluator for $name {}
    };
    ($(#[$doc:meta])* algorithm $name:ident = $class:literal) => {
        $crate::ml::macros::wrapper!($(#[$doc])* @type $name = $class, [$class]);
        impl $name {
            /// Starts from Spark's defaults. It needs no JVM.
            #[inline]
            pub fn new() -> Self {
                Self($crate::ml::stage::Stage::new(concat!("org.apache.spark.ml.", $class)))
            }
        }
        impl Default for $name {
            #[inline]
            fn default() -> Self {
                Self::new()
            }
        }
    };
    ($(#[$doc:meta])* @type $name:ident = $class:literal, [$($any:literal)+]) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[must_use]
        pub struct $name(pub(in $crate::ml) $crate::ml::stage::Stage);

        impl $crate::ml::stage::Wrapper for $name {
            const CLASS: &'static str = concat!("org.apache.spark.ml.", $class);
            const CLASSES: &'static [&'static str] = &[$(concat!("org.apache.spark.ml.", $any)),+];

            #[inline]
            fn inner(&self) -> &$crate::ml::stage::Stage {
                &self.0
            }

            #[inline]
            fn wrap(stage: $crate::ml::stage::Stage) -> Self {
                Self(stage)
            }
        }
        impl $crate::ml::Params for $name {}
        impl $crate::bridge::ToJvm for $name {
            #[inline]
            fn into_term(self) -> $crate::bridge::Term {
                self.0.term()
            }
        }
        $crate::ml::from_object::from_object!($name, |object| {
            $crate::ml::stage::Stage::adopt(object)?.downcast()
        });
        impl std::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }
        impl std::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

/// Declares the handle of a summary.
macro_rules! summary {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name(pub(in $crate::ml) $crate::bridge::JvmObject);

        impl $crate::bridge::ToJvm for $name {
            #[inline]
            fn into_term(self) -> $crate::bridge::Term {
                self.0.term()
            }
        }
        $crate::ml::from_object::from_object!($name, |object| Ok(Self(object)));
    };
}

/// Declares params, as `Owner: set, Other: get => { "sparkName" getter setter: kind; }`. An owner
/// marked `get` has only the getters.
macro_rules! params {
    ($($($owner:ident: $access:ident),+ => $params:tt)*) => {
        $($(impl $owner { $crate::ml::macros::params!(@$access $params); })+)*
    };
    (@get { $($(#[$doc:meta])* $param:literal $get:ident $set:ident: $kind:tt;)* }) => {
        $($crate::ml::macros::getter!($(#[$doc])* $get $param $kind);)*
    };
    (@set { $($(#[$doc:meta])* $param:literal $get:ident $set:ident: $kind:tt;)* }) => {$(
        $crate::ml::macros::setter!($(#[$doc])* $set $param $kind);
        $crate::ml::macros::getter!($(#[$doc])* $get $param $kind);
    )*};
}

macro_rules! getter {
    ($(#[$doc:meta])* $name:ident $param:literal (any $role:ident)) => {
        $(#[$doc])*
        #[track_caller]
        pub fn $name<T: $role>(&self, spark: &$crate::sql::SparkSession) -> $crate::Result<T> {
            self.0.get(spark, $param)
        }
    };
    ($(#[$doc:meta])* $name:ident $param:literal level) => {
        $(#[$doc])*
        #[track_caller]
        pub fn $name(
            &self,
            spark: &$crate::sql::SparkSession,
        ) -> $crate::Result<$crate::sql::StorageLevel> {
            $crate::ml::convert::level_named(&self.0.get::<String>(spark, $param)?)
        }
    };
    ($(#[$doc:meta])* $name:ident $param:literal $kind:tt) => {
        $(#[$doc])*
        #[inline]
        #[track_caller]
        pub fn $name(
            &self,
            spark: &$crate::sql::SparkSession,
        ) -> $crate::Result<$crate::ml::macros::getter!(@type $kind)> {
            self.0.get(spark, $param)
        }
    };
    (@type str) => { String };
    (@type [$item:tt]) => { Vec<$crate::ml::macros::getter!(@type $item)> };
    (@type $plain:ident) => { $plain };
}

macro_rules! setter {
    (@ $(#[$doc:meta])* $name:ident $param:literal |$value:ident: $takes:ty| $stored:expr) => {
        $(#[$doc])*
        #[inline]
        pub fn $name(self, $value: $takes) -> Self {
            Self(self.0.with($param, $stored))
        }
    };
    ($(#[$doc:meta])* $name:ident $param:literal str) => {
        $(#[$doc])*
        pub fn $name(self, value: impl AsRef<str>) -> Self {
            Self(self.0.set($param, value.as_ref()))
        }
    };
    ($(#[$doc:meta])* $name:ident $param:literal [str]) => {
        $(#[$doc])*
        pub fn $name(self, values: impl IntoIterator<Item: AsRef<str>>) -> Self {
            Self(self.0.set($param, $crate::ml::convert::texts(values)))
        }
    };
    ($(#[$doc:meta])* $name:ident $param:literal [ParamMap]) => {
        $crate::ml::macros::setter!(@ $(#[$doc])* $name $param
            |maps: impl IntoIterator<Item = $crate::ml::ParamMap>|
            $crate::ml::stage::ParamValue::Maps(maps.into_iter().collect()));
    };
    ($(#[$doc:meta])* $name:ident $param:literal [[$item:ident]]) => {
        $(#[$doc])*
        pub fn $name(self, lists: impl IntoIterator<Item: IntoIterator<Item = $item>>) -> Self {
            let lists = lists.into_iter().map($crate::bridge::Term::list);
            Self(self.0.set($param, $crate::bridge::Term::list(lists)))
        }
    };
    ($(#[$doc:meta])* $name:ident $param:literal [$item:ident]) => {
        $(#[$doc])*
        pub fn $name(self, values: impl IntoIterator<Item = $item>) -> Self {
            Self(self.0.set($param, $crate::bridge::Term::list(values)))
        }
    };
    ($(#[$doc:meta])* $name:ident $param:literal (any $role:ident)) => {
        $crate::ml::macros::setter!(@ $(#[$doc])* $name $param |stage: impl $role|
            $crate::ml::stage::ParamValue::Stage(stage.inner().clone()));
    };
    ($(#[$doc:meta])* $name:ident $param:literal level) => {
        $crate::ml::macros::setter!(@ $(#[$doc])* $name $param |level: $crate::sql::StorageLevel|
            $crate::ml::stage::ParamValue::Plain($crate::ml::convert::name_of_level(level)));
    };
    ($(#[$doc:meta])* $name:ident $param:literal Vector) => {
        $crate::ml::macros::setter!(@ $(#[$doc])* $name $param |value: $crate::types::Vector|
            $crate::ml::stage::ParamValue::shown(value));
    };
    ($(#[$doc:meta])* $name:ident $param:literal Matrix) => {
        $crate::ml::macros::setter!(@ $(#[$doc])* $name $param |value: $crate::types::Matrix|
            $crate::ml::stage::ParamValue::shown(value));
    };
    ($(#[$doc:meta])* $name:ident $param:literal $plain:ident) => {
        $(#[$doc])*
        #[inline]
        pub fn $name(self, value: $plain) -> Self {
            Self(self.0.set($param, value))
        }
    };
}

/// Declares methods of models and summaries, as `Owner, Other => { "sparkName" name(…) -> T; }`.
macro_rules! members {
    ($($owner:ident),+ => $members:tt) => {
        $(impl $owner { $crate::ml::macros::members!(@ $members); })+
    };
    (@ {$(
        $(#[$doc:meta])* $method:literal $name:ident($($arg:ident: $takes:ty),*) -> $gives:ty;
    )*}) => {$(
        $(#[$doc])*
        #[inline]
        #[track_caller]
        pub fn $name(&self, $($arg: $takes),*) -> $crate::Result<$gives> {
            self.0.call($method, ($($arg,)*))
        }
    )*};
}

/// Declares an enum of Spark's words for a param. The variants print and parse as those words.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* $variant,)*
        }

        impl std::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $word,)*
                })
            }
        }
        $crate::sql::args::from_name!($name: $($variant)*);
        impl $crate::bridge::ToJvm for $name {
            #[inline]
            fn into_term(self) -> $crate::bridge::Term {
                $crate::bridge::ToJvm::into_term(self.to_string())
            }
        }
        impl $crate::bridge::FromJvm for $name {
            #[inline]
            fn from_reply(reply: $crate::bridge::Reply) -> $crate::Result<Self> {
                $crate::ml::convert::choice(reply, stringify!($name))
            }
        }
    };
}

pub(super) use {choices, getter, members, params, setter, summary, wrapper};
