//! The encodings of the schema's built-in types. `Bytes.scala` and `FrameReader.scala` have the same for Scala.

use std::fmt;

use arrow_buffer::Buffer;

use super::frame::{Reader, Writer};
use crate::{Error, Result};

/// A payload starts at a multiple of this within its message, so that Arrow can use it in place.
const PAYLOAD_ALIGNMENT: usize = 16;

/// A value that can be written into a message.
pub(crate) trait Encode {
    /// Appends the value to `out`.
    fn encode(&self, out: &mut Writer) -> Result<()>;

    /// Returns a new message that holds only this value.
    fn to_message(&self) -> Result<Writer> {
        let mut out = Writer::new();
        self.encode(&mut out)?;
        Ok(out)
    }

    /// Returns the encoded value, without a length before it.
    fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(self.to_message()?.content().to_vec())
    }
}

/// A value that can be read from a message, and may borrow from it.
pub(crate) trait Decode<'a>: Sized {
    /// Reads the value, and advances `input` past it.
    fn decode(input: &mut Reader<'a>) -> Result<Self>;

    /// Reads the value at the start of `bytes`.
    fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        Self::decode(&mut Reader::new(bytes))
    }
}

#[cold]
pub(super) fn unknown_tag(union: &str, tag: u8) -> Error {
    Error::internal(format!("a message has a `{union}` with the unknown tag {tag}"))
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Encode for $number {
            #[inline]
            fn encode(&self, out: &mut Writer) -> Result<()> {
                out.append(&self.to_le_bytes());
                Ok(())
            }
        }

        impl Decode<'_> for $number {
            #[inline]
            fn decode(input: &mut Reader<'_>) -> Result<Self> {
                input.take_array().map(Self::from_le_bytes)
            }
        }
    )*};
}

numbers!(u8, i8, u16, i16, u32, i32, u64, i64, f32, f64);

impl Encode for bool {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        u8::from(*self).encode(out)
    }
}

impl Decode<'_> for bool {
    #[inline]
    fn decode(input: &mut Reader<'_>) -> Result<Self> {
        Ok(u8::decode(input)? != 0)
    }
}

/// A count that wraps here belongs to a message that is too large to be sent.
impl Encode for usize {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        (*self as u32).encode(out)
    }
}

impl Decode<'_> for usize {
    #[inline]
    fn decode(input: &mut Reader<'_>) -> Result<Self> {
        Ok(u32::decode(input)? as usize)
    }
}

impl Encode for &[u8] {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.len().encode(out)?;
        out.append(self);
        Ok(())
    }
}

impl<'a> Decode<'a> for &'a [u8] {
    #[inline]
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        let length = usize::decode(input)?;
        input.take(length)
    }
}

impl Encode for &str {
    #[inline]
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.as_bytes().encode(out)
    }
}

/// Java's encoder replaces an unpaired surrogate, so only a damaged message is not UTF-8.
impl<'a> Decode<'a> for &'a str {
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        str::from_utf8(Decode::decode(input)?)
            .map_err(|_| Error::internal("a message has a string that is not UTF-8"))
    }
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.is_some().encode(out)?;
        self.iter().try_for_each(|value| value.encode(out))
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Option<T> {
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        bool::decode(input)?.then(|| T::decode(input)).transpose()
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.len().encode(out)?;
        self.iter().try_for_each(|item| item.encode(out))
    }
}

/// Memory grows with the items that are read, whatever count the message claims.
impl<'a, T: Decode<'a>> Decode<'a> for Vec<T> {
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        (0..usize::decode(input)?).map(|_| T::decode(input)).collect()
    }
}

impl<K: Encode, V: Encode> Encode for (K, V) {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.0.encode(out)?;
        self.1.encode(out)
    }
}

impl<'a, K: Decode<'a>, V: Decode<'a>> Decode<'a> for (K, V) {
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        Ok((K::decode(input)?, V::decode(input)?))
    }
}

impl<T: Encode> Encode for Box<T> {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        T::encode(self, out)
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Box<T> {
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        T::decode(input).map(Box::new)
    }
}

/// Appends what has been written to another message so far.
impl Encode for Writer {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        out.append(self.content());
        Ok(())
    }
}

/// A list with a number for each row of a batch, which is copied in bulk.
#[derive(Clone, Debug, Default)]
pub(crate) struct U32Array(pub(crate) Vec<u32>);

impl Encode for U32Array {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        self.0.len().encode(out)?;
        out.as_vec().extend(self.0.iter().flat_map(|number| number.to_le_bytes()));
        Ok(())
    }
}

impl Decode<'_> for U32Array {
    fn decode(input: &mut Reader<'_>) -> Result<Self> {
        Vec::decode(input).map(Self)
    }
}

/// A payload that writes itself straight into the message, so that it is copied only once.
#[derive(Clone, Copy)]
pub(crate) struct OutgoingPayload<'a>(pub(crate) &'a dyn Encode);

impl Encode for OutgoingPayload<'_> {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        write_payload(out, |out| self.0.encode(out))
    }
}

impl fmt::Debug for OutgoingPayload<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OutgoingPayload")
    }
}

/// A payload within a message that has been received.
#[derive(Clone, Copy, Debug)]
pub(crate) struct IncomingPayload<'a>(pub(crate) &'a [u8]);

impl IncomingPayload<'_> {
    /// Returns the payload as a buffer that shares the memory of `message`, which it was read from.
    pub(crate) fn share(self, message: &Buffer) -> Buffer {
        message.slice_with_length(self.0.as_ptr().addr() - message.as_ptr().addr(), self.0.len())
    }
}

impl Encode for IncomingPayload<'_> {
    fn encode(&self, out: &mut Writer) -> Result<()> {
        write_payload(out, |out| {
            out.append(self.0);
            Ok(())
        })
    }
}

impl<'a> Decode<'a> for IncomingPayload<'a> {
    fn decode(input: &mut Reader<'a>) -> Result<Self> {
        let (length, padding) = (usize::decode(input)?, u8::decode(input)?);
        input.take(padding.into())?;
        input.take(length).map(Self)
    }
}

/// The length comes first but is known last, so it is filled in once the content has been written.
fn write_payload(out: &mut Writer, write: impl FnOnce(&mut Writer) -> Result<()>) -> Result<()> {
    let length_at = out.as_vec().len();
    0_u32.encode(out)?;
    let unaligned = out.content().len() + 1;
    let padding = unaligned.next_multiple_of(PAYLOAD_ALIGNMENT) - unaligned;
    (padding as u8).encode(out)?;
    out.append(&[0; PAYLOAD_ALIGNMENT][..padding]);
    let start = out.content().len();
    write(out)?;
    let length = (out.content().len() - start) as u32;
    out.as_vec()[length_at..][..4].copy_from_slice(&length.to_le_bytes());
    Ok(())
}
