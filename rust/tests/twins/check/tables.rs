//! The data: nulls, nested types, skew and empty partitions.

use std::path::{Path, PathBuf};

use fastrand::Rng;
use firesteel::Result;
use firesteel::prelude::*;

#[derive(Clone, Debug, SparkType)]
pub(super) struct Point {
    pub(super) x: Option<f64>,
    pub(super) tag: Option<String>,
}

/// A row of any table.
#[derive(Clone, Debug, SparkType)]
pub(super) struct Item {
    pub(super) id: i64,
    pub(super) a: Option<i64>,
    pub(super) b: Option<i64>,
    pub(super) word: Option<String>,
    pub(super) list: Option<Vec<Option<i64>>>,
    pub(super) point: Option<Point>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Table {
    pub(crate) rows: i64,
    pub(crate) partitions: i64,
    /// Nine rows in ten then have the same `b` and `word`.
    pub(crate) is_skewed: bool,
    /// The middle third of the rows is then left out, which empties a partition.
    pub(crate) has_gap: bool,
}

impl Table {
    /// There are few shapes, since each table is written as Parquet once.
    pub(super) fn generate(random: &mut Rng, sizes: &[i64]) -> Self {
        let shapes = [(1, false, false), (3, false, false), (3, true, true)];
        let (partitions, is_skewed, has_gap) = random.choice(shapes).unwrap();
        Self { rows: *random.choice(sizes).unwrap(), partitions, is_skewed, has_gap }
    }

    pub(super) fn compute(&self, spark: &SparkSession) -> Result<DataFrame> {
        let Self { rows, partitions, is_skewed, has_gap } = self;
        spark.sql(format!(
            "SELECT id, nullif(id * 7 % 11 - 3, 5) a, if(k % 13 = 0, NULL, k % 5) b,
                element_at(array('', 'ab', 'été', NULL, repeat('long', 70)), int(k % 5 + 1)) word,
                if(id % 7 = 0, NULL, slice(array(id % 3, NULL, 2L, 2L), 1, int(id % 5))) list,
                if(id % 6 = 0, NULL, named_struct(
                    'x', nullif(double(id % 9) / 2, 1D), 'tag', nullif(string(id % 4), '3'))) point
            FROM (SELECT id, if({is_skewed} AND id % 10 > 0, 1, id div if({is_skewed}, 10, 1)) k
                FROM range(0, {rows}, 1, {partitions}))
            WHERE NOT {has_gap} OR id * 3 < {rows} OR id * 3 >= {rows} * 2"
        ))
    }

    /// A folder under `root` with a Parquet file for each partition that has rows.
    pub(super) fn stored(&self, spark: &SparkSession, root: &Path) -> Result<PathBuf> {
        let Self { rows, partitions, is_skewed, has_gap } = self;
        let folder = root.join(format!("{rows}-{partitions}-{is_skewed}-{has_gap}"));
        if !folder.exists() {
            self.compute(spark)?.write().parquet(&folder)?;
        }
        Ok(folder)
    }
}
