//! Attaches to a debug backend, which is a JVM that `firesteel debug` keeps alive between an app's runs.
//!
//! Such a backend writes two files, its records, to the cache's `backends` folder. They are named
//! after its port: `PORT` holds its secret, and `PORT.folder` holds its working directory.

use std::path::Path;

use super::notice::notice;
use super::{cache, secret, spark};
use crate::bridge::{Endpoint, Jvm};
use crate::settings::BACKEND_PORT;
use crate::{Error, ErrorKind, Result};

/// If the user named a port, a backend must answer there, and port 0 means not to attach. Otherwise the
/// default port is tried, and `None` means that it has no suitable backend.
pub(super) fn attach(named_port: Option<u16>) -> Result<Option<Jvm>> {
    let records = cache::folder("backends");
    match named_port {
        Some(0) => Ok(None),
        // Without a cache folder there are no records, and so nothing to attach to.
        None => {
            records.map_or(Ok(None), |records| attach_if_suitable(&records, BACKEND_PORT.default))
        }
        Some(port) => {
            connect(&records?, port).map(|jvm| Some(announce(jvm, port))).map_err(|error| {
                let message = format!(
                    "{error}\n  start one with `{BACKEND_PORT}={port} firesteel debug`, or unset \
                     {BACKEND_PORT} to have a local Spark started"
                );
                Error::new(error.kind(), message).with_source(error)
            })
        }
    }
}

/// An app that named no port must get the same results as if it had started Spark itself. So it
/// attaches only if the backend has the same working directory and Spark version.
fn attach_if_suitable(records: &Path, port: u16) -> Result<Option<Jvm>> {
    let Ok(folder) = std::fs::read_to_string(records.join(format!("{port}.folder"))) else {
        return Ok(None);
    };
    let skip = |reason: &dyn std::fmt::Display| {
        notice(format_args!("not using the debug backend on port {port}, since {reason}"));
        Ok(None)
    };
    if Path::new(&folder).canonicalize().ok() != Path::new(".").canonicalize().ok() {
        return skip(&format_args!(
            "it runs in {folder}; set {BACKEND_PORT}={port} to attach from here"
        ));
    }
    match connect(records, port) {
        Ok(jvm) if spark::is_selected(jvm.spark_version()) => Ok(Some(announce(jvm, port))),
        Ok(jvm) => skip(&format_args!(
            "it runs Spark {}, and SPARK_HOME or FIRESTEEL_SPARK_VERSION names another",
            jvm.spark_version()
        )),
        Err(error) if error.kind() == ErrorKind::Connection => Ok(None),
        Err(error) => skip(&error.message()),
    }
}

fn announce(jvm: Jvm, port: u16) -> Jvm {
    let version = jvm.spark_version();
    notice(format_args!("attached to the debug backend on port {port} (Spark {version})"));
    jvm
}

fn connect(records: &Path, port: u16) -> Result<Jvm> {
    let unreachable = |message| Error::new(ErrorKind::Connection, message);
    let record = records.join(port.to_string());
    let content = std::fs::read(&record).map_err(|error| {
        unreachable(format!("this user has started no debug backend on port {port}"))
            .with_source(error)
    })?;
    let secret = String::from_utf8(content).ok().filter(|text| secret::is_complete(text));
    let secret = secret.ok_or_else(|| {
        unreachable(format!(
            "{} is damaged; stop the debug backend that wrote it",
            record.display()
        ))
    })?;
    Jvm::connect(Endpoint { port, secret })
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::{Ipv4Addr, TcpListener};

    use super::*;
    use crate::protocol::backend::{AppHello, BackendIdentity, BackendWelcome};
    use crate::protocol::{Decode, Encode, frame};

    fn record(records: &Path, port: u16, folder: &str) -> std::io::Result<()> {
        std::fs::write(records.join(format!("{port}.folder")), folder)?;
        std::fs::write(records.join(port.to_string()), "0".repeat(64))
    }

    /// Records a backend that knows the secret and answers one handshake. Its fingerprint is the
    /// app's with the bits of `difference` flipped.
    fn backend(records: &Path, folder: &str, difference: i32) -> Result<u16> {
        let server = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let port = server.local_addr()?.port();
        record(records, port, folder)?;
        std::thread::spawn(move || -> Result<()> {
            let (mut socket, _) = server.accept()?;
            socket.read_exact(&mut [0; 32])?;
            let hello = AppHello::from_bytes(&frame::receive(&mut socket)?)?;
            let fingerprint = hello.fingerprint ^ difference;
            let version = crate::settings::SPARK_VERSION.variable_text();
            let identity = BackendIdentity { secret: &[b'0'; 32], fingerprint };
            let spark_version = version.as_deref().unwrap_or("4.2.1");
            let welcome = BackendWelcome { app: 1, spark_version };
            Ok((identity, welcome).to_message()?.send(&mut socket)?)
        });
        Ok(port)
    }

    #[test]
    fn an_app_attaches_unasked_only_from_the_backends_folder() -> Result<()> {
        let records = tempfile::tempdir()?;
        let records = records.path();
        assert!(attach_if_suitable(records, backend(records, ".", 0)?)?.is_some());
        let elsewhere = backend(records, "/", 0)?;
        assert!(attach_if_suitable(records, elsewhere)?.is_none());
        connect(records, elsewhere).map(drop)
    }

    #[test]
    fn a_backend_from_other_sources_is_skipped_or_refused_with_the_remedy() -> Result<()> {
        let records = tempfile::tempdir()?;
        let records = records.path();
        assert!(attach_if_suitable(records, backend(records, ".", 1)?)?.is_none());
        let error = connect(records, backend(records, ".", 1)?).unwrap_err();
        assert!(error.message().contains("different versions of firesteel"), "{error}");
        assert!(error.message().contains("restart the debug backend"), "{error}");
        Ok(())
    }

    #[test]
    fn a_stale_record_is_skipped_whatever_now_has_its_port() -> Result<()> {
        let records = tempfile::tempdir()?;
        let record = |port: u16| record(records.path(), port, ".");

        // The client's end of a connection holds a port on which nothing listens.
        let server = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let silent = std::net::TcpStream::connect(server.local_addr()?)?;
        let port = silent.local_addr()?.port();
        record(port)?;
        assert!(attach_if_suitable(records.path(), port)?.is_none());

        let impostor = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let port = impostor.local_addr()?.port();
        record(port)?;
        let served = std::thread::spawn(move || {
            let (mut socket, _) = impostor.accept()?;
            let identity = BackendIdentity { secret: &[b'1'; 32], fingerprint: 1 };
            let welcome = BackendWelcome { app: 1, spark_version: "4.2.1" };
            (identity, welcome).to_message().unwrap().send(&mut socket)?;
            socket.flush().map(|()| socket)
        });
        assert!(attach_if_suitable(records.path(), port)?.is_none());
        served.join().unwrap()?;
        Ok(())
    }
}
