//! One socket to the backend, and its handshake. The backend serves each socket with a thread of
//! its own.

use std::io::{self, BufReader, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::time::Duration;

use crate::protocol::backend::{AppHello, BackendIdentity, BackendWelcome};
use crate::protocol::{Decode, Encode, Reader, Writer, frame};
use crate::{Error, ErrorKind, Result};

/// The low bits of the hash of the runner's sources, as in `Build.scala`. The app calls the runner's
/// classes by name, so any change to them is a change of protocol.
const FINGERPRINT: i32 = match u64::from_str_radix(env!("RUNNER_SOURCE_HASH"), 16) {
    Ok(hash) => hash as i32,
    Err(_) => panic!("build.rs gave no hash"),
};
const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(30);

/// The loopback port on which a backend listens, and the secret that authenticates both sides.
#[derive(Clone)]
pub(crate) struct Endpoint {
    pub(crate) port: u16,
    /// The app sends the first half, and the backend answers with the second.
    pub(crate) secret: String,
}

/// What the backend reports in the handshake.
pub(super) struct Greeting {
    pub(super) app: i64,
    pub(super) spark_version: String,
}

pub(super) struct Connection(BufReader<TcpStream>);

impl Connection {
    /// Connects as part of `app`. With 0, it starts a new app, which lasts as long as this
    /// connection.
    pub(super) fn open(endpoint: &Endpoint, app: i64) -> Result<(Self, Greeting)> {
        let failed = |reason: &dyn std::fmt::Display| {
            let message = format!("no backend answers on port {}: {reason}", endpoint.port);
            Error::new(ErrorKind::Connection, message)
        };
        let (app_secret, backend_secret) =
            endpoint.secret.as_bytes().split_at(endpoint.secret.len() / 2);
        let mut hello = AppHello { fingerprint: FINGERPRINT, app }.to_message()?;
        let mut handshake = || {
            let mut socket = TcpStream::connect((Ipv4Addr::LOCALHOST, endpoint.port))?;
            socket.set_nodelay(true)?;
            socket.set_read_timeout(Some(HANDSHAKE_TIMEOUT))?;
            socket.write_all(app_secret)?;
            let mut connection = Self(BufReader::new(socket));
            let reply = connection.exchange(&mut hello)?;
            connection.0.get_ref().set_read_timeout(None)?;
            io::Result::Ok((connection, reply))
        };
        let (connection, reply) = handshake().map_err(|error| {
            match error.kind() {
                io::ErrorKind::UnexpectedEof | io::ErrorKind::ConnectionReset => {
                    failed(&"what listens there refused the secret")
                }
                _ => failed(&error),
            }
            .with_source(error)
        })?;

        let mut input = Reader::new(&reply);
        let runner = match BackendIdentity::decode(&mut input) {
            Ok(identity) if identity.secret == backend_secret => identity.fingerprint,
            _ => return Err(failed(&"what listens there does not know the secret")),
        };
        if runner != FINGERPRINT {
            return Err(Error::setup(format!(
                "the runner ({runner:08x}) and this app ({FINGERPRINT:08x}) come from different \
                 versions of firesteel\n  install the `firesteel` command from the version that \
                 the app depends on, and with it write the jar again or restart the debug backend"
            )));
        }
        let BackendWelcome { app, spark_version } = BackendWelcome::decode(&mut input)?;
        Ok((connection, Greeting { app, spark_version: spark_version.into() }))
    }

    pub(super) fn exchange(&mut self, request: &mut Writer) -> io::Result<Vec<u8>> {
        request.send(self.0.get_mut())?;
        frame::receive(&mut self.0)
    }
}
