//! When timers and time-outs fire. Each row's number is a time in microseconds.

use firesteel::streaming::{GroupState, GroupStateTimeout, StatefulFunction};
use firesteel::streaming::{StatefulProcessor, StatefulProcessorHandle, TimeMode, Timers};

use super::*;

fn micros(n: i64) -> DateTime<Utc> {
    DateTime::UNIX_EPOCH + TimeDelta::microseconds(n)
}

fn timed(inbox: &Inbox, spark: &SparkSession) -> Result<DataFrame> {
    let stream = inbox.stream(spark, "k STRING, n BIGINT")?;
    stream.with_column("time", expr("timestamp_micros(n)"))?.with_watermark("time", "0 seconds")
}

/// Sets a timer for each row, and gives each expiry. The first timer of the key `once` deletes its
/// others, and the key `clock` has none.
#[derive(Serialize, Deserialize)]
struct Reminders;

#[udf]
impl StatefulProcessor for Reminders {
    type Key = String;
    type Input = Reading;
    type Output = (String, i64);
    type State = ();

    fn init(&self, _: &mut StatefulProcessorHandle) -> anyhow::Result<()> {
        Ok(())
    }

    fn handle_input_rows(
        &self,
        (): &mut (),
        key: String,
        rows: Rows<Reading>,
        timers: &Timers,
    ) -> anyhow::Result<Vec<Self::Output>> {
        rows.filter(|_| key != "clock").try_for_each(|row| timers.register(micros(row.n)))?;
        if key == "pair" {
            timers.delete(micros(5_123_456))?;
        }
        Ok(vec![])
    }

    fn handle_expired_timer(
        &self,
        (): &mut (),
        key: String,
        expiry: DateTime<Utc>,
        timers: &Timers,
    ) -> anyhow::Result<Vec<Self::Output>> {
        assert!(timers.get_current_watermark().is_none_or(|watermark| expiry <= watermark));
        if key == "once" {
            timers.list()?.into_iter().skip(1).try_for_each(|later| timers.delete(later))?;
        }
        Ok(vec![(key, expiry.timestamp_micros())])
    }
}

fn reminders(rows: &DataFrame, time: TimeMode) -> Result<Dataset<(String, i64)>> {
    let groups = rows.as_dataset()?.group_by_columns("k")?;
    groups.transform_with_state(Reminders, OutputMode::Append, time)
}

#[test]
fn a_timer_fires_neither_early_nor_once_it_is_deleted_on_spark_4() -> Result<()> {
    let (spark, inbox) = (rocks(), Inbox::new());
    // The watermark holds even where its column has been dropped.
    let fired = reminders(&timed(&inbox, &spark)?.select(("k", "n"))?, TimeMode::EventTime)?;
    let query = memory(&fired).start()?;
    inbox.feed(&query, "a,5123456 pair,5123000 pair,5123456 once,1000 once,2000")?;
    assert_eq!(rows(&spark, "FROM out SELECT *")?, "once,1000 pair,5123000");
    inbox.feed(&query, "clock,5124000")?;
    assert_eq!(rows(&spark, "FROM out SELECT *")?, "a,5124000 once,1000 pair,5123000");
    query.stop()
}

#[test]
fn event_time_is_refused_on_a_stream_with_no_watermark_on_spark_4() -> Result<()> {
    let (spark, inbox) = (rocks(), Inbox::new());
    let stream = inbox.stream(&spark, "k STRING, n BIGINT")?;
    for time in [TimeMode::EventTime, TimeMode::EventTimeColumn("_2".into())] {
        assert_says(&reminders(&stream, time).unwrap_err(), &["`with_watermark`"]);
    }
    let by_clock = reminders(&timed(&inbox, &spark)?, TimeMode::ProcessingTime)?
        .select_expr(["_1 AS k", "_2 AS n"])?;
    assert_says(&reminders(&by_clock, TimeMode::EventTime).unwrap_err(), &["`with_watermark`"]);
    Ok(())
}

#[test]
fn every_event_time_timer_of_a_plain_frame_fires_in_order_on_spark_4() -> Result<()> {
    let late = stored::FAR * 1_000_000;
    let values = format!("('a', {late}), ('b', 1), ('a', -1500), ('once', 3000), ('once', 4000)");
    let frame = rocks().sql(format!("FROM VALUES {values} AS t(k, n) SELECT *"))?;
    let expected = [("a", -1000), ("b", 1000), ("once", 3000), ("a", late)];
    for time in [TimeMode::EventTime, TimeMode::EventTimeColumn("_2".into())] {
        assert_eq!(reminders(&frame, time)?.collect()?, expected.map(|(k, n)| (k.to_owned(), n)));
    }
    Ok(())
}

/// Times a key out at its row's time, and then gives the watermark.
#[derive(Serialize, Deserialize)]
struct Deadline;

#[udf]
impl StatefulFunction for Deadline {
    type Key = String;
    type Input = Reading;
    type State = ();
    type Output = Vec<i64>;

    fn call(
        &self,
        key: String,
        rows: Rows<Reading>,
        state: &mut GroupState<()>,
    ) -> anyhow::Result<Vec<i64>> {
        for row in rows.filter(|_| key != "clock") {
            state.set_timeout_timestamp(micros(row.n))?;
        }
        let watermark = state.get_current_watermark().filter(|_| state.has_timed_out());
        Ok(Vec::from_iter(watermark.map(|time| time.timestamp_micros())))
    }
}

#[test]
fn a_key_times_out_at_the_first_watermark_past_a_sub_millisecond_time() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let groups = timed(&inbox, &spark)?.as_dataset()?.group_by_columns("k")?;
    let timeout = GroupStateTimeout::EventTimeTimeout;
    let fired = groups.flat_map_groups_with_state(Deadline, OutputMode::Append, timeout)?;
    let query = memory(&fired).start()?;
    inbox.feed(&query, "a,5123456")?;
    inbox.feed(&query, "clock,5124000")?;
    assert_eq!(rows(&spark, "FROM out SELECT *")?, "5124000");
    query.stop()
}
