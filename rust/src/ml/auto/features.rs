//! Which columns are features, and what each of them holds.

use std::collections::HashSet;

use super::rows::Rows;
use super::split::FOLD;
use super::{AutoMl, refusal, vectors};
use crate::Result;
use crate::functions::expr;
use crate::ml::prepare::quote;
use crate::sql::DataFrame;
use crate::types::DataType;

/// What the fitted pipeline adds besides its `automl_` columns.
pub(super) const OUTPUTS: [&str; 4] =
    ["rawPrediction", "probability", "prediction", "predictedLabel"];

const MOST_CATEGORIES: i64 = 1000;
/// Up to here, even long strings are likelier to be a fixed list of choices than prose.
const MOST_WORDY_CATEGORIES: i64 = 32;

/// What a column holds, and so how it becomes features.
///
/// ```
/// use firesteel::ml::{AutoMl, FeatureKind, Task};
///
/// let search = AutoMl::new("price", Task::Regression).feature_kind("zip", FeatureKind::Category);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FeatureKind {
    /// A number or a boolean. A null or NaN counts as the median.
    Number,
    /// A string or a number that names a category. Null, empty and unseen ones count as none.
    Category,
    /// Free text. It is split at spaces and punctuation, and its commonest words are counted in
    /// lower case.
    Text,
    /// An array of strings. Its commonest terms are counted.
    Tokens,
    /// A string of tokens with this character between them.
    Delimited(char),
    /// An ML vector or an array of numbers, of one length in all rows. A null counts as zeros.
    Vector,
}

/// A column's type, as far as it matters here.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Booleans,
    Numbers,
    Text,
    Tokens,
    Arrays,
    Vectors,
}

pub(super) struct Feature {
    pub(super) column: String,
    pub(super) kind: FeatureKind,
    pub(super) holds: Holds,
    /// A bit for each fold in which it has a value.
    pub(super) folds: i64,
    /// The length of a [`FeatureKind::Vector`].
    pub(super) size: usize,
}

/// The feature columns, with the kinds that their types suggest.
pub(super) fn choose(search: &AutoMl, df: &DataFrame) -> Result<Vec<Feature>> {
    let schema = df.schema()?;
    let names: Vec<_> = schema.fields().iter().map(|field| field.name()).collect();
    let named = search.features.iter().flatten().chain(search.kinds.keys()).chain([&search.label]);
    if let Some(absent) = named.into_iter().find(|name| !names.contains(&name.as_str())) {
        return Err(refusal(format!("there is no column `{absent}` among: {}", names.join(", "))));
    }
    let others = || names.iter().copied().filter(|name| *name != search.label).collect();
    let listed = search.features.as_ref().map(|all| all.iter().map(String::as_str).collect());
    let chosen: Vec<&str> = listed.unwrap_or_else(others);
    let mut seen = HashSet::from([search.label.as_str()]);
    if let Some(again) = chosen.iter().find(|name| !seen.insert(name)) {
        return Err(refusal(format!("`{again}` is twice among the label and the features")));
    }
    let features =
        chosen.iter().map(|name| Feature::new(search, name, schema.field(name)?.data_type()));
    let features = features.collect::<Result<Vec<_>>>()?;
    if features.is_empty() {
        return Err(refusal(format!("there is no column to predict `{}` from", search.label)));
    }
    Ok(features)
}

pub(super) fn all_null(column: &str) -> crate::Error {
    refusal(format!(
        "the column `{column}` is null or empty in every row that has a label; fill it, or leave \
         it out with `features`"
    ))
}

impl Feature {
    fn new(search: &AutoMl, column: &str, data_type: &DataType) -> Result<Self> {
        let is_ours = OUTPUTS.iter().any(|output| output.eq_ignore_ascii_case(column));
        // Spark replaces the last two anywhere in a statement, quoted or not.
        if is_ours || ["automl_", "__THIS__", "${"].iter().any(|text| column.contains(text)) {
            return Err(refusal(format!("a feature can't be named `{column}`; rename the column")));
        }
        let (holds, suggested) = match data_type {
            DataType::Null => return Err(all_null(column)),
            DataType::Boolean => (Holds::Booleans, FeatureKind::Number),
            number if number.is_numeric() => (Holds::Numbers, FeatureKind::Number),
            DataType::String => (Holds::Text, FeatureKind::Category),
            DataType::Array { element, .. } if **element == DataType::String => {
                (Holds::Tokens, FeatureKind::Tokens)
            }
            DataType::Array { element, .. } if element.is_numeric() => {
                (Holds::Arrays, FeatureKind::Vector)
            }
            vector if vector.is_vector() => (Holds::Vectors, FeatureKind::Vector),
            _ => {
                return Err(refusal(format!(
                    "the column `{column}` is of type {data_type}; make numbers, strings or an \
                     array of either of it, or leave it out with `features`"
                )));
            }
        };
        let kind = search.kinds.get(column).copied().unwrap_or(suggested);
        match (kind, holds) {
            (FeatureKind::Category, Holds::Numbers) => {}
            (FeatureKind::Text | FeatureKind::Delimited(_), Holds::Text) => {}
            _ if kind == suggested => {}
            _ => {
                let why = format!("the column `{column}` is of type {data_type}, so no {kind:?}");
                return Err(refusal(format!("{why}; cast it first")));
            }
        }
        Ok(Self { column: column.to_owned(), kind, holds, folds: 0, size: 0 })
    }

    /// SQL for an array: the folds that have values, and then what [`settle`](Self::settle) reads.
    fn measures(&self) -> String {
        let column = quote(&self.column);
        let (number, size) = (format!("CAST({column} AS DOUBLE)"), format!("size({column})"));
        let (present, measures) = match self.holds {
            Holds::Booleans | Holds::Numbers => {
                // From 2^53 on, two codes can be the same double.
                let limit =
                    if self.kind == FeatureKind::Number { "double('inf')" } else { "pow(2, 53)" };
                let is_large = format!("abs(nanvl({number}, 0)) >= {limit}");
                (format!("NOT isnan({number})"), format!("count_if({is_large})"))
            }
            Holds::Text => {
                let like = ["%,%", "% %", "% % % %"]
                    .map(|text| format!("count_if({column} LIKE '{text}')"));
                let counts = format!("count_if({column} != ''), approx_count_distinct({column})");
                (format!("{column} != ''"), format!("{counts}, {}", like.join(", ")))
            }
            Holds::Tokens => (format!("{size} > 0"), "0".to_owned()),
            Holds::Arrays => {
                let of_rows = |extreme| {
                    format!("ifnull({extreme}({size}) FILTER (WHERE {column} IS NOT NULL), 0)")
                };
                let unfit = format!("exists({column}, x -> abs(double(x)) >= double('inf'))");
                (
                    format!("{size} > 0"),
                    format!("count_if({unfit}), {}, {}", of_rows("min"), of_rows("max")),
                )
            }
            Holds::Vectors => ("true".to_owned(), "0".to_owned()),
        };
        let fold = format!("if({column} IS NOT NULL AND {present}, shiftleft(1L, int({FOLD})), 0)");
        format!("array(bit_or({fold}), {measures})")
    }

    fn settle(&mut self, measures: &[i64], is_open: bool, df: &DataFrame) -> Result<()> {
        let unfit = |why: &str| Err(refusal(format!("the column `{}` {why}", self.column)));
        match (self.holds, measures) {
            (_, [0, ..]) => return Err(all_null(&self.column)),
            (Holds::Numbers, [_, (1..)]) if self.kind == FeatureKind::Category => {
                return unfit("has codes of over 15 digits; cast it to string");
            }
            (Holds::Numbers, [_, (1..)]) => return unfit("has infinite values; make them null"),
            (Holds::Arrays, [_, (1..), ..]) => {
                return unfit("has NaN or infinite values; make them null");
            }
            (Holds::Arrays, [_, _, shortest, longest]) if shortest != longest => {
                return unfit(&format!(
                    "has arrays of {shortest} to {longest} numbers; give them one length, or cast \
                     them to array<string> if they are tokens"
                ));
            }
            (Holds::Arrays, [.., size]) => self.size = *size as usize,
            (Holds::Vectors, _) => self.size = vectors::size(df, &self.column)?,
            (Holds::Text, [_, _, _, (1..), 0, _]) if is_open => {
                self.kind = FeatureKind::Delimited(',')
            }
            (Holds::Text, &[_, values, distinct, _, spaced, wordy]) if is_open => {
                let seldom_repeats = spaced > 0 && distinct * 2 > values;
                let is_wordy = wordy * 2 > values && distinct > MOST_WORDY_CATEGORIES;
                if distinct > MOST_CATEGORIES || seldom_repeats || is_wordy {
                    self.kind = FeatureKind::Text;
                }
            }
            _ => {}
        }
        self.folds = measures[0];
        Ok(())
    }
}

/// Checks each feature's values, and settles its kind from them.
pub(super) fn profile(search: &AutoMl, features: &mut [Feature], rows: &Rows) -> Result<()> {
    let measures: Vec<_> = features.iter().map(Feature::measures).collect();
    let measures = rows.all.0.agg(expr(format!("array({})", measures.join(", "))))?;
    let measures = measures.collect_as::<Vec<Vec<i64>>>()?.concat();
    for (feature, measures) in features.iter_mut().zip(measures) {
        feature.settle(&measures, !search.kinds.contains_key(&feature.column), &rows.all.0)?;
    }
    Ok(())
}
