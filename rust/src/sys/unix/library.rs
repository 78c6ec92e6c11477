//! Loads shared libraries at run time, so that an app links against neither Java nor ONNX Runtime.

use std::error::Error;
use std::io;
use std::path::Path;

use libloading::os::unix::{self, Library};

/// A shared library that stays loaded until the process ends.
pub(crate) struct SharedLibrary(&'static Library);

impl SharedLibrary {
    /// Loads a library whose symbols only [`function`](Self::function) can find.
    ///
    /// # Safety
    ///
    /// The library's initialisers run in this process, so it must be one that the user trusts.
    #[cfg(feature = "onnx")]
    pub(crate) unsafe fn load(path: &Path) -> io::Result<Self> {
        // SAFETY: the caller vouches for the library.
        unsafe { Self::open(path, unix::RTLD_LAZY | unix::RTLD_LOCAL) }
    }

    /// Loads a library whose symbols are also visible to the libraries that are loaded after it.
    ///
    /// # Safety
    ///
    /// The library's initialisers run in this process, so it must be one that the user trusts.
    #[cfg(feature = "embedded")]
    pub(crate) unsafe fn load_globally(path: &Path) -> io::Result<Self> {
        // SAFETY: the caller vouches for the library.
        unsafe { Self::open(path, unix::RTLD_NOW | unix::RTLD_GLOBAL) }
    }

    unsafe fn open(path: &Path, flags: std::ffi::c_int) -> io::Result<Self> {
        // SAFETY: the caller vouches for the initialisers. The finalisers never run early, since the
        // library is leaked.
        match unsafe { Library::open(Some(path), flags) } {
            Ok(library) => Ok(Self(Box::leak(Box::new(library)))),
            // The outer error says only "dlopen failed", and its source has the loader's reason.
            Err(error) => Err(io::Error::other(error.source().unwrap_or(&error).to_string())),
        }
    }

    /// The function that the library exports as `name`, if any.
    ///
    /// # Safety
    ///
    /// `F` must be a function pointer with that function's signature.
    pub(crate) unsafe fn function<F: Copy>(&self, name: &str) -> Option<F> {
        // SAFETY: the caller vouches for the type, and `Option` admits a null symbol. The pointer
        // stays valid, since the library is never unloaded.
        unsafe { *self.0.get::<Option<F>>(name).ok()? }
    }
}
