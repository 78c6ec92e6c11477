//! Scores learners on rows that they were not fitted on.

use super::features::{self, FEATURES, Feature};
use super::rows::{CLASS, Cached, FOLD, FOLDS, Rows};
use super::trial::Score;
use super::{Metric, refusal};
use crate::Result;
use crate::functions::col;
use crate::ml::evaluation::MulticlassClassificationEvaluator;
use crate::ml::param::MulticlassMetric;
use crate::ml::stage::Stage;
use crate::ml::{Evaluator, Pipeline, Transformer, traits};

/// Below this, one fold has so few rows that a single one can decide between two learners.
const FEW_ROWS: i64 = 5000;

pub(super) struct Folds<'a> {
    rows: &'a Rows,
    features: &'a [Feature],
    metric: Metric,
    /// For each fold used so far: every row's features, from stages fitted on the other folds.
    vectors: Vec<Cached>,
}

/// `learner`, reading the search's columns.
pub(super) fn with_columns(learner: &Stage) -> Stage {
    learner.clone().set("featuresCol", FEATURES).set("labelCol", CLASS)
}

impl<'a> Folds<'a> {
    /// Prepares the first fold, which is no part of the first trial's time.
    pub(super) fn new(rows: &'a Rows, features: &'a [Feature], metric: Metric) -> Result<Self> {
        let mut folds = Self { rows, features, metric, vectors: Vec::new() };
        folds.prepare_next()?;
        Ok(folds)
    }

    fn prepare_next(&mut self) -> Result<()> {
        let all = &self.rows.all.0;
        let stages = features::fit(self.features, &self.rows.outside(self.vectors.len())?)?;
        let vectors = Pipeline::fit_stages(stages, all)?.transform(all)?;
        let vectors = Cached::new(&vectors.select((FEATURES, CLASS, FOLD))?)?;
        vectors.0.count()?;
        self.vectors.push(vectors);
        Ok(())
    }

    /// Scores a trial on the first fold. In a small table, one that beats `leader` there must also
    /// beat it on all folds, and `leader`'s score is brought up to all folds for that.
    pub(super) fn score(
        &mut self,
        learner: &Stage,
        leader: Option<(&Stage, &mut Score)>,
    ) -> Result<Score> {
        let mut score = Score { metric: self.metric, folds: vec![self.validate(learner, 0)?] };
        let Some((leader, best)) = leader else { return Ok(score) };
        if self.rows.count >= FEW_ROWS || score.loss(1) >= best.loss(1) {
            return Ok(score);
        }
        let rest = (best.folds.len()..FOLDS).map(|fold| self.validate(leader, fold));
        best.folds.extend(rest.collect::<Result<Vec<_>>>()?);
        // Losses only add up, so a trial that has passed the leader's total can stop.
        while score.folds.len() < FOLDS && score.loss(FOLDS) < best.loss(FOLDS) {
            score.folds.push(self.validate(learner, score.folds.len())?);
        }
        Ok(score)
    }

    fn validate(&mut self, learner: &Stage, fold: usize) -> Result<f64> {
        while self.vectors.len() <= fold {
            self.prepare_next()?;
        }
        let (vectors, validates) = (&self.vectors[fold].0, col(FOLD).eq(fold as i64));
        let model = traits::fit(&with_columns(learner), &vectors.filter(!&validates)?)?;
        let score = MulticlassClassificationEvaluator::new()
            .set_label_col(CLASS)
            .set_eps(1.0 / self.rows.count as f64)
            .set_metric_name(match self.metric {
                Metric::LogLoss => MulticlassMetric::LogLoss,
                Metric::Accuracy => MulticlassMetric::Accuracy,
                Metric::F1 => MulticlassMetric::F1,
            })
            .evaluate(&traits::transform(&model, &vectors.filter(validates)?)?)?;
        if score.is_nan() { Err(refusal("its score is not a number")) } else { Ok(score) }
    }
}
