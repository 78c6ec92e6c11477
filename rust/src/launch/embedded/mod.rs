//! Runs Spark's JVM inside the app's process, through JNI.

mod jvm_command;
mod shutdown;
mod start;
mod vm;

pub(super) use start::start;
