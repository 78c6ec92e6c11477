//! Runs many queries, each with a new state, model or broadcast, and checks that no level grows.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use firesteel::functions::sum;
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;
use firesteel::udf::shared::{Accumulator, Broadcast};
use serde::{Deserialize, Serialize};

use crate::harness::onnx::line_model;
use crate::levels;
use crate::processes::{children, open_files, resident_megabytes, thread_names};

/// The first third of the samples are taken while caches fill, and the other two are compared.
pub(crate) const SAMPLES: u32 = 15;
const ROWS: i64 = 100;
const PAYLOAD_BYTES: usize = 512 << 10;

/// Each level, and by how much it may rise through noise alone.
const LEVELS: [(&str, u64); 10] = [
    ("handles", 4),
    ("app MB", 8),
    ("driver heap MB", 12),
    ("executor heap MB", 12),
    ("workers", 1),
    ("worker MB", 8),
    ("disk MB", 8),
    ("disk files", 24),
    ("threads", 4),
    ("open files", 24),
];

type Sample = [u64; LEVELS.len()];

/// A number with enough bytes beside it that a leak shows.
#[derive(Serialize, Deserialize)]
struct Offset(i64, String);

#[udf]
fn plus(#[state] offset: &Offset, id: i64) -> i64 {
    id + offset.0
}

#[udf]
fn each_plus(#[state] offset: &Offset, ids: Rows<i64>) -> impl Iterator<Item = i64> {
    ids.map(|id| id + offset.0)
}

#[udf]
fn shared_plus(
    #[state] offset: &Broadcast<Offset>,
    #[state] calls: &Accumulator<i64>,
    id: i64,
) -> i64 {
    calls.add(1);
    id + offset.value().0
}

#[udf]
impl Aggregator for Offset {
    type Input = i64;
    type State = i64;
    type Output = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn update(&self, total: &mut i64, id: i64) {
        *total += id + self.0;
    }

    fn merge(&self, total: &mut i64, other: i64) {
        *total += other;
    }

    fn finish(&self, total: i64) -> i64 {
        total
    }
}

/// A query whose rows add up to the sum of `id + number`.
fn query(spark: &SparkSession, number: i64) -> Result<DataFrame> {
    let ids = spark.range_with_partitions(0, ROWS, 1, 2)?;
    let offset = Offset(number, format!("{number:08}").repeat(PAYLOAD_BYTES / 8));
    Ok(match number % 5 {
        0 => ids.select(plus::with(offset).call("id"))?,
        1 => {
            let context = spark.spark_context();
            let function = shared_plus::with(context.broadcast(offset)?, context.accumulator()?);
            ids.select(function.call("id"))?
        }
        2 => ids.select(offset.call("id"))?,
        3 => ids.as_dataset::<i64>()?.map_partitions(each_plus::with(offset))?.select("*")?,
        _ => {
            let model = OnnxModel::from_bytes(line_model(offset.1.as_bytes()))?;
            let doubled = model.predict("id").field("y").cast("long");
            ids.select(sum(doubled - col("id") - 1) + number * ROWS)?
        }
    })
}

/// Prints the levels, and gives the names of those that grew.
///
/// With `leaks`, it keeps every query, to show that this is noticed.
pub(crate) fn run(
    spark: &SparkSession,
    daemons: &[u32],
    folder: &Path,
    queries: u32,
    leaks: bool,
) -> Result<Vec<&'static str>> {
    // The caches must be full before the samples that count.
    spark.conf().set("spark.rust.worker.cacheMemory", "2m")?;
    println!("queries  {}", LEVELS.map(|(name, _)| name).join("  "));
    let (mut samples, mut kept) = (Vec::new(), Vec::new());
    for number in 1..=queries {
        let frame = query(spark, number.into())?;
        let total: i64 = frame.collect_as::<i64>()?.iter().sum();
        let expected = (0..ROWS).map(|id| id + i64::from(number)).sum::<i64>();
        ensure!(total == expected, "query {number} gave {total}, and not {expected}");
        kept.extend(leaks.then_some(frame));
        if u64::from(number) * u64::from(SAMPLES) / u64::from(queries) > samples.len() as u64 {
            let sample = measure(spark, daemons, folder)?;
            let cells =
                sample.iter().zip(LEVELS).map(|(n, (name, _))| format!("{n:>0$}", name.len()));
            println!("{number:7}  {}", cells.collect::<Vec<_>>().join("  "));
            samples.push(sample);
        }
    }
    Ok(grown(&samples))
}

fn grown(samples: &[Sample]) -> Vec<&'static str> {
    let median = |third: usize, level: usize| {
        let part = samples.chunks(samples.len() / 3).nth(third).unwrap_or_default();
        let mut values: Vec<_> = part.iter().map(|sample| sample[level]).collect();
        values.sort_unstable();
        values[values.len() / 2]
    };
    let levels = LEVELS.iter().enumerate();
    let risen = levels.filter(|(level, (_, noise))| median(2, *level) > median(1, *level) + noise);
    risen.map(|(_, (name, _))| *name).collect()
}

fn measure(spark: &SparkSession, daemons: &[u32], folder: &Path) -> Result<Sample> {
    let driver = levels::driver_pid(spark)?;
    let executors: Vec<_> = daemons.iter().flat_map(|&pid| children(pid)).collect();
    ensure!(executors.len() == 2, "there are {} executors, and not two", executors.len());
    let jvms = [executors.clone(), vec![driver]].concat();
    let workers: Vec<_> = jvms.iter().flat_map(|&jvm| children(jvm)).collect();
    let ours = [workers.clone(), vec![std::process::id()]].concat();

    // These come before the collections below, which a real app would not get.
    let largest_worker = workers.iter().map(|&pid| resident_megabytes(pid)).max().unwrap_or(0);
    let files = file_sizes(folder);
    let heaps = executors.iter().map(|&pid| live_heap(pid)).collect::<Result<Vec<_>>>()?;
    // Spark's own pools start a thread for each query, and end it when it has been idle a minute.
    let in_jvms = jvms.iter().flat_map(|&pid| thread_names(pid));
    let threads = in_jvms.filter(|name| name.starts_with("firesteel"));
    let threads = threads.chain(ours.iter().flat_map(|&pid| thread_names(pid)));
    Ok([
        spark.jvm().live_handles()? as u64,
        resident_megabytes(std::process::id()).into(),
        levels::driver_heap_megabytes(spark)?,
        heaps.into_iter().max().unwrap_or(0) >> 20,
        workers.len() as u64,
        largest_worker.into(),
        files.iter().sum::<u64>() >> 20,
        files.len() as u64,
        threads.count() as u64,
        jvms.iter().chain(&ours).map(|&pid| open_files(pid) as u64).sum(),
    ])
}

/// The sizes of the driver's temporary files, and of the executors' own but for their logs.
fn file_sizes(folder: &Path) -> Vec<u64> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let sizes =
        entries.filter(|entry| entry.file_name() != "stderr").map(|entry| match entry.metadata() {
            Ok(facts) if facts.is_dir() => file_sizes(&entry.path()),
            facts => facts.map(|facts| facts.len()).into_iter().collect(),
        });
    sizes.flatten().collect()
}

/// The bytes of an executor's reachable objects. Its resident size would only show its `-Xmx`.
fn live_heap(executor: u32) -> Result<u64> {
    let java = firesteel::__private::Spark::find(None)?.java().canonicalize()?;
    let mut jcmd = Command::new(java.with_file_name("jcmd"));
    let output = jcmd.arg(executor.to_string()).arg("GC.class_histogram").output();
    let table = String::from_utf8(output.context("ageing needs the JDK's jcmd")?.stdout)?;
    let total = table.lines().find(|line| line.starts_with("Total"));
    let bytes = total.and_then(|line| line.split_whitespace().last());
    Ok(bytes.with_context(|| format!("jcmd gave no histogram: {table}"))?.parse()?)
}
