//! How this process ends, and its process group.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::process::{Signal, getpgrp, getpid, kill_current_process_group, setpgid};

use super::signals::ignore_signal;

/// Replaces this process with `command`. It returns only on failure.
pub(crate) fn exec(command: &mut Command) -> io::Error {
    command.exec()
}

/// Runs `handler` when `main` returns or `exit` is called.
pub(crate) fn at_exit(handler: extern "C" fn()) {
    // SAFETY: a function lives as long as the process, and an `extern "C"` one can't unwind.
    unsafe { libc::atexit(handler) };
}

/// Ends the process without running exit handlers or destructors, which other threads may need.
pub(crate) fn exit_immediately(status: i32) -> ! {
    // SAFETY: `_exit` has no preconditions, and touches no memory of the process.
    unsafe { libc::_exit(status) }
}

/// Starts a process group that this process's children will join, so that one signal ends them all.
pub(crate) fn lead_new_process_group() {
    // This fails only for a session's leader, which leads a group already.
    let _ = setpgid(None, None);
    // The new group is in the terminal's background, where using the terminal would suspend it.
    ignore_signal(Signal::TTIN);
    ignore_signal(Signal::TTOU);
}

/// Kills this process and the rest of its group, but only if it leads that group.
pub(crate) fn kill_own_process_group() {
    if getpgrp() == getpid() {
        let _ = kill_current_process_group(Signal::KILL);
    }
}
