//! Ignores the tests that this machine can't run. The test harness can't skip a test once it runs,
//! so the machine is examined as the tests are compiled.

use std::env;
use std::process::Command;

use proc_macro::TokenStream;

/// `#[test]`, for a test that needs one of these, and is reported as ignored without it:
///
/// - `data`: the public data files, in `FIRESTEEL_TEST_DATA`;
/// - `no_data`: their absence, for a test that stands in for one that reads them;
/// - `maven`: Maven, which fetches a Kafka broker;
/// - `namespaces`: `unshare`, which gives a child small disks or a user id of its own;
/// - `root`: the right to run a program as another user.
#[proc_macro_attribute]
pub fn test_needing(need: TokenStream, test: TokenStream) -> TokenStream {
    let has_data = env::var_os("FIRESTEEL_TEST_DATA").is_some_and(|folder| !folder.is_empty());
    let (is_met, remedy) = match need.to_string().as_str() {
        "data" => (has_data, "set FIRESTEEL_TEST_DATA"),
        "no_data" => (!has_data, "the public data files run the same code"),
        "maven" => (succeeds("command -v mvn"), "install Maven"),
        "namespaces" => (succeeds("unshare -rm mount -t tmpfs tmpfs /tmp"), "needs `unshare -rm`"),
        "root" => (succeeds("setpriv --reuid=65534 true"), "needs root and `setpriv`"),
        other => panic!("`{other}` is not `data`, `no_data`, `maven`, `namespaces` or `root`"),
    };
    let ignore = if is_met { String::new() } else { format!("#[ignore = {remedy:?}]") };
    // The constant has Cargo compile the tests again when the variable changes.
    let head =
        format!(r#"const _: Option<&str> = option_env!("FIRESTEEL_TEST_DATA"); #[test] {ignore}"#);
    head.parse::<TokenStream>().expect("the text is Rust").into_iter().chain(test).collect()
}

fn succeeds(command: &str) -> bool {
    Command::new("sh").args(["-c", command]).output().is_ok_and(|ran| ran.status.success())
}
