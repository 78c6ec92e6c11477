//! An app that starts its own Spark.

use std::fs;
use std::path::Path;

use super::*;

#[test]
fn the_terminal_has_only_what_the_app_printed_and_a_panic_leaves_no_process() {
    let ran = run(&mut probe(&["panic"]));
    ran.failed_with(&["on purpose", "traced in a worker"]);
    assert_eq!(ran.out.matches("banner").count(), 1, "main runs once");
    assert_no_process_is_left(&ran.out);

    let count = |letter: char| ran.log.chars().filter(|&c| c == letter).count();
    assert!(count('o') >= 1023 << 10 && count('e') >= 1023 << 10);
    let is_expected = |line: &&str| {
        let known =
            ["traced in a worker", "panicked at", "on purpose", "RUST_BACKTRACE", "firesteel: "];
        line.trim_matches(['o', 'e']).is_empty() || known.iter().any(|part| line.contains(part))
    };
    assert_eq!(ran.log.lines().find(|line| !is_expected(line)), None);
}

#[test]
fn killing_the_app_ends_its_jvm_and_a_busy_worker_and_one_setting_shows_sparks_log() {
    let (folder, mut command) = (folder(), probe(&[]));
    command.env("FIRESTEEL_LOG", "info");
    let (app, worker) = stuck(command, folder.path());
    app.signal(libc::SIGKILL);
    assert_no_process_is_left(&format!("{}\nprocess {worker}", app.log()));
    assert_has(
        &app.log(),
        &[
            "INFO SparkContext: Running Spark version",
            "collect at rust/tests/apps/launch_probe.rs:",
        ],
    );
}

#[test]
fn killing_the_jvm_fails_the_waiting_call_and_ends_the_worker() {
    let folder = folder();
    let (mut app, worker) = stuck(probe(&[]), folder.path());
    let jvm = app.number_after("process ");
    // SAFETY: the JVM is the app's child, and the app is still waiting for it.
    unsafe { libc::kill(jvm as i32, libc::SIGKILL) };
    assert_eq!(app.child.wait().unwrap().code(), Some(1));
    assert_has(&app.log(), &["the JVM that runs Spark has gone"]);
    assert_no_process_is_left(&format!("process {jvm}\nprocess {worker}"));
}

#[test]
#[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), ignore = "edits glibc binaries")]
fn executors_may_have_another_build_and_one_that_cannot_run_is_explained() {
    let folder = folder();
    let copy = |name: &str| folder.path().join(name);
    let other = edited(&probe_path(), b"first-build", b"other-build", copy("other"));
    let too_new = edited(Path::new("/bin/true"), b"GLIBC_2.", b"GLIBC_9.", copy("too_new"));
    let mut header = fs::read("/bin/true").unwrap();
    header[18] = 21;
    write_program(&copy("foreign"), &header);

    let binaries = [other, too_new, copy("foreign"), copy("absent")];
    assert_has(
        &run(probe(&["executors"]).args(&binaries)).succeeded().out,
        &[
            "other-build",
            "needs glibc 9.",
            "built for Linux on powerpc64le",
            "cargo zigbuild --release --target",
            "absent`; set it to the path of a file on the driver",
        ],
    );
    run(spark_submit(&[]).arg(&binaries[1])).failed_with(&["needs glibc 9.", "cargo zigbuild"]);
    run(spark_submit(&[]).arg(&binaries[2])).failed_with(&["built for Linux on powerpc64le"]);
}
