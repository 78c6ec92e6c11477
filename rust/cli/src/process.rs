//! Runs the programs that the subcommands start.

use std::process::Command;

use anyhow::Context;
use firesteel::__private::{exec_keeping_entries, settings};

/// Replaces this process with `command`, so that signals and the exit status need no forwarding.
pub(crate) fn exec(command: &mut Command) -> anyhow::Result<()> {
    let error = exec_keeping_entries(command);
    Err(error).with_context(|| format!("could not run {}", command.get_program().display()))
}

/// Has Spark log its events for `firesteel history`, unless the user has said otherwise.
pub(crate) fn record_history(command: &mut Command) -> &mut Command {
    let name = settings::HISTORY.name;
    command.env(name, std::env::var_os(name).unwrap_or_else(|| "1".into()))
}
