//! firesteel's side of `scripts/bench`, which starts it as `peer VERB [ARGUMENT…] [KEY=VALUE…]`.
//!
//! The pairs are Spark's settings. `scripts/bench_lib/protocol.py` describes what `serve` speaks.

mod driver;
mod groups;
mod protocol;
mod scoring;
mod tpch;
mod udfs;

use std::collections::HashMap;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use firesteel::__private::{Spark, cache_root};
use firesteel::onnx::{OnnxModel, TextModel};
use firesteel::prelude::*;

use protocol::{Reply, Request};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["serve", settings @ ..] => serve(&session(settings)?),
        ["debug", settings @ ..] => become_debug_backend(settings),
        ["write-tpch", folder, scale, settings @ ..] => {
            tpch::write_data(&session(settings)?, folder.as_ref(), scale.parse()?)
        }
        ["fetch-model", name] => {
            TextModel::from_pretrained(name)?;
            println!("{}", cache_root()?.display());
            Ok(())
        }
        _ => bail!("run this through scripts/bench"),
    }
}

fn session(settings: &[&str]) -> firesteel::Result<SparkSession> {
    let settings = settings.iter().filter_map(|setting| setting.split_once('='));
    SparkSession::builder().configs(settings).get_or_create()
}

/// What `firesteel debug` does, without a build of that command.
fn become_debug_backend(settings: &[&str]) -> Result<()> {
    let options: Vec<_> = settings.iter().flat_map(|setting| ["--conf", setting]).collect();
    Err(Spark::find(None)?.submit(&options)?.arg("debug").exec().into())
}

fn serve(spark: &SparkSession) -> Result<()> {
    let (mut classifiers, mut embedders, mut databases) = Default::default();
    for line in std::io::stdin().lines() {
        let line = line?;
        let Request { case, number, folder } = Request::parse(&line)?;
        let table = |name: &str| spark.read().parquet(folder.join(name));
        let reply = match case {
            "udf-numeric" => Reply::of_query(|| udfs::numeric(&table("numbers")?)),
            "udf-string" => Reply::of_query(|| udfs::string(&table("names")?)),
            "udf-wide" => Reply::of_query(|| udfs::wide(&table("sales")?)),
            "udf-rows" => Reply::of_query(|| udfs::rows(&table("visits")?, &table("shops")?)),
            "udf-nested" => Reply::of_query(|| udfs::nested(&table("baskets")?)),
            "udf-lambda" => Reply::of_query(|| udfs::lambda(&table("readings")?)),
            "udf-outer-join" => {
                Reply::of_query(|| udfs::outer_join(&table("visits")?, &table("offers")?))
            }
            "aggregate" => Reply::of_query(|| groups::aggregate(&table("marks")?)),
            "aggregate-window" => Reply::of_query(|| {
                groups::aggregate_window(&table("marks")?, Window::UNBOUNDED_PRECEDING)
            }),
            "aggregate-sliding" => {
                Reply::of_query(|| groups::aggregate_window(&table("marks")?, -9))
            }
            "aggregate-mixed" => Reply::of_query(|| groups::aggregate_mixed(&table("marks")?)),
            "grouped-map" => Reply::of_query(|| groups::grouped_map(&table("marks")?)),
            "onnx-linear" | "onnx-forest" => {
                let file = folder.join(format!("{case}.onnx"));
                let model = opened(&mut classifiers, &file, |file| OnnxModel::from_file(file))?;
                Reply::of_query(|| scoring::classify(model, &table("features")?))
            }
            "onnx-text" => {
                let model = opened(&mut embedders, &folder.join("model"), |at| {
                    TextModel::from_pretrained(at)
                })?;
                Reply::of_query(|| scoring::embed(model, &table("texts")?))
            }
            "to-arrow" => driver::to_arrow(|| table("records")),
            "collect" => driver::collect(|| table("records")),
            "plan" => driver::plan(spark, number),
            "call" => driver::call(spark, number),
            #[cfg(feature = "j4rs")]
            "call/j4rs" => driver::call_through_j4rs(spark, number),
            "start" | "attach" => driver::count(spark, number),
            "tpch" => {
                let tables = opened(&mut databases, folder, |at| tpch::Tables::open(spark, at))?;
                let number = number.try_into()?;
                Reply::of_query(|| tpch::query(number, tables))
            }
            _ => bail!("no case is called {case}"),
        };
        println!("{}", reply?);
    }
    Ok(())
}

/// Opens a model or a database once, as an app would, and before the clock starts.
fn opened<'a, T>(
    kept: &'a mut HashMap<PathBuf, T>,
    path: &Path,
    open: impl FnOnce(&Path) -> firesteel::Result<T>,
) -> Result<&'a T> {
    if !kept.contains_key(path) {
        kept.insert(path.to_owned(), open(path)?);
    }
    Ok(&kept[path])
}
