//! A worker that does not start, and the processes that a UDF starts.

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::*;

fn any_call(spark: &SparkSession) -> Result<DataFrame> {
    spark.range_with_partitions(0, 1, 1, 1)?.select(with_worker::call("id"))
}

#[test]
fn a_worker_that_never_greets_is_an_error_and_can_be_cancelled() -> Result<()> {
    let (spark, _active) = with_worker_script("exec cat")?;
    spark.conf().set("spark.rust.worker.startTimeout", "200ms")?;
    assert_fails(any_call(&spark)?.collect(), &["did not start", "worker.startTimeout"]);

    let pid_file = tempfile::NamedTempFile::new()?;
    let script = format!("sleep 3600 & echo $! > '{}'; wait", pid_file.path().display());
    let (spark, _active) = with_worker_script(&script)?;
    spark.conf().set("spark.rust.worker.startTimeout", "1h")?;
    await_end(cancel_after(any_call(&spark)?, || await_pid(pid_file.path()))?);
    Ok(())
}

#[test]
fn a_worker_may_wait_for_a_debugger_past_the_deadline_for_its_start() -> Result<()> {
    let pid_file = tempfile::NamedTempFile::new()?;
    let start = format!("echo $$ > '{}'; FIRESTEEL_WORKER_DEBUG=1", pid_file.path().display());
    let (spark, _active) = with_own_workers(&start)?;
    spark.conf().set("spark.rust.worker.startTimeout", "3s")?;
    let worker = cancel_after(any_call(&spark)?, || {
        let worker = await_pid(pid_file.path());
        std::thread::sleep(Duration::from_secs(4));
        worker
    })?;
    await_end(worker);
    Ok(())
}

/// Forks a child that runs `body` and never returns.
fn fork(body: impl FnOnce()) -> u32 {
    // SAFETY: the child makes only system calls.
    unsafe {
        let child = libc::fork();
        if child == 0 {
            body();
            libc::sleep(3600);
            libc::_exit(0);
        }
        child as u32
    }
}

/// Starts a child in some way, writes its id, and then aborts or never returns.
#[udf]
fn parent(#[state] pid_file: &PathBuf, child: &str, aborts: bool) -> std::io::Result<i64> {
    let mut sleep = Command::new("sleep");
    let pid = match child {
        "program" => sleep.arg("3600").spawn()?.id(),
        "own group" => sleep.arg("3600").process_group(0).spawn()?.id(),
        "fork" => fork(|| ()),
        // SAFETY: it changes only the child's session.
        _ => fork(|| _ = unsafe { libc::setsid() }),
    };
    // SAFETY: it only reads the child's session.
    while child == "daemon" && unsafe { libc::getsid(pid as i32) } != pid as i32 {}
    std::fs::write(pid_file, pid.to_string())?;
    if aborts {
        std::process::abort();
    }
    loop {
        std::thread::park();
    }
}

fn with_child(child: &str, aborts: bool) -> Result<(DataFrame, tempfile::TempPath)> {
    let pid_file = tempfile::NamedTempFile::new()?.into_temp_path();
    let call = parent::with(pid_file.to_path_buf()).call(lit(child), lit(aborts));
    Ok((spark().range(1)?.select(call)?, pid_file))
}

#[test]
fn the_children_of_a_udf_end_when_its_job_is_cancelled() -> Result<()> {
    for child in ["program", "own group", "fork", "daemon"] {
        let (frame, pid_file) = with_child(child, false)?;
        await_end(cancel_after(frame, || await_pid(&pid_file))?);
    }
    Ok(())
}

#[test]
fn the_children_of_a_worker_that_dies_end_and_never_hang_its_task() -> Result<()> {
    for child in ["program", "fork", "daemon"] {
        let (frame, pid_file) = with_child(child, true)?;
        assert_fails(frame.collect(), &["`parent`", "SIGABRT"]);
        let pid = await_pid(&pid_file);
        if child == "daemon" {
            // SAFETY: the process is this test's, and has left its worker on purpose.
            unsafe { libc::kill(pid as i32, libc::SIGKILL) };
        }
        await_end(pid);
    }
    Ok(())
}

/// This test is the executor, whose death closes the worker's input.
#[test]
fn the_children_of_a_worker_end_with_its_executor() -> Result<()> {
    let mut worker = Command::new(std::env::current_exe()?);
    worker.env("FIRESTEEL_RUN_AS_WORKER", "1").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut worker = worker.spawn()?;
    std::io::Read::read_exact(worker.stdout.as_mut().unwrap(), &mut [0])?;
    let mut child = Command::new("sleep").arg("3600").process_group(worker.id() as i32).spawn()?;
    drop(worker.stdin.take());
    worker.wait()?;
    assert!(!eventually(|| child.try_wait().unwrap()).success());
    Ok(())
}

#[test]
fn a_udf_may_run_a_program_and_a_fork_that_returns_does_not_answer() -> Result<()> {
    let echoed = udf_fn!(|x: i64| -> anyhow::Result<String> {
        // SAFETY: the worker's only other thread holds no lock, and the parent waits for the child.
        unsafe {
            match libc::fork() {
                0 => return Ok("the child".to_owned()),
                child => libc::waitpid(child, std::ptr::null_mut(), 0),
            };
        }
        Ok(String::from_utf8(Command::new("echo").arg(x.to_string()).output()?.stdout)?)
    });
    let frame = spark().range_with_partitions(0, 2, 1, 1)?.select(echoed.call("id"))?;
    assert_eq!(frame.collect_as::<String>()?, ["0\n", "1\n"]);
    Ok(())
}
