//! Checks of Rust formats that need a JVM of their own, for `rust/tests/udf/sources.rs`.
//!
//! `write FOLDER` starts a write that never ends, and notes its steps in `FOLDER/steps`.
//! `all FOLDER` runs the other checks before that.

use std::io::Write;
use std::path::Path;
use std::{env, fs, thread};

use anyhow::Result;
use firesteel::arrow::array::RecordBatch;
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use firesteel::udf::shared::Broadcast;
use firesteel::udf::sources::{DataSink, DataSource, Options, ReadJob, WriteJob, to_batches};
use serde::{Deserialize, Serialize};

/// Reads one row: the broadcast's text, and then the option `path`.
#[derive(Serialize, Deserialize)]
struct Echo(Broadcast<String>);

#[udf]
impl DataSource for Echo {
    type Partition = ();

    fn schema(&self, _: &Options) -> Result<StructType> {
        Ok("value STRING".parse()?)
    }

    fn partitions(&self, _: &ReadJob) -> Result<Vec<()>> {
        Ok(vec![()])
    }

    fn read(&self, job: &ReadJob, (): ()) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        let path: String = job.options().required("path")?;
        Ok(to_batches([format!("{} {path}", self.0.value())]))
    }
}

/// Notes its steps in a file. A write to the path `endless` never ends.
#[derive(Serialize, Deserialize)]
struct Steps(String);

impl Steps {
    fn note(&self, text: &str) -> Result<()> {
        Ok(fs::File::options()
            .create(true)
            .append(true)
            .open(&self.0)?
            .write_all(text.as_bytes())?)
    }
}

#[udf]
impl DataSink for Steps {
    type Written = ();

    fn write(&self, job: &WriteJob, _: Batches) -> Result<()> {
        if job.options().get("path") == Some("endless") {
            self.note("write ")?;
            loop {
                thread::park();
            }
        }
        Ok(())
    }

    fn commit(&self, job: &WriteJob, _: Vec<()>) -> Result<()> {
        self.note(&format!("{} committed\n", job.options().required::<String>("path")?))
    }

    /// It takes longer than a JVM needs to end.
    fn abort(&self, _: &WriteJob, _: Vec<()>) -> Result<()> {
        thread::sleep(std::time::Duration::from_secs(2));
        self.note("aborted\n")
    }
}

fn main() -> Result<()> {
    let [part, folder] = &env::args().skip(1).collect::<Vec<_>>()[..] else {
        panic!("PART FOLDER")
    };
    if part == "all" {
        ["first", "second"].into_iter().try_for_each(a_new_context_has_its_own_broadcast)?;
        only_a_file_format_starts_at_the_apps_folder(Path::new(folder))?;
    }
    let spark = session()?;
    spark.data_source().register_sink("steps", Steps(format!("{folder}/steps")))?;
    Ok(spark.range_with_partitions(0, 1, 1, 1)?.write().format("steps").save("endless")?)
}

fn session() -> Result<SparkSession> {
    Ok(SparkSession::builder().config("spark.ui.enabled", false).get_or_create()?)
}

fn with_echo(text: &str) -> Result<SparkSession> {
    let spark = session()?;
    spark
        .data_source()
        .register("echo", Echo(spark.spark_context().broadcast(text.to_owned())?))?;
    Ok(spark)
}

/// The broadcast has the same id in each context, as in each run on a debug backend.
fn a_new_context_has_its_own_broadcast(text: &str) -> Result<()> {
    let spark = with_echo(text)?;
    let read: Vec<String> = spark.read().format("echo").load("x")?.collect_as()?;
    assert_eq!(read, [format!("{text} x")]);
    Ok(spark.stop()?)
}

fn only_a_file_format_starts_at_the_apps_folder(folder: &Path) -> Result<()> {
    let spark = with_echo("got")?;
    env::set_current_dir(folder)?;
    for frame in [
        spark.read().format("echo").load("shop.orders")?,
        spark.read().option("path", "shop.orders").format("echo").load_source()?,
    ] {
        assert_eq!(frame.collect_as::<String>()?, ["got shop.orders"]);
    }
    spark.data_source().register_sink("saves", Steps(format!("{}/saves", folder.display())))?;
    let writer = spark.range(1)?.write();
    writer.clone().format("saves").save("shop.orders")?;
    writer.clone().option("path", "shop.items").format("saves").save_to_sink()?;
    assert_eq!(fs::read_to_string("saves")?, "shop.orders committed\nshop.items committed\n");

    let rate = spark.jvm().object(spark.read_stream().format("rate").load("shop.orders")?)?;
    let options: JvmObject = rate.call::<JvmObject>("logicalPlan", ())?.call("extraOptions", ())?;
    assert_eq!(options.call::<String>("get", ("path",))?, "shop.orders");

    fs::create_dir("inbox").and(fs::write("inbox/a.txt", "a"))?;
    let stream = spark.read_stream().option("path", "inbox").format("text").load_source()?;
    let stream = stream.write_stream().option("path", "streamed").checkpoint_location("checkpoint");
    stream.trigger(Trigger::AvailableNow).start()?.await_termination()?;
    assert!(fs::exists("streamed/_spark_metadata/0")?);

    writer.clone().option("path", "first").format("json").save_to_sink()?;
    writer.save("second")?;
    assert!(fs::exists("first/_SUCCESS")? && fs::exists("second/_SUCCESS")?);
    assert_eq!(spark.read().option("path", "first").format("json").load_source()?.count()?, 1);
    Ok(())
}
