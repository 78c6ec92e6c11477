//! Predicts the missing grades from SQL. The model runs in the Rust worker.

use anyhow::Result;
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;

use crate::etl::format_counts;
use crate::output::Output;

pub(crate) fn run(spark: &SparkSession, output: &Output) -> Result<()> {
    output.read(spark, "ungraded")?.create_or_replace_temp_view("ungraded")?;
    let model = OnnxModel::from_file(output.0.join("model.onnx"))?;
    spark.udf().register("PredictGrade", model.udf())?;

    let query = "SELECT *, PredictGrade(type, codes, critical, score).label AS predicted_grade
                 FROM ungraded";
    let enriched = spark.sql(query)?.cache()?;
    println!("Predicted the grades of {} inspections", enriched.count()?);
    let grades: Vec<(String, i64)> = enriched.group_by("predicted_grade").count()?.collect_as()?;
    println!("  {}\n", format_counts(&grades.into_iter().collect()));
    output.write("enriched", &enriched)
}
