//! Sends and receives messages over the pipes to the executor, or through the mailbox. The two
//! sides alternate strictly, so neither can block the other.

use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::Duration;

use arrow_array::ArrayRef;
use arrow_buffer::{Buffer, MutableBuffer};

use super::failure::Failure;
use super::mailbox::Mailbox;
use crate::protocol::frame::MAX_BYTES;
use crate::protocol::worker::{WorkerHello, WorkerMessage, worker_link};
use crate::protocol::{Encode, OutgoingPayload, Writer};
use crate::sys;
use crate::types::wire;

/// Beyond this, memory grows with the bytes that arrive, whatever length is claimed.
const MAX_PREALLOCATED_BYTES: usize = 32 << 20;

/// The largest reply buffer that is kept from one task to the next.
const MAX_RETAINED_BYTES: usize = 16 << 20;

/// A number of rows and their columns, which are encoded straight into a message.
pub(super) struct OutgoingBatch<'a>(pub(super) usize, pub(super) &'a [ArrayRef]);

impl Encode for OutgoingBatch<'_> {
    fn encode(&self, out: &mut Writer) -> crate::Result<()> {
        wire::encode(self.0, self.1, out.as_vec())
    }
}

pub(super) struct Channel {
    input: Arc<File>,
    output: Arc<File>,
    mailbox: Option<Arc<Mailbox>>,
    /// Whether the executor has shown, by using the mailbox, that it could open it.
    executor_has_mailbox: bool,
    /// The last message's memory, which is reused unless an array still points into it.
    received: Buffer,
    reply: Writer,
}

/// A clone uses the same pipes, for code that makes its own round trips. That is safe because
/// nothing is read ahead.
impl Clone for Channel {
    fn clone(&self) -> Self {
        let copy = Self::new(self.input.clone(), self.output.clone(), self.mailbox.clone());
        Self { executor_has_mailbox: self.executor_has_mailbox, ..copy }
    }
}

impl Channel {
    pub(super) fn open(input: File, mut output: File) -> io::Result<Self> {
        let mailbox = Mailbox::new().ok().map(Arc::new);
        output.write_all(worker_link::GREETING.as_bytes())?;
        let path = mailbox.as_deref().map(Mailbox::path);
        let hello = WorkerHello { mailbox: path.as_deref() };
        hello.to_message().map_err(io::Error::other)?.send(&mut output)?;
        Ok(Self::new(input.into(), output.into(), mailbox))
    }

    fn new(input: Arc<File>, output: Arc<File>, mailbox: Option<Arc<Mailbox>>) -> Self {
        let (received, reply) = (Buffer::default(), Writer::new());
        Self { input, output, mailbox, executor_has_mailbox: false, received, reply }
    }

    /// Returns an encoded `ExecutorMessage`. It is aligned, so a batch's arrays can stay in it.
    pub(super) fn receive(&mut self) -> io::Result<Buffer> {
        let mut length = [0; 4];
        self.input.read_exact(&mut length)?;
        let length = i32::from_le_bytes(length);
        // A negated length means that the message is in the mailbox.
        let mailbox = self.mailbox.as_deref().filter(|_| length < 0);
        self.executor_has_mailbox |= mailbox.is_some();
        let mut read = |start, into: &mut [u8]| match mailbox {
            Some(mailbox) => mailbox.read(start, into),
            None => self.input.read_exact(into),
        };

        let length = Some(length.unsigned_abs() as usize).filter(|n| (1..=MAX_BYTES).contains(n));
        let length = length.ok_or_else(|| io::Error::other("a message has a wrong length"))?;

        let reused = std::mem::take(&mut self.received).into_mutable().ok();
        let fits =
            |memory: &MutableBuffer| (length..=length.max(4 << 20) * 4).contains(&memory.len());
        let (mut memory, mut filled) = (reused.filter(fits).unwrap_or_default(), 0);
        while filled < length {
            if filled == memory.len() {
                memory.resize((length + length / 8).min(MAX_PREALLOCATED_BYTES.max(filled * 4)), 0);
            }
            let end = length.min(memory.len());
            read(filled, &mut memory[filled..end])?;
            filled = end;
        }
        self.received = memory.into();
        Ok(self.received.slice_with_length(0, length))
    }

    /// Returns whether a message, or the end of the pipe, arrives within `timeout`.
    pub(super) fn has_message_within(&self, timeout: Duration) -> bool {
        sys::is_readable_within(&self.input, timeout)
    }

    /// Returns when the executor has closed its end. It reads no message.
    pub(super) fn wait_for_hang_up(&self) {
        sys::wait_for_hang_up(&self.input);
    }

    /// Lets the last message's memory be freed with the message, and not kept for reuse.
    pub(super) fn release_message(&mut self) {
        self.received = Buffer::default();
    }

    pub(super) fn shrink_reply_buffer(&mut self) {
        self.reply.as_vec().shrink_to(MAX_RETAINED_BYTES);
    }

    /// Encodes the reply that `send` will send, in place of any that has not been sent.
    pub(super) fn set_reply(&mut self, reply: &WorkerMessage<'_>) -> crate::Result<()> {
        reply.encode(self.reply.clear())?;
        self.reply.check_size()
    }

    /// Makes a batch of output the next reply.
    pub(super) fn set_output(&mut self, rows: usize, columns: &[ArrayRef]) -> crate::Result<()> {
        let batch = OutgoingPayload(&OutgoingBatch(rows, columns));
        self.set_reply(&WorkerMessage::Output { batch })
    }

    /// Makes a failure the next reply. What the task printed is flushed first, since the executor
    /// kills a worker that has failed.
    pub(super) fn set_failure(&mut self, Failure(reason): &Failure) -> io::Result<()> {
        let _ = io::stdout().flush();
        self.set_reply(&WorkerMessage::Failed { reason }).map_err(io::Error::other)
    }

    pub(super) fn send(&mut self) -> io::Result<()> {
        // A forked child that returns from the UDF must not answer on the worker's behalf.
        if sys::is_fork() {
            sys::exit_immediately(0);
        }
        let message = self.reply.content();
        match &self.mailbox {
            Some(mailbox) if self.executor_has_mailbox && mailbox.write(message) => {
                self.output.write_all(&(-(message.len() as i32)).to_le_bytes())
            }
            _ => self.reply.send(&mut self.output),
        }
    }
}
