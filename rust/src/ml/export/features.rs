//! Exports the feature stages that index, encode, bucket, impute and assemble columns.

use std::collections::BTreeSet;

use super::params::{column_pairs, export_error, optional};
use super::{ColumnKind, DOUBLE, Exporter, GraphColumn, Numeric};
use crate::Result;
use crate::bridge::JvmObject;
use crate::ml::convert::category_maps;
use crate::onnx::Element;
use crate::onnx::model::proto::Tensor;
use crate::version::Version;

fn keeps_invalid(stage: &JvmObject) -> Result<bool> {
    Ok(stage.call::<String>("getHandleInvalid", ())? == "keep")
}

fn never_saw(column: &str) -> String {
    format!("{column} has a category that training never saw")
}

impl Exporter {
    pub(super) fn string_indexer(&mut self, stage: &JvmObject) -> Result<()> {
        let keep = keeps_invalid(stage)?;
        let labels: Vec<Vec<String>> = stage.call("labelsArray", ())?;
        for ((input, output), labels) in column_pairs(stage)?.into_iter().zip(labels) {
            // Spark also skips an absent column, which is usually the label.
            let Ok(value) = self.column(&input) else { continue };
            let unseen = labels.len();
            // NaN stands for a null, unless it is a category.
            let takes_null =
                keep && (value.kind == ColumnKind::Text || !labels.iter().any(|l| l == "NaN"));
            let mut index = match value.kind {
                ColumnKind::Text => self.index_text(&value.name, labels),
                ColumnKind::Number(numeric) => self.index_number(&value.name, numeric, &labels)?,
                _ => return Err(export_error(format!("`{input}` must hold strings or numbers"))),
            };
            let value = if takes_null { value } else { value.never_null() };
            if !keep {
                index = self.refuse_unseen(&index, unseen, &input);
            }
            self.add(output, value.derived(index, DOUBLE));
        }
        Ok(())
    }

    fn index_text(&mut self, text: &str, labels: Vec<String>) -> String {
        let count = labels.len() as i64;
        let index = self.graph.encode(text, labels.iter().map(String::as_str).zip(0..), count);
        self.words.extend(labels);
        self.graph.cast(&index, Element::Double)
    }

    /// Indexes a numeric column by comparing it with each label. `LabelEncoder` would round its
    /// keys to floats.
    fn index_number(&mut self, number: &str, of: Numeric, labels: &[String]) -> Result<String> {
        let key = |label: &String| match of {
            Numeric::Float => label.parse::<f32>().ok().map(f64::from),
            Numeric::Integer => label.parse::<f64>().ok().filter(|n| n.abs() < 2_f64.powi(53)),
            _ => label.parse().ok(),
        };
        let inexact =
            |label| export_error(format!("no double is the category {label}; index strings"));
        let keys = labels.iter().map(|label| key(label).ok_or_else(|| inexact(label)));
        let keys = keys.collect::<Result<Vec<_>>>()?;
        let graph = &mut self.graph;
        let column = graph.column(number);
        let mut hits = graph.apply("Equal", &column, Tensor::row(keys.iter().copied()));
        // Spark compares numbers as text, in which zeros have a sign and NaN equals itself.
        if keys.contains(&0.0) {
            let inverse = graph.op("Reciprocal", &[&column]);
            let alike = graph.apply("Equal", &inverse, Tensor::row(keys.iter().map(|k| k.recip())));
            hits = graph.op("And", &[&hits, &alike]);
        }
        if let Some(nan) = keys.iter().position(|key| key.is_nan()) {
            let slots = graph.positions(&hits, 1);
            let (is_nan, slot) = (
                graph.op("IsNaN", &[&column]),
                graph.apply("Equal", &slots, Tensor::long(nan as i64)),
            );
            let hit = graph.op("And", &[&is_nan, &slot]);
            hits = graph.op("Or", &[&hits, &hit]);
        }
        Ok(self.first_hit(&hits, keys.len()))
    }

    /// Returns the index of the first true value in each row of `count` booleans, or `count` if
    /// there is none.
    fn first_hit(&mut self, hits: &str, count: usize) -> String {
        let graph = &mut self.graph;
        let hits = graph.cast(hits, Element::Double);
        let lead = graph.apply("Mul", &hits, Tensor::row((0..count).map(|i| (count - i) as f64)));
        let lead = graph.reduce_rows("ReduceMax", &lead);
        let (lead, count) = (graph.flatten(&lead), graph.double(count as f64));
        graph.op("Sub", &[&count, &lead])
    }

    /// Fails the run at the index `unseen`, as Spark fails the job.
    fn refuse_unseen(&mut self, index: &str, unseen: usize, column: &str) -> String {
        let is_unseen = self.graph.apply("Equal", index, Tensor::double(unseen as f64));
        self.graph.fail_where(&is_unseen, index, &never_saw(column))
    }

    pub(super) fn vector_indexer(&mut self, stage: &JvmObject) -> Result<()> {
        let keep = keeps_invalid(stage)?;
        let input: String = stage.call("getInputCol", ())?;
        let size = stage.call::<i32>("numFeatures", ())? as usize;
        let vectors = self.vectors(&input, size)?.never_null();
        let maps = category_maps(stage.call("categoryMaps", ())?)?;
        // Append the indexed columns after the features, and then reorder so that each replaces its
        // feature.
        let (mut parts, mut order) = (vec![vectors.name.clone()], Vec::from_iter(0..size as i64));
        for (feature, keys) in maps {
            let column = self.graph.pick(&vectors.name, Tensor::indices([feature.into()]));
            let hits = self.graph.apply("Equal", &column, Tensor::row(keys.iter().copied()));
            let mut index = self.first_hit(&hits, keys.len());
            if !keep {
                index = self.refuse_unseen(&index, keys.len(), &input);
            }
            order[feature as usize] = (size + parts.len() - 1) as i64;
            parts.push(self.graph.column(&index));
        }
        let all = self.graph.along(1, "Concat", &parts);
        let indexed = self.graph.pick(&all, Tensor::indices(order));
        self.add(stage.call("getOutputCol", ())?, vectors.derived(indexed, vectors.kind));
        Ok(())
    }

    pub(super) fn binarizer(&mut self, stage: &JvmObject) -> Result<()> {
        let thresholds = optional::<Vec<f64>>(stage, "thresholds")?.unwrap_or_default();
        for (position, (input, output)) in column_pairs(stage)?.into_iter().enumerate() {
            let shared = || stage.call("getThreshold", ());
            let threshold = thresholds.get(position).copied().map_or_else(shared, Ok)?;
            let numeric = |kind| matches!(kind, ColumnKind::Number(_) | ColumnKind::Vector(_));
            let value = self.column_of(&input, "numbers or vectors", numeric)?;
            let (value, kind) = match value.kind {
                // Spark 3.5 gives null for a null and 0 for NaN, which a graph can't tell apart.
                ColumnKind::Number(_) if stage.jvm().spark_line() < Version(4, 0) => {
                    (value.never_null(), DOUBLE)
                }
                ColumnKind::Number(_) => (value, DOUBLE),
                kind => (value.never_null(), kind),
            };
            let above = self.graph.apply("Greater", &value.name, Tensor::double(threshold));
            let above = self.graph.cast(&above, Element::Double);
            self.add(output, value.derived(above, kind));
        }
        Ok(())
    }

    pub(super) fn bucketizer(&mut self, stage: &JvmObject) -> Result<()> {
        let keep = keeps_invalid(stage)?;
        let all_splits: Vec<Vec<f64>> = match optional(stage, "splitsArray")? {
            Some(several) => several,
            None => vec![stage.call("getSplits", ())?],
        };
        for ((input, output), splits) in column_pairs(stage)?.into_iter().zip(all_splits) {
            let [least, ref inner @ .., most] = splits[..] else {
                return Err(export_error("it has no splits"));
            };
            let value = self.number(&input)?.never_null();
            let graph = &mut self.graph;
            let column = graph.column(&value.name);
            let passed = graph.apply("GreaterOrEqual", &column, Tensor::row(inner.iter().copied()));
            let passed = graph.cast(&passed, Element::Double);
            let mut bucket = graph.apply("MatMul", &passed, Tensor::row(inner.iter().map(|_| 1.0)));
            let below = graph.apply("Less", &value.name, Tensor::double(least));
            let above = graph.apply("Greater", &value.name, Tensor::double(most));
            let mut outside = graph.op("Or", &[&below, &above]);
            let is_nan = graph.op("IsNaN", &[&value.name]);
            if keep {
                let extra = graph.double(inner.len() as f64 + 1.0);
                bucket = graph.op("Where", &[&is_nan, &extra, &bucket]);
            } else {
                outside = graph.op("Or", &[&outside, &is_nan]);
            }
            let bucket = graph.fail_where(&outside, &bucket, &format!("{input} is in no bucket"));
            self.add(output, value.derived(bucket, DOUBLE));
        }
        Ok(())
    }

    pub(super) fn index_to_string(&mut self, stage: &JvmObject) -> Result<()> {
        let labels: Vec<String> = optional(stage, "labels")?.unwrap_or_default();
        if labels.is_empty() {
            return Err(export_error("it has no labels of its own; give them with `set_labels`"));
        }
        let index = self.number(&stage.call::<String>("getInputCol", ())?)?.never_null();
        let table = Tensor::texts(&[labels.len()], &labels);
        let position = self.graph.cast(&index.name, Element::Int64);
        let text = index.derived(self.graph.look_up(table, &position), ColumnKind::Text);
        let output = stage.call("getOutputCol", ())?;
        match &mut self.prediction {
            Some(prediction) if prediction.label.name == index.name => {
                (prediction.label, prediction.classes) = (text.clone(), Some(labels));
                self.columns.insert(output, text);
            }
            _ => self.add(output, text),
        }
        Ok(())
    }

    pub(super) fn one_hot_encoder(&mut self, stage: &JvmObject) -> Result<()> {
        let (keep, drop_last) = (keeps_invalid(stage)?, stage.call::<bool>("getDropLast", ())?);
        let counts: Vec<i32> = stage.call("categorySizes", ())?;
        for ((input, output), count) in column_pairs(stage)?.into_iter().zip(counts) {
            let value = self.number(&input)?.never_null();
            let (zero, extra) = (self.graph.double(0.0), self.graph.double(count.into()));
            let from_zero = self.graph.op("GreaterOrEqual", &[&value.name, &zero]);
            let below_count = self.graph.op("Less", &[&value.name, &extra]);
            let valid = self.graph.op("And", &[&from_zero, &below_count]);
            let index = if keep {
                self.graph.op("Where", &[&valid, &value.name, &extra])
            } else {
                let invalid = self.graph.op("Not", &[&valid]);
                self.graph.fail_where(&invalid, &value.name, &never_saw(&input))
            };
            let size = (count as usize + usize::from(keep)).saturating_sub(usize::from(drop_last));
            let graph = &mut self.graph;
            let slots = graph.constant(Tensor::longs(&[size], 0..size as i64));
            let index = graph.cast(&index, Element::Int64);
            let index = graph.column(&index);
            let hot = graph.op("Equal", &[&index, &slots]);
            let vector =
                value.derived(graph.cast(&hot, Element::Double), ColumnKind::Vector(Some(size)));
            self.add(output, vector);
        }
        Ok(())
    }

    pub(super) fn imputer(&mut self, stage: &JvmObject) -> Result<()> {
        let marker: f64 = stage.call("getMissingValue", ())?;
        let surrogates = stage.term().call("surrogateDF", ()).call("head", ());
        let surrogates = stage.jvm().object(surrogates)?;
        for (input, output) in column_pairs(stage)? {
            let value = self.number(&input)?;
            let position = surrogates.term().call("fieldIndex", (&input,));
            let surrogate: f64 = surrogates.call("getDouble", (position,))?;
            // Spark casts what it fills in to the column's type.
            let surrogate = match value.kind {
                ColumnKind::Number(Numeric::Integer) => surrogate.trunc(),
                ColumnKind::Number(Numeric::Float) => f64::from(surrogate as f32),
                DOUBLE => surrogate,
                _ => return Err(export_error(format!("`{input}` must be cast to double first"))),
            };
            let graph = &mut self.graph;
            let mut missing = graph.op("IsNaN", &[&value.name]);
            if !marker.is_nan() {
                let marker = graph.double(marker);
                let marked = graph.op("Equal", &[&value.name, &marker]);
                missing = graph.op("Or", &[&missing, &marked]);
            }
            let surrogate = graph.double(surrogate);
            let filled = graph.op("Where", &[&missing, &surrogate, &value.name]);
            self.add(output, value.derived(filled, value.kind));
        }
        Ok(())
    }

    pub(super) fn vector_assembler(&mut self, stage: &JvmObject) -> Result<()> {
        let keep = keeps_invalid(stage)?;
        let (mut parts, mut size, mut rejected_nulls) = (Vec::new(), Some(0), BTreeSet::new());
        for input in stage.call::<Vec<String>>("getInputCols", ())? {
            let value = self.column(&input)?;
            let takes_null = keep && matches!(value.kind, ColumnKind::Number(_));
            let value = if takes_null { value } else { value.never_null() };
            let (part, width) = match value.kind {
                ColumnKind::Number(_) => (self.graph.column(&value.name), Some(1)),
                ColumnKind::Vector(width) => (value.name, width),
                _ => return Err(export_error(format!("`{input}` must hold numbers or vectors"))),
            };
            parts.push(part);
            size = size.zip(width).map(|(size, width)| size + width);
            rejected_nulls.extend(value.rejected_nulls);
        }
        let name = self.graph.along(1, "Concat", &parts);
        let vector =
            GraphColumn { rejected_nulls, ..GraphColumn::new(name, ColumnKind::Vector(size)) };
        self.add(stage.call("getOutputCol", ())?, vector);
        Ok(())
    }
}
