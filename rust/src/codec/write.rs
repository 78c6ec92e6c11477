//! Serialises values. It wraps MessagePack's serialiser to count the `Some`s around each nil, and
//! to refuse a value that nests too deeply to be read back.
use std::io::Write;

use serde::ser::{self, Serialize, Serializer};

use super::format::{MAX_DEPTH, NESTED_NIL, too_deep};

type EncodeError = rmp_serde::encode::Error;

pub(crate) fn encode(value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>, EncodeError> {
    let mut bytes = Vec::new();
    encode_into(value, &mut bytes).map(|()| bytes)
}

pub(crate) fn encode_into(
    value: &(impl Serialize + ?Sized),
    out: &mut impl Write,
) -> Result<(), EncodeError> {
    rmp_serde::encode::write_named(out, &PreservingNils { value, depth: 0 })
}

/// Serialises like the value itself, except that a nil inside `Some`s keeps their number.
pub(super) struct PreservingNils<'a, T: ?Sized> {
    pub(super) value: &'a T,
    /// How many arrays and maps it is inside.
    pub(super) depth: u16,
}

impl<T: Serialize + ?Sized> Serialize for PreservingNils<'_, T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(NilCountingSerializer { out, somes: 0, depth: self.depth })
    }
}

struct NilCountingSerializer<S> {
    out: S,
    somes: u8,
    depth: u16,
}

impl<S: Serializer> NilCountingSerializer<S> {
    #[inline]
    fn deeper(&self, levels: u16) -> Result<u16, S::Error> {
        let depth = self.depth + levels;
        if depth > MAX_DEPTH { Err(ser::Error::custom(too_deep())) } else { Ok(depth) }
    }
}

/// The data of an extension, which must be given as bytes.
struct SomeCount(u8);

impl Serialize for SomeCount {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_bytes(&[self.0])
    }
}

macro_rules! plain {
    ($($method:ident($($name:ident: $type:ty),*);)*) => {$(
        #[inline]
        fn $method(self, $($name: $type),*) -> Result<S::Ok, S::Error> {
            self.out.$method($($name),*)
        }
    )*};
}

macro_rules! compound {
    ($($method:ident($($name:ident: $type:ty),*) -> $parts:ident, $levels:literal;)*) => {$(
        type $parts = Members<S::$parts>;

        #[inline]
        fn $method(self, $($name: $type),*) -> Result<Self::$parts, S::Error> {
            let depth = self.deeper($levels)?;
            self.out.$method($($name),*).map(|out| Members { out, depth })
        }
    )*};
}

type Name = &'static str;

impl<S: Serializer> Serializer for NilCountingSerializer<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    plain! {
        serialize_bool(value: bool);
        serialize_i8(value: i8);
        serialize_i16(value: i16);
        serialize_i32(value: i32);
        serialize_i64(value: i64);
        serialize_i128(value: i128);
        serialize_u8(value: u8);
        serialize_u16(value: u16);
        serialize_u32(value: u32);
        serialize_u64(value: u64);
        serialize_u128(value: u128);
        serialize_f32(value: f32);
        serialize_f64(value: f64);
        serialize_char(value: char);
        serialize_str(value: &str);
        serialize_bytes(value: &[u8]);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    // A variant's members are inside a map of one entry.
    compound! {
        serialize_seq(length: Option<usize>) -> SerializeSeq, 1;
        serialize_tuple(length: usize) -> SerializeTuple, 1;
        serialize_tuple_struct(name: Name, length: usize) -> SerializeTupleStruct, 1;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, length: usize)
            -> SerializeTupleVariant, 2;
        serialize_map(length: Option<usize>) -> SerializeMap, 1;
        serialize_struct(name: Name, length: usize) -> SerializeStruct, 1;
        serialize_struct_variant(name: Name, index: u32, variant: Name, length: usize)
            -> SerializeStructVariant, 2;
    }

    fn serialize_unit(self) -> Result<S::Ok, S::Error> {
        match self.somes {
            0 => self.out.serialize_unit(),
            somes => self.out.serialize_newtype_struct(
                rmp_serde::MSGPACK_EXT_STRUCT_NAME,
                &(NESTED_NIL, SomeCount(somes)),
            ),
        }
    }

    fn serialize_none(self) -> Result<S::Ok, S::Error> {
        self.serialize_unit()
    }

    fn serialize_unit_struct(self, _: Name) -> Result<S::Ok, S::Error> {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        let too_many = || ser::Error::custom("over 255 `Some`s are directly inside one another");
        let somes = self.somes.checked_add(1).ok_or_else(too_many)?;
        value.serialize(Self { somes, ..self })
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: Name,
        index: u32,
        variant: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        let depth = self.deeper(1)?;
        self.out.serialize_newtype_variant(name, index, variant, &PreservingNils { value, depth })
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

struct Members<S> {
    out: S,
    depth: u16,
}

macro_rules! members {
    ($($parts:ident { $($method:ident($($key:ident)?))* })*) => {$(
        impl<S: ser::$parts> ser::$parts for Members<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(
                #[inline]
                fn $method<T: Serialize + ?Sized>(
                    &mut self,
                    $($key: Name,)?
                    value: &T,
                ) -> Result<(), S::Error> {
                    self.out.$method($($key,)? &PreservingNils { value, depth: self.depth })
                }
            )*

            fn end(self) -> Result<S::Ok, S::Error> {
                self.out.end()
            }
        }
    )*};
}

members! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(key) }
    SerializeStructVariant { serialize_field(key) }
}
