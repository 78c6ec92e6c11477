//! Files that are mapped into memory.

use std::fs::File;
use std::io;

#[cfg(feature = "onnx")]
pub(crate) use memmap2::Mmap as MappedFile;
use memmap2::MmapRaw;

/// A file's pages, which every process that maps the file shares. Another process may write to them
/// at any time, so they are reached only through a raw pointer.
pub(crate) struct SharedMemory(MmapRaw);

impl SharedMemory {
    pub(crate) fn map(file: &File) -> io::Result<Self> {
        MmapRaw::map_raw(file).map(Self)
    }

    pub(crate) fn as_mut_ptr(&self) -> *mut u8 {
        self.0.as_mut_ptr()
    }
}
