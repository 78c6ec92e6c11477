//! Reads the city's file as lines, and parses each in Rust on the executors.

use std::path::Path;

use anyhow::{Context, Result};
use firesteel::prelude::*;
use firesteel::sniff::{CsvOptions, Dialect};
use serde::{Deserialize, Serialize};

#[derive(Debug, SparkType)]
pub(crate) struct Inspection {
    id: i64,
    result: String,
    violations: String,
}

/// How this file is written, and the index of each field in a line.
#[derive(Serialize, Deserialize)]
struct Layout {
    dialect: Dialect,
    id: usize,
    result: usize,
    violations: usize,
}

#[udf]
fn parse(#[state] layout: &Layout, line: &str) -> Result<Inspection> {
    let Dialect { separator, quote, escape, .. } = layout.dialect;
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator as u8)
        .quoting(quote.is_some())
        .quote(quote.unwrap_or('"') as u8)
        .escape(escape.map(|escape| escape as u8))
        .from_reader(line.as_bytes());
    let record = reader.records().next().context("a line is empty")??;
    let field = |index| record.get(index).unwrap_or_default().trim();
    let id = field(layout.id);
    Ok(Inspection {
        id: id.parse().with_context(|| format!("the inspection id {id:?} is no whole number"))?,
        result: field(layout.result).to_owned(),
        violations: field(layout.violations).to_owned(),
    })
}

pub(crate) fn read(spark: &SparkSession, file: &Path) -> Result<Dataset<Inspection>> {
    let csv = spark.read().sniff_csv_with_options(file, &CsvOptions::new().all_text(true))?;
    let layout = Layout {
        dialect: csv.dialect().clone(),
        id: csv.field_index("inspection id")?,
        result: csv.field_index("results")?,
        violations: csv.field_index("violations")?,
    };
    Ok(csv.lines()?.map(parse::with(layout))?)
}
