//! The default check of whether a sink's target exists, which looks at the option `path`.

use std::fmt;
use std::path::Path;

use anyhow::{Result, bail};

/// A URI that a worker can't look up. When `exists` returns this error, the JVM looks the path up
/// instead.
#[derive(Debug)]
pub(super) struct RemotePath(pub(super) String);

impl fmt::Display for RemotePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the option `path` is a URI, which only Spark can look up")
    }
}

pub(super) fn path_exists(path: &str) -> Result<bool> {
    let is_scheme =
        |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || "+.-".contains(c));
    match path.split_once(":/") {
        Some((scheme, _)) if is_scheme(scheme) => bail!(RemotePath(path.to_owned())),
        // Text that can't be a file name, such as a long query, counts as absent.
        _ => Ok(Path::new(path).exists()),
    }
}
