//! Scores learners on rows that they were not fitted on.

use super::Metric;
use super::columns::TARGET;
use super::features::{Feature, vector_size};
use super::learner::Learner;
use super::metric::Score;
use super::rows::{Cached, Rows};
use super::split::{FOLD, FOLDS};
use super::vectors::{self, FEATURES};
use crate::Result;
use crate::functions::col;
use crate::ml::stage::Stage;
use crate::ml::traits;
use crate::sql::DataFrame;

pub(super) struct Folds<'a> {
    pub(super) rows: &'a Rows,
    features: &'a [Feature],
    metric: Metric,
    /// For each fold used so far: every row's features, from stages fitted on the other folds.
    vectors: Vec<Cached>,
}

pub(super) fn apply(stages: &[Stage], df: &DataFrame) -> Result<DataFrame> {
    stages.iter().try_fold(df.clone(), |df, stage| traits::transform(stage, &df))
}

impl<'a> Folds<'a> {
    /// Prepares the first fold, so that this does not count toward the first trial's time.
    pub(super) fn new(rows: &'a Rows, features: &'a [Feature], metric: Metric) -> Result<Self> {
        let mut folds = Self { rows, features, metric, vectors: Vec::new() };
        folds.prepare_next()?;
        Ok(folds)
    }

    fn prepare_next(&mut self) -> Result<()> {
        let stages = vectors::fit(self.features, self.rows, Some(self.vectors.len()))?;
        let vectors = apply(&stages, &self.rows.all.0)?.select((FEATURES, TARGET, FOLD))?;
        let vectors = Cached::new(&vectors)?;
        vectors.0.count()?;
        self.vectors.push(vectors);
        Ok(())
    }

    /// The number of features in the first fold.
    pub(super) fn feature_count(&self) -> Result<usize> {
        vector_size(&self.vectors[0].0, FEATURES)
    }

    /// A learner's score on the first fold.
    pub(super) fn score(&mut self, learner: &Learner) -> Result<Score> {
        Ok(Score { metric: self.metric, folds: vec![self.validate(learner, 0)?] })
    }

    /// Adds the remaining folds to `score`. The total loss only grows, so this stops at `max_loss`.
    pub(super) fn score_remaining(
        &mut self,
        learner: &Learner,
        score: &mut Score,
        max_loss: f64,
    ) -> Result<()> {
        while score.folds.len() < FOLDS && score.loss(FOLDS) < max_loss {
            score.folds.push(self.validate(learner, score.folds.len())?);
        }
        Ok(())
    }

    fn validate(&mut self, learner: &Learner, fold: usize) -> Result<f64> {
        while self.vectors.len() <= fold {
            self.prepare_next()?;
        }
        let (vectors, is_validation) = (&self.vectors[fold].0, col(FOLD).eq(fold as i64));
        let model = learner.fit(&vectors.filter(!&is_validation)?, self.rows.labels.len())?;
        self.metric.measure(&apply(&model, &vectors.filter(is_validation)?)?, self.rows.count)
    }
}
