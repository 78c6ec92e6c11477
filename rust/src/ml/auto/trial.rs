//! The record of one trial: a learner, its score and how it ended.

use std::fmt;
use std::time::Duration;

use super::learner::Learner;
use super::metric::Score;
use crate::Error;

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

/// One learner with one set of hyperparameters. It prints as one line.
///
/// The example of [`AutoMl`](super::AutoMl) prints each.
#[derive(Clone, Debug)]
pub struct Trial {
    pub(super) number: usize,
    pub(super) learner: Learner,
    pub(super) score: Option<Score>,
    pub(super) outcome: Outcome,
    pub(super) duration: Duration,
}

impl Trial {
    /// Its position in the order of trials, starting at 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The learner's class, such as `LogisticRegression`.
    pub fn learner(&self) -> &str {
        self.learner.stage.name()
    }

    /// The learner with its hyperparameters, such as `LogisticRegression(maxIter=20)`.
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

    /// The number of folds in its score. The best trial so far is scored on more folds when a later
    /// one narrowly beats it on the first.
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
