//! Carries requests to the backend and replies back, over sockets or within the process.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::connection::{Connection, Endpoint};
#[cfg(feature = "embedded")]
use super::in_process::InProcess;
use crate::protocol::backend::Instruction;
use crate::protocol::{Encode, Writer};
use crate::version::Version;
use crate::{Error, ErrorKind, Result};

/// The app's link to its backend, which all of its threads share.
pub(super) struct Link {
    transport: Transport,
    spark_version: String,
    /// The ids of dropped handles. They are sent with the next request, so a drop never blocks.
    released: Mutex<Vec<i64>>,
    watcher: OnceLock<Arc<dyn Watcher>>,
}

enum Transport {
    /// Each thread opens a socket of its own, and joins `app`.
    Sockets {
        endpoint: Endpoint,
        app: i64,
        /// The backend cleans up after the app when this closes.
        _first_connection: Connection,
    },
    #[cfg(feature = "embedded")]
    InProcess(InProcess),
}

/// Is told whenever a thread begins or ends a wait for the JVM.
pub(crate) trait Watcher: Send + Sync {
    fn waiting(&self, begins: bool);
}

thread_local! {
    /// A process has one backend, so a thread has one connection.
    static CONNECTION: RefCell<Option<Connection>> = const { RefCell::new(None) };
}

impl Link {
    pub(super) fn connect(endpoint: Endpoint) -> Result<Self> {
        let (_first_connection, greeting) = Connection::open(&endpoint, 0)?;
        let transport = Transport::Sockets { endpoint, app: greeting.app, _first_connection };
        Ok(Self::new(transport, greeting.spark_version))
    }

    #[cfg(feature = "embedded")]
    pub(super) fn embed(jvm: InProcess) -> Result<Self> {
        let spark_version = jvm.spark_version()?;
        Ok(Self::new(Transport::InProcess(jvm), spark_version))
    }

    fn new(transport: Transport, spark_version: String) -> Self {
        let (released, watcher) = Default::default();
        Self { transport, spark_version, released, watcher }
    }

    /// The backend's port, unless it is embedded.
    pub(super) fn port(&self) -> Option<u16> {
        match &self.transport {
            Transport::Sockets { endpoint, .. } => Some(endpoint.port),
            #[cfg(feature = "embedded")]
            Transport::InProcess(_) => None,
        }
    }

    #[cfg(feature = "j4rs")]
    pub(super) fn in_process(&self) -> Option<&InProcess> {
        match &self.transport {
            Transport::InProcess(jvm) => Some(jvm),
            Transport::Sockets { .. } => None,
        }
    }

    /// Only the first watcher is kept.
    pub(super) fn watch(&self, watcher: Arc<dyn Watcher>) {
        self.watcher.get_or_init(|| watcher);
    }

    pub(super) fn spark_version(&self) -> &str {
        &self.spark_version
    }

    /// Spark's major and minor version.
    pub(super) fn spark_line(&self) -> Version {
        Version::parse(&self.spark_version).unwrap_or(Version(0, 0))
    }

    pub(super) fn release_later(&self, handle: i64) {
        self.released().push(handle);
    }

    fn released(&self) -> MutexGuard<'_, Vec<i64>> {
        self.released.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends a request with the handles to release, sends it, and returns the reply.
    pub(super) fn exchange(&self, mut request: Writer) -> Result<Vec<u8>> {
        let released = std::mem::take(&mut *self.released());
        Instruction::End { released: released.clone() }.encode(&mut request)?;
        let watcher = self.watcher.get();
        watcher.inspect(|watcher| watcher.waiting(true));
        let reply = self.transport.exchange(&mut request);
        watcher.inspect(|watcher| watcher.waiting(false));
        // Ids are never reused, so it does no harm if the backend is sent these twice.
        reply.inspect_err(|_| self.released().extend(released))
    }
}

impl Transport {
    fn exchange(&self, request: &mut Writer) -> Result<Vec<u8>> {
        match self {
            Self::Sockets { endpoint, app, .. } => {
                // A destructor that runs as its thread ends may find the thread-local destroyed,
                // and then opens a new connection.
                let mut connection = match CONNECTION.try_with(RefCell::take) {
                    Ok(Some(connection)) => connection,
                    _ => Connection::open(endpoint, *app).map_err(connection_lost)?.0,
                };
                let reply = connection.exchange(request).map_err(connection_lost)?;
                let _ = CONNECTION.try_with(|slot| slot.replace(Some(connection)));
                Ok(reply)
            }
            #[cfg(feature = "embedded")]
            Self::InProcess(jvm) => jvm.exchange(request),
        }
    }
}

fn connection_lost(reason: impl std::error::Error + Send + Sync + 'static) -> Error {
    let message = format!(
        "the JVM that runs Spark has gone ({reason}); it may have been killed or run out of \
         memory: see its log, and start the app again"
    );
    Error::new(ErrorKind::Connection, message).with_source(reason)
}
