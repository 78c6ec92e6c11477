//! Reads the environment variables that control a launch.

pub(super) const PORT_VARIABLE: &str = "FIRESTEEL_BACKEND_PORT";

pub(crate) fn is_offline() -> bool {
    is_on("FIRESTEEL_OFFLINE")
}

pub(super) fn is_on(name: &str) -> bool {
    variable(name).is_some_and(|value| value != "0")
}

/// An empty variable counts as unset.
pub(super) fn variable(name: &str) -> Option<String> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
    Some(value.to_string_lossy().into_owned())
}
