//! Registers functions under a name in SQL. The method for Rust functions is in `udf`.

use super::SparkSession;
use super::args::data_type;
use crate::Result;
use crate::bridge::{JvmArgs, Null, Term};
use crate::scala_api;
use crate::types::IntoDataType;

/// Registers functions for use in one session's SQL.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let error = spark.udf().register_java_function("slug", "com.example.Slug").unwrap_err();
/// assert!(error.message().contains("com.example.Slug"));
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct UdfRegistration {
    pub(crate) session: SparkSession,
}

impl SparkSession {
    /// Registers functions for use in SQL.
    pub fn udf(&self) -> UdfRegistration {
        UdfRegistration { session: self.clone() }
    }
}

impl UdfRegistration {
    /// Registers a class that implements one of Spark's `UDF0` to `UDF22`. The result's type is
    /// read from the class.
    #[track_caller]
    pub fn register_java_function(&self, name: &str, class: &str) -> Result<()> {
        self.register_by(name, "registerJava", (name, class, Null))
    }

    /// Like [`register_java_function`](Self::register_java_function), with the result's type given.
    #[track_caller]
    pub fn register_java_function_with_type(
        &self,
        name: &str,
        class: &str,
        returns: impl IntoDataType,
    ) -> Result<()> {
        self.register_by(name, "registerJava", (name, class, data_type(returns)))
    }

    /// Registers a class that extends Spark's `UserDefinedAggregateFunction`.
    #[track_caller]
    pub fn register_java_udaf(&self, name: &str, class: &str) -> Result<()> {
        self.register_by(name, "registerJavaUDAF", (name, class))
    }

    #[track_caller]
    fn register_by(&self, name: &str, method: &str, args: impl JvmArgs) -> Result<()> {
        let class = scala_api::SQL_FUNCTIONS;
        self.session.eval::<()>(&Term::call_static(class, "requireNotSyntax", (name,)))?;
        self.session.eval::<()>(&self.session.term().call("udf", ()).call(method, args))?;
        self.session.eval(&Term::call_static(class, "requireNotHidden", (&self.session, name)))
    }
}
