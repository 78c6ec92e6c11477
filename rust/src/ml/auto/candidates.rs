//! Generates the learners and hyperparameters that a search tries, in order.

use std::collections::HashSet;

use super::Task;
use super::learner::Learner;
use crate::ml::classification::{
    DecisionTreeClassifier, GbtClassifier, LogisticRegression, MultilayerPerceptronClassifier,
    NaiveBayes, RandomForestClassifier,
};
use crate::ml::regression::{
    DecisionTreeRegressor, GbtRegressor, LinearRegression, RandomForestRegressor,
};
use crate::ml::stage::Stage;

/// With Spark's default of 32 bins, a tree's split can miss the best threshold by too much.
const MAX_BINS: i64 = 256;
/// Trees and perceptrons hold every feature of every row, however sparse the vectors are.
const MAX_DENSE_FEATURES: usize = 20_000;
/// The exact solver's work grows with the square of the features.
const MAX_EXACT_SOLVER_FEATURES: usize = 512;
/// After this many samples in a row that were already tried, the search space counts as exhausted.
const MAX_SAMPLING_ATTEMPTS: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Tree,
    Linear,
    Forest,
    Bayes,
    Boosted,
    Perceptron,
}

/// What the choice of learners depends on.
pub(super) struct Problem {
    pub(super) task: Task,
    pub(super) classes: usize,
    pub(super) training_rows: i64,
    pub(super) features: usize,
    pub(super) all_features_are_counts: bool,
}

pub(super) struct Candidates {
    problem: Problem,
    seed: i64,
    /// The state of SplitMix64, which is spelt out so that a seed means the same in every release.
    state: u64,
    /// The fastest to fit comes first.
    families: Vec<Family>,
    /// How many samples were taken by cycling through `families`.
    cycle_count: usize,
    /// The Spark class of each family that has been tried.
    classes: Vec<(String, Family)>,
    tried: HashSet<String>,
}

impl Candidates {
    pub(super) fn new(problem: Problem, seed: i64) -> Self {
        use Family::*;
        let (is_classification, allows_dense) =
            (problem.task != Task::Regression, problem.features <= MAX_DENSE_FEATURES);
        let mut families = vec![Tree, Linear, Forest, Bayes, Boosted, Perceptron];
        families.retain(|family| match family {
            Linear => true,
            Bayes => is_classification,
            Tree | Forest => allows_dense,
            Boosted => allows_dense && problem.classes <= 2,
            Perceptron => allows_dense && is_classification,
        });
        let (state, classes, tried) = (seed as u64, Vec::new(), HashSet::new());
        Self { problem, seed, state, families, cycle_count: 0, classes, tried }
    }

    /// Whether some family has yet to be tried.
    pub(super) fn is_first_round(&self) -> bool {
        self.classes.len() < self.families.len()
    }

    /// Returns an untried learner. The first round tries each family with defaults that suit most
    /// data. Later hyperparameters are random, and every second learner is of `leader`'s family.
    pub(super) fn next(&mut self, leader: Option<&Learner>) -> Option<Learner> {
        let is_leaders = |class: &str| leader.is_some_and(|leader| leader.stage.class() == class);
        let leading = self.classes.iter().find(|(class, _)| is_leaders(class)).map(|found| found.1);
        let mut preferred = leading.filter(|_| !self.is_first_round() && self.tried.len() % 2 == 1);
        (0..MAX_SAMPLING_ATTEMPTS).find_map(|_| {
            let family = preferred.take().unwrap_or_else(|| {
                self.cycle_count += 1;
                self.families[(self.cycle_count - 1) % self.families.len()]
            });
            let learner = self.sample(family);
            if self.is_first_round() {
                self.classes.push((learner.stage.class().to_owned(), family));
            }
            self.tried.insert(learner.to_string()).then_some(learner)
        })
    }

    /// Returns the first choice during the first round, and a random one afterwards.
    fn pick<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> T {
        if self.is_first_round() {
            return choices[0];
        }
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        choices[((mixed ^ (mixed >> 31)) % N as u64) as usize]
    }

    /// Returns the stage that suits the task, with the params that all tree learners share.
    fn trees(&self, classifier: Stage, regressor: Stage) -> Stage {
        let trees = if self.problem.task == Task::Regression { regressor } else { classifier };
        trees
            .set("maxBins", self.problem.training_rows.clamp(2, MAX_BINS) as i32)
            .set("seed", self.seed)
    }

    fn sample(&mut self, family: Family) -> Learner {
        let is_regression = self.problem.task == Task::Regression;
        Learner::new(match family {
            Family::Tree => {
                let tree = self
                    .trees(DecisionTreeClassifier::new().0, DecisionTreeRegressor::new().0)
                    .set("maxDepth", self.pick([5, 2, 3, 4, 7, 10]))
                    .set("minInstancesPerNode", self.pick([2, 1, 5, 10, 20]));
                // A regression's gain is in the label's units, so no threshold suits all data.
                if is_regression {
                    tree
                } else {
                    tree.set("minInfoGain", self.pick([0.005, 0.0, 0.001, 0.02]))
                        .set("impurity", self.pick(["gini", "entropy"]))
                }
            }
            Family::Linear => {
                let linear = match is_regression {
                    false => LogisticRegression::new().0,
                    true if self.problem.features <= MAX_EXACT_SOLVER_FEATURES => {
                        LinearRegression::new().0
                    }
                    true => LinearRegression::new().0.set("solver", "l-bfgs"),
                };
                linear
                    .set("maxIter", self.pick([20, 40, 80]))
                    .set("regParam", self.pick([0.01, 0.0001, 0.001, 0.003, 0.03, 0.1, 0.3, 1.0]))
                    .set("elasticNetParam", self.pick([0.0, 0.0, 0.25, 0.5, 1.0]))
            }
            Family::Forest => self
                .trees(RandomForestClassifier::new().0, RandomForestRegressor::new().0)
                .set("numTrees", self.pick([20, 40, 80]))
                .set("maxDepth", self.pick([6, 4, 8, 12]))
                .set("minInstancesPerNode", self.pick([2, 1, 5]))
                .set("featureSubsetStrategy", self.pick(["onethird", "sqrt", "0.7", "all"])),
            Family::Bayes if self.problem.all_features_are_counts => NaiveBayes::new()
                .0
                .set("modelType", self.pick(["multinomial", "complement"]))
                .set("smoothing", self.pick([1.0, 0.1, 0.3, 3.0])),
            Family::Bayes => NaiveBayes::new().0.set("modelType", "gaussian"),
            Family::Boosted => self
                .trees(GbtClassifier::new().0, GbtRegressor::new().0)
                .set("maxIter", self.pick([10, 20, 40, 80]))
                .set("maxDepth", self.pick([3, 2, 4, 6]))
                .set("stepSize", self.pick([0.3, 0.05, 0.1, 0.2]))
                .set("minInstancesPerNode", self.pick([5, 1, 20]))
                .set("subsamplingRate", self.pick([1.0, 0.7])),
            Family::Perceptron => {
                let perceptron = MultilayerPerceptronClassifier::new().set_seed(self.seed);
                let stage = perceptron.set_max_iter(self.pick([20, 10, 40, 100])).0;
                return Learner { stage, hidden: Some(self.pick([8, 4, 16, 32, 64])) };
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first(count: usize, features: usize, seed: i64) -> Vec<String> {
        let problem = Problem {
            task: Task::Multiclass,
            classes: 3,
            training_rows: 99,
            features,
            all_features_are_counts: false,
        };
        let mut candidates = Candidates::new(problem, seed);
        (0..count).map_while(|_| candidates.next(None)).map(|learner| learner.to_string()).collect()
    }

    #[test]
    fn a_seed_decides_the_hyperparameters_and_none_is_tried_twice() {
        let sampled = first(40, 10, 1);
        assert_eq!(sampled, first(40, 10, 1));
        assert_ne!(sampled, first(40, 10, 2));
        assert_eq!(sampled.iter().collect::<HashSet<_>>().len(), 40);
    }

    #[test]
    fn wide_features_get_only_sparse_learners_until_their_hyperparameters_run_out() {
        let sampled = first(1000, MAX_DENSE_FEATURES + 1, 0);
        // Three numbers of iterations, eight penalties and four mixes; and Gaussian naive Bayes.
        assert_eq!(sampled.len(), 3 * 8 * 4 + 1);
        assert!(
            sampled.iter().all(|name| name.starts_with("Logistic") || name.starts_with("Naive"))
        );
    }
}
