//! The `foreach` writer.

use std::io::Write;
use std::time::Duration;

use firesteel::streaming::ForeachWriter;
use serde::{Deserialize, Serialize};

use super::*;

/// Logs each step, in a file for each partition of each batch.
#[derive(Serialize, Deserialize)]
struct Log {
    folder: PathBuf,
    skips: Option<i64>,
}

#[derive(SparkType)]
struct Entry {
    n: i64,
}

#[udf]
impl ForeachWriter for Log {
    type Input = Entry;
    type Connection = fs::File;

    fn open(&self, partition_id: i32, batch_id: i64) -> anyhow::Result<Option<fs::File>> {
        let file = fs::File::create(self.folder.join(format!("{batch_id}-{partition_id}.log")))?;
        Ok(Some(file).filter(|_| self.skips != Some(batch_id)))
    }

    fn process(&self, file: &mut fs::File, Entry { n }: Entry) -> anyhow::Result<()> {
        anyhow::ensure!(n != -1, "it is negative");
        assert_ne!(n, -2);
        Ok(write!(file, "{n} ")?)
    }

    fn close(&self, mut file: fs::File, error: Option<&str>) -> anyhow::Result<()> {
        Ok(write!(file, "closed {error:?}")?)
    }
}

fn log_in(inbox: &Inbox) -> Log {
    Log { folder: inbox.path(""), skips: None }
}

fn logged(inbox: &Inbox, name: &str) -> String {
    fs::read_to_string(inbox.path(&format!("{name}.log"))).unwrap()
}

#[test]
fn each_partition_of_each_batch_is_opened_written_and_closed() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    spark.conf().set("spark.rust.batch.rows", 2)?;
    let source = spark.read_stream().format("rate-micro-batch").option("numPartitions", 2);
    let stream =
        source.option("rowsPerBatch", 10).load_source()?.with_column_renamed("value", "n")?;
    let writer = stream.filter("n != 8 AND n NOT IN (21, 23, 25, 27, 29)")?.write_stream();
    let writer = writer.foreach(Log { skips: Some(1), ..log_in(&inbox) }).trigger(Trigger::Once);
    for _ in 0..3 {
        writer
            .clone()
            .checkpoint_location(inbox.path("checkpoint"))
            .start()?
            .await_termination()?;
    }
    // The source deals its numbers to the partitions in turn.
    assert_eq!(logged(&inbox, "0-0"), "0 2 4 6 closed None");
    assert_eq!(logged(&inbox, "0-1"), "1 3 5 7 9 closed None");
    assert_eq!(logged(&inbox, "1-0") + &logged(&inbox, "1-1"), "");
    assert_eq!(logged(&inbox, "2-0"), "20 22 24 26 28 closed None");
    assert_eq!(logged(&inbox, "2-1"), "closed None");
    Ok(())
}

#[test]
fn a_failure_reaches_close_and_then_the_app() -> Result<()> {
    let cases = [
        ("1 -1 3", "it is negative", "1 closed Some(\"it is negative\")"),
        ("1 -2 3", "panicked at", "1 closed Some(\"`process` panicked\")"),
        ("1 -3 3", "from upstream", "aborted"),
        ("1 x 3", "null", "null"),
    ];
    for (rows, failure, log) in cases {
        let (spark, inbox) = (spark(), Inbox::new());
        inbox.add(rows);
        let checked = "if(n = -3, raise_error('from upstream'), n) AS n";
        let writer = inbox.numbers(&spark)?.select_expr(checked)?.write_stream();
        let query = writer.foreach(log_in(&inbox)).trigger(Trigger::Once).start()?;
        assert_says(&query.await_termination().unwrap_err(), &[failure]);
        let found = logged(&inbox, "0-0");
        assert!(found.contains("closed Some") && found.contains(log), "{found}");
    }

    let (spark, inbox) = (spark(), Inbox::new());
    let writer = inbox.stream(&spark, "a INT, b INT")?.write_stream().foreach(log_in(&inbox));
    assert_says(&writer.start().unwrap_err(), &["`n`"]);
    Ok(())
}

#[test]
fn a_continuous_querys_row_does_not_wait_for_the_end_of_its_epoch() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let source = spark.read_stream().format("rate").option("numPartitions", 1);
    let stream =
        source.option("rowsPerSecond", 5).load_source()?.with_column_renamed("value", "n")?;
    let writer = stream.write_stream().foreach(log_in(&inbox));
    let query = writer.trigger(Trigger::Continuous(Duration::from_secs(3600))).start()?;
    // The first epochs may be over before a row comes.
    eventually(|| {
        assert!(query.is_active().unwrap(), "{:?}", query.exception());
        let logs = fs::read_dir(inbox.path("")).unwrap().flatten();
        let mut logs = logs.flat_map(|entry| fs::read_to_string(entry.path()));
        logs.find(|log| log.contains("2 3 ") && !log.contains("closed"))
    });
    query.stop()
}

#[test]
fn the_last_rust_sink_is_the_sink_whatever_the_format() -> Result<()> {
    type Setup = fn(DataStreamWriter, Log) -> DataStreamWriter;
    let setups: [Setup; 3] = [
        |writer, log| writer.foreach(log).format("noop"),
        |writer, log| writer.format("noop").foreach(log),
        |writer, log| writer.foreach_batch(|_, _| anyhow::bail!("replaced")).foreach(log),
    ];
    for setup in setups {
        let (spark, inbox) = (spark(), Inbox::new());
        inbox.add("1 2");
        let writer = inbox.numbers(&spark)?.write_stream().trigger(Trigger::Once);
        let writer = setup(writer, log_in(&inbox));
        assert_says(&writer.to_table("unwritten").unwrap_err(), &["`foreach`", "no table"]);
        assert_says(&writer.start_with_path(inbox.path("out")).unwrap_err(), &["or path"]);
        writer.start()?.await_termination()?;
        assert_eq!(logged(&inbox, "0-0"), "1 2 closed None");

        let replaced = writer.foreach_batch(|_, _| anyhow::bail!("the closure ran")).format("noop");
        assert_says(&replaced.start()?.await_termination().unwrap_err(), &["the closure ran"]);
    }
    Ok(())
}
