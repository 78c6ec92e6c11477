//! The files that come with a function's state, and what has been loaded from them.

use std::any::Any;
use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::cache::Cache;

/// The models that functions share, by a text that names their files and options.
pub(crate) static LOADED: Mutex<Cache<String, Arc<dyn Any + Send + Sync>>> =
    Mutex::new(Cache::new());

thread_local! {
    /// The files of the state that is being deserialised.
    static OFFERED: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn offer<T>(files: &[PathBuf], deserialise: impl FnOnce() -> T) -> T {
    let outer = OFFERED.replace(files.to_vec());
    let value = deserialise();
    OFFERED.set(outer);
    value
}

/// Where the file at `index` is on this executor.
#[cfg(feature = "onnx")]
pub(crate) fn offered(index: usize) -> Option<PathBuf> {
    OFFERED.with_borrow(|files| files.get(index).cloned())
}
