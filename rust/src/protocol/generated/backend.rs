// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The messages between an app and the backend in Spark's driver.

use crate::Result;
use crate::protocol::encoding::{Decode, Encode, unknown_tag};
use crate::protocol::frame::{Reader, Writer};

/// The app's first message, after its half of the secret.
///
/// This and `BackendIdentity` must keep their layout, so that different versions of firesteel can
/// tell that they differ.
#[derive(Clone, Debug)]
pub(crate) struct AppHello {
    /// The low bits of the hash of the runner's sources.
    pub(crate) fingerprint: i32,
    /// The id of the app that this connection joins, or 0 to start a new app.
    pub(crate) app: i64,
}

impl Encode for AppHello {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.fingerprint.encode(out)?;
        self.app.encode(out)
    }
}

impl<'a> Decode<'a> for AppHello {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { fingerprint: Decode::decode(input)?, app: Decode::decode(input)? })
    }
}

/// The backend's answer to `AppHello`. If the fingerprints are equal, a `BackendWelcome` follows in
/// the same message.
#[derive(Clone, Debug)]
pub(crate) struct BackendIdentity<'a> {
    /// The second half of the secret.
    pub(crate) secret: &'a [u8],
    pub(crate) fingerprint: i32,
}

impl Encode for BackendIdentity<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.secret.encode(out)?;
        self.fingerprint.encode(out)
    }
}

impl<'a> Decode<'a> for BackendIdentity<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { secret: Decode::decode(input)?, fingerprint: Decode::decode(input)? })
    }
}

/// What an app learns once the backend has accepted it.
#[derive(Clone, Debug)]
pub(crate) struct BackendWelcome<'a> {
    pub(crate) app: i64,
    pub(crate) spark_version: &'a str,
}

impl Encode for BackendWelcome<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.app.encode(out)?;
        self.spark_version.encode(out)
    }
}

impl<'a> Decode<'a> for BackendWelcome<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self { app: Decode::decode(input)?, spark_version: Decode::decode(input)? })
    }
}

/// The start of a request. `Instruction`s follow in the same message, up to `End`.
#[derive(Clone, Debug)]
pub(crate) struct RequestHeader<'a> {
    /// The source file of the user's call, for Spark's UI and its errors.
    pub(crate) file: &'a str,
    pub(crate) line: i32,
    pub(crate) shape: ResultShape,
}

impl Encode for RequestHeader<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.file.encode(out)?;
        self.line.encode(out)?;
        self.shape.encode(out)
    }
}

impl<'a> Decode<'a> for RequestHeader<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            file: Decode::decode(input)?,
            line: Decode::decode(input)?,
            shape: Decode::decode(input)?,
        })
    }
}

/// The form in which the app wants a result.
#[derive(Clone, Debug)]
pub(crate) enum ResultShape {
    /// The result is discarded, and null is sent in its place.
    Discarded,
    /// A primitive, a string or a byte array.
    Scalar,
    /// The object stays in the JVM, and a handle to it is sent.
    Handle,
    /// A Scala `Option`, a Java `Optional`, or a value that may be null.
    OptionOf {
        value: Box<ResultShape>,
    },
    ListOf {
        item: Box<ResultShape>,
    },
    MapOf {
        key: Box<ResultShape>,
        value: Box<ResultShape>,
    },
}

impl Encode for ResultShape {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Discarded => 0_u8.encode(out),
            Self::Scalar => 1_u8.encode(out),
            Self::Handle => 2_u8.encode(out),
            Self::OptionOf { value } => {
                3_u8.encode(out)?;
                value.encode(out)
            }
            Self::ListOf { item } => {
                4_u8.encode(out)?;
                item.encode(out)
            }
            Self::MapOf { key, value } => {
                5_u8.encode(out)?;
                key.encode(out)?;
                value.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for ResultShape {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Discarded,
            1 => Self::Scalar,
            2 => Self::Handle,
            3 => Self::OptionOf { value: Decode::decode(input)? },
            4 => Self::ListOf { item: Decode::decode(input)? },
            5 => Self::MapOf { key: Decode::decode(input)?, value: Decode::decode(input)? },
            tag => return Err(unknown_tag("ResultShape", tag)),
        })
    }
}

/// One instruction of the backend's stack machine. The value left on the stack is the result.
#[derive(Clone, Debug)]
pub(crate) enum Instruction<'a> {
    PushNull,
    PushBoolean {
        value: bool,
    },
    PushByte {
        value: i8,
    },
    PushShort {
        value: i16,
    },
    PushInt {
        value: i32,
    },
    PushLong {
        value: i64,
    },
    PushFloat {
        value: f32,
    },
    PushDouble {
        value: f64,
    },
    PushChar {
        value: u16,
    },
    PushString {
        value: &'a str,
    },
    PushBytes {
        value: &'a [u8],
    },
    /// Pushes the object that the backend holds under this handle.
    PushObject {
        handle: i64,
    },
    /// Pops this many items, and pushes a list of them.
    MakeList {
        items: usize,
    },
    /// Pops a key and a value for each entry, and pushes a map of them.
    MakeMap {
        entries: usize,
    },
    /// Pops the arguments and then the receiver, which is an object or the name of a class, and
    /// pushes the result of using its member `name`.
    UseMember {
        access: MemberAccess,
        name: &'a str,
        arguments: usize,
    },
    /// Ends the request, and names the handles that the app has dropped since its last one.
    End {
        released: Vec<i64>,
    },
}

impl Encode for Instruction<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::PushNull => 0_u8.encode(out),
            Self::PushBoolean { value } => {
                1_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushByte { value } => {
                2_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushShort { value } => {
                3_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushInt { value } => {
                4_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushLong { value } => {
                5_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushFloat { value } => {
                6_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushDouble { value } => {
                7_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushChar { value } => {
                8_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushString { value } => {
                9_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushBytes { value } => {
                10_u8.encode(out)?;
                value.encode(out)
            }
            Self::PushObject { handle } => {
                11_u8.encode(out)?;
                handle.encode(out)
            }
            Self::MakeList { items } => {
                12_u8.encode(out)?;
                items.encode(out)
            }
            Self::MakeMap { entries } => {
                13_u8.encode(out)?;
                entries.encode(out)
            }
            Self::UseMember { access, name, arguments } => {
                14_u8.encode(out)?;
                access.encode(out)?;
                name.encode(out)?;
                arguments.encode(out)
            }
            Self::End { released } => {
                15_u8.encode(out)?;
                released.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for Instruction<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::PushNull,
            1 => Self::PushBoolean { value: Decode::decode(input)? },
            2 => Self::PushByte { value: Decode::decode(input)? },
            3 => Self::PushShort { value: Decode::decode(input)? },
            4 => Self::PushInt { value: Decode::decode(input)? },
            5 => Self::PushLong { value: Decode::decode(input)? },
            6 => Self::PushFloat { value: Decode::decode(input)? },
            7 => Self::PushDouble { value: Decode::decode(input)? },
            8 => Self::PushChar { value: Decode::decode(input)? },
            9 => Self::PushString { value: Decode::decode(input)? },
            10 => Self::PushBytes { value: Decode::decode(input)? },
            11 => Self::PushObject { handle: Decode::decode(input)? },
            12 => Self::MakeList { items: Decode::decode(input)? },
            13 => Self::MakeMap { entries: Decode::decode(input)? },
            14 => Self::UseMember {
                access: Decode::decode(input)?,
                name: Decode::decode(input)?,
                arguments: Decode::decode(input)?,
            },
            15 => Self::End { released: Decode::decode(input)? },
            tag => return Err(unknown_tag("Instruction", tag)),
        })
    }
}

/// How `Instruction.UseMember` uses a member of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MemberAccess {
    Construct,
    Call,
    CallStatic,
    GetField,
    GetStaticField,
    SetField,
    SetStaticField,
}

impl Encode for MemberAccess {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Construct => 0_u8.encode(out),
            Self::Call => 1_u8.encode(out),
            Self::CallStatic => 2_u8.encode(out),
            Self::GetField => 3_u8.encode(out),
            Self::GetStaticField => 4_u8.encode(out),
            Self::SetField => 5_u8.encode(out),
            Self::SetStaticField => 6_u8.encode(out),
        }
    }
}

impl<'a> Decode<'a> for MemberAccess {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Construct,
            1 => Self::Call,
            2 => Self::CallStatic,
            3 => Self::GetField,
            4 => Self::GetStaticField,
            5 => Self::SetField,
            6 => Self::SetStaticField,
            tag => return Err(unknown_tag("MemberAccess", tag)),
        })
    }
}

/// The start of the backend's reply to a request.
#[derive(Clone, Debug)]
pub(crate) enum ReplyHeader<'a> {
    /// The result follows in the same message, as `ReplyItem`s.
    Returned,
    Threw {
        /// The exception and its causes, from the outermost to the root.
        causes: Vec<ExceptionInfo<'a>>,
        stack_trace: &'a str,
    },
}

impl Encode for ReplyHeader<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::Returned => 0_u8.encode(out),
            Self::Threw { causes, stack_trace } => {
                1_u8.encode(out)?;
                causes.encode(out)?;
                stack_trace.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for ReplyHeader<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::Returned,
            1 => {
                Self::Threw { causes: Decode::decode(input)?, stack_trace: Decode::decode(input)? }
            }
            tag => return Err(unknown_tag("ReplyHeader", tag)),
        })
    }
}

/// One exception in a chain of causes. Only a `SparkThrowable` has the last three fields.
#[derive(Clone, Debug)]
pub(crate) struct ExceptionInfo<'a> {
    pub(crate) class_name: &'a str,
    pub(crate) message: &'a str,
    pub(crate) error_class: Option<&'a str>,
    pub(crate) sql_state: Option<&'a str>,
    pub(crate) parameters: Vec<(&'a str, &'a str)>,
}

impl Encode for ExceptionInfo<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.class_name.encode(out)?;
        self.message.encode(out)?;
        self.error_class.encode(out)?;
        self.sql_state.encode(out)?;
        self.parameters.encode(out)
    }
}

impl<'a> Decode<'a> for ExceptionInfo<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            class_name: Decode::decode(input)?,
            message: Decode::decode(input)?,
            error_class: Decode::decode(input)?,
            sql_state: Decode::decode(input)?,
            parameters: Decode::decode(input)?,
        })
    }
}

/// One node of a result, whose tree is written in pre-order.
#[derive(Clone, Debug)]
pub(crate) enum ReplyItem<'a> {
    NullValue,
    BooleanValue {
        value: bool,
    },
    ByteValue {
        value: i8,
    },
    ShortValue {
        value: i16,
    },
    IntValue {
        value: i32,
    },
    LongValue {
        value: i64,
    },
    FloatValue {
        value: f32,
    },
    DoubleValue {
        value: f64,
    },
    StringValue {
        value: &'a str,
    },
    BytesValue {
        value: &'a [u8],
    },
    /// The backend holds the object until the app releases this handle.
    ObjectHandle {
        handle: i64,
    },
    /// This many items follow.
    ListStart {
        items: usize,
    },
    /// A key and a value follow for each entry.
    MapStart {
        entries: usize,
    },
    /// An object that does not have the requested shape.
    WrongShape {
        class_name: &'a str,
    },
}

impl Encode for ReplyItem<'_> {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        match self {
            Self::NullValue => 0_u8.encode(out),
            Self::BooleanValue { value } => {
                1_u8.encode(out)?;
                value.encode(out)
            }
            Self::ByteValue { value } => {
                2_u8.encode(out)?;
                value.encode(out)
            }
            Self::ShortValue { value } => {
                3_u8.encode(out)?;
                value.encode(out)
            }
            Self::IntValue { value } => {
                4_u8.encode(out)?;
                value.encode(out)
            }
            Self::LongValue { value } => {
                5_u8.encode(out)?;
                value.encode(out)
            }
            Self::FloatValue { value } => {
                6_u8.encode(out)?;
                value.encode(out)
            }
            Self::DoubleValue { value } => {
                7_u8.encode(out)?;
                value.encode(out)
            }
            Self::StringValue { value } => {
                8_u8.encode(out)?;
                value.encode(out)
            }
            Self::BytesValue { value } => {
                9_u8.encode(out)?;
                value.encode(out)
            }
            Self::ObjectHandle { handle } => {
                10_u8.encode(out)?;
                handle.encode(out)
            }
            Self::ListStart { items } => {
                11_u8.encode(out)?;
                items.encode(out)
            }
            Self::MapStart { entries } => {
                12_u8.encode(out)?;
                entries.encode(out)
            }
            Self::WrongShape { class_name } => {
                13_u8.encode(out)?;
                class_name.encode(out)
            }
        }
    }
}

impl<'a> Decode<'a> for ReplyItem<'a> {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok(match u8::decode(input)? {
            0 => Self::NullValue,
            1 => Self::BooleanValue { value: Decode::decode(input)? },
            2 => Self::ByteValue { value: Decode::decode(input)? },
            3 => Self::ShortValue { value: Decode::decode(input)? },
            4 => Self::IntValue { value: Decode::decode(input)? },
            5 => Self::LongValue { value: Decode::decode(input)? },
            6 => Self::FloatValue { value: Decode::decode(input)? },
            7 => Self::DoubleValue { value: Decode::decode(input)? },
            8 => Self::StringValue { value: Decode::decode(input)? },
            9 => Self::BytesValue { value: Decode::decode(input)? },
            10 => Self::ObjectHandle { handle: Decode::decode(input)? },
            11 => Self::ListStart { items: Decode::decode(input)? },
            12 => Self::MapStart { entries: Decode::decode(input)? },
            13 => Self::WrongShape { class_name: Decode::decode(input)? },
            tag => return Err(unknown_tag("ReplyItem", tag)),
        })
    }
}
