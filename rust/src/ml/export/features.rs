//! The stages that index, encode, impute and assemble.

use std::collections::BTreeSet;

use super::{DOUBLE, Exporter, Kind, Numeric, Value, optional, refusal};
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::Element;
use crate::onnx::proto::{Attribute, Tensor};

/// The input and output columns of a stage that takes one column or several.
fn column_pairs(stage: &JvmObject) -> Result<Vec<(String, String)>> {
    let both: JvmObject = stage.call("getInOutCols", ())?;
    let (inputs, outputs): (Vec<String>, Vec<String>) =
        (both.call("_1", ())?, both.call("_2", ())?);
    Ok(inputs.into_iter().zip(outputs).collect())
}

fn keeps_invalid(stage: &JvmObject) -> Result<bool> {
    Ok(stage.call::<String>("getHandleInvalid", ())? == "keep")
}

impl Exporter {
    pub(super) fn string_indexer(&mut self, stage: &JvmObject) -> Result<()> {
        let keep = keeps_invalid(stage)?;
        let labels: Vec<Vec<String>> = stage.call("labelsArray", ())?;
        for ((input, output), labels) in column_pairs(stage)?.into_iter().zip(labels) {
            // Spark too passes over a column that is absent, which is usually the label.
            let Ok(value) = self.column(&input) else { continue };
            let unseen = labels.len() as f64;
            let mut index = match value.kind {
                Kind::Text => self.index_text(&value.name, labels),
                Kind::Number(numeric) => self.index_number(&value.name, numeric, &labels)?,
                _ => return Err(refusal(format!("`{input}` must hold strings or numbers"))),
            };
            let value = if keep { value } else { value.never_null() };
            if !keep {
                let unseen = self.graph.double(unseen);
                let is_unseen = self.graph.op("Equal", &[&index, &unseen]);
                index = self.fail_where(&is_unseen, &index, &input);
            }
            self.add(output, value.then(index, DOUBLE));
        }
        Ok(())
    }

    fn index_text(&mut self, text: &str, labels: Vec<String>) -> String {
        let count = labels.len() as i64;
        let table = vec![
            Attribute::texts("keys_strings", &labels),
            Attribute::ints("values_int64s", 0..count),
            Attribute::int("default_int64", count),
        ];
        self.words.extend(labels);
        let index = self.graph.op_with("LabelEncoder", &[text], table);
        self.graph.cast(&index, Element::Double)
    }

    /// `LabelEncoder` would round its keys to floats.
    fn index_number(&mut self, number: &str, of: Numeric, labels: &[String]) -> Result<String> {
        let key = |label: &String| match of {
            Numeric::Float => label.parse::<f32>().ok().map(f64::from),
            Numeric::Integer => label.parse::<f64>().ok().filter(|n| n.abs() < 2_f64.powi(53)),
            _ => label.parse().ok(),
        };
        let inexact = |label| refusal(format!("no double is the category {label}; index strings"));
        let keys = labels.iter().map(|label| key(label).ok_or_else(|| inexact(label)));
        let keys = keys.collect::<Result<Vec<_>>>()?;
        let graph = &mut self.graph;
        let count = keys.len();
        let keys = graph.constant(Tensor::doubles(&[count], keys));
        let column = graph.column(number);
        let hits = graph.op("Equal", &[&column, &keys]);
        let hits = graph.cast(&hits, Element::Double);
        let offsets = (0..count).map(|index| index as f64 - count as f64);
        let offsets = graph.constant(Tensor::doubles(&[count], offsets));
        let offset = graph.op("MatMul", &[&hits, &offsets]);
        let unseen = graph.double(count as f64);
        Ok(graph.op("Add", &[&offset, &unseen]))
    }

    /// Gives `number`, but fails the run if `invalid` holds for a row, as Spark fails the job.
    ///
    /// ONNX has no assertion. A `Gather` out of bounds fails, and the error quotes its name.
    fn fail_where(&mut self, invalid: &str, number: &str, column: &str) -> String {
        let graph = &mut self.graph;
        let zero = graph.name(&format!("{column} has a category that training never saw"));
        let table = graph.constant(Tensor::doubles(&[1], [0.0]));
        let index = graph.cast(invalid, Element::Int64);
        graph.node("Gather", &[&table, &index], vec![zero.clone()], Vec::new());
        graph.op("Add", &[number, &zero])
    }

    pub(super) fn index_to_string(&mut self, stage: &JvmObject) -> Result<()> {
        let labels: Vec<String> = optional(stage, "labels")?.unwrap_or_default();
        if labels.is_empty() {
            return Err(refusal("it has no labels of its own; give them with `set_labels`"));
        }
        let index = self.number(&stage.call::<String>("getInputCol", ())?)?.never_null();
        let table = self.graph.constant(Tensor::texts(&[labels.len()], &labels));
        let position = self.graph.cast(&index.name, Element::Int64);
        let text = index.then(self.graph.op("Gather", &[&table, &position]), Kind::Text);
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
                self.fail_where(&invalid, &value.name, &input)
            };
            let size = (count as usize + usize::from(keep)).saturating_sub(usize::from(drop_last));
            let graph = &mut self.graph;
            let slots = graph.constant(Tensor::longs(&[size], 0..size as i64));
            let index = graph.cast(&index, Element::Int64);
            let index = graph.column(&index);
            let hot = graph.op("Equal", &[&index, &slots]);
            let vector = value.then(graph.cast(&hot, Element::Double), Kind::Vector(Some(size)));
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
                Kind::Number(Numeric::Integer) => surrogate.trunc(),
                Kind::Number(Numeric::Float) => f64::from(surrogate as f32),
                DOUBLE => surrogate,
                _ => return Err(refusal(format!("`{input}` must be cast to double first"))),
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
            self.add(output, value.then(filled, value.kind));
        }
        Ok(())
    }

    pub(super) fn vector_assembler(&mut self, stage: &JvmObject) -> Result<()> {
        let keep = keeps_invalid(stage)?;
        let (mut parts, mut size, mut refused) = (Vec::new(), Some(0), BTreeSet::new());
        for input in stage.call::<Vec<String>>("getInputCols", ())? {
            let value = self.column(&input)?;
            let value = if keep { value } else { value.never_null() };
            let (part, width) = match value.kind {
                Kind::Number(_) => (self.graph.column(&value.name), Some(1)),
                Kind::Vector(width) => (value.name, width),
                _ => return Err(refusal(format!("`{input}` must hold numbers or vectors"))),
            };
            parts.push(part);
            size = size.zip(width).map(|(size, width)| size + width);
            refused.extend(value.refused);
        }
        let parts: Vec<_> = parts.iter().map(String::as_str).collect();
        let name = self.graph.op_with("Concat", &parts, vec![Attribute::int("axis", 1)]);
        let vector = Value { name, kind: Kind::Vector(size), nulls_from: None, refused };
        self.add(stage.call("getOutputCol", ())?, vector);
        Ok(())
    }
}
