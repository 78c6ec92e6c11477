//! Starting, ending and deploying apps, each with a JVM of its own.

#[path = "../../../examples/order_stream/broker.rs"]
mod broker;
mod cli;
mod cluster;
mod connector;
mod debug;
mod embedded;
mod faults;
mod guards;
mod hosts;
mod kafka;
mod local;
mod modes;
mod other_users;
mod real_time;
mod setup;
mod streams;
mod submit;

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::harness::Background;
use crate::support::{self, eventually, is_running, spark_submit};

const KAFKA_SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/kafka");

/// What a command printed, and how it ended.
struct Ran {
    status: Option<i32>,
    out: String,
    log: String,
}

fn run(command: &mut Command) -> Ran {
    let output = command.stdin(Stdio::null()).output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran { status: output.status.code(), out: text(&output.stdout), log: text(&output.stderr) }
}

impl Ran {
    #[track_caller]
    fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}\n{}", self.out, self.log);
        self
    }

    #[track_caller]
    fn failed_with(&self, parts: &[&str]) {
        assert!(self.status.is_some_and(|status| status != 0), "{}", self.log);
        assert_has(&self.log, parts);
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "not all of {parts:?} are in:\n{text}");
}

fn folder() -> tempfile::TempDir {
    tempfile::TempDir::with_prefix("a folder ").unwrap()
}

fn probe_path() -> PathBuf {
    support::example_path("launch_probe")
}

fn probe(arguments: &[&str]) -> Command {
    let mut command = support::example("launch_probe");
    command.args(arguments);
    command
}

/// A copy of `program` in which some bytes are replaced wherever they stand.
fn edited(program: &Path, from: &[u8], to: &[u8], copy: PathBuf) -> PathBuf {
    let mut bytes = fs::read(program).unwrap();
    let offsets: Vec<_> = memchr::memmem::find_iter(&bytes, from).collect();
    assert!(!offsets.is_empty());
    offsets.into_iter().for_each(|at| bytes[at..at + to.len()].copy_from_slice(to));
    write_program(&copy, &bytes);
    copy
}

/// By a child, since a file that this process has open for writing while it forks can't be run.
fn write_program(path: &Path, content: &[u8]) {
    let draft = path.with_extension("draft");
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&draft, content).unwrap();
    fs::set_permissions(&draft, fs::Permissions::from_mode(0o755)).unwrap();
    run(Command::new("cp").arg(&draft).arg(path)).succeeded();
    fs::remove_file(draft).unwrap();
}

/// Waits until every process that the probe named has gone.
#[track_caller]
fn assert_no_process_is_left(output: &str) {
    let pids = output.lines().filter_map(|line| line.strip_prefix("process ")?.parse().ok());
    let pids: Vec<u32> = pids.collect();
    assert!(pids.len() >= 2, "{output}");
    eventually(|| (!pids.iter().any(|&pid| is_running(pid))).then_some(()));
}

/// Starts a job whose UDF never returns, and gives the app and its worker's id.
fn stuck(mut app: Command, folder: &Path) -> (Background, u32) {
    let pid_file = folder.join("worker");
    let _ = fs::remove_file(&pid_file);
    let mut app = Background::start(app.arg("stuck").arg(&pid_file));
    let worker = app.until(|_| fs::read_to_string(&pid_file).ok()?.parse().ok());
    (app, worker)
}

/// What the probe's `job` wrote.
fn total_in(output: &Path) -> String {
    let files = fs::read_dir(output).unwrap().map(|entry| entry.unwrap().path());
    let parts = files.filter(|path| path.extension().is_some_and(|ending| ending == "txt"));
    parts.map(|path| fs::read_to_string(path).unwrap()).collect::<String>().trim().to_owned()
}

/// Packages the probe with a factor of 3, and gives the zip.
fn package(folder: &Path) -> PathBuf {
    fs::create_dir(folder.join("data")).unwrap();
    fs::write(folder.join("data/factor.txt"), "3").unwrap();
    let mut command = support::cli();
    command.current_dir(folder).args(["package", "--include", "./data", "--binary"]);
    let line = run(command.arg(probe_path())).succeeded().out;
    assert_has(&line, &["RustRunner dist/firesteel.jar dist/launch_probe.zip bin/launch_probe"]);
    folder.join("dist/launch_probe.zip")
}
