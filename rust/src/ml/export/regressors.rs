//! Exports the models that predict one number for each row: the regressors and k-means.

use super::params::{export_error, numbers, optional};
use super::vectors::squared_distances;
use super::{ColumnKind, DOUBLE, Exporter, GraphColumn, Numeric, sums, trees};
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::Element;
use crate::onnx::model::proto::Tensor;
use crate::types::Vector;

/// How close a generalised linear model lets its mean come to the ends of its family's range.
const EPSILON: f64 = 1e-16;

impl Exporter {
    fn add_prediction(&mut self, model: &JvmObject, prediction: GraphColumn) -> Result<()> {
        self.add(model.call("getPredictionCol", ())?, prediction);
        Ok(())
    }

    fn sum(&mut self, model: &JvmObject) -> Result<GraphColumn> {
        let features = self.features(model)?;
        let sum = sums::of(&mut self.graph, model, &features.name)?;
        Ok(features.derived(self.graph.flatten(&sum), DOUBLE))
    }

    pub(super) fn weighted_sum_regressor(&mut self, model: &JvmObject) -> Result<()> {
        let prediction = self.sum(model)?;
        self.add_prediction(model, prediction)
    }

    pub(super) fn generalized_linear_regression(&mut self, model: &JvmObject) -> Result<()> {
        let mut sum = self.sum(model)?;
        if let Some(column) =
            optional::<String>(model, "offsetCol")?.filter(|name| !name.is_empty())
        {
            let offset = self.number(&column)?.never_null();
            sum.name = self.graph.op("Add", &[&sum.name, &offset.name]);
            sum.rejected_nulls.extend(offset.rejected_nulls);
        }
        let (graph, family) =
            (&mut self.graph, model.call::<String>("getFamily", ())?.to_lowercase());
        let mean = match link(model, &family)? {
            Link::Power(0.0) => graph.op("Exp", &[&sum.name]),
            Link::Power(power) => graph.apply("Pow", &sum.name, Tensor::double(power.recip())),
            Link::Logit => graph.op("Sigmoid", &[&sum.name]),
            Link::Probit => {
                // ONNX Runtime's error function takes only floats.
                let scaled = graph.apply("Div", &sum.name, Tensor::double(2_f64.sqrt()));
                let rounded = graph.cast(&scaled, Element::Float);
                let erf = graph.op("Erf", &[&rounded]);
                let erf = graph.cast(&erf, Element::Double);
                let twice = graph.apply("Add", &erf, Tensor::double(1.0));
                graph.apply("Div", &twice, Tensor::double(2.0))
            }
            Link::LogLog => {
                let steps = ["Exp", "Neg", "Exp", "Neg"].iter();
                let less_one = steps.fold(sum.name.clone(), |x, op| graph.op(op, &[&x]));
                graph.apply("Add", &less_one, Tensor::double(1.0))
            }
        };
        let [least, most] = match family.as_str() {
            "binomial" => [EPSILON, 1.0 - EPSILON],
            "gaussian" => [f64::MIN, f64::MAX],
            "tweedie" if model.call::<f64>("getVariancePower", ())? == 0.0 => [f64::MIN, f64::MAX],
            _ => [EPSILON, f64::MAX],
        };
        let mean = graph.clip(&mean, least, most);
        self.add_prediction(model, sum.derived(mean, DOUBLE))
    }

    /// Interpolates piecewise linearly: the first prediction, plus each segment's rise times the
    /// fraction of that segment that the feature has passed.
    pub(super) fn isotonic_regression(&mut self, model: &JvmObject) -> Result<()> {
        let input: String = model.call("getFeaturesCol", ())?;
        let numeric = |kind| matches!(kind, ColumnKind::Number(_) | ColumnKind::Vector(_));
        let features = self.column_of(&input, "numbers or vectors", numeric)?.never_null();
        let (boundaries, heights) = (numbers(model, "boundaries")?, numbers(model, "predictions")?);
        let (Some(&start), Some(&first)) = (boundaries.first(), heights.first()) else {
            return Err(export_error("it was fitted on no rows"));
        };
        let graph = &mut self.graph;
        let feature = match features.kind {
            ColumnKind::Number(_) => graph.column(&features.name),
            _ => graph.pick(&features.name, Tensor::indices([model.call("getFeatureIndex", ())?])),
        };
        // A segment with no rise goes first, so that a constant model has a segment too.
        let steps = |all: &[f64], first: f64| {
            Tensor::row([first].into_iter().chain(all.windows(2).map(|pair| pair[1] - pair[0])))
        };
        let starts = [start].into_iter().chain(boundaries[..boundaries.len() - 1].iter().copied());
        let beyond = graph.apply("Sub", &feature, Tensor::row(starts));
        let shares = graph.apply("Div", &beyond, steps(&boundaries, 1.0));
        let shares = graph.clip(&shares, 0.0, 1.0);
        let rises = graph.apply("Mul", &shares, steps(&heights, 0.0));
        let rise = graph.reduce_rows("ReduceSum", &rises);
        let height = graph.apply("Add", &rise, Tensor::double(first));
        let height = graph.flatten(&height);
        self.add_prediction(model, features.derived(height, DOUBLE))
    }

    pub(super) fn averaging_trees(&mut self, model: &JvmObject) -> Result<()> {
        let (features, forest) = (self.features(model)?, trees::read(model)?);
        let graph = &mut self.graph;
        let predictions = forest.predictions(graph, &features.name)?;
        let total = trees::total(graph, &predictions);
        let mean = graph.apply("Div", &total, Tensor::double(forest.size() as f64));
        self.add_prediction(model, features.derived(mean, DOUBLE))
    }

    pub(super) fn k_means(&mut self, model: &JvmObject) -> Result<()> {
        let centres: Vec<Vector> = model.call("clusterCenters", ())?;
        let lengths: Vec<_> = centres.iter().map(Vector::norm).collect();
        let centres: Vec<_> = centres.iter().map(Vector::to_vec).collect();
        let size = centres.first().map_or(0, Vec::len);
        let column: String = model.call("getFeaturesCol", ())?;
        let features = self.vectors(&column, size)?.never_null();
        let graph = &mut self.graph;
        let nearness = if model.call::<String>("getDistanceMeasure", ())? == "cosine" {
            // Dividing by the row's own norm would not change which centre is nearest.
            let weights = (0..size).flat_map(|i| centres.iter().map(move |centre| centre[i]));
            let weights = Tensor::doubles(&[size, centres.len()], weights);
            let products = graph.apply("MatMul", &features.name, weights);
            graph.apply("Div", &products, Tensor::row(lengths))
        } else {
            let centres = centres.into_iter().map(|centre| (centre, None));
            let distances = squared_distances(graph, &features.name, centres);
            graph.op("Neg", &[&distances])
        };
        let nearest = graph.largest(&nearness);
        self.add_prediction(model, features.derived(nearest, ColumnKind::Number(Numeric::Integer)))
    }
}

/// A generalised linear model's link function, which maps the mean to the linear predictor.
enum Link {
    /// The power 0 stands for the logarithm.
    Power(f64),
    Logit,
    Probit,
    LogLog,
}

fn link(model: &JvmObject, family: &str) -> Result<Link> {
    if family == "tweedie" {
        let usual = 1.0 - model.call::<f64>("getVariancePower", ())?;
        return Ok(Link::Power(optional(model, "linkPower")?.unwrap_or(usual)));
    }
    // Without a link, use the family's default one.
    Ok(
        match optional::<String>(model, "link")?
            .as_deref()
            .unwrap_or(family)
            .to_lowercase()
            .as_str()
        {
            "identity" | "gaussian" => Link::Power(1.0),
            "log" | "poisson" => Link::Power(0.0),
            "inverse" | "gamma" => Link::Power(-1.0),
            "sqrt" => Link::Power(0.5),
            "logit" | "binomial" => Link::Logit,
            "probit" => Link::Probit,
            "cloglog" => Link::LogLog,
            other => {
                return Err(export_error(format!(
                    "the link `{other}` has no ONNX form; use `logit`"
                )));
            }
        },
    )
}
