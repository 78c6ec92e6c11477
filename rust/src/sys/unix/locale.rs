//! The C library's locales.

use std::ffi::CStr;

/// A locale that is installed on this machine.
pub(crate) struct Locale(libc::locale_t);

impl Locale {
    /// The empty name stands for the locale that the environment's variables select.
    pub(crate) fn load(name: &CStr) -> Option<Self> {
        // SAFETY: the name is a C string that outlives the call, and a null base asks for a new locale.
        let handle =
            unsafe { libc::newlocale(libc::LC_ALL_MASK, name.as_ptr(), std::ptr::null_mut()) };
        (!handle.is_null()).then(|| Self(handle))
    }

    /// The handle is valid until `self` is dropped.
    #[cfg(target_env = "gnu")]
    pub(in crate::sys) fn handle(&self) -> libc::locale_t {
        self.0
    }
}

impl Drop for Locale {
    fn drop(&mut self) {
        // SAFETY: the handle came from `newlocale`, and this is its only owner.
        unsafe { libc::freelocale(self.0) };
    }
}
