//! Runs the tools that set-up needs.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};

/// Where `name` is in `folders`, which is a list such as `PATH`.
pub(super) fn which_in(folders: &OsStr, name: &str) -> Option<PathBuf> {
    std::env::split_paths(folders).map(|folder| folder.join(name)).find(|path| path.is_file())
}

/// Runs a tool to its end and gives all that it printed. Each piece is also shown to `watch`.
pub(super) fn run(
    mut command: Command,
    mut watch: impl FnMut(&[u8]),
) -> io::Result<(ExitStatus, String)> {
    let (mut reader, writer) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    end_with_this_thread(&mut command);
    let mut child = command.spawn()?;
    // The command holds the pipe's writing end, which must close for the reading to end.
    drop(command);

    let (mut output, mut piece) = (Vec::new(), [0; 4096]);
    loop {
        match reader.read(&mut piece) {
            Ok(count @ 1..) => {
                watch(&piece[..count]);
                output.extend_from_slice(&piece[..count]);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => break,
        }
    }
    Ok((child.wait()?, String::from_utf8_lossy(&output).into_owned()))
}

#[cfg(target_os = "linux")]
fn end_with_this_thread(command: &mut Command) {
    use std::os::unix::process::CommandExt;
    // SAFETY: the closure makes one system call and allocates nothing, as is required after fork.
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
}

#[cfg(not(target_os = "linux"))]
fn end_with_this_thread(_: &mut Command) {}

/// The last lines of a tool's output, indented to stand in an error. Stack frames are left out.
pub(super) fn tail(output: &str) -> String {
    let says_something = |line: &&str| !line.trim().is_empty() && !line.starts_with('\t');
    let lines: Vec<_> = output.lines().filter(says_something).collect();
    lines[lines.len().saturating_sub(12)..].iter().map(|line| format!("\n    {line}")).collect()
}
