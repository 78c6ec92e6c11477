//! What Linux and macOS have in common.

mod files;
#[cfg(any(feature = "onnx", feature = "embedded"))]
mod library;
#[cfg(any(feature = "onnx", target_env = "gnu"))]
mod locale;
mod memory;
mod pipes;
mod process;
mod signals;
mod startup;
#[cfg(feature = "embedded")]
mod termination;
mod user;

pub(crate) use files::*;
pub use files::{file_mode, permissions_from_mode};
#[cfg(any(feature = "onnx", feature = "embedded"))]
pub(crate) use library::*;
#[cfg(any(feature = "onnx", target_env = "gnu"))]
pub(crate) use locale::*;
pub(crate) use memory::*;
pub(crate) use pipes::*;
pub(crate) use process::*;
pub(crate) use signals::*;
pub(crate) use startup::*;
#[cfg(feature = "embedded")]
pub(crate) use termination::*;
pub(crate) use user::*;
