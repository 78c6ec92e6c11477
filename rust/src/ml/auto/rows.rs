//! The labelled rows that a search learns from, and their division into training and validation.

use super::{AutoMl, Task, refusal};
use crate::Result;
use crate::functions::{col, expr};
use crate::ml::feature::StringIndexer;
use crate::ml::param::StringOrderType;
use crate::ml::prepare::quote;
use crate::ml::{Estimator, Transformer};
use crate::sql::DataFrame;

/// The position of a row's class among the labels.
pub(super) const CLASS: &str = "automl_class";
/// The fold in which a row validates. It trains in the others.
pub(super) const FOLD: &str = "automl_fold";
const LABEL: &str = "automl_label";

pub(super) const FOLDS: usize = 5;
/// MLlib runs many short jobs, so a small table is quickest in few partitions.
const ROWS_PER_PARTITION: i64 = 50_000;
/// More is a measurement or an identifier, and no class.
const MOST_CLASSES: usize = 1000;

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
    /// The feature columns, [`CLASS`] and [`FOLD`].
    pub(super) all: Cached,
    pub(super) count: i64,
    /// In alphabetical order.
    pub(super) labels: Vec<String>,
}

impl Rows {
    pub(super) fn new(search: &AutoMl, df: &DataFrame, features: &[String]) -> Result<Self> {
        let columns: Vec<_> = features.iter().map(|name| quote(name)).collect();
        let label = col(quote(&search.label)).cast("string").alias(LABEL);
        let labelled = df.select((&columns, label))?.filter(col(LABEL).is_not_null())?;
        let classes = labelled.group_by(LABEL).count()?.limit(MOST_CLASSES + 1)?;
        let count = check_classes(search, &classes.collect_as()?)?;

        // The order follows from the rows' values and the seed alone, not from how they came. Each
        // class is one run of rows, so every fifth row is a fifth of each.
        let hash = expr(format!("xxhash64({}L, {LABEL}, {})", search.seed, columns.join(", ")));
        let partitions = (count / ROWS_PER_PARTITION + 1) as usize;
        let fold = expr(format!("(monotonically_increasing_id() + 1) % {FOLDS}"));
        let ordered = labelled
            .repartition_with_columns(partitions, &hash)?
            .sort_within_partitions((LABEL, &hash))?
            .with_column(FOLD, fold)?;

        let indexer = StringIndexer::new().set_input_col(LABEL).set_output_col(CLASS);
        let indexer = indexer.set_string_order_type(StringOrderType::AlphabetAsc).fit(&labelled)?;
        let labels = indexer.labels_array()?.concat();
        Ok(Self { all: Cached::new(&indexer.transform(&ordered)?)?, count, labels })
    }

    /// The rows that train when `fold` validates.
    pub(super) fn outside(&self, fold: usize) -> Result<DataFrame> {
        self.all.0.filter(!col(FOLD).eq(fold as i64))
    }

    /// A lower bound on the rows that a trial trains on.
    pub(super) fn training_count(&self) -> i64 {
        self.count - self.count / FOLDS as i64 - 1
    }
}

/// The number of labelled rows, if a search can learn from these classes.
fn check_classes(search: &AutoMl, classes: &[(String, i64)]) -> Result<i64> {
    let label = &search.label;
    let count = classes.iter().map(|(_, rows)| rows).sum();
    Err(refusal(match classes {
        [] => format!("there is nothing to learn from: no row has a value in the label `{label}`"),
        [(only, _)] => format!(
            "the label `{label}` has one class, {only:?}; a classifier needs rows of at least two"
        ),
        _ if classes.len() > MOST_CLASSES => format!(
            "the label `{label}` has over {MOST_CLASSES} different values; group them into classes"
        ),
        [_, _, _, ..] if search.task == Task::Binary => format!(
            "the label `{label}` has {} classes, and the task is binary; use `Task::Multiclass`",
            classes.len()
        ),
        _ if count < FOLDS as i64 => format!(
            "{count} rows have a label, which is too few to train on and to validate; give at \
             least {FOLDS}"
        ),
        _ => return Ok(count),
    }))
}
