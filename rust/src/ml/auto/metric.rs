//! The metrics by which trials are ranked, and a trial's score.

use std::fmt;

use super::Task;
use super::columns::TARGET;
use super::task::model_error;
use crate::Result;
use crate::ml::evaluation::{
    BinaryClassificationEvaluator, MulticlassClassificationEvaluator, RegressionEvaluator,
};
use crate::sql::DataFrame;

/// What a search ranks its trials by. It prints as its name, such as `log loss`.
///
/// ```
/// use firesteel::ml::Metric;
///
/// assert!(Metric::R2.is_larger_better() && !Metric::Rmse.is_larger_better());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// The mean of minus the logarithm of the true class's probability.
    ///
    /// A probability counts as at least one in the number of rows. Otherwise a single row that a
    /// tree rules out would outweigh all the others.
    LogLoss,
    /// The fraction of labels that are predicted correctly.
    Accuracy,
    /// The classes' F1 scores, weighted by their rows.
    F1,
    /// The area under the ROC curve, for a binary task.
    AreaUnderRoc,
    /// The area under the curve of precision and recall, for a binary task. The positive class is
    /// the later in alphabetical order, such as `1`, `true` or `yes`.
    AreaUnderPr,
    /// The root of the mean squared error, for regression.
    Rmse,
    /// The mean absolute error, for regression.
    Mae,
    /// The share of the label's variance that is explained, for regression.
    R2,
}

impl Metric {
    /// Whether the better of two trials has the higher score.
    pub fn is_larger_better(self) -> bool {
        !matches!(self, Self::LogLoss | Self::Rmse | Self::Mae)
    }

    /// The metrics that suit `task`. The first is its default.
    pub(super) fn of(task: Task) -> &'static [Self] {
        use Metric::*;
        match task {
            Task::Binary => &[LogLoss, Accuracy, F1, AreaUnderRoc, AreaUnderPr],
            Task::Multiclass => &[LogLoss, Accuracy, F1],
            Task::Regression => &[Rmse, Mae, R2],
        }
    }

    pub(super) fn is_area(self) -> bool {
        matches!(self, Self::AreaUnderRoc | Self::AreaUnderPr)
    }

    /// The metric of `predictions`, which are a subset of a table with `rows` rows.
    pub(super) fn measure(self, predictions: &DataFrame, rows: i64) -> Result<f64> {
        let by_class = || MulticlassClassificationEvaluator::new().set_eps(1.0 / rows as f64).0;
        let by_error = || RegressionEvaluator::new().0;
        // A tree's raw prediction is a count of rows, which is no use for ranking.
        let has_probability =
            self.is_area() && predictions.columns()?.iter().any(|c| c == "probability");
        let ranking = if has_probability { "probability" } else { "rawPrediction" };
        let by_rank = || {
            BinaryClassificationEvaluator::new().set_raw_prediction_col(ranking).set_num_bins(0).0
        };
        let (evaluator, name) = match self {
            Self::LogLoss => (by_class(), "logLoss"),
            Self::Accuracy => (by_class(), "accuracy"),
            Self::F1 => (by_class(), "f1"),
            Self::AreaUnderRoc => (by_rank(), "areaUnderROC"),
            Self::AreaUnderPr => (by_rank(), "areaUnderPR"),
            Self::Rmse => (by_error(), "rmse"),
            Self::Mae => (by_error(), "mae"),
            Self::R2 => (by_error(), "r2"),
        };
        let evaluator = evaluator.set("labelCol", TARGET).set("metricName", name).term();
        let score: f64 =
            predictions.spark_session().eval(&evaluator.call("evaluate", (predictions,)))?;
        if score.is_finite() {
            Ok(score)
        } else {
            Err(model_error(format!("its {self} is {score}")))
        }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LogLoss => "log loss",
            Self::Accuracy => "accuracy",
            Self::F1 => "F1",
            Self::AreaUnderRoc => "ROC AUC",
            Self::AreaUnderPr => "PR AUC",
            Self::Rmse => "RMSE",
            Self::Mae => "MAE",
            Self::R2 => "R2",
        })
    }
}

/// A metric's value on each fold that a trial was validated on.
#[derive(Clone, Debug)]
pub(super) struct Score {
    pub(super) metric: Metric,
    /// Never empty.
    pub(super) folds: Vec<f64>,
}

impl Score {
    /// The total over at most `folds` folds of how far the metric is from perfect.
    pub(super) fn loss(&self, folds: usize) -> f64 {
        let loss = |value: &f64| if self.metric.is_larger_better() { 1.0 - value } else { *value };
        self.folds.iter().take(folds).map(loss).sum()
    }

    pub(super) fn mean_loss(&self) -> f64 {
        self.loss(usize::MAX) / self.folds.len() as f64
    }

    pub(super) fn mean(&self) -> f64 {
        self.folds.iter().sum::<f64>() / self.folds.len() as f64
    }

    /// A rough bound on the sampling error of the first fold's score, if that fold has `rows` rows.
    pub(super) fn noise(&self, rows: i64) -> f64 {
        let has_units = matches!(self.metric, Metric::Rmse | Metric::Mae);
        (if has_units { self.folds[0] } else { 1.0 }) / (rows as f64).sqrt()
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:.4}", self.metric, self.mean())?;
        match self.folds.len() {
            1 => Ok(()),
            folds => write!(f, " on {folds} folds"),
        }
    }
}
