//! Converts the arguments of the public API, such as names, paths, counts and types, to JVM terms.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::bridge::{Term, ToJvm};
use crate::types::{DataType, IntoDataType, IntoSchema};
use crate::{Error, Result};

/// The result of the conversion traits here. No other crate can name it, which seals them.
#[derive(Debug)]
pub struct Items<T>(pub(crate) Vec<T>);

/// One name or several: a string, or an array, `Vec`, slice or tuple of strings. `()` is none.
///
/// The trait is sealed.
pub trait IntoNames {
    #[doc(hidden)]
    fn into_names(self) -> Items<String>;
}

/// One path or URI, or an array, `Vec` or slice of them. A relative local path starts at the app's
/// working directory.
///
/// The trait is sealed.
pub trait IntoPaths {
    #[doc(hidden)]
    fn into_paths(self) -> Items<PathBuf>;
}

macro_rules! one_or_many {
    ($trait:ident::$method:ident, $item:ty => $owned:ty, $($one:ty),*) => {
        $(impl $trait for $one {
            fn $method(self) -> Items<$owned> {
                [self].$method()
            }
        })*
        one_or_many!(@many $trait::$method, $item => $owned,
            [] Vec<T>, [] &Vec<T>, [] &[T], [N] [T; N], [N] &[T; N]);
    };
    (@many $trait:ident::$method:ident, $item:ty => $owned:ty, $([$($n:ident)?] $many:ty),*) => {$(
        impl<T: AsRef<$item>, $(const $n: usize)?> $trait for $many {
            fn $method(self) -> Items<$owned> {
                Items(self.iter().map(|item| item.as_ref().to_owned()).collect())
            }
        }
    )*};
}

one_or_many!(IntoNames::into_names, str => String, &str, &&str, String, &String);
one_or_many!(
    IntoPaths::into_paths, Path => PathBuf, &str, String, &String, &Path, PathBuf, &PathBuf
);

impl IntoNames for () {
    fn into_names(self) -> Items<String> {
        Items(Vec::new())
    }
}

macro_rules! name_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: AsRef<str>, $($rest: AsRef<str>),*> IntoNames for ($first, $($rest,)*) {
            #[allow(non_snake_case)]
            fn into_names(self) -> Items<String> {
                let ($first, $($rest,)*) = self;
                [$first.as_ref(), $($rest.as_ref()),*].into_names()
            }
        }
        name_tuples!($($rest)*);
    };
}

name_tuples!(A B C D E F G H I J K L M N O P);

pub(crate) fn names(names: impl IntoNames) -> Term {
    Term::list(names.into_names().0)
}

/// A count, for a parameter that Spark declares as an `Int`.
pub(crate) fn int(count: usize) -> Term {
    let too_large = |_| {
        Term::failed(Error::invalid(format!("{count} is more than Spark's limit of {}", i32::MAX)))
    };
    i32::try_from(count).map_or_else(too_large, ToJvm::into_term)
}

/// Makes `term` fail with a clear error on a Spark that is too old for `data_type`.
pub(super) fn require_type_support(term: Term, data_type: &DataType) -> Term {
    match data_type.since() {
        Some((major, minor, part)) => term.since(major, minor, part),
        None => term,
    }
}

/// The JVM's `DataType`.
pub(crate) fn data_type(data_type: impl IntoDataType) -> Term {
    data_type.into_data_type().map_or_else(Term::failed, |data_type| {
        let json = require_type_support(data_type.to_json().into_term(), &data_type);
        Term::call_static("org.apache.spark.sql.types.DataType", "fromJson", (json,))
    })
}

/// The JVM's `StructType`.
pub(crate) fn schema(schema: impl IntoSchema) -> Term {
    schema.into_schema().map_or_else(Term::failed, data_type)
}

/// The two arguments of a Scala signature that ends in `(first: T, rest: T*)`.
pub(crate) fn first_and_rest<T: ToJvm>(method: &str, items: Vec<T>) -> (Term, Term) {
    let mut items = items.into_iter();
    let missing = || Term::failed(Error::invalid(format!("`{method}` needs at least one column")));
    (items.next().map_or_else(missing, T::into_term), Term::list(items))
}

/// Settings or options, whose values Spark takes as text.
pub(crate) fn text_map(
    entries: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Term {
    Term::map(entries.into_iter().map(|(key, value)| (key.as_ref().to_owned(), value.to_string())))
}

/// Finds the variant of the enum `set` whose name is `text`, ignoring case.
pub(crate) fn named<T: Copy + Display>(set: &str, members: &[T], text: &str) -> Result<T> {
    let names: Vec<_> = members.iter().map(T::to_string).collect();
    let at = names.iter().position(|name| name.eq_ignore_ascii_case(text));
    at.map(|at| members[at]).ok_or_else(|| {
        Error::invalid(format!("{text:?} is not a `{set}`; choose one of {}", names.join(", ")))
    })
}

/// Declares an enum whose variants Spark knows by name. They print and parse as those names.
macro_rules! named_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$meta:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$meta])* $variant,)*
        }

        impl $name {
            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        /// Spark's name for it.
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        $crate::sql::args::from_name!($name: $($variant)*);
    };
}

/// Implements `FromStr` for an enum, as the inverse of its `Display`.
macro_rules! from_name {
    ($name:ident: $($variant:ident)*) => {
        /// Reads what `Display` writes, in any case.
        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::sql::args::named(stringify!($name), &[$(Self::$variant),*], text)
            }
        }
    };
}

pub(crate) use {from_name, named_enum};
