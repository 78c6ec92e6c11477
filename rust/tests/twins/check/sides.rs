//! The two sides of a comparison: the same operations, with Rust functions or with their twins.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::{Mutex, Once};

use anyhow::Result;
use firesteel::jvm::{FromJvm, JvmArgs, JvmObject};
use firesteel::prelude::*;
use firesteel::udf::shared::Accumulator;

use super::case::Exit;
use super::formats::{ItemSource, RowSink};
use super::tables::Table;
use super::{functions, steps};
use crate::support::harness::scala::compile_scala;

pub(super) type Calls = Accumulator<i64>;

pub(super) const PACKAGE: &str = "org.apache.spark.sql.twins";

/// One is made for each run, so a task that outlives its query counts towards no other.
pub(super) trait Side: Send + Sync {
    fn spark(&self) -> &SparkSession;

    fn register(&self, function: &str) -> Result<()>;

    fn source(&self, table: &Table) -> Result<DataFrame>;

    fn of_rows(&self, step: &str, may_fail: bool, input: &DataFrame) -> Result<DataFrame>;

    /// `other` is the second side of a cogroup.
    fn of_groups(
        &self,
        step: &str,
        key: &str,
        input: &DataFrame,
        other: &DataFrame,
    ) -> Result<DataFrame>;

    /// The rows as text. `scratch` is a path that is not there yet.
    fn rows(&self, frame: &DataFrame, exit: Exit, scratch: &Path) -> Result<Vec<String>>;

    /// The number of calls of each function so far.
    fn calls(&self) -> Result<BTreeMap<String, i64>>;
}

pub(super) fn text(row: &Row) -> String {
    format!("{:?}", row.values())
}

fn collected(frame: &DataFrame) -> Result<Vec<String>> {
    Ok(frame.collect()?.iter().map(text).collect())
}

/// The rows come back in the order in which they were written.
fn through_parquet(frame: &DataFrame, folder: &Path) -> Result<Vec<String>> {
    frame.write().parquet(folder)?;
    let written = frame.spark_session().read().schema(frame.schema()?).parquet(folder)?;
    let rows =
        written.select_expr(["_metadata.file_name", "_metadata.row_index", "*"])?.collect()?;
    let mut lines = Vec::new();
    for row in rows {
        let position = (row.get::<String>(0)?, row.get::<i64>(1)?);
        lines.push((position, text(&Row::new(row.into_values().split_off(2)))));
    }
    lines.sort();
    Ok(lines.into_iter().map(|(_, line)| line).collect())
}

pub(super) struct RustSide {
    spark: SparkSession,
    counters: Mutex<BTreeMap<String, Calls>>,
}

impl RustSide {
    pub(super) fn new(spark: &SparkSession) -> Self {
        Self { spark: spark.clone(), counters: Mutex::default() }
    }

    pub(super) fn counter(&self, name: &str) -> Calls {
        let create = || self.spark.spark_context().accumulator().unwrap();
        self.counters.lock().unwrap().entry(name.to_owned()).or_insert_with(create).clone()
    }
}

impl Side for RustSide {
    fn spark(&self) -> &SparkSession {
        &self.spark
    }

    fn register(&self, function: &str) -> Result<()> {
        Ok(functions::register(&self.spark, function, self.counter(function))?)
    }

    fn source(&self, &Table { rows, partitions, .. }: &Table) -> Result<DataFrame> {
        let source = ItemSource { rows, partitions, calls: self.counter("source") };
        self.spark.data_source().register("items", source)?;
        Ok(self.spark.read().format("items").load_source()?)
    }

    fn of_rows(&self, step: &str, may_fail: bool, input: &DataFrame) -> Result<DataFrame> {
        steps::of_rows(self, step, may_fail, input)
    }

    fn of_groups(
        &self,
        step: &str,
        key: &str,
        input: &DataFrame,
        other: &DataFrame,
    ) -> Result<DataFrame> {
        steps::of_groups(self, step, key, input, other)
    }

    fn rows(&self, frame: &DataFrame, exit: Exit, scratch: &Path) -> Result<Vec<String>> {
        match exit {
            Exit::Collect => collected(frame),
            Exit::Iterator => frame.to_local_iterator()?.map(|row| Ok(text(&row?))).collect(),
            Exit::Arrow => collected(&self.spark.create_data_frame_from_arrow(frame.to_arrow()?)?),
            Exit::ArrowReader => collected(
                &self.spark.create_data_frame_from_arrow_reader(frame.to_arrow_reader()?)?,
            ),
            Exit::Parquet => through_parquet(frame, scratch),
            Exit::Sink => {
                // A stream's batch has a session of its own.
                let formats = frame.spark_session().data_source();
                formats.register_sink("lines", RowSink(self.counter("sink")))?;
                frame.write().format("lines").mode(SaveMode::Append).save(scratch)?;
                Ok(std::fs::read_to_string(scratch)?.lines().map(str::to_owned).collect())
            }
        }
    }

    fn calls(&self) -> Result<BTreeMap<String, i64>> {
        let counters = self.counters.lock().unwrap();
        counters.iter().map(|(name, calls)| Ok((name.clone(), calls.value()?))).collect()
    }
}

/// What the twin of `ratio` does for 0.
#[derive(Clone, Copy)]
pub(super) enum RatioOfZero {
    Fails,
    Gives(Option<i64>),
}

pub(super) struct ScalaSide {
    spark: SparkSession,
    twins: JvmObject,
}

impl ScalaSide {
    pub(super) fn new(spark: &SparkSession, zero: RatioOfZero) -> Result<Self> {
        let arguments = match zero {
            RatioOfZero::Fails => (true, None),
            RatioOfZero::Gives(substitute) => (false, substitute),
        };
        let ratio = spark.jvm().new_object(&format!("{PACKAGE}.Ratio"), arguments)?;
        let twins = spark.jvm().new_object(&format!("{PACKAGE}.Twins"), (spark, ratio))?;
        Ok(Self { spark: spark.clone(), twins })
    }

    fn frame(&self, object: &str, method: &str, arguments: impl JvmArgs) -> Result<DataFrame> {
        Ok(DataFrame::from_jvm(&call_scala(&self.spark, object, method, arguments)?)?)
    }
}

impl Side for ScalaSide {
    fn spark(&self) -> &SparkSession {
        &self.spark
    }

    fn register(&self, function: &str) -> Result<()> {
        call_scala(&self.spark, "Functions", "register", (&self.twins, function))
    }

    fn source(&self, table: &Table) -> Result<DataFrame> {
        Ok(DataFrame::from_jvm(&self.twins.call("source", (table.rows, table.partitions))?)?)
    }

    fn of_rows(&self, step: &str, may_fail: bool, input: &DataFrame) -> Result<DataFrame> {
        self.frame("Steps", "ofRows", (&self.twins, step, may_fail, input))
    }

    fn of_groups(
        &self,
        step: &str,
        key: &str,
        input: &DataFrame,
        other: &DataFrame,
    ) -> Result<DataFrame> {
        match step {
            "ledger" => self.frame("Spark4Steps", step, (&self.twins, key, input)),
            _ => self.frame("Steps", "ofGroups", (&self.twins, step, key, input, other)),
        }
    }

    fn rows(&self, frame: &DataFrame, exit: Exit, scratch: &Path) -> Result<Vec<String>> {
        let method = match exit {
            Exit::Collect | Exit::Arrow => "collect",
            Exit::Iterator | Exit::ArrowReader => "iterate",
            Exit::Sink => "sink",
            Exit::Parquet => return through_parquet(frame, scratch),
        };
        collected(&DataFrame::from_jvm(&self.twins.call(method, (frame,))?)?)
    }

    fn calls(&self) -> Result<BTreeMap<String, i64>> {
        Ok(self.twins.call("calls", ())?)
    }
}

/// Calls a method of an object in `scala/`.
pub(super) fn call_scala<T: FromJvm>(
    spark: &SparkSession,
    object: &str,
    method: &str,
    arguments: impl JvmArgs,
) -> Result<T> {
    Ok(spark.jvm().call_static(&format!("{PACKAGE}.{object}"), method, arguments)?)
}

/// Adds the twins to Spark. Their jar is kept beside this program until a source changes.
pub(super) fn load_twins(spark: &SparkSession) {
    static LOADED: Once = Once::new();
    LOADED.call_once(|| {
        let files = std::fs::read_dir(super::folder().join("scala")).unwrap();
        let mut sources = Vec::from_iter(files.map(|file| file.unwrap().path()));
        sources.retain(|path| path.is_file());
        sources.sort();
        if spark.version() >= "4" {
            sources.push(super::folder().join("scala/shims/from-4.0/Spark4Steps.scala"));
        }
        let mut hash = DefaultHasher::new();
        sources.iter().for_each(|path| std::fs::read(path).unwrap().hash(&mut hash));

        let name = format!("twins-{}-{:x}.jar", spark.version(), hash.finish());
        let jar = std::env::current_exe().unwrap().with_file_name(name);
        if !jar.exists() {
            let draft = jar.with_extension(format!("{}.jar", std::process::id()));
            compile_scala(spark, &sources, &draft);
            std::fs::rename(draft, &jar).unwrap();
        }
        spark.spark_context().add_jar(&jar).unwrap();
    });
}
