//! Keys that Spark's stateful operators can't take as they are.

use firesteel::chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use firesteel::functions::window;
use firesteel::streaming::{GroupState, GroupStateTimeout, StatefulFunction};
use firesteel::streaming::{StatefulProcessor, StatefulProcessorHandle};
use firesteel::streaming::{TimeMode, Timers, ValueState};
use firesteel::types::YearMonthInterval;

use super::*;

#[derive(Debug, SparkType)]
struct Window {
    start: DateTime<Utc>,
}

#[derive(SparkType)]
struct Timed {
    time: DateTime<Utc>,
}

/// Gives a window's start, and the sum of its rows' times so far, in seconds.
#[derive(Serialize, Deserialize)]
struct PerWindow;

#[udf]
impl StatefulFunction for PerWindow {
    type Key = Window;
    type Input = Timed;
    type State = i64;
    type Output = (i64, i64);

    fn call(
        &self,
        window: Window,
        rows: Rows<Timed>,
        sum: &mut GroupState<i64>,
    ) -> anyhow::Result<Self::Output> {
        *sum.get_or_default() += rows.map(|row| row.time.timestamp()).sum::<i64>();
        Ok((window.start.timestamp(), *sum.get_or_default()))
    }
}

#[test]
fn a_function_keyed_by_a_window_can_read_the_event_time() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let times = inbox.numbers(&spark)?.select_expr(["timestamp_seconds(n) AS time"])?;
    let times = times.with_watermark("time", "0 seconds")?.as_dataset::<Timed>()?;
    let windows = times.group_by_columns(window("time", "1 minute"))?;
    let timeout = GroupStateTimeout::EventTimeTimeout;
    let sums = windows.map_groups_with_state(PerWindow, timeout)?;
    inbox.add("10 20 70");
    assert_eq!(resume(&inbox, &sums)?, [(0, 30), (60, 70)]);
    inbox.add("80");
    assert_eq!(resume(&inbox, &sums)?, [(60, 150)]);
    // Both are behind the watermark, but only the first minute is over.
    inbox.add("30 65");
    assert_eq!(resume(&inbox, &sums)?, [(60, 215)]);
    Ok(())
}

/// Declares a processor that counts a key's rows, and gives the key as text when its timer fires.
macro_rules! counter {
    ($name:ident, $key:ty) => {
        #[derive(Serialize, Deserialize)]
        struct $name;

        #[udf]
        impl StatefulProcessor for $name {
            type Key = $key;
            type Input = Timed;
            type Output = (String, i64);
            type State = ValueState<i64>;

            fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Self::State> {
                Ok(handle.get_value_state("count")?)
            }

            fn handle_input_rows(
                &self,
                count: &mut Self::State,
                _: $key,
                rows: Rows<Timed>,
                timers: &Timers,
            ) -> anyhow::Result<Vec<Self::Output>> {
                count.update(&(count.get()?.unwrap_or(0) + rows.count() as i64))?;
                timers.register(second(0))?;
                Ok(vec![])
            }

            fn handle_expired_timer(
                &self,
                count: &mut Self::State,
                key: $key,
                _: DateTime<Utc>,
                _: &Timers,
            ) -> anyhow::Result<Vec<Self::Output>> {
                Ok(vec![(format!("{key:?}"), count.get()?.unwrap())])
            }
        }
    };
}

type Plain = (i8, f32, Decimal, bool, Vec<u8>, NaiveDate, NaiveDateTime);
counter!(ByMany, (TimeDelta, YearMonthInterval, Vec<(TimeDelta, i32)>, Plain, Window));
counter!(ByTime, NaiveTime);

fn check_key<P>(spark: &SparkSession, processor: P, keys: &[&str]) -> Result<()>
where
    P: StatefulProcessor<Key: std::fmt::Debug, Input = Timed, Output = (String, i64)>,
{
    let (inbox, keys) = (Inbox::new(), Vec::from_iter(keys.iter().map(|&key| expr(key))));
    let fixed = spark.sql("SELECT timestamp_seconds(1) AS time")?;
    let key = format!("{:?}", fixed.select(keys.clone())?.collect_as::<P::Key>()?[0]);

    let times = inbox.numbers(spark)?.select_expr(["timestamp_seconds(n) AS time"])?;
    let groups = times.with_watermark("time", "0 seconds")?.as_dataset()?.group_by_columns(keys)?;
    let counts = groups.transform_with_state(processor, OutputMode::Update, TimeMode::EventTime)?;
    inbox.add("1 2");
    assert_eq!(resume(&inbox, &counts)?, [(key.clone(), 2)]);
    inbox.add("3");
    assert_eq!(resume(&inbox, &counts)?, [(key, 3)]);
    Ok(())
}

#[test]
fn a_processor_can_be_keyed_by_intervals_times_and_windows_on_spark_4() -> Result<()> {
    let spark = rocks();
    let keys = [
        "make_dt_interval(1, 2, 3, 4.000005)",
        "make_ym_interval(1, 2)",
        "array(struct(INTERVAL 1 HOUR, 1))",
        "struct(1Y, 1.5F, 1.50, true, x'01', date'2024-03-07', timestamp_ntz'2024-03-07')",
        "window(time, '1 minute')",
    ];
    check_key(&spark, ByMany, &keys)?;
    if spark.version() >= "4.1" {
        spark.conf().set("spark.sql.timeType.enabled", true)?;
        check_key(&spark, ByTime, &["time'01:02:03'"])?;
    }
    Ok(())
}
