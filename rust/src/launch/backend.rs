//! Chooses how the app reaches its backend, which is the JVM that answers its calls.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

#[cfg(feature = "embedded")]
use super::embedded::start as start_embedded;
use super::notice::notice;
use super::{attach, progress, self_started, spark, submitted};
use crate::bridge::Jvm;
use crate::settings::{BACKEND_PORT, EMBED_JVM, EMBEDDED, check_environment};
use crate::{Error, Result};

/// The ways to reach a backend. The first that applies is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// `spark-submit` started the JVM, whose runner started the app.
    Submitted,
    /// The JVM runs in the app's process, at the app's request.
    Embedded,
    /// The app connected to a backend that `firesteel debug` keeps alive.
    Attached,
    /// The app started the JVM as its child.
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
    let asked = settings.get(EMBED_JVM.name).map(|text| EMBED_JVM.parse(text)).transpose()?;
    let mut wants_embedded = asked.unwrap_or(EMBED_JVM.default);
    let backend = match &*slot {
        Some(backend) => backend,
        None => {
            check_environment()?;
            wants_embedded |= EMBEDDED.is_on()?;
            let backend = slot.insert(connect(settings, wants_embedded)?);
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

fn connect(settings: &BTreeMap<String, String>, wants_embedded: bool) -> Result<Backend> {
    if let Some(endpoint) = submitted::endpoint() {
        return Ok(Backend { jvm: Jvm::connect(endpoint)?, mode: Mode::Submitted });
    }
    spark::refuse_spark_connect()?;
    if wants_embedded {
        return Ok(Backend { jvm: start_embedded(settings)?, mode: Mode::Embedded });
    }
    if let Some(jvm) = attach::attach(BACKEND_PORT.read_variable()?)? {
        return Ok(Backend { jvm, mode: Mode::Attached });
    }
    Ok(Backend { jvm: self_started::start(settings)?, mode: Mode::SelfStarted })
}

#[cfg(not(feature = "embedded"))]
fn start_embedded(_: &BTreeMap<String, String>) -> Result<Jvm> {
    Err(Error::setup(format!(
        "an embedded JVM needs firesteel's feature `embedded`; turn that on in Cargo.toml, or do \
         without `embedded()` and {EMBEDDED}"
    )))
}
