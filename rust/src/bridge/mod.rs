//! Calls into the backend's JVM. Nothing here knows a Spark class.
//!
//! A [`Term`] describes values and calls without touching the JVM. [`Jvm::eval`] sends a whole term
//! as one request over the app's link, which is a socket for each thread or JNI, and converts the
//! reply. Objects stay in the JVM, and the app holds handles to them. `docs/protocol.md` explains
//! the messages.

mod callback;
mod connection;
mod exception;
mod from_jvm;
mod handle;
#[cfg(feature = "embedded")]
pub(crate) mod in_process;
#[cfg(feature = "j4rs")]
mod interop;
mod jvm;
mod link;
mod members;
mod reply;
mod request;
mod term;
#[cfg(test)]
mod tests;
mod to_jvm;

pub(crate) use callback::CallbackFailure;
pub(crate) use connection::Endpoint;
pub use from_jvm::FromJvm;
pub use jvm::{Jvm, JvmObject};
pub(crate) use link::Watcher;
pub(crate) use reply::{Reply, Shape};
pub(crate) use term::Term;
pub use to_jvm::{JvmArgs, Null, ToJvm};
