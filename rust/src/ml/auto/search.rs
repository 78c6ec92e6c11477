//! Runs a whole search: prepares the rows and features, runs the trials, and refits the best.

use std::panic::Location;
use std::time::Duration;

use super::budget::Budget;
use super::candidates::{Candidates, Problem};
use super::columns::TARGET;
use super::features::{self, OUTPUT_COLUMNS};
use super::folds::{self, Folds};
use super::metric::Score;
use super::options::FeatureKind;
use super::rows::{Cached, Rows};
use super::runner::TrialRunner;
use super::vectors::{self, FEATURES};
use super::{AutoMl, Metric, Task, Trial};
use crate::ml::feature::IndexToString;
use crate::ml::{Pipeline, PipelineModel};
use crate::sql::DataFrame;
use crate::{Error, Result};

const DEFAULT_BUDGET: Duration = Duration::from_secs(60);

/// What an [`AutoMl`] search found. The example there uses one.
#[derive(Clone, Debug)]
pub struct Search {
    trials: Vec<Trial>,
    /// Never empty.
    leaderboard: Vec<Trial>,
    features: Vec<(String, FeatureKind)>,
    labels: Vec<String>,
    model: PipelineModel,
}

impl AutoMl {
    /// Runs the search.
    #[track_caller]
    pub fn fit(&self, df: &DataFrame) -> Result<Search> {
        self.fit_with_callback(df, |_| {})
    }

    /// Runs the search, and calls `on_trial` on this thread as each trial ends.
    #[track_caller]
    pub fn fit_with_callback(
        &self,
        df: &DataFrame,
        mut on_trial: impl FnMut(&Trial),
    ) -> Result<Search> {
        let caller = Location::caller();
        run(self, df, &mut on_trial).map_err(|error| error.at(caller))
    }
}

impl Search {
    /// The best trial's pipeline, fitted again on all rows.
    ///
    /// It needs only the feature columns. It adds `prediction`, and working columns whose names
    /// start with `automl_`. A classifier's prediction is an index into [`labels`](Self::labels),
    /// and it also adds `predictedLabel` (the label as a string), `probability` and `rawPrediction`.
    pub fn best_model(&self) -> &PipelineModel {
        &self.model
    }

    /// The first of the leaderboard.
    pub fn best_trial(&self) -> &Trial {
        &self.leaderboard[0]
    }

    /// The trials that have a score: the best, and then the others by their scores.
    ///
    /// Another may have a better score than the best, if it was scored on fewer
    /// [`folds`](Trial::folds).
    pub fn leaderboard(&self) -> &[Trial] {
        &self.leaderboard
    }

    /// Every trial, in the order that they ran.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// Each feature column and its kind, in the order of an export's inputs.
    pub fn features(&self) -> &[(String, FeatureKind)] {
        &self.features
    }

    /// The classes, in the order of their probabilities. A regression has none.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }
}

fn run(search: &AutoMl, df: &DataFrame, on_trial: &mut dyn FnMut(&Trial)) -> Result<Search> {
    if search.max_trials == Some(0) {
        return Err(Error::invalid("`max_trials` is 0, and a model needs at least one trial"));
    }
    if search.patience == Some(0) {
        return Err(Error::invalid(
            "`patience` is 0; give the number of trials to wait, at least 1",
        ));
    }
    let (task, metric, supported) = (search.task, search.metric, Metric::of(search.task));
    if !supported.contains(&metric) {
        let why = format!("the metric {metric:?} does not suit the task {task:?}");
        return Err(Error::invalid(format!("{why}; choose one of {supported:?}")));
    }
    let time = search.budget.or(search.max_trials.is_none().then_some(DEFAULT_BUDGET));
    let budget = Budget::new(df.spark_session(), time);
    let mut features = features::choose(search, df)?;
    let columns: Vec<_> = features.iter().map(|feature| feature.column.clone()).collect();
    let rows = Rows::new(search, df, &columns)?;
    features::profile(search, &mut features, &rows)?;
    // These feature stages are for the final model only. Fitting them now leaves just the learner
    // to fit when the time is up.
    let mut stages = vectors::fit(&features, &rows, None)?;

    let folds = Folds::new(&rows, &features, metric)?;
    let problem = Problem {
        task,
        classes: rows.labels.len(),
        training_rows: rows.training_count(),
        features: folds.feature_count()?,
        all_features_are_counts: features
            .iter()
            .all(|f| !matches!(f.kind, FeatureKind::Number | FeatureKind::Vector)),
    };
    let candidates = Candidates::new(problem, search.seed);
    let (trials, best) = TrialRunner::new(folds, budget).run(search, candidates, on_trial)?;

    let vectors = Cached::new(&folds::apply(&stages, &rows.all.0)?.select((FEATURES, TARGET))?)?;
    stages.extend(trials[best].learner.fit(&vectors.0, rows.labels.len())?);
    if task != Task::Regression {
        let [.., prediction, predicted_label] = OUTPUT_COLUMNS;
        let name = IndexToString::new().set_input_col(prediction).set_output_col(predicted_label);
        stages.push(name.set_labels(&rows.labels).0);
    }
    let model = Pipeline::fit_stages(stages, &rows.all.0)?;
    let features = features.into_iter().map(|feature| (feature.column, feature.kind)).collect();
    Ok(Search {
        leaderboard: leaderboard(&trials, best),
        trials,
        features,
        labels: rows.labels,
        model,
    })
}

fn leaderboard(trials: &[Trial], best: usize) -> Vec<Trial> {
    let mut board = trials.to_vec();
    board[..=best].rotate_right(1);
    board.retain(|trial| trial.score.is_some());
    let loss = |trial: &Trial| trial.score.as_ref().map_or(f64::INFINITY, Score::mean_loss);
    board[1..].sort_by(|a, b| loss(a).total_cmp(&loss(b)));
    board
}
