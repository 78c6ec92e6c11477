//! `Pipeline` and `PipelineModel`: stages that run one after another.

use super::macros::wrapper;
use super::stage::{ParamValue, Stage, simple_name};
use super::{Estimator, PipelineStage, Transformer};
use crate::bridge::Term;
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
    estimator Pipeline -> PipelineModel = "Pipeline"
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
        if let Some(ParamValue::Plain(_)) = self.0.param("stages") {
            let mixed =
                "a pipeline's stages were set by name and then added to; use `add_stage` alone";
            return Self(self.0.set("stages", Term::failed(Error::invalid(mixed))));
        }
        let stages = [self.stages(), &[stage]].concat();
        Self(self.0.with("stages", ParamValue::Stages(stages)))
    }

    fn stages(&self) -> &[Stage] {
        match self.0.param("stages") {
            Some(ParamValue::Stages(stages)) => stages,
            _ => &[],
        }
    }

    /// The class of each stage, such as `StringIndexer`.
    pub fn stage_names(&self) -> Vec<String> {
        names(self.stages())
    }

    /// The stage at `index`, counting from 0, which must be a `T`.
    #[track_caller]
    pub fn stage<T: PipelineStage>(&self, index: usize) -> Result<T> {
        pick(self.stages(), Some(index))
    }
}

wrapper! {
    /// A fitted [`Pipeline`]. The [module's example](super) makes and uses one.
    model PipelineModel = "PipelineModel"
}

impl PipelineModel {
    /// The class of each stage, such as `StringIndexerModel`.
    #[track_caller]
    pub fn stage_names(&self) -> Result<Vec<String>> {
        Ok(names(&self.0.stages("stages")?))
    }

    /// The stage at `index`, counting from 0, which must be a `T`.
    #[track_caller]
    pub fn stage<T: Transformer>(&self, index: usize) -> Result<T> {
        pick(&self.0.stages("stages")?, Some(index))
    }

    /// The first stage that is a `T`.
    #[track_caller]
    pub fn find_stage<T: Transformer>(&self) -> Result<T> {
        pick(&self.0.stages("stages")?, None)
    }
}

fn names(stages: &[Stage]) -> Vec<String> {
    stages.iter().map(|stage| stage.name().to_owned()).collect()
}

#[track_caller]
fn pick<T: PipelineStage>(stages: &[Stage], index: Option<usize>) -> Result<T> {
    let mut wanted = stages.iter().enumerate().filter(|(i, _)| index.is_none_or(|at| at == *i));
    if let Some(found) = wanted.find_map(|(_, stage)| stage.clone().downcast().ok()) {
        return Ok(found);
    }
    let names = stages.iter().enumerate().map(|(i, stage)| format!("{i} {}", stage.name()));
    let message = format!(
        "the pipeline has no {}{}; its stages are: {}",
        simple_name(T::CLASS),
        index.map(|at| format!(" at {at}")).unwrap_or_default(),
        names.collect::<Vec<_>>().join(", ")
    );
    Err(Error::new(ErrorKind::Type, message).at_caller())
}
