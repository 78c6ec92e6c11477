//! Finds the backend of an app that `spark-submit` started.
//!
//! The runner passes the backend's port and secret in environment variables. They are removed before
//! `main`, so that no program which the app starts can inherit them.

use std::sync::OnceLock;

use crate::bridge::Endpoint;
use crate::settings::{BACKEND_PORT, BACKEND_SECRET};
use crate::sys::{self, BeforeMain};

static ENDPOINT: OnceLock<Endpoint> = OnceLock::new();

sys::run_before_main!(take_from_environment);

fn take_from_environment(before_main: BeforeMain) {
    let port = BACKEND_PORT.read_variable().unwrap_or_default();
    if let (Some(port), Some(secret)) = (port, BACKEND_SECRET.variable_text()) {
        ENDPOINT.get_or_init(|| Endpoint { port, secret });
        before_main.remove_variable(BACKEND_SECRET.name);
        before_main.remove_variable(BACKEND_PORT.name);
    }
}

/// The backend that started this app, if one did.
pub(super) fn endpoint() -> Option<Endpoint> {
    ENDPOINT.get().cloned()
}
