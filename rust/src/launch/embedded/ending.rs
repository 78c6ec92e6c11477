//! Ends the JVM with the process, whichever of the two goes first.
//!
//! Every way leads through `System.exit`, which runs Spark's shutdown hooks, stops the JVM's threads
//! and calls [`on_jvm_exit`].

use std::ffi::c_int;
use std::io::{self, PipeReader, Read};
use std::os::fd::IntoRawFd;
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use jni::{JavaVM, jni_sig, jni_str};

use crate::bridge::in_process::{HAS_HALTED, attached};
use crate::launch::local::EXIT_PATIENCE;
use crate::launch::notice;
use crate::{Error, Result};

const RUNNING: c_int = 0;
const APP_EXITS: c_int = -1;

/// One of the above, or the signal that is ending the process.
static CAUSE: AtomicI32 = AtomicI32::new(RUNNING);

/// A pipe, since a signal handler may write to one.
static ALARM: AtomicI32 = AtomicI32::new(-1);

pub(super) struct Ending {
    pub(super) vm: JavaVM,
    alarm: PipeReader,
}

pub(super) fn prepare(vm: JavaVM) -> Result<Ending> {
    let (alarm, writer) = io::pipe().map_err(|error| Error::io("make a pipe", error))?;
    ALARM.store(writer.into_raw_fd(), SeqCst);
    // SAFETY: both handlers never unwind and live as long as the process, and `on_signal` makes only
    // calls that are safe in a signal handler.
    unsafe {
        libc::atexit(on_app_exit);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            if handler_of(signal) == libc::SIG_DFL {
                libc::signal(signal, own_handler());
            }
        }
    }
    Ok(Ending { vm, alarm })
}

impl Ending {
    pub(super) fn wait(mut self) {
        if self.alarm.read_exact(&mut [0]).is_ok() {
            let _ = attached(&self.vm, |env| {
                let (class, name) = (jni_str!("java/lang/System"), jni_str!("exit"));
                env.call_static_method(class, name, jni_sig!("(I)V"), &[0.into()]).map(drop)
            });
        }
    }
}

fn begin(cause: c_int) {
    if CAUSE.compare_exchange(RUNNING, cause, SeqCst, SeqCst).is_ok() {
        // SAFETY: writes one byte of a constant to a pipe that is never closed.
        unsafe { libc::write(ALARM.load(SeqCst), c"!".as_ptr().cast(), 1) };
    }
}

/// Waits for Spark to shut down, so that whoever ran the app finds its files and locks released.
extern "C" fn on_app_exit() {
    begin(APP_EXITS);
    let deadline = Instant::now() + EXIT_PATIENCE;
    while !HAS_HALTED.load(SeqCst) && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(5));
    }
}

extern "C" fn on_signal(signal: c_int) {
    // A handler that the app has set since may pass the signal on, and still mean to carry on.
    if handler_of(signal) == own_handler() {
        // SAFETY: restores the default, so that a second Ctrl-C ends the process at once.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
        begin(signal);
    }
}

/// If this returned, the JVM would end the process with a status of its own.
pub(super) extern "system" fn on_jvm_exit(status: c_int) {
    let status = match CAUSE.load(SeqCst) {
        APP_EXITS => {
            HAS_HALTED.store(true, SeqCst);
            loop {
                std::thread::sleep(Duration::MAX);
            }
        }
        RUNNING => {
            notice(format_args!(
                "error: code in the embedded JVM called System.exit({status}), which ends the app \
                 too; run it without `embedded` to outlive the JVM"
            ));
            // The app has not finished, so it must not seem to have succeeded.
            if status as u8 == 0 { 1 } else { status }
        }
        signal => {
            // SAFETY: sends this process the signal that it caught, whose action is now the default.
            unsafe { libc::kill(libc::getpid(), signal) };
            128 + signal
        }
    };
    // SAFETY: ends the process at once. Exit handlers are skipped, since ours would wait for the JVM.
    unsafe { libc::_exit(status) }
}

fn own_handler() -> libc::sighandler_t {
    on_signal as extern "C" fn(c_int) as libc::sighandler_t
}

fn handler_of(signal: c_int) -> libc::sighandler_t {
    // SAFETY: all zeros is a valid action, and without a new one the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction
    }
}
