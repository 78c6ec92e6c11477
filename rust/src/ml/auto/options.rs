//! `AutoMl`, the builder that holds the options of a search.

use std::collections::BTreeMap;
use std::time::Duration;

use super::metric::Metric;
use super::task::Task;
use crate::ml::Estimator;
use crate::ml::stage::Stage;
use crate::sql::IntoNames;

/// What a column holds, and so how it becomes features.
///
/// ```
/// use firesteel::ml::{AutoMl, FeatureKind, Task};
///
/// let search = AutoMl::new("price", Task::Regression).feature_kind("zip", FeatureKind::Category);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FeatureKind {
    /// A number or a boolean. A null or NaN counts as the median.
    Number,
    /// A string or a number that names a category. It is one-hot encoded, and a null, empty or
    /// unseen value is all zeros.
    Category,
    /// Free text. It is split at spaces and punctuation, and its commonest words are counted in
    /// lower case.
    Text,
    /// An array of strings. Its commonest terms are counted.
    Tokens,
    /// A string of tokens with this character between them.
    Delimited(char),
    /// An ML vector or an array of numbers, of one length in all rows. A null counts as zeros.
    Vector,
}

/// Derives features from a DataFrame's columns, and searches for the best learner and
/// hyperparameters for them.
///
/// A fifth of the rows is held out to score the trials, and nothing that a trial uses is fitted on
/// those rows. The best trial is then fitted again on all rows. Rows with a null label are ignored.
///
/// ```no_run
/// use firesteel::ml::{AutoMl, Task, Transformer};
/// # use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let df = spark.range(100)?.select_expr(["id % 4 AS size", "if(id % 4 < 2, 'S', 'L') AS box"])?;
/// let search = AutoMl::new("box", Task::Binary)
///     .max_trials(1)
///     .fit_with_callback(&df, |trial| println!("{trial}"))?;
///
/// let predicted = search.best_model().transform(&df)?;
/// assert_eq!(predicted.filter("predictedLabel = box")?.count()?, 100);
/// # Ok::<(), firesteel::Error>(())
/// ```
///
#[doc = include_str!("../../../../docs/automl.md")]
#[derive(Clone, Debug)]
#[must_use]
pub struct AutoMl {
    pub(super) label: String,
    pub(super) task: Task,
    pub(super) metric: Metric,
    pub(super) features: Option<Vec<String>>,
    pub(super) kinds: BTreeMap<String, FeatureKind>,
    pub(super) budget: Option<Duration>,
    pub(super) max_trials: Option<usize>,
    pub(super) patience: Option<usize>,
    pub(super) seed: i64,
    pub(super) user_learners: Vec<Stage>,
}

impl AutoMl {
    /// A search that predicts the column `label` from all the others.
    pub fn new(label: impl Into<String>, task: Task) -> Self {
        Self {
            label: label.into(),
            task,
            metric: Metric::of(task)[0],
            features: None,
            kinds: BTreeMap::new(),
            budget: None,
            max_trials: None,
            patience: None,
            seed: 0,
            user_learners: Vec::new(),
        }
    }

    /// Learns from these columns alone. An exported model takes them in this order.
    pub fn features(self, columns: impl IntoNames) -> Self {
        Self { features: Some(columns.into_names().0), ..self }
    }

    /// Sets a column's kind, which is otherwise inferred from its type and values.
    pub fn feature_kind(mut self, column: impl Into<String>, kind: FeatureKind) -> Self {
        self.kinds.insert(column.into(), kind);
        self
    }

    /// Ranks by this metric. The default is log loss, or RMSE for regression.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// The time for the whole search. With neither this nor [`max_trials`](Self::max_trials) it is
    /// a minute.
    ///
    /// A trial is cancelled when it would leave no time for the final fit. The search exceeds the
    /// budget only to get its first model.
    pub fn budget(self, budget: Duration) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// Stops after this many trials. Without a budget, the same rows then give the same result.
    pub fn max_trials(self, trials: usize) -> Self {
        Self { max_trials: Some(trials), ..self }
    }

    /// Stops early, once this many trials in a row have failed to beat the best one.
    ///
    /// The [`budget`](Self::budget) and [`max_trials`](Self::max_trials) still apply. A search has
    /// up to six kinds of learner, so a smaller patience may leave some of them untried.
    pub fn patience(self, trials: usize) -> Self {
        Self { patience: Some(trials), ..self }
    }

    /// Seeds the choice of validation rows and of hyperparameters, and the learners.
    /// The default is 0.
    pub fn seed(self, seed: i64) -> Self {
        Self { seed, ..self }
    }

    /// Tries this learner before the search's own. Its feature and label columns are set for it.
    pub fn try_first(mut self, learner: impl Estimator) -> Self {
        self.user_learners.push(learner.inner().clone());
        self
    }
}
