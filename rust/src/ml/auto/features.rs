//! From a DataFrame's columns to one vector of features.

use std::collections::HashSet;

use super::{AutoMl, refusal};
use crate::Result;
use crate::bridge::Term;
use crate::functions::{col, expr};
use crate::ml::feature::{
    CountVectorizerModel, Imputer, OneHotEncoder, RegexTokenizer, SqlTransformer, StringIndexer,
    VectorAssembler,
};
use crate::ml::param::{HandleInvalid, ImputerStrategy};
use crate::ml::prepare::{self, Item, Step, quote};
use crate::ml::stage::{Stage, Wrapper};
use crate::ml::traits;
use crate::sql::DataFrame;
use crate::types::DataType;

pub(super) const FEATURES: &str = "automl_features";
/// What the fitted pipeline adds besides its `automl_` columns.
pub(super) const OUTPUTS: [&str; 4] =
    ["rawPrediction", "probability", "prediction", "predictedLabel"];

const MOST_CATEGORIES: i64 = 1000;
const MOST_TERMS: usize = 2048;

/// What a column holds, and so how it becomes features.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FeatureKind {
    /// A number or a boolean. A null or NaN counts as the median.
    Number,
    /// A string or a number that names a category. Null, empty and unseen ones count as none.
    Category,
    /// An array of strings. Its commonest terms are counted.
    Tokens,
    /// A string of tokens with this character between them.
    Delimited(char),
}

/// A column's type, as far as it matters here.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Booleans,
    Numbers,
    Text,
    Tokens,
}

pub(super) struct Feature {
    pub(super) column: String,
    pub(super) kind: FeatureKind,
    holds: Holds,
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

fn all_null(column: &str) -> crate::Error {
    refusal(format!(
        "the column `{column}` is null or empty in every training row; fill it, or leave it out \
         with `features`"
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
            DataType::Byte | DataType::Short | DataType::Integer | DataType::Long => {
                (Holds::Numbers, FeatureKind::Number)
            }
            DataType::Float | DataType::Double | DataType::Decimal { .. } => {
                (Holds::Numbers, FeatureKind::Number)
            }
            DataType::String => (Holds::Text, FeatureKind::Category),
            DataType::Array { element, .. } if **element == DataType::String => {
                (Holds::Tokens, FeatureKind::Tokens)
            }
            _ => {
                return Err(refusal(format!(
                    "the column `{column}` is of type {data_type}; make numbers, strings or an \
                     array of strings of it, or leave it out with `features`"
                )));
            }
        };
        let kind = search.kinds.get(column).copied().unwrap_or(suggested);
        match (kind, holds) {
            (FeatureKind::Category, Holds::Numbers) | (FeatureKind::Delimited(_), Holds::Text) => {}
            _ if kind == suggested => {}
            _ => {
                let why = format!("the column `{column}` is of type {data_type}, so no {kind:?}");
                return Err(refusal(format!("{why}; cast it first")));
            }
        }
        Ok(Self { column: column.to_owned(), kind, holds })
    }

    /// Checks that the column has values, and sees whether its strings are lists or free text.
    fn measures(&self, is_open: bool) -> String {
        let column = quote(&self.column);
        let present = match self.holds {
            Holds::Booleans | Holds::Numbers => format!("NOT isnan(CAST({column} AS DOUBLE))"),
            Holds::Text => format!("{column} != ''"),
            Holds::Tokens => format!("size({column}) > 0"),
        };
        let mut measures = format!("count_if({column} IS NOT NULL AND {present})");
        if is_open {
            let having = |text: &str| format!("count_if(contains({column}, '{text}'))");
            measures += &format!(", count(DISTINCT {column}), {}, {}", having(","), having(" "));
        }
        format!("array({measures})")
    }
}

/// Settles each feature's kind from the values in `training`.
pub(super) fn profile(
    search: &AutoMl,
    features: &mut [Feature],
    training: &DataFrame,
) -> Result<()> {
    let is_open = |f: &Feature| f.holds == Holds::Text && !search.kinds.contains_key(&f.column);
    let measures: Vec<_> = features.iter().map(|f| f.measures(is_open(f))).collect();
    let measures = training.agg(expr(format!("array({})", measures.join(", "))))?;
    let measures = measures.collect_as::<Vec<Vec<i64>>>()?.concat();
    for (feature, measures) in features.iter_mut().zip(measures) {
        feature.kind = match measures[..] {
            [0, ..] => return Err(all_null(&feature.column)),
            [_, _, commas, 0] if commas > 0 => FeatureKind::Delimited(','),
            [values, distinct, _, spaces]
                if distinct > MOST_CATEGORIES || (spaces > 0 && distinct * 2 > values) =>
            {
                FeatureKind::Delimited(' ')
            }
            _ => feature.kind,
        };
    }
    Ok(())
}

/// Stages that have been fitted so far, and the rows as they leave the last.
struct Chain {
    stages: Vec<Stage>,
    df: DataFrame,
}

impl Chain {
    fn apply(&mut self, transformer: &Stage) -> Result<()> {
        self.df = traits::transform(transformer, &self.df)?;
        self.stages.push(transformer.clone());
        Ok(())
    }

    fn fit(&mut self, estimator: &Stage) -> Result<()> {
        self.apply(&traits::fit(estimator, &self.df)?)
    }

    /// Counts the terms that two rows share. `CountVectorizer` would order equally common terms by
    /// chance, and a seeded search must repeat.
    fn count_terms(&mut self, tokens: &str, output: &str, column: &str) -> Result<()> {
        let terms = self.df.select(expr(format!("explode(array_distinct({tokens})) AS term")))?;
        let counts = terms.filter(col("term").is_not_null())?.group_by("term").count()?;
        let commonest = counts.order_by((col("count").desc(), "term"))?.limit(MOST_TERMS)?;
        let mut commonest: Vec<(String, i64)> = commonest.collect_as()?;
        commonest.truncate(commonest.partition_point(|(_, rows)| *rows > 1).max(1));
        if commonest.is_empty() {
            return Err(all_null(column));
        }
        let vocabulary = Term::list(commonest.into_iter().map(|(term, _)| term));
        let model = Term::construct(CountVectorizerModel::CLASS, (vocabulary,));
        let model = CountVectorizerModel(Stage::adopt(self.df.spark_session().eval(&model)?)?);
        self.apply(&model.set_input_col(tokens).set_output_col(output).0)
    }
}

/// Fits the stages that add [`FEATURES`].
pub(super) fn fit(features: &[Feature], df: &DataFrame) -> Result<Vec<Stage>> {
    let name = |index: usize, step: &str| format!("automl_{index}_{step}");
    let names = |kind: FeatureKind, step: &str| -> Vec<_> {
        (0..features.len()).filter(|i| features[*i].kind == kind).map(|i| name(i, step)).collect()
    };
    let item = |(index, feature): (usize, &Feature)| {
        let step = match feature.kind {
            FeatureKind::Number => Step::ToDouble,
            // The encoder can't name a slot with an empty string.
            FeatureKind::Category if feature.holds == Holds::Text => Step::NullIfEmpty,
            FeatureKind::Category => Step::Keep,
            FeatureKind::Tokens => Step::OrEmptyArray,
            FeatureKind::Delimited(_) => Step::OrEmptyText,
        };
        Item { step, input: feature.column.clone(), output: name(index, "ready") }
    };
    let items: Vec<_> = features.iter().enumerate().map(item).collect();
    let mut chain = Chain { stages: Vec::new(), df: df.clone() };
    chain.apply(&SqlTransformer::new().set_statement(prepare::statement(&items)).0)?;

    let [ready, done] = ["ready", "done"].map(|step| names(FeatureKind::Number, step));
    if !ready.is_empty() {
        let imputer = Imputer::new().set_strategy(ImputerStrategy::Median);
        chain.fit(&imputer.set_input_cols(ready).set_output_cols(done).0)?;
    }
    let [ready, index, done] = ["ready", "index", "done"].map(|s| names(FeatureKind::Category, s));
    if !ready.is_empty() {
        let indexer = StringIndexer::new().set_handle_invalid(HandleInvalid::Keep);
        chain.fit(&indexer.set_input_cols(ready).set_output_cols(&index).0)?;
        chain.fit(&OneHotEncoder::new().set_input_cols(index).set_output_cols(done).0)?;
    }
    for (index, feature) in features.iter().enumerate() {
        let [ready, tokens, done] = ["ready", "tokens", "done"].map(|step| name(index, step));
        match feature.kind {
            FeatureKind::Tokens => chain.count_terms(&ready, &done, &feature.column)?,
            FeatureKind::Delimited(delimiter) => {
                let escape = if delimiter.is_ascii_punctuation() { "\\" } else { "" };
                let tokenizer = RegexTokenizer::new().set_pattern(format!("{escape}{delimiter}"));
                let tokenizer = tokenizer.set_to_lowercase(false).set_input_col(ready);
                chain.apply(&tokenizer.set_output_col(&tokens).0)?;
                chain.count_terms(&tokens, &done, &feature.column)?;
            }
            FeatureKind::Number | FeatureKind::Category => {}
        }
    }
    let done = (0..features.len()).map(|index| name(index, "done"));
    chain.stages.push(VectorAssembler::new().set_input_cols(done).set_output_col(FEATURES).0);
    Ok(chain.stages)
}
