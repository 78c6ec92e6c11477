//! Exports the stages that transform one vector into another, and holds the linear algebra that the
//! models share.

use super::params::{export_error, numbers};
use super::{ColumnKind, Exporter, GraphColumn};
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::Tensor;

/// Computes `vectors × weights + biases`, with the shape `[rows, outputs]`. Spark's matrices are
/// outputs by inputs in column-major order, which is the order that `weights` needs.
pub(super) fn affine(graph: &mut Graph, vectors: &str, weights: &[f64], biases: &[f64]) -> String {
    let shape = [weights.len() / biases.len(), biases.len()];
    let products = graph.apply("MatMul", vectors, Tensor::doubles(&shape, weights.iter().copied()));
    graph.apply("Add", &products, Tensor::row(biases.iter().copied()))
}

/// Computes each row's squared distance to each centre, with the shape `[rows, centres]`. If a
/// centre has variances, each square is divided by its variance.
///
/// Multiplying the squares out would be quicker, but loses the digits of points far from 0.
pub(super) fn squared_distances(
    graph: &mut Graph,
    vectors: &str,
    centres: impl IntoIterator<Item = (Vec<f64>, Option<Vec<f64>>)>,
) -> String {
    let mut distances = Vec::new();
    for (centre, variances) in centres {
        let offsets = graph.apply("Sub", vectors, Tensor::row(centre));
        let mut squares = graph.op("Mul", &[&offsets, &offsets]);
        if let Some(variances) = variances {
            squares = graph.apply("Div", &squares, Tensor::row(variances));
        }
        distances.push(graph.reduce_rows("ReduceSum", &squares));
    }
    graph.along(1, "Concat", &distances)
}

/// One over each spread, or `instead` for a spread of 0.
fn inverses(spreads: Vec<f64>, instead: f64) -> Vec<f64> {
    spreads.into_iter().map(|spread| if spread == 0.0 { instead } else { 1.0 / spread }).collect()
}

/// Operators to apply in turn, each with a number for every feature. There is at least one.
type Steps = Vec<(&'static str, Vec<f64>)>;

impl Exporter {
    fn each_feature(&mut self, stage: &JvmObject, steps: Steps) -> Result<()> {
        let input: String = stage.call("getInputCol", ())?;
        let mut vectors = self.vectors(&input, steps[0].1.len())?.never_null();
        for (op, operands) in steps {
            // ONNX Runtime would round a lone factor of one dimension to a float, to merge it into
            // a `MatMul`.
            let operands = Tensor::doubles(&[1, operands.len()], operands);
            vectors.name = self.graph.apply(op, &vectors.name, operands);
        }
        self.add(stage.call("getOutputCol", ())?, vectors);
        Ok(())
    }

    /// Subtracts a centre and divides by a spread. Each argument names the param that enables that
    /// step, and the attribute that holds its values.
    fn standardise(
        &mut self,
        stage: &JvmObject,
        centre: [&str; 2],
        spread: [&str; 2],
    ) -> Result<()> {
        let mut centres = numbers(stage, centre[1])?;
        if !stage.call::<bool>(centre[0], ())? {
            centres.fill(0.0);
        }
        let mut steps = vec![("Sub", centres)];
        if stage.call(spread[0], ())? {
            steps.push(("Mul", inverses(numbers(stage, spread[1])?, 0.0)));
        }
        self.each_feature(stage, steps)
    }

    pub(super) fn standard_scaler(&mut self, stage: &JvmObject) -> Result<()> {
        self.standardise(stage, ["getWithMean", "mean"], ["getWithStd", "std"])
    }

    pub(super) fn robust_scaler(&mut self, stage: &JvmObject) -> Result<()> {
        self.standardise(stage, ["getWithCentering", "median"], ["getWithScaling", "range"])
    }

    pub(super) fn max_abs_scaler(&mut self, stage: &JvmObject) -> Result<()> {
        self.each_feature(stage, vec![("Mul", inverses(numbers(stage, "maxAbs")?, 1.0))])
    }

    pub(super) fn min_max_scaler(&mut self, stage: &JvmObject) -> Result<()> {
        let (min, max): (f64, f64) = (stage.call("getMin", ())?, stage.call("getMax", ())?);
        let (least, most) = (numbers(stage, "originalMin")?, numbers(stage, "originalMax")?);
        // A feature that never varied goes to the middle.
        let line = |(least, most): (&f64, f64)| match most - least {
            0.0 => (0.0, (min + max) / 2.0),
            range => ((max - min) / range, min),
        };
        let (slopes, starts) = least.iter().zip(most).map(line).unzip();
        self.each_feature(stage, vec![("Sub", least), ("Mul", slopes), ("Add", starts)])
    }

    pub(super) fn idf(&mut self, stage: &JvmObject) -> Result<()> {
        self.each_feature(stage, vec![("Mul", numbers(stage, "idf")?)])
    }

    pub(super) fn elementwise_product(&mut self, stage: &JvmObject) -> Result<()> {
        self.each_feature(stage, vec![("Mul", numbers(stage, "getScalingVec")?)])
    }

    fn vectors_of_any_size(&mut self, stage: &JvmObject) -> Result<GraphColumn> {
        let input: String = stage.call("getInputCol", ())?;
        Ok(self
            .column_of(&input, "vectors", |kind| matches!(kind, ColumnKind::Vector(_)))?
            .never_null())
    }

    pub(super) fn normalizer(&mut self, stage: &JvmObject) -> Result<()> {
        let (vectors, p) = (self.vectors_of_any_size(stage)?, stage.call::<f64>("getP", ())?);
        let graph = &mut self.graph;
        let sizes = graph.op("Abs", &[&vectors.name]);
        let norm = if p.is_infinite() {
            graph.reduce_rows("ReduceMax", &sizes)
        } else {
            let powers = graph.apply("Pow", &sizes, Tensor::double(p));
            let sum = graph.reduce_rows("ReduceSum", &powers);
            graph.apply("Pow", &sum, Tensor::double(p.recip()))
        };
        let (is_zero, one) = (graph.apply("Equal", &norm, Tensor::double(0.0)), graph.double(1.0));
        let norm = graph.op("Where", &[&is_zero, &one, &norm]);
        let scaled = graph.op("Div", &[&vectors.name, &norm]);
        self.add(stage.call("getOutputCol", ())?, vectors.derived(scaled, vectors.kind));
        Ok(())
    }

    pub(super) fn pca(&mut self, stage: &JvmObject) -> Result<()> {
        let components = stage.term().call("pc", ());
        let size = stage.jvm().eval::<i32>(&components.call("numCols", ()))? as usize;
        let weights: Vec<f64> =
            stage.jvm().eval(&components.call("transpose", ()).call("toArray", ()))?;
        let input: String = stage.call("getInputCol", ())?;
        let vectors = self.vectors(&input, weights.len() / size)?.never_null();
        let projected = affine(&mut self.graph, &vectors.name, &weights, &vec![0.0; size]);
        self.add(
            stage.call("getOutputCol", ())?,
            vectors.derived(projected, ColumnKind::Vector(Some(size))),
        );
        Ok(())
    }

    pub(super) fn vector_slicer(&mut self, stage: &JvmObject) -> Result<()> {
        if !stage.call::<Vec<String>>("getNames", ())?.is_empty() {
            return Err(export_error("a tensor's features have no names; use `set_indices`"));
        }
        let vectors = self.vectors_of_any_size(stage)?;
        let indices: Vec<i64> = stage.call("getIndices", ())?;
        let kind = ColumnKind::Vector(Some(indices.len()));
        let slice = self.graph.pick(&vectors.name, Tensor::indices(indices));
        self.add(stage.call("getOutputCol", ())?, vectors.derived(slice, kind));
        Ok(())
    }

    pub(super) fn vector_size_hint(&mut self, stage: &JvmObject) -> Result<()> {
        let column: String = stage.call("getInputCol", ())?;
        let vectors = self.vectors(&column, stage.call::<i32>("getSize", ())? as usize)?;
        self.add(column, vectors.never_null());
        Ok(())
    }
}
