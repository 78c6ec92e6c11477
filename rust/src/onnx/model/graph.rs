//! A builder for ONNX graphs. Each method adds nodes, and returns the name of the resulting value.
//! Nothing here knows MLlib.

use std::collections::{BTreeMap, HashSet};

use prost::Message;

use super::missing::{self, Missing};
use super::proto::{self, Attribute, Tensor};
use super::signature::Element;

/// These need ONNX Runtime 1.17. `StringSplit` came with operator set 20.
const IR_VERSION: i64 = 9;
const OPERATOR_SETS: [(&str, i64); 2] = [("", 20), (ML_DOMAIN, 3)];
const ML_DOMAIN: &str = "ai.onnx.ml";
const ML_OPERATORS: [&str; 2] = ["LabelEncoder", "TreeEnsembleRegressor"];

impl Tensor {
    fn shaped(element: Element, dims: &[usize]) -> Self {
        let dims = dims.iter().map(|size| *size as i64).collect();
        Self { dims, data_type: element as i32, ..Self::default() }
    }

    pub(crate) fn doubles(dims: &[usize], values: impl IntoIterator<Item = f64>) -> Self {
        Self { double_data: values.into_iter().collect(), ..Self::shaped(Element::Double, dims) }
    }

    pub(crate) fn longs(dims: &[usize], values: impl IntoIterator<Item = i64>) -> Self {
        Self { int64_data: values.into_iter().collect(), ..Self::shaped(Element::Int64, dims) }
    }

    pub(crate) fn texts(dims: &[usize], values: &[impl AsRef<str>]) -> Self {
        Self { string_data: utf8(values), ..Self::shaped(Element::String, dims) }
    }

    pub(crate) fn double(value: f64) -> Self {
        Self::doubles(&[], [value])
    }

    pub(crate) fn long(value: i64) -> Self {
        Self::longs(&[], [value])
    }

    pub(crate) fn text(value: &str) -> Self {
        Self::texts(&[], &[value])
    }

    /// A one-dimensional tensor of doubles.
    pub(crate) fn row(values: impl IntoIterator<Item = f64>) -> Self {
        let values: Vec<_> = values.into_iter().collect();
        Self::doubles(&[values.len()], values)
    }

    /// A one-dimensional tensor of integers.
    pub(crate) fn indices(values: impl IntoIterator<Item = i64>) -> Self {
        let values: Vec<_> = values.into_iter().collect();
        Self::longs(&[values.len()], values)
    }
}

fn utf8(values: &[impl AsRef<str>]) -> Vec<Vec<u8>> {
    values.iter().map(|value| value.as_ref().into()).collect()
}

/// The numbers are those of ONNX's `AttributeType`.
impl Attribute {
    fn named(name: &str, kind: i32) -> Self {
        Self { name: name.to_owned(), kind, ..Self::default() }
    }

    pub(crate) fn int(name: &str, value: i64) -> Self {
        Self { i: Some(value), ..Self::named(name, 2) }
    }

    pub(crate) fn text(name: &str, value: &str) -> Self {
        Self { s: Some(value.into()), ..Self::named(name, 3) }
    }

    pub(crate) fn tensor(name: &str, value: Tensor) -> Self {
        Self { t: Some(value), ..Self::named(name, 4) }
    }

    pub(crate) fn ints(name: &str, values: impl IntoIterator<Item = i64>) -> Self {
        Self { ints: values.into_iter().collect(), ..Self::named(name, 7) }
    }

    pub(crate) fn texts(name: &str, values: &[impl AsRef<str>]) -> Self {
        Self { strings: utf8(values), ..Self::named(name, 8) }
    }
}

/// The shape of one row of an input or an output. `Open` is an array of any length.
#[derive(Clone, Copy)]
pub(crate) enum Width {
    Scalar,
    Fixed(usize),
    Open,
}

/// A graph under construction, with the names that are taken.
#[derive(Default)]
pub(crate) struct Graph {
    graph: proto::Graph,
    names: HashSet<String>,
}

impl Graph {
    /// Reserves a unique name. It is `wanted`, with a numeric suffix if that is taken.
    pub(crate) fn name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut suffix = self.names.len();
        while !self.names.insert(name.clone()) {
            name = format!("{wanted}_{suffix}");
            suffix += 1;
        }
        name
    }

    /// Declares an input, whose name came from [`name`](Self::name).
    pub(crate) fn input(&mut self, name: &str, element: Element, width: Width) {
        self.graph.input.push(declare(name, element, width));
    }

    /// Declares `value` an output, under a name that came from [`name`](Self::name).
    pub(crate) fn output(&mut self, name: &str, value: &str, element: Element, width: Width) {
        self.node("Identity", &[value], vec![name.to_owned()], Vec::new());
        self.graph.output.push(declare(name, element, width));
    }

    /// Adds an initializer under a name that came from [`name`](Self::name).
    pub(crate) fn define(&mut self, name: &str, tensor: Tensor) {
        self.graph.initializer.push(Tensor { name: name.to_owned(), ..tensor });
    }

    pub(crate) fn constant(&mut self, tensor: Tensor) -> String {
        let name = self.name("/constant");
        self.define(&name, tensor);
        name
    }

    pub(crate) fn double(&mut self, value: f64) -> String {
        self.constant(Tensor::double(value))
    }

    /// Adds an operator with one output, and returns that output's name.
    pub(crate) fn op(&mut self, op: &str, inputs: &[&str]) -> String {
        self.op_with(op, inputs, Vec::new())
    }

    /// Adds an operator whose second input is a constant.
    pub(crate) fn apply(&mut self, op: &str, value: &str, constant: Tensor) -> String {
        let constant = self.constant(constant);
        self.op(op, &[value, &constant])
    }

    /// Adds an operator that works along an axis.
    pub(crate) fn along(&mut self, axis: i64, op: &str, inputs: &[impl AsRef<str>]) -> String {
        let inputs: Vec<_> = inputs.iter().map(AsRef::as_ref).collect();
        self.op_with(op, &inputs, vec![Attribute::int("axis", axis)])
    }

    pub(crate) fn op_with(&mut self, op: &str, inputs: &[&str], with: Vec<Attribute>) -> String {
        let output = self.name(&format!("/{op}"));
        self.node(op, inputs, vec![output.clone()], with);
        output
    }

    /// The node takes the name of its first output, which ONNX Runtime quotes if it fails.
    pub(crate) fn node(
        &mut self,
        op: &str,
        inputs: &[&str],
        output: Vec<String>,
        attribute: Vec<Attribute>,
    ) {
        self.graph.node.push(proto::Node {
            input: inputs.iter().map(|name| (*name).to_owned()).collect(),
            name: output[0].clone(),
            output,
            op_type: op.to_owned(),
            attribute,
            domain: if ML_OPERATORS.contains(&op) { ML_DOMAIN } else { "" }.to_owned(),
        });
    }

    pub(crate) fn cast(&mut self, value: &str, to: Element) -> String {
        self.op_with("Cast", &[value], vec![Attribute::int("to", to as i64)])
    }

    pub(crate) fn clip(&mut self, value: &str, least: f64, most: f64) -> String {
        let [least, most] = [least, most].map(|bound| self.double(bound));
        self.op("Clip", &[value, &least, &most])
    }

    /// Turns the shape `[rows]` into `[rows, 1]`.
    pub(crate) fn column(&mut self, value: &str) -> String {
        self.apply("Unsqueeze", value, Tensor::indices([1]))
    }

    /// Reshapes a tensor to one dimension.
    pub(crate) fn flatten(&mut self, value: &str) -> String {
        self.apply("Reshape", value, Tensor::indices([-1]))
    }

    /// Selects the columns at `indices` from each row of `table`.
    pub(crate) fn pick(&mut self, table: &str, indices: Tensor) -> String {
        let indices = self.constant(indices);
        self.along(1, "Gather", &[table, &indices])
    }

    /// The entries of a constant at `indices`.
    pub(crate) fn look_up(&mut self, table: Tensor, indices: &str) -> String {
        let table = self.constant(table);
        self.op("Gather", &[&table, indices])
    }

    /// Reduces `[rows, any]` to `[rows, 1]`.
    pub(crate) fn reduce_rows(&mut self, op: &str, table: &str) -> String {
        self.apply(op, table, Tensor::indices([1]))
    }

    /// The argmax of each row, as a double. The first of equal entries wins.
    pub(crate) fn largest(&mut self, table: &str) -> String {
        let flat = vec![Attribute::int("axis", 1), Attribute::int("keepdims", 0)];
        let position = self.op_with("ArgMax", &[table], flat);
        self.cast(&position, Element::Double)
    }

    /// `0, 1, …` up to the size of one of `value`'s axes.
    pub(crate) fn positions(&mut self, value: &str, axis: i64) -> String {
        let shape = self.op("Shape", &[value]);
        let size = self.apply("Gather", &shape, Tensor::long(axis));
        let [start, step] = [0, 1].map(|n| self.constant(Tensor::long(n)));
        self.op("Range", &[&start, &size, &step])
    }

    /// A tensor of `shape`, filled with the single entry of `value`.
    pub(crate) fn fill(&mut self, shape: &str, value: Tensor) -> String {
        self.op_with("ConstantOfShape", &[shape], vec![Attribute::tensor("value", value)])
    }

    /// Maps each of `texts` to its number in `entries`, or to `default`.
    pub(crate) fn encode<'a>(
        &mut self,
        texts: &str,
        entries: impl IntoIterator<Item = (&'a str, i64)>,
        default: i64,
    ) -> String {
        let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let table = vec![
            Attribute::texts("keys_strings", &keys),
            Attribute::ints("values_int64s", values),
            Attribute::int("default_int64", default),
        ];
        self.op_with("LabelEncoder", &[texts], table)
    }

    /// Returns the doubles in `value` unchanged, but fails the run if any entry of `invalid` is
    /// true. The two have the same shape.
    ///
    /// ONNX has no assertion. A `Gather` that is out of bounds fails, and the error quotes the
    /// node's name, so `why` is used as that name.
    pub(crate) fn fail_where(&mut self, invalid: &str, value: &str, why: &str) -> String {
        let zero = self.name(why);
        let table = self.constant(Tensor::row([0.0]));
        let index = self.cast(invalid, Element::Int64);
        self.node("Gather", &[&table, &index], vec![zero.clone()], Vec::new());
        self.op("Sub", &[value, &zero])
    }

    /// Serialises the model, after removing the nodes, constants and inputs that no output depends
    /// on.
    pub(crate) fn finish(
        self,
        mut missing: BTreeMap<String, Missing>,
        mut metadata_props: Vec<proto::Property>,
    ) -> Vec<u8> {
        let mut graph = proto::Graph { name: "pipeline".to_owned(), ..self.graph };
        let mut needed: HashSet<String> = graph.output.iter().map(|o| o.name.clone()).collect();
        for node in graph.node.iter().rev() {
            if node.output.iter().any(|name| needed.contains(name)) {
                needed.extend(node.input.iter().cloned());
            }
        }
        graph.node.retain(|node| node.output.iter().any(|name| needed.contains(name)));
        graph.initializer.retain(|tensor| needed.contains(&tensor.name));
        graph.input.retain(|input| needed.contains(&input.name));
        missing.retain(|name, _| needed.contains(name));
        metadata_props.push(missing::write(missing));

        let set =
            |(domain, version): (&str, _)| proto::OperatorSet { domain: domain.into(), version };
        let model = proto::Model {
            ir_version: IR_VERSION,
            producer_name: env!("CARGO_PKG_NAME").to_owned(),
            producer_version: env!("CARGO_PKG_VERSION").to_owned(),
            graph: Some(graph),
            opset_import: OPERATOR_SETS.map(set).into(),
            metadata_props,
        };
        model.encode_to_vec()
    }
}

fn declare(name: &str, element: Element, width: Width) -> proto::ValueInfo {
    let mut dim = vec![proto::Dimension { value: None, param: Some("rows".to_owned()) }];
    match width {
        Width::Scalar => {}
        Width::Fixed(size) => dim.push(proto::Dimension { value: Some(size as i64), param: None }),
        Width::Open => dim.push(proto::Dimension::default()),
    }
    let tensor = proto::TensorType { elem_type: element as i32, shape: Some(proto::Shape { dim }) };
    let of_type = proto::Type { tensor: Some(tensor), ..proto::Type::default() };
    proto::ValueInfo { name: name.to_owned(), of_type: Some(of_type) }
}
