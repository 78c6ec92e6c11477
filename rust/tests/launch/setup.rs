//! What a user is told when something that set-up needs is missing.

use std::net::{Ipv4Addr, SocketAddr};

use super::*;

/// The probe on a machine that has nothing but the programs in `folder/bin`, and an empty cache.
fn on_bare_machine(folder: &Path) -> Command {
    let mut command = Command::new(probe_path());
    command.arg("threads").env_clear().env("PATH", folder.join("bin")).env("HOME", folder);
    command.env("FIRESTEEL_BACKEND_PORT", "0");
    command
}

pub(super) fn install(folder: &Path, name: &str, script: &str) {
    write_program(&folder.join(name), format!("#!/bin/sh\n{script}\n").as_bytes());
}

fn install_java(folder: &Path, version: &str) {
    install(folder, "bin/java", &format!("echo 'openjdk version \"{version}\"' >&2"));
}

#[test]
fn a_missing_or_unfit_java_is_named_with_the_locations_searched() {
    let home = folder();
    let bare = || on_bare_machine(home.path());
    let bin = home.path().join("bin").display().to_string();
    run(&mut bare()).failed_with(&[
        "no Java found",
        "JAVA_HOME is not set",
        &bin,
        "install Java 17",
    ]);
    run(bare().env("JAVA_HOME", "/nowhere")).failed_with(&["JAVA_HOME is /nowhere", "no bin/java"]);

    install_java(home.path(), "1.8.0_392");
    run(&mut bare()).failed_with(&["Java 8 is too old for Spark 4.2", &bin, "install Java 17"]);
    install_java(home.path(), "21.0.2");
    run(bare().env("FIRESTEEL_SPARK_VERSION", "3.5"))
        .failed_with(&["Java 21 is too new for Spark 3.5"]);
    install(home.path(), "bin/java", "echo 'cannot open libjli.so'; exit 127");
    run(&mut bare()).failed_with(&["does not run", "cannot open libjli.so"]);
}

#[test]
fn a_missing_refused_or_failing_pip_is_explained_and_leaves_nothing_half_done() {
    let home = folder();
    let bare = || on_bare_machine(home.path());
    install_java(home.path(), "17.0.9");
    run(&mut bare()).failed_with(&["no pip found", "`python3 -m pip`", "SPARK_HOME"]);
    run(bare().env("FIRESTEEL_OFFLINE", "1"))
        .failed_with(&["Spark 4.2", "FIRESTEEL_OFFLINE forbids"]);

    install(
        home.path(),
        "bin/pip",
        "[ \"$1\" = --version ] || { echo 'no route to host'; exit 1; }",
    );
    run(&mut bare()).failed_with(&["pip could not fetch Spark", "no route to host"]);
    let cache = fs::read_dir(home.path().join(".cache/firesteel")).unwrap();
    assert!(cache.flatten().all(|entry| entry.path().is_file()), "only the lock is left");

    let blocked = home.path().join("bin/pip/cache");
    run(bare().env("FIRESTEEL_CACHE_DIR", blocked))
        .failed_with(&["cache folder", "set FIRESTEEL_CACHE_DIR"]);
}

#[test]
fn a_wrong_spark_home_or_an_unsupported_spark_says_what_would_do() {
    let home = folder();
    let with_home =
        || run(on_bare_machine(home.path()).env("SPARK_HOME", home.path().join("spark")));
    install_java(home.path(), "17.0.9");
    with_home().failed_with(&["SPARK_HOME is", "which is no folder", "or unset it"]);
    install(home.path(), "spark/bin/spark-submit", "");
    with_home().failed_with(&["has no jars/spark-core_"]);
    install(home.path(), "spark/jars/scala-compiler-2.12.17.jar", "");
    install(home.path(), "spark/jars/spark-core_2.12-3.4.1.jar", "");
    with_home().failed_with(&["Spark 3.4.1 is not supported", "3.5, 4.0, 4.1, 4.2 or 4.3"]);

    let wanted = run(on_bare_machine(home.path()).env("FIRESTEEL_SPARK_VERSION", "2.4"));
    wanted.failed_with(&["Spark 2.4 is not supported; choose 3.5"]);
}

#[test]
fn a_named_port_without_a_backend_fails_and_says_how_to_start_one() {
    let held = tokio::net::TcpSocket::new_v4().unwrap();
    held.bind(SocketAddr::from((Ipv4Addr::LOCALHOST, 0))).unwrap();
    let port = held.local_addr().unwrap().port().to_string();
    let home = folder();
    let attach = |port: &str| run(on_bare_machine(home.path()).env("FIRESTEEL_BACKEND_PORT", port));
    let advice = format!("FIRESTEEL_BACKEND_PORT={port} firesteel debug");
    attach(&port).failed_with(&["no debug backend", &advice]);

    let records = home.path().join(".cache/firesteel/backends");
    fs::create_dir_all(&records).unwrap();
    fs::write(records.join(&port), "0".repeat(64)).unwrap();
    attach(&port).failed_with(&["no backend answers", &advice]);
    fs::write(records.join(&port), "").unwrap();
    attach(&port).failed_with(&["is damaged; stop the debug backend", &advice]);
    attach("high").failed_with(&["FIRESTEEL_BACKEND_PORT is `high`; set it to a port from 0"]);
}

#[test]
fn a_wrong_variable_is_refused_before_anything_starts() {
    let home = tempfile::tempdir().unwrap();
    for (name, value, takes) in [
        ("FIRESTEEL_OFFLINE", "yes", "1 or 0"),
        ("FIRESTEEL_WORKER_DEBUG", "2", "1 or 0"),
        ("FIRESTEEL_LOG", "loud", "one of off, fatal, error, warn, info"),
    ] {
        run(on_bare_machine(home.path()).env(name, value))
            .failed_with(&[&format!("{name} is `{value}`; set it to {takes}")]);
    }
}
