//! Exports the raw score that a linear model, boosted trees or a factorisation machine compute for
//! a row. It is a regressor's prediction, or a binary classifier's margin.

use super::params::{export_error, numbers};
use super::trees;
use super::vectors::affine;
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::Tensor;

/// Returns the raw score, with the shape `[rows, 1]`.
pub(super) fn of(graph: &mut Graph, model: &JvmObject, features: &str) -> Result<String> {
    let class = model.class_name()?;
    match class.rsplit('.').next().unwrap_or_default() {
        "GBTClassificationModel" | "GBTRegressionModel" => boosted(graph, model, features),
        "FMClassificationModel" | "FMRegressionModel" => factorised(graph, model, features),
        "GeneralizedLinearRegressionModel"
        | "LinearRegressionModel"
        | "LinearSVCModel"
        | "LogisticRegressionModel" => line(graph, model, "coefficients", features),
        other => Err(export_error(format!(
            "it holds a {other}; give it a linear model, boosted trees or a factorisation machine"
        ))),
    }
}

fn line(graph: &mut Graph, model: &JvmObject, weights: &str, features: &str) -> Result<String> {
    Ok(affine(graph, features, &numbers(model, weights)?, &[model.call("intercept", ())?]))
}

fn boosted(graph: &mut Graph, model: &JvmObject, features: &str) -> Result<String> {
    let predictions = trees::read(model)?.predictions(graph, features)?;
    let weights = Tensor::row(model.call::<Vec<f64>>("treeWeights", ())?);
    let weighted = graph.apply("Mul", &predictions, weights);
    let total = trees::total(graph, &weighted);
    Ok(graph.column(&total))
}

/// The sum of all pairwise products is half of the square of the sum minus the sum of the squares.
fn factorised(graph: &mut Graph, model: &JvmObject, features: &str) -> Result<String> {
    let factors: JvmObject = model.call("factors", ())?;
    let zeros = vec![0.0; factors.call::<i32>("numCols", ())? as usize];
    let factors = numbers(&factors, "transpose")?;
    let squared_factors: Vec<_> = factors.iter().map(|factor| factor * factor).collect();

    let sums = affine(graph, features, &factors, &zeros);
    let [squared_sums, squares] = [sums.as_str(), features].map(|x| graph.op("Mul", &[x, x]));
    let summed_squares = affine(graph, &squares, &squared_factors, &zeros);
    let twice = graph.op("Sub", &[&squared_sums, &summed_squares]);
    let twice = graph.reduce_rows("ReduceSum", &twice);
    let pairs = graph.apply("Mul", &twice, Tensor::double(0.5));
    let singles = line(graph, model, "linear", features)?;
    Ok(graph.op("Add", &[&singles, &pairs]))
}
