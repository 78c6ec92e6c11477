//! Converts Rust values to terms, as the arguments of JVM calls.

use std::collections::{BTreeMap, HashMap};

use super::term::{Op, Term};
use crate::Error;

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
/// | [`JvmObject`](super::JvmObject), `Column`, `DataFrame`, `SparkSession` | the object |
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
    char => |v| u16::try_from(v).map_or_else(
        |_| Op::Failed(Error::invalid(format!("{v:?} does not fit a Java char; pass a string"))),
        Op::Char,
    ),
}

impl Term {
    /// The backend converts this to an array, a `Seq`, a `java.util.List` or varargs, as the
    /// parameter needs.
    pub(crate) fn list<T: ToJvm>(items: impl IntoIterator<Item = T>) -> Self {
        Self::new(Op::List, items.into_iter().map(ToJvm::into_term).collect())
    }

    /// The backend converts this to a Scala or a Java map, as the parameter needs.
    pub(crate) fn map<K: ToJvm, V: ToJvm>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let flat = entries.into_iter().flat_map(|(k, v)| [k.into_term(), v.into_term()]);
        Self::new(Op::Map, flat.collect())
    }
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
