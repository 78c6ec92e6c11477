//! Finds or installs ONNX Runtime.

use std::path::{Path, PathBuf};

use super::cache;
use super::environment::variable;
use super::pip::Package;
use crate::{Error, Result};

const VARIABLE: &str = "ORT_DYLIB_PATH";

/// A range, since each release has wheels for a few versions of Python only. `firesteel package`
/// looks for these bytes in a binary, to learn whether it uses ONNX Runtime.
pub const ONNX_REQUIREMENT: &str = "onnxruntime>=1.20,<1.33";

/// The path of ONNX Runtime's shared library.
pub fn onnx_runtime() -> Result<PathBuf> {
    if let Some(path) = variable(VARIABLE) {
        if !Path::new(&path).is_file() {
            return Err(Error::setup(format!(
                "{VARIABLE} is {path}, which is no file; point it at ONNX Runtime's shared \
                 library, or unset it to have one fetched"
            )));
        }
        return Ok(std::path::absolute(path)?);
    }
    let arguments = &[ONNX_REQUIREMENT, "--only-binary", ":all:"];
    let package = Package { title: "ONNX Runtime", arguments, override_with: VARIABLE };
    let folder = cache::entry("onnxruntime", |f| library(f).is_some(), |f| package.install(f))?;
    library(&folder).ok_or_else(|| {
        let folder = folder.display();
        Error::setup(format!("the package in {folder} has no libonnxruntime; set {VARIABLE}"))
    })
}

fn library(package: &Path) -> Option<PathBuf> {
    let folder = package.join("onnxruntime/capi");
    cache::find_file(&folder, "libonnxruntime.").map(|name| folder.join(name))
}
