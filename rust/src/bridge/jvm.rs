//! The backend's JVM, and handles to its objects.

use std::cell::RefCell;
use std::fmt;
use std::panic::Location;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::connection::{Connection, Endpoint};
#[cfg(feature = "embedded")]
use super::in_process::InProcess;
use super::term::Term;
use super::{FromJvm, JvmArgs, ToJvm, reply, request};
use crate::protocol::backend::{Instruction, MemberAccess};
use crate::protocol::{Encode, Writer};
use crate::version::Version;
use crate::{Error, ErrorKind, Result, scala_api};

/// The JVM that runs Spark's driver. It calls any public constructor, method or field.
///
/// Overloads are picked as Java would pick them. A Scala `object` is called as if its methods
/// were static.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let jvm = spark.jvm();
/// assert_eq!(jvm.call_static::<i64>("java.lang.Math", "max", (2, 3_i64))?, 3);
///
/// let text = jvm.new_object("java.lang.StringBuilder", ("fire",))?;
/// text.call::<()>("append", ("steel",))?;
/// assert_eq!(text.call::<String>("toString", ())?, "firesteel");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
pub struct Jvm(Arc<Backend>);

struct Backend {
    link: Link,
    spark_version: String,
    /// Handles that were dropped. They travel with the next call, so a drop never blocks.
    released: Mutex<Vec<i64>>,
    watcher: OnceLock<Arc<dyn Watcher>>,
}

/// How messages reach the backend.
enum Link {
    Sockets {
        endpoint: Endpoint,
        app: i64,
        /// The backend cleans up after the app when this closes.
        _lifeline: Connection,
    },
    #[cfg(feature = "embedded")]
    InProcess(InProcess),
}

/// Hears when a thread begins to wait for the JVM, and when it ends.
pub(crate) trait Watcher: Send + Sync {
    fn waiting(&self, begins: bool);
}

thread_local! {
    /// A process has one backend, so a thread has one connection.
    static CONNECTION: RefCell<Option<Connection>> = const { RefCell::new(None) };
}

impl Jvm {
    pub(crate) fn connect(endpoint: Endpoint) -> Result<Self> {
        let (_lifeline, greeting) = Connection::open(&endpoint, 0)?;
        let link = Link::Sockets { endpoint, app: greeting.app, _lifeline };
        Ok(Self::new(link, greeting.spark_version))
    }

    #[cfg(feature = "embedded")]
    pub(crate) fn embed(link: InProcess) -> Result<Self> {
        let spark_version = link.spark_version()?;
        Ok(Self::new(Link::InProcess(link), spark_version))
    }

    fn new(link: Link, spark_version: String) -> Self {
        let (released, watcher) = Default::default();
        Self(Arc::new(Backend { link, spark_version, released, watcher }))
    }

    #[cfg(feature = "j4rs")]
    pub(super) fn in_process(&self) -> Option<&InProcess> {
        match &self.0.link {
            Link::InProcess(link) => Some(link),
            Link::Sockets { .. } => None,
        }
    }

    pub(crate) fn watch(&self, watcher: Arc<dyn Watcher>) {
        self.0.watcher.get_or_init(|| watcher);
    }

    pub(crate) fn spark_version(&self) -> &str {
        &self.0.spark_version
    }

    pub(crate) fn spark_line(&self) -> Version {
        Version::parse(self.spark_version()).unwrap_or(Version(0, 0))
    }

    /// Evaluates `term` in one round trip.
    #[track_caller]
    pub(crate) fn eval<T: FromJvm>(&self, term: &Term) -> Result<T> {
        self.eval_at(term, Location::caller())
    }

    pub(crate) fn eval_at<T: FromJvm>(
        &self,
        term: &Term,
        caller: &'static Location<'static>,
    ) -> Result<T> {
        let shape = T::shape();
        let depth = shape.depth();
        request::encode(self, term, shape.0, crate::caller::reported(caller))
            .and_then(|request| self.exchange(request))
            .and_then(|answer| reply::decode(self, &answer, depth))
            .and_then(T::from_reply)
            .map_err(|error| error.at(caller))
    }

    fn exchange(&self, mut request: Writer) -> Result<Vec<u8>> {
        let released = std::mem::take(&mut *self.released());
        Instruction::End { released: released.clone() }.encode(&mut request)?;
        let watcher = self.0.watcher.get();
        watcher.inspect(|watcher| watcher.waiting(true));
        let answer = self.0.link.exchange(&mut request);
        watcher.inspect(|watcher| watcher.waiting(false));
        // Ids are never used again, so it does no harm if the backend hears of these twice.
        answer.inspect_err(|_| self.released().extend(released))
    }

    fn released(&self) -> std::sync::MutexGuard<'_, Vec<i64>> {
        self.0.released.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Calls a constructor.
    #[track_caller]
    pub fn new_object(&self, class: &str, args: impl JvmArgs) -> Result<JvmObject> {
        self.eval(&Term::construct(class, args))
    }

    /// Calls a static method.
    #[track_caller]
    pub fn call_static<T: FromJvm>(
        &self,
        class: &str,
        method: &str,
        args: impl JvmArgs,
    ) -> Result<T> {
        self.eval(&Term::call_static(class, method, args))
    }

    /// Reads a static field.
    #[track_caller]
    pub fn static_field<T: FromJvm>(&self, class: &str, name: &str) -> Result<T> {
        self.eval(&Term::static_field(class, name))
    }

    /// Writes a static field.
    #[track_caller]
    pub fn set_static_field(&self, class: &str, name: &str, value: impl ToJvm) -> Result<()> {
        self.eval(&Term::member(MemberAccess::SetStaticField, class.into_term(), name, (value,)))
    }

    /// Puts a value into the JVM, or gives the object behind a `Column`, `DataFrame` or session.
    #[track_caller]
    pub fn object(&self, value: impl ToJvm) -> Result<JvmObject> {
        self.eval(&value.into_term())
    }

    /// How many JVM objects this app holds, for finding leaks.
    #[track_caller]
    pub fn live_handles(&self) -> Result<usize> {
        let app = Term::call_static(scala_api::APPS, "current", ());
        self.eval::<i32>(&app.call("liveHandles", ())).map(|count| count as usize)
    }
}

impl Link {
    fn exchange(&self, request: &mut Writer) -> Result<Vec<u8>> {
        match self {
            Self::Sockets { endpoint, app, .. } => {
                // A destructor that runs as its thread ends may find the slot gone, and connects anew.
                let mut connection = match CONNECTION.try_with(RefCell::take) {
                    Ok(Some(connection)) => connection,
                    _ => Connection::open(endpoint, *app).map_err(gone)?.0,
                };
                let answer = connection.exchange(request).map_err(gone)?;
                let _ = CONNECTION.try_with(|slot| slot.replace(Some(connection)));
                Ok(answer)
            }
            #[cfg(feature = "embedded")]
            Self::InProcess(link) => link.exchange(request),
        }
    }
}

fn gone(reason: impl std::error::Error + Send + Sync + 'static) -> Error {
    let message = format!(
        "the JVM that runs Spark has gone ({reason}); it may have been killed or run out of \
         memory: see its log, and start the app again"
    );
    Error::new(ErrorKind::Connection, message).with_source(reason)
}

impl fmt::Debug for Jvm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut jvm = f.debug_struct("Jvm");
        match &self.0.link {
            Link::Sockets { endpoint, .. } => jvm.field("port", &endpoint.port),
            #[cfg(feature = "embedded")]
            Link::InProcess(_) => jvm.field("embedded", &true),
        }
        .finish_non_exhaustive()
    }
}

/// An object in the [`Jvm`], which is freed there after the last clone is dropped.
#[derive(Clone)]
pub struct JvmObject(Arc<Handle>);

struct Handle {
    jvm: Jvm,
    id: i64,
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.jvm.released().push(self.id);
    }
}

impl JvmObject {
    pub(super) fn own(jvm: &Jvm, id: i64) -> Self {
        Self(Arc::new(Handle { jvm: jvm.clone(), id }))
    }

    pub(super) fn id(&self) -> i64 {
        self.0.id
    }

    pub(crate) fn term(&self) -> Term {
        self.into_term()
    }

    /// The JVM that holds the object.
    pub fn jvm(&self) -> &Jvm {
        &self.0.jvm
    }

    /// Calls a method.
    #[track_caller]
    pub fn call<T: FromJvm>(&self, method: &str, args: impl JvmArgs) -> Result<T> {
        self.jvm().eval(&self.term().call(method, args))
    }

    /// Reads a field.
    #[track_caller]
    pub fn field<T: FromJvm>(&self, name: &str) -> Result<T> {
        self.jvm().eval(&Term::member(MemberAccess::GetField, self.term(), name, ()))
    }

    /// Writes a field.
    #[track_caller]
    pub fn set_field(&self, name: &str, value: impl ToJvm) -> Result<()> {
        self.jvm().eval(&Term::member(MemberAccess::SetField, self.term(), name, (value,)))
    }

    /// Reads the object itself as a Rust value, such as a list as a `Vec`.
    #[track_caller]
    pub fn get<T: FromJvm>(&self) -> Result<T> {
        self.jvm().eval(&self.term())
    }

    /// The name of the object's class.
    #[track_caller]
    pub fn class_name(&self) -> Result<String> {
        self.jvm().eval(&self.term().call("getClass", ()).call("getName", ()))
    }
}

impl fmt::Debug for JvmObject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "JvmObject#{}", self.id())
    }
}
