//! From a row for each violation to a row for each inspection.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use firesteel::functions::{collect_set, concat_ws, sort_array, upper};
use firesteel::prelude::*;
use firesteel::sniff::CsvOptions;
use serde_json::json;

use crate::output::Output;

/// Each column that is kept, under the publisher's name and ours.
const COLUMNS: [(&str, &str); 7] = [
    ("DBA", "name"),
    ("INSPECTION DATE", "date"),
    ("INSPECTION TYPE", "type"),
    ("VIOLATION CODE", "code"),
    ("CRITICAL FLAG", "flag"),
    ("SCORE", "score"),
    ("GRADE", "grade"),
];
const CRITICAL: [&str; 2] = ["Y", "CRITICAL"];
const NOT_CRITICAL: [&str; 3] = ["N", "NOT CRITICAL", "NOT APPLICABLE"];
/// How the tools that a file may have passed through write a null.
const NULLS: [&str; 5] = ["NA", "N/A", "n/a", "NULL", "NaN"];

pub(crate) fn run(spark: &SparkSession, input: &Path, output: &Output) -> Result<()> {
    // Everything is read and checked before anything is written, so bad input leaves earlier
    // results intact.
    let (rows, inspections) =
        read(spark, input).with_context(|| format!("can't use {}", input.display()))?;
    let is_graded = col("grade").isin(["A", "B", "C"]);
    let (graded, ungraded) = (inspections.filter(&is_graded)?, inspections.filter(!is_graded)?);
    let grades: Vec<(String, i64)> = graded.group_by("grade").count()?.collect_as()?;
    let grades = BTreeMap::from_iter(grades);
    let (graded_rows, ungraded_rows) = (grades.values().sum::<i64>(), ungraded.count()?);
    let critical = graded.filter(col("critical").eq(1))?.count()?;

    output.write("graded", &graded)?;
    output.write("ungraded", &ungraded)?;
    println!("Read {rows} rows from {}", input.display());
    println!("  {graded_rows} graded inspections, {critical} of them with critical violations");
    println!("  {}", format_counts(&grades));
    println!("  {ungraded_rows} ungraded inspections\n");
    output.write_summary(&json!({
        "rows": rows,
        "graded": graded_rows,
        "grades": grades,
        "ungraded": ungraded_rows,
        "critical": critical,
    }))
}

/// Formats the number of inspections with each grade, as in `A: 195, B: 32`.
pub(crate) fn format_counts(grades: &BTreeMap<String, i64>) -> String {
    let counts: Vec<_> = grades.iter().map(|(grade, count)| format!("{grade}: {count}")).collect();
    counts.join(", ")
}

/// The number of rows in the file, and its inspections.
fn read(spark: &SparkSession, input: &Path) -> Result<(i64, DataFrame)> {
    // The rest stays text, so that an odd value in a column that is not used fails nothing.
    let options =
        CsvOptions::new().all_text(true).column_type("score", DataType::Integer).null_values(NULLS);
    let file = spark.read().sniff_csv_with_options(input, &options)?;
    let mut columns = Vec::new();
    for (published, ours) in COLUMNS {
        columns.push(file.col(published)?.alias(ours));
    }
    let violations = file.to_df().select(columns)?.local_checkpoint()?;
    let rows = violations.count()?;
    ensure!(rows > 0, "it is empty but for its header");
    check_flags(&violations)?;

    let critical = upper("flag").isin(CRITICAL).cast("int").alias("critical");
    let inspections = violations
        .na()
        .drop()?
        .group_by(("name", "date", "type", critical, "score", upper("grade").alias("grade")))
        .agg(concat_ws(",", sort_array(collect_set("code"))).alias("codes"))?
        .select(("type", "codes", "critical", "score", "grade"))?
        .repartition(1)?
        .cache()?;
    ensure!(inspections.count()? > 0, "none of its {rows} rows has a value in every needed column");
    Ok((rows, inspections))
}

/// Fails at a flag that would otherwise be taken for "not critical".
fn check_flags(violations: &DataFrame) -> Result<()> {
    let is_known = upper("flag").isin(CRITICAL.into_iter().chain(NOT_CRITICAL));
    let wrong = violations.filter(!is_known)?.select(("flag", "name"))?.limit(1)?;
    if let Some((flag, name)) = wrong.collect_as::<(String, Option<String>)>()?.pop() {
        bail!(
            "the flag of {:?} is {flag:?}; it must be Y, N, Critical, Not Critical or Not Applicable",
            name.unwrap_or_default()
        );
    }
    Ok(())
}
