//! What the tests share: one JVM, the built examples, and the public data files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};

use cargo_metadata::Message;
use firesteel::prelude::*;

#[path = "harness/mod.rs"]
pub(crate) mod harness;

pub(crate) use harness::{QUICK_JVM, eventually};

/// A session of the shared JVM, with settings and views of its own.
pub(crate) fn spark() -> SparkSession {
    static SHARED: LazyLock<SparkSession> = LazyLock::new(|| {
        let folder = scratch();
        let derby = format!("jdbc:derby:memory:{};create=true", std::process::id());
        let options = format!("{QUICK_JVM} -Dderby.stream.error.method=java.io.Writer.nullWriter");
        let builder = SparkSession::builder()
            .master("local[2]")
            .enable_hive_support()
            .config("spark.driver.memory", "2g")
            .config("spark.driver.extraJavaOptions", options)
            .config("spark.hadoop.javax.jdo.option.ConnectionURL", derby)
            .config("spark.sql.warehouse.dir", folder.join("warehouse").to_str().unwrap())
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.shuffle.partitions", "2")
            .config("spark.ui.enabled", "false");
        builder.get_or_create().unwrap()
    });
    SHARED.new_session().unwrap()
}

/// A folder under `target` that is empty when this run begins.
pub(crate) fn scratch() -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("spark");
    for old in std::fs::read_dir(&root).into_iter().flatten().flatten() {
        if !old.file_name().to_str().and_then(|pid| pid.parse().ok()).is_some_and(is_running) {
            let _ = std::fs::remove_dir_all(old.path());
        }
    }
    root.join(std::process::id().to_string())
}

/// A process that has ended but that nobody has waited for does not count.
pub(crate) fn is_running(pid: u32) -> bool {
    let ps = Command::new("ps").args(["-o", "stat=", "-p", &pid.to_string()]).output().unwrap();
    ps.status.success() && !ps.stdout.trim_ascii().starts_with(b"Z")
}

/// Runs an example with a local Spark of its own.
pub(crate) fn example(name: &str) -> Command {
    let mut command = Command::new(example_path(name));
    isolate(&mut command);
    command
}

/// Runs the `firesteel` command.
pub(crate) fn cli() -> Command {
    let mut command = Command::new(built("--bin", "firesteel"));
    isolate(&mut command).env("FIRESTEEL_HISTORY", "0");
    command
}

/// `spark-submit`, up to the runner's own arguments.
pub(crate) fn spark_submit(options: &[&str]) -> Command {
    let mut command = firesteel::__private::Spark::find(None).unwrap().submit(options).unwrap();
    isolate(&mut command).env("SPARK_LOCAL_IP", "127.0.0.1");
    command
}

/// Keeps a child from this user's debug backend and from embedding, and its JVM quick to start.
pub(crate) fn isolate(command: &mut Command) -> &mut Command {
    command.env("FIRESTEEL_BACKEND_PORT", "0").env_remove("FIRESTEEL_BACKEND_SECRET");
    let own =
        command.get_envs().find(|(name, _)| *name == "SPARK_SUBMIT_OPTS").and_then(|set| set.1);
    let given = own.map(Into::into).or_else(|| std::env::var_os("SPARK_SUBMIT_OPTS"));
    command
        .env("SPARK_SUBMIT_OPTS", format!("{QUICK_JVM} {}", given.unwrap_or_default().display()))
        .env_remove("FIRESTEEL_EMBEDDED")
        .env_remove("FIRESTEEL_LOG")
        .env("RUST_BACKTRACE", "0")
}

pub(crate) fn example_path(name: &str) -> PathBuf {
    built("--example", name)
}

/// Builds a program if it is stale, as it is when only this test target was asked for.
fn built(kind: &str, name: &str) -> PathBuf {
    static BUILT: LazyLock<Mutex<HashMap<String, PathBuf>>> = LazyLock::new(Mutex::default);
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    let build = || {
        let mut cargo = Command::new(env!("CARGO"));
        // The whole workspace has the tests' features, so the library is not compiled again.
        cargo.args(["build", "--workspace", "--quiet", "--message-format=json", kind, name]);
        cargo.args((!cfg!(debug_assertions)).then_some("--release"));
        cargo.args(cfg!(feature = "embedded").then_some("--features=embedded"));
        cargo.args(cfg!(feature = "j4rs").then_some("--features=j4rs"));
        // Cargo sets these for a test, and build scripts that watch them would run again.
        let own =
            |key: &String| key.starts_with("CARGO_PKG_") || key.starts_with("CARGO_MANIFEST_");
        std::env::vars().map(|(key, _)| key).filter(own).for_each(|key| _ = cargo.env_remove(key));
        let cargo = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).stderr(Stdio::inherit());
        let output = cargo.output().unwrap();
        assert!(output.status.success(), "`{name}` does not build");
        let path = |message| match message {
            Message::CompilerArtifact(artifact) => artifact.executable,
            _ => None,
        };
        Message::parse_stream(&output.stdout[..]).flatten().filter_map(path).last().unwrap().into()
    };
    built.entry(name.to_owned()).or_insert_with(build).clone()
}

/// A public data file. A test that calls this is marked `test_needing(data)`.
pub(crate) fn data(name: &str) -> PathBuf {
    let folder = std::env::var_os("FIRESTEEL_TEST_DATA").expect("FIRESTEEL_TEST_DATA is not set");
    std::path::absolute(Path::new(&folder).join(name)).unwrap()
}
