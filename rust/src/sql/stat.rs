//! Statistics over a frame: summaries, quantiles, correlation and stratified samples.

use super::args::names;
use super::{DataFrame, IntoColumn, IntoNames, PlainValue};
use crate::Result;
use crate::bridge::{FromJvm, JvmArgs, Term};

/// Statistics of a frame's columns.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let stat = spark.range(101)?.stat();
/// assert_eq!(stat.approx_quantile("id", &[0.0, 0.5], 0.0)?, [0.0, 50.0]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct DataFrameStatFunctions {
    frame: DataFrame,
}

impl DataFrame {
    /// Quantiles, correlation, frequent items and stratified samples.
    pub fn stat(&self) -> DataFrameStatFunctions {
        DataFrameStatFunctions { frame: self.clone() }
    }

    /// The count, mean, standard deviation, least and greatest value of `columns`, or with `()` of
    /// every numeric and string column.
    #[track_caller]
    pub fn describe(&self, columns: impl IntoNames) -> Result<DataFrame> {
        self.derive("describe", (names(columns),))
    }

    /// Named statistics, such as `["count", "max", "90%"]`, of every numeric and string column.
    /// With `()`, those of [`describe`](Self::describe) and the quartiles.
    #[track_caller]
    pub fn summary(&self, statistics: impl IntoNames) -> Result<DataFrame> {
        self.derive("summary", (names(statistics),))
    }
}

impl DataFrameStatFunctions {
    fn term(&self, method: &str, args: impl JvmArgs) -> Term {
        self.frame.term().call("stat", ()).call(method, args)
    }

    #[track_caller]
    fn call<T: FromJvm>(&self, method: &str, args: impl JvmArgs) -> Result<T> {
        self.frame.spark_session().eval(&self.term(method, args))
    }

    #[track_caller]
    fn derive(&self, method: &str, args: impl JvmArgs) -> Result<DataFrame> {
        self.frame.spark_session().frame(&self.term(method, args))
    }

    /// A value for each of `probabilities`, whose rank is off by at most `relative_error` of the
    /// rows. An error of 0 is exact, and costly. A column without values gives none.
    #[track_caller]
    pub fn approx_quantile(
        &self,
        column: &str,
        probabilities: &[f64],
        relative_error: f64,
    ) -> Result<Vec<f64>> {
        self.call("approxQuantile", (column, probabilities, relative_error))
    }

    /// Like [`approx_quantile`](Self::approx_quantile), for several columns in one pass.
    #[track_caller]
    pub fn approx_quantile_with_columns(
        &self,
        columns: impl IntoNames,
        probabilities: &[f64],
        relative_error: f64,
    ) -> Result<Vec<Vec<f64>>> {
        self.call("approxQuantile", (names(columns), probabilities, relative_error))
    }

    /// Pearson's correlation of two columns.
    #[track_caller]
    pub fn corr(&self, first: &str, second: &str) -> Result<f64> {
        self.call("corr", (first, second))
    }

    /// The sample covariance of two columns.
    #[track_caller]
    pub fn cov(&self, first: &str, second: &str) -> Result<f64> {
        self.call("cov", (first, second))
    }

    /// Counts each pair of values, with a row for each value of `rows` and a column for each value
    /// of `columns`.
    #[track_caller]
    pub fn crosstab(&self, rows: &str, columns: &str) -> Result<DataFrame> {
        self.derive("crosstab", (rows, columns))
    }

    /// For each column, the values that are in more than 1% of the rows, and perhaps some others.
    #[track_caller]
    pub fn freq_items(&self, columns: impl IntoNames) -> Result<DataFrame> {
        self.derive("freqItems", (names(columns),))
    }

    /// Like [`freq_items`](Self::freq_items), with `support` in place of 0.01.
    #[track_caller]
    pub fn freq_items_with_support(
        &self,
        columns: impl IntoNames,
        support: f64,
    ) -> Result<DataFrame> {
        self.derive("freqItems", (names(columns), support))
    }

    /// Keeps each row with the chance that `fractions` gives for its value of `column`, and none
    /// whose value is not there.
    #[track_caller]
    pub fn sample_by(
        &self,
        column: impl IntoColumn,
        fractions: impl IntoIterator<Item = (impl PlainValue, f64)>,
    ) -> Result<DataFrame> {
        let seed = Term::construct("java.util.Random", ()).call("nextLong", ());
        self.derive("sampleBy", (column.into_column(), Term::map(fractions), seed))
    }

    /// Like [`sample_by`](Self::sample_by), and the same for the same seed and partitions.
    #[track_caller]
    pub fn sample_by_with_seed(
        &self,
        column: impl IntoColumn,
        fractions: impl IntoIterator<Item = (impl PlainValue, f64)>,
        seed: i64,
    ) -> Result<DataFrame> {
        self.derive("sampleBy", (column.into_column(), Term::map(fractions), seed))
    }
}
