//! Methods that filter, deduplicate, sort and sample rows.

use super::DataFrame;
use crate::bridge::JvmObject;
use crate::sql::args::{Items, int, names};
use crate::sql::{IntoColumns, IntoCondition, IntoNames};
use crate::{Error, Result};

impl DataFrame {
    /// Keeps the rows for which `condition` is true. A string is a SQL expression.
    #[doc(alias = "where")]
    #[track_caller]
    pub fn filter(&self, condition: impl IntoCondition) -> Result<DataFrame> {
        self.derive("filter", (condition.into_condition(),))
    }

    /// Keeps the first `rows` rows.
    #[track_caller]
    pub fn limit(&self, rows: usize) -> Result<DataFrame> {
        self.derive("limit", (int(rows),))
    }

    /// Skips the first `rows` rows.
    #[track_caller]
    pub fn offset(&self, rows: usize) -> Result<DataFrame> {
        self.derive("offset", (int(rows),))
    }

    /// Keeps one of each set of equal rows.
    #[track_caller]
    pub fn distinct(&self) -> Result<DataFrame> {
        self.derive("distinct", ())
    }

    /// The same as [`distinct`](Self::distinct).
    #[track_caller]
    pub fn drop_duplicates(&self) -> Result<DataFrame> {
        self.derive("dropDuplicates", ())
    }

    /// Keeps one of each set of rows that agree in the `subset` columns.
    #[track_caller]
    pub fn drop_duplicates_with_subset(&self, subset: impl IntoNames) -> Result<DataFrame> {
        self.derive("dropDuplicates", (names(subset),))
    }

    /// Drops a stream's repeated rows that arrive within the watermark's delay of each other.
    #[track_caller]
    pub fn drop_duplicates_within_watermark(&self) -> Result<DataFrame> {
        self.derive("dropDuplicatesWithinWatermark", ())
    }

    /// Like [`drop_duplicates_within_watermark`](Self::drop_duplicates_within_watermark), comparing
    /// only the `subset` columns.
    #[track_caller]
    pub fn drop_duplicates_within_watermark_with_subset(
        &self,
        subset: impl IntoNames,
    ) -> Result<DataFrame> {
        self.derive("dropDuplicatesWithinWatermark", (names(subset),))
    }

    /// Says how late a stream's rows may come, such as `30 seconds` by the `event_time` column.
    #[track_caller]
    pub fn with_watermark(&self, event_time: &str, delay: &str) -> Result<DataFrame> {
        self.derive("withWatermark", (event_time, delay))
    }

    /// Sorts the rows, ascending unless a column says otherwise.
    #[track_caller]
    pub fn sort(&self, columns: impl IntoColumns) -> Result<DataFrame> {
        self.derive("sort", (columns.into_columns(),))
    }

    /// The same as [`sort`](Self::sort).
    #[track_caller]
    pub fn order_by(&self, columns: impl IntoColumns) -> Result<DataFrame> {
        self.sort(columns)
    }

    /// Sorts each partition by itself, without a shuffle.
    #[track_caller]
    pub fn sort_within_partitions(&self, columns: impl IntoColumns) -> Result<DataFrame> {
        self.derive("sortWithinPartitions", (columns.into_columns(),))
    }

    /// Keeps each row with a chance of `fraction`.
    #[track_caller]
    pub fn sample(&self, fraction: f64) -> Result<DataFrame> {
        self.derive("sample", (fraction,))
    }

    /// Like [`sample`](Self::sample), and the same for the same seed and partitions.
    #[track_caller]
    pub fn sample_with_seed(&self, fraction: f64, seed: i64) -> Result<DataFrame> {
        self.derive("sample", (fraction, seed))
    }

    /// Draws each row `fraction` times on average, so that a row may come more than once.
    #[track_caller]
    pub fn sample_with_replacement(&self, fraction: f64) -> Result<DataFrame> {
        self.derive("sample", (true, fraction))
    }

    /// Like [`sample_with_replacement`](Self::sample_with_replacement), and the same for the same
    /// seed and partitions.
    #[track_caller]
    pub fn sample_with_replacement_with_seed(&self, fraction: f64, seed: i64) -> Result<DataFrame> {
        self.derive("sample", (true, fraction, seed))
    }

    /// Splits the rows at random, in proportion to `weights`: `let [train, test] =
    /// df.random_split([0.8, 0.2])?`.
    #[track_caller]
    pub fn random_split<W: Weights>(&self, weights: W) -> Result<W::Parts<DataFrame>> {
        self.split(weights, None, |part| part)
    }

    /// Like [`random_split`](Self::random_split), and the same for the same seed and partitions.
    #[track_caller]
    pub fn random_split_with_seed<W: Weights>(
        &self,
        weights: W,
        seed: i64,
    ) -> Result<W::Parts<DataFrame>> {
        self.split(weights, Some(seed), |part| part)
    }

    #[track_caller]
    pub(in crate::sql) fn split<W: Weights, Part>(
        &self,
        weights: W,
        seed: Option<i64>,
        wrap: fn(DataFrame) -> Part,
    ) -> Result<W::Parts<Part>> {
        let parts = match seed {
            Some(seed) => self.term().call("randomSplitAsList", (weights.weights().0, seed)),
            None => self.term().call("randomSplit", (weights.weights().0,)),
        };
        let parts: Vec<JvmObject> = self.session.eval(&parts)?;
        let frames: Vec<_> =
            parts.into_iter().map(|p| wrap(Self::new(self.session.clone(), p))).collect();
        frames.try_into().map_err(|_| Error::internal("a split gave the wrong number of frames"))
    }
}

/// The weights of a random split. An array gives an array of frames, and a `Vec` or slice a `Vec`.
///
/// The trait is sealed.
pub trait Weights {
    /// A frame, or a dataset, for each weight.
    type Parts<Part>: TryFrom<Vec<Part>>;

    #[doc(hidden)]
    fn weights(&self) -> Items<f64>;
}

macro_rules! weights {
    ($([$($n:ident)?] $weights:ty => $parts:ty,)*) => {$(
        impl<$(const $n: usize)?> Weights for $weights {
            type Parts<Part> = $parts;

            fn weights(&self) -> Items<f64> {
                Items(self.to_vec())
            }
        }
    )*};
}

weights! {
    [N] [f64; N] => [Part; N],
    [N] &[f64; N] => [Part; N],
    [] &[f64] => Vec<Part>,
    [] Vec<f64> => Vec<Part>,
    [] &Vec<f64> => Vec<Part>,
}
