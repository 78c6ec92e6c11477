//! The soak's own processes, as Linux shows them.

use std::fs;

/// Makes this process the parent of any descendant that loses its own, so that none goes unseen.
pub(crate) fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    // SAFETY: it sets a flag of this process.
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1);
    }
}

fn status(pid: u32, key: &str) -> Option<String> {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(':'))?;
    value.split_whitespace().next().map(String::from)
}

fn number(pid: u32, key: &str) -> Option<u32> {
    status(pid, key)?.parse().ok()
}

/// A process whose first thread has ended shows as a zombie while its others still run.
pub(crate) fn is_alive(pid: u32) -> bool {
    status(pid, "State").is_some_and(|state| state != "Z" || number(pid, "Threads") > Some(1))
}

pub(crate) fn children(parent: u32) -> Vec<u32> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let pids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    pids.filter(|&pid| number(pid, "PPid") == Some(parent) && is_alive(pid)).collect()
}

/// Does nothing to a process that does not descend from this one.
pub(crate) fn kill(pid: u32) {
    let mut ancestors = std::iter::successors(number(pid, "PPid"), |&pid| number(pid, "PPid"));
    if ancestors.any(|ancestor| ancestor == std::process::id()) {
        // SAFETY: a system call on a process of our own.
        unsafe { libc::kill(pid as i32, libc::SIGKILL) };
    }
}

pub(crate) fn command_line(pid: u32) -> String {
    fs::read_to_string(format!("/proc/{pid}/cmdline")).unwrap_or_default().replace('\0', " ")
}

pub(crate) fn resident_megabytes(pid: u32) -> u32 {
    number(pid, "VmRSS").unwrap_or(0) >> 10
}

pub(crate) fn thread_names(pid: u32) -> Vec<String> {
    let threads = fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten();
    threads.filter_map(|thread| fs::read_to_string(thread.path().join("comm")).ok()).collect()
}

pub(crate) fn open_files(pid: u32) -> usize {
    fs::read_dir(format!("/proc/{pid}/fd")).map_or(0, Iterator::count)
}

/// Its threads and open files, as `threads/files`.
pub(crate) fn holdings(pid: u32) -> String {
    format!("{}/{}", thread_names(pid).len(), open_files(pid))
}
