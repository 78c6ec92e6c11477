//! Turns the process into a worker, from an initialiser that runs before `main`.
//!
//! Rust's runtime has not started there, so what it would do for `main` is done here.

use std::ffi::{c_char, c_int};
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, AsRawFd, RawFd};

use super::channel::Channel;
use super::{children, crash, debug, serve};

const VARIABLE: &str = "FIRESTEEL_RUN_AS_WORKER";

/// As much as Linux gives `main`.
const STACK_BYTES: usize = 8 << 20;

type Strings = *const *const c_char;
type Initialiser = unsafe extern "C" fn(c_int, Strings, Strings);

/// First after the standard library's, so that no other initialiser can print into the channel.
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array.00100"))]
static INITIALISER: Initialiser = initialise;

unsafe extern "C" fn initialise(count: c_int, arguments: Strings, environment: Strings) {
    if std::env::var_os(VARIABLE).is_none() {
        return;
    }
    crate::role::become_worker();
    // SAFETY: no second thread exists yet, and the arguments are the loader's.
    let pipes = unsafe {
        // A UDF that runs this binary must get the app, and not another worker.
        std::env::remove_var(VARIABLE);
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        // Ctrl-C is for the app, which may handle it. A worker ends when its pipe closes.
        libc::signal(libc::SIGINT, libc::SIG_IGN);
        let pipes = take_pipes();
        run_later_initialisers(count, arguments, environment);
        pipes
    };
    exit(pipes.and_then(|(input, output)| run(input, output)));
}

/// Moves the executor's pipes away from standard input and output, which the user's code may use.
fn take_pipes() -> io::Result<(File, File)> {
    let input = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let nothing = File::open("/dev/null")?;
    // SAFETY: all the descriptors are open, and nothing has read or written the standard ones.
    if unsafe { libc::dup2(nothing.as_raw_fd(), 0) < 0 || libc::dup2(2, 1) < 0 } {
        return Err(io::Error::last_os_error());
    }
    children::adopt([&input, &output])?;
    #[cfg(target_os = "linux")]
    for pipe in [&input, &output] {
        // SAFETY: the descriptor is open. If the system refuses, a batch just takes more turns.
        unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETPIPE_SZ, 512 << 10) };
    }
    Ok((input, output))
}

/// Ours never returns, so the loader never reaches these: C++ globals, `ctor` and the like.
#[cfg(not(target_vendor = "apple"))]
unsafe fn run_later_initialisers(count: c_int, arguments: Strings, environment: Strings) {
    unsafe extern "C" {
        static __init_array_start: [Initialiser; 0];
        static __init_array_end: [Initialiser; 0];
    }
    let first = (&raw const __init_array_start).cast::<Initialiser>();
    let end = (&raw const __init_array_end).addr();
    let mut next = first.with_addr((&raw const INITIALISER).addr()).wrapping_add(1);
    while next.addr() < end {
        // SAFETY: the linker puts all initialisers side by side, ours among them. Each of the later
        // ones is called once, in order and with the loader's arguments, as the loader would.
        unsafe { next.read_volatile()(count, arguments, environment) };
        next = next.wrapping_add(1);
    }
}

/// Mach-O has no bounds for its list, so there only the initialisers linked earlier have run.
#[cfg(target_vendor = "apple")]
unsafe fn run_later_initialisers(_: c_int, _: Strings, _: Strings) {}

fn run(input: File, output: File) -> io::Result<()> {
    // Buffers of a batch's size come and go all the time. Kept, they cost no page faults.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these only set the allocator's thresholds.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 16 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 32 << 20);
    }
    let watched = input.as_raw_fd();
    let channel = Channel::open(input, output)?;
    // The pipes stay open until the process ends, whatever becomes of the other thread.
    let _pipes = channel.clone();
    std::thread::Builder::new().name("udf".into()).stack_size(STACK_BYTES).spawn(|| {
        crash::install_handlers(STACK_BYTES);
        debug::prepare();
        let outcome = std::panic::catch_unwind(|| serve::serve(channel));
        exit(outcome.unwrap_or_else(|_| Err(io::Error::other("it panicked"))))
    })?;
    await_hang_up(watched);
    Ok(())
}

/// Returns when the executor has gone, even if a UDF never does.
fn await_hang_up(input: RawFd) {
    let mut pipe = libc::pollfd { fd: input, events: libc::POLLHUP, revents: 0 };
    // SAFETY: `pipe` is one valid entry.
    while unsafe { libc::poll(&mut pipe, 1, -1) } < 0 {}
}

pub(super) fn exit(outcome: io::Result<()>) -> ! {
    use io::ErrorKind::{BrokenPipe, UnexpectedEof};
    let failure = outcome.err().filter(|error| !matches!(error.kind(), BrokenPipe | UnexpectedEof));
    match &failure {
        Some(error) => _ = writeln!(io::stderr(), "firesteel: the worker failed: {error}"),
        // The executor has gone, so nobody else is left to end the worker's children.
        None => children::kill_group(),
    }
    // SAFETY: ends the process at once. Exit handlers are skipped, since a UDF may still be running.
    unsafe { libc::_exit(failure.is_some().into()) }
}
