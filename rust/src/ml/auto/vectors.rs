//! Fits the stages that turn the feature columns into one vector for each row.

use super::features::{ColumnType, Feature};
use super::options::FeatureKind;
use super::rows::Rows;
use super::task::model_error;
use crate::functions::{col, expr};
use crate::ml::feature::{
    CountVectorizerModel, Imputer, OneHotEncoder, RegexTokenizer, SqlTransformer, StringIndexer,
    VectorAssembler, VectorSizeHint,
};
use crate::ml::param::{HandleInvalid, ImputerStrategy};
use crate::ml::prepare::{self, Preparation, PreparedColumn};
use crate::ml::stage::Stage;
use crate::ml::traits;
use crate::sql::DataFrame;
use crate::{Error, ErrorKind, Result};

pub(super) const FEATURES: &str = "automl_features";

const MAX_TERMS: usize = 2048;
/// Spaces, and the punctuation of Latin and East Asian scripts. An apostrophe is part of its word.
const WORD_SEPARATORS: &str = r"[\s\p{Punct}\u00a0\u3000¡¿«»“”„–—…、。，！？&&[^']]+";

/// Stages that have been fitted so far, and the output of the last one.
struct FittedStages {
    stages: Vec<Stage>,
    df: DataFrame,
}

impl FittedStages {
    fn apply(&mut self, transformer: &Stage) -> Result<()> {
        self.df = traits::transform(transformer, &self.df)?;
        self.stages.push(transformer.clone());
        Ok(())
    }

    fn fit(&mut self, estimator: &Stage) -> Result<()> {
        self.apply(&traits::fit(estimator, &self.df)?)
    }

    /// Adds a stage that counts the terms found in at least two rows. Returns false if there are no
    /// terms. `CountVectorizer` would order ties arbitrarily, and a seeded search must be reproducible.
    fn count_terms(&mut self, tokens: &str, output: &str) -> Result<bool> {
        let terms = self.df.select(expr(format!("explode(array_distinct({tokens})) AS term")))?;
        let counts = terms.filter(col("term").is_not_null())?.group_by("term").count()?;
        let frequent = counts.order_by((col("count").desc(), "term"))?.limit(MAX_TERMS)?;
        let mut frequent: Vec<(String, i64)> = frequent.collect_as()?;
        frequent.truncate(frequent.partition_point(|(_, rows)| *rows > 1).max(1));
        if frequent.is_empty() {
            return Ok(false);
        }
        let terms = frequent.iter().map(|(term, _)| term);
        let model = CountVectorizerModel::from_vocabulary(self.df.spark_session(), terms)?;
        self.apply(&model.set_input_col(tokens).set_output_col(output).0)?;
        Ok(true)
    }
}

fn first_step(feature: &Feature) -> Preparation {
    match (feature.kind, feature.column_type) {
        (FeatureKind::Number, _) => Preparation::ToDouble,
        // The encoder can't name a slot with an empty string.
        (FeatureKind::Category, ColumnType::Text) => Preparation::NullIfEmpty,
        (FeatureKind::Category, _) => Preparation::NullIfNan,
        (FeatureKind::Tokens, _) => Preparation::OrEmptyArray,
        (FeatureKind::Text | FeatureKind::Delimited(_), _) => Preparation::OrEmptyText,
        (FeatureKind::Vector, ColumnType::Arrays) => Preparation::ToVector(feature.size),
        (FeatureKind::Vector, _) => Preparation::OrZeros(feature.size),
    }
}

fn tokenizer(kind: FeatureKind) -> Option<RegexTokenizer> {
    match kind {
        FeatureKind::Text => Some(RegexTokenizer::new().set_pattern(WORD_SEPARATORS)),
        FeatureKind::Delimited(delimiter) => {
            let escape = if delimiter.is_ascii_punctuation() { "\\" } else { "" };
            let tokenizer = RegexTokenizer::new().set_pattern(format!("{escape}{delimiter}"));
            Some(tokenizer.set_to_lowercase(false))
        }
        _ => None,
    }
}

/// Before 4.0, SQL's `from_json` takes no schema that has a vector.
fn check_version(features: &[&Feature], df: &DataFrame) -> Result<()> {
    let running = df.spark_session().version();
    match features.iter().find(|feature| feature.kind == FeatureKind::Vector) {
        Some(Feature { column, .. }) if running.starts_with("3.") => Err(Error::new(
            ErrorKind::Unsupported,
            format!(
                "searching over the vector or array `{column}` needs Spark 4.0 or later, and this \
                 is {running}; give each of its numbers a column"
            ),
        )),
        _ => Ok(()),
    }
}

/// Fits the stages that add [`FEATURES`], on all rows outside `validation_fold`, if there is one.
///
/// A column whose only values are in that fold is left out.
pub(super) fn fit(
    features: &[Feature],
    rows: &Rows,
    validation_fold: Option<usize>,
) -> Result<Vec<Stage>> {
    let has_values =
        |feature: &&Feature| validation_fold.is_none_or(|fold| feature.folds != 1 << fold);
    let features: Vec<_> = features.iter().filter(has_values).collect();
    let name = |index: usize, step: &str| format!("automl_{index}_{step}");
    let names = |kind: FeatureKind, step: &str| -> Vec<_> {
        (0..features.len()).filter(|i| features[*i].kind == kind).map(|i| name(i, step)).collect()
    };
    let item = |(index, feature): (usize, &&Feature)| PreparedColumn {
        step: first_step(feature),
        input: feature.column.clone(),
        output: name(index, "ready"),
    };
    let items: Vec<_> = features.iter().enumerate().map(item).collect();
    let df =
        validation_fold.map_or_else(|| Ok(rows.all.0.clone()), |fold| rows.training_rows(fold))?;
    check_version(&features, &df)?;
    let mut fitted = FittedStages { stages: Vec::new(), df };
    fitted.apply(&SqlTransformer::new().set_statement(prepare::statement(&items)).0)?;

    let [ready, done] = ["ready", "done"].map(|step| names(FeatureKind::Number, step));
    if !ready.is_empty() {
        // The estimate of a median depends on the order in which partitions report.
        let df = if rows.is_reproducible { fitted.df.coalesce(1)? } else { fitted.df.clone() };
        let imputer = Imputer::new().set_strategy(ImputerStrategy::Median);
        fitted.apply(&traits::fit(&imputer.set_input_cols(ready).set_output_cols(done).0, &df)?)?;
    }
    let [ready, index, done] = ["ready", "index", "done"].map(|s| names(FeatureKind::Category, s));
    if !ready.is_empty() {
        let indexer = StringIndexer::new().set_handle_invalid(HandleInvalid::Keep);
        fitted.fit(&indexer.set_input_cols(ready).set_output_cols(&index).0)?;
        fitted.fit(&OneHotEncoder::new().set_input_cols(index).set_output_cols(done).0)?;
    }
    let mut parts = Vec::new();
    for (index, feature) in features.iter().enumerate() {
        let [mut ready, tokens, done] = ["ready", "tokens", "done"].map(|step| name(index, step));
        if let Some(tokenizer) = tokenizer(feature.kind) {
            fitted.apply(&tokenizer.set_input_col(ready).set_output_col(&tokens).0)?;
            ready = tokens;
        }
        match feature.kind {
            FeatureKind::Number | FeatureKind::Category => parts.push(done),
            FeatureKind::Vector => {
                fitted.apply(
                    &VectorSizeHint::new().set_input_col(&ready).set_size(feature.size as i32).0,
                )?;
                parts.push(ready);
            }
            _ if fitted.count_terms(&ready, &done)? => parts.push(done),
            _ if validation_fold.is_none() => {
                return Err(super::features::all_null_error(&feature.column));
            }
            _ => {}
        }
    }
    if parts.is_empty() {
        return Err(model_error(
            "too few rows have a value in any feature to train on and to validate",
        ));
    }
    fitted.stages.push(VectorAssembler::new().set_input_cols(parts).set_output_col(FEATURES).0);
    Ok(fitted.stages)
}
