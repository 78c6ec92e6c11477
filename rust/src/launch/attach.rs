//! Finds the debug backend that the same user keeps alive.

use std::path::Path;

use super::{PORT_VARIABLE, cache, notice};
use crate::bridge::{Endpoint, Jvm};
use crate::{Error, ErrorKind, Result};

const DEBUG_PORT: u16 = 5567;

/// A backend must answer on a port that the user named, where 0 means not to attach. On the
/// default port there may be none.
pub(super) fn attach(named: Option<u16>) -> Result<Option<Jvm>> {
    // Without a cache folder there is no record, which is no fault in itself.
    let records = cache::root().map(|root| root.join("backends")).ok();
    match named {
        Some(0) => Ok(None),
        None => look_for(records.as_deref(), DEBUG_PORT),
        Some(port) => connect(records.as_deref(), port).map(Some).map_err(|error| {
            let message = format!(
                "{error}\n  start one with `{PORT_VARIABLE}={port} firesteel debug`, or unset \
                 {PORT_VARIABLE} to have a local Spark started"
            );
            Error::new(error.kind(), message)
        }),
    }
}

fn look_for(records: Option<&Path>, port: u16) -> Result<Option<Jvm>> {
    match connect(records, port) {
        Err(error) if error.kind() == ErrorKind::Connection => Ok(None),
        other => other.map(Some),
    }
}

fn connect(records: Option<&Path>, port: u16) -> Result<Jvm> {
    let read = |folder: &Path| std::fs::read_to_string(folder.join(port.to_string())).ok();
    let Some(secret) = records.and_then(read) else {
        let message = format!("this user has started no debug backend on port {port}");
        return Err(Error::new(ErrorKind::Connection, message));
    };
    let jvm = Jvm::connect(Endpoint { port, secret })?;
    let version = jvm.spark_version();
    notice(format_args!("attached to the debug backend on port {port} (Spark {version})"));
    Ok(jvm)
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::net::{Ipv4Addr, TcpListener};

    use super::*;

    #[test]
    fn a_stale_record_is_passed_over_whatever_now_has_its_port() -> Result<()> {
        let records = tempfile::tempdir()?;
        let record =
            |port: u16| std::fs::write(records.path().join(port.to_string()), "0".repeat(64));

        let silent = tokio::net::TcpSocket::new_v4()?;
        silent.bind((Ipv4Addr::LOCALHOST, 0).into())?;
        let port = silent.local_addr()?.port();
        record(port)?;
        assert!(look_for(Some(records.path()), port)?.is_none());

        let impostor = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let port = impostor.local_addr()?.port();
        record(port)?;
        let served = std::thread::spawn(move || {
            let (mut socket, _) = impostor.accept()?;
            crate::frame::Writer::new()
                .text(&"1".repeat(32))
                .int(1)
                .long(1)
                .text("4.2.1")
                .send(&mut socket)?;
            socket.flush().map(|()| socket)
        });
        assert!(look_for(Some(records.path()), port)?.is_none());
        served.join().unwrap()?;
        Ok(())
    }
}
