//! One learner's turn, and its cancellation.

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
    /// With this value of the search's metric on the validation rows.
    Scored(f64),
    /// The budget ran out first.
    Cancelled,
    /// With this error. The search goes on.
    Failed(Error),
}

/// One learner with one choice of settings. It prints as one line.
#[derive(Clone, Debug)]
pub struct Trial {
    pub(super) number: usize,
    pub(super) learner: Stage,
    pub(super) metric: Metric,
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

    /// The search's metric on the validation rows, unless it failed or was cancelled.
    pub fn score(&self) -> Option<f64> {
        match self.outcome {
            Outcome::Scored(score) => Some(score),
            _ => None,
        }
    }

    /// How long fitting and validating took.
    pub fn duration(&self) -> Duration {
        self.duration
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let result = match (&self.outcome, self.metric) {
            (Outcome::Scored(score), Metric::LogLoss) => format!("log loss {score:.4}"),
            (Outcome::Scored(score), Metric::Accuracy) => format!("accuracy {score:.4}"),
            (Outcome::Scored(score), Metric::F1) => format!("F1 {score:.4}"),
            (Outcome::Cancelled, _) => "out of time".to_owned(),
            (Outcome::Failed(_), _) => "failed".to_owned(),
        };
        let seconds = self.duration.as_secs_f64();
        write!(f, "trial {:>2}  {result:<15} {seconds:>5.1} s  {}", self.number, self.learner)?;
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
    work: impl FnOnce() -> Result<f64>,
) -> Result<Outcome> {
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
    Ok(match result {
        Ok(score) => Outcome::Scored(score),
        Err(_) if deadline.is_some_and(|deadline| Instant::now() >= deadline) => Outcome::Cancelled,
        Err(error) => Outcome::Failed(error),
    })
}
