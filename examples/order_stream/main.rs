//! Follows the changes to a table of order items, as Debezium sends them to Kafka.
//!
//! Two queries read the topic at once. `alerts` prints each item whose margin is under 0.10, and
//! sets aside the messages that can't be read. `sales` sums the price by product over five-minute
//! windows of event time, and writes a window once events 30 seconds past its end have come.
//!
//! Every event that has a row after it counts as a sale, an update too. A delete takes nothing back.
//! Both queries resume from their checkpoints, and write each result once however the last run ended.

mod broker;
#[path = "../common/mod.rs"]
mod common;
mod events;
mod queries;
mod sample;
#[path = "../common/stop.rs"]
mod stop;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use firesteel::prelude::*;
use firesteel::sql::LogLevel;

use broker::Broker;
use common::Output;
use stop::StopSignal;

const KAFKA_SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/kafka");

/// Raises alerts and sums sales from Debezium's change events in Kafka. Ctrl-C stops it.
#[derive(Parser)]
struct Args {
    /// Kafka's bootstrap servers [default: a local broker, which is fed generated events]
    #[arg(long, value_name = "HOST:PORT,…")]
    brokers: Option<String>,

    /// The topic of the order-items table, in the JSON form that https://debezium.io documents
    #[arg(long, default_value = "order_items")]
    topic: String,

    /// The local folder for the results and the checkpoints
    #[arg(long, value_name = "DIR", default_value = "output/order_stream")]
    output: PathBuf,

    /// How many times the local broker is fed, with four minutes of events each
    #[arg(long, default_value_t = 4, conflicts_with = "brokers")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

fn main() -> ExitCode {
    common::exit(run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    let output = Output(args.output.clone());
    if let Some(brokers) = &args.brokers {
        // Kafka's client would try for minutes.
        ensure!(broker::is_reachable(brokers), "no broker answers at {brokers}; check --brokers");
    }
    // A checkpoint's offsets mean nothing to another broker, so events would be skipped unseen.
    let topics = output.path("generated-topics");
    ensure!(
        !output.path("checkpoints").exists() || topics.exists() == args.brokers.is_none(),
        "generated and real events can't share {}; name another --output",
        args.output.display()
    );
    // Without its checkpoint, the query would number its batches from 0 and replace their folders.
    ensure!(
        output.path("checkpoints/alerts").exists()
            || !["alerts", "malformed"].iter().any(|name| output.path(name).exists()),
        "{} has the results of an earlier run and no checkpoints; name another --output",
        args.output.display()
    );
    let local;
    let brokers = if let Some(brokers) = &args.brokers {
        brokers
    } else {
        println!("No --brokers were given, so this run feeds generated events to a local broker.");
        local = Broker::start(&topics)?;
        &local.address
    };

    let builder = SparkSession::builder().app_name("order_stream").enable_kafka_support();
    // Each batch saves each partition's state, so Spark's 200 would take seconds.
    let spark = builder.config("spark.sql.shuffle.partitions", 2).get_or_create()?;
    let stop = StopSignal::catch()?;
    let feed = || sample::feed(&spark, brokers, &args.topic);
    if args.brokers.is_none() {
        // The producer would warn about the new topic, and about the broker's exit at the end.
        spark.spark_context().set_log_level(LogLevel::Error)?;
        // A query fails on a topic that is not there yet.
        feed()?;
    }

    let queries = queries::start(&events::read(&spark, brokers, &args.topic)?, &output)?;
    let catch_up = || queries.iter().try_for_each(|query| query.process_all_available());
    let followed = if args.brokers.is_some() {
        println!("Following {} at {brokers}. Ctrl-C stops it.", args.topic);
        stop.wait(&spark)
    } else {
        (1..args.rounds)
            .take_while(|_| !stop.was_received())
            .try_for_each(|_| catch_up().map_err(Into::into).and_then(|()| feed()))
            .and_then(|()| Ok(catch_up()?))
    };
    queries.iter().try_for_each(|query| query.stop())?;
    followed.with_context(|| format!("can't follow the topic {} at {brokers}", args.topic))?;

    queries::report(&spark, &output)?;
    output.print_location();
    Ok(())
}
