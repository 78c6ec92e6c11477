//! Reads decision trees from the JVM, and exports them as one `TreeEnsembleRegressor`.

use super::params::export_error;
use crate::Result;
use crate::bridge::{FromJvm, Jvm, JvmObject, Term};
use crate::onnx::Element;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::{Attribute, Tensor};

/// The operator returns leaf numbers as floats, which are exact up to this.
const MAX_LEAVES: usize = 1 << 24;

#[derive(Clone)]
enum Node {
    /// The position in [`Forest::leaves`].
    Leaf(usize),
    /// `yes` and `no` are positions in the same tree.
    Branch { feature: i32, test: Test, yes: usize, no: usize },
}

#[derive(Clone, Copy)]
enum Test {
    AtMost(f64),
    Equals(f64),
}

/// The trees of a model, copied from the JVM.
pub(super) struct Forest {
    /// Each tree's root is its first node.
    trees: Vec<Vec<Node>>,
    /// The leaves of all trees, in the JVM.
    leaves: Vec<Term>,
    /// For each feature, -1 if some split tests it for several categories, and otherwise 1.
    ///
    /// ONNX Runtime 1.22 and 1.23 merge a chain of tests for small positive numbers, in a time that
    /// is exponential in a tree's depth. So the graph tests for their negatives.
    signs: Vec<f64>,
    jvm: Jvm,
}

/// A JVM node that has a reserved position in a tree, and has not been read yet.
struct Pending {
    tree: usize,
    position: usize,
    node: Term,
}

/// Reads all trees one level at a time, so that the number of round trips depends only on their
/// depth.
pub(super) fn read(model: &JvmObject) -> Result<Forest> {
    let is_single = model.class_name()?.contains(".DecisionTree");
    let trees: Vec<JvmObject> =
        if is_single { vec![model.clone()] } else { model.call("trees", ())? };
    let jvm = model.jvm();
    let mut forest = Forest {
        trees: vec![Vec::new(); trees.len()],
        leaves: Vec::new(),
        signs: vec![1.0; model.call::<i32>("numFeatures", ())?.max(0) as usize],
        jvm: jvm.clone(),
    };
    let roots = trees.iter().map(|tree| tree.term().call("rootNode", ()));
    let mut level: Vec<_> = roots.enumerate().map(|(i, root)| forest.reserve(i, root)).collect();
    while !level.is_empty() {
        let (leaves, branches) = split_by_class(jvm, level, &[], "LeafNode")?;
        for leaf in leaves {
            forest.trees[leaf.tree][leaf.position] = Node::Leaf(forest.leaves.len());
            forest.leaves.push(leaf.node);
        }
        let (ordered, categorical) = split_by_class(jvm, branches, &["split"], "ContinuousSplit")?;
        let thresholds = call_on_nodes(jvm, &ordered, &["split", "threshold"])?;
        let mut tests: Vec<_> =
            thresholds.into_iter().map(|t| (vec![Test::AtMost(t)], true)).collect();
        let left: Vec<Vec<f64>> = call_on_nodes(jvm, &categorical, &["split", "leftCategories"])?;
        let right: Vec<Vec<f64>> = call_on_nodes(jvm, &categorical, &["split", "rightCategories"])?;
        // Spark tests for the smaller set, which decides where an unknown category goes.
        tests.extend(left.into_iter().zip(right).map(|(left, right)| {
            let is_left = left.len() <= right.len();
            (if is_left { left } else { right }.into_iter().map(Test::Equals).collect(), is_left)
        }));

        let branches: Vec<_> = ordered.into_iter().chain(categorical).collect();
        let features = call_on_nodes(jvm, &branches, &["split", "featureIndex"])?;
        level = Vec::new();
        for ((branch, feature), (tests, is_left)) in branches.iter().zip(features).zip(tests) {
            let sides =
                if is_left { ["leftChild", "rightChild"] } else { ["rightChild", "leftChild"] };
            let [yes, no] =
                sides.map(|side| forest.reserve(branch.tree, branch.node.call(side, ())));
            forest.branch(branch, feature, &tests, yes.position, no.position);
            level.extend([yes, no]);
        }
    }
    if forest.leaves.len() > MAX_LEAVES {
        return Err(export_error(format!(
            "it has over {MAX_LEAVES} leaves; fit fewer or lower trees"
        )));
    }
    Ok(forest)
}

/// Calls a chain of methods on every node, in one round trip.
fn call_on_nodes<T: FromJvm>(jvm: &Jvm, nodes: &[Pending], chain: &[&str]) -> Result<Vec<T>> {
    let call = |pending: &Pending| chain.iter().fold(pending.node.clone(), |t, m| t.call(m, ()));
    jvm.eval(&Term::list(nodes.iter().map(call)))
}

/// The nodes for which `chain` gives an object of `class`, and the others.
fn split_by_class(
    jvm: &Jvm,
    nodes: Vec<Pending>,
    chain: &[&str],
    class: &str,
) -> Result<(Vec<Pending>, Vec<Pending>)> {
    let classes =
        call_on_nodes::<String>(jvm, &nodes, &[chain, &["getClass", "getSimpleName"]].concat())?;
    let mut classes = classes.iter();
    Ok(nodes.into_iter().partition(|_| classes.next().is_some_and(|name| name == class)))
}

impl Forest {
    fn reserve(&mut self, tree: usize, node: Term) -> Pending {
        self.trees[tree].push(Node::Leaf(0));
        Pending { tree, position: self.trees[tree].len() - 1, node }
    }

    /// Writes a chain of nodes that goes to `yes` if any of `tests` holds.
    fn branch(&mut self, at: &Pending, feature: i32, tests: &[Test], yes: usize, mut no: usize) {
        let tree = &mut self.trees[at.tree];
        let (first, others) = tests.split_first().unwrap_or((&Test::Equals(f64::NAN), &[]));
        if let Some(sign) = self.signs.get_mut(feature as usize).filter(|_| !others.is_empty()) {
            *sign = -1.0;
        }
        for test in others {
            tree.push(Node::Branch { feature, test: *test, yes, no });
            no = tree.len() - 1;
        }
        tree[at.position] = Node::Branch { feature, test: *first, yes, no };
    }

    pub(super) fn size(&self) -> usize {
        self.trees.len()
    }

    /// `[rows, trees]`: each regression tree's prediction.
    pub(super) fn predictions(&self, graph: &mut Graph, features: &str) -> Result<String> {
        let values = self.leaves.iter().map(|leaf| leaf.call("prediction", ()));
        let values: Vec<f64> = self.jvm.eval(&Term::list(values))?;
        let reached = self.find_leaves(graph, features);
        Ok(graph.look_up(Tensor::row(values), &reached))
    }

    /// `[rows, trees, classes]`: the share of each class in the leaf that a row reaches.
    pub(super) fn shares(
        &self,
        graph: &mut Graph,
        features: &str,
        classes: usize,
    ) -> Result<String> {
        let weights =
            self.leaves.iter().map(|leaf| leaf.call("impurityStats", ()).call("stats", ()));
        let weights: Vec<Vec<f64>> = self.jvm.eval(&Term::list(weights))?;
        let shares = weights.iter().flat_map(|weights| {
            let total: f64 = weights.iter().sum();
            weights.iter().map(move |weight| if total == 0.0 { 0.0 } else { weight / total })
        });
        let reached = self.find_leaves(graph, features);
        Ok(graph.look_up(Tensor::doubles(&[weights.len(), classes], shares), &reached))
    }

    /// For each row and tree, the position in `leaves` of the leaf that the row reaches.
    ///
    /// The operator compares doubles but adds floats, so the leaves' own values stay out of it.
    fn find_leaves(&self, graph: &mut Graph, features: &str) -> String {
        let (mut nodes, mut leaves) = (Vec::new(), Vec::new());
        let (mut modes, mut thresholds, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for (tree, members) in self.trees.iter().enumerate() {
            for (id, node) in members.iter().enumerate() {
                let (mode, threshold, feature, yes, no) = match *node {
                    Node::Leaf(leaf) => {
                        leaves.push([tree, id, tree]);
                        weights.push(leaf as f64);
                        ("LEAF", 0.0, 0, 0, 0)
                    }
                    Node::Branch { feature, test, yes, no } => match test {
                        Test::AtMost(value) => ("BRANCH_LEQ", value, feature, yes, no),
                        Test::Equals(value) => {
                            let sign = self.signs.get(feature as usize).unwrap_or(&1.0);
                            ("BRANCH_EQ", sign * value, feature, yes, no)
                        }
                    },
                };
                nodes.push([tree, id, feature as usize, yes, no]);
                modes.push(mode);
                thresholds.push(threshold);
            }
        }
        let mut attributes = vec![
            Attribute::int("n_targets", self.trees.len() as i64),
            Attribute::texts("nodes_modes", &modes),
            Attribute::tensor("nodes_values_as_tensor", Tensor::row(thresholds)),
            Attribute::tensor("target_weights_as_tensor", Tensor::row(weights)),
        ];
        let of_nodes = ["treeids", "nodeids", "featureids", "truenodeids", "falsenodeids"];
        attributes.extend(transpose("nodes", of_nodes, &nodes));
        attributes.extend(transpose("target", ["treeids", "nodeids", "ids"], &leaves));
        let signed = (self.signs.contains(&-1.0))
            .then(|| graph.apply("Mul", features, Tensor::row(self.signs.clone())));
        let features = signed.as_deref().unwrap_or(features);
        let reached = graph.op_with("TreeEnsembleRegressor", &[features], attributes);
        graph.cast(&reached, Element::Int64)
    }
}

/// Sums along the axis of the trees, in the same order as Spark. `ReduceSum` may use another order,
/// and so break a tie differently.
pub(super) fn total(graph: &mut Graph, by_tree: &str) -> String {
    let running = graph.apply("CumSum", by_tree, Tensor::long(1));
    graph.pick(&running, Tensor::long(-1))
}

/// An attribute for each column of `rows`.
fn transpose<const N: usize>(
    prefix: &str,
    names: [&str; N],
    rows: &[[usize; N]],
) -> [Attribute; N] {
    let column = |i: usize| rows.iter().map(move |row| row[i] as i64);
    std::array::from_fn(|i| Attribute::ints(&format!("{prefix}_{}", names[i]), column(i)))
}
