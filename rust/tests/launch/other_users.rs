//! What another user of the machine gets from a local Spark. The tests run `curl` and `find` as one.

use super::*;

fn as_nobody(program: &str) -> Command {
    let mut command = Command::new("setpriv");
    command.args(["--reuid=65534", "--regid=65534", "--clear-groups", program]).current_dir("/");
    command
}

/// The status of the last answer, after any redirects.
fn status(mut curl: Command, url: &str) -> String {
    run(curl.args(["-sLo", "/dev/null", "--noproxy", "*", "-w", "%{http_code}", url])).out
}

#[track_caller]
fn assert_only_the_owner_reads(address: &str, paths: &[&str]) {
    for url in paths.iter().map(|path| format!("{address}{path}")) {
        // The history server gives 404 for a moment while it loads a run.
        let found = eventually(|| Some(status(Command::new("curl"), &url)).filter(|s| s != "404"));
        assert_eq!(found, "200", "{url}");
        assert_eq!(status(as_nobody("curl"), &url), "403", "{url}");
    }
}

/// Starts the probe in a folder that every user can enter, and gives the address of its UI.
fn start(task: &str, folder: &Path) -> (Background, String) {
    for open in [folder, &folder.join("tmp"), &folder.join("local")] {
        fs::create_dir_all(open).unwrap();
        fs::set_permissions(open, PermissionsExt::from_mode(0o755)).unwrap();
    }
    let mut app = Background::start(probe(&[task]).current_dir(folder).env("WORD", "swordfish"));
    let address = |log: &str| Some(log.split_once("UI at ")?.1.split_once("\nready")?.0.to_owned());
    let address = app.until(address);
    (app, address)
}

#[firesteel_test_needs::test_needing(root)]
fn another_user_reads_no_page_file_or_password_of_a_local_spark() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, address) = start("private-files", folder.path());
    let pages = ["", "/SQL/", "/environment/", "/StreamingQuery/", "/api/v1/applications"];
    assert_only_the_owner_reads(&address, &pages);
    assert_only_the_owner_reads(&address, &["/metrics/json/", "/metrics/executors/prometheus/"]);

    let files = |mut find: Command| run(find.arg(folder.path()).args(["-type", "f"])).out;
    assert_has(&files(Command::new("find")), &["/shuffle_", "/temporary-"]);
    let mut find = as_nobody("find");
    assert_has(&run(find.arg(folder.path())).out, &["/local/blockmgr-"]);
    assert_eq!(files(as_nobody("find")), "");

    assert_has(&app.log(), &["password swordfish b\"c", "RPC needs a secret: true"]);
    assert!(!app.log().contains("warning"), "{}", app.log());
    let command_line = fs::read(format!("/proc/{}/cmdline", app.number_after("process "))).unwrap();
    let command_line = String::from_utf8_lossy(&command_line);
    assert!(command_line.contains("-Xss4m") && !command_line.contains("swordfish"));
}

#[firesteel_test_needs::test_needing(root)]
fn a_users_own_choice_of_filters_and_authentication_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let (app, address) = start("open-ui", folder.path());
    assert_eq!(status(as_nobody("curl"), &format!("{address}/api/v1/applications")), "200");
    assert_has(&app.log(), &["RPC needs a secret: false"]);
}

#[firesteel_test_needs::test_needing(root)]
fn another_user_reads_no_past_run() {
    let logs = folder();
    let start = r#"{"Event":"SparkListenerApplicationStart","App Name":"a","App ID":"local-1","Timestamp":1,"User":"u"}"#;
    let end = r#"{"Event":"SparkListenerApplicationEnd","Timestamp":2}"#;
    fs::write(logs.path().join("local-1"), format!("{start}\n{end}\n")).unwrap();
    let mut history = support::cli();
    let mut server =
        Background::start(history.args(["history", "--port", "0", "--logs"]).arg(logs.path()));
    let address = format!("http://127.0.0.1:{}", server.number_after("http://127.0.0.1:"));
    let run = format!("{address}/api/v1/applications/local-1");
    server.until(|_| (status(Command::new("curl"), &run) == "200").then_some(()));
    let pages = ["/", "/history/local-1/executors/", "/api/v1/applications/local-1/logs"];
    assert_only_the_owner_reads(&address, &pages);
}
