//! Runs trials until a limit is reached, and tracks the leader: the best trial so far.

use std::time::{Duration, Instant};

use super::AutoMl;
use super::budget::{Budget, has_passed};
use super::candidates::Candidates;
use super::folds::Folds;
use super::learner::Learner;
use super::split::FOLDS;
use super::trial::{Outcome, Trial};
use crate::{Error, Result};

/// In a smaller table, one fold has so few rows that chance can decide between two learners.
const SMALL_TABLE_ROWS: i64 = 5000;
/// Scores closer than this fraction of the noise are equal, and differ only by rounding.
const ROUNDING_TOLERANCE: f64 = 1e-9;

pub(super) struct TrialRunner<'a> {
    folds: Folds<'a>,
    budget: Budget,
    trials: Vec<Trial>,
    /// The leader's index in `trials`.
    leader: Option<usize>,
    /// How long the leader's first fold took.
    leader_fit_time: Duration,
}

impl<'a> TrialRunner<'a> {
    pub(super) fn new(folds: Folds<'a>, budget: Budget) -> Self {
        Self { folds, budget, trials: Vec::new(), leader: None, leader_fit_time: Duration::ZERO }
    }

    /// Returns all trials, and the index of the best one.
    pub(super) fn run(
        mut self,
        search: &AutoMl,
        mut candidates: Candidates,
        on_trial: &mut dyn FnMut(&Trial),
    ) -> Result<(Vec<Trial>, usize)> {
        let mut user_learners = search.user_learners.iter().cloned().map(Learner::new);
        while self.trials.len() < search.max_trials.unwrap_or(usize::MAX)
            && self.trials_since_improvement() < search.patience.unwrap_or(usize::MAX)
            && !self.is_out_of_time()
        {
            let leader = self.leader.map(|index| &self.trials[index].learner);
            let deadline = self.budget.trial_deadline(self.leader_fit_time);
            let (learner, deadline) = match (user_learners.next(), leader) {
                (Some(learner), _) => (Some(learner), deadline),
                (None, Some(_)) => (candidates.next(leader), deadline),
                // Until there is a model, the first round's learners run without a deadline.
                (None, None) if candidates.is_first_round() => (candidates.next(None), None),
                (None, None) => break,
            };
            let Some(learner) = learner else { break };
            let trial = self.try_learner(learner, deadline)?;
            on_trial(&trial);
            self.trials.push(trial);
        }
        match self.leader {
            Some(leader) => Ok((self.trials, leader)),
            None => Err(no_model_error(&self.trials)),
        }
    }

    /// This stays 0 until there is a leader, so that early stopping never prevents a first model.
    fn trials_since_improvement(&self) -> usize {
        self.leader.map_or(0, |index| self.trials.len() - index - 1)
    }

    /// Each trial gets less time than the one before it, so after two cancellations in a row no
    /// later trial is likely to finish.
    fn is_out_of_time(&self) -> bool {
        let cancelled =
            self.trials.iter().rev().take_while(|t| matches!(t.outcome, Outcome::Cancelled));
        let is_late = has_passed(self.budget.deadline_before_final_fit(self.leader_fit_time));
        self.leader.is_some() && (is_late || cancelled.count() >= 2)
    }

    fn try_learner(&mut self, learner: Learner, deadline: Option<Instant>) -> Result<Trial> {
        let start = Instant::now();
        let (score, outcome) = match self.budget.run(deadline, || self.folds.score(&learner))? {
            Ok(score) => (Some(score), Outcome::Scored),
            Err(outcome) => (None, outcome),
        };
        let (number, fit) = (self.trials.len() + 1, start.elapsed());
        let mut trial = Trial { number, learner, score, outcome, duration: fit };
        if self.beats_leader(&mut trial, fit)? {
            (self.leader, self.leader_fit_time) = (Some(self.trials.len()), fit);
        }
        Ok(Trial { duration: start.elapsed(), ..trial })
    }

    /// In a small table, a narrow win on the first fold must hold on all folds.
    fn beats_leader(&mut self, trial: &mut Trial, fit: Duration) -> Result<bool> {
        let Some(score) = &mut trial.score else { return Ok(false) };
        let leader = self.leader.map(|index| &mut self.trials[index]);
        let Some(Trial { learner: leader, score: Some(best), .. }) = leader else {
            return Ok(true);
        };
        let (lead, rows) = (best.loss(1) - score.loss(1), self.folds.rows.count);
        let noise = best.noise(rows / FOLDS as i64);
        if lead <= noise * ROUNDING_TOLERANCE {
            return Ok(false);
        } else if lead > noise || rows >= SMALL_TABLE_ROWS {
            return Ok(true);
        }
        let (folds, deadline) =
            (&mut self.folds, self.budget.deadline_before_final_fit(fit.max(self.leader_fit_time)));
        if let Err(outcome) =
            self.budget.run(deadline, || folds.score_remaining(leader, best, f64::INFINITY))?
        {
            return Ok(matches!(outcome, Outcome::Failed(_)));
        }
        let leader_loss = best.loss(FOLDS);
        match self
            .budget
            .run(deadline, || folds.score_remaining(&trial.learner, score, leader_loss))?
        {
            Ok(()) => return Ok(score.loss(FOLDS) < leader_loss),
            Err(Outcome::Cancelled) => {}
            Err(failure) => (trial.score, trial.outcome) = (None, failure),
        }
        Ok(false)
    }
}

fn no_model_error(trials: &[Trial]) -> Error {
    let failure = trials.iter().find_map(|trial| match &trial.outcome {
        Outcome::Failed(error) => Some((error.clone(), &trial.learner)),
        _ => None,
    });
    match failure {
        Some((error, learner)) => error.context(format!("no trial gave a model; {learner} failed")),
        None => {
            super::task::model_error("every trial ran out of time; raise `budget` or `max_trials`")
        }
    }
}
