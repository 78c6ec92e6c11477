//! Runs jobs on a cluster on loopback, breaks them at seeded points, and checks each result.

mod ageing;
mod faults;
#[allow(dead_code)]
#[path = "../harness/mod.rs"]
mod harness;
mod jobs;
mod levels;
mod processes;
mod stream;
mod tally;
mod trap;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Parser;
use firesteel::prelude::*;
use signal_hook::consts::SIGTERM;

use crate::faults::{Fault, SHARES, Soak};
use crate::harness::cluster::Cluster;
use crate::stream::Stream;
use crate::tally::{Hung, Tally, wait_for};

/// Kills workers, executors and a streaming app, cancels jobs, and checks each result against plain
/// Spark's. It fails if one is wrong or lost, if anything hangs, or if a process is left behind.
#[derive(Parser)]
#[command(name = "scripts/soak", bin_name = "scripts/soak")]
struct Options {
    /// Ends after this many faults. The first eight are one of each kind [default: 200]
    #[arg(long)]
    faults: Option<u32>,
    /// Ends after this many minutes
    #[arg(long)]
    minutes: Option<f64>,
    /// Picks the faults, and the rows at which they come
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Deals no faults, but runs this many queries with new states, models and broadcasts. It fails
    /// if memory, disk, threads or files grow
    #[arg(long, value_name = "QUERIES", conflicts_with_all = ["faults", "minutes"])]
    #[arg(value_parser = clap::value_parser!(u32).range(i64::from(ageing::SAMPLES)..))]
    age: Option<u32>,
    /// Keeps each query of --age, which must then fail
    #[arg(long, requires = "age")]
    leak: bool,
    /// Makes this the streaming app, with its files in this folder
    #[arg(long, hide = true, requires = "master")]
    stream: Option<PathBuf>,
    #[arg(long, hide = true)]
    master: Option<String>,
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    if let (Some(folder), Some(master)) = (&options.stream, &options.master) {
        stream::run(&session(master, 1, folder)?, folder)?;
        return Ok(ExitCode::SUCCESS);
    }
    ensure!(cfg!(target_os = "linux"), "the soak reads /proc, so it needs Linux");
    processes::adopt_orphans();
    let mut folder = tempfile::TempDir::with_prefix("soak")?;
    if let Some(queries) = options.age {
        return age(folder.path(), queries, options.leak);
    }
    let mut tally = Tally::default();
    if let Err(error) = conduct(&options, folder.path(), &mut tally) {
        println!("error: {error:#}");
        *(if error.is::<Hung>() { &mut tally.hung } else { &mut tally.lost }) += 1;
    }
    if !tally.is_clean() {
        folder.disable_cleanup(true);
        println!("the executors' logs are in {}", folder.path().display());
    }
    println!("{tally}");
    Ok(ExitCode::from(u8::from(!tally.is_clean())))
}

fn session(master: &str, executors: u32, folder: &Path) -> firesteel::Result<SparkSession> {
    // A JVM that is killed leaves its temporary files, so they are in the soak's folder.
    let options = format!("{} -Djava.io.tmpdir={}", harness::QUICK_JVM, folder.display());
    let builder = SparkSession::builder()
        .master(master)
        .config("spark.cores.max", executors)
        .config("spark.executor.cores", 1)
        .config("spark.executor.memory", "512m")
        .config("spark.driver.extraJavaOptions", &options)
        .config("spark.sql.shuffle.partitions", executors * 2)
        .config("spark.sql.adaptive.coalescePartitions.enabled", false)
        .config("spark.sql.files.minPartitionNum", 4)
        .config("spark.shuffle.io.retryWait", "1s")
        .config("spark.shuffle.io.maxRetries", 1)
        .config("spark.ui.enabled", false);
    // Spark's own record of the past would hide a leak.
    let records = ["ui.retainedJobs", "ui.retainedStages", "sql.ui.retainedExecutions"];
    records.iter().fold(builder, |all, key| all.config(&format!("spark.{key}"), 10)).get_or_create()
}

fn age(folder: &Path, queries: u32, leaks: bool) -> Result<ExitCode> {
    let cluster = Cluster::start(folder);
    let daemons = processes::children(std::process::id());
    let spark = session(&cluster.url, 2, folder)?;
    // The driver is in the list too.
    let tracker = spark.spark_context().status_tracker();
    wait_for("two executors", || Ok((tracker.get_executor_infos()?.len() > 2).then_some(())))?;
    let grown = ageing::run(&spark, &daemons, folder, queries, leaks)?;
    spark.stop()?;
    println!("queries {queries}, grown {} {grown:?}", grown.len());
    Ok(ExitCode::from(u8::from(!grown.is_empty())))
}

/// One of each, and then all by their shares, shuffled anew in each round.
fn schedule(mut random: fastrand::Rng) -> impl Iterator<Item = Fault> {
    let round = move || {
        let mut faults = SHARES.map(|(fault, share)| vec![fault; share]).concat();
        random.shuffle(&mut faults);
        faults
    };
    SHARES.map(|(fault, _)| fault).into_iter().chain(std::iter::repeat_with(round).flatten())
}

fn conduct(options: &Options, folder: &Path, tally: &mut Tally) -> Result<()> {
    let (start, is_ended) = (Instant::now(), Arc::new(AtomicBool::new(false)));
    signal_hook::flag::register(SIGTERM, is_ended.clone())?;
    let wanted = options.faults.unwrap_or(if options.minutes.is_some() { u32::MAX } else { 200 });
    let is_over = |tally: &Tally| {
        tally.faults >= wanted
            || options.minutes.is_some_and(|limit| start.elapsed().as_secs_f64() > limit * 60.0)
            || is_ended.load(Ordering::Relaxed)
    };

    let cluster = Cluster::start(folder);
    let daemons = processes::children(std::process::id());
    let spark = session(&cluster.url, 2, folder)?;
    jobs::write_input(&spark, folder)?;
    let mut random = fastrand::Rng::with_seed(options.seed);
    let mut faults = schedule(random.fork());
    let mut soak = Soak {
        spark,
        folder: folder.into(),
        stream: Stream::new(folder, &cluster.url)?,
        random,
        tally,
        residents: processes::children(std::process::id()),
        elder: None,
        jobs_run: 0,
    };

    let mut levels = Vec::new();
    while !is_over(soak.tally) && soak.tally.is_clean() {
        let (fault, before) = (faults.next().unwrap_or(Fault::Worker), soak.tally.faults);
        while soak.tally.faults == before && soak.tally.is_clean() {
            soak.inflict(fault)?;
        }
        if soak.tally.faults.is_multiple_of(20) || is_over(soak.tally) {
            levels.push(levels::measure(&soak)?);
        }
    }
    levels::print(&levels);

    soak.stream.pid().into_iter().for_each(processes::kill);
    soak.stream.await_end()?;
    soak.spark.stop()?;
    let has_no_executor = |daemon: &u32| processes::children(*daemon).is_empty();
    wait_for("the executors to end", || Ok(daemons.iter().all(has_no_executor).then_some(())))?;
    soak.count_orphans();
    Ok(())
}
