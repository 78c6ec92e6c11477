//! Rust values as the arguments and results of JVM calls.

use std::collections::{BTreeMap, HashMap};

use super::JvmObject;
use super::reply::{Reply, Shape};
use super::term::{Op, Term};
use crate::protocol::backend::ResultShape;
use crate::{Error, ErrorKind, Result};

/// A value that can be an argument of a JVM call.
///
/// | Rust | JVM |
/// |---|---|
/// | `bool`, `i8`, `i16`, `i32`, `i64`, `f32`, `f64`, `char` | the primitive, or its box |
/// | `&str`, `String` | `String` |
/// | `Vec<u8>`, `&[u8]` | `byte[]` |
/// | `Vec`, arrays, slices | an array, varargs, a Scala `Seq` or a Java collection |
/// | `HashMap`, `BTreeMap` | a Scala or Java `Map` |
/// | `None`, [`Null`] | `null`, or `scala.None` |
/// | [`JvmObject`], `Column`, `DataFrame`, `SparkSession` | the object |
///
/// The trait is sealed.
pub trait ToJvm {
    // No other crate can name `Term`, which seals the trait.
    #[doc(hidden)]
    fn into_term(self) -> Term;
}

/// Java's `null`, as an argument.
#[derive(Clone, Copy, Debug)]
pub struct Null;

macro_rules! to_jvm {
    ($($rust:ty => |$value:pat_param| $op:expr,)*) => {$(
        impl ToJvm for $rust {
            fn into_term(self) -> Term {
                let $value = self;
                Term::leaf($op)
            }
        }
    )*};
}

to_jvm! {
    Null => |_| Op::Null,
    bool => |v| Op::Bool(v),
    i8 => |v| Op::Byte(v),
    i16 => |v| Op::Short(v),
    i32 => |v| Op::Int(v),
    i64 => |v| Op::Long(v),
    f32 => |v| Op::Float(v),
    f64 => |v| Op::Double(v),
    String => |v| Op::Text(v),
    &str => |v| Op::Text(v.to_owned()),
    Vec<u8> => |v| Op::Bytes(v),
    &[u8] => |v| Op::Bytes(v.to_vec()),
    JvmObject => |v| Op::Object(v),
    char => |v| u16::try_from(v).map_or_else(
        |_| Op::Failed(Error::invalid(format!("{v:?} does not fit a Java char; pass a string"))),
        Op::Char,
    ),
}

impl ToJvm for Term {
    fn into_term(self) -> Term {
        self
    }
}

impl<T: ToJvm + Clone> ToJvm for &T {
    fn into_term(self) -> Term {
        self.clone().into_term()
    }
}

impl<T: ToJvm> ToJvm for Option<T> {
    fn into_term(self) -> Term {
        self.map_or_else(|| Null.into_term(), T::into_term)
    }
}

impl<T: ToJvm> ToJvm for Vec<T> {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<T: ToJvm, const N: usize> ToJvm for [T; N] {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<T: ToJvm + Clone> ToJvm for &[T] {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<K: ToJvm, V: ToJvm, S> ToJvm for HashMap<K, V, S> {
    fn into_term(self) -> Term {
        Term::map(self)
    }
}

impl<K: ToJvm, V: ToJvm> ToJvm for BTreeMap<K, V> {
    fn into_term(self) -> Term {
        Term::map(self)
    }
}

/// The arguments of a JVM call: a tuple of up to 16 [`ToJvm`] values, such as `()` or `("x",)`.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(note = "arguments are a tuple: `()`, `(x,)` or `(x, y)`")]
pub trait JvmArgs {
    #[doc(hidden)]
    fn push_to(self, operands: &mut Vec<Term>);
}

impl JvmArgs for () {
    fn push_to(self, _: &mut Vec<Term>) {}
}

/// Arguments whose number is known only at run time.
impl JvmArgs for Vec<Term> {
    fn push_to(self, operands: &mut Vec<Term>) {
        operands.extend(self);
    }
}

macro_rules! tuple_args {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: ToJvm, $($rest: ToJvm),*> JvmArgs for ($first, $($rest,)*) {
            #[allow(non_snake_case)]
            fn push_to(self, operands: &mut Vec<Term>) {
                let ($first, $($rest,)*) = self;
                operands.extend([$first.into_term(), $($rest.into_term()),*]);
            }
        }
        tuple_args!($($rest)*);
    };
}

tuple_args!(A B C D E F G H I J K L M N O P);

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
/// | [`JvmObject`] | any object, which stays in the JVM |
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

fn mismatch<T>(reply: &Reply) -> Error {
    let wanted = std::any::type_name::<T>().rsplit("::").next().unwrap_or_default();
    let remedy = match reply {
        Reply::Null => "ask for an `Option`",
        _ => "ask for another type, or for a `JvmObject`",
    };
    let message = format!("the JVM returned {}, which is no `{wanted}`; {remedy}", reply.kind());
    Error::new(ErrorKind::Type, message)
}

macro_rules! from_jvm {
    ($($rust:ty => $($variant:ident)|+,)*) => {$(
        impl FromJvm for $rust {
            fn from_reply(reply: Reply) -> Result<Self> {
                match reply {
                    $(Reply::$variant(value) => Ok(value.into()),)+
                    other => Err(mismatch::<Self>(&other)),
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

impl FromJvm for JvmObject {
    fn shape() -> Shape {
        Shape(ResultShape::Handle)
    }

    fn from_reply(reply: Reply) -> Result<Self> {
        match reply {
            Reply::Object(object) => Ok(object),
            other => Err(mismatch::<Self>(&other)),
        }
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
            other => Err(mismatch::<Self>(&other)),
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
                    other => Err(mismatch::<Self>(&other)),
                }
            }
        }
    )*};
}

map_from_jvm! {
    HashMap: std::hash::Hash;
    BTreeMap: Ord;
}
