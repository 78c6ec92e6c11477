//! What is particular to Linux. `macos.rs` exports the same names.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::fs::{MemfdFlags, StatVfsMountFlags};
use rustix::process::{PTracer, Signal};

/// The JVM's temporary folder, unless `-Djava.io.tmpdir` names another. It ignores `TMPDIR`.
pub(crate) fn default_java_temporary_folder() -> PathBuf {
    "/tmp".into()
}

/// Whether `path` is on a disk that is mounted `noexec`.
pub(crate) fn is_noexec(path: &Path) -> bool {
    rustix::fs::statvfs(path).is_ok_and(|disk| disk.f_flag.contains(StatVfsMountFlags::NOEXEC))
}

/// A path at which another process can read this program, even after a new build has replaced its file.
pub(crate) fn running_program() -> io::Result<PathBuf> {
    let running = PathBuf::from(format!("/proc/{}/exe", std::process::id()));
    if running.exists() { Ok(running) } else { std::env::current_exe() }
}

/// Has the kernel kill the child when the thread that spawns it ends, however that happens.
pub(crate) fn kill_when_spawning_thread_ends(child: &mut Command) {
    // SAFETY: the closure makes one system call and allocates nothing, as is required after a fork.
    unsafe {
        child.pre_exec(|| {
            let _ = rustix::process::set_parent_process_death_signal(Some(Signal::KILL));
            Ok(())
        });
    }
}

/// Asks for a pipe's buffer to hold `bytes`. The kernel may refuse, which costs only speed.
pub(crate) fn request_pipe_capacity(pipe: &File, bytes: usize) {
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, bytes);
}

/// An empty file in memory, and the path at which this user's other processes can open it. It has no
/// name on any disk, so it needs no room in `/dev/shm`, and leaves nothing behind.
pub(crate) fn anonymous_file() -> io::Result<(File, String)> {
    let file = File::from(rustix::fs::memfd_create("firesteel", MemfdFlags::CLOEXEC)?);
    file.set_permissions(Permissions::from_mode(0o600))?;
    let path = format!("/proc/{}/fd/{}", std::process::id(), file.as_raw_fd());
    Ok((file, path))
}

/// This process's resident memory, without the pages of mapped files.
pub(crate) fn private_memory_bytes() -> Option<usize> {
    // The fields are counts of pages: all, resident, and resident but backed by a file.
    let fields = fs::read_to_string("/proc/self/statm").ok()?;
    let mut pages = fields.split(' ').skip(1).map(|count| count.parse::<usize>().ok());
    let (resident, file_backed) = (pages.next()??, pages.next()??);
    Some(resident.saturating_sub(file_backed) * rustix::param::page_size())
}

/// Lets any of this user's debuggers attach. Many systems allow only a process's ancestors to.
pub(crate) fn allow_debugger() {
    let _ = rustix::process::set_ptracer(PTracer::Any);
}

/// Whether a debugger is attached, if the system says.
pub(crate) fn has_debugger() -> Option<bool> {
    Some(!fs::read_to_string("/proc/self/status").ok()?.contains("TracerPid:\t0\n"))
}

/// The size of the current thread's stack.
#[cfg(feature = "embedded")]
pub(crate) fn stack_bytes() -> Option<usize> {
    let (mut attributes, mut bytes) = (std::mem::MaybeUninit::uninit(), 0);
    // SAFETY: the attributes are read and freed only after the first call has filled them.
    unsafe {
        (libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0).then(|| {
            libc::pthread_attr_getstacksize(attributes.as_ptr(), &mut bytes);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            bytes
        })
    }
}

/// The entries that follow `entry` in the loader's list of initialisers.
pub(crate) fn initialisers_after<F>(entry: *const F) -> impl Iterator<Item = *const F> {
    // The linker defines these at the two ends of the list.
    unsafe extern "C" {
        static __init_array_start: [usize; 0];
        static __init_array_end: [usize; 0];
    }
    // The pointers derive from the list's start, since `entry` is valid for its own slot alone.
    let list = (&raw const __init_array_start).cast::<F>();
    let addresses = (entry.addr()..(&raw const __init_array_end).addr()).step_by(size_of::<F>());
    addresses.skip(1).map(move |address| list.with_addr(address))
}
