//! The one place where panics are caught, and where a stack overflow gets its message.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

const SIGNAL_STACK_BYTES: usize = 256 << 10;

/// A fault this near the stack's end is an overflow.
const NEAR_BYTES: usize = 512 << 10;

static STACK_END: AtomicUsize = AtomicUsize::new(0);

static HAS_PANICKED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static PANIC_SITE: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs the user's code. A failure is a whole message, in the form that the app shows.
pub(super) fn guarded<T>(
    name: &str,
    location: &str,
    code: impl FnOnce() -> anyhow::Result<T>,
) -> Result<T, String> {
    match panic::catch_unwind(AssertUnwindSafe(code)) {
        Ok(outcome) => outcome.map_err(|e| format!("UDF `{name}` failed at {location}: {e:#}")),
        Err(payload) => {
            HAS_PANICKED.store(true, Ordering::Relaxed);
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let site = PANIC_SITE.take().unwrap_or_else(|| location.to_owned());
            // A panic inside a library says little without the function's own place.
            let file = location.rsplit_once(':').map_or(location, |(file, _)| file);
            let own = if site.starts_with(file) { String::new() } else { format!(" ({location})") };
            Err(format!("UDF `{name}`{own} panicked at {site}: {text}"))
        }
    }
}

/// Whether the user's code has panicked in this process, and so may have left its state broken.
pub(super) fn has_panicked() -> bool {
    HAS_PANICKED.load(Ordering::Relaxed)
}

/// To be called at the start of the thread that runs UDFs, whose stack has `stack_bytes`.
pub(super) fn install_handlers(stack_bytes: usize) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        PANIC_SITE.set(info.location().map(|site| format!("{}:{}", site.file(), site.line())));
        report(info);
    }));

    let spare = vec![0_u8; SIGNAL_STACK_BYTES].leak();
    STACK_END.store((&raw const spare).addr().saturating_sub(stack_bytes), Ordering::Relaxed);
    // SAFETY: both structs are valid when zeroed, and the signal stack is never freed.
    unsafe {
        let mut stack: libc::stack_t = std::mem::zeroed();
        (stack.ss_sp, stack.ss_size) = (spare.as_mut_ptr().cast(), spare.len());
        libc::sigaltstack(&stack, std::ptr::null_mut());

        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
        for signal in [libc::SIGSEGV, libc::SIGBUS] {
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

/// Any other fault is raised again, and then ends the process.
extern "C" fn on_fault(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    const MESSAGE: &str =
        "stack overflow in a UDF: it recurses too deeply, or its locals are huge\n";
    // SAFETY: the kernel passes valid `info`, and these calls are allowed in a signal handler.
    unsafe {
        if (*info).si_addr().addr().abs_diff(STACK_END.load(Ordering::Relaxed)) < NEAR_BYTES {
            libc::write(2, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::abort();
        }
        libc::raise(signal);
    }
}
