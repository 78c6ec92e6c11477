//! Runs the trials, and settles which of them leads.

use std::time::{Duration, Instant};

use super::AutoMl;
use super::budget::{Budget, has_passed};
use super::candidates::Candidates;
use super::folds::Folds;
use super::learner::Learner;
use super::split::FOLDS;
use super::trial::{Outcome, Trial};
use crate::{Error, Result};

/// Below this, one fold has so few rows that luck can decide between two learners.
const FEW_ROWS: i64 = 5000;
/// Equal scores can differ by this share of the noise, from the order of their sums.
const ROUNDING: f64 = 1e-9;

pub(super) struct Contest<'a> {
    folds: Folds<'a>,
    budget: Budget,
    trials: Vec<Trial>,
    /// The leader's position in `trials`.
    leader: Option<usize>,
    /// How long the leader's first fold took.
    leaders_fit: Duration,
}

impl<'a> Contest<'a> {
    pub(super) fn new(folds: Folds<'a>, budget: Budget) -> Self {
        Self { folds, budget, trials: Vec::new(), leader: None, leaders_fit: Duration::ZERO }
    }

    /// The trials, and the position of the best.
    pub(super) fn run(
        mut self,
        search: &AutoMl,
        mut candidates: Candidates,
        on_trial: &mut dyn FnMut(&Trial),
    ) -> Result<(Vec<Trial>, usize)> {
        let mut given = search.first.iter().cloned().map(Learner::new);
        while self.trials.len() < search.max_trials.unwrap_or(usize::MAX) && !self.is_out_of_time()
        {
            let leader = self.leader.map(|position| &self.trials[position].learner);
            let deadline = self.budget.for_new_fit(self.leaders_fit);
            let (learner, deadline) = match (given.next(), leader) {
                (Some(learner), _) => (Some(learner), deadline),
                (None, Some(_)) => (candidates.next(leader), deadline),
                // The quickest learners run to their end until there is a model.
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
            None => Err(no_model(&self.trials)),
        }
    }

    /// Each trial has less time than the one before it, so after two were cancelled none would end.
    fn is_out_of_time(&self) -> bool {
        let cancelled =
            self.trials.iter().rev().take_while(|t| matches!(t.outcome, Outcome::Cancelled));
        let is_late = has_passed(self.budget.leaving_time_for(self.leaders_fit));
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
            (self.leader, self.leaders_fit) = (Some(self.trials.len()), fit);
        }
        Ok(Trial { duration: start.elapsed(), ..trial })
    }

    /// In a small table, a narrow win on the first fold must hold on all folds.
    fn beats_leader(&mut self, trial: &mut Trial, fit: Duration) -> Result<bool> {
        let Some(score) = &mut trial.score else { return Ok(false) };
        let leader = self.leader.map(|position| &mut self.trials[position]);
        let Some(Trial { learner: leader, score: Some(best), .. }) = leader else {
            return Ok(true);
        };
        let (lead, rows) = (best.loss(1) - score.loss(1), self.folds.rows.count);
        let noise = best.noise(rows / FOLDS as i64);
        if lead <= noise * ROUNDING {
            return Ok(false);
        } else if lead > noise || rows >= FEW_ROWS {
            return Ok(true);
        }
        let (folds, deadline) =
            (&mut self.folds, self.budget.leaving_time_for(fit.max(self.leaders_fit)));
        if let Err(outcome) =
            self.budget.run(deadline, || folds.complete(leader, best, f64::INFINITY))?
        {
            return Ok(matches!(outcome, Outcome::Failed(_)));
        }
        let bar = best.loss(FOLDS);
        match self.budget.run(deadline, || folds.complete(&trial.learner, score, bar))? {
            Ok(()) => return Ok(score.loss(FOLDS) < bar),
            Err(Outcome::Cancelled) => {}
            Err(failure) => (trial.score, trial.outcome) = (None, failure),
        }
        Ok(false)
    }
}

fn no_model(trials: &[Trial]) -> Error {
    let failure = trials.iter().find_map(|trial| match &trial.outcome {
        Outcome::Failed(error) => Some((error.clone(), &trial.learner)),
        _ => None,
    });
    match failure {
        Some((error, learner)) => error.context(format!("no trial gave a model; {learner} failed")),
        None => super::refusal("every trial ran out of time; raise `budget` or `max_trials`"),
    }
}
