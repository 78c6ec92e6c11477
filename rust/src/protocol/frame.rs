//! Length-prefixed messages, which both the backend and the worker exchange.

use std::io::{self, Read, Write};

use crate::{Error, Result};

/// The longest message: what a JVM array can hold, less room for headers.
pub(crate) const MAX_BYTES: usize = (1 << 31) - (1 << 10);

pub(crate) fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_BYTES {
        return Err(Error::invalid("one message can't be over 2 GiB; send the data in parts"));
    }
    Ok(())
}

/// A message that is being written, after four bytes that are reserved for its length.
pub(crate) struct Writer(Vec<u8>);

impl Writer {
    pub(crate) fn new() -> Self {
        let mut bytes = Vec::with_capacity(256);
        bytes.extend([0; 4]);
        Self(bytes)
    }

    /// Empties the message, and keeps its memory.
    pub(crate) fn clear(&mut self) -> &mut Self {
        self.0.truncate(4);
        self
    }

    /// The message without its length.
    pub(crate) fn content(&self) -> &[u8] {
        &self.0[4..]
    }

    /// The whole buffer, with the reserved bytes, for code that appends to a `Vec`.
    pub(crate) fn as_vec(&mut self) -> &mut Vec<u8> {
        &mut self.0
    }

    #[inline]
    pub(crate) fn append(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    pub(crate) fn check_size(&self) -> Result<()> {
        check_size(self.0.len())
    }

    pub(crate) fn send(&mut self, to: &mut impl Write) -> io::Result<()> {
        self.check_size().map_err(io::Error::other)?;
        let length = (self.0.len() - 4) as u32;
        self.0[..4].copy_from_slice(&length.to_le_bytes());
        to.write_all(&self.0)
    }
}

/// Reads one message. Memory grows with the bytes that arrive, whatever length is claimed.
pub(crate) fn receive(from: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    from.read_exact(&mut length)?;
    let length = u32::from_le_bytes(length) as usize;
    check_size(length).map_err(io::Error::other)?;
    let mut bytes = Vec::with_capacity(length.min(64 << 20));
    if from.take(length as u64).read_to_end(&mut bytes)? < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(bytes)
}

/// The unread part of a message.
pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn new(message: &'a [u8]) -> Self {
        Self(message)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(super) fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(|| Error::internal("a message ended early"))
    }

    #[inline]
    pub(super) fn take_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }
}
