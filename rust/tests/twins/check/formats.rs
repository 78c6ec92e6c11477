//! A data source and a data sink that count their rows. `scala/Formats.scala` has their twins.

use std::ops::Range;

use anyhow::Result;
use firesteel::arrow::array::RecordBatch;
use firesteel::prelude::*;
use firesteel::udf::sources::{DataSink, DataSource, Options, ReadJob, WriteJob, to_batches};
use serde::{Deserialize, Serialize};

use super::functions::counted;
use super::sides::{Calls, text};
use super::tables::{Item, Point};

/// The size of the source's batches.
pub(super) const BATCH_ROWS: usize = 12;

#[derive(Serialize, Deserialize)]
pub(super) struct ItemSource {
    pub(super) rows: i64,
    pub(super) partitions: i64,
    pub(super) calls: Calls,
}

#[udf]
impl DataSource for ItemSource {
    type Partition = Range<i64>;

    fn schema(&self, _: &Options) -> Result<StructType> {
        let columns = "id BIGINT, a BIGINT, b BIGINT, word STRING, list ARRAY<BIGINT>, \
            point STRUCT<x: DOUBLE, tag: STRING>";
        Ok(columns.parse()?)
    }

    fn partitions(&self, _: &ReadJob) -> Result<Vec<Range<i64>>> {
        let start = |index| self.rows * index / self.partitions;
        Ok((0..self.partitions).map(|index| start(index)..start(index + 1)).collect())
    }

    fn read(
        &self,
        _: &ReadJob,
        ids: Range<i64>,
    ) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        Ok(ids.clone().step_by(BATCH_ROWS).flat_map(move |start| {
            let ids = (start..ids.end).take(BATCH_ROWS);
            to_batches(ids.map(|id| counted(&self.calls, numbered(id))))
        }))
    }
}

fn numbered(id: i64) -> Item {
    let length = (id % 3) as usize;
    Item {
        id,
        a: Some(id * 7 % 11 - 3).filter(|a| *a != 5),
        b: (id % 13 != 0).then_some(id % 5),
        word: (id % 4 != 3).then(|| "é".repeat(length)),
        list: (id % 7 != 0).then(|| [Some(id % 3), None][..length].to_vec()),
        point: (id % 6 != 0).then_some(Point { x: Some(id as f64 / 2.0), tag: None }),
    }
}

/// Writes a line for each row to the file `path`.
#[derive(Serialize, Deserialize)]
pub(super) struct RowSink(pub(super) Calls);

#[udf]
impl DataSink for RowSink {
    type Written = String;

    fn write(&self, _: &WriteJob, batches: Batches) -> Result<String> {
        Ok(batches.rows::<Row>()?.map(|row| counted(&self.0, text(&row) + "\n")).collect())
    }

    fn commit(&self, job: &WriteJob, parts: Vec<String>) -> Result<()> {
        Ok(std::fs::write(job.options().required::<String>("path")?, parts.concat())?)
    }
}
