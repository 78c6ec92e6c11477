//! The `Column` struct, which wraps a JVM call that has not been made yet.

use std::fmt;

use crate::bridge::{JvmArgs, Term, ToJvm};

/// An expression that gives a value for each row.
///
/// A column is a plain value: it is built without a JVM, is cheap to clone, and travels whole with
/// the call that uses it. That call reports any mistake in it.
///
/// Arithmetic is `+ - * / %`, logic is `& | !`, and comparisons are methods such as
/// [`eq`](Self::eq). Beside an operator, a string is a literal.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let id = col("id");
/// let kept = spark.range(10)?.filter((&id % 2).eq(0) & (10 - &id).lt(5))?;
/// assert_eq!(kept.count()?, 2);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a column does nothing until a frame uses it"]
pub struct Column(pub(super) Term);

impl Column {
    pub(crate) fn from_term(term: Term) -> Self {
        Self(term)
    }

    /// Calls a method of Spark's `functions` object.
    pub(crate) fn function(name: &str, args: impl JvmArgs) -> Self {
        Self(Term::call_static("org.apache.spark.sql.functions", name, args))
    }

    pub(crate) fn since(self, major: u32, minor: u32, what: &'static str) -> Self {
        Self(self.0.since(major, minor, what))
    }

    /// Calls a method of the JVM's `Column`.
    pub(in crate::sql) fn method(&self, name: &str, args: impl JvmArgs) -> Self {
        Self(self.0.call(name, args))
    }
}

impl ToJvm for Column {
    fn into_term(self) -> Term {
        self.0
    }
}

impl fmt::Debug for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Column({:?})", self.0)
    }
}
