//! `AutoMl`: automatic feature preparation, model selection and hyperparameter search.

mod budget;
mod candidates;
mod columns;
mod features;
mod folds;
mod learner;
mod metric;
mod options;
mod rows;
mod runner;
mod search;
mod split;
mod task;
mod trial;
mod vectors;

pub use metric::Metric;
pub use options::{AutoMl, FeatureKind};
pub use search::Search;
pub use task::Task;
pub use trial::{Outcome, Trial};
