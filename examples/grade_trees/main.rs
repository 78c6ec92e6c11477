//! Predicts the grade of a restaurant in Los Angeles County from its violations.
//!
//! It sums the violations for each inspection in SQL, keeps the violations as a table, and
//! compares a decision tree with a random forest, which it then tunes by cross-validation.
//!
//! A score is 100 less the points, and the grade follows from the score. So the high accuracy
//! shows that the plumbing works. It is no feat of modelling.

#[path = "../common/mod.rs"]
mod common;
mod sample;
mod violations;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use firesteel::ml::classification::{DecisionTreeClassifier, RandomForestClassifier};
use firesteel::ml::evaluation::MulticlassClassificationEvaluator;
use firesteel::ml::feature::{StringIndexer, VectorAssembler};
use firesteel::ml::param::{Impurity, MulticlassMetric};
use firesteel::ml::tuning::{CrossValidator, ParamGridBuilder};
use firesteel::ml::{Estimator, Evaluator, Pipeline, Transformer};
use firesteel::prelude::*;
use firesteel::types::Metadata;
use serde_json::{Map, json};

use common::Output;

/// Predicts the grade of a restaurant in Los Angeles County from its violations.
#[derive(Parser)]
struct Args {
    /// The CSV file "Restaurant and Market Health Violations", which is published at
    /// https://data.lacity.org, or a folder of such files [default: a generated sample]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// The local folder for the results
    #[arg(long, value_name = "DIR", default_value = "output/grade_trees")]
    output: PathBuf,

    /// The seed of the split, the forest and the folds
    #[arg(long, default_value_t = 1)]
    seed: i64,
}

const FEATURES: [&str; 2] = ["violations", "points"];
/// Enough for the test rows, and for each fold of the others, to have some.
const MIN_INSPECTIONS: i64 = 30;

const INSPECTIONS: &str = "
    SELECT facility, date, grade, score, count(*) AS violations, coalesce(sum(points), 0) AS points
    FROM input
    WHERE score >= 65 AND grade IS NOT NULL
    GROUP BY facility, date, grade, score
    HAVING count(*) <= 21";

fn main() -> ExitCode {
    common::exit(run(Args::parse()))
}

fn run(Args { input, output, seed }: Args) -> Result<()> {
    let output = Output(output);
    let input = input.map_or_else(|| output.write_sample("sample.csv", sample::csv()), Ok)?;
    let spark = SparkSession::builder().app_name("grade_trees").get_or_create()?;

    let violations = violations::read(&spark, &input)?;
    violations.create_temp_view("input")?;
    // The table is small, and in one partition the split is the same on any number of cores.
    let inspections = spark.sql(INSPECTIONS)?.repartition(1)?.cache()?;
    let grades: Vec<(String, i64)> =
        inspections.group_by("grade").count()?.sort("grade")?.collect_as()?;
    let total: i64 = grades.iter().map(|(_, count)| count).sum();
    ensure!(
        total >= MIN_INSPECTIONS && grades.len() > 1,
        "{} has {total} graded inspections with a score of 65 or more, in {} grades; learning \
         needs {MIN_INSPECTIONS}, in two grades",
        input.display(),
        grades.len()
    );
    // Only a file with enough inspections replaces the table of an earlier run.
    let writer = violations.write().mode(SaveMode::Overwrite);
    writer.option("path", output.path("violations").display()).save_as_table("violations")?;
    println!("{total} inspections:");
    grades.iter().for_each(|(grade, count)| println!("{count:>9}  {grade}"));

    let rows = Pipeline::new()
        .add_stage(StringIndexer::new().set_input_col("grade").set_output_col("label"))
        .add_stage(VectorAssembler::new().set_input_cols(FEATURES).set_output_col("features"))
        .fit(&inspections)?
        .transform(&inspections)?;
    let attribute = rows.schema()?.field("label")?.metadata().get::<Metadata>("ml_attr");
    let labels: Vec<String> = attribute.and_then(|it| it.get("vals")).context("no labels")?;
    println!("\nThe labels, from 0: {}", labels.join(", "));
    println!("The features, from 0: {}\n", FEATURES.join(", "));

    let [train, test] = rows.random_split_with_seed([0.7, 0.3], seed)?;
    let (train, test) = (train.cache()?, test.cache()?);
    let accuracy =
        MulticlassClassificationEvaluator::new().set_metric_name(MulticlassMetric::Accuracy);

    let tree = DecisionTreeClassifier::new().set_seed(seed).fit(&train)?;
    println!("{}", tree.to_debug_string()?);
    let predicted = tree.transform(&test)?;
    let confusion = confusion(&predicted, &labels)?;
    let tree_accuracy = accuracy.evaluate(&predicted)?;

    let forest = RandomForestClassifier::new().set_num_trees(30).set_seed(seed);
    let forest_accuracy = accuracy.evaluate(&forest.fit(&train)?.transform(&test)?)?;

    let grid = ParamGridBuilder::new()
        .add_grid(&forest, RandomForestClassifier::set_max_depth, [2, 4])
        .add_grid(
            &forest,
            RandomForestClassifier::set_impurity,
            [Impurity::Gini, Impurity::Entropy],
        )
        .build();
    let tuned = CrossValidator::new()
        .set_estimator(forest)
        .set_estimator_param_maps(grid.clone())
        .set_evaluator(accuracy.clone())
        .set_parallelism(2)
        .set_seed(seed)
        .fit(&train)?;
    println!("\nThe forest's accuracy over three folds:");
    for (params, metric) in grid.iter().zip(tuned.avg_metrics()?) {
        println!("  {metric:.4}  {params}");
    }
    let tuned_accuracy = accuracy.evaluate(&tuned.transform(&test)?)?;

    println!("\nAccuracy on the test rows:");
    println!("  {tree_accuracy:.4}  tree\n  {forest_accuracy:.4}  forest");
    println!("  {tuned_accuracy:.4}  tuned forest\n");
    output.write_summary(&json!({
        "inspections": total,
        "grades": Map::from_iter(grades.into_iter().map(|(grade, count)| (grade, count.into()))),
        "labels": labels,
        "confusion": confusion,
        "tree_accuracy": tree_accuracy,
        "forest_accuracy": forest_accuracy,
        "tuned_accuracy": tuned_accuracy,
    }))?;
    output.print_location();
    Ok(())
}

/// Counts the rows by true label, then by prediction, and prints that.
fn confusion(predicted: &DataFrame, labels: &[String]) -> Result<Vec<Vec<i64>>> {
    let mut matrix = vec![vec![0; labels.len()]; labels.len()];
    let counts = predicted.group_by(("label", "prediction")).count()?;
    for (label, prediction, count) in counts.collect_as::<(f64, f64, i64)>()? {
        matrix[label as usize][prediction as usize] = count;
    }
    println!("The tree's predictions (columns) for each true grade (rows):");
    println!("{:4}{}", "", String::from_iter(labels.iter().map(|label| format!("{label:>8}"))));
    for (label, row) in labels.iter().zip(&matrix) {
        println!("{label:>4}{}", String::from_iter(row.iter().map(|count| format!("{count:>8}"))));
    }
    Ok(matrix)
}
