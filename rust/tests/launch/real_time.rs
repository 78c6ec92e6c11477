//! Spark's real-time mode, whose one public source is Kafka.

use std::io::Write;
use std::time::Duration;

use firesteel::prelude::*;
use firesteel::streaming::ForeachWriter;
use serde::{Deserialize, Serialize};

use super::broker::Broker;
use super::connector::Connector;
use super::*;

#[derive(Serialize, Deserialize)]
struct Append(PathBuf);

#[udf]
impl ForeachWriter for Append {
    type Input = i64;
    type Connection = File;

    fn open(&self, _: i32, _: i64) -> anyhow::Result<Option<File>> {
        Ok(Some(File::options().append(true).create(true).open(&self.0)?))
    }

    fn process(&self, file: &mut File, n: i64) -> anyhow::Result<()> {
        Ok(write!(file, "{n} ")?)
    }

    fn close(&self, mut file: File, _: Option<&str>) -> anyhow::Result<()> {
        Ok(write!(file, "closed")?)
    }
}

#[firesteel_test_needs::test_needing(maven)]
fn a_row_passes_a_function_and_a_writer_before_its_batch_ends() -> anyhow::Result<()> {
    let (spark, folder) = (support::spark(), folder());
    let _connector = Connector::take()?;
    let broker = Broker::start(&folder.path().join("broker"))?;
    let servers = [("kafka.bootstrap.servers", &broker.address)];
    let send = |words: &[&str]| {
        let words =
            spark.create_data_frame(words)?.coalesce(1)?.with_column("partition", lit(0))?;
        words.write().format("kafka").options(servers).option("topic", "words").save_to_sink()
    };
    send(&["a", "few"])?;

    // Each partition that is read holds a core for the whole batch.
    let topic = spark.read_stream().format("kafka").options(servers);
    let topic = topic.option("assign", r#"{"words":[0]}"#).option("startingOffsets", "earliest");
    let length = udf_fn!(|word: &[u8]| word.len() as i64);
    let lengths = topic.load_source()?.select(length.call("value"))?;
    let file = folder.path().join("lengths");
    let writer = lengths.write_stream().foreach(Append(file.clone()));
    let writer = writer.trigger(Trigger::RealTime(Duration::from_secs(3600)));
    let writer = writer.output_mode(OutputMode::Update);
    let started = writer.checkpoint_location(folder.path().join("checkpoint")).start();

    if spark.version() < "4.1" {
        assert_has(started.unwrap_err().message(), &["needs Spark 4.1"]);
    } else {
        let query = started?;
        let arrives = |expected: &str| {
            eventually(|| {
                assert!(query.is_active().unwrap(), "{:?}", query.exception());
                fs::read_to_string(&file).ok().filter(|written| written == expected)
            })
        };
        arrives("1 3 ");
        send(&["sparks"])?;
        arrives("1 3 6 ");
        query.stop()?;
    }
    Ok(())
}
