//! The pipes between this process and its parent.

use std::fs::File;
use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::FdFlags;

const NULL_DEVICE: &str = "/dev/null";

/// The null device, and the pipes that a forked child replaces with it.
static DETACHED_IN_FORKS: OnceLock<(File, [RawFd; 2])> = OnceLock::new();
static IS_FORK: AtomicBool = AtomicBool::new(false);

/// Takes standard input and output for the caller alone. Other code then reads an empty standard input,
/// and what it prints goes to standard error. Call this before anything has used either stream.
pub(crate) fn take_standard_streams() -> io::Result<(File, File)> {
    let input = io::stdin().as_fd().try_clone_to_owned()?;
    let output = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdin(File::open(NULL_DEVICE)?)?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok((input.into(), output.into()))
}

/// Makes a child that forks without `exec` let go of `pipes`. While it held them open, the parent would
/// not notice that this process had died.
///
/// # Safety
///
/// Both files must stay open for as long as any code in this process may fork.
pub(crate) unsafe fn detach_in_forks(pipes: [&File; 2]) -> io::Result<()> {
    let null = File::open(NULL_DEVICE)?;
    DETACHED_IN_FORKS.get_or_init(|| (null, pipes.map(File::as_raw_fd)));
    // SAFETY: the handler takes no lock and allocates nothing, as is required after a fork.
    unsafe { libc::pthread_atfork(None, None, Some(after_fork_in_child)) };
    Ok(())
}

extern "C" fn after_fork_in_child() {
    IS_FORK.store(true, Ordering::Relaxed);
    let Some((null, pipes)) = DETACHED_IN_FORKS.get() else { return };
    for &pipe in pipes {
        // SAFETY: the caller of `detach_in_forks` keeps the descriptor open, and it is not closed
        // here. It is redirected, so the `File` that owns it stays valid.
        let mut pipe = ManuallyDrop::new(unsafe { OwnedFd::from_raw_fd(pipe) });
        let _ = rustix::io::dup2(null, &mut pipe);
        let _ = rustix::io::fcntl_setfd(&*pipe, FdFlags::CLOEXEC);
    }
}

/// Whether this process is a forked copy of the one that called [`detach_in_forks`].
pub(crate) fn is_fork() -> bool {
    IS_FORK.load(Ordering::Relaxed)
}

/// Waits up to `timeout` for data or the end of the pipe, and says whether either came.
pub(crate) fn is_readable_within(pipe: &File, timeout: Duration) -> bool {
    // A timeout that is too long to express is the same as none.
    let timeout = Timespec::try_from(timeout).ok();
    poll(&mut [PollFd::new(pipe, PollFlags::IN)], timeout.as_ref()).is_ok_and(|ready| ready > 0)
}

/// Returns when the pipe's other end has been closed. It reads nothing.
pub(crate) fn wait_for_hang_up(pipe: &File) {
    while poll(&mut [PollFd::new(pipe, PollFlags::HUP)], None).is_err() {}
}
