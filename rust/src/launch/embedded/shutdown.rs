//! Shuts Spark down in order, whether the app exits, a signal arrives or Java code calls `System.exit`.
//!
//! In the first two cases, a waiting thread calls `System.exit`. That runs Spark's shutdown hooks, stops
//! the JVM's threads, and calls [`on_jvm_exit`], which decides how the process ends.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::sync::OnceLock;
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use jni::{JavaVM, jni_sig, jni_str};

use crate::bridge::in_process::{HAS_HALTED, attached};
use crate::launch::notice::notice;
use crate::launch::self_started::SHUTDOWN_TIMEOUT;
use crate::{Error, Result, sys};

const NOT_REQUESTED: i32 = 0;
const APP_EXITS: i32 = -1;

/// Why the shutdown was requested: one of the above, or a signal's number.
static REASON: AtomicI32 = AtomicI32::new(NOT_REQUESTED);

/// Wakes the waiting thread. It is a pipe because a signal handler may write to one, but take no lock.
static WAKE_UP: OnceLock<PipeWriter> = OnceLock::new();

/// The receiving end of requests to shut the JVM down.
pub(super) struct ShutdownListener {
    pub(super) vm: JavaVM,
    requests: PipeReader,
}

impl ShutdownListener {
    /// Makes the app's exit, and the signals that would end it, request a shutdown.
    pub(super) fn install(vm: JavaVM) -> Result<Self> {
        let (requests, writer) = io::pipe().map_err(|error| Error::io("make a pipe", error))?;
        WAKE_UP.get_or_init(|| writer);
        sys::at_exit(on_app_exit);
        // SAFETY: `request_shutdown` only uses atomics and writes to a pipe.
        unsafe { sys::on_termination_signal(request_shutdown) };
        Ok(Self { vm, requests })
    }

    /// Blocks until a shutdown is requested, and then calls `System.exit`.
    pub(super) fn run(mut self) {
        if self.requests.read_exact(&mut [0]).is_ok() {
            let _ = attached(&self.vm, |env| {
                let (class, name) = (jni_str!("java/lang/System"), jni_str!("exit"));
                env.call_static_method(class, name, jni_sig!("(I)V"), &[0.into()]).map(drop)
            });
        }
    }
}

/// Only the first request counts. This may run in a signal handler.
fn request_shutdown(reason: i32) {
    if REASON.compare_exchange(NOT_REQUESTED, reason, SeqCst, SeqCst).is_ok()
        && let Some(mut pipe) = WAKE_UP.get()
    {
        let _ = pipe.write(b"!");
    }
}

/// Waits for Spark to shut down, so that whoever ran the app finds its files and locks released.
extern "C" fn on_app_exit() {
    request_shutdown(APP_EXITS);
    let deadline = Instant::now() + SHUTDOWN_TIMEOUT;
    while !HAS_HALTED.load(SeqCst) && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// JNI's `exit` hook. It never returns, since the JVM would then end the process with its own status.
pub(super) extern "system" fn on_jvm_exit(status: jni::sys::jint) {
    let status = match REASON.load(SeqCst) {
        // The app's thread is in `on_app_exit`, and will end the process with the app's status.
        APP_EXITS => {
            HAS_HALTED.store(true, SeqCst);
            loop {
                std::thread::sleep(Duration::MAX);
            }
        }
        NOT_REQUESTED => {
            notice(format_args!(
                "error: code in the embedded JVM called System.exit({status}), which ends the app \
                 too; run it without `embedded` to outlive the JVM"
            ));
            // The app has not finished, so it must not seem to have succeeded.
            if status as u8 == 0 { 1 } else { status }
        }
        signal => {
            sys::resend_signal(signal);
            128 + signal
        }
    };
    // A normal exit would run `on_app_exit`, which would wait for this thread.
    sys::exit_immediately(status)
}
