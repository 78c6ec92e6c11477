//! Stages that run one after another.

use super::stage::{Stage, Value, wrapper};
use super::{Estimator, PipelineStage, Transformer};
use crate::bridge::JvmObject;
use crate::sql::DataFrame;
use crate::{Error, ErrorKind, Result};

wrapper! {
    /// Estimators and transformers that are fitted and applied in order.
    ///
    /// ```
    /// use firesteel::ml::Pipeline;
    /// use firesteel::ml::classification::LogisticRegression;
    /// use firesteel::ml::feature::VectorAssembler;
    ///
    /// let pipeline = Pipeline::new()
    ///     .add_stage(VectorAssembler::new().set_input_cols(["x"]).set_output_col("features"))
    ///     .add_stage(LogisticRegression::new().set_max_iter(10));
    /// assert!(pipeline.to_string().ends_with("LogisticRegression(maxIter=10)])"));
    /// ```
    estimator Pipeline -> PipelineModel = "org.apache.spark.ml.Pipeline"
}

impl Pipeline {
    /// Adds a stage after the others.
    pub fn add_stage(self, stage: impl PipelineStage) -> Self {
        self.add(stage.inner().clone())
    }

    /// Fits those of `stages` that are estimators.
    pub(super) fn fit_stages(stages: Vec<Stage>, df: &DataFrame) -> Result<PipelineModel> {
        stages.into_iter().fold(Self::new(), Self::add).fit(df)
    }

    fn add(self, stage: Stage) -> Self {
        let mut stages = match self.0.param("stages") {
            Some(Value::Stages(stages)) => stages.clone(),
            _ => Vec::new(),
        };
        stages.push(stage);
        Self(self.0.with("stages", Value::Stages(stages)))
    }
}

wrapper! {
    /// A fitted [`Pipeline`]. The [module's example](super) makes and uses one.
    model PipelineModel = "org.apache.spark.ml.PipelineModel"
}

impl PipelineModel {
    /// The class of each stage, such as `StringIndexerModel`.
    #[track_caller]
    pub fn stage_names(&self) -> Result<Vec<String>> {
        Ok(stages(&self.0, "stages")?.iter().map(|stage| stage.name().to_owned()).collect())
    }

    /// The stage at `index`, counting from 0, which must be a `T`.
    #[track_caller]
    pub fn stage<T: Transformer>(&self, index: usize) -> Result<T> {
        let stages = stages(&self.0, "stages")?;
        if let Some(stage) = stages.get(index).filter(|stage| stage.class() == T::CLASS) {
            return Ok(T::wrap(stage.clone()));
        }
        let names = stages.iter().enumerate().map(|(i, stage)| format!("{i} {}", stage.name()));
        let message = format!(
            "the pipeline has no {} at {index}; its stages are: {}",
            Stage::new(T::CLASS).name(),
            names.collect::<Vec<_>>().join(", ")
        );
        Err(Error::new(ErrorKind::Type, message).at_caller())
    }
}

/// The stages that the method `getter` of a pipeline gives.
#[track_caller]
pub(super) fn stages(pipeline: &Stage, getter: &str) -> Result<Vec<Stage>> {
    pipeline.attribute::<Vec<JvmObject>>(getter)?.into_iter().map(Stage::adopt).collect()
}
