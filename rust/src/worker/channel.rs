//! The pipes to the executor. The two sides speak strictly in turn, so neither can block the other.

use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::Duration;

use arrow_array::ArrayRef;
use arrow_buffer::{Buffer, MutableBuffer};

use super::mailbox::Mailbox;
use crate::frame::{MAX_BYTES, Writer};
use crate::sys;
use crate::types::wire;

/// Ends with the protocol's version.
const GREETING: &[u8] = b"firesteel worker 1\n";

/// Beyond this, memory grows with the bytes that arrive, whatever length is claimed.
const TRUSTED_BYTES: usize = 32 << 20;

/// The most room for an answer that is kept from one task to the next.
const KEPT_BYTES: usize = 16 << 20;

/// The kinds of message, as in `Lease.scala`.
pub(super) mod kind {
    pub(crate) const FAILED: i32 = 0;
    pub(crate) const DONE: i32 = 1;
    pub(crate) const START_TASK: i32 = 2;
    pub(crate) const END_TASK: i32 = 3;
    pub(crate) const OPEN_SCALAR: i32 = 4;
    pub(crate) const BATCH: i32 = 5;
    pub(crate) const CLOSE: i32 = 6;
    /// Answers `END_TASK` in place of `DONE` if the worker must not serve another task.
    pub(crate) const RETIRE: i32 = 7;
    pub(crate) const OPEN_FLOW: i32 = 16;
    pub(crate) const MORE: i32 = 17;
    pub(crate) const HOLD_BROADCAST: i32 = 20;
    pub(crate) const FORGET_BROADCASTS: i32 = 21;
    pub(crate) const OPEN_AGGREGATE: i32 = 22;
    pub(crate) const FOLD: i32 = 23;
    pub(crate) const OPEN_GROUPS: i32 = 24;
    pub(crate) const ABSORB: i32 = 25;
    pub(crate) const DRAIN: i32 = 26;
    pub(crate) const CALL: i32 = 32;
    pub(crate) const RETURN: i32 = 33;
    pub(crate) const ASK: i32 = 34;
}

pub(super) struct Message {
    pub(super) kind: i32,
    /// Which of the task's open functions it is for.
    pub(super) slot: i32,
    /// Aligned, so that a batch's arrays can stay in it.
    pub(super) body: Buffer,
}

pub(super) struct Channel {
    input: Arc<File>,
    output: Arc<File>,
    mailbox: Option<Arc<Mailbox>>,
    /// Whether the executor has shown, by using the mailbox, that it could open it.
    is_shared: bool,
    /// The last message's memory, which is used again unless an array still points into it.
    received: Buffer,
    answer: Writer,
}

/// A second end on the same pipes, for code that makes its own round trips. Nothing is read ahead.
impl Clone for Channel {
    fn clone(&self) -> Self {
        let copy = Self::new(self.input.clone(), self.output.clone(), self.mailbox.clone());
        Self { is_shared: self.is_shared, ..copy }
    }
}

impl Channel {
    pub(super) fn open(input: File, mut output: File) -> io::Result<Self> {
        let mailbox = Mailbox::new().ok().map(Arc::new);
        output.write_all(GREETING)?;
        Writer::new()
            .text(&mailbox.as_deref().map(Mailbox::path).unwrap_or_default())
            .send(&mut output)?;
        Ok(Self::new(input.into(), output.into(), mailbox))
    }

    fn new(input: Arc<File>, output: Arc<File>, mailbox: Option<Arc<Mailbox>>) -> Self {
        let (received, answer) = (Buffer::default(), Writer::new());
        Self { input, output, mailbox, is_shared: false, received, answer }
    }

    pub(super) fn receive(&mut self) -> io::Result<Message> {
        let mut length = [0; 4];
        self.input.read_exact(&mut length)?;
        let length = i32::from_le_bytes(length);
        let mailbox = self.mailbox.as_deref().filter(|_| length < 0);
        self.is_shared |= mailbox.is_some();
        let mut read = |start, into: &mut [u8]| match mailbox {
            Some(mailbox) => mailbox.read(start, into),
            None => self.input.read_exact(into),
        };

        let mut header = [[0; 4]; 2];
        read(0, header.as_flattened_mut())?;
        let [kind, slot] = header.map(i32::from_le_bytes);
        let length = Some(length.unsigned_abs() as usize).filter(|n| (8..=MAX_BYTES).contains(n));
        let length = length.ok_or_else(|| io::Error::other("a message has a wrong length"))? - 8;

        let reused = std::mem::take(&mut self.received).into_mutable().ok();
        let fits =
            |memory: &MutableBuffer| (length..=length.max(4 << 20) * 4).contains(&memory.len());
        let (mut memory, mut filled) = (reused.filter(fits).unwrap_or_default(), 0);
        while filled < length {
            if filled == memory.len() {
                memory.resize((length + length / 8).min(TRUSTED_BYTES.max(filled * 4)), 0);
            }
            let end = length.min(memory.len());
            read(8 + filled, &mut memory[filled..end])?;
            filled = end;
        }
        self.received = memory.into();
        Ok(Message { kind, slot, body: self.received.slice_with_length(0, length) })
    }

    /// Says whether a message, or the end of the pipe, has come within `timeout`.
    pub(super) fn has_message_within(&self, timeout: Duration) -> bool {
        sys::is_readable_within(&self.input, timeout)
    }

    /// Returns when the executor has closed its end. It reads no message.
    pub(super) fn wait_for_hang_up(&self) {
        sys::wait_for_hang_up(&self.input);
    }

    /// Lets the last message's memory go with the message, and not be used again.
    pub(super) fn release_message(&mut self) {
        self.received = Buffer::default();
    }

    pub(super) fn shrink_answer(&mut self) {
        self.answer.as_vec().shrink_to(KEPT_BYTES);
    }

    /// Starts the next answer, in place of any that was not sent.
    pub(super) fn answer(&mut self, kind: i32) -> &mut Writer {
        self.answer.clear().int(kind)
    }

    /// Makes a batch the next answer.
    pub(super) fn answer_batch(&mut self, rows: usize, columns: &[ArrayRef]) -> crate::Result<()> {
        wire::encode(rows, columns, self.answer(kind::BATCH).as_vec())?;
        self.answer.check_size()
    }

    pub(super) fn send(&mut self) -> io::Result<()> {
        // A forked child that returns from the UDF must not answer on the worker's behalf.
        if sys::is_fork() {
            sys::exit_immediately(0);
        }
        let message = self.answer.content();
        match &self.mailbox {
            Some(mailbox) if self.is_shared && mailbox.write(message) => {
                self.output.write_all(&(-(message.len() as i32)).to_le_bytes())
            }
            _ => self.answer.send(&mut self.output),
        }
    }
}
