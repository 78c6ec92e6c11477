//! Gets the app a backend: the one that submitted it, a JVM in its own process, a debug backend, or
//! a local Spark of its own.

mod attach;
mod cache;
mod classes;
mod defaults;
#[cfg(feature = "embedded")]
mod embedded;
mod host;
#[cfg(feature = "text")]
pub(crate) mod hub;
mod jar;
mod java;
mod java_options;
mod local;
#[cfg(feature = "onnx")]
mod onnx;
mod package;
mod pip;
mod process;
mod progress;
mod spark;
mod submitted;

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

pub use cache::root as cache_root;
#[cfg(feature = "onnx")]
pub use onnx::{ONNX_REQUIREMENT, onnx_runtime};
pub use package::packaged;
pub use spark::Spark;

use crate::bridge::Jvm;
use crate::{Error, Result};

const PORT_VARIABLE: &str = "FIRESTEEL_BACKEND_PORT";
const SECRET_VARIABLE: &str = "FIRESTEEL_BACKEND_SECRET";
const SECRET_BYTES: usize = 32;
const EMBEDDED_VARIABLE: &str = "FIRESTEEL_EMBEDDED";
pub(crate) const EMBEDDED_SETTING: &str = "spark.rust.embedded";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Submitted,
    Embedded,
    Attached,
    SelfStarted,
}

impl Mode {
    /// The app's environment variables, for a JVM that did not inherit them from it.
    pub(crate) fn variables(self) -> Option<BTreeMap<String, String>> {
        let text = |part: std::ffi::OsString| part.to_string_lossy().into_owned();
        matches!(self, Self::Submitted | Self::Attached)
            .then(|| std::env::vars_os().map(|(name, value)| (text(name), text(value))).collect())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Backend {
    pub(crate) jvm: Jvm,
    pub(crate) mode: Mode,
}

/// The process's one backend. `settings` matter only to the call that starts it.
pub(crate) fn backend(settings: &BTreeMap<String, String>) -> Result<Backend> {
    if crate::role::is_worker() {
        return Err(Error::invalid(
            "a function that runs on executors can't use a SparkSession; query on the driver, and \
             give the function the result as its state or as a broadcast",
        ));
    }
    static BACKEND: Mutex<Option<Backend>> = Mutex::new(None);
    let mut slot = BACKEND.lock().unwrap_or_else(PoisonError::into_inner);
    let mut wants_embedded = match settings.get(EMBEDDED_SETTING).map(|text| text.parse()) {
        None => false,
        Some(Ok(wanted)) => wanted,
        Some(Err(_)) => return Err(Error::invalid(format!("{EMBEDDED_SETTING} is true or false"))),
    };
    let backend = match &*slot {
        Some(backend) => backend,
        None => {
            wants_embedded |= is_on(EMBEDDED_VARIABLE);
            let backend = slot.insert(find(settings, wants_embedded)?);
            progress::show_on_terminal(&backend.jvm);
            backend
        }
    };
    if wants_embedded && backend.mode != Mode::Embedded {
        let reason = match backend.mode {
            Mode::Submitted => "spark-submit started the app; run the app itself",
            _ => "an earlier builder found another; ask in the first builder",
        };
        notice(format_args!("warning: the JVM is not embedded, since {reason}"));
    }
    Ok(backend.clone())
}

fn find(settings: &BTreeMap<String, String>, wants_embedded: bool) -> Result<Backend> {
    if let Some(endpoint) = submitted::endpoint() {
        return Ok(Backend { jvm: Jvm::connect(endpoint)?, mode: Mode::Submitted });
    }
    spark::refuse_connect()?;
    let port = variable(PORT_VARIABLE).map(|text| {
        text.parse().map_err(|_| {
            Error::setup(format!("{PORT_VARIABLE} is `{text}`, which is no port; unset or fix it"))
        })
    });
    let port = port.transpose()?;
    if wants_embedded {
        return Ok(Backend { jvm: embedded::start(settings)?, mode: Mode::Embedded });
    }
    if let Some(jvm) = attach::attach(port)? {
        return Ok(Backend { jvm, mode: Mode::Attached });
    }
    Ok(Backend { jvm: local::start(settings)?, mode: Mode::SelfStarted })
}

#[cfg(not(feature = "embedded"))]
mod embedded {
    use super::*;

    pub(super) fn start(_: &BTreeMap<String, String>) -> Result<Jvm> {
        Err(Error::setup(format!(
            "an embedded JVM needs firesteel's feature `embedded`; turn that on in Cargo.toml, or \
             do without `embedded()` and {EMBEDDED_VARIABLE}"
        )))
    }
}

pub(crate) fn is_offline() -> bool {
    is_on("FIRESTEEL_OFFLINE")
}

fn is_on(name: &str) -> bool {
    variable(name).is_some_and(|value| value != "0")
}

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<String> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
    Some(value.to_string_lossy().into_owned())
}

/// Not `eprintln!`, which `cargo test` would hold back while the user waits, and which can panic.
pub(crate) fn notice(message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "firesteel: {message}");
}
