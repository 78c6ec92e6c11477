//! Sets up a worker's logging, and on request waits for a debugger.

use std::time::Duration;

use tracing_subscriber::filter::LevelFilter;

use crate::settings::{LOG, WORKER_DEBUG};
use crate::sys;

pub(super) fn prepare() {
    // `main` never runs in a worker, so the app can't install a `tracing` subscriber of its own.
    let level = LOG.read_variable().inspect_err(warn).unwrap_or_default();
    let level = level.and_then(|name| name.parse().ok()).unwrap_or(LevelFilter::INFO);
    let log = tracing_subscriber::fmt().with_max_level(level).with_writer(std::io::stderr);
    let _ = log.with_ansi(false).try_init();

    if WORKER_DEBUG.is_on().inspect_err(warn).unwrap_or_default() {
        await_debugger();
    }
}

/// The app checks its own variables, so a wrong value here was set for the executors alone.
fn warn(error: &crate::Error) {
    eprintln!("firesteel: warning: {}", error.message());
}

fn await_debugger() {
    let pid = std::process::id();
    sys::allow_debugger();
    if sys::has_debugger().is_none() {
        eprintln!("firesteel: worker {pid} waits a minute for a debugger");
        return std::thread::sleep(Duration::from_secs(60));
    }
    eprintln!("firesteel: worker {pid} waits for a debugger, such as `gdb -p {pid}`");
    while sys::has_debugger() == Some(false) {
        std::thread::sleep(Duration::from_millis(100));
    }
}
