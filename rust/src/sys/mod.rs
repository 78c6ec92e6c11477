//! Every call of the operating system that the standard library has no portable form for.
//!
//! `unix` holds what Linux and macOS share. `linux` and `macos` export the same names as each other,
//! and so do `glibc` and `other_libc`, so no other module needs a `cfg` for a system.
//!
//! Calls go through `rustix` and `libloading`. Raw `libc` is used only for what lives in the C
//! library and not in the kernel, which `rustix` leaves out: signal handlers, exit and fork handlers,
//! threads, locales, the user database and `malloc`.
//!
//! A worker calls this module before `main`, so nothing here may rely on Rust's runtime set-up.

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
compile_error!("firesteel runs on Linux and macOS; on Windows, use WSL");

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod other_libc;
mod unix;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(crate) use glibc::*;
#[cfg(target_os = "linux")]
pub(crate) use linux::*;
#[cfg(target_os = "macos")]
pub(crate) use macos::*;
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) use other_libc::*;
pub(crate) use unix::*;
pub use unix::{file_mode, permissions_from_mode};
