//! The random secret by which an app and its backend recognise each other.

use crate::{Error, Result};

const BYTES: usize = 32;

/// A new secret, in hexadecimal digits.
pub(super) fn generate() -> Result<String> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes)
        .map_err(|error| Error::setup("no random numbers").because(error))?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

/// With a truncated secret, any program that listens on the port could pass for the backend.
pub(super) fn is_complete(secret: &str) -> bool {
    secret.len() == 2 * BYTES
}
