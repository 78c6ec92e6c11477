//! Reads files of reviews.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use firesteel::prelude::*;
use firesteel::sniff::{CsvOptions, SniffedCsv};

const TEXT: [&str; 3] = ["ReviewText", "review", "text"];
const LABEL: [&str; 2] = ["Sentiment", "label"];

/// Every row is read at once and cached, so that an error in the file is reported with its name.
fn read(
    spark: &SparkSession,
    path: &Path,
    choose: impl FnOnce(&SniffedCsv) -> Result<DataFrame>,
) -> Result<DataFrame> {
    let read = || {
        let options = CsvOptions::new().all_text(true);
        let rows = choose(&spark.read().sniff_csv_with_options(path, &options)?)?.cache()?;
        ensure!(rows.count()? > 0, "it has no reviews");
        Ok(rows)
    };
    read().with_context(|| format!("can't use {}", path.display()))
}

/// A column `text`, which is null where a review is empty.
pub(crate) fn texts(spark: &SparkSession, path: &Path) -> Result<DataFrame> {
    read(spark, path, |csv| Ok(csv.to_df().select(csv.col(TEXT)?.alias("text"))?))
}

/// The columns `text` and `label`, of the rows that have both.
pub(crate) fn labelled(spark: &SparkSession, path: &Path) -> Result<DataFrame> {
    read(spark, path, |csv| {
        let columns = (csv.col(TEXT)?.alias("text"), csv.col(LABEL)?.alias("written"));
        let rows = csv.to_df().select(columns)?;
        let rows = rows.with_column("label", expr("try_cast(written AS DOUBLE)"))?;
        let faults = rows.agg((
            expr("min(written) FILTER (WHERE label IS NULL OR label NOT IN (0, 1))"),
            expr("count_if(text IS NULL OR written IS NULL)"),
        ))?;
        match &faults.collect_as::<(Option<String>, i64)>()?[0] {
            (Some(odd), _) => bail!("a sentiment is {odd:?}; it must be 1 (good) or 0 (bad)"),
            (None, 0) => {}
            (None, gaps) => {
                println!(
                    "Left out {gaps} rows of {} that lack a text or a sentiment",
                    path.display()
                );
            }
        }
        Ok(rows.select(("text", "label"))?.filter("text IS NOT NULL AND label IS NOT NULL")?)
    })
}
