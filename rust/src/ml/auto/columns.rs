//! The names of the columns in which a search keeps the label.

/// What learners predict: the label's number, or the index of its class among the labels.
pub(super) const TARGET: &str = "automl_target";

/// A copy of the user's label column.
pub(super) const LABEL: &str = "automl_label";
