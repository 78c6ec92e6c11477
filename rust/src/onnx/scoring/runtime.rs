//! Loads the ONNX Runtime library, once for each process, and creates and caches inference
//! sessions.

use std::collections::BTreeMap;
use std::ffi::CStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, ensure};
use ort::environment::Environment;
use ort::logging::LogLevel;
use ort::session::Session;
use ort::session::builder::SessionBuilder;

use super::options::Options;
use crate::onnx::model::rewrite::Rewrite;
use crate::onnx::model::shipped::ShippedFile;
use crate::onnx::model::signature::Signature;
use crate::sys::{self, BeforeMain, SharedLibrary};
use crate::version::Version;
use crate::worker::cache::Footprint;
use crate::worker::files::LOADED_MODELS;
use crate::worker::shared::locked;
use crate::{Error, ErrorKind};

pub(crate) type SharedSession = Arc<Mutex<Session>>;

/// Everything that ONNX Runtime needs to create an inference session.
#[derive(Clone, Copy)]
pub(crate) struct SessionSpec<'a> {
    pub(crate) graph: &'a ShippedFile,
    pub(crate) weights: &'a BTreeMap<String, ShippedFile>,
    pub(crate) signature: &'a Signature,
    pub(crate) options: &'a Options,
}

struct Runtime {
    /// Where the user's setting said that the library is.
    library: PathBuf,
    version: String,
    environment: Environment,
}

static RUNTIME: Mutex<Option<Runtime>> = Mutex::new(None);

sys::run_before_main!(disable_telemetry);

/// The published library starts an uploader before its API can turn telemetry off, and the time
/// before `main` is the only one at which a variable can be set safely.
fn disable_telemetry(before_main: BeforeMain) {
    const VARIABLE: &str = "ORT_DISABLE_TELEMETRY";
    if std::env::var_os(VARIABLE).is_none() {
        before_main.set_variable(VARIABLE, "1");
    }
}

/// Creates an inference session, or returns the one that this worker has cached for the same files
/// and options.
pub(crate) fn session(spec: SessionSpec) -> Result<SharedSession> {
    let library = spec.options.library.locate()?;
    let (path, shown) = (library.path()?, library.shown.display());
    let version = version(path).map_err(|why| {
        let message = format!(
            "ONNX Runtime can't be loaded from {shown}: {why}; point ORT_DYLIB_PATH or \
             `with_runtime_library` at version 1.{} or later, built for the executors' platform",
            ort::MINOR_VERSION
        );
        Error::new(ErrorKind::Model, message).with_source(why)
    })?;
    let mut runtime = locked(&RUNTIME);
    let runtime = match &mut *runtime {
        Some(runtime) => runtime,
        none => none.insert(Runtime::start(path, library.shown.clone(), version.clone())?),
    };
    ensure!(
        runtime.version == version,
        "{shown} is ONNX Runtime {version}, and this process has loaded {}; use one for all models",
        runtime.version
    );
    let received = |file: &ShippedFile| match file {
        ShippedFile::Received(path, _) => Some(path.clone()),
        _ => None,
    };
    let files = [spec.graph].into_iter().chain(spec.weights.values()).map(received);
    let Some(files) = files.collect::<Option<Vec<_>>>() else { return runtime.load(spec) };
    let key = format!("{:?}", (&files, spec.options.threads(), &spec.options.provider));
    let mut loaded = locked(&LOADED_MODELS);
    if let Some(session) = loaded.find(&key).and_then(|found| found.clone().downcast().ok()) {
        return Ok(session);
    }
    let session = runtime.load(spec)?;
    loaded.insert(key, session.clone(), Footprint::new(0, &files));
    Ok(session)
}

/// Loads a library for good, and checks it. `ort` would panic on some faults, and it looks only at
/// the first library that it is given.
pub fn version(library: &Path) -> Result<String> {
    // SAFETY: the user chose this library to run. One that exports `OrtGetApiBase` gives it, and
    // the functions that it returns, the signatures in ONNX Runtime's header. Null pointers are
    // checked.
    unsafe {
        let base = SharedLibrary::load(library)?.function::<GetApiBase>("OrtGetApiBase");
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
    fn start(file: &Path, library: PathBuf, version: String) -> Result<Self> {
        let builder = ort::init_from(file)?.with_name("firesteel").with_telemetry(false);
        Ok(Self { library, version, environment: builder.build()? })
    }

    fn load(&self, spec: SessionSpec) -> Result<SharedSession> {
        let builder = Session::builder(&self.environment)?;
        let builder = builder.with_intra_threads(spec.options.threads()).map_err(refused)?;
        // A failure comes back as an error, and exporters' loose shapes would warn at each run.
        let mut builder = builder.with_log_level(LogLevel::Fatal).map_err(refused)?;
        spec.options.provider.register(&mut builder).with_context(|| {
            format!("this process uses {} for all its models", self.library.display())
        })?;
        Ok(Arc::new(Mutex::new(commit(&mut builder, spec)?)))
    }
}

fn refused(error: impl Into<ort::Error>) -> anyhow::Error {
    anyhow::Error::new(error.into()).context("ONNX Runtime can't load it")
}

/// Creates the session from the graph, after any rewrite that it needs.
fn commit(builder: &mut SessionBuilder, spec: SessionSpec) -> Result<Session> {
    let graph = match Rewrite::needed(spec.signature) {
        Some(rewrite) => ShippedFile::Bytes(rewrite.apply(&spec.graph.content()?).into()),
        None => spec.graph.clone(),
    };
    if spec.weights.is_empty() {
        return match graph.path()? {
            Some(path) => builder.commit_from_file(path).map_err(refused),
            None => builder.commit_from_memory(&graph.content()?).map_err(refused),
        };
    }
    // ONNX Runtime looks for weight files beside the graph, so lay them all out in one temporary
    // folder. It has read or mapped them by the time the folder is deleted.
    let folder = match spec.graph {
        ShippedFile::Received(path, _) => tempfile::tempdir_in(path.parent().unwrap_or(path)),
        _ => tempfile::tempdir(),
    };
    let folder = folder.context("there is no room to lay out its files")?;
    let own = ".firesteel.onnx";
    let files = spec.weights.iter().map(|(name, file)| (name.as_str(), file));
    for (name, file) in files.chain([(own, &graph)]) {
        let target = std::path::absolute(folder.path().join(name))?;
        fs::create_dir_all(target.parent().unwrap_or(&target))?;
        if file.path()?.is_none_or(|path| fs::hard_link(path, &target).is_err()) {
            ShippedFile::copy_all([(file, target)])
                .context("there is no room to lay out its files")?;
        }
    }
    builder.commit_from_file(folder.path().join(own)).map_err(refused)
}
