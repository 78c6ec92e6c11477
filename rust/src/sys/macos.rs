//! What is particular to macOS. `linux.rs` exports the same names, and documents them.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Java uses the user's own temporary folder, which `TMPDIR` normally names.
pub(crate) fn default_java_temporary_folder() -> PathBuf {
    std::env::temp_dir()
}

/// `statvfs` doesn't report that flag here, and macOS doesn't set it for temporary folders.
pub(crate) fn is_noexec(_: &Path) -> bool {
    false
}

pub(crate) fn running_program() -> io::Result<PathBuf> {
    std::env::current_exe()
}

/// macOS has no signal for a parent's death, so the child runs to its end.
pub(crate) fn kill_when_spawning_thread_ends(_: &mut Command) {}

/// A pipe's capacity can't be set.
pub(crate) fn request_pipe_capacity(_: &File, _: usize) {}

/// Without `/proc`, another process can't open a file that has no name.
pub(crate) fn anonymous_file() -> io::Result<(File, String)> {
    Err(io::ErrorKind::Unsupported.into())
}

pub(crate) fn private_memory_bytes() -> Option<usize> {
    None
}

/// A debugger needs no consent from the process.
pub(crate) fn allow_debugger() {}

pub(crate) fn has_debugger() -> Option<bool> {
    None
}

#[cfg(feature = "embedded")]
pub(crate) fn stack_bytes() -> Option<usize> {
    // SAFETY: the thread is the current one, and so is alive.
    Some(unsafe { libc::pthread_get_stacksize_np(libc::pthread_self()) })
}

/// Mach-O has no symbols for the ends of the list, so the later entries can't be found.
pub(crate) fn initialisers_after<F>(_: *const F) -> impl Iterator<Item = *const F> {
    std::iter::empty()
}
