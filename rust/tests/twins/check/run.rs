//! Runs a case on one side, and records what can be compared.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use anyhow::Result;
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use tempfile::TempDir;

use super::case::{Case, Exit, Family, Input};
use super::functions;
use super::sides::{PACKAGE, Side, call_scala};

#[derive(Debug)]
pub(crate) struct Outcome {
    /// Sorted, unless the program defines their order. A stream's begin with their batch's id.
    pub(crate) rows: Vec<String>,
    /// The strategy and type of each join, sorted.
    pub(crate) joins: Vec<String>,
    pub(crate) shuffles: usize,
    pub(crate) calls: BTreeMap<String, i64>,
}

/// The rows, and the names of the plan's joins and shuffles.
type Results = (Vec<String>, Vec<String>);

struct Run<'a> {
    side: Arc<dyn Side>,
    spark: SparkSession,
    case: &'a Case,
    /// The Parquet files of `t`.
    files: PathBuf,
    scratch: TempDir,
}

/// `tables` is the folder in which tables are stored for all runs.
pub(super) fn run(side: Arc<dyn Side>, case: &Case, tables: &Path) -> Result<Outcome> {
    let spark = side.spark().clone();
    for (key, value) in &case.settings {
        match value {
            Some(value) => spark.conf().set(key, value)?,
            None => spark.conf().unset(key)?,
        }
    }
    let store = if case.mentions("ledger") > 0 { "RocksDB" } else { "HDFSBacked" };
    let store = format!("org.apache.spark.sql.execution.streaming.state.{store}StateStoreProvider");
    spark.conf().set("spark.sql.streaming.stateStore.providerClass", store)?;
    for name in functions::NAMES.into_iter().filter(|name| case.mentions(name) > 0) {
        call_scala::<()>(&spark, "Plans", "dropFunction", (&spark, name))?;
        side.register(name)?;
    }
    // It has a folder of its own, so that caching `t` never caches it.
    let u = case.u.stored(&spark, &tables.join("u"))?;
    let schema = case.u.compute(&spark)?.schema()?;
    spark.read().schema(schema).parquet(u)?.create_or_replace_temp_view("u")?;

    let files = case.t.stored(&spark, tables)?;
    let run = Run { side, spark, case, files, scratch: TempDir::with_prefix("twins")? };
    let (rows, operators) = match case.family {
        Family::Queries | Family::Pipelines => run.batch()?,
        Family::Streams => run.stream()?,
        Family::Changes => run.change()?,
    };
    let (shuffles, mut joins): (Vec<_>, Vec<_>) =
        operators.into_iter().partition(|name| name == "shuffle");
    joins.sort();
    Ok(Outcome { rows, joins, shuffles: shuffles.len(), calls: run.side.calls()? })
}

impl Run<'_> {
    fn batch(&self) -> Result<Results> {
        let Case { t, input, exit, .. } = self.case;
        let table = match input {
            Input::Rows => t.compute(&self.spark)?,
            Input::Local => {
                self.spark.create_data_frame_from_arrow(t.compute(&self.spark)?.to_arrow()?)?
            }
            Input::Source => self.side.source(t)?,
            Input::Parquet | Input::Cache => {
                self.spark.read().schema(self.schema()?).parquet(&self.files)?
            }
        };
        // Replacing a view uncaches what it held, so the cache is made after that.
        table.create_or_replace_temp_view("step0")?;
        if *input == Input::Cache {
            table.cache()?;
        }
        let results = self.program(&table).and_then(|frame| {
            let operators =
                self.operators(self.spark.jvm().object(&frame)?.call("queryExecution", ())?)?;
            let rows = self.side.rows(&frame, *exit, &self.path("out"))?;
            Ok((in_comparable_order(rows, self.case.is_ordered()), operators))
        });
        if *input == Input::Cache {
            table.unpersist()?;
        }
        results
    }

    /// Each file of the table is a batch. The query restarts before the last one.
    fn stream(&self) -> Result<Results> {
        let mut files = Vec::from_iter(fs::read_dir(&self.files)?.map(|file| file.unwrap().path()));
        files.retain(|file| file.extension().is_some_and(|extension| extension == "parquet"));
        files.sort();
        let (inbox, seen) = (self.path("in"), Arc::new(Mutex::new(Vec::new())));
        fs::create_dir(&inbox)?;

        let mut operators = Vec::new();
        for (index, file) in files.iter().enumerate() {
            let copy = inbox.join(format!("{index}.parquet"));
            fs::copy(file, &copy)?;
            // Spark takes files in the order of these times.
            File::open(copy)?
                .set_modified(SystemTime::now() + Duration::from_secs(index as u64))?;
            if index + 2 >= files.len() {
                operators = self.run_available(&inbox, seen.clone())?;
            }
        }
        let rows = std::mem::take(&mut *seen.lock().unwrap());
        Ok((rows, operators))
    }

    /// Starts the stream from its checkpoint, and gives the operators of its last batch.
    fn run_available(&self, inbox: &Path, seen: Arc<Mutex<Vec<String>>>) -> Result<Vec<String>> {
        let reader =
            self.spark.read_stream().schema(self.schema()?).option("maxFilesPerTrigger", 1);
        let mode = match self.case.steps().next_back().unwrap() {
            "in update mode" => OutputMode::Update,
            "in complete mode" => OutputMode::Complete,
            _ => OutputMode::Append,
        };
        let (side, exit, is_ordered) = (self.side.clone(), self.case.exit, self.case.is_ordered());
        let out = self.path("out");
        let writer = self.program(&reader.parquet(inbox)?)?.write_stream().output_mode(mode);
        let writer =
            writer.trigger(Trigger::AvailableNow).checkpoint_location(self.path("checkpoint"));
        let writer = writer.foreach_batch(move |batch, id| {
            let rows = side.rows(&batch, exit, &out.with_extension(id.to_string()))?;
            let rows = in_comparable_order(rows, is_ordered);
            seen.lock().unwrap().extend(rows.iter().map(|row| format!("batch {id}: {row}")));
            Ok(())
        });
        let query = writer.start()?;
        query.await_termination()?;
        let execution: JvmObject = self.spark.jvm().object(&query)?.call("streamingQuery", ())?;
        self.operators(execution.call("lastExecution", ())?)
    }

    /// The rows are those of the Delta table after the statement.
    fn change(&self) -> Result<Results> {
        let table = self.path("table");
        self.case.t.compute(&self.spark)?.write().delta(&table)?;
        let statement = self.case.program.replace("@t", &format!("delta.`{}` t", table.display()));
        let recorder =
            self.spark.jvm().new_object(&format!("{PACKAGE}.PlanRecorder"), (&self.spark,))?;
        let ran = self.spark.sql(statement);
        let operators = recorder.call("finish", ())?;
        let _ = ran?;
        let after = self.spark.read().format("delta").load(&table)?;
        let rows = self.side.rows(&after, Exit::Collect, &self.path("out"))?;
        Ok((in_comparable_order(rows, false), operators))
    }

    fn program(&self, table: &DataFrame) -> Result<DataFrame> {
        let step = |input: DataFrame, (index, step): (usize, &str)| match Vec::from_iter(
            step.split(' '),
        )[..]
        {
            ["SELECT" | "WITH", ..] => {
                let view = format!("step{index}");
                input.create_or_replace_temp_view(&view)?;
                let sql =
                    step.replace("@t", &format!("{view} t")).replace("@v", &format!("{view} v"));
                Ok(self.spark.sql(sql)?)
            }
            ["in", _, "mode"] => Ok(input),
            // Every tenth row is late.
            ["with_watermark"] => {
                let time = expr("timestamp_seconds(id + if(id % 10 = 9, 40, 100))");
                Ok(input.with_column("time", time)?.with_watermark("time", "2 seconds")?)
            }
            [name, "by", key] => self.side.of_groups(name, key, &input, &self.spark.table("u")?),
            [name] | [name, "safely"] => self.side.of_rows(name, false, &input),
            [name, "failing"] => self.side.of_rows(name, true, &input),
            _ => panic!("`{step}` is not a step"),
        };
        self.case.steps().enumerate().try_fold(table.clone(), step)
    }

    fn operators(&self, query_execution: JvmObject) -> Result<Vec<String>> {
        call_scala(&self.spark, "Plans", "operators", (query_execution,))
    }

    fn schema(&self) -> Result<StructType> {
        Ok(self.spark.table("u")?.schema()?)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }
}

fn in_comparable_order(mut rows: Vec<String>, is_ordered: bool) -> Vec<String> {
    if !is_ordered {
        rows.sort();
    }
    rows
}
