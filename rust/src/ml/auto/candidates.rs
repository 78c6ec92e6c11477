//! The learners and settings that a search tries, in order.

use crate::ml::classification::{
    DecisionTreeClassifier, LogisticRegression, RandomForestClassifier,
};
use crate::ml::param::{FeatureSubsetStrategy, Impurity};
use crate::ml::stage::Stage;

/// The learners take turns.
pub(super) const LEARNERS: usize = 3;

/// With Spark's 32, a tree can split a number only near the right value.
const BINS: i64 = 256;

/// SplitMix64. It is spelt out so that a seed means the same in every release.
struct Draws(u64);

impl Draws {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        choices[((mixed ^ (mixed >> 31)) % choices.len() as u64) as usize]
    }
}

/// An endless list. Its first round has settings that suit most data, the quickest learner first,
/// and later rounds draw theirs.
pub(super) fn candidates(seed: i64, training_rows: i64) -> impl Iterator<Item = Stage> {
    let bins = training_rows.clamp(2, BINS) as i32;
    let mut draws = Draws(seed as u64);
    (0..).map(move |index: usize| {
        // Each list of choices starts with the first round's.
        macro_rules! pick {
            ($($choice:expr),+) => {{
                let choices = [$($choice),+];
                if index < LEARNERS { choices[0] } else { draws.pick(&choices) }
            }};
        }
        match index % LEARNERS {
            0 => {
                DecisionTreeClassifier::new()
                    .set_max_depth(pick![5, 2, 3, 4, 7, 10])
                    .set_min_instances_per_node(pick![2, 1, 5, 10, 20])
                    .set_min_info_gain(pick![0.005, 0.0, 0.001, 0.02])
                    .set_impurity(pick![Impurity::Gini, Impurity::Entropy])
                    .set_max_bins(bins)
                    .set_seed(seed)
                    .0
            }
            1 => {
                LogisticRegression::new()
                    .set_max_iter(pick![20, 40, 80])
                    .set_reg_param(pick![0.01, 0.0001, 0.0003, 0.001, 0.003, 0.03, 0.1])
                    .set_elastic_net_param(pick![0.0, 0.25, 0.5, 1.0])
                    .0
            }
            _ => {
                use FeatureSubsetStrategy::{All, Fraction, OneThird, Sqrt};
                RandomForestClassifier::new()
                    .set_num_trees(pick![20, 40, 80])
                    .set_max_depth(pick![6, 4, 8, 12])
                    .set_min_instances_per_node(pick![2, 1, 5])
                    .set_feature_subset_strategy(pick![OneThird, Sqrt, Fraction(0.7), All])
                    .set_max_bins(bins)
                    .set_seed(seed)
                    .0
            }
        }
    })
}
