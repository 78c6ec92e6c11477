//! Reads the repository's own files, for the tests of the manual and of the layers.

use std::fs;
use std::path::{Path, PathBuf};

pub(crate) const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// The files at or below `path` whose names end with `ending`, with their text. Paths start at the
/// root.
pub(crate) fn files(path: impl AsRef<Path>, ending: &str) -> Vec<(PathBuf, String)> {
    let (path, whole) = (path.as_ref(), Path::new(ROOT).join(&path));
    if whole.is_dir() {
        let names = fs::read_dir(whole).unwrap().map(|entry| entry.unwrap().file_name());
        names.flat_map(|name| files(path.join(name), ending)).collect()
    } else if path.to_string_lossy().ends_with(ending) {
        vec![(path.to_owned(), fs::read_to_string(whole).unwrap())]
    } else {
        Vec::new()
    }
}

pub(crate) fn read(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

/// Source without the lines that are comments.
pub(crate) fn code(source: &str) -> String {
    let is_comment = |line: &str| ["//", "/*", "* "].iter().any(|s| line.trim().starts_with(s));
    source.lines().filter(|line| !is_comment(line)).collect::<Vec<_>>().join("\n")
}

/// The code spans of Markdown text.
pub(crate) fn spans(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

#[track_caller]
pub(crate) fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<_> = faults.into_iter().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
