//! The published zone: Delta tables of suppliers and expense types, and the facts that refer to them.

use std::path::Path;

use anyhow::Result;
use firesteel::chrono::{Datelike, NaiveDate};
use firesteel::delta::DeltaTable;
use firesteel::functions::{row_number, xxhash64};
use firesteel::prelude::*;
use firesteel::sql::Window;

/// The columns that identify a payment within a month. All but the date may be null.
const KEY: [&str; 5] = ["date", "supplier_id", "expense_type_id", "expense_area", "reference"];

/// Replaces the month's facts with `payments`. Returns whether that changed any row, and the number
/// of facts in all months.
pub(crate) fn write(payments: &DataFrame, month: NaiveDate, zone: &Path) -> Result<(bool, i64)> {
    add_names(payments, "supplier", &zone.join("suppliers"))?;
    add_names(payments, "expense_type", &zone.join("expense_types"))?;

    // The lines of one invoice can have the same key, and even the same amount.
    let line = row_number().over(Window::partition_by(KEY).order_by("amount"));
    let new = (payments.with_columns(["supplier", "expense_type"].map(id))?)
        .select((KEY, line.alias("line"), "amount", "year", "month"))?
        .alias("new")?;
    let spend = open(&new, &zone.join("spend"), &["year", "month"])?.alias("old")?;
    let in_month = col("old.year").eq(month.year()) & col("old.month").eq(month.month() as i32);

    // A merge that may delete rewrites the month's files, even if it finds nothing to do.
    let both = spend.to_df()?.filter(&in_month)?.union_by_name(&new)?;
    let changed = !both.group_by(both.columns()?).count()?.filter("count = 1")?.is_empty()?;
    if changed {
        let same = |name| col(format!("old.{name}")).eq_null_safe(col(format!("new.{name}")));
        let matches = KEY.into_iter().fold(&in_month & same("line"), |all, name| all & same(name));
        (spend.merge(&new, matches))
            .when_matched_update_with_condition(!same("amount"), [("amount", "new.amount")])
            .when_not_matched_insert_all()
            .when_not_matched_by_source_delete_with_condition(in_month)
            .execute()?;
    }
    Ok((changed, spend.to_df()?.count()?))
}

/// An id is its name's hash, so it does not depend on the order of the loads.
fn id(name: &str) -> (String, Column) {
    (format!("{name}_id"), when(col(name).is_not_null(), xxhash64(name)))
}

fn add_names(payments: &DataFrame, name: &str, path: &Path) -> Result<()> {
    let (id_name, id) = id(name);
    let names = payments.filter(col(name).is_not_null())?.select((id.alias(id_name), name))?;
    (open(&names, path, &[])?.alias("old")?)
        .merge(&names.distinct()?.alias("new")?, format!("old.{name} = new.{name}"))
        .when_not_matched_insert_all()
        .execute()?;
    Ok(())
}

/// The table at `path`. The first load creates it, with the columns of `like`.
fn open(like: &DataFrame, path: &Path, partitions: &[&str]) -> Result<DeltaTable> {
    let table = DeltaTable::create_if_not_exists(like.spark_session()).location(path);
    Ok(table.add_columns(like.schema()?).partitioned_by(partitions).execute()?)
}
