//! The structured zone: a file's six columns, typed, and the rows that can't be read.

use std::path::Path;

use anyhow::{Result, ensure};
use firesteel::functions::{struct_, to_json};
use firesteel::prelude::*;
use firesteel::sniff::{CsvOptions, DateOrder};

/// Every row of the file is in one of the two.
pub(crate) struct File {
    pub(crate) payments: DataFrame,
    /// `line`, `reason` and `text`.
    pub(crate) rejected: DataFrame,
}

pub(crate) fn read(spark: &SparkSession, input: &Path, day_first: bool) -> Result<File> {
    let mut options = CsvOptions::new()
        .all_text(true)
        .column_type("date", DataType::Date)
        .column_type("amount", DataType::decimal(18, 2))
        .set_aside(true);
    if day_first {
        options = options.date_order(DateOrder::DayFirst);
    }
    let csv = spark.read().sniff_csv_with_options(input, &options)?;
    if let Some(sign) = &csv.column("amount")?.currency {
        ensure!(["£", "GBP"].contains(&&**sign), "its amounts are in {sign}, and not in pounds");
    }
    let columns = (
        csv.col("date")?.alias("date"),
        csv.col("expense type")?.alias("expense_type"),
        csv.col("expense area")?.alias("expense_area"),
        csv.col("supplier")?.alias("supplier"),
        csv.col(["reference", "transaction number"])?.alias("reference"),
        csv.col("amount")?.alias("amount"),
    );
    let rows = csv.to_df().cache()?;

    let lacks = when(csv.col("date")?.is_null(), "it has no date")
        .when(csv.col("amount")?.is_null(), "it has no amount");
    let incomplete = (rows.filter(lacks.is_not_null())?)
        .select((lacks.alias("reason"), to_json(struct_("*")).alias("text")))?;
    let unreadable = csv.rejected()?.drop("file")?;
    Ok(File {
        payments: rows.filter(lacks.is_null())?.select(columns)?,
        rejected: unreadable.union_by_name_with_missing_columns(&incomplete)?.cache()?,
    })
}

impl File {
    /// Replaces the two folders, and returns the number of rejected rows.
    pub(crate) fn write(&self, payments: &Path, rejected: &Path) -> Result<i64> {
        self.payments.write().mode(SaveMode::Overwrite).parquet(payments)?;
        let count = self.rejected.count()?;
        if count > 0 {
            let writer = self.rejected.coalesce(1)?.write().mode(SaveMode::Overwrite);
            writer.option("header", true).option("escape", '"').csv(rejected)?;
        } else {
            self.rejected.spark_session().file_system().delete_recursive(rejected)?;
        }
        Ok(count)
    }
}
