//! Reads the backend's answer to a call.

use super::{Jvm, JvmObject, exception};
use crate::frame::Reader;
use crate::{Error, Result};

/// How the backend is to send a result: a tree, written parent first.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Nothing = 0,
    Value = 1,
    Object = 2,
    Optional = 3,
    List = 4,
    Map = 5,
}

#[derive(Debug)]
pub enum Reply {
    Null,
    Bool(bool),
    Byte(i8),
    Short(i16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    Text(String),
    Bytes(Vec<u8>),
    Object(JvmObject),
    List(Vec<Reply>),
    Map(Vec<(Reply, Reply)>),
    /// An object of this class, which does not have the shape that was asked for.
    Other(String),
}

impl Reply {
    pub(super) fn kind(&self) -> String {
        let name = match self {
            Self::Null => return "null".into(),
            Self::Bool(_) => "boolean",
            Self::Byte(_) => "byte",
            Self::Short(_) => "short",
            Self::Int(_) => "int",
            Self::Long(_) => "long",
            Self::Float(_) => "float",
            Self::Double(_) => "double",
            Self::Text(_) => "String",
            Self::Bytes(_) => "byte[]",
            Self::Object(_) => "Object",
            Self::List(_) => "List",
            Self::Map(_) => "Map",
            Self::Other(class) => class,
        };
        format!("a value of type `{name}`")
    }
}

/// `depth` is the length of the shape that was asked for, which no answer can nest beyond.
pub(super) fn decode(jvm: &Jvm, message: &[u8], depth: usize) -> Result<Reply> {
    let mut input = Reader(message);
    match input.byte()? {
        0 => value(jvm, &mut input, depth),
        _ => Err(exception::decode(&mut input)?),
    }
}

fn value(jvm: &Jvm, input: &mut Reader<'_>, depth: usize) -> Result<Reply> {
    let inner = |input: &mut Reader<'_>| value(jvm, input, depth - 1);
    Ok(match input.byte()? {
        0 => Reply::Null,
        1 => Reply::Bool(input.byte()? != 0),
        2 => Reply::Byte(i8::from_le_bytes(input.array()?)),
        3 => Reply::Short(i16::from_le_bytes(input.array()?)),
        4 => Reply::Int(input.int()?),
        5 => Reply::Long(input.long()?),
        6 => Reply::Float(f32::from_le_bytes(input.array()?)),
        7 => Reply::Double(f64::from_le_bytes(input.array()?)),
        8 => Reply::Text(input.text()?),
        9 => Reply::Bytes(input.bytes()?.to_vec()),
        10 => Reply::Object(JvmObject::own(jvm, input.long()?)),
        11 if depth > 0 => Reply::List(input.list(inner)?),
        12 if depth > 0 => Reply::Map(input.list(|input| Ok((inner(input)?, inner(input)?)))?),
        14 => Reply::Other(input.text()?),
        tag => return Err(Error::internal(format!("the backend sent a value with tag {tag}"))),
    })
}
