//! Converts the results of JVM calls to Rust values.

use std::collections::{BTreeMap, HashMap};

use super::reply::{Reply, Shape};
use crate::protocol::backend::ResultShape;
use crate::{Error, ErrorKind, Result};

/// A type that the result of a JVM call can be read as.
///
/// | Rust | JVM |
/// |---|---|
/// | `()` | anything; the result is dropped |
/// | `bool`, `i8`, `i16`, `i32`, `i64`, `f32`, `f64` | the primitive or its box, or a narrower one |
/// | `String` | `String`, `char` |
/// | `Vec<u8>` | `byte[]` |
/// | `Vec<T>` | an array, or a Java or Scala collection or iterator |
/// | `HashMap`, `BTreeMap` | a Java or Scala `Map` |
/// | `Option<T>` | `null`, `Optional`, `scala.Option`, or a plain `T` |
/// | [`JvmObject`](super::JvmObject) | any object, which stays in the JVM |
///
/// The trait is sealed.
pub trait FromJvm: Sized {
    #[doc(hidden)]
    fn shape() -> Shape {
        Shape(ResultShape::Scalar)
    }

    #[doc(hidden)]
    fn from_reply(reply: Reply) -> Result<Self>;
}

pub(super) fn type_mismatch<T>(reply: &Reply) -> Error {
    let wanted = std::any::type_name::<T>().rsplit("::").next().unwrap_or_default();
    let remedy = match reply {
        Reply::Null => "ask for an `Option`",
        _ => "ask for another type, or for a `JvmObject`",
    };
    let message = format!(
        "the JVM returned {}, which can't be read as `{wanted}`; {remedy}",
        reply.describe_type()
    );
    Error::new(ErrorKind::Type, message)
}

macro_rules! from_jvm {
    ($($rust:ty => $($variant:ident)|+,)*) => {$(
        impl FromJvm for $rust {
            fn from_reply(reply: Reply) -> Result<Self> {
                match reply {
                    $(Reply::$variant(value) => Ok(value.into()),)+
                    other => Err(type_mismatch::<Self>(&other)),
                }
            }
        }
    )*};
}

from_jvm! {
    bool => Bool,
    i8 => Byte,
    i16 => Byte | Short,
    i32 => Byte | Short | Int,
    i64 => Byte | Short | Int | Long,
    f32 => Byte | Short | Float,
    f64 => Byte | Short | Int | Float | Double,
    String => Text,
    Vec<u8> => Bytes,
}

impl FromJvm for () {
    fn shape() -> Shape {
        Shape(ResultShape::Discarded)
    }

    fn from_reply(_: Reply) -> Result<Self> {
        Ok(())
    }
}

impl<T: FromJvm> FromJvm for Option<T> {
    fn shape() -> Shape {
        Shape(ResultShape::OptionOf { value: T::shape().0.into() })
    }

    fn from_reply(reply: Reply) -> Result<Self> {
        match reply {
            Reply::Null => Ok(None),
            other => T::from_reply(other).map(Some),
        }
    }
}

impl<T: FromJvm> FromJvm for Vec<T> {
    fn shape() -> Shape {
        Shape(ResultShape::ListOf { item: T::shape().0.into() })
    }

    fn from_reply(reply: Reply) -> Result<Self> {
        match reply {
            Reply::List(items) => items.into_iter().map(T::from_reply).collect(),
            other => Err(type_mismatch::<Self>(&other)),
        }
    }
}

macro_rules! map_from_jvm {
    ($($map:ident: $key:path;)*) => {$(
        impl<K: FromJvm + Eq + $key, V: FromJvm> FromJvm for $map<K, V> {
            fn shape() -> Shape {
                Shape(ResultShape::MapOf { key: K::shape().0.into(), value: V::shape().0.into() })
            }

            fn from_reply(reply: Reply) -> Result<Self> {
                let entry = |(k, v)| Ok((K::from_reply(k)?, V::from_reply(v)?));
                match reply {
                    Reply::Map(entries) => entries.into_iter().map(entry).collect(),
                    other => Err(type_mismatch::<Self>(&other)),
                }
            }
        }
    )*};
}

map_from_jvm! {
    HashMap: std::hash::Hash;
    BTreeMap: Ord;
}
