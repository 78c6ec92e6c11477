//! Shares the embedded JVM and its objects with j4rs.

use std::panic::Location;
use std::sync::{Mutex, PoisonError};

use jni::objects::JObject;
use jni::{Env, jni_sig, jni_str};

use super::handle::Handle;
use super::in_process::{InProcess, attached};
use super::{Jvm, JvmObject};
use crate::{Error, ErrorKind, Result};

impl Jvm {
    /// This JVM as j4rs sees it, for use on the calling thread. The JVM must be
    /// [embedded](crate::sql::SparkSessionBuilder::embedded).
    ///
    /// ```
    /// use firesteel::j4rs::InvocationArg;
    /// use firesteel::prelude::*;
    ///
    /// let spark = SparkSession::builder().embedded().get_or_create()?;
    /// let java = spark.jvm().j4rs()?;
    /// let frame = spark.jvm().object(&spark.range(3)?)?.to_j4rs()?;
    /// let count = java.invoke(&frame, "count", InvocationArg::empty())?;
    /// assert_eq!(java.to_rust::<i64>(count)?, 3);
    /// # Ok::<(), anyhow::Error>(())
    /// ```
    #[track_caller]
    pub fn j4rs(&self) -> Result<j4rs::Jvm> {
        self.with_j4rs(|_, _, java| Ok(Ok(java)))
    }

    /// A handle to the object behind a j4rs `Instance`, which stays usable.
    #[track_caller]
    pub fn object_from_j4rs(&self, instance: &j4rs::Instance) -> Result<JvmObject> {
        let id = self.with_j4rs(|env, embedded, java| {
            let copy = java.clone_instance(instance);
            let raw = match copy.and_then(|copy| java.instance_into_raw_object(copy)) {
                Ok(raw) if raw.is_null() => return Ok(Ok(None)),
                Ok(raw) => raw,
                Err(error) => return Ok(Err(error)),
            };
            // SAFETY: j4rs returns a new local reference of this frame, and keeps no copy.
            let object = unsafe { JObject::from_raw(env, raw) };
            let (name, signature) = (jni_str!("hold"), jni_sig!("(Ljava/lang/Object;)J"));
            let id = env.call_method(&embedded.backend, name, signature, &[(&object).into()])?;
            Ok(Ok(Some(id.j()?)))
        })?;
        let null = Error::invalid("the j4rs instance is null; pass `firesteel::jvm::Null` instead");
        Ok(JvmObject::new(Handle::own(&self.0, id.ok_or(null.at_caller())?)))
    }

    #[track_caller]
    fn with_j4rs<T>(
        &self,
        work: impl FnOnce(&mut Env<'_>, &InProcess, j4rs::Jvm) -> J4rsResult<T>,
    ) -> Result<T> {
        let run = || {
            let embedded = self.0.in_process().ok_or_else(|| {
                Error::setup(
                    "j4rs needs the JVM in the app's process, and this one is outside it; call \
                     `embedded()` on the first builder or set FIRESTEEL_EMBEDDED=1, and run the \
                     app without spark-submit",
                )
            })?;
            check_jar(embedded)?;
            let outcome = attached(&embedded.vm, |env| {
                env.call_method(&embedded.backend, jni_str!("adoptThread"), jni_sig!("()V"), &[])?;
                match attach_j4rs(env) {
                    Ok(java) => work(env, embedded, java),
                    Err(error) => Ok(Err(error)),
                }
            });
            outcome?.map_err(|error| Error::new(ErrorKind::Spark, "j4rs failed").because(error))
        };
        let caller = Location::caller();
        run().map_err(|error: Error| error.at(caller))
    }
}

/// Either `jni` or j4rs may fail.
type J4rsResult<T> = jni::errors::Result<j4rs::errors::Result<T>>;

impl JvmObject {
    /// The same object as a j4rs `Instance`. j4rs frees one only if it is dropped on a thread that
    /// has a [`j4rs::Jvm`].
    #[track_caller]
    pub fn to_j4rs(&self) -> Result<j4rs::Instance> {
        self.jvm().with_j4rs(|env, embedded, _java| {
            let (name, signature) = (jni_str!("held"), jni_sig!("(J)Ljava/lang/Object;"));
            let object = env
                .call_method(&embedded.backend, name, signature, &[self.handle.id().into()])?
                .l()?;
            let instance = env.call_static_method(
                jni_str!("org/astonbitecode/j4rs/api/java2rust/Java2RustUtils"),
                jni_str!("createInstance"),
                jni_sig!("(Ljava/lang/Object;)Lorg/astonbitecode/j4rs/api/Instance;"),
                &[(&object).into()],
            )?;
            Ok(j4rs::Instance::from_jobject_with_global_ref(instance.l()?.into_raw()))
        })
    }
}

/// Checks that j4rs's classes can be loaded, since j4rs would crash without them.
fn check_jar(embedded: &InProcess) -> Result<()> {
    let class = jni_str!("org/astonbitecode/j4rs/api/Instance");
    match attached(&embedded.vm, |env| Ok(env.find_class(class).is_ok()))? {
        true => Ok(()),
        false => Err(Error::setup(
            "j4rs's jar was not found when the JVM started; copy the folder `jassets` from cargo's \
             target folder to the app's folder, or name the jar in spark.driver.extraClassPath",
        )),
    }
}

/// Wraps the running JVM for j4rs. Its builder would search for libjvm again, even when given the
/// VM, and panic if it found none.
fn attach_j4rs(env: &Env<'_>) -> j4rs::errors::Result<j4rs::Jvm> {
    // j4rs fills its caches on first use, under a lock that only its builder takes.
    static ATTACHING: Mutex<()> = Mutex::new(());
    let _exclusive = ATTACHING.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the thread stays attached until it ends, and a `j4rs::Jvm` can't leave its thread.
    let mut java = unsafe { j4rs::Jvm::try_from(env.get_raw()) }?;
    java.detach_thread_on_drop(false);
    Ok(java)
}
