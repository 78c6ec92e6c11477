//! Keeps every call of the operating system in `rust/src/sys/`, so that a port touches only that folder.

use crate::repository::{assert_none, code, files};

/// What source code has in it if it depends on one system or one family of systems.
const SYSTEM_SPECIFIC: [&str; 17] = [
    "libc::",
    "rustix",
    "libloading",
    "memmap2",
    "std::os",
    "os::unix",
    "os::fd",
    "\"/proc",
    "\"/sys/",
    "\"/dev/",
    "link_section",
    "target_os",
    "target_env",
    "target_vendor",
    "target_family",
    "(unix)",
    "(windows)",
];

fn system_specific_in(source: &str) -> Vec<&'static str> {
    let source = code(source);
    SYSTEM_SPECIFIC.into_iter().filter(|text| source.contains(text)).collect()
}

#[test]
fn only_sys_calls_the_operating_system() {
    let folders = ["rust/src", "rust/cli/src", "rust/macros/src", "build.rs"];
    let sources = folders.into_iter().flat_map(|folder| files(folder, ".rs"));
    let (inside, outside): (Vec<_>, Vec<_>) = sources
        .filter(|(path, _)| !path.ends_with("tests.rs"))
        .partition(|(path, _)| path.starts_with("rust/src/sys"));
    assert!(inside.iter().any(|(_, source)| system_specific_in(source).contains(&"libc::")));
    assert_none(outside.iter().flat_map(|(path, source)| {
        let found = system_specific_in(source).into_iter();
        found.map(|text| format!("{} has `{text}`; move that to rust/src/sys/", path.display()))
    }));
}
