//! An estimator with its hyperparameters, and how it is fitted to a search's columns.

use std::fmt;

use super::columns::TARGET;
use super::features::vector_size;
use super::vectors::FEATURES;
use crate::Result;
use crate::ml::feature::StandardScaler;
use crate::ml::stage::Stage;
use crate::ml::traits;
use crate::sql::DataFrame;

const SCALED: &str = "automl_scaled";

#[derive(Clone, Debug)]
pub(super) struct Learner {
    pub(super) stage: Stage,
    /// The size of a perceptron's hidden layer. The data determines its other layers' sizes.
    pub(super) hidden: Option<i32>,
}

impl Learner {
    pub(super) fn new(stage: Stage) -> Self {
        Self { stage, hidden: None }
    }

    /// Returns the fitted stages that predict from [`FEATURES`].
    pub(super) fn fit(&self, df: &DataFrame, classes: usize) -> Result<Vec<Stage>> {
        let learner = self.stage.clone().set("labelCol", TARGET);
        let Some(hidden) = self.hidden else {
            return Ok(vec![traits::fit(&learner.set("featuresCol", FEATURES), df)?]);
        };
        // Unlike the linear models, a perceptron does not scale its features itself.
        let scaler = StandardScaler::new().set_with_mean(true);
        let scaler = traits::fit(&scaler.set_input_col(FEATURES).set_output_col(SCALED).0, df)?;
        let layers = [vector_size(df, FEATURES)? as i32, hidden, classes as i32];
        let learner = learner.set("featuresCol", SCALED).set("layers", layers);
        let model = traits::fit(&learner, &traits::transform(&scaler, df)?)?;
        Ok(vec![scaler, model])
    }
}

impl fmt::Display for Learner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.stage)?;
        self.hidden.map_or(Ok(()), |units| write!(f, " with {units} hidden units"))
    }
}
