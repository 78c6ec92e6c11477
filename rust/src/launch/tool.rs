//! Runs the external tools that set-up needs: pip, Python and Java.

use std::io::{self, IsTerminal, Read, Write};
use std::process::{Command, ExitStatus, Stdio};

use crate::sys;

/// Runs a tool to completion, and gives its status and all that it printed on either stream.
pub(super) fn run(command: Command) -> io::Result<(ExitStatus, String)> {
    run_and_copy(command, io::sink())
}

/// Like [`run`], and also shows the output as it comes if standard error is a terminal.
pub(super) fn run_showing_progress(command: Command) -> io::Result<(ExitStatus, String)> {
    if io::stderr().is_terminal() { run_and_copy(command, io::stderr()) } else { run(command) }
}

fn run_and_copy(mut command: Command, mut copy: impl Write) -> io::Result<(ExitStatus, String)> {
    let (mut reader, writer) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    // A tool that outlived a killed app would go on writing to the cache, without its lock.
    sys::kill_when_spawning_thread_ends(&mut command);
    let mut child = command.spawn()?;
    // The command holds the pipe's writing end, and the loop below ends only when that is closed.
    drop(command);

    let (mut output, mut chunk) = (Vec::new(), [0; 4096]);
    loop {
        match reader.read(&mut chunk) {
            Ok(count @ 1..) => {
                let _ = copy.write_all(&chunk[..count]);
                output.extend_from_slice(&chunk[..count]);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => break,
        }
    }
    Ok((child.wait()?, String::from_utf8_lossy(&output).into_owned()))
}

/// The last lines of a tool's output, indented for an error message. Java's stack frames are left out.
pub(super) fn last_lines(output: &str) -> String {
    let is_informative = |line: &&str| !line.trim().is_empty() && !line.starts_with('\t');
    let lines: Vec<_> = output.lines().filter(is_informative).collect();
    lines[lines.len().saturating_sub(12)..].iter().map(|line| format!("\n    {line}")).collect()
}
