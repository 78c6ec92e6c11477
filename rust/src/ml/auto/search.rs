//! Runs the trials, and holds their result.

use std::time::{Duration, Instant};

use super::candidates::{LEARNERS, candidates};
use super::features::{self, FEATURES, FeatureKind, OUTPUTS};
use super::rows::{CLASS, Cached, Rows, VALIDATES};
use super::trial::{self, Outcome, Trial};
use super::{AutoMl, Metric, refusal};
use crate::functions::col;
use crate::ml::evaluation::MulticlassClassificationEvaluator;
use crate::ml::feature::IndexToString;
use crate::ml::param::MulticlassMetric;
use crate::ml::stage::Stage;
use crate::ml::{Estimator, Evaluator, Pipeline, PipelineModel, Transformer, traits};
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

    /// The trials that have a score, best first. Of two equal ones the earlier leads.
    pub fn leaderboard(&self) -> &[Trial] {
        &self.leaderboard
    }

    /// Every trial, in the order that they ran.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// Each feature column and what it was taken for, in the DataFrame's order.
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

    let training = all.filter(!col(VALIDATES))?;
    features::profile(search, &mut features, &training)?;
    let vectors = join(features::fit(&features, &training)?, all)?.transform(all)?;
    let vectors = Cached::new(&vectors.select((FEATURES, CLASS, VALIDATES))?)?;
    let trials = run_trials(search, &rows, &vectors.0, on_trial)?;
    drop(vectors);

    let mut leaderboard: Vec<_> = trials.iter().filter(|t| t.score().is_some()).cloned().collect();
    let sign = if search.metric == Metric::LogLoss { 1.0 } else { -1.0 };
    let loss = |trial: &Trial| sign * trial.score().unwrap_or_default();
    leaderboard.sort_by(|a, b| loss(a).total_cmp(&loss(b)));
    let Some(best) = leaderboard.first() else { return Err(no_model(&trials)) };

    let [.., prediction, predicted_label] = OUTPUTS;
    let name = IndexToString::new().set_input_col(prediction).set_output_col(predicted_label);
    let mut stages = features::fit(&features, all)?;
    stages.extend([with_columns(&best.learner), name.set_labels(&rows.labels).0]);
    let model = join(stages, all)?;
    let features = features.into_iter().map(|feature| (feature.column, feature.kind)).collect();
    Ok(Search { trials, leaderboard, features, labels: rows.labels, model })
}

/// Fits those of `stages` that are estimators.
fn join(stages: Vec<Stage>, df: &DataFrame) -> Result<PipelineModel> {
    stages.into_iter().fold(Pipeline::new(), Pipeline::add).fit(df)
}

fn with_columns(learner: &Stage) -> Stage {
    learner.clone().set("featuresCol", FEATURES).set("labelCol", CLASS)
}

fn run_trials(
    search: &AutoMl,
    rows: &Rows,
    vectors: &DataFrame,
    on_trial: &mut dyn FnMut(&Trial),
) -> Result<Vec<Trial>> {
    let (training, validation) = (vectors.filter(!col(VALIDATES))?, vectors.filter(VALIDATES)?);
    // This also fills the cache, which is no part of the first trial's time.
    if validation.count()? == 0 {
        return Err(refusal("no row is left to validate on; give more rows"));
    }
    let evaluator = MulticlassClassificationEvaluator::new()
        .set_label_col(CLASS)
        .set_eps(1.0 / rows.count as f64)
        .set_metric_name(match search.metric {
            Metric::LogLoss => MulticlassMetric::LogLoss,
            Metric::Accuracy => MulticlassMetric::Accuracy,
            Metric::F1 => MulticlassMetric::F1,
        });
    let score = |learner: &Stage| {
        let model = traits::fit(&with_columns(learner), &training)?;
        let score = evaluator.evaluate(&traits::transform(&model, &validation)?)?;
        if score.is_nan() { Err(refusal("its score is not a number")) } else { Ok(score) }
    };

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
        let number = trials.len() + 1;
        let tag = format!("{}-trial-{number}", evaluator.0.uid());
        let outcome =
            trial::run_until(vectors.spark_session(), &tag, deadline, || score(&learner))?;
        let trial =
            Trial { number, learner, metric: search.metric, outcome, duration: start.elapsed() };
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
