//! One learner's turn, and its cancellation.

use std::cmp::Ordering;
use std::fmt;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::Metric;
use crate::ml::stage::Stage;
use crate::sql::SparkSession;
use crate::{Error, Result};

/// A learner runs many short jobs, and cancelling stops only those that are running.
const CANCEL_EVERY: Duration = Duration::from_millis(20);

/// How a [`Trial`] ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// With a [`score`](Trial::score).
    Scored,
    /// The budget ran out first.
    Cancelled,
    /// With this error. The search goes on.
    Failed(Error),
}

/// A metric's value on each fold that a trial was validated on.
#[derive(Clone, Debug)]
pub(super) struct Score {
    pub(super) metric: Metric,
    pub(super) folds: Vec<f64>,
}

impl Score {
    /// The total over at most `folds` folds of how far the metric is from perfect.
    pub(super) fn loss(&self, folds: usize) -> f64 {
        let loss = |value: &f64| if self.metric == Metric::LogLoss { *value } else { 1.0 - value };
        self.folds.iter().take(folds).map(loss).sum()
    }

    /// Less is better. The leader has been validated on at least as many folds as any other.
    pub(super) fn rank(&self, other: &Self) -> Ordering {
        let folds = self.folds.len();
        other.folds.len().cmp(&folds).then(self.loss(folds).total_cmp(&other.loss(folds)))
    }

    fn mean(&self) -> f64 {
        self.folds.iter().sum::<f64>() / self.folds.len() as f64
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let metric = match self.metric {
            Metric::LogLoss => "log loss",
            Metric::Accuracy => "accuracy",
            Metric::F1 => "F1",
        };
        write!(f, "{metric} {:.4}", self.mean())?;
        match self.folds.len() {
            1 => Ok(()),
            folds => write!(f, " on {folds} folds"),
        }
    }
}

/// One learner with one choice of settings. It prints as one line.
#[derive(Clone, Debug)]
pub struct Trial {
    pub(super) number: usize,
    pub(super) learner: Stage,
    pub(super) score: Option<Score>,
    pub(super) outcome: Outcome,
    pub(super) duration: Duration,
}

impl Trial {
    /// Its place in the order of trials, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The learner's class, such as `LogisticRegression`.
    pub fn learner(&self) -> &str {
        self.learner.name()
    }

    /// The learner with its settings, such as `LogisticRegression(maxIter=20)`.
    pub fn description(&self) -> String {
        self.learner.to_string()
    }

    /// How it ended.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The mean of the search's metric over its folds, unless it failed or was cancelled.
    pub fn score(&self) -> Option<f64> {
        self.score.as_ref().map(Score::mean)
    }

    /// The number of folds in its score. A leader's rises when a later trial challenges it.
    pub fn folds(&self) -> usize {
        self.score.as_ref().map_or(0, |score| score.folds.len())
    }

    /// How long fitting and validating took.
    pub fn duration(&self) -> Duration {
        self.duration
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let result = match (&self.score, &self.outcome) {
            (Some(score), _) => score.to_string(),
            (None, Outcome::Cancelled) => "out of time".to_owned(),
            (None, _) => "failed".to_owned(),
        };
        let seconds = self.duration.as_secs_f64();
        write!(f, "trial {:>2}  {result:<26} {seconds:>5.1} s  {}", self.number, self.learner)?;
        match &self.outcome {
            Outcome::Failed(error) => {
                write!(f, ": {}", error.message().lines().next().unwrap_or(""))
            }
            _ => Ok(()),
        }
    }
}

/// Runs `work` on this thread, and cancels its Spark jobs from `deadline` on.
///
/// The jobs get a tag, which leaves the caller's job group and scheduler pool as they are.
pub(super) fn run_until(
    spark: &SparkSession,
    tag: &str,
    deadline: Option<Instant>,
    work: impl FnOnce() -> Result<Score>,
) -> Result<(Outcome, Option<Score>)> {
    let context = spark.term().call("sparkContext", ());
    let cancel = context.call("cancelJobsWithTag", (tag,));
    spark.eval::<()>(&context.call("addJobTag", (tag,)))?;
    let result = std::thread::scope(|scope| {
        let (_working, ended) = mpsc::channel::<()>();
        if let Some(deadline) = deadline {
            scope.spawn(move || {
                let mut wait = deadline.saturating_duration_since(Instant::now());
                while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                    let _ = spark.eval::<()>(&cancel);
                    wait = CANCEL_EVERY;
                }
            });
        }
        work()
    });
    spark.eval::<()>(&context.call("removeJobTag", (tag,)))?;
    let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
    Ok(match result {
        Ok(score) => (Outcome::Scored, Some(score)),
        Err(_) if is_late => (Outcome::Cancelled, None),
        Err(error) => (Outcome::Failed(error), None),
    })
}
