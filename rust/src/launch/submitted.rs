//! Takes the backend's port and secret from the environment that the runner gave the app.
//!
//! This happens before `main`, so no program that the app starts can inherit them.

use std::sync::OnceLock;

use super::{PORT_VARIABLE, SECRET_VARIABLE, variable};
use crate::bridge::Endpoint;

static ENDPOINT: OnceLock<Endpoint> = OnceLock::new();

/// Before the app's own initialisers, which may start threads or programs.
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array.00100"))]
static INITIALISER: extern "C" fn() = take_from_environment;

extern "C" fn take_from_environment() {
    let port = variable(PORT_VARIABLE).and_then(|text| text.parse().ok());
    if let (Some(port), Some(secret)) = (port, variable(SECRET_VARIABLE)) {
        ENDPOINT.get_or_init(|| Endpoint { port, secret });
        // SAFETY: no second thread exists yet.
        unsafe {
            std::env::remove_var(SECRET_VARIABLE);
            std::env::remove_var(PORT_VARIABLE);
        }
    }
}

/// The backend that started this app, if one did.
pub(super) fn endpoint() -> Option<Endpoint> {
    ENDPOINT.get().cloned()
}
