//! Finds the debug backend that the same user keeps alive.

use super::{PORT_VARIABLE, cache, notice};
use crate::bridge::{Endpoint, Jvm};
use crate::{Error, ErrorKind, Result};

const DEBUG_PORT: u16 = 5567;

/// A backend must answer on a port that the user named, where 0 means not to attach. On the
/// default port there may be none.
pub(super) fn attach(named: Option<u16>) -> Result<Option<Jvm>> {
    let port = named.unwrap_or(DEBUG_PORT);
    if port == 0 {
        return Ok(None);
    }
    match connect(port) {
        Ok(jvm) => {
            let version = jvm.spark_version();
            notice(format_args!("attached to the debug backend on port {port} (Spark {version})"));
            Ok(Some(jvm))
        }
        Err(error) if error.kind() != ErrorKind::Connection => Err(error),
        Err(_) if named.is_none() => Ok(None),
        Err(error) => {
            let message = format!(
                "{error}\n  unset {PORT_VARIABLE} for a local Spark, or start a backend:\n    \
                 firesteel jar --output firesteel.jar\n    {PORT_VARIABLE}={port} spark-submit \
                 --class {} firesteel.jar debug",
                super::jar::RUNNER_CLASS
            );
            Err(Error::new(ErrorKind::Connection, message))
        }
    }
}

fn connect(port: u16) -> Result<Jvm> {
    let record = cache::root().map(|root| root.join("backends").join(port.to_string()));
    let Some(secret) = record.ok().and_then(|path| std::fs::read_to_string(path).ok()) else {
        let message = format!("this user has started no debug backend on port {port}");
        return Err(Error::new(ErrorKind::Connection, message));
    };
    Jvm::connect(Endpoint { port, secret })
}
