//! The curated zone: the months that passed validation, a partition for each.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use firesteel::chrono::{Datelike, NaiveDate};
use firesteel::functions::{DateUnit, count_distinct, sum, trunc};
use firesteel::prelude::*;

use super::structured::File;

const THRESHOLD: i32 = 25_000;

/// The figures of a file that may be loaded.
#[derive(Debug)]
pub(crate) struct Valid {
    /// The first day of the month that it is the return for.
    pub(crate) month: NaiveDate,
    pub(crate) rows: i64,
    pub(crate) strays: i64,
    pub(crate) total: Decimal,
    pub(crate) suppliers: i64,
}

/// The columns and their types were checked when the file was read.
pub(crate) fn validate(file: &File) -> Result<Valid> {
    let months = file.payments.group_by(trunc("date", DateUnit::Month)).count()?;
    let months: Vec<(NaiveDate, i64)> = months.collect_as()?;
    let Some(&(month, within)) = months.iter().max_by_key(|(_, rows)| rows) else {
        match file.rejected.select("reason")?.limit(1)?.collect_as::<String>()?.first() {
            Some(reason) => bail!("none of its rows can be read; in the first, {reason}"),
            None => bail!("it has no rows"),
        }
    };
    let rows: i64 = months.iter().map(|(_, rows)| rows).sum();
    ensure!(
        within * 2 > rows,
        "its rows are dated in {} months, none of which has most of them; load a month at a time",
        months.len()
    );

    let totals = file.payments.group_by("supplier").agg(sum("amount").alias("total"))?;
    let low = totals.filter(col("supplier").is_not_null() & col("total").lt(THRESHOLD))?;
    let low: Vec<(String, Decimal)> = low.sort("supplier")?.collect_as()?;
    let low: Vec<_> = low.iter().map(|(name, total)| format!("{name} has £{total}")).collect();
    ensure!(
        low.is_empty(),
        "each supplier's total must reach £{THRESHOLD}, but {}",
        low.join("; ")
    );

    let figures = file.payments.agg((sum("amount"), count_distinct("supplier")))?;
    let (total, suppliers) = figures.collect_as()?[0];
    Ok(Valid { month, rows, strays: rows - within, total, suppliers })
}

/// Fails if the file lacks most of the payments that the zone has for its month, as a damaged file
/// or another body's does. A payment whose amount is corrected is still the same payment.
pub(crate) fn check_reissue(file: &File, month: NaiveDate, zone: &Path) -> Result<()> {
    let spark = file.payments.spark_session();
    let partition = zone.join(format!("year={}/month={}", month.year(), month.month()));
    if !spark.file_system().exists(&partition)? {
        return Ok(());
    }
    let new = file.payments.drop("amount")?;
    let old = spark.read().schema(new.schema()?).parquet(&partition)?;
    let (lost, held) = (old.except_all(&new)?.count()?, old.count()?);
    ensure!(
        lost * 2 <= held,
        "it would remove {lost} of the {held} payments of {}, and {} of its rows can't be read; if \
         it is the right file, pass --replace",
        month.format("%B %Y"),
        file.rejected.count()?
    );
    Ok(())
}

/// Replaces the month's partition alone, and returns the payments with its `year` and `month`.
pub(crate) fn write(payments: &DataFrame, month: NaiveDate, zone: &Path) -> Result<DataFrame> {
    let partition = [("year", lit(month.year())), ("month", lit(month.month() as i32))];
    let payments = payments.with_columns(partition)?;
    (payments.write().mode(SaveMode::Overwrite))
        .option("partitionOverwriteMode", "dynamic")
        .partition_by(["year", "month"])
        .parquet(zone)?;
    Ok(payments)
}
