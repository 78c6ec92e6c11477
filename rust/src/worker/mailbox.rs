//! Memory that the worker shares with its executor. A pipe would copy each batch four times more.
//!
//! It holds one message at a time. Only the side that is to send or read the next message touches
//! it, and writing the message's length to the pipe hands it over.

use std::fs::File;
use std::io;

use crate::protocol::worker::worker_link::MAILBOX_BYTES;
use crate::sys::{self, SharedMemory};

pub(super) struct Mailbox {
    /// The path is valid only while this is open.
    _file: File,
    path: String,
    memory: SharedMemory,
}

impl Mailbox {
    pub(super) fn new() -> io::Result<Self> {
        let (file, path) = sys::anonymous_file()?;
        file.set_len(MAILBOX_BYTES as u64)?;
        Ok(Self { memory: SharedMemory::map(&file)?, _file: file, path })
    }

    /// Where the executor opens it.
    pub(super) fn path(&self) -> String {
        self.path.clone()
    }

    /// Copies out the bytes from `start` on.
    pub(super) fn read(&self, start: usize, into: &mut [u8]) -> io::Result<()> {
        if start + into.len() > MAILBOX_BYTES {
            return Err(io::Error::other("a message is larger than the shared memory"));
        }
        // SAFETY: the range is within the mapping, and the executor is waiting for the reply.
        unsafe {
            self.memory
                .as_mut_ptr()
                .add(start)
                .copy_to_nonoverlapping(into.as_mut_ptr(), into.len())
        };
        Ok(())
    }

    /// Copies `message` in if it fits, and returns whether it did.
    pub(super) fn write(&self, message: &[u8]) -> bool {
        let fits = message.len() <= MAILBOX_BYTES;
        if fits {
            // SAFETY: as for `read`.
            unsafe {
                self.memory.as_mut_ptr().copy_from_nonoverlapping(message.as_ptr(), message.len())
            };
        }
        fits
    }
}
