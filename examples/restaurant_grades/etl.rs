//! From a row for each violation to a row for each inspection.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use firesteel::functions::{collect_set, concat_ws, sort_array, trim, upper};
use firesteel::prelude::*;
use serde_json::json;

use crate::output::{CSV, Output};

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
const NULLS: [&str; 5] = ["", "NA", "N/A", "NULL", "NaN"];

pub(crate) fn run(spark: &SparkSession, input: &Path, output: &Output) -> Result<()> {
    // Everything is read and checked before anything is written, so bad input costs no result.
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
    grades.iter().for_each(|(grade, count)| println!("    {grade}: {count}"));
    println!("  {ungraded_rows} ungraded inspections\n");
    output.write_summary(&json!({
        "rows": rows,
        "graded": graded_rows,
        "grades": grades,
        "ungraded": ungraded_rows,
        "critical": critical,
    }))
}

/// The number of rows in the file, and its inspections.
fn read(spark: &SparkSession, input: &Path) -> Result<(i64, DataFrame)> {
    // Spark notices a row with too many or too few fields only if it parses them all.
    spark.conf().set("spark.sql.csv.parser.columnPruning.enabled", false)?;
    let padding = [("ignoreLeadingWhiteSpace", true), ("ignoreTrailingWhiteSpace", true)];
    let file = spark.read().options(CSV).options(padding).csv(input)?;
    let header = file.columns()?;
    ensure!(!header.is_empty(), "it is empty");

    let mut columns = Vec::new();
    for (published, ours) in COLUMNS {
        let is_it = |name: &&String| name.trim().to_uppercase().replace('_', " ") == published;
        let Some(name) = header.iter().find(is_it) else {
            bail!(
                "it has no column {published} or {}; it must be UTF-8, with commas, and start \
                 with its header, but it starts with {:?}",
                published.to_lowercase().replace(' ', "_"),
                header.join(",").chars().take(100).collect::<String>()
            );
        };
        let value = trim(col(name));
        columns.push(when(!value.isin(NULLS), value).alias(ours));
    }
    let violations = file.select(columns)?.na().drop_all()?.local_checkpoint();
    let violations = violations.context(
        "a row can't be read; look for a stray comma or quote, or two kinds of line end",
    )?;
    let rows = violations.count()?;
    ensure!(rows > 0, "it is empty but for its header");

    let is_flag = upper("flag").isin(CRITICAL.into_iter().chain(NOT_CRITICAL));
    check(&violations, "flag", is_flag, "Y, N, Critical, Not Critical or Not Applicable")?;
    check(&violations, "score", col("score").rlike(r"^-?\d{1,9}(\.0*)?$"), "a whole number")?;

    let critical = upper("flag").isin(CRITICAL).cast("int").alias("critical");
    let score = col("score").cast("double").cast("int").alias("score");
    let inspections = violations
        .na()
        .drop()?
        .group_by(("name", "date", "type", critical, score, upper("grade").alias("grade")))
        .agg(concat_ws(",", sort_array(collect_set("code"))).alias("codes"))?
        .select(("type", "codes", "critical", "score", "grade"))?
        .repartition(1)?
        .cache()?;
    ensure!(inspections.count()? > 0, "none of its {rows} rows has a value in every needed column");
    Ok((rows, inspections))
}

/// Fails at a value that would otherwise be misread.
fn check(violations: &DataFrame, column: &str, is_valid: Column, wanted: &str) -> Result<()> {
    let wrong = violations.filter(!is_valid)?.select((column, "name"))?.limit(1)?;
    if let Some((value, name)) = wrong.collect_as::<(String, Option<String>)>()?.pop() {
        bail!("the {column} of {:?} is {value:?}; it must be {wanted}", name.unwrap_or_default());
    }
    Ok(())
}
