//! Lets a person see inside a worker.

use std::time::Duration;

use tracing_subscriber::filter::LevelFilter;

use crate::sys;

pub(super) fn prepare() {
    // `main` never runs here, so neither does the app's own choice of a subscriber.
    let level = std::env::var("FIRESTEEL_LOG").ok().filter(|name| !name.is_empty());
    let level = level.and_then(|name| name.parse().ok()).unwrap_or(LevelFilter::INFO);
    let log = tracing_subscriber::fmt().with_max_level(level).with_writer(std::io::stderr);
    let _ = log.with_ansi(false).try_init();

    if std::env::var_os("FIRESTEEL_WORKER_DEBUG").is_some_and(|value| value == "1") {
        await_debugger();
    }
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
