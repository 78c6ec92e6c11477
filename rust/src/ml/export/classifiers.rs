//! The classifiers. Each gives a label and the probability of every class.

use super::{DOUBLE, Exporter, Kind, Prediction, Value, optional, trees};
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::Element;
use crate::onnx::proto::{Attribute, Tensor};

fn by_class() -> Vec<Attribute> {
    vec![Attribute::int("axis", 1)]
}

impl Exporter {
    fn features(&mut self, model: &JvmObject) -> Result<Value> {
        let column: String = model.call("getFeaturesCol", ())?;
        let vectors = self.column_of(&column, "vectors", |kind| matches!(kind, Kind::Vector(_)))?;
        Ok(vectors.never_null())
    }

    pub(super) fn logistic_regression(&mut self, model: &JvmObject) -> Result<()> {
        let features = self.features(model)?;
        let values = |of: &str| model.term().call(of, ()).call("toArray", ());
        // Spark's matrix is classes by features and column-major, which is our layout already.
        let mut weights: Vec<f64> = model.jvm().eval(&values("coefficientMatrix"))?;
        let mut intercepts: Vec<f64> = model.jvm().eval(&values("interceptVector"))?;
        // A binomial model is a multinomial one whose first class has the margin 0.
        let is_binomial = intercepts.len() == 1 && model.call::<i32>("numClasses", ())? == 2;
        if is_binomial {
            weights = weights.into_iter().flat_map(|weight| [0.0, weight]).collect();
            intercepts.insert(0, 0.0);
        }
        let graph = &mut self.graph;
        let classes = intercepts.len();
        let weights = graph.constant(Tensor::doubles(&[weights.len() / classes, classes], weights));
        let intercepts = graph.constant(Tensor::doubles(&[classes], intercepts));
        let products = graph.op("MatMul", &[&features.name, &weights]);
        let margins = graph.op("Add", &[&products, &intercepts]);
        let probabilities = graph.op_with("Softmax", &[&margins], by_class());
        let scores = if is_binomial {
            let threshold: f64 = model.call("getThreshold", ())?;
            let bar = (threshold / (1.0 - threshold)).ln();
            let bar = graph.constant(Tensor::doubles(&[2], [bar, 0.0]));
            graph.op("Add", &[&margins, &bar])
        } else {
            self.apply_thresholds(model, &probabilities)?.unwrap_or(margins)
        };
        self.predict(model, &features, &scores, probabilities)
    }

    pub(super) fn decision_tree(&mut self, model: &JvmObject) -> Result<()> {
        self.vote(model, std::slice::from_ref(model))
    }

    pub(super) fn random_forest(&mut self, model: &JvmObject) -> Result<()> {
        self.vote(model, &model.call::<Vec<JvmObject>>("trees", ())?)
    }

    /// Each tree votes with the shares of the classes in the leaf that a row reaches.
    fn vote(&mut self, model: &JvmObject, trees: &[JvmObject]) -> Result<()> {
        let features = self.features(model)?;
        let forest = trees::read(model.jvm(), trees)?;
        let graph = &mut self.graph;
        let reached = forest.find_leaves(graph, &features.name);
        let shares = forest.leaves.iter().flat_map(|counts| {
            let total: f64 = counts.iter().sum();
            counts.iter().map(move |count| if total == 0.0 { 0.0 } else { count / total })
        });
        let classes = model.call::<i32>("numClasses", ())? as usize;
        let shares = graph.constant(Tensor::doubles(&[forest.leaves.len(), classes], shares));
        let votes = graph.op("Gather", &[&shares, &reached]);
        // `CumSum` adds in Spark's order. `ReduceSum` need not, and could break a tie the other way.
        let (axis, last) = (Tensor::longs(&[], [1]), Tensor::longs(&[], [-1]));
        let (axis, last) = (graph.constant(axis), graph.constant(last));
        let running = graph.op("CumSum", &[&votes, &axis]);
        let totals = graph.op_with("Gather", &[&running, &last], vec![Attribute::int("axis", 1)]);
        let axes = graph.constant(Tensor::longs(&[1], [1]));
        let all = graph.op("ReduceSum", &[&totals, &axes]);
        let probabilities = graph.op("Div", &[&totals, &all]);
        let scores = self.apply_thresholds(model, &probabilities)?.unwrap_or(totals);
        self.predict(model, &features, &scores, probabilities)
    }

    /// With thresholds, the class wins whose probability is the largest multiple of its own.
    fn apply_thresholds(&mut self, model: &JvmObject, of: &str) -> Result<Option<String>> {
        let Some(thresholds) = optional::<Vec<f64>>(model, "thresholds")? else { return Ok(None) };
        let never_zero = thresholds.iter().map(|threshold| threshold.max(f64::MIN_POSITIVE));
        let thresholds = self.graph.constant(Tensor::doubles(&[thresholds.len()], never_zero));
        Ok(Some(self.graph.op("Div", &[of, &thresholds])))
    }

    /// The label is the first class with the highest of `scores`.
    fn predict(
        &mut self,
        model: &JvmObject,
        features: &Value,
        scores: &str,
        probabilities: String,
    ) -> Result<()> {
        let mut flat = by_class();
        flat.push(Attribute::int("keepdims", 0));
        let best = self.graph.op_with("ArgMax", &[scores], flat);
        let label = features.then(self.graph.cast(&best, Element::Double), DOUBLE);
        let classes = model.call::<i32>("numClasses", ())? as usize;
        let probabilities = features.then(probabilities, Kind::Vector(Some(classes)));
        self.columns.insert(model.call("getPredictionCol", ())?, label.clone());
        self.columns.insert(model.call("getProbabilityCol", ())?, probabilities.clone());
        self.added.clear();
        self.prediction = Some(Prediction { label, probabilities, classes: None });
        Ok(())
    }
}
