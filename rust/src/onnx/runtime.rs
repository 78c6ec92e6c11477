//! The process's ONNX Runtime, and the models that it has loaded.

use std::collections::VecDeque;
use std::ffi::{CStr, CString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, anyhow, bail, ensure};
use ort::environment::Environment;
use ort::session::Session;

use crate::version::Version;

/// A long-lived app may retrain for ever, so the models that were used longest ago are unloaded.
const MODELS_KEPT: usize = 16;

pub(super) type SharedSession = Arc<Mutex<Session>>;

struct Runtime {
    version: String,
    environment: Environment,
    /// By file and number of threads, the most recently used first.
    sessions: VecDeque<((PathBuf, usize), SharedSession)>,
}

static RUNTIME: Mutex<Option<Runtime>> = Mutex::new(None);

/// ONNX Runtime's shared library on this machine.
pub(super) struct Library<'a> {
    pub(super) path: &'a Path,
    /// The path that the user knows, which for a shipped library is the driver's.
    pub(super) shown: &'a Path,
}

/// The session of `model`, which is loaded at most once. A shipped file is named by its hash, so
/// its path stands for its content.
pub(super) fn session(library: &Library, model: &Path, threads: usize) -> Result<SharedSession> {
    let shown = library.shown.display();
    let version = version(library.path).map_err(|why| {
        anyhow!(
            "ONNX Runtime can't be loaded from {shown}: {why}; point ORT_DYLIB_PATH or \
             `with_runtime_library` at version 1.{} or later, built for the executors' platform",
            ort::MINOR_VERSION
        )
    })?;
    let mut runtime = RUNTIME.lock().unwrap_or_else(PoisonError::into_inner);
    let runtime = match &mut *runtime {
        Some(runtime) => runtime,
        none => none.insert(Runtime::start(library.path, version.clone())?),
    };
    ensure!(
        runtime.version == version,
        "{shown} is ONNX Runtime {version}, and this worker has loaded {}; use one for all models",
        runtime.version
    );
    let key = (model.to_owned(), threads);
    let found = runtime.sessions.iter().position(|(other, _)| *other == key);
    let session = match found.and_then(|index| runtime.sessions.remove(index)) {
        Some((_, session)) => session,
        None => Arc::new(Mutex::new(runtime.load(model, threads)?)),
    };
    runtime.sessions.push_front((key, session.clone()));
    runtime.sessions.truncate(MODELS_KEPT);
    Ok(session)
}

/// Loads a library for good, and checks it. `ort` would panic on some faults, and it looks only at
/// the first library that it is given.
pub fn version(library: &Path) -> Result<String> {
    let path = CString::new(library.as_os_str().as_bytes())?;
    // SAFETY: each pointer is checked before its use, and a library that exports `OrtGetApiBase`
    // gives it the signature of ONNX Runtime's header. The library is never unloaded.
    unsafe {
        let handle = libc::dlopen(path.as_ptr(), libc::RTLD_LAZY | libc::RTLD_LOCAL);
        if handle.is_null() {
            let reason = libc::dlerror().as_ref().map(|text| CStr::from_ptr(text));
            bail!("{}", reason.unwrap_or(c"it does not load").to_string_lossy());
        }
        let symbol = libc::dlsym(handle, c"OrtGetApiBase".as_ptr());
        let base = std::mem::transmute::<*mut c_void, Option<GetApiBase>>(symbol);
        let base = base.and_then(|get| get().as_ref()).context("it is some other library")?;
        let version = CStr::from_ptr((base.GetVersionString)()).to_string_lossy().into_owned();
        let is_recent = Version::parse(&version) >= Some(Version(1, ort::MINOR_VERSION));
        let has_api = is_recent && !(base.GetApi)(ort::sys::ORT_API_VERSION).is_null();
        ensure!(has_api, "it is version {version}, which is too old");
        Ok(version)
    }
}

type GetApiBase = unsafe extern "C" fn() -> *const ort::sys::OrtApiBase;

impl Runtime {
    fn start(library: &Path, version: String) -> Result<Self> {
        let builder = ort::init_from(library)?.with_name("firesteel").with_telemetry(false);
        Ok(Self { version, environment: builder.build()?, sessions: VecDeque::new() })
    }

    fn load(&self, model: &Path, threads: usize) -> Result<Session> {
        let refused =
            |error: &dyn std::fmt::Display| anyhow!("ONNX Runtime can't load it: {error}");
        let builder = Session::builder(&self.environment)?.with_intra_threads(threads);
        builder.map_err(|e| refused(&e))?.commit_from_file(model).map_err(|e| refused(&e))
    }
}
