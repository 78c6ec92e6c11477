//! Ties the processes that a UDF starts to its worker. `ProcessTree.scala` is the executor's part.

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, IntoRawFd, RawFd};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// `/dev/null`, and the two pipes to the executor.
static DESCRIPTORS: OnceLock<(RawFd, [RawFd; 2])> = OnceLock::new();
static IS_FORK: AtomicBool = AtomicBool::new(false);

/// Makes the worker the leader of a process group, which its children join, so that one signal ends
/// them all.
pub(super) fn adopt(pipes: [&File; 2]) -> io::Result<()> {
    let nothing = File::open("/dev/null")?.into_raw_fd();
    DESCRIPTORS.get_or_init(|| (nothing, pipes.map(File::as_raw_fd)));
    // SAFETY: these change only this process's own settings, and the handler is async-signal-safe.
    unsafe {
        libc::setpgid(0, 0);
        // The group is in the terminal's background, where using the terminal would stop it for good.
        libc::signal(libc::SIGTTIN, libc::SIG_IGN);
        libc::signal(libc::SIGTTOU, libc::SIG_IGN);
        libc::pthread_atfork(None, None, Some(leave_pipes));
    }
    Ok(())
}

/// While a forked child held the pipes open, the executor would wait for a worker that has died.
extern "C" fn leave_pipes() {
    IS_FORK.store(true, Ordering::Relaxed);
    if let Some(&(nothing, pipes)) = DESCRIPTORS.get() {
        for pipe in pipes {
            // SAFETY: both descriptors stay open, so the `File` that owns `pipe` stays valid.
            unsafe {
                libc::dup2(nothing, pipe);
                libc::fcntl(pipe, libc::F_SETFD, libc::FD_CLOEXEC);
            }
        }
    }
}

/// A forked child that returns from the UDF must not answer the executor in the worker's place.
pub(super) fn exit_if_fork() {
    if IS_FORK.load(Ordering::Relaxed) {
        // SAFETY: ends the child at once, without the worker's exit handlers.
        unsafe { libc::_exit(0) }
    }
}

/// Kills the worker's process group, and so the worker too.
pub(super) fn kill_group() {
    // SAFETY: the signal is sent only if the group is this worker's own.
    unsafe {
        if libc::getpgrp() == libc::getpid() {
            libc::kill(0, libc::SIGKILL);
        }
    }
}
