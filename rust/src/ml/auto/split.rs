//! Assigns a search's rows to stratified folds.
//!
//! A row that has a copy among the training rows is easy to predict from memory, so rows with equal
//! features share a fold. That would be wrong for features with few values, where new data repeats
//! the same rows too: a learner would never see the values that it is scored on. So a combination
//! of features that is common is spread over the folds.

use super::columns::LABEL;
use crate::Result;
use crate::functions::{coalesce, col, count, expr, lit, max, min};
use crate::sql::{Column, DataFrame};

/// The fold in which a row is used for validation. It is used for training in the others.
pub(super) const FOLD: &str = "automl_fold";
pub(super) const FOLDS: usize = 5;

/// A hash of a row's features.
const GROUP: &str = "automl_group";
/// MLlib runs many short jobs, so a small table is quickest in few partitions.
const ROWS_PER_PARTITION: i64 = 50_000;
/// A combination of features is common if it has this many rows, or else a hundredth of all.
const MIN_COMMON_ROWS: i64 = 20;

/// Adds [`FOLD`] to the `rows` labelled rows of `table`, whose features are `columns`, in SQL.
///
/// The folds and the order follow from the rows' values and the seed alone, not from the input's
/// order or partitioning.
pub(super) fn with_folds(
    table: &DataFrame,
    columns: &[String],
    rows: i64,
    seed: i64,
) -> Result<DataFrame> {
    let columns = columns.join(", ");
    let partitions = (rows / ROWS_PER_PARTITION + 1) as usize;
    // Sorted by label, every fifth row is a fifth of each class or range.
    let sorted = |rows: &DataFrame, labels: Vec<Column>, hash: Column| {
        rows.repartition_with_columns(partitions, &hash)?.sort_within_partitions((labels, hash))
    };
    let round_robin_fold = expr(format!("(monotonically_increasing_id() + 1) % {FOLDS}"));
    let row_hash = expr(format!("xxhash64({seed}L, {LABEL}, {columns})"));

    let keyed = table.with_column(GROUP, expr(format!("xxhash64({seed}L, {columns})")))?;
    let groups = keyed.group_by(GROUP).agg((
        count(lit(1)).alias("copies"),
        min(LABEL).alias("min_label"),
        max(LABEL).alias("max_label"),
    ))?;
    let is_rare = col("copies").lt((rows / 100).clamp(FOLDS as i64, MIN_COMMON_ROWS));
    let counts = groups.agg((count(lit(1)), max(&is_rare & col("copies").gt(1))))?;
    let (combinations, has_copies) = counts.collect_as::<(i64, bool)>()?[0];
    if !has_copies || combinations < 2 * FOLDS as i64 {
        return sorted(table, vec![col(LABEL)], row_hash)?.with_column(FOLD, round_robin_fold);
    }

    let rare =
        sorted(&groups.filter(is_rare)?, vec![col("min_label"), col("max_label")], col(GROUP))?;
    let rare = rare.select((GROUP, round_robin_fold.alias(FOLD)))?;
    let joined = keyed.left_join(rare, GROUP)?.drop(GROUP)?;
    sorted(&joined, vec![col(LABEL)], row_hash)?
        .with_column(FOLD, coalesce((FOLD, round_robin_fold)))
}
