//! Does for code that runs before `main` what Rust's runtime would do about signals.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use std::sync::OnceLock;

pub(crate) use rustix::process::Signal;

const HANDLER_STACK_BYTES: usize = 256 << 10;

/// A fault that is this close to the end of the stack counts as an overflow.
const OVERFLOW_ZONE_BYTES: usize = 512 << 10;

struct WatchedStack {
    /// Its lowest address, roughly. A stack grows downwards.
    end: usize,
    message: &'static str,
}

static WATCHED_STACK: OnceLock<WatchedStack> = OnceLock::new();

pub(crate) fn ignore_signal(signal: Signal) {
    // SAFETY: `SIG_IGN` installs no code that could run at a bad time.
    unsafe { libc::signal(signal.as_raw(), libc::SIG_IGN) };
}

/// Prints `message` and aborts if the current thread overflows its stack of `stack_bytes`. Call this
/// at the start of that thread, and for one thread only.
pub(crate) fn report_stack_overflow(stack_bytes: usize, message: &'static str) {
    // The handler needs a stack of its own, since the thread's is full by then.
    let handler_stack = vec![0_u8; HANDLER_STACK_BYTES].leak();
    let near_start = (&raw const handler_stack).addr();
    WATCHED_STACK
        .get_or_init(|| WatchedStack { end: near_start.saturating_sub(stack_bytes), message });
    // SAFETY: both structs are valid when zeroed, the handler's stack is never freed, and `on_fault`
    // has the signature that `SA_SIGINFO` calls for.
    unsafe {
        let mut stack: libc::stack_t = std::mem::zeroed();
        (stack.ss_sp, stack.ss_size) = (handler_stack.as_mut_ptr().cast(), handler_stack.len());
        libc::sigaltstack(&stack, null_mut());

        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
        for signal in [libc::SIGSEGV, libc::SIGBUS] {
            libc::sigaction(signal, &action, null_mut());
        }
    }
}

/// This is a signal handler, so it takes no lock and allocates nothing.
extern "C" fn on_fault(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the kernel passes a valid `info`, which has an address for these two signals.
    let address = unsafe { (*info).si_addr() }.addr();
    if let Some(stack) = WATCHED_STACK.get()
        && address.abs_diff(stack.end) < OVERFLOW_ZONE_BYTES
    {
        let _ = rustix::io::write(rustix::stdio::stderr(), stack.message.as_bytes());
        std::process::abort();
    }
    // SAFETY: `raise` is async-signal-safe. `SA_RESETHAND` has restored the default action, so the
    // signal now ends the process.
    unsafe { libc::raise(signal) };
}
