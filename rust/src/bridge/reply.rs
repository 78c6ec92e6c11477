//! Decodes the backend's reply to a request.

use std::sync::Arc;

use super::exception;
use super::handle::Handle;
use super::link::Link;
use crate::protocol::backend::{ReplyHeader, ReplyItem, ResultShape};
use crate::protocol::{Decode, Reader};
use crate::{Error, Result};

/// The form in which the backend is to send a result. It is public only because `FromJvm` is.
#[derive(Debug)]
pub struct Shape(pub(super) ResultShape);

impl Shape {
    /// How many lists and maps a result of this shape can have inside one another.
    pub(super) fn depth(&self) -> usize {
        fn of(shape: &ResultShape) -> usize {
            match shape {
                ResultShape::Discarded | ResultShape::Scalar | ResultShape::Handle => 0,
                ResultShape::OptionOf { value } => of(value),
                ResultShape::ListOf { item } => 1 + of(item),
                ResultShape::MapOf { key, value } => 1 + of(key).max(of(value)),
            }
        }
        of(&self.0)
    }
}

/// The result of a call, before it is converted to the Rust type that the caller asked for.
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
    Object(Handle),
    List(Vec<Reply>),
    Map(Vec<(Reply, Reply)>),
    /// An object of this class, which does not have the shape that was asked for.
    WrongShape(String),
}

impl Reply {
    pub(super) fn describe_type(&self) -> String {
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
            Self::WrongShape(class) => class,
        };
        format!("a value of type `{name}`")
    }
}

/// Refuses a result that nests deeper than `depth`, so that no reply can overflow the stack.
pub(super) fn decode(link: &Arc<Link>, message: &[u8], depth: usize) -> Result<Reply> {
    let mut input = Reader::new(message);
    match ReplyHeader::decode(&mut input)? {
        ReplyHeader::Returned => read_tree(link, &mut input, depth),
        ReplyHeader::Threw { causes, stack_trace } => Err(exception::to_error(causes, stack_trace)),
    }
}

fn read_tree(link: &Arc<Link>, input: &mut Reader<'_>, depth: usize) -> Result<Reply> {
    let item = ReplyItem::decode(input)?;
    let mut child = || match depth.checked_sub(1) {
        Some(depth) => read_tree(link, input, depth),
        None => Err(Error::internal("the backend's reply nests deeper than was requested")),
    };
    Ok(match item {
        ReplyItem::NullValue => Reply::Null,
        ReplyItem::BooleanValue { value } => Reply::Bool(value),
        ReplyItem::ByteValue { value } => Reply::Byte(value),
        ReplyItem::ShortValue { value } => Reply::Short(value),
        ReplyItem::IntValue { value } => Reply::Int(value),
        ReplyItem::LongValue { value } => Reply::Long(value),
        ReplyItem::FloatValue { value } => Reply::Float(value),
        ReplyItem::DoubleValue { value } => Reply::Double(value),
        ReplyItem::StringValue { value } => Reply::Text(value.into()),
        ReplyItem::BytesValue { value } => Reply::Bytes(value.into()),
        ReplyItem::ObjectHandle { handle } => Reply::Object(Handle::own(link, handle)),
        ReplyItem::ListStart { items } => {
            Reply::List((0..items).map(|_| child()).collect::<Result<_>>()?)
        }
        ReplyItem::MapStart { entries } => {
            Reply::Map((0..entries).map(|_| Ok((child()?, child()?))).collect::<Result<_>>()?)
        }
        ReplyItem::WrongShape { class_name } => Reply::WrongShape(class_name.into()),
    })
}
