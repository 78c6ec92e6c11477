//! The `firesteel` command. `scripts/check-install` builds and runs what `new` makes.

use super::guards::sockets;
use super::*;
use crate::support::cli;

#[test]
fn new_depends_on_firesteel_as_told_and_overwrites_nothing() {
    let folder = folder();
    let new = |arguments: &[&str]| run(cli().current_dir(&folder).arg("new").args(arguments));
    let manifest =
        |name: &str| fs::read_to_string(folder.path().join(name).join("Cargo.toml")).unwrap();
    let checkout = Path::new(crate::repository::ROOT).canonicalize().unwrap();

    new(&["plain"]).succeeded();
    assert_has(&manifest("plain"), &["name = \"plain\"", &format!("path = {checkout:?}")]);
    new(&["remote", "--git", "file:///a \"b\""]).succeeded();
    assert_has(&manifest("remote"), &[r#"firesteel = { git = "file:///a \"b\"" }"#]);

    new(&["plain"]).failed_with(&["exists already"]);
    new(&["9 lives"]).failed_with(&["start with a letter"]);
    new(&["lost", "--path", "."]).failed_with(&["no checkout of firesteel"]);
    assert!(!folder.path().join("lost").exists());
}

#[test]
fn doctor_runs_a_job_and_gives_a_remedy_for_each_fault() {
    let ran = run(cli().arg("doctor")).succeeded();
    assert_eq!(ran.out.lines().filter(|line| line.starts_with("ok ")).count(), 4, "{}", ran.out);

    let mut broken = cli();
    broken.arg("doctor").env("JAVA_HOME", "/nowhere").env("ORT_DYLIB_PATH", "/bin/sh");
    let ran = run(&mut broken);
    ran.failed_with(&["some checks failed"]);
    assert_has(&ran.out, &["install Java", "unset ORT_DYLIB_PATH", "skipped  UDF job"]);
}

#[test]
fn jar_writes_the_runner_and_completions_know_the_verbs() {
    let folder = folder();
    let jar = folder.path().join("new/runner.jar");
    run(cli().args(["jar", "--output"]).arg(&jar)).succeeded();
    let jar = zip::ZipArchive::new(File::open(jar).unwrap()).unwrap();
    assert!(jar.file_names().any(|name| name == "org/apache/spark/deploy/rust/RustRunner.class"));
    assert_has(&run(cli().args(["completions", "bash"])).succeeded().out, &["doctor", "--include"]);
}

#[test]
fn package_takes_onnx_runtime_only_for_an_app_that_scores_and_refuses_a_path_outside() {
    let names = |zip: PathBuf| {
        let zip = zip::ZipArchive::new(File::open(zip).unwrap()).unwrap();
        zip.file_names().map(String::from).collect::<Vec<_>>()
    };
    let folder = folder();
    let all =
        ["firesteel.properties", "bin/launch_probe", "data/factor.txt", "lib/libonnxruntime.so"];
    assert_eq!(names(package(folder.path())), all);

    let package = |more: &[&str]| {
        let mut command = cli();
        command.current_dir(&folder).args(["package", "--binary"]);
        run(command.arg(support::example_path("word_count")).args(more))
    };
    package(&[]).succeeded();
    assert_eq!(
        names(folder.path().join("dist/word_count.zip")),
        ["firesteel.properties", "bin/word_count"]
    );
    let key = tempfile::NamedTempFile::new_in(&folder).unwrap();
    package(&["--include", key.path().file_name().unwrap().to_str().unwrap()]).succeeded();
    let zip = folder.path().join("dist/word_count.zip");
    assert_eq!(zip.metadata().unwrap().permissions().mode() & 0o777, 0o600, "as its key has");
    package(&["--include", "/bin/sh"]).failed_with(&["/bin/sh", "under the working directory"]);
    package(&["--include", "absent"]).failed_with(&["could not include absent"]);
}

#[test]
fn history_serves_a_past_run_whose_jobs_have_rust_lines() {
    let logs = folder();
    let settings = format!("spark.eventLog.dir={}", logs.path().display());
    let mut submit = cli();
    submit.env("FIRESTEEL_HISTORY", "1").args(["submit", "--binary"]).arg(probe_path());
    run(submit.args(["--conf", &settings, "--", "threads"])).succeeded();

    let mut server =
        Background::start(cli().args(["history", "--port", "0", "--logs"]).arg(logs.path()));
    let port = server.number_after("http://127.0.0.1:") as u16;
    let get = |path: &str| {
        let page = sockets::get(port, &format!("/api/v1/applications{path}"))?;
        serde_json::from_str::<serde_json::Value>(&page).ok()
    };
    let app = server.until(|_| get("")?[0]["id"].as_str().map(String::from));
    sockets::assert_listens_on_loopback_alone(server.child.id(), port);
    let jobs = get(&format!("/{app}/jobs")).unwrap();
    assert_has(jobs[0]["name"].as_str().unwrap(), &["collect at rust/tests/apps/launch_probe.rs:"]);
}
