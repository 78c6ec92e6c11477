//! The public face of the bridge: the backend's JVM, and the objects in it.

use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use super::connection::Endpoint;
use super::from_jvm::{FromJvm, type_mismatch};
use super::handle::{Handle, LazyHandle};
#[cfg(feature = "embedded")]
use super::in_process::InProcess;
use super::link::{Link, Watcher};
use super::reply::{self, Reply, Shape};
use super::request;
use super::term::{Op, Term};
use super::to_jvm::{JvmArgs, ToJvm};
use crate::protocol::backend::{MemberAccess, ResultShape};
use crate::version::Version;
use crate::{Result, scala_api};

/// The JVM that runs Spark's driver. It calls any public constructor, method or field.
///
/// Overloads are resolved as Java would resolve them. A Scala `object` is called as if its methods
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
pub struct Jvm(pub(super) Arc<Link>);

impl Jvm {
    pub(crate) fn connect(endpoint: Endpoint) -> Result<Self> {
        Ok(Self(Link::connect(endpoint)?.into()))
    }

    #[cfg(feature = "embedded")]
    pub(crate) fn embed(jvm: InProcess) -> Result<Self> {
        Ok(Self(Link::embed(jvm)?.into()))
    }

    pub(crate) fn watch(&self, watcher: Arc<dyn Watcher>) {
        self.0.watch(watcher);
    }

    pub(crate) fn spark_version(&self) -> &str {
        self.0.spark_version()
    }

    pub(crate) fn spark_line(&self) -> Version {
        self.0.spark_line()
    }

    /// Evaluates `term` in one round trip.
    #[track_caller]
    pub(crate) fn eval<T: FromJvm>(&self, term: &Term) -> Result<T> {
        self.eval_at(term, Location::caller())
    }

    /// Like `eval`, for a call whose errors belong to another line than the caller's.
    pub(crate) fn eval_at<T: FromJvm>(
        &self,
        term: &Term,
        caller: &'static Location<'static>,
    ) -> Result<T> {
        let shape = T::shape();
        let depth = shape.depth();
        request::encode(&self.0, term, shape.0, crate::caller::reported(caller))
            .and_then(|request| self.0.exchange(request))
            .and_then(|answer| reply::decode(&self.0, &answer, depth))
            .and_then(T::from_reply)
            .map_err(|error| error.at(caller))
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

    /// Sends a value to the JVM, or returns the object behind a `Column`, `DataFrame` or session.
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

impl fmt::Debug for Jvm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut jvm = f.debug_struct("Jvm");
        match self.0.port() {
            Some(port) => jvm.field("port", &port),
            None => jvm.field("embedded", &true),
        }
        .finish_non_exhaustive()
    }
}

/// An object in the [`Jvm`], which is released there after the last clone is dropped.
#[derive(Clone)]
pub struct JvmObject {
    jvm: Jvm,
    pub(super) handle: Handle,
}

impl JvmObject {
    pub(super) fn new(handle: Handle) -> Self {
        Self { jvm: Jvm(handle.link().clone()), handle }
    }

    pub(crate) fn term(&self) -> Term {
        self.into_term()
    }

    /// The JVM that holds the object.
    pub fn jvm(&self) -> &Jvm {
        &self.jvm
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
        self.handle.fmt(f)
    }
}

impl ToJvm for JvmObject {
    fn into_term(self) -> Term {
        Term::leaf(Op::Object(self.handle))
    }
}

impl FromJvm for JvmObject {
    fn shape() -> Shape {
        Shape(ResultShape::Handle)
    }

    fn from_reply(reply: Reply) -> Result<Self> {
        match reply {
            Reply::Object(handle) => Ok(Self::new(handle)),
            other => Err(type_mismatch::<Self>(&other)),
        }
    }
}

impl Term {
    /// A term for a large value, which is sent only once, however often the term and its clones are
    /// used. The JVM holds the object until the last of them is dropped.
    pub(crate) fn lazy(make: impl Fn(&Jvm) -> Result<JvmObject> + Send + Sync + 'static) -> Self {
        let make = move |link: &Arc<Link>| Ok(make(&Jvm(link.clone()))?.handle);
        Self::leaf(Op::Lazy(Box::new(LazyHandle::new(make))))
    }
}
