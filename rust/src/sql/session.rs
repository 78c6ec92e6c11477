//! The `SparkSession` struct, which is the entry point to Spark. A method that returns another type
//! is defined beside that type.

use std::path::Path;

use crate::add_ons;
use crate::bridge::{FromJvm, Jvm, JvmObject, Term, ToJvm};
use crate::{Error, Result, scala_api};

/// Creates [`DataFrame`](super::DataFrame)s and runs SQL. It has its own settings, temporary views
/// and functions.
///
/// Clones are the same session. Dropping one ends nothing: only [`stop`](Self::stop) does.
///
/// ```
/// use firesteel::prelude::*;
///
/// let spark = SparkSession::builder().app_name("numbers").get_or_create()?;
/// spark.range(10)?.create_temp_view("numbers")?;
/// assert_eq!(spark.sql("SELECT * FROM numbers WHERE id > 6")?.count()?, 3);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SparkSession {
    object: JvmObject,
}

impl SparkSession {
    pub(crate) fn new(object: JvmObject) -> Self {
        Self { object }
    }

    /// The session as a node in a tree of JVM calls, which the backend evaluates.
    pub(crate) fn term(&self) -> Term {
        self.object.term()
    }

    /// Evaluates `term`. If Spark refuses it because the Avro module is missing, this fetches the
    /// module and evaluates the term again. So `term` must have no effect before Spark has analysed
    /// all of it.
    #[track_caller]
    pub(crate) fn eval<T: FromJvm>(&self, term: &Term) -> Result<T> {
        match self.jvm().eval(term) {
            Err(error) if add_ons::lacks_avro(&error) => {
                for jar in add_ons::AVRO.jars(self.jvm())? {
                    self.spark_context().add_jar(jar)?;
                }
                self.jvm().eval(term)
            }
            result => result,
        }
    }

    /// Resolves a user's path or URI against the app's working directory, as Spark needs it.
    pub(crate) fn path(&self, path: impl AsRef<Path>) -> Term {
        let resolved = || {
            let path = path.as_ref();
            // An empty path would name the working directory, which an overwrite then deletes.
            if path.as_os_str().is_empty() {
                return Err(Error::invalid("the path is empty; name a file, a folder or a URI"));
            }
            let folder = match std::env::current_dir() {
                Ok(folder) => folder,
                Err(_) if path.is_absolute() => "/".into(),
                Err(error) => return Err(Error::io("find the working directory", error)),
            };
            let args = (self, utf8(&folder)?, utf8(path)?);
            Ok(Term::call_static(scala_api::APP_PATHS, "resolve", args))
        };
        resolved().unwrap_or_else(Term::failed)
    }

    /// The JVM that runs the driver, for calls that have no wrapper.
    pub fn jvm(&self) -> &Jvm {
        self.object.jvm()
    }

    /// Spark's version, such as `4.2.1`.
    pub fn version(&self) -> &str {
        self.jvm().spark_version()
    }

    /// A session with its own settings, temporary views and functions. It shares this one's
    /// executors, cache and tables.
    #[track_caller]
    pub fn new_session(&self) -> Result<SparkSession> {
        self.eval(&Term::call_static(scala_api::SESSIONS, "newSession", (self,))).map(Self::new)
    }

    /// Stops Spark, for every session.
    ///
    /// The JVM of a debug backend keeps running, and its Spark stops only if no other app is using
    /// it.
    #[track_caller]
    pub fn stop(&self) -> Result<()> {
        self.eval(&Term::call_static(scala_api::SESSIONS, "stop", (self,)))
    }
}

fn utf8(path: &Path) -> Result<&str> {
    let refused = || Error::invalid(format!("Spark can't use the path {path:?}: it is not UTF-8"));
    path.to_str().ok_or_else(refused)
}

impl ToJvm for SparkSession {
    fn into_term(self) -> Term {
        self.object.into_term()
    }
}
