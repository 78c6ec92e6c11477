//! Runs code before `main`, from the list of initialisers that the program's loader calls.
//!
//! The `ctor` crate can register such code too, but it can't run the rest of the list on behalf of an
//! initialiser that never returns, as the worker's does.

use std::ffi::{c_char, c_int};

type Strings = *const *const c_char;

/// The loader passes the count of arguments, the arguments and the environment.
pub(crate) type Initialiser = unsafe extern "C" fn(c_int, Strings, Strings);

/// Has the loader call a `fn(BeforeMain)` before `main`, and on Linux before the app's own initialisers.
macro_rules! run_before_main {
    ($function:path) => {
        const _: () = {
            #[used]
            #[cfg_attr(target_os = "linux", unsafe(link_section = ".init_array.00100"))]
            #[cfg_attr(target_os = "macos", unsafe(link_section = "__DATA,__mod_init_func"))]
            static ENTRY: $crate::sys::Initialiser = initialiser;

            unsafe extern "C" fn initialiser(
                count: std::ffi::c_int,
                arguments: *const *const std::ffi::c_char,
                environment: *const *const std::ffi::c_char,
            ) {
                let from_loader = (count, arguments, environment);
                // SAFETY: only the loader calls this, through `ENTRY`.
                $function(unsafe { $crate::sys::BeforeMain::new(&raw const ENTRY, from_loader) })
            }
        };
    };
}
pub(crate) use run_before_main;

/// Proof that `main` has not started. No second thread exists yet, so the environment can be changed.
pub(crate) struct BeforeMain {
    /// The running initialiser's entry in the loader's list.
    entry: *const Initialiser,
    from_loader: (c_int, Strings, Strings),
}

impl BeforeMain {
    /// # Safety
    ///
    /// The loader must be calling the initialiser at `entry`, with these arguments.
    pub(crate) unsafe fn new(
        entry: *const Initialiser,
        from_loader: (c_int, Strings, Strings),
    ) -> Self {
        Self { entry, from_loader }
    }

    #[cfg(feature = "onnx")]
    pub(crate) fn set_variable(&self, name: &str, value: &str) {
        // SAFETY: there is no other thread to read the environment meanwhile.
        unsafe { std::env::set_var(name, value) }
    }

    pub(crate) fn remove_variable(&self, name: &str) {
        // SAFETY: there is no other thread to read the environment meanwhile.
        unsafe { std::env::remove_var(name) }
    }

    /// Runs the initialisers that the loader has not reached yet, such as those of C++ globals. They
    /// may start threads, so this consumes the proof.
    ///
    /// # Safety
    ///
    /// The caller must never return to the loader, which would run them a second time.
    pub(crate) unsafe fn run_remaining_initialisers(self) {
        let (count, arguments, environment) = self.from_loader;
        for entry in crate::sys::initialisers_after(self.entry) {
            // SAFETY: each entry holds an initialiser. Each is called once, in order and with the
            // loader's arguments, as the loader would call it.
            unsafe { entry.read_volatile()(count, arguments, environment) };
        }
    }
}
