//! An app with the JVM inside its own process.

#[cfg(feature = "embedded")]
use std::os::unix::process::ExitStatusExt;

use super::*;

fn app(task: &str) -> Command {
    let mut command = support::example("embedded_probe");
    command.arg(task);
    command
}

#[test]
#[cfg(not(feature = "embedded"))]
fn asking_without_the_feature_is_an_error() {
    run(&mut app("tour")).failed_with(&["feature `embedded`"]);
    run(app("late").env("FIRESTEEL_EMBEDDED", "1")).failed_with(&["feature `embedded`"]);
}

#[test]
#[cfg(feature = "embedded")]
fn it_has_sparks_settings_keeps_its_stacks_and_status_and_leaves_nothing() -> std::io::Result<()> {
    // Spark's scripts can't read spark-env.sh from a folder with a space in its name.
    let (conf, scratch) = (tempfile::tempdir()?, folder());
    fs::write(conf.path().join("spark-env.sh"), "FROM_SPARK_ENV='a b'")?;
    let defaults = "spark.test.greeting hello\n\
                    spark.driver.extraJavaOptions --add-opens java.base/java.text=ALL-UNNAMED";
    fs::write(conf.path().join("spark-defaults.conf"), defaults)?;
    let mut command = app("tour");
    command.env("SPARK_CONF_DIR", conf.path()).env("SPARK_LOCAL_DIRS", scratch.path());
    let ran = run(command.env_remove("SPARK_LOCAL_IP"));

    assert_eq!(ran.log.lines().find(|line| !line.starts_with("firesteel: ")), None, "{}", ran.log);
    assert_eq!(ran.status, Some(3), "{}", ran.out);
    assert_has(
        &ran.out,
        &[
            "in process: true",
            "heap as set: true",
            "defaults: hello",
            "FROM_SPARK_ENV: a b, and for the app None",
            "SPARK_LOCAL_IP: 127.0.0.1, and for the app None",
            "UI: http://localhost:",
            "worker has libjvm: false",
            "MiB of the first stack: 4",
            "overflow is an error: true",
            "on a thread too: true",
            "KiB is too small for an embedded JVM",
            "from a destructor: Ok(7)",
        ],
    );
    // Spark 3.5 does not ask for the vector module.
    assert_eq!(ran.out.contains("lanes: Ok(2)"), ran.out.contains("Spark 4."), "{}", ran.out);
    assert_no_process_is_left(&ran.out);
    assert_eq!(fs::read_dir(scratch.path())?.count(), 0);
    Ok(())
}

#[test]
#[cfg(feature = "embedded")]
fn ctrl_c_runs_sparks_hooks_and_ends_a_busy_worker() -> std::io::Result<()> {
    let (folder, scratch, mut command) = (folder(), folder(), probe(&[]));
    command.env("FIRESTEEL_EMBEDDED", "1").env("SPARK_LOCAL_DIRS", scratch.path());
    let (mut app, worker) = stuck(command, folder.path());
    assert_eq!(app.number_after("process "), app.child.id());
    assert_ne!(fs::read_dir(scratch.path())?.count(), 0);
    app.signal(libc::SIGINT);
    assert_eq!(app.child.wait()?.signal(), Some(libc::SIGINT), "{}", app.log());
    assert!(!app.log().contains("Error"), "{}", app.log());
    assert_no_process_is_left(&format!("{}\nprocess {worker}", app.log()));
    assert_eq!(fs::read_dir(scratch.path())?.count(), 0);
    Ok(())
}

#[test]
#[cfg(feature = "embedded")]
fn a_failed_start_and_an_exit_from_java_are_explained() {
    assert_has(
        &run(&mut app("bad-starts")).succeeded().out,
        &["Java refused its options", "Master must either be", "can start only one JVM"],
    );
    run(&mut app("jvm-exit")).failed_with(&["called System.exit(0), which ends the app"]);
}

#[test]
#[cfg(feature = "embedded")]
fn asking_after_another_backend_was_found_is_a_warning() {
    let ran = run(&mut app("late")).succeeded();
    assert_has(&ran.log, &["warning: the JVM is not embedded"]);
    assert_eq!(ran.out.contains("j4rs needs the JVM in the app's"), cfg!(feature = "j4rs"));
}

#[test]
#[cfg(feature = "j4rs")]
fn j4rs_works_on_the_same_frames() {
    let ran = run(&mut support::example("jvm_interop")).succeeded();
    assert_has(&ran.out, &["j4rs counts 2 people, and keeps [\"Alan Turing\"]"]);
}
