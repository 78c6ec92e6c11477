//! Apps under `spark-submit`.

use std::io::{Read, Write};

use super::*;

#[test]
fn spark_submit_ends_with_the_apps_status_and_leaves_no_worker() {
    let mut command = support::cli();
    command
        .args(["submit", "--binary"])
        .arg(probe_path())
        .args(["--master", "local[2]", "--", "threads"]);
    let ran = run(&mut command).succeeded();
    assert_no_process_is_left(&ran.out);
    assert!(!ran.log.contains("INFO Spark"), "Spark's log is quiet");

    // As in a driver's pod, where the app is in the working folder and not at the submitter's path.
    let mut in_pod = spark_submit(&["--conf", "spark.kubernetes.submitInDriver=true"]);
    in_pod.current_dir(probe_path().parent().unwrap());
    assert_eq!(run(in_pod.args(["/elsewhere/launch_probe", "exit", "3"])).status, Some(3));
    run(spark_submit(&[]).arg(probe_path()).arg("panic")).failed_with(&["on purpose"]);
    run(spark_submit(&[]).arg("no/such/app")).failed_with(&["there is no app at", "no/such/app"]);
}

#[test]
fn an_app_that_a_signal_kills_is_reported_in_one_line() {
    let ran = run(spark_submit(&[]).arg(probe_path()).arg("be-killed"));
    let line = "error: the app was killed by SIGKILL, perhaps for using too much memory";
    // Java prints a warning as it starts.
    let lines: Vec<_> = ran.log.lines().filter(|line| !line.starts_with("WARNING: ")).collect();
    assert_eq!((ran.status, lines), (Some(128 + libc::SIGKILL), vec![line]));
}

/// The copy of the jar claims to be for Spark 9.9, or from other sources.
#[test]
fn a_jar_for_another_spark_or_from_another_firesteel_is_refused() {
    let (folder, spark) = (folder(), firesteel::__private::Spark::find(None).unwrap());
    let submit_with = |from: &str, to: &str| {
        let mut jar =
            zip::ZipArchive::new(File::open(spark.runner_jar().unwrap()).unwrap()).unwrap();
        let mut entries = Vec::new();
        for index in 0..jar.len() {
            let (mut entry, mut content) = (jar.by_index(index).unwrap(), Vec::new());
            entry.read_to_end(&mut content).unwrap();
            if entry.name().ends_with("/Build$.class") {
                let at = memchr::memmem::find(&content, from.as_bytes()).unwrap();
                content[at..at + to.len()].copy_from_slice(to.as_bytes());
            }
            entries.push((entry.name().to_owned(), content));
        }
        let entries: Vec<_> = entries.iter().map(|(name, bytes)| (&**name, &**bytes)).collect();
        let mut submit = spark.script("spark-submit");
        support::isolate(&mut submit).env("SPARK_LOCAL_IP", "127.0.0.1");
        submit.args(["--class", firesteel::__private::RUNNER_CLASS]);
        run(submit.arg(zip(folder.path().join("a.jar"), &entries)).arg(probe_path()).arg("threads"))
    };
    let version = support::spark().version().to_owned();
    // In a class file, a text follows its length.
    submit_with(&format!("\0\x03{}", &version[..3]), "\0\x039.9").failed_with(&[
        "compiled for Spark 9.9 with Scala 2.1",
        &format!("this is Spark {version} with Scala 2.1"),
        "`firesteel jar`",
    ]);
    submit_with(firesteel::__private::RUNNER_SOURCE_HASH, "0000000000000001")
        .failed_with(&["the runner (00000001) and this app", "write the jar again"]);
}

#[test]
fn an_app_uses_a_platforms_context_and_cannot_stop_it() {
    let folder = folder();
    fs::write(folder.path().join("input.txt"), "read").unwrap();
    let spark = firesteel::__private::Spark::find(None).unwrap();
    let mut submit = spark.script("spark-submit");
    support::isolate(&mut submit).env("SPARK_LOCAL_IP", "127.0.0.1").current_dir(&folder);
    submit.args(["--conf", "spark.sql.artifact.isolation.enabled=false"]);
    submit.args(["--class", "fixtures.Platform", "--jars"]).arg(spark.runner_jar().unwrap());
    let ran = run(submit.arg(crate::frames::fixtures()).arg(probe_path()).arg("visit")).succeeded();
    assert_has(&ran.out, &["read first-build", "the platform still counts 3"]);
}

/// No entry has an execute bit.
pub(super) fn zip(path: PathBuf, entries: &[(&str, &[u8])]) -> PathBuf {
    let mut zip = zip::ZipWriter::new(File::create(&path).unwrap());
    let plain =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in entries {
        zip.start_file(*name, plain.unix_permissions(0o644)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap();
    path
}

#[test]
fn a_zip_runs_with_its_files_and_a_relative_path_starts_where_it_was_submitted() {
    let folder = folder();
    let program = fs::read(probe_path()).unwrap();
    let app =
        zip(folder.path().join("app.zip"), &[("bin/job", &program), ("data/factor.txt", b"2")]);
    let submit =
        |arguments: &[&str]| run(spark_submit(&[]).current_dir(&folder).arg(&app).args(arguments));

    submit(&["bin/job", "job", "out"]).succeeded();
    assert_eq!(total_in(&folder.path().join("out")), (4950 * 2 * 2 + 100).to_string());
    submit(&["job"]).failed_with(&["has no program `job`", "it holds bin/job, data/factor.txt"]);
}

#[test]
fn a_zip_cannot_write_or_name_a_file_outside_its_folder() {
    let folder = folder();
    let outside = folder.path().join("outside");
    let absolute = outside.display().to_string();
    let climbing = format!("../../../../../..{absolute}");
    let submit = |name: &str, content: &str| {
        let entries = [("job", &b"#!/bin/sh"[..]), (name, content.as_bytes())];
        run(spark_submit(&[]).arg(zip(folder.path().join("app.zip"), &entries)).arg("job"))
    };
    submit(&climbing, "").failed_with(&["lies outside its folder"]);
    submit(&absolute, "").failed_with(&["lies outside its folder"]);
    assert!(!outside.exists());
    fs::write(outside, "").unwrap();
    submit("firesteel.properties", &format!("onnxruntime={climbing}"))
        .failed_with(&["as its ONNX Runtime, and has no such entry"]);
}

/// `firesteel package` wrote the fixture, which must never be written again. Its program is a
/// script that prints its library, its included file and the permissions of its folder.
#[test]
fn a_package_of_format_1_still_opens_in_a_private_folder_and_a_later_one_is_refused() {
    let folder = folder();
    let submit =
        |app: &Path| run(spark_submit(&[]).env_remove("ORT_DYLIB_PATH").arg(app).arg("bin/app"));
    let first = folder.path().join("first.zip");
    fs::write(&first, include_bytes!("fixtures/package_v1.zip")).unwrap();
    assert_eq!(
        submit(&first).succeeded().out,
        "the packaged library\nan included file\ndrwx------\n"
    );
    let later = zip(folder.path().join("later.zip"), &[("firesteel.properties", b"format=2")]);
    submit(&later).failed_with(&["format 2", "use the jar beside it"]);
}
