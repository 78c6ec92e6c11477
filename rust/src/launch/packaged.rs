//! Finds the files that `firesteel package` put beside the app.

use std::path::{Path, PathBuf};

use crate::settings::PACKAGE_DIR;

/// Where to read a file that travels with the app.
///
/// In an app that was submitted as a zip, that is the file of this name in the zip. Otherwise, and
/// if the zip has no such file, it is `path` itself. Either way it is on the driver's machine.
///
/// ```
/// assert_eq!(firesteel::packaged("model.onnx"), std::path::Path::new("model.onnx"));
/// ```
pub fn packaged(path: impl AsRef<Path>) -> PathBuf {
    let unpacked = PACKAGE_DIR.variable_text().map(|folder| Path::new(&folder).join(&path));
    unpacked.filter(|file| file.exists()).unwrap_or_else(|| path.as_ref().to_owned())
}
