//! Drops, fills and replaces missing values.

use super::args::{int, names};
use super::{DataFrame, IntoNames};
use crate::Result;
use crate::bridge::{Term, ToJvm};

/// A number, a string or a `bool`, or an `Option` of one.
///
/// The trait is sealed.
pub trait PlainValue: ToJvm {}

macro_rules! plain_values {
    ($($rust:ty),*) => {$(
        impl PlainValue for $rust {}
        impl PlainValue for Option<$rust> {}
    )*};
}

plain_values!(bool, i32, i64, f32, f64, &str, String, &String);

/// Drops, fills and replaces values. Null and NaN both count as missing.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let df = spark.sql("SELECT * FROM VALUES (1, 'a'), (NULL, 'b'), (3, NULL) AS t(n, s)")?;
/// assert_eq!(df.na().drop()?.count()?, 1);
/// assert_eq!(df.na().subset("n").fill(0)?.select("n")?.collect_as::<i32>()?, [1, 0, 3]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct DataFrameNaFunctions {
    frame: DataFrame,
    subset: Option<Term>,
}

impl DataFrame {
    /// Drops, fills and replaces missing values.
    #[doc(alias("dropna", "fillna", "replace"))]
    pub fn na(&self) -> DataFrameNaFunctions {
        DataFrameNaFunctions { frame: self.clone(), subset: None }
    }
}

impl DataFrameNaFunctions {
    /// Looks only at these columns.
    pub fn subset(self, columns: impl IntoNames) -> Self {
        Self { subset: Some(names(columns)), ..self }
    }

    #[track_caller]
    fn call(&self, method: &str, args: Vec<Term>) -> Result<DataFrame> {
        self.frame.spark_session().frame(&self.frame.term().call("na", ()).call(method, args))
    }

    #[track_caller]
    fn call_on_subset(&self, method: &str, argument: impl ToJvm) -> Result<DataFrame> {
        self.call(method, [argument.into_term()].into_iter().chain(self.subset.clone()).collect())
    }

    /// Drops the rows that miss any value.
    #[track_caller]
    pub fn drop(&self) -> Result<DataFrame> {
        self.call_on_subset("drop", "any")
    }

    /// Drops the rows that miss every value.
    #[track_caller]
    pub fn drop_all(&self) -> Result<DataFrame> {
        self.call_on_subset("drop", "all")
    }

    /// Drops the rows that have fewer than `thresh` values.
    #[track_caller]
    pub fn drop_with_thresh(&self, thresh: usize) -> Result<DataFrame> {
        self.call_on_subset("drop", int(thresh))
    }

    /// Puts `value` where one is missing, in the columns of its kind: numbers, strings or booleans.
    #[track_caller]
    pub fn fill(&self, value: impl PlainValue) -> Result<DataFrame> {
        self.call_on_subset("fill", value)
    }

    /// Fills each named column with its own value, cast to the column's type. The names stand in
    /// place of a [`subset`](Self::subset).
    #[track_caller]
    pub fn fill_by_column(
        &self,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl PlainValue)>,
    ) -> Result<DataFrame> {
        let values = values.into_iter().map(|(name, value)| (name.as_ref().to_owned(), value));
        self.call("fill", vec![Term::map(values)])
    }

    /// Replaces the first value of each pair with the second, which may be `None`.
    #[track_caller]
    pub fn replace(
        &self,
        replacements: impl IntoIterator<Item = (impl PlainValue, impl PlainValue)>,
    ) -> Result<DataFrame> {
        let columns = self.subset.clone().unwrap_or_else(|| "*".into_term());
        // A list and a map would fit both the Java and the Scala overload.
        let replacements = Term::construct("java.util.HashMap", (Term::map(replacements),));
        self.call("replace", vec![columns, replacements])
    }
}
