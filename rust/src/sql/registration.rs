//! Gives functions a name in SQL.

use super::SparkSession;
use crate::Result;
use crate::bridge::Term;

const JAVA_FUNCTIONS: &str = "org.apache.spark.sql.rust.JavaFunctions";

/// Registers functions for use in one session's SQL.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let error = spark.udf().register_java_function("slug", "com.example.Slug").unwrap_err();
/// assert!(error.message().contains("com.example.Slug"));
/// # firesteel::Result::Ok(())
/// ```
#[derive(Clone, Debug)]
pub struct UdfRegistration {
    pub(crate) session: SparkSession,
}

impl UdfRegistration {
    /// Registers a class that implements one of Spark's `UDF0` to `UDF22`. The result's type is
    /// read from the class.
    #[track_caller]
    pub fn register_java_function(&self, name: &str, class: &str) -> Result<()> {
        self.register_java(name, class, None)
    }

    /// Registers a class that extends Spark's `UserDefinedAggregateFunction`.
    #[track_caller]
    pub fn register_java_udaf(&self, name: &str, class: &str) -> Result<()> {
        let args = (&self.session, name, class);
        self.session.eval(&Term::call_static(JAVA_FUNCTIONS, "registerAggregate", args))
    }

    #[track_caller]
    fn register_java(&self, name: &str, class: &str, returns: Option<String>) -> Result<()> {
        let args = (&self.session, name, class, returns);
        self.session.eval(&Term::call_static(JAVA_FUNCTIONS, "register", args))
    }
}
