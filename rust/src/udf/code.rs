//! Identifies a function in this binary to the JVM, together with the state and the files that it
//! needs on an executor.

use std::cell::RefCell;
use std::path::PathBuf;
#[cfg(feature = "onnx")]
use std::sync::Arc;

use serde::Serialize;

use super::shared::reference;
use crate::bridge::{JvmObject, Term, ToJvm};
use crate::worker::{Entry, registry};
use crate::{Error, Result, codec, scala_api};

/// A larger state is sent in a call of its own, so that it crosses to the JVM only once for all its
/// uses.
const INLINE_STATE_BYTES: usize = 256 << 10;

thread_local! {
    /// The files that the state being serialised has attached so far.
    static ATTACHED: RefCell<Option<Vec<Term>>> = const { RefCell::new(None) };
}

/// A function of any kind, with its state and files. It is passed to the JVM as a `RustFunction`.
///
/// Its constructor can't fail. An error is kept, and reported by the call that uses it.
#[derive(Clone, Debug)]
pub struct Code {
    pub(crate) name: String,
    /// The file and line that errors name.
    pub(crate) location: String,
    key: Term,
    state: Term,
    files: Vec<Term>,
    /// The broadcasts and accumulators in its state.
    shared: Vec<JvmObject>,
}

impl Code {
    /// `state` reaches the entry's factory through `Setup::state`.
    pub fn new(entry: &'static Entry, state: &impl Serialize) -> Self {
        let (name, key) = (entry.name, entry.key());
        let outer = ATTACHED.replace(Some(Vec::new()));
        let (state, shared) = reference::collect(|| codec::encode(state));
        let files = ATTACHED.replace(outer).unwrap_or_default();
        let state = state.map_err(|error| {
            Error::invalid(format!("the state of UDF `{name}` does not serialise")).because(error)
        });
        Self {
            name: name.to_owned(),
            location: entry.location(),
            key: deferred(registry::find(&key).map(|_| key)),
            state: deferred(state.map(state_term)),
            files,
            shared,
        }
    }
}

fn state_term(bytes: Vec<u8>) -> Term {
    let is_small = bytes.len() <= INLINE_STATE_BYTES;
    let state = Term::call_static(scala_api::SHIPPING, "state", (bytes,));
    if is_small { state } else { Term::lazy(move |jvm| jvm.eval(&state)) }
}

/// A file that a function's state refers to. The JVM copies it when a query first uses it, and
/// keeps the copy while any clone of this, or any plan that uses the file, exists.
#[cfg(feature = "onnx")]
#[derive(Clone)]
pub(crate) struct Attachment(Term);

// These let a model be used inside `catch_unwind`. The term's closures only read what they capture,
// so a panic can leave nothing half changed.
#[cfg(feature = "onnx")]
impl std::panic::UnwindSafe for Attachment {}
#[cfg(feature = "onnx")]
impl std::panic::RefUnwindSafe for Attachment {}

#[cfg(feature = "onnx")]
impl Attachment {
    /// The bytes cross in parts, so that the JVM's heap need not hold a whole model.
    pub(crate) fn of_bytes(bytes: Arc<Vec<u8>>) -> Self {
        Self(Term::lazy(move |jvm| {
            let upload = jvm.new_object(scala_api::SNAPSHOT_UPLOAD, ())?;
            bytes.chunks(4 << 20).try_for_each(|part| upload.call::<()>("append", (part,)))?;
            upload.call("finish", ())
        }))
    }

    /// `folder` is a temporary one that holds the file, and is kept as long as this is.
    pub(crate) fn of_path(path: PathBuf, folder: Option<Arc<tempfile::TempDir>>) -> Self {
        let copy = Term::call_static(scala_api::SHIPPING, "snapshot", (path_term(Ok(path)),));
        Self(Term::lazy(move |jvm| {
            let _kept = &folder;
            jvm.eval(&copy)
        }))
    }

    /// A process can't unload a library, so its copy stays for as long as the app runs.
    pub(crate) fn of_library(path: PathBuf) -> Self {
        Self(Term::call_static(scala_api::SHIPPING, "snapshotForApp", (path_term(Ok(path)),)))
    }

    /// Adds the file to the function whose state is being serialised, and returns its index there.
    /// Returns `None` if no state is being serialised.
    pub(crate) fn attach(&self) -> Option<usize> {
        ATTACHED.with_borrow_mut(|files| {
            let files = files.as_mut()?;
            files.push(self.0.call("ship", ()));
            Some(files.len() - 1)
        })
    }
}

impl ToJvm for Code {
    fn into_term(self) -> Term {
        let Self { name, location, key, state, files, shared } = self;
        let binary = path_term(own_binary());
        let args = (name, location, binary, key, state, files, shared);
        Term::call_static(scala_api::SHIPPING, "function", args)
    }
}

fn deferred(value: Result<impl ToJvm>) -> Term {
    value.map_or_else(Term::failed, ToJvm::into_term)
}

fn path_term(path: Result<PathBuf>) -> Term {
    let refused = |path| Error::invalid(format!("the path {path:?} is not UTF-8; rename the file"));
    deferred(path.and_then(|path| path.into_os_string().into_string().map_err(refused)))
}

fn own_binary() -> Result<PathBuf> {
    crate::sys::running_program().map_err(|error| Error::io("find this app's binary", error))
}
