//! Runs the trials, and holds their result.

use std::time::{Duration, Instant};

use super::AutoMl;
use super::candidates::{LEARNERS, candidates};
use super::features::{self, Feature, FeatureKind, OUTPUTS};
use super::folds::{Folds, with_columns};
use super::rows::Rows;
use super::trial::{self, Outcome, Trial};
use crate::ml::feature::IndexToString;
use crate::ml::stage::Stage;
use crate::ml::{Pipeline, PipelineModel};
use crate::sql::DataFrame;
use crate::{Error, Result};

const DEFAULT_BUDGET: Duration = Duration::from_secs(60);

/// What an [`AutoMl`] search found.
#[derive(Clone, Debug)]
pub struct Search {
    trials: Vec<Trial>,
    /// Never empty.
    leaderboard: Vec<Trial>,
    features: Vec<(String, FeatureKind)>,
    labels: Vec<String>,
    model: PipelineModel,
}

impl Search {
    /// The best trial's pipeline, fitted again on all rows.
    ///
    /// It needs only the feature columns, and adds `predictedLabel` (the label as a string),
    /// `prediction` (its position in [`labels`](Self::labels)), `probability`, `rawPrediction`,
    /// and working columns whose names start with `automl_`.
    pub fn best_model(&self) -> &PipelineModel {
        &self.model
    }

    /// The first of the leaderboard.
    pub fn best_trial(&self) -> &Trial {
        &self.leaderboard[0]
    }

    /// The trials that have a score, best first: by their number of [`folds`](Trial::folds), then
    /// by score, then the earlier.
    pub fn leaderboard(&self) -> &[Trial] {
        &self.leaderboard
    }

    /// Every trial, in the order that they ran.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// Each feature column and what it was taken for, in the order of an export's inputs.
    pub fn features(&self) -> &[(String, FeatureKind)] {
        &self.features
    }

    /// The classes, in the order of their probabilities.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }
}

pub(super) fn run(
    search: &AutoMl,
    df: &DataFrame,
    on_trial: &mut dyn FnMut(&Trial),
) -> Result<Search> {
    if search.max_trials == Some(0) {
        return Err(Error::invalid("`max_trials` is 0, and a model needs at least one trial"));
    }
    let mut features = features::choose(search, df)?;
    let columns: Vec<_> = features.iter().map(|feature| feature.column.clone()).collect();
    let rows = Rows::new(search, df, &columns)?;
    let all = &rows.all.0;

    features::profile(search, &mut features, &rows.outside(0)?)?;
    let trials = run_trials(search, &rows, &features, on_trial)?;
    let leaderboard: Vec<_> = ranking(&trials).into_iter().map(|i| trials[i].clone()).collect();
    let Some(best) = leaderboard.first() else { return Err(no_model(&trials)) };

    let [.., prediction, predicted_label] = OUTPUTS;
    let name = IndexToString::new().set_input_col(prediction).set_output_col(predicted_label);
    let mut stages = features::fit(&features, all)?;
    stages.extend([with_columns(&best.learner), name.set_labels(&rows.labels).0]);
    let model = Pipeline::fit_stages(stages, all)?;
    let features = features.into_iter().map(|feature| (feature.column, feature.kind)).collect();
    Ok(Search { trials, leaderboard, features, labels: rows.labels, model })
}

/// The positions of the trials that have a score, best first.
fn ranking(trials: &[Trial]) -> Vec<usize> {
    let scores =
        trials.iter().enumerate().filter_map(|(i, trial)| Some((i, trial.score.as_ref()?)));
    let mut scores: Vec<_> = scores.collect();
    scores.sort_by(|(_, a), (_, b)| a.rank(b));
    scores.into_iter().map(|(position, _)| position).collect()
}

fn run_trials(
    search: &AutoMl,
    rows: &Rows,
    features: &[Feature],
    on_trial: &mut dyn FnMut(&Trial),
) -> Result<Vec<Trial>> {
    let mut folds = Folds::new(rows, features, search.metric)?;
    let tag = Stage::new("AutoMl").uid().to_owned();
    let budget = search.budget.or(search.max_trials.is_none().then_some(DEFAULT_BUDGET));
    let end = budget.and_then(|budget| Instant::now().checked_add(budget));
    let learners =
        search.first.iter().cloned().chain(candidates(search.seed, rows.training_count()));
    let mut trials: Vec<Trial> = Vec::new();
    for learner in learners.take(search.max_trials.unwrap_or(usize::MAX)) {
        let has_model = trials.iter().any(|trial| trial.score().is_some());
        let deadline = end.filter(|_| has_model);
        let all_have_failed = !has_model && trials.len() == search.first.len() + LEARNERS;
        let start = Instant::now();
        if all_have_failed || deadline.is_some_and(|deadline| start >= deadline) {
            break;
        }
        let leader = ranking(&trials).first().map(|position| &mut trials[*position]);
        let leader = leader.and_then(|trial| Some((&trial.learner, trial.score.as_mut()?)));
        let work = || folds.score(&learner, leader);
        let (outcome, score) = trial::run_until(rows.all.0.spark_session(), &tag, deadline, work)?;
        let trial =
            Trial { number: trials.len() + 1, learner, score, outcome, duration: start.elapsed() };
        on_trial(&trial);
        trials.push(trial);
    }
    Ok(trials)
}

fn no_model(trials: &[Trial]) -> Error {
    match trials.first() {
        Some(Trial { outcome: Outcome::Failed(error), learner, .. }) => {
            error.clone().context(format!("every trial failed; the first was {learner}"))
        }
        _ => Error::internal("a search ended without a trial"),
    }
}
