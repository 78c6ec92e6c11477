//! Catches panics in the user's code, and installs the handler that reports a stack overflow.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};

static HAS_PANICKED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static PANIC_SITE: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs the user's code. An error or a panic is returned as the complete message that the app will
/// show.
pub(super) fn run_user_code<T>(
    name: &str,
    location: &str,
    code: impl FnOnce() -> anyhow::Result<T>,
) -> Result<T, String> {
    match panic::catch_unwind(AssertUnwindSafe(code)) {
        Ok(outcome) => outcome.map_err(|e| {
            format!("UDF `{name}` failed at {location}: {}", crate::error::full_message(&*e))
        }),
        Err(payload) => {
            HAS_PANICKED.store(true, Ordering::Relaxed);
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let site = PANIC_SITE.take().unwrap_or_else(|| location.to_owned());
            // A panic inside a library says little without the function's own location.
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

/// This must be called at the start of the thread that runs UDFs, whose stack has `stack_bytes`.
pub(super) fn install_handlers(stack_bytes: usize) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        PANIC_SITE.set(info.location().map(|site| format!("{}:{}", site.file(), site.line())));
        report(info);
    }));

    let message = "stack overflow in a UDF: it recurses too deeply, or its locals are huge\n";
    crate::sys::report_stack_overflow(stack_bytes, message);
}
