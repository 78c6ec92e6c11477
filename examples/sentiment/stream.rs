//! Scores the lines of a socket as they come, from SQL. The model stays loaded in the Rust worker.

use std::io::Write;
use std::net::TcpListener;
use std::sync::mpsc;
use std::thread;

use anyhow::{Context, Result};
use firesteel::prelude::*;
use firesteel::sql::ShowOptions;

use crate::common::Output;
use crate::model::Model;
use crate::stop::StopSignal;

const HOST: &str = "127.0.0.1";
const SAMPLE: &str = "The soup was wonderful.\nOur table was terrible.\nThe pizza was great.\n";

pub(crate) fn run(
    spark: &SparkSession,
    model: &Model,
    port: Option<u16>,
    output: &Output,
) -> Result<()> {
    let is_sample = port.is_none();
    let port = port.map_or_else(serve_sample, Ok)?;
    let socket = spark.read_stream().format("socket").option("host", HOST).option("port", port);
    // One partition keeps the lines in order.
    let lines = socket.option("numPartitions", 1).load_source()?;
    lines.to_df(["text"])?.filter("trim(text) != ''")?.create_or_replace_temp_view("reviews")?;

    // A socket can't be read again, so there is nothing to resume, and each run adds to the folder.
    let folder = output.path("streamed");
    let (sender, counts) = mpsc::channel();
    let writer = model.score_reviews(spark)?.write_stream().foreach_batch(move |batch, _| {
        // Cached, or each action would run the model again.
        let sentiments: Vec<i32> = batch.cache()?.select("sentiment")?.collect_as()?;
        if !sentiments.is_empty() {
            let csv = batch.write().option("header", true).option("escape", "\"");
            csv.mode(SaveMode::Append).csv(&folder)?;
            sentiments.iter().try_for_each(|&sentiment| sender.send(sentiment))?;
            batch.show_with_options(ShowOptions::new().rows(sentiments.len()).truncate(0))?;
        }
        Ok(batch.unpersist().map(drop)?)
    });

    let stop = StopSignal::catch()?;
    let query = writer.start()?;
    drop(writer);
    let mut sentiments = Vec::new();
    let followed = if is_sample {
        // The closure is dropped if the query fails, which ends this wait too.
        sentiments.extend(counts.iter().take(SAMPLE.lines().count()));
        query.process_all_available().map_err(Into::into)
    } else {
        println!("Scoring the lines from {HOST}:{port}. Ctrl-C stops it.");
        stop.wait(spark)
    };
    query.stop()?;
    followed
        .with_context(|| format!("can't score port {port}, where `nc -lk {port}` could serve"))?;

    sentiments.extend(counts.try_iter());
    let (count, good) = (sentiments.len(), sentiments.iter().sum::<i32>());
    println!("Scored {count} reviews, and {good} are good.");
    let mut summary = output.summary().unwrap_or_default();
    summary.insert("streamed".into(), count.into());
    summary.insert("streamed_good".into(), good.into());
    output.write_summary(&summary.into())
}

/// Serves the sample lines on a socket, and returns its port.
fn serve_sample() -> Result<u16> {
    println!("No --port was given, so this run serves a few sample lines itself.");
    let server = TcpListener::bind((HOST, 0))?;
    let port = server.local_addr()?.port();
    thread::spawn(move || {
        let mut client = server.accept()?.0;
        client.write_all(SAMPLE.as_bytes())?;
        // Spark would warn of a socket that closes first.
        std::io::copy(&mut client, &mut std::io::sink())
    });
    Ok(port)
}
