//! Finds the backend of an app that `spark-submit` started.
//!
//! The runner passes the backend's port and secret in environment variables. They are removed before
//! `main`, so that no program which the app starts can inherit them.

use std::sync::OnceLock;

use super::environment::{PORT_VARIABLE, variable};
use crate::bridge::Endpoint;
use crate::sys::{self, BeforeMain};

const SECRET_VARIABLE: &str = "FIRESTEEL_BACKEND_SECRET";

static ENDPOINT: OnceLock<Endpoint> = OnceLock::new();

sys::run_before_main!(take_from_environment);

fn take_from_environment(before_main: BeforeMain) {
    let port = variable(PORT_VARIABLE).and_then(|text| text.parse().ok());
    if let (Some(port), Some(secret)) = (port, variable(SECRET_VARIABLE)) {
        ENDPOINT.get_or_init(|| Endpoint { port, secret });
        before_main.remove_variable(SECRET_VARIABLE);
        before_main.remove_variable(PORT_VARIABLE);
    }
}

/// The backend that started this app, if one did.
pub(super) fn endpoint() -> Option<Endpoint> {
    ENDPOINT.get().cloned()
}
