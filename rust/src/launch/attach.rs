//! Finds the debug backend that the same user keeps alive.

use std::path::Path;

use super::{PORT_VARIABLE, SECRET_BYTES, cache, notice, spark};
use crate::bridge::{Endpoint, Jvm};
use crate::{Error, ErrorKind, Result};

const DEBUG_PORT: u16 = 5567;

/// A backend must answer on a port that the user named, where 0 means not to attach. On the
/// default port there may be none.
pub(super) fn attach(named: Option<u16>) -> Result<Option<Jvm>> {
    let records = cache::folder("backends");
    match named {
        Some(0) => Ok(None),
        // Without a cache folder there is no record, which is no fault in itself.
        None => records.map_or(Ok(None), |records| look_for(&records, DEBUG_PORT)),
        Some(port) => {
            connect(&records?, port).map(|jvm| Some(announced(jvm, port))).map_err(|error| {
                let message = format!(
                    "{error}\n  start one with `{PORT_VARIABLE}={port} firesteel debug`, or unset \
                 {PORT_VARIABLE} to have a local Spark started"
                );
                Error::new(error.kind(), message)
            })
        }
    }
}

/// Without being asked, an app uses only a backend that gives what a Spark of its own would.
fn look_for(records: &Path, port: u16) -> Result<Option<Jvm>> {
    let Ok(folder) = std::fs::read_to_string(records.join(format!("{port}.folder"))) else {
        return Ok(None);
    };
    let pass_over = |reason: &dyn std::fmt::Display| {
        notice(format_args!("not using the debug backend on port {port}, since {reason}"));
        Ok(None)
    };
    if Path::new(&folder).canonicalize().ok() != Path::new(".").canonicalize().ok() {
        return pass_over(&format_args!(
            "it runs in {folder}; set {PORT_VARIABLE}={port} to attach from here"
        ));
    }
    match connect(records, port) {
        Ok(jvm) if spark::is_wanted(jvm.spark_version()) => Ok(Some(announced(jvm, port))),
        Ok(jvm) => pass_over(&format_args!(
            "it runs Spark {}, and SPARK_HOME or FIRESTEEL_SPARK_VERSION names another",
            jvm.spark_version()
        )),
        Err(error) if error.kind() == ErrorKind::Connection => Ok(None),
        Err(error) => pass_over(&error.message()),
    }
}

fn announced(jvm: Jvm, port: u16) -> Jvm {
    let version = jvm.spark_version();
    notice(format_args!("attached to the debug backend on port {port} (Spark {version})"));
    jvm
}

fn connect(records: &Path, port: u16) -> Result<Jvm> {
    let absent = |message| Error::new(ErrorKind::Connection, message);
    let record = records.join(port.to_string());
    let content = std::fs::read(&record)
        .map_err(|_| absent(format!("this user has started no debug backend on port {port}")))?;
    // With a short secret, whatever listens on the port could pass for the backend.
    let secret = String::from_utf8(content).ok().filter(|text| text.len() == 2 * SECRET_BYTES);
    let secret = secret.ok_or_else(|| {
        absent(format!("{} is damaged; stop the debug backend that wrote it", record.display()))
    })?;
    Jvm::connect(Endpoint { port, secret })
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::{Ipv4Addr, TcpListener};

    use super::*;
    use crate::frame::{Reader, Writer};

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
            let fingerprint = Reader(&crate::frame::receive(&mut socket)?).int()? ^ difference;
            let version = crate::launch::variable("FIRESTEEL_SPARK_VERSION");
            let mut answer = Writer::new();
            answer.text(&"0".repeat(32)).int(fingerprint).long(1);
            Ok(answer.text(version.as_deref().unwrap_or("4.2.1")).send(&mut socket)?)
        });
        Ok(port)
    }

    #[test]
    fn an_app_attaches_unasked_only_from_the_backends_folder() -> Result<()> {
        let records = tempfile::tempdir()?;
        let records = records.path();
        assert!(look_for(records, backend(records, ".", 0)?)?.is_some());
        let elsewhere = backend(records, "/", 0)?;
        assert!(look_for(records, elsewhere)?.is_none());
        connect(records, elsewhere).map(drop)
    }

    #[test]
    fn a_backend_from_other_sources_is_passed_over_or_refused_with_the_remedy() -> Result<()> {
        let records = tempfile::tempdir()?;
        let records = records.path();
        assert!(look_for(records, backend(records, ".", 1)?)?.is_none());
        let error = connect(records, backend(records, ".", 1)?).unwrap_err();
        assert!(error.message().contains("different versions of firesteel"), "{error}");
        assert!(error.message().contains("restart the debug backend"), "{error}");
        Ok(())
    }

    #[test]
    fn a_stale_record_is_passed_over_whatever_now_has_its_port() -> Result<()> {
        let records = tempfile::tempdir()?;
        let record = |port: u16| record(records.path(), port, ".");

        let silent = tokio::net::TcpSocket::new_v4()?;
        silent.bind((Ipv4Addr::LOCALHOST, 0).into())?;
        let port = silent.local_addr()?.port();
        record(port)?;
        assert!(look_for(records.path(), port)?.is_none());

        let impostor = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let port = impostor.local_addr()?.port();
        record(port)?;
        let served = std::thread::spawn(move || {
            let (mut socket, _) = impostor.accept()?;
            Writer::new().text(&"1".repeat(32)).int(1).long(1).text("4.2.1").send(&mut socket)?;
            socket.flush().map(|()| socket)
        });
        assert!(look_for(records.path(), port)?.is_none());
        served.join().unwrap()?;
        Ok(())
    }
}
