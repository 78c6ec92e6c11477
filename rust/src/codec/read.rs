//! Deserialises what `write` produces. `rmp_serde`'s reader is not used, because it can't pass an
//! extension type to an `Option`.

use std::collections::HashMap;
use std::fmt;

use rmp::Marker;
use serde::de::DeserializeOwned;
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};
use serde::{Deserialize, forward_to_deserialize_any};

use super::format::{MAX_DEPTH, NESTED_NIL, too_deep};

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, DecodeError> {
    Decoder::new(bytes).whole()
}

/// Why the bytes are not a valid value of the requested type.
#[derive(Debug)]
pub(crate) struct DecodeError {
    problem: String,
    /// The path of fields to the problem, the innermost first.
    fields: Vec<String>,
    field_problem: Option<FieldProblem>,
}

/// What a struct found wrong with its stored fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FieldProblem {
    Missing(&'static str),
    Duplicate,
}

impl DecodeError {
    pub(super) fn field_problem(&self) -> Option<FieldProblem> {
        self.field_problem
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = Vec::from_iter(self.fields.iter().rev().map(String::as_str)).join(".");
        match path.is_empty() {
            true => f.write_str(&self.problem),
            false => write!(f, "in `{path}`: {}", self.problem),
        }
    }
}

impl std::error::Error for DecodeError {}

impl de::Error for DecodeError {
    fn custom<T: fmt::Display>(problem: T) -> Self {
        Self { problem: problem.to_string(), fields: Vec::new(), field_problem: None }
    }

    fn missing_field(name: &'static str) -> Self {
        let field_problem = Some(FieldProblem::Missing(name));
        Self { field_problem, ..Self::custom(format_args!("missing field `{name}`")) }
    }

    fn duplicate_field(name: &'static str) -> Self {
        let field_problem = Some(FieldProblem::Duplicate);
        Self { field_problem, ..Self::custom(format_args!("duplicate field `{name}`")) }
    }
}

type DecodeResult<T> = Result<T, DecodeError>;

#[cold]
fn refuse<T>(problem: impl fmt::Display) -> DecodeResult<T> {
    Err(de::Error::custom(problem))
}

/// The declared field names and aliases of each struct, by the offset of its stored map.
pub(super) type StructFields = HashMap<usize, &'static [&'static str]>;

/// A serde deserialiser over a slice of MessagePack.
pub(super) struct Decoder<'de> {
    length: usize,
    unread: &'de [u8],
    /// How many arrays and maps are open.
    depth: u16,
    /// How many `Some`s have begun since the last token. They take no bytes.
    somes: u8,
    may_have_skipped: bool,
    /// Filled only by [`struct_fields`](Self::struct_fields).
    structs: Option<StructFields>,
}

/// A stored value as a tree, read without a type.
pub(super) struct Node<'de> {
    pub(super) offset: usize,
    pub(super) bytes: &'de [u8],
    pub(super) text: Option<&'de str>,
    pub(super) is_map: bool,
    /// An array's items, or a map's keys and values in turn.
    pub(super) children: Vec<Self>,
}

impl<'de> Node<'de> {
    pub(super) fn parse(bytes: &'de [u8]) -> DecodeResult<Self> {
        Decoder::new(bytes).node()
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&Self, &Self)> {
        self.children.chunks_exact(2).map(|entry| (&entry[0], &entry[1]))
    }

    /// The keys of a map that are text.
    pub(super) fn names(&self) -> impl Iterator<Item = &'de str> {
        self.entries().filter_map(|(key, _)| key.text)
    }
}

/// A whole value, or the start of an array or a map.
enum Token<'de> {
    /// Inside so many `Some`s.
    Nil(u8),
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Single(f32),
    Double(f64),
    Text(&'de [u8]),
    Bytes(&'de [u8]),
    Array(usize),
    Map(usize),
}

impl<'de> Decoder<'de> {
    pub(super) fn new(bytes: &'de [u8]) -> Self {
        let length = bytes.len();
        Self { length, unread: bytes, depth: 0, somes: 0, may_have_skipped: false, structs: None }
    }

    /// Reads one value, and fails if any bytes are left.
    pub(super) fn whole<T: Deserialize<'de>>(&mut self) -> DecodeResult<T> {
        let value = T::deserialize(&mut *self)?;
        if self.unread.is_empty() { Ok(value) } else { refuse("bytes follow the value") }
    }

    /// Reads the next value, and also returns its bytes.
    pub(super) fn prefix<T: Deserialize<'de>>(&mut self) -> DecodeResult<(T, &'de [u8])> {
        let start = self.unread;
        Ok((T::deserialize(&mut *self)?, &start[..start.len() - self.unread.len()]))
    }

    /// Whether the type ignored a value, or read one without saying what it expected. Tagged and
    /// flattened types do the latter, and may then ignore the value.
    pub(super) fn may_have_skipped(&self) -> bool {
        self.may_have_skipped
    }

    /// Reads a `T`, and returns the structs that it asked for before it finished or failed.
    pub(super) fn struct_fields<T: Deserialize<'de>>(bytes: &'de [u8]) -> StructFields {
        let mut decoder = Self { structs: Some(HashMap::new()), ..Self::new(bytes) };
        _ = decoder.whole::<T>();
        decoder.structs.unwrap_or_default()
    }

    fn node(&mut self) -> DecodeResult<Node<'de>> {
        let start = self.unread;
        let (count, is_map, text) = match self.token()? {
            Token::Array(count) => (count, false, None),
            Token::Map(count) => (2 * count, true, None),
            Token::Text(text) => (0, false, str::from_utf8(text).ok()),
            _ => (0, false, None),
        };
        let children = match count {
            0 => Vec::new(),
            _ => self.items(count, |items| {
                (0..std::mem::take(&mut items.left)).map(|_| items.decoder.node()).collect()
            })?,
        };
        let bytes = &start[..start.len() - self.unread.len()];
        Ok(Node { offset: self.length - start.len(), bytes, text, is_map, children })
    }

    #[inline]
    fn take(&mut self, count: usize) -> DecodeResult<&'de [u8]> {
        self.unread.split_off(..count).map_or_else(|| refuse("the bytes end early"), Ok)
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> DecodeResult<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }

    #[inline]
    fn unsigned(&mut self, width: usize) -> DecodeResult<u64> {
        Ok(self.take(width)?.iter().fold(0, |high, &byte| high << 8 | u64::from(byte)))
    }

    fn sized(&mut self, width: usize) -> DecodeResult<&'de [u8]> {
        let length = self.unsigned(width)?;
        self.take(length as usize)
    }

    fn token(&mut self) -> DecodeResult<Token<'de>> {
        self.somes = 0;
        Ok(match Marker::from_u8(self.take(1)?[0]) {
            Marker::Null => Token::Nil(0),
            Marker::FixExt1 if self.take(1)? == [NESTED_NIL as u8] => Token::Nil(self.take(1)?[0]),
            Marker::True => Token::Bool(true),
            Marker::False => Token::Bool(false),
            Marker::FixPos(value) => Token::Unsigned(value.into()),
            Marker::U8 => Token::Unsigned(self.unsigned(1)?),
            Marker::U16 => Token::Unsigned(self.unsigned(2)?),
            Marker::U32 => Token::Unsigned(self.unsigned(4)?),
            Marker::U64 => Token::Unsigned(self.unsigned(8)?),
            Marker::FixNeg(value) => Token::Signed(value.into()),
            Marker::I8 => Token::Signed(i8::from_be_bytes(self.array()?).into()),
            Marker::I16 => Token::Signed(i16::from_be_bytes(self.array()?).into()),
            Marker::I32 => Token::Signed(i32::from_be_bytes(self.array()?).into()),
            Marker::I64 => Token::Signed(i64::from_be_bytes(self.array()?)),
            Marker::F32 => Token::Single(f32::from_be_bytes(self.array()?)),
            Marker::F64 => Token::Double(f64::from_be_bytes(self.array()?)),
            Marker::FixStr(length) => Token::Text(self.take(length.into())?),
            Marker::Str8 => Token::Text(self.sized(1)?),
            Marker::Str16 => Token::Text(self.sized(2)?),
            Marker::Str32 => Token::Text(self.sized(4)?),
            Marker::Bin8 => Token::Bytes(self.sized(1)?),
            Marker::Bin16 => Token::Bytes(self.sized(2)?),
            Marker::Bin32 => Token::Bytes(self.sized(4)?),
            Marker::FixArray(length) => Token::Array(length.into()),
            Marker::Array16 => Token::Array(self.unsigned(2)? as usize),
            Marker::Array32 => Token::Array(self.unsigned(4)? as usize),
            Marker::FixMap(length) => Token::Map(length.into()),
            Marker::Map16 => Token::Map(self.unsigned(2)? as usize),
            Marker::Map32 => Token::Map(self.unsigned(4)? as usize),
            other => return refuse(format_args!("no value starts with {other:?}")),
        })
    }

    /// Reads a nil if that is next, and otherwise consumes nothing.
    fn nil(&mut self) -> DecodeResult<Option<NestedNil>> {
        let before = (self.unread, self.somes);
        if let Token::Nil(somes) = self.token()? {
            return Ok(Some(NestedNil(somes)));
        }
        (self.unread, self.somes) = before;
        Ok(None)
    }

    #[inline]
    fn visit_next<V: Visitor<'de>>(&mut self, visitor: V) -> DecodeResult<V::Value> {
        let token = self.token()?;
        self.visit(token, visitor)
    }

    /// Reads a float, and refuses a number that it can't hold exactly. `round` returns the nearest
    /// float of the wanted width.
    fn visit_float<V: Visitor<'de>>(
        &mut self,
        width: &str,
        round: impl Fn(f64) -> f64,
        visitor: V,
    ) -> DecodeResult<V::Value> {
        let token = self.token()?;
        let whole = match token {
            Token::Double(wide) if round(wide) != wide && !wide.is_nan() => {
                return refuse(format_args!("an {width} can't hold {wide}"));
            }
            Token::Unsigned(whole) => i128::from(whole),
            Token::Signed(whole) => i128::from(whole),
            _ => return self.visit(token, visitor),
        };
        if round(whole as f64) as i128 != whole {
            return refuse(format_args!("an {width} can't hold {whole}"));
        }
        self.visit(token, visitor)
    }

    fn visit<V: Visitor<'de>>(&mut self, token: Token<'de>, visitor: V) -> DecodeResult<V::Value> {
        match token {
            Token::Nil(somes) => NestedNil(somes).deserialize_any(visitor),
            Token::Bool(value) => visitor.visit_bool(value),
            Token::Unsigned(value) => visitor.visit_u64(value),
            Token::Signed(value) => visitor.visit_i64(value),
            Token::Single(value) => visitor.visit_f32(value),
            Token::Double(value) => visitor.visit_f64(value),
            Token::Text(text) => visitor.visit_borrowed_str(str::from_utf8(text).or_else(refuse)?),
            Token::Bytes(bytes) => visitor.visit_borrowed_bytes(bytes),
            Token::Array(count) => self.items(count, |items| visitor.visit_seq(items)),
            Token::Map(count) => self.items(count, |items| visitor.visit_map(items)),
        }
    }

    fn items<T>(
        &mut self,
        count: usize,
        read: impl FnOnce(&mut Items<'_, 'de>) -> DecodeResult<T>,
    ) -> DecodeResult<T> {
        if self.depth == MAX_DEPTH {
            return refuse(too_deep());
        } else if count > self.unread.len() {
            // A collection may allocate for as many items as it is told, so check the count first.
            return refuse("the bytes end early");
        }
        self.depth += 1;
        let mut items = Items { key: self.unread, decoder: self, left: count };
        let (value, left) = (read(&mut items), items.left);
        self.depth -= 1;
        if left == 0 || value.is_err() {
            return value;
        }
        refuse(format_args!("{count} items, where the type has {}", count - left))
    }
}

/// Defines the methods for which the stored token alone decides what to visit.
macro_rules! by_token {
    ($($method:ident($($type:ty),*))*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $type,)* visitor: V) -> DecodeResult<V::Value> {
            self.visit_next(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut Decoder<'de> {
    type Error = DecodeError;

    forward_to_deserialize_any!(ignored_any);

    by_token! {
        deserialize_bool() deserialize_char() deserialize_str() deserialize_string()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
        deserialize_bytes() deserialize_byte_buf() deserialize_unit() deserialize_unit_struct(&str)
        deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&str, usize)
        deserialize_map() deserialize_identifier()
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        self.may_have_skipped = true;
        self.visit_next(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> DecodeResult<V::Value> {
        if let Some(structs) = &mut self.structs {
            structs.insert(self.length - self.unread.len(), fields);
        }
        self.visit_next(visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        self.visit_float("f32", |wide| f64::from(wide as f32), visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        self.visit_float("f64", |wide| wide, visitor)
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        match self.token()? {
            Token::Bytes(bytes) if bytes.len() == 16 => {
                visitor.visit_i128(i128::from_be_bytes(Decoder::new(bytes).array()?))
            }
            token => self.visit(token, visitor),
        }
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        match self.token()? {
            Token::Bytes(bytes) if bytes.len() == 16 => {
                visitor.visit_u128(u128::from_be_bytes(Decoder::new(bytes).array()?))
            }
            token => self.visit(token, visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        match self.nil()? {
            Some(nil) => nil.deserialize_option(visitor),
            None if self.somes == u8::MAX => refuse("the type has no end but `None`"),
            None => {
                self.somes += 1;
                visitor.visit_some(self)
            }
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> DecodeResult<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> DecodeResult<V::Value> {
        match self.token()? {
            Token::Text(name) => {
                visitor.visit_enum(str::from_utf8(name).or_else(refuse)?.into_deserializer())
            }
            Token::Map(1) => self.items(1, |one| visitor.visit_enum(one)),
            token => self.visit(token, visitor),
        }
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The rest of an array or a map.
struct Items<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    left: usize,
    /// Where the last key began.
    key: &'de [u8],
}

impl<'de> Items<'_, 'de> {
    /// Reads the value for the last key, and adds that key to the path of any error.
    fn value<T>(
        &mut self,
        read: impl FnOnce(&mut Decoder<'de>) -> DecodeResult<T>,
    ) -> DecodeResult<T> {
        read(self.decoder).map_err(|mut error| {
            if let Ok(Token::Text(name)) = Decoder::new(self.key).token() {
                error.fields.push(String::from_utf8_lossy(name).into_owned());
            }
            error
        })
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_, 'de> {
    type Error = DecodeError;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> DecodeResult<Option<S::Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        seed.deserialize(&mut *self.decoder).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

impl<'de> de::MapAccess<'de> for Items<'_, 'de> {
    type Error = DecodeError;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> DecodeResult<Option<S::Value>> {
        self.key = self.decoder.unread;
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> DecodeResult<S::Value> {
        self.value(|decoder| seed.deserialize(decoder))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

/// A variant is a map of one entry. Serde's `MapAccessDeserializer` would hide a variant's fields.
impl<'de> de::EnumAccess<'de> for &mut Items<'_, 'de> {
    type Error = DecodeError;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> DecodeResult<(S::Value, Self)> {
        let name = de::MapAccess::next_key_seed(self, seed)?;
        name.map_or_else(|| refuse("a variant has no name"), |name| Ok((name, self)))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Items<'_, 'de> {
    type Error = DecodeError;

    fn unit_variant(self) -> DecodeResult<()> {
        self.value(|decoder| <()>::deserialize(decoder))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> DecodeResult<S::Value> {
        self.value(|decoder| seed.deserialize(decoder))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> DecodeResult<V::Value> {
        self.value(|decoder| decoder.visit_next(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> DecodeResult<V::Value> {
        self.value(|decoder| decoder.deserialize_struct("", fields, visitor))
    }
}

/// A `None` or a `()`, inside so many `Some`s.
struct NestedNil(u8);

impl<'de> Deserializer<'de> for NestedNil {
    type Error = DecodeError;

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        if self.0 == 0 { visitor.visit_unit() } else { self.deserialize_option(visitor) }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> DecodeResult<V::Value> {
        match self.0 {
            0 => visitor.visit_none(),
            somes => visitor.visit_some(Self(somes - 1)),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> DecodeResult<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}
