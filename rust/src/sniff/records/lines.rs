//! Splits a stream of bytes into lines, and buffers no more of it than the current record needs.

use super::charset::Charset;
use crate::sniff::report::LineEnd;

/// The largest size of a record. It limits how much an unclosed quote can swallow.
pub(crate) const MAX_BYTES: usize = 16 << 20;

/// The byte offset and the number of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Position {
    pub(crate) offset: u64,
    pub(crate) line: u64,
}

/// The outcome of reading a line.
pub(crate) enum Line {
    Decoded,
    /// Some of its bytes are invalid in the encoding.
    Undecodable,
    /// It is longer than [`MAX_BYTES`], and only that much was skipped.
    TooLong,
}

/// A line ends with LF, CR LF or CR. No code page uses those bytes within another character.
pub(crate) struct Lines<'a> {
    chunks: Box<dyn Iterator<Item = Vec<u8>> + 'a>,
    pub(crate) charset: Charset,
    buffer: Vec<u8>,
    /// The offset of `buffer` in the file.
    base: u64,
    at: usize,
    line: u64,
    /// Whether the reader has tried to read past the end of its input.
    pub(crate) is_drained: bool,
    pub(crate) last_end: Option<LineEnd>,
}

impl<'a> Lines<'a> {
    /// `chunks` start at the offset `base`.
    pub(crate) fn new(
        chunks: impl Iterator<Item = Vec<u8>> + 'a,
        base: u64,
        charset: Charset,
    ) -> Self {
        let (chunks, buffer) = (Box::new(chunks), Vec::new());
        Self { chunks, charset, buffer, base, at: 0, line: 0, is_drained: false, last_end: None }
    }

    pub(crate) fn position(&self) -> Position {
        Position { offset: self.base + self.at as u64, line: self.line }
    }

    /// Moves to any position at or after the last [`release`](Self::release).
    pub(crate) fn seek(&mut self, position: Position) {
        let at = (position.offset - self.base) as usize;
        while self.buffer.len() < at && self.fill() {}
        (self.at, self.line) = (at.min(self.buffer.len()), position.line);
    }

    /// Allows the bytes before the current position to be dropped.
    pub(crate) fn release(&mut self) {
        if self.at > self.buffer.len() / 2 {
            self.buffer.drain(..self.at);
            self.base += std::mem::take(&mut self.at) as u64;
        }
    }

    /// Appends the next line to `text`, without its line ending.
    pub(crate) fn read(&mut self, text: &mut String) -> Option<Line> {
        let (start, unit) = (self.at, self.charset.unit());
        let mut searched = start;
        let end = loop {
            if let Some(end) = self.find_end(searched) {
                break end;
            }
            searched = self.buffer.len() - (self.buffer.len() - start) % unit;
            if searched - start > MAX_BYTES || !self.fill() {
                break self.buffer.len();
            }
        };
        if end - start > MAX_BYTES {
            self.at = start + MAX_BYTES;
            return Some(Line::TooLong);
        } else if start == self.buffer.len() {
            return None;
        }
        self.at = end + self.end_length(end);
        self.line += 1;
        let is_valid = self.charset.decode(&self.buffer[start..end], text);
        Some(if is_valid { Line::Decoded } else { Line::Undecodable })
    }

    fn find_end(&self, from: usize) -> Option<usize> {
        let rest = &self.buffer[from..];
        let found = match self.charset.unit() {
            1 => memchr::memchr2(b'\n', b'\r', rest),
            _ => memchr::memchr2_iter(b'\n', b'\r', rest)
                .map(|i| i & !1)
                .find(|&i| self.charset.line_end(&rest[i..]).is_some()),
        };
        found.map(|i| from + i)
    }

    fn end_length(&mut self, end: usize) -> usize {
        let unit = self.charset.unit();
        let Some(first) = self.charset.line_end(&self.buffer[end..]) else { return 0 };
        while first == b'\r' && self.buffer.len() < end + 2 * unit && self.fill() {}
        let (kind, units) = match (first, self.charset.line_end(&self.buffer[end + unit..])) {
            (b'\r', Some(b'\n')) => (LineEnd::CrLf, 2),
            (b'\r', _) => (LineEnd::Cr, 1),
            _ => (LineEnd::Lf, 1),
        };
        self.last_end = Some(kind);
        units * unit
    }

    fn fill(&mut self) -> bool {
        match if self.is_drained { None } else { self.chunks.next() } {
            Some(chunk) => self.buffer.extend_from_slice(&chunk),
            None => self.is_drained = true,
        }
        !self.is_drained
    }
}
