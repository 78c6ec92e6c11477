//! Statistics of columns of vectors, and tests of hypotheses.
//!
//! ```no_run
//! use firesteel::ml::linalg::{Matrix, Vector};
//! use firesteel::ml::stat::{Correlation, Summarizer};
//! # use firesteel::prelude::*;
//!
//! # let spark = SparkSession::builder().get_or_create()?;
//! let df = spark.read().parquet("vectors")?;
//! let means: Vec<Vector> = df.agg(Summarizer::mean("features"))?.collect_as()?;
//! let pearson: Vec<Matrix> = Correlation::corr(&df, "features")?.collect_as()?;
//! # Ok::<(), firesteel::Error>(())
//! ```

use super::from_object::from_object;
use super::macros::choices;
use crate::Result;
use crate::bridge::{JvmArgs, Term, ToJvm};
use crate::functions::lit;
use crate::sql::{Column, DataFrame, IntoColumn};
use crate::types::{Matrix, Vector};

fn call(class: &str, method: &str, args: impl JvmArgs) -> Term {
    Term::call_static(&format!("org.apache.spark.ml.stat.{class}"), method, args)
}

/// Pearson's test of whether each categorical feature is independent of a label.
#[derive(Debug)]
#[non_exhaustive]
pub struct ChiSquareTest;

impl ChiSquareTest {
    /// One row of `pValues`, `degreesOfFreedom` and `statistics`, with an element for each feature.
    #[track_caller]
    pub fn test(df: &DataFrame, features_col: &str, label_col: &str) -> Result<DataFrame> {
        df.spark_session().frame(&call("ChiSquareTest", "test", (df, features_col, label_col)))
    }

    /// A row for each feature: `featureIndex`, `pValue`, `degreesOfFreedom` and `statistic`.
    #[track_caller]
    pub fn test_flattened(
        df: &DataFrame,
        features_col: &str,
        label_col: &str,
    ) -> Result<DataFrame> {
        let args = (df, features_col, label_col, true);
        df.spark_session().frame(&call("ChiSquareTest", "test", args))
    }
}

choices! {
    /// How the correlation of two features is measured.
    CorrelationMethod {
        /// By their values.
        Pearson = "pearson",
        /// By their ranks, which takes a sort.
        Spearman = "spearman",
    }
}

/// The correlation of each pair of features.
#[derive(Debug)]
#[non_exhaustive]
pub struct Correlation;

impl Correlation {
    /// One row with the [`Matrix`] of Pearson's correlations.
    #[track_caller]
    pub fn corr(df: &DataFrame, column: &str) -> Result<DataFrame> {
        Self::corr_with_method(df, column, CorrelationMethod::Pearson)
    }

    /// The same, by `method`.
    #[track_caller]
    pub fn corr_with_method(
        df: &DataFrame,
        column: &str,
        method: CorrelationMethod,
    ) -> Result<DataFrame> {
        df.spark_session().frame(&call("Correlation", "corr", (df, column, method)))
    }
}

/// A distribution that a sample is tested against.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Distribution {
    /// The normal distribution.
    Normal {
        /// Its mean.
        mean: f64,
        /// Its standard deviation.
        std: f64,
    },
}

/// The two-sided test of whether a column of numbers is drawn from a distribution.
#[derive(Debug)]
#[non_exhaustive]
pub struct KolmogorovSmirnovTest;

impl KolmogorovSmirnovTest {
    /// One row of `pValue` and `statistic`.
    #[track_caller]
    pub fn test(df: &DataFrame, sample_col: &str, against: Distribution) -> Result<DataFrame> {
        let Distribution::Normal { mean, std } = against;
        let args = (df, sample_col, "norm", [mean, std]);
        df.spark_session().frame(&call("KolmogorovSmirnovTest", "test", args))
    }
}

/// Declares each statistic as a variant, and as the method that computes it alone.
macro_rules! statistics {
    ($($(#[$doc:meta])* $variant:ident $method:ident $word:literal,)*) => {
        choices! {
            /// What a [`Summarizer`] computes. All but `Count` are vectors.
            Statistic { $($(#[$doc])* $variant = $word,)* }
        }

        impl Summarizer {$(
            $(#[$doc])*
            pub fn $method(vectors: impl IntoColumn) -> Column {
                Column::from_term(call("Summarizer", $word, (vectors.into_column(),)))
            }
        )*}
    };
}

/// Aggregates of a column of vectors, for each element. For weighted rows, see
/// [`metrics`](Self::metrics).
#[derive(Debug)]
#[non_exhaustive]
pub struct Summarizer;

statistics! {
    /// The number of vectors.
    Count count "count",
    /// The largest value.
    Max max "max",
    /// The mean.
    Mean mean "mean",
    /// The smallest value.
    Min min "min",
    /// The sum of the magnitudes.
    NormL1 norm_l1 "normL1",
    /// The root of the sum of the squares.
    NormL2 norm_l2 "normL2",
    /// The number of values other than 0.
    NumNonZeros num_non_zeros "numNonZeros",
    /// The sample's standard deviation.
    Std std "std",
    /// The sum.
    Sum sum "sum",
    /// The sample's variance.
    Variance variance "variance",
}

impl Summarizer {
    /// Several statistics in one pass.
    pub fn metrics(statistics: impl IntoIterator<Item = Statistic>) -> SummaryBuilder {
        SummaryBuilder(call("Summarizer", "metrics", (Term::list(statistics),)))
    }
}

/// The statistics that were chosen by [`Summarizer::metrics`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SummaryBuilder(Term);

impl SummaryBuilder {
    /// An aggregate that gives a struct, with a field for each statistic under Spark's name.
    pub fn summary(&self, vectors: impl IntoColumn) -> Column {
        self.summary_with_weight(vectors, lit(1.0))
    }

    /// The same, with a weight for each row.
    pub fn summary_with_weight(&self, vectors: impl IntoColumn, weight: impl IntoColumn) -> Column {
        Column::from_term(self.0.call("summary", (vectors.into_column(), weight.into_column())))
    }
}

/// A normal distribution of vectors, such as one cluster of a Gaussian mixture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MultivariateGaussian {
    /// Its mean.
    pub mean: Vector,
    /// Its covariances.
    pub cov: Matrix,
}

impl ToJvm for MultivariateGaussian {
    fn into_term(self) -> Term {
        let class = "org.apache.spark.ml.stat.distribution.MultivariateGaussian";
        Term::construct(class, (self.mean, self.cov))
    }
}

from_object!(MultivariateGaussian, |object| {
    Ok(Self { mean: object.call("mean", ())?, cov: object.call("cov", ())? })
});
