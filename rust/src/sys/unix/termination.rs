//! Catches the signals that ask a process to end, so that it can shut down in order.

use std::ffi::c_int;
use std::sync::OnceLock;

use rustix::process::{Signal, getpid, kill_process};

static CALLBACK: OnceLock<fn(i32)> = OnceLock::new();

/// Calls `callback` with the signal's number at the first `SIGINT`, `SIGTERM` or `SIGHUP`. The same
/// signal again then ends the process at once. A signal that the app handles or ignores is left alone.
///
/// # Safety
///
/// `callback` runs in a signal handler, so it must take no lock and allocate nothing.
pub(crate) unsafe fn on_termination_signal(callback: fn(i32)) {
    CALLBACK.get_or_init(|| callback);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        if current_handler(signal) == libc::SIG_DFL {
            // SAFETY: `on_signal` makes only async-signal-safe calls, and the caller vouches for
            // `callback`.
            unsafe { libc::signal(signal, own_handler()) };
        }
    }
}

/// Sends this process the signal that it caught, so that its parent sees what ended it.
pub(crate) fn resend_signal(number: i32) {
    if let Some(signal) = Signal::from_named_raw(number) {
        let _ = kill_process(getpid(), signal);
    }
}

extern "C" fn on_signal(signal: c_int) {
    // A handler that the app installed later may chain to this one, and still mean to carry on.
    if current_handler(signal) == own_handler()
        && let Some(callback) = CALLBACK.get()
    {
        // SAFETY: `SIG_DFL` installs no code, and `signal` is async-signal-safe.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
        callback(signal);
    }
}

fn own_handler() -> libc::sighandler_t {
    on_signal as extern "C" fn(c_int) as libc::sighandler_t
}

fn current_handler(signal: c_int) -> libc::sighandler_t {
    // SAFETY: all zeros is a valid action, and without a new action the call changes nothing.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction
    }
}
