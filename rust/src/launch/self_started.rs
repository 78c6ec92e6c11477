//! Starts a local Spark that ends when the app does.
//!
//! The app holds a pipe to the JVM's standard input. The kernel closes it however the app ends, and the
//! runner then shuts down. The secret travels on that pipe too, since the JVM's children would inherit
//! an environment variable.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use super::spark::Spark;
use super::{java_options, secret, tool};
use crate::bridge::{Endpoint, Jvm};
use crate::settings::{BACKEND_PORT, LOG};
use crate::{Error, Result, sys};

/// The prefixes of the settings that must be known before the JVM starts. The others stay off the
/// command line, where any user could read them.
const START_SETTINGS: [&str; 8] = [
    "spark.master",
    "spark.driver.memory",
    "spark.driver.extraJavaOptions",
    "spark.driver.defaultJavaOptions",
    "spark.driver.extraClassPath",
    "spark.driver.extraLibraryPath",
    "spark.driver.userClassPathFirst",
    "spark.kerberos.",
];

const DAMAGED_JAR_SYMPTOMS: [&str; 4] =
    ["ClassNotFoundException", "NoClassDefFoundError", "ZipException", "Failed to load class"];

pub(super) const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(12);

static RUNNING_JVM: Mutex<Option<Child>> = Mutex::new(None);

/// The `spark-submit` for a Spark that the app starts. The caller adds the runner's arguments.
pub(super) fn submit(spark: &Spark, settings: &BTreeMap<String, String>) -> Result<Command> {
    // Spark would name the app after the runner's class. A builder's name still wins.
    let program = std::env::current_exe().unwrap_or_default();
    let name = program.file_name().map(|name| ["--name".to_owned(), name.to_string_lossy().into()]);
    let options: Vec<_> = settings
        .iter()
        .filter(|(key, _)| START_SETTINGS.iter().any(|prefix| key.starts_with(prefix)))
        .flat_map(|(key, value)| ["--conf".to_owned(), format!("{key}={value}")])
        .chain(name.into_iter().flatten())
        .collect();
    let mut command = spark.submit(&options)?;
    let master = settings.get("spark.master").cloned();
    let master = master.or_else(|| spark.default_setting(None, "spark.master"));
    Spark::bind_to_loopback_if_local(&mut command, master);
    Ok(command)
}

pub(super) fn start(settings: &BTreeMap<String, String>) -> Result<Jvm> {
    let secret = secret::generate()?;
    let (spark, mut settings) = (Spark::find(None)?, settings.clone());
    // Java has read this file by the time that the runner names its port.
    let _properties = java_options::move_properties_to_file(spark.java(), &mut settings)?;
    let mut command = submit(&spark, &settings)?;
    command.arg("--self-started");
    let mut child =
        command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().map_err(|error| {
            Error::io(format_args!("run {}", command.get_program().display()), error)
        })?;
    // This fails only if Spark has ended already, and then its output says why.
    let _ = child.stdin.as_mut().map(|input| writeln!(input, "{secret}"));

    match wait_for_port(&mut child).and_then(|port| Jvm::connect(Endpoint { port, secret })) {
        Ok(jvm) => {
            *RUNNING_JVM.lock().unwrap_or_else(PoisonError::into_inner) = Some(child);
            sys::at_exit(stop_jvm);
            Ok(jvm)
        }
        Err(error) => {
            let _ = child.kill().and_then(|()| child.wait());
            Err(error)
        }
    }
}

fn wait_for_port(child: &mut Child) -> Result<u16> {
    let log = child.stderr.take().ok_or_else(|| Error::internal("the JVM has no log"))?;
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new()
        .name("firesteel-log".into())
        .spawn(move || forward_log(log, sender))?;
    receiver.recv().map_err(Error::unexpected)?.map_err(|output| {
        let is_damaged = DAMAGED_JAR_SYMPTOMS.iter().any(|symptom| output.contains(symptom));
        let remedy = match is_damaged {
            true => "if a jar is damaged, delete firesteel's cache folder, or fix SPARK_HOME",
            false => "check the settings that it names",
        };
        Error::setup(format!(
            "Spark ended while starting:{}\n  {remedy}; FIRESTEEL_LOG=info shows its whole log",
            tool::last_lines(&output)
        ))
    })
}

/// Reads the JVM's standard error. Until the JVM prints its port, the output is buffered, and is sent to
/// `started` if the JVM ends instead. From then on it is copied to our own standard error.
fn forward_log(log: ChildStderr, started: mpsc::Sender<Result<u16, String>>) {
    let is_verbose = LOG.variable_text().is_some();
    let mut buffered = Some(String::new());
    let mut log = BufReader::new(log);
    let mut line = Vec::new();
    while let Some(output) = &mut buffered {
        line.clear();
        if !matches!(log.read_until(b'\n', &mut line), Ok(1..)) {
            let _ = started.send(Err(std::mem::take(output)));
            return;
        }
        let text = String::from_utf8_lossy(&line);
        let port = text.strip_prefix(BACKEND_PORT.name).and_then(|rest| rest.strip_prefix('='));
        if let Some(port) = port.and_then(|port| port.trim().parse().ok()) {
            let _ = started.send(Ok(port));
            buffered = None;
        } else if is_verbose || text.starts_with("firesteel: ") {
            let _ = std::io::stderr().write_all(&line);
        } else {
            output.push_str(&text);
        }
    }
    // The JVM would block on a full pipe, so its log is read even if ours is closed.
    while let Ok(chunk @ [_, ..]) = log.fill_buf() {
        let count = chunk.len();
        // netlib prints a harmless note, bypassing the logger, when MLlib falls back to Java's BLAS.
        let is_wanted = |line: &&[u8]| is_verbose || !line.starts_with(b"netlib-");
        for line in chunk.split_inclusive(|&byte| byte == b'\n').filter(is_wanted) {
            let _ = std::io::stderr().write_all(line);
        }
        log.consume(count);
    }
}

/// Waits for Spark to shut down, so that whoever ran the app finds its files and locks released.
extern "C" fn stop_jvm() {
    let Some(mut child) = RUNNING_JVM.try_lock().ok().and_then(|mut slot| slot.take()) else {
        return;
    };
    drop(child.stdin.take());
    let deadline = Instant::now() + SHUTDOWN_TIMEOUT;
    while let Ok(None) = child.try_wait() {
        if Instant::now() > deadline {
            let _ = child.kill();
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}
