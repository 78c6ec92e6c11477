//! The labelled rows that a search learns from, and their division into training and validation.

use super::columns::{LABEL, TARGET};
use super::split::{FOLD, FOLDS, with_folds};
use super::task::model_error;
use super::{AutoMl, Task};
use crate::Result;
use crate::functions::{col, count, count_distinct, max, min};
use crate::ml::Transformer;
use crate::ml::feature::StringIndexerModel;
use crate::ml::prepare::quote;
use crate::sql::DataFrame;
use crate::types::DataType;

/// A label with more distinct values is a measurement or an identifier rather than a class.
const MAX_CLASSES: usize = 1000;

/// A DataFrame that is cached until this is dropped.
pub(super) struct Cached(pub(super) DataFrame);

impl Cached {
    pub(super) fn new(df: &DataFrame) -> Result<Self> {
        df.persist().map(Self)
    }
}

impl Drop for Cached {
    fn drop(&mut self) {
        let _ = self.0.unpersist();
    }
}

pub(super) struct Rows {
    /// The feature columns, [`TARGET`] and [`FOLD`].
    pub(super) all: Cached,
    pub(super) count: i64,
    /// In alphabetical order. A regression has none.
    pub(super) labels: Vec<String>,
    /// Whether the search has `max_trials`, and so must give the same result on every run.
    pub(super) is_reproducible: bool,
}

impl Rows {
    pub(super) fn new(search: &AutoMl, df: &DataFrame, features: &[String]) -> Result<Self> {
        let columns: Vec<_> = features.iter().map(|name| quote(name)).collect();
        let (label, is_regression) = (quote(&search.label), search.task == Task::Regression);
        let schema = df.schema()?;
        let data_type = schema.field(&search.label)?.data_type();
        let has_nan = matches!(data_type, DataType::Float | DataType::Double);
        let label = match data_type {
            _ if !is_regression => col(label).cast("string"),
            number if number.is_numeric() => col(label).cast("double"),
            other => {
                return Err(model_error(format!(
                    "the label `{}` is of type {other}, and a regression needs numbers; cast it, \
                     or use `Task::Multiclass`",
                    search.label
                )));
            }
        };
        // A NaN label is missing, like a null. The string "NaN" is an ordinary class.
        let mut is_known = label.is_not_null();
        if has_nan {
            is_known = is_known & !col(quote(&search.label)).is_nan();
        }
        let labelled = df.filter(is_known)?.select((&columns, label.alias(LABEL)))?;
        let (count, labels) = if is_regression {
            (check_numbers(search, &labelled)?, Vec::new())
        } else {
            let classes = labelled.group_by(LABEL).count()?.limit(MAX_CLASSES + 1)?;
            let mut classes = classes.collect_as()?;
            classes.sort();
            (
                check_classes(search, &classes)?,
                classes.into_iter().map(|(class, _)| class).collect(),
            )
        };

        let ordered = with_folds(&labelled, &columns, count, search.seed)?;
        if search.metric.is_area() {
            check_folds(search, &ordered)?;
        }

        let all = if is_regression {
            ordered.with_column(TARGET, col(LABEL))?
        } else {
            let indexer = StringIndexerModel::from_labels(df.spark_session(), &labels)?;
            indexer.set_input_col(LABEL).set_output_col(TARGET).transform(&ordered)?
        };
        Ok(Self {
            all: Cached::new(&all)?,
            count,
            labels,
            is_reproducible: search.max_trials.is_some(),
        })
    }

    /// The training rows when `fold` is the validation fold.
    pub(super) fn training_rows(&self, fold: usize) -> Result<DataFrame> {
        self.all.0.filter(!col(FOLD).eq(fold as i64))
    }

    /// About how many rows a trial trains on.
    pub(super) fn training_count(&self) -> i64 {
        self.count - self.count / FOLDS as i64 - 1
    }
}

/// Checks that a classifier can learn these classes, and returns the number of labelled rows.
fn check_classes(search: &AutoMl, classes: &[(String, i64)]) -> Result<i64> {
    let (label, metric) = (&search.label, search.metric);
    let count = classes.iter().map(|(_, rows)| rows).sum();
    let rare = classes.iter().find(|(_, rows)| metric.is_area() && *rows < FOLDS as i64);
    Err(model_error(match (classes, rare) {
        ([(only, _)], _) => format!(
            "the label `{label}` has one class, {only:?}; a classifier needs rows of at least two"
        ),
        _ if classes.len() > MAX_CLASSES => format!(
            "the label `{label}` has over {MAX_CLASSES} different values; group them into \
             classes, or use `Task::Regression`"
        ),
        ([_, _, _, ..], _) if search.task == Task::Binary => format!(
            "the label `{label}` has {} classes, and the task is binary; use `Task::Multiclass`",
            classes.len()
        ),
        (_, Some((class, rows))) => format!(
            "the class {class:?} has {rows} rows, and {metric} needs {FOLDS} of each; choose \
             another metric"
        ),
        _ => return check_count(label, count),
    }))
}

/// An area under a curve needs both classes in each fold, and copies of a row share one.
fn check_folds(search: &AutoMl, rows: &DataFrame) -> Result<()> {
    let folds = rows.group_by(LABEL).agg(count_distinct(FOLD))?.collect_as::<(String, i64)>()?;
    match folds.iter().find(|(_, folds)| *folds < FOLDS as i64) {
        None => Ok(()),
        Some((class, _)) => Err(model_error(format!(
            "the class {class:?} has too few different rows for {}, which needs {FOLDS} of each \
             class; choose another metric",
            search.metric
        ))),
    }
}

/// Checks that a regression can learn these labels, and returns the number of labelled rows.
fn check_numbers(search: &AutoMl, labelled: &DataFrame) -> Result<i64> {
    let label = &search.label;
    let range = labelled.agg((count(LABEL), min(LABEL), max(LABEL)))?;
    match range.collect_as::<(i64, Option<f64>, Option<f64>)>()?[..] {
        [(_, Some(lowest), Some(highest))] if lowest.is_infinite() || highest.is_infinite() => {
            Err(model_error(format!("the label `{label}` has infinite values; make them null")))
        }
        [(_, Some(lowest), Some(highest))] if lowest == highest => Err(model_error(format!(
            "the label `{label}` is {lowest} in every row, so there is nothing to predict"
        ))),
        [(count, ..)] => check_count(label, count),
        _ => check_count(label, 0),
    }
}

fn check_count(label: &str, count: i64) -> Result<i64> {
    Err(model_error(match count {
        0 => format!("there is nothing to learn from: no row has a value in the label `{label}`"),
        _ if count < FOLDS as i64 => format!(
            "{count} rows have a label, which is too few to train on and to validate; give at \
             least {FOLDS}"
        ),
        _ => return Ok(count),
    }))
}
