//! Exports the classifiers. Each produces a label, and most also the probability of every class.

use super::params::{export_error, numbers, optional};
use super::vectors::{affine, squared_distances};
use super::{ColumnKind, DOUBLE, Exporter, GraphColumn, Prediction, sums, trees};
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::Element;
use crate::onnx::model::proto::Tensor;

fn classes(model: &JvmObject) -> Result<usize> {
    Ok(model.call::<i32>("numClasses", ())? as usize)
}

impl Exporter {
    pub(super) fn logistic_regression(&mut self, model: &JvmObject) -> Result<()> {
        let features = self.features(model)?;
        let intercepts = numbers(model, "interceptVector")?;
        if intercepts.len() > 1 {
            let weights = numbers(model, "coefficientMatrix")?;
            let margins = affine(&mut self.graph, &features.name, &weights, &intercepts);
            return self.classify_by_softmax(model, &features, &margins);
        }
        let margin = sums::of(&mut self.graph, model, &features.name)?;
        let threshold: f64 = model.call("getThreshold", ())?;
        let label = self.exceeds(&margin, (threshold / (1.0 - threshold)).ln());
        let probabilities = self.logistic(&margin, 1.0);
        self.predict(model, &features, label, Some(probabilities))
    }

    /// Computes the probabilities of two classes from a margin. Unlike `Softmax`, this handles an
    /// infinite margin.
    fn logistic(&mut self, margin: &str, slope: f64) -> String {
        let both = self.graph.apply("Mul", margin, Tensor::row([slope, -slope]));
        let odds = self.graph.op("Exp", &[&both]);
        let inverses = self.graph.apply("Add", &odds, Tensor::double(1.0));
        self.graph.op("Reciprocal", &[&inverses])
    }

    /// Exports a binary classifier whose probability is the logistic function of `slope` times its
    /// margin.
    fn classify_by_margin(&mut self, model: &JvmObject, slope: f64) -> Result<()> {
        let features = self.features(model)?;
        let margin = sums::of(&mut self.graph, model, &features.name)?;
        let scores = self.graph.apply("Mul", &margin, Tensor::row([-1.0, 1.0]));
        let probabilities = self.logistic(&margin, slope);
        self.classify(model, &features, &scores, probabilities)
    }

    pub(super) fn boosted_classifier(&mut self, model: &JvmObject) -> Result<()> {
        self.classify_by_margin(model, 2.0)
    }

    pub(super) fn factorisation_classifier(&mut self, model: &JvmObject) -> Result<()> {
        self.classify_by_margin(model, 1.0)
    }

    pub(super) fn linear_svc(&mut self, model: &JvmObject) -> Result<()> {
        let features = self.features(model)?;
        let margin = sums::of(&mut self.graph, model, &features.name)?;
        let label = self.exceeds(&margin, model.call("getThreshold", ())?);
        self.predict(model, &features, label, None)
    }

    pub(super) fn one_vs_rest(&mut self, model: &JvmObject) -> Result<()> {
        let features = self.features(model)?;
        let models: Vec<JvmObject> = model.call("models", ())?;
        let margins = models.iter().map(|one| sums::of(&mut self.graph, one, &features.name));
        let margins = margins.collect::<Result<Vec<_>>>()?;
        let margins = self.graph.along(1, "Concat", &margins);
        let label = self.graph.largest(&margins);
        self.predict(model, &features, label, None)
    }

    /// The label 1 where the margin is above `bar`, and 0 elsewhere.
    fn exceeds(&mut self, margins: &str, bar: f64) -> String {
        let margins = self.graph.flatten(margins);
        let above = self.graph.apply("Greater", &margins, Tensor::double(bar));
        self.graph.cast(&above, Element::Double)
    }

    pub(super) fn perceptron(&mut self, model: &JvmObject) -> Result<()> {
        let features = self.features(model)?;
        let layers: Vec<i32> = model.call("getLayers", ())?;
        // Each layer's weights are followed by its biases.
        let mut all = numbers(model, "weights")?.into_iter();
        let mut signal = features.name.clone();
        for (position, sizes) in layers.windows(2).enumerate() {
            if position > 0 {
                signal = self.graph.op("Sigmoid", &[&signal]);
            }
            let mut next = |count: i32| Vec::from_iter(all.by_ref().take(count as usize));
            signal = affine(&mut self.graph, &signal, &next(sizes[0] * sizes[1]), &next(sizes[1]));
        }
        self.classify_by_softmax(model, &features, &signal)
    }

    pub(super) fn naive_bayes(&mut self, model: &JvmObject) -> Result<()> {
        let features = self.features(model)?;
        let (mut priors, mut theta) = (numbers(model, "pi")?, numbers(model, "theta")?);
        let (graph, classes) = (&mut self.graph, priors.len());
        let kind: String = model.call("getModelType", ())?;
        let (invalid, why) = match kind.as_str() {
            "gaussian" => {
                let sigma = numbers(model, "sigma")?;
                let of_class = |all: &[f64], class| -> Vec<f64> {
                    all.iter().skip(class).step_by(classes).copied().collect()
                };
                let mut centres = Vec::new();
                for (class, prior) in priors.iter_mut().enumerate() {
                    let variances = of_class(&sigma, class);
                    *prior -= variances.iter().map(|variance| variance.ln()).sum::<f64>() / 2.0;
                    centres.push((of_class(&theta, class), Some(variances)));
                }
                let distances = squared_distances(graph, &features.name, centres);
                let likelihoods = graph.apply("Mul", &distances, Tensor::double(-0.5));
                let margins = graph.apply("Add", &likelihoods, Tensor::row(priors));
                return self.classify_by_softmax(model, &features, &margins);
            }
            "bernoulli" => {
                // A feature that is absent counts too.
                for (position, present) in theta.iter_mut().enumerate() {
                    let absent = (-present.exp()).ln_1p();
                    priors[position % classes] += absent;
                    *present -= absent;
                }
                let is = |value| Tensor::double(value);
                let [zero, one] = [0.0, 1.0].map(|x| graph.apply("Equal", &features.name, is(x)));
                (graph.op("Equal", &[&zero, &one]), "Bernoulli naive Bayes takes only 0 and 1")
            }
            "multinomial" | "complement" => {
                if kind == "complement" {
                    priors.fill(0.0);
                }
                let negative = graph.apply("Less", &features.name, Tensor::double(0.0));
                (negative, "naive Bayes takes no negative feature")
            }
            other => {
                return Err(export_error(format!("its model type `{other}` has no ONNX form")));
            }
        };
        let counts = graph.fail_where(&invalid, &features.name, why);
        let margins = affine(graph, &counts, &theta, &priors);
        self.classify_by_softmax(model, &features, &margins)
    }

    /// Exports a decision tree or a random forest. Each tree votes with the class distribution of
    /// the leaf that a row reaches.
    pub(super) fn voting_trees(&mut self, model: &JvmObject) -> Result<()> {
        let features = self.features(model)?;
        let graph = &mut self.graph;
        let votes = trees::read(model)?.shares(graph, &features.name, classes(model)?)?;
        let totals = trees::total(graph, &votes);
        let all = graph.reduce_rows("ReduceSum", &totals);
        let probabilities = graph.op("Div", &[&totals, &all]);
        self.classify(model, &features, &totals, probabilities)
    }

    fn classify_by_softmax(
        &mut self,
        model: &JvmObject,
        features: &GraphColumn,
        margins: &str,
    ) -> Result<()> {
        let probabilities = self.graph.along(1, "Softmax", &[margins]);
        self.classify(model, features, margins, probabilities)
    }

    /// The label is the first class with the highest score. If the model has thresholds, it is the
    /// class with the largest ratio of probability to threshold.
    fn classify(
        &mut self,
        model: &JvmObject,
        features: &GraphColumn,
        scores: &str,
        probabilities: String,
    ) -> Result<()> {
        let scores = match optional::<Vec<f64>>(model, "thresholds")? {
            None => scores.to_owned(),
            Some(thresholds) => {
                let never_zero = thresholds.iter().map(|bar| bar.max(f64::MIN_POSITIVE));
                self.graph.apply("Div", &probabilities, Tensor::row(never_zero))
            }
        };
        let label = self.graph.largest(&scores);
        self.predict(model, features, label, Some(probabilities))
    }

    /// Records the label and the probabilities as the model's output columns.
    fn predict(
        &mut self,
        model: &JvmObject,
        features: &GraphColumn,
        label: String,
        probabilities: Option<String>,
    ) -> Result<()> {
        let label = features.derived(label, DOUBLE);
        self.columns.insert(model.call("getPredictionCol", ())?, label.clone());
        let kind = ColumnKind::Vector(Some(classes(model)?));
        let probabilities = probabilities.map(|name| features.derived(name, kind));
        if let Some(probabilities) = &probabilities {
            self.columns.insert(model.call("getProbabilityCol", ())?, probabilities.clone());
        }
        self.added.clear();
        self.prediction = Some(Prediction { label, probabilities, classes: None });
        Ok(())
    }
}
