//! `map_groups_with_state` and `flat_map_groups_with_state`.

use firesteel::streaming::GroupStateTimeout::{EventTimeTimeout, NoTimeout, ProcessingTimeTimeout};
use firesteel::streaming::{GroupState, GroupStateTimeout, StatefulFunction};

use super::*;

/// Gives the sum so far, and the awkward values as the store gave them back.
#[derive(Serialize, Deserialize)]
struct Total(Awkward);

#[udf]
impl StatefulFunction for Total {
    type Key = String;
    type Input = Reading;
    type State = (i64, Awkward);
    type Output = (String, i64, Option<String>);

    fn call(
        &self,
        key: String,
        rows: Rows<Reading>,
        state: &mut GroupState<Self::State>,
    ) -> anyhow::Result<Self::Output> {
        assert_eq!(format!("{:?}", self.0), Awkward::TEXT);
        let stored = state.get().map(|(_, awkward)| format!("{awkward:?}"));
        let sum = &mut state.get_or_insert_with(|| (0, Awkward::new())).0;
        *sum += rows.map(|row| row.n).sum::<i64>();
        let sum = *sum;
        if sum < 0 {
            state.remove();
        }
        Ok((key, sum, stored))
    }
}

/// Gives a key's sum once it has had no row for ten seconds of event time, or for a moment.
#[derive(Serialize, Deserialize)]
struct Session {
    by_event_time: bool,
}

#[udf]
impl StatefulFunction for Session {
    type Key = String;
    type Input = Reading;
    type State = Vec<i64>;
    type Output = Vec<(String, i64)>;

    fn call(
        &self,
        key: String,
        rows: Rows<Reading>,
        state: &mut GroupState<Vec<i64>>,
    ) -> anyhow::Result<Self::Output> {
        if state.has_timed_out() {
            assert_eq!(rows.count(), 0);
            assert_eq!(state.get_current_watermark().is_some(), self.by_event_time);
            return Ok(vec![(key, state.remove().unwrap().iter().sum())]);
        }
        state.get_or_default().extend(rows.map(|row| row.n));
        let last = *state.get().unwrap().iter().max().unwrap();
        match self.by_event_time {
            true => state.set_timeout_timestamp(second(last + 10))?,
            false => state.set_timeout_duration(Duration::from_micros(1))?,
        }
        Ok(vec![])
    }
}

#[test]
fn a_state_is_exact_after_a_restart_and_a_changed_type_loses_nothing() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let groups = readings(&inbox, &spark)?;
    let totals = groups.map_groups_with_state(Total(Awkward::new()), NoTimeout)?;
    let new = |key: &str, sum| (key.to_owned(), sum, None);
    let old = |key: &str, sum| (key.to_owned(), sum, Some(Awkward::TEXT.to_owned()));

    inbox.add("a,1 b,-5 a,2 c,7");
    assert_eq!(resume(&inbox, &totals)?, [new("a", 3), new("b", -5), new("c", 7)]);

    inbox.add("a,10 b,1");
    let other = Session { by_event_time: false };
    let other = groups.flat_map_groups_with_state(other, OutputMode::Update, NoTimeout)?;
    let error = resume(&inbox, &other).unwrap_err();
    assert_says(&error, &["`Session`", "does not fit `alloc::vec::Vec<i64>`", "new checkpoint"]);

    assert_eq!(resume(&inbox, &totals)?, [old("a", 13), new("b", 1)]);
    Ok(())
}

#[test]
fn a_key_times_out_when_the_watermark_passes_and_a_late_row_is_dropped() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let (groups, function) = (timed_readings(&inbox, &spark)?, Session { by_event_time: true });
    let sums = groups.flat_map_groups_with_state(function, OutputMode::Append, EventTimeTimeout)?;
    let query = memory(&sums).start()?;

    inbox.feed(&query, "a,100 a,101 b,105")?;
    assert_eq!(rows(&spark, "FROM out SELECT *")?, "");
    inbox.feed(&query, "b,112 a,50")?;
    assert_eq!(rows(&spark, "FROM out SELECT *")?, "a,201");
    inbox.feed(&query, "a,200")?;
    assert_eq!(rows(&spark, "FROM out SELECT *")?, "a,201 b,217");
    assert_eq!(query.last_progress()?.unwrap().state_operators[0].num_rows_total, 1);
    query.stop()
}

#[test]
fn a_key_times_out_by_the_clock_with_no_more_input() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let (groups, function) = (readings(&inbox, &spark)?, Session { by_event_time: false });
    let sums =
        groups.flat_map_groups_with_state(function, OutputMode::Append, ProcessingTimeTimeout)?;
    inbox.add("a,1 a,2 b,5");
    let query = memory(&sums).start()?;
    let found = eventually(|| {
        assert!(query.is_active().unwrap(), "{:?}", query.exception());
        rows(&spark, "FROM out SELECT *").ok().filter(|rows| !rows.is_empty())
    });
    assert_eq!(found, "a,3 b,5");
    query.stop()
}

#[derive(Debug, PartialEq, SparkType)]
struct Mixed {
    id: i64,
    time: DateTime<Utc>,
    tags: Vec<Option<String>>,
    prices: BTreeMap<String, Decimal>,
    point: Option<(i32, f32)>,
}

/// Gives a group's rows back, or only one of them if its key is null.
#[derive(Serialize, Deserialize)]
struct Echo;

#[udf]
impl StatefulFunction for Echo {
    type Key = Option<f64>;
    type Input = Mixed;
    type State = ();
    type Output = Vec<Mixed>;

    fn call(
        &self,
        key: Option<f64>,
        rows: Rows<Mixed>,
        state: &mut GroupState<()>,
    ) -> anyhow::Result<Vec<Mixed>> {
        assert!(!state.exists() && key.is_none_or(f64::is_sign_positive));
        Ok(rows.take(if key.is_some() { usize::MAX } else { 1 }).collect())
    }
}

#[test]
fn rows_pass_unchanged_in_groups_that_are_larger_than_a_batch() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.rust.batch.rows", 3)?;
    spark.conf().set("spark.rust.batch.bytes", 400)?;
    // Those days are missing from the calendar of Java's `Timestamp`.
    let frame = spark.sql(
        "SELECT id, timestamp'1582-10-05' + make_dt_interval(id) AS time, array('é', null) AS tags,
           map('p', cast(id / 4 AS DECIMAL(38,18))) AS prices,
           if(id % 2 = 0, null, named_struct('_1', 1, '_2', 0.5F)) AS point
         FROM range(40)",
    )?;
    let key = expr("CASE WHEN id < 10 THEN null WHEN id < 30 THEN -(id * 0D) ELSE id END");
    let groups = frame.as_dataset::<Mixed>()?.group_by_columns(key)?;
    let echoed = groups.flat_map_groups_with_state(Echo, OutputMode::Append, NoTimeout)?;
    let (found, all) = (echoed.sort("id")?.collect()?, frame.collect_as::<Mixed>()?);
    assert!(all[..10].contains(&found[0]));
    assert_eq!(found[1..], all[10..]);
    assert_eq!(echoed.limit(2)?.collect()?.len(), 2);
    Ok(())
}

#[test]
fn misuse_is_refused_with_the_remedy() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let plan = |groups: &Readings, mode, timeout: GroupStateTimeout| {
        groups.flat_map_groups_with_state(Session { by_event_time: true }, mode, timeout)
    };
    let fixed = fixed_readings(&spark, 1)?;
    assert_says(&plan(&fixed, OutputMode::Complete, NoTimeout).unwrap_err(), &["`Update`"]);
    let error = plan(&fixed, OutputMode::Append, NoTimeout)?.collect().unwrap_err();
    assert_says(&error, &["UDF `Session` failed", "needs `GroupStateTimeout::EventTimeTimeout`"]);

    let unmarked = plan(&readings(&inbox, &spark)?, OutputMode::Append, EventTimeTimeout)?;
    assert_says(&memory(&unmarked).start().unwrap_err(), &["Watermark must be specified"]);
    Ok(())
}
