//! Selects the feature columns, and infers the kind of each from its type and values.

use std::collections::HashSet;

use super::AutoMl;
use super::options::FeatureKind;
use super::rows::Rows;
use super::split::FOLD;
use super::task::model_error;
use crate::Result;
use crate::functions::{col, expr};
use crate::ml::prepare::quote;
use crate::sql::DataFrame;
use crate::types::{DataType, Vector};

/// What the fitted pipeline adds besides its `automl_` columns.
pub(super) const OUTPUT_COLUMNS: [&str; 4] =
    ["rawPrediction", "probability", "prediction", "predictedLabel"];

const MAX_CATEGORIES: i64 = 1000;
/// With this few distinct values, even long strings are more likely categories than free text.
const MAX_PHRASE_CATEGORIES: i64 = 32;

/// A column's type, as far as it matters here.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColumnType {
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
    pub(super) column_type: ColumnType,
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
        return Err(model_error(format!(
            "there is no column `{absent}` among: {}",
            names.join(", ")
        )));
    }
    let others = || names.iter().copied().filter(|name| *name != search.label).collect();
    let listed = search.features.as_ref().map(|all| all.iter().map(String::as_str).collect());
    let chosen: Vec<&str> = listed.unwrap_or_else(others);
    let mut seen = HashSet::from([search.label.as_str()]);
    if let Some(duplicate) = chosen.iter().find(|name| !seen.insert(name)) {
        return Err(model_error(format!(
            "`{duplicate}` is listed twice among the label and the features"
        )));
    }
    let features =
        chosen.iter().map(|name| Feature::new(search, name, schema.field(name)?.data_type()));
    let features = features.collect::<Result<Vec<_>>>()?;
    if features.is_empty() {
        return Err(model_error(format!("there is no column to predict `{}` from", search.label)));
    }
    Ok(features)
}

pub(super) fn all_null_error(column: &str) -> crate::Error {
    model_error(format!(
        "the column `{column}` is null or empty in every row that has a label; fill it, or leave \
         it out with `features`"
    ))
}

impl Feature {
    fn new(search: &AutoMl, column: &str, data_type: &DataType) -> Result<Self> {
        let is_output = OUTPUT_COLUMNS.iter().any(|output| output.eq_ignore_ascii_case(column));
        // Spark replaces the last two anywhere in a statement, quoted or not.
        if is_output || ["automl_", "__THIS__", "${"].iter().any(|text| column.contains(text)) {
            return Err(model_error(format!(
                "a feature can't be named `{column}`; rename the column"
            )));
        }
        let (column_type, default_kind) = match data_type {
            DataType::Null => return Err(all_null_error(column)),
            DataType::Boolean => (ColumnType::Booleans, FeatureKind::Number),
            number if number.is_numeric() => (ColumnType::Numbers, FeatureKind::Number),
            DataType::String => (ColumnType::Text, FeatureKind::Category),
            DataType::Array { element, .. } if **element == DataType::String => {
                (ColumnType::Tokens, FeatureKind::Tokens)
            }
            DataType::Array { element, .. } if element.is_numeric() => {
                (ColumnType::Arrays, FeatureKind::Vector)
            }
            vector if vector.is_vector() => (ColumnType::Vectors, FeatureKind::Vector),
            _ => {
                return Err(model_error(format!(
                    "the column `{column}` is of type {data_type}; convert it to a number, a \
                     string or an array of either, or leave it out with `features`"
                )));
            }
        };
        let kind = search.kinds.get(column).copied().unwrap_or(default_kind);
        match (kind, column_type) {
            (FeatureKind::Category, ColumnType::Numbers) => {}
            (FeatureKind::Text | FeatureKind::Delimited(_), ColumnType::Text) => {}
            _ if kind == default_kind => {}
            _ => {
                let why = format!(
                    "the column `{column}` is of type {data_type}, so it can't be a {kind:?} feature"
                );
                return Err(model_error(format!("{why}; cast it first")));
            }
        }
        Ok(Self { column: column.to_owned(), kind, column_type, folds: 0, size: 0 })
    }

    /// SQL for an array of statistics: a bit mask of the folds that have values, followed by the
    /// counts that [`apply_statistics`](Self::apply_statistics) reads for this type of column.
    fn statistics_sql(&self) -> String {
        let column = quote(&self.column);
        let (number, size) = (format!("CAST({column} AS DOUBLE)"), format!("size({column})"));
        let (present, statistics) = match self.column_type {
            ColumnType::Booleans | ColumnType::Numbers => {
                // From 2^53 on, two codes can be the same double.
                let limit =
                    if self.kind == FeatureKind::Number { "double('inf')" } else { "pow(2, 53)" };
                let is_large = format!("abs(nanvl({number}, 0)) >= {limit}");
                (format!("NOT isnan({number})"), format!("count_if({is_large})"))
            }
            ColumnType::Text => {
                let like = ["%,%", "% %", "% % % %"]
                    .map(|text| format!("count_if({column} LIKE '{text}')"));
                let counts = format!("count_if({column} != ''), approx_count_distinct({column})");
                (format!("{column} != ''"), format!("{counts}, {}", like.join(", ")))
            }
            ColumnType::Tokens => (format!("{size} > 0"), "0".to_owned()),
            ColumnType::Arrays => {
                let of_rows = |extreme| {
                    format!("ifnull({extreme}({size}) FILTER (WHERE {column} IS NOT NULL), 0)")
                };
                let has_non_finite =
                    format!("exists({column}, x -> abs(double(x)) >= double('inf'))");
                (
                    format!("{size} > 0"),
                    format!("count_if({has_non_finite}), {}, {}", of_rows("min"), of_rows("max")),
                )
            }
            ColumnType::Vectors => ("true".to_owned(), "0".to_owned()),
        };
        let fold = format!("if({column} IS NOT NULL AND {present}, shiftleft(1L, int({FOLD})), 0)");
        format!("array(bit_or({fold}), {statistics})")
    }

    fn apply_statistics(
        &mut self,
        statistics: &[i64],
        infer_kind: bool,
        df: &DataFrame,
    ) -> Result<()> {
        let refuse = |why: &str| Err(model_error(format!("the column `{}` {why}", self.column)));
        match (self.column_type, statistics) {
            (_, [0, ..]) => return Err(all_null_error(&self.column)),
            (ColumnType::Numbers, [_, (1..)]) if self.kind == FeatureKind::Category => {
                return refuse("has codes of over 15 digits; cast it to string");
            }
            (ColumnType::Numbers, [_, (1..)]) => {
                return refuse("has infinite values; make them null");
            }
            (ColumnType::Arrays, [_, (1..), ..]) => {
                return refuse("has NaN or infinite values; make them null");
            }
            (ColumnType::Arrays, [_, _, shortest, longest]) if shortest != longest => {
                return refuse(&format!(
                    "has arrays of {shortest} to {longest} numbers; give them one length, or cast \
                     them to array<string> if they are tokens"
                ));
            }
            (ColumnType::Arrays, [.., size]) => self.size = *size as usize,
            (ColumnType::Vectors, _) => self.size = vector_size(df, &self.column)?,
            (ColumnType::Text, [_, _, _, (1..), 0, _]) if infer_kind => {
                self.kind = FeatureKind::Delimited(',')
            }
            (ColumnType::Text, &[_, values, distinct, _, with_spaces, phrases]) if infer_kind => {
                let seldom_repeats = with_spaces > 0 && distinct * 2 > values;
                let has_long_phrases = phrases * 2 > values && distinct > MAX_PHRASE_CATEGORIES;
                if distinct > MAX_CATEGORIES || seldom_repeats || has_long_phrases {
                    self.kind = FeatureKind::Text;
                }
            }
            _ => {}
        }
        self.folds = statistics[0];
        Ok(())
    }
}

/// Checks each feature's values, and infers its kind from them.
pub(super) fn profile(search: &AutoMl, features: &mut [Feature], rows: &Rows) -> Result<()> {
    let statistics: Vec<_> = features.iter().map(Feature::statistics_sql).collect();
    let statistics = rows.all.0.agg(expr(format!("array({})", statistics.join(", "))))?;
    let statistics = statistics.collect_as::<Vec<Vec<i64>>>()?.concat();
    for (feature, statistics) in features.iter_mut().zip(statistics) {
        feature.apply_statistics(
            &statistics,
            !search.kinds.contains_key(&feature.column),
            &rows.all.0,
        )?;
    }
    Ok(())
}

/// The size of the first vector in `column`.
pub(super) fn vector_size(df: &DataFrame, column: &str) -> Result<usize> {
    let column = col(quote(column));
    let first = df.filter(column.is_not_null())?.select(column)?.limit(1)?;
    Ok(first.collect_as::<Vector>()?.first().map_or(0, Vector::len))
}
