//! Scoring in the calling process: inside a user's own function, or on the driver.

use anyhow::ensure;
use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, StructArray};

use super::onnx_model::OnnxModel;
use super::onnx_model::at_caller;
use super::scorer::Scorer;
use crate::Result;
use crate::types::batches::to_columns;
use crate::types::convert::Reader;
use crate::types::normalize::normalize;
use crate::types::{DataType, FromSpark, ToSpark};

impl OnnxModel {
    /// Scores Arrow arrays in this process, as [`predict`](Self::predict) scores columns.
    #[track_caller]
    pub fn score_arrays(&self, columns: &[ArrayRef]) -> Result<StructArray> {
        let score = || {
            let rows = columns.first().map_or(0, |column| column.len());
            let are_even = columns.iter().all(|column| column.len() == rows);
            ensure!(are_even, "its arrays differ in length");
            let columns = columns.iter().map(normalize).collect::<Result<Vec<_>>>()?;
            let types = columns.iter().map(|column| DataType::from_arrow(column.data_type()));
            let scorer = Scorer::new(self, &types.collect::<Result<Vec<_>>>()?)?;
            Ok(scorer.score(self, &columns, rows)?.as_struct().clone())
        };
        match score() {
            Ok(results) => Ok(results),
            Err(error) => Err(self.network.failure(error)),
        }
    }

    /// Scores Rust values in this process.
    ///
    /// A tuple's items go to the inputs in order, and a struct's fields by name. A result is a
    /// tuple or a struct of the chosen outputs, or the value itself if one is chosen. Make it an
    /// `Option` if a row may have nulls.
    #[track_caller]
    pub fn score_all<Row: ToSpark, Scored: for<'a> FromSpark<'a>>(
        &self,
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<Vec<Scored>> {
        let (rows, at_caller) = (rows.into_iter(), at_caller());
        let mut out = Row::writer(rows.size_hint().0);
        for row in rows {
            row.write(&mut out).map_err(&at_caller)?;
        }
        let all = out.finish().map_err(&at_caller)?;
        let columns = if Row::BY_NAME { vec![all] } else { to_columns::<Row>(all) };
        let results = self.score_arrays(&columns)?;
        let reader = match (results.columns(), Scored::IS_RECORD) {
            ([only], false) => Reader::<Scored>::new(only, &self.chosen[0].name),
            _ => Reader::new(&results, ""),
        };
        let rows = arrow_array::Array::len(&results);
        reader.and_then(|reader| reader.get_all(0..rows)).map_err(at_caller)
    }

    /// Scores one row as [`score_all`](Self::score_all) does, which is much faster for many.
    #[track_caller]
    pub fn score<Row: ToSpark, Scored: for<'a> FromSpark<'a>>(&self, row: Row) -> Result<Scored> {
        Ok(self.score_all([row])?.remove(0))
    }
}
