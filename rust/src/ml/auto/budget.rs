//! A search's time budget: computes deadlines, and cancels Spark jobs that miss them.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::Outcome;
use crate::Result;
use crate::ml::stage::Stage;
use crate::sql::SparkSession;

/// A learner runs many short jobs, and cancelling stops only those that are running.
const CANCEL_INTERVAL: Duration = Duration::from_millis(20);
/// The final fit uses all five folds and a trial's fit uses four, so it takes this much longer.
const FINAL_FIT_RATIO: f64 = 1.25;

pub(super) struct Budget {
    spark: SparkSession,
    tag: String,
    end: Option<Instant>,
}

impl Budget {
    /// Starts the clock.
    pub(super) fn new(spark: &SparkSession, time: Option<Duration>) -> Self {
        let end = time.and_then(|time| Instant::now().checked_add(time));
        Self { spark: spark.clone(), tag: Stage::new("AutoMl").uid().to_owned(), end }
    }

    /// The latest time at which the final fit can start, for a learner whose trial fit took `fit`.
    pub(super) fn deadline_before_final_fit(&self, fit: Duration) -> Option<Instant> {
        self.end
            .map(|end| end.checked_sub(fit.mul_f64(FINAL_FIT_RATIO)).unwrap_or_else(Instant::now))
    }

    /// The deadline for a trial that starts now. It leaves time for the final fit of whichever wins:
    /// this trial, or the best one so far, whose fit took `leader`.
    pub(super) fn trial_deadline(&self, leader: Duration) -> Option<Instant> {
        let left = self.end?.saturating_duration_since(Instant::now());
        self.deadline_before_final_fit(leader.max(left.div_f64(1.0 + FINAL_FIT_RATIO)))
    }

    /// Runs `work` on this thread, and cancels its Spark jobs from `deadline` on.
    ///
    /// The jobs get a tag, which leaves the caller's job group and scheduler pool as they are.
    pub(super) fn run<T>(
        &self,
        deadline: Option<Instant>,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<Result<T, Outcome>> {
        let context = self.spark.spark_context();
        context.add_job_tag(&self.tag)?;
        let result = std::thread::scope(|scope| {
            let (_working, ended) = mpsc::channel::<()>();
            if let Some(deadline) = deadline {
                let context = &context;
                scope.spawn(move || {
                    let mut wait = deadline.saturating_duration_since(Instant::now());
                    while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                        let _ = context.cancel_jobs_with_tag(&self.tag);
                        wait = CANCEL_INTERVAL;
                    }
                });
            }
            work()
        });
        context.remove_job_tag(&self.tag)?;
        // Spark's cancellation error names the tag. Any other error is a failure of the trial,
        // even after the deadline.
        Ok(result.map_err(|error| match error.jvm_trace() {
            Some(trace) if trace.contains(&self.tag) => Outcome::Cancelled,
            _ => Outcome::Failed(error),
        }))
    }
}

pub(super) fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}
