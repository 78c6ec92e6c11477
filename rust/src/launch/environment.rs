//! Reads other programs' environment variables. firesteel's own are in `settings`.

/// An empty variable counts as unset.
pub(super) fn variable(name: &str) -> Option<String> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
    Some(value.to_string_lossy().into_owned())
}
