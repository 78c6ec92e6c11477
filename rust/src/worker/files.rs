//! The files that come with a function's state, and what has been loaded from them.

use std::any::Any;
use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::cache::Cache;

/// The models that functions share, by a key that names their files and options.
pub(crate) static LOADED_MODELS: Mutex<Cache<String, Arc<dyn Any + Send + Sync>>> =
    Mutex::new(Cache::new());

thread_local! {
    /// The files of the state that is being deserialised.
    static STATE_FILES: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

/// Makes `files` available to `state_file` while `deserialise` runs, since serde passes no context.
pub(super) fn with_state_files<T>(files: &[PathBuf], deserialise: impl FnOnce() -> T) -> T {
    let outer = STATE_FILES.replace(files.to_vec());
    let value = deserialise();
    STATE_FILES.set(outer);
    value
}

/// Returns this executor's path of the state's file at `index`.
#[cfg(feature = "onnx")]
pub(crate) fn state_file(index: usize) -> Option<PathBuf> {
    STATE_FILES.with_borrow(|files| files.get(index).cloned())
}
