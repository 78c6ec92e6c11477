//! The entry point to Spark.

use std::path::Path;

use super::args::{self, int};
use super::{Action, DataFrame, DataFrameReader, RuntimeConfig, UdfRegistration};
use crate::add_ons;
use crate::bridge::{FromJvm, Jvm, JvmObject, Term, ToJvm};
use crate::types::IntoSchema;
use crate::{Error, Result, scala_api};

/// Makes [`DataFrame`]s and runs SQL. It has its own settings, temporary views and functions.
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

    pub(crate) fn term(&self) -> Term {
        self.object.term()
    }

    /// Fetches Spark's Avro module and evaluates `term` again if Spark refuses it for want of that.
    /// So `term` must have no effect before Spark has analysed it whole.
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

    /// Evaluates a term that gives a `Dataset[Row]` of this session.
    #[track_caller]
    pub(crate) fn frame(&self, term: &Term) -> Result<DataFrame> {
        Ok(DataFrame::new(self.clone(), self.eval(term)?))
    }

    /// A user's path or URI, as the string that Spark is to be given.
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

    /// The session's settings.
    pub fn conf(&self) -> RuntimeConfig {
        RuntimeConfig { session: self.clone() }
    }

    /// Starts to describe a read.
    pub fn read(&self) -> DataFrameReader {
        DataFrameReader::new(self)
    }

    /// Registers functions for use in SQL.
    pub fn udf(&self) -> UdfRegistration {
        UdfRegistration { session: self.clone() }
    }

    /// A session with its own settings, temporary views and functions. It shares this one's
    /// executors, cache and tables.
    #[track_caller]
    pub fn new_session(&self) -> Result<SparkSession> {
        self.eval(&Term::call_static(scala_api::SESSIONS, "newSession", (self,))).map(Self::new)
    }

    /// Stops Spark, for every session. A debug backend lives on, as does Spark for its other apps.
    #[track_caller]
    pub fn stop(&self) -> Result<()> {
        self.eval(&Term::call_static(scala_api::SESSIONS, "stop", (self,)))
    }

    /// A column `id` of longs from 0 up to, but not including, `end`.
    #[track_caller]
    pub fn range(&self, end: i64) -> Result<DataFrame> {
        self.range_with_start(0, end)
    }

    /// Like [`range`](Self::range), from `start`.
    #[track_caller]
    pub fn range_with_start(&self, start: i64, end: i64) -> Result<DataFrame> {
        self.range_with_step(start, end, 1)
    }

    /// Like [`range`](Self::range), from `start` in steps of `step`.
    #[track_caller]
    pub fn range_with_step(&self, start: i64, end: i64, step: i64) -> Result<DataFrame> {
        self.frame(&self.term().call("range", (start, end, step)).call("toDF", ()))
    }

    /// Like [`range_with_step`](Self::range_with_step), in that many partitions.
    #[track_caller]
    pub fn range_with_partitions(
        &self,
        start: i64,
        end: i64,
        step: i64,
        partitions: usize,
    ) -> Result<DataFrame> {
        let range = self.term().call("range", (start, end, step, int(partitions)));
        self.frame(&range.call("toDF", ()))
    }

    /// A frame with these columns and no rows.
    #[track_caller]
    pub fn empty_data_frame(&self, schema: impl IntoSchema) -> Result<DataFrame> {
        let no_rows = Term::construct("java.util.ArrayList", ());
        self.frame(&self.term().call("createDataFrame", (no_rows, args::schema(schema))))
    }

    /// A table or a view.
    #[track_caller]
    pub fn table(&self, name: &str) -> Result<DataFrame> {
        self.frame(&self.term().call("table", (name,)))
    }

    /// Runs a statement. A command runs at once, and a query when its result is used.
    #[track_caller]
    pub fn sql(&self, statement: impl AsRef<str>) -> Result<DataFrame> {
        self.statement(statement, None).run()
    }

    /// [`sql`](Self::sql) as a future, for a command that takes long.
    #[track_caller]
    pub fn sql_async(&self, statement: impl AsRef<str>) -> Action<DataFrame> {
        self.statement(statement, None).run_async()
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
