//! `featureSubsetStrategy`, which is the only param that takes either a word or a number.

use std::fmt;

use super::convert::wrong_type;
use crate::Result;
use crate::bridge::{FromJvm, Reply, Term, ToJvm};

/// How many of the features each split of a tree in an ensemble chooses from.
///
/// ```
/// use firesteel::ml::param::FeatureSubsetStrategy;
///
/// assert_eq!(FeatureSubsetStrategy::Fraction(1.0).to_string(), "1.0");
/// assert_eq!(FeatureSubsetStrategy::Count(1).to_string(), "1");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FeatureSubsetStrategy {
    /// All for a single tree. Otherwise `Sqrt` to classify, and `OneThird` for regression.
    Auto,
    /// Every feature.
    All,
    /// A third of them.
    OneThird,
    /// The square root of their number.
    Sqrt,
    /// The base-2 logarithm of their number.
    Log2,
    /// This share of them, above 0 and up to 1.
    Fraction(f64),
    /// This many.
    Count(u32),
}

impl fmt::Display for FeatureSubsetStrategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // Spark tells a share from a count by the decimal point.
            Self::Fraction(share) => write!(f, "{share:?}"),
            Self::Count(count) => write!(f, "{count}"),
            word => f.write_str(&format!("{word:?}").to_lowercase()),
        }
    }
}

impl ToJvm for FeatureSubsetStrategy {
    fn into_term(self) -> Term {
        self.to_string().into_term()
    }
}

impl FromJvm for FeatureSubsetStrategy {
    fn from_reply(reply: Reply) -> Result<Self> {
        let text = String::from_reply(reply)?;
        let words = [Self::Auto, Self::All, Self::OneThird, Self::Sqrt, Self::Log2];
        (words.into_iter().find(|word| word.to_string().eq_ignore_ascii_case(&text)))
            .or_else(|| text.parse().ok().map(Self::Count))
            .or_else(|| text.parse().ok().map(Self::Fraction))
            .ok_or_else(|| wrong_type(&text, "FeatureSubsetStrategy"))
    }
}
