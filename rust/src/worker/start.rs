//! Turns the process into a worker, from an initialiser that runs before `main`.
//!
//! Rust's runtime has not started at that point, so this does the set-up that it would do for
//! `main`.

use std::fs::File;
use std::io;

use super::channel::Channel;
use super::exit::exit;
use super::{crash, debug, serve};
use crate::settings::RUN_AS_WORKER;
use crate::sys::{self, BeforeMain, Signal};

/// The same as Linux gives the main thread.
const STACK_BYTES: usize = 8 << 20;

/// A larger pipe passes a batch with fewer context switches.
const PIPE_BYTES: usize = 512 << 10;

/// Buffers of a batch's size are allocated and freed all the time.
const REUSED_BLOCK_BYTES: i32 = 16 << 20;

// This runs before the app's own initialisers, so none of them can print into the channel.
sys::run_before_main!(start_if_worker);

fn start_if_worker(before_main: BeforeMain) {
    if std::env::var_os(RUN_AS_WORKER.name).is_none() {
        return;
    }
    crate::role::become_worker();
    // A UDF that runs this binary must get the app, and not another worker.
    before_main.remove_variable(RUN_AS_WORKER.name);
    sys::ignore_signal(Signal::PIPE);
    // Ctrl-C is for the app, which may handle it. A worker ends when its pipe closes.
    sys::ignore_signal(Signal::INT);
    // The programs that a UDF starts end with the group. `ProcessTree.scala` is the executor's part.
    sys::lead_new_process_group();
    let pipes = take_pipes();
    // SAFETY: `exit` never returns, so neither does this function.
    unsafe { before_main.run_remaining_initialisers() };
    exit(pipes.and_then(|(input, output)| run(input, output)));
}

/// Moves the executor's pipes away from standard input and output, which the user's code may use.
fn take_pipes() -> io::Result<(File, File)> {
    let (input, output) = sys::take_standard_streams()?;
    // SAFETY: `run` keeps both open, and the process exits as soon as that returns.
    unsafe { sys::detach_in_forks([&input, &output]) }?;
    sys::request_pipe_capacity(&input, PIPE_BYTES);
    sys::request_pipe_capacity(&output, PIPE_BYTES);
    Ok((input, output))
}

fn run(input: File, output: File) -> io::Result<()> {
    sys::reuse_freed_blocks_up_to(REUSED_BLOCK_BYTES);
    let channel = Channel::open(input, output)?;
    // The pipes stay open until the process ends, whatever becomes of the other thread.
    let pipes = std::mem::ManuallyDrop::new(channel.clone());
    std::thread::Builder::new().name("udf".into()).stack_size(STACK_BYTES).spawn(|| {
        crash::install_handlers(STACK_BYTES);
        debug::prepare();
        let outcome = std::panic::catch_unwind(|| serve::serve(channel));
        exit(outcome.unwrap_or_else(|_| Err(io::Error::other("it panicked"))))
    })?;
    // This thread only waits, so that the worker ends when the executor does, even if a UDF never
    // returns.
    pipes.wait_for_hang_up();
    Ok(())
}
