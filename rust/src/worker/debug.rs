//! Lets a person see inside a worker.

use std::time::Duration;

use tracing_subscriber::filter::LevelFilter;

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

#[cfg(target_os = "linux")]
fn await_debugger() {
    let pid = std::process::id();
    // SAFETY: only lets a debugger attach that is not this process's parent.
    unsafe { libc::prctl(libc::PR_SET_PTRACER, libc::PR_SET_PTRACER_ANY) };
    eprintln!("firesteel: worker {pid} waits for a debugger, such as `gdb -p {pid}`");
    let is_alone = |status: String| status.contains("TracerPid:\t0\n");
    while std::fs::read_to_string("/proc/self/status").is_ok_and(is_alone) {
        std::thread::sleep(Duration::from_millis(100));
    }
}

/// Other systems don't say whether a debugger is there.
#[cfg(not(target_os = "linux"))]
fn await_debugger() {
    eprintln!("firesteel: worker {} waits a minute for a debugger", std::process::id());
    std::thread::sleep(Duration::from_secs(60));
}
