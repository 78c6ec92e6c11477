//! The [`DataFrame`] struct. Each other file here holds one family of its methods.

mod combine;
mod display;
mod inspect;
mod partitions;
mod project;
mod rows;
mod storage;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use combine::{JoinType, NearestBy};
pub use display::{ExplainMode, ShowOptions};
pub use rows::Weights;
pub use storage::StorageLevel;

use super::SparkSession;
use crate::Result;
use crate::bridge::{FromJvm, JvmArgs, JvmObject, Term, ToJvm};
use crate::types::StructType;

/// A table whose rows Spark computes when an action asks for them.
///
/// A transformation gives a new frame, and fails at once if Spark can't make sense of it. Clones
/// are the same frame.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let squares = spark.range(4)?.filter(col("id").gt(1))?.with_column("sq", col("id") * col("id"))?;
/// let table = "\
/// +---+---+
/// | id| sq|
/// +---+---+
/// |  2|  4|
/// |  3|  9|
/// +---+---+
/// ";
/// assert_eq!(squares.show_string()?, table);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
pub struct DataFrame {
    session: SparkSession,
    object: JvmObject,
    schema: Arc<OnceLock<StructType>>,
}

impl SparkSession {
    /// Evaluates a term that gives a `Dataset[Row]` of this session.
    #[track_caller]
    pub(crate) fn frame(&self, term: &Term) -> Result<DataFrame> {
        Ok(DataFrame::new(self.clone(), self.eval(term)?))
    }
}

impl DataFrame {
    /// `object` is a `Dataset[Row]` of `session`.
    pub(crate) fn new(session: SparkSession, object: JvmObject) -> Self {
        Self { session, object, schema: Arc::default() }
    }

    pub(crate) fn term(&self) -> Term {
        self.object.term()
    }

    #[track_caller]
    pub(crate) fn call<T: FromJvm>(&self, method: &str, args: impl JvmArgs) -> Result<T> {
        self.session.eval(&self.term().call(method, args))
    }

    /// Calls a method that gives another frame.
    #[track_caller]
    pub(crate) fn derive(&self, method: &str, args: impl JvmArgs) -> Result<DataFrame> {
        self.session.frame(&self.term().call(method, args))
    }

    /// Wraps a JVM `Dataset`, such as one that a call through [`SparkSession::jvm`] returned.
    #[track_caller]
    pub fn from_jvm(dataset: &JvmObject) -> Result<DataFrame> {
        let session = SparkSession::new(dataset.call("sparkSession", ())?);
        session.frame(&dataset.term().call("toDF", ()))
    }

    /// The session that made the frame.
    pub fn spark_session(&self) -> &SparkSession {
        &self.session
    }

    /// The names and types of the columns.
    #[track_caller]
    pub fn schema(&self) -> Result<StructType> {
        self.cached_schema().cloned()
    }

    #[track_caller]
    pub(crate) fn cached_schema(&self) -> Result<&StructType> {
        if let Some(schema) = self.schema.get() {
            return Ok(schema);
        }
        let json: String = self.session.eval(&self.term().call("schema", ()).call("json", ()))?;
        let schema = StructType::from_json(&json)?;
        Ok(self.schema.get_or_init(|| schema))
    }

    /// Applies `step`, so that your own functions can stand in a chain of methods.
    pub fn transform<T>(&self, step: impl FnOnce(&DataFrame) -> T) -> T {
        step(self)
    }
}

impl ToJvm for DataFrame {
    fn into_term(self) -> Term {
        self.object.into_term()
    }
}

impl AsRef<DataFrame> for DataFrame {
    fn as_ref(&self) -> &DataFrame {
        self
    }
}

impl fmt::Debug for DataFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self.call::<String>("toString", ());
        write!(f, "DataFrame{}", columns.as_deref().unwrap_or("[…]"))
    }
}
