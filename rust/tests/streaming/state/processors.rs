//! `transform_with_state`. Spark 3.5 lacks it, so there each test shows that it is refused.

use firesteel::functions::window;
use firesteel::streaming::{ListState, MapState, StatefulProcessor, StatefulProcessorHandle};
use firesteel::streaming::{StatefulProcessorWithInitialState, TimeMode, Timers, ValueState};
use firesteel::udf::shared::Accumulator;

use super::*;

#[test]
fn a_processor_is_refused_only_before_spark_4() -> Result<()> {
    let spark = rocks();
    let groups = fixed_readings(&spark, 1)?;
    let planned = groups.transform_with_state(Alarm, OutputMode::Append, TimeMode::None);
    if spark.version() < "4" {
        assert_says(&planned.unwrap_err(), &["transform_with_state", "4.0"]);
    } else {
        assert!(planned?.explain_string()?.contains("TransformWithState"));
    }
    Ok(())
}

/// Keeps a key's numbers in each kind of variable, and tells what they hold. A zero clears them.
#[derive(Serialize, Deserialize)]
struct Ledger {
    closed: Accumulator<i64>,
}

struct Books {
    awkward: ValueState<Awkward>,
    all: ListState<i64>,
    counts: MapState<i64, Option<u8>>,
}

#[udf]
impl StatefulProcessor for Ledger {
    type Key = String;
    type Input = Reading;
    type Output = String;
    type State = Books;

    fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Books> {
        Ok(Books {
            awkward: handle.get_value_state("awkward")?,
            all: handle.get_list_state("all")?,
            counts: handle.get_map_state("counts")?,
        })
    }

    fn handle_input_rows(
        &self,
        Books { awkward, all, counts }: &mut Books,
        key: String,
        rows: Rows<Reading>,
        _: &Timers,
    ) -> anyhow::Result<Vec<String>> {
        let is_old = awkward.get()?.inspect(|old| assert_eq!(format!("{old:?}"), Awkward::TEXT));
        awkward.update(&Awkward::new())?;
        let mut numbers = Vec::from_iter(rows.map(|row| row.n));
        numbers.sort();
        for n in numbers {
            if n > 0 {
                all.append_value(&n)?;
                // The first time is counted as `None`, which is not the same as no entry.
                counts.update_value(&n, &counts.get_value(&n)?.map(|old| old.unwrap_or(1) + 1))?;
            } else if n < 0 {
                let kept = all.get()?.collect::<Result<Vec<_>>>()?;
                all.put(kept.iter().filter(|&&kept| kept != -n))?;
                assert!(counts.contains_key(&-n)?);
                counts.remove_key(&-n)?;
                assert!(!counts.contains_key(&-n)?);
            } else {
                awkward.clear().and(all.clear()).and(counts.clear())?;
            }
        }
        let list = all.get()?.collect::<Result<Vec<_>>>()?;
        let map = counts.iter()?.collect::<Result<BTreeMap<_, _>>>()?;
        let zipped = counts.keys()?.zip(counts.values()?).map(|(k, v)| Ok((k?, v?)));
        assert_eq!(zipped.collect::<Result<BTreeMap<_, _>>>()?, map);
        assert_eq!([awkward.exists()?, all.exists()?, counts.exists()?], [!list.is_empty(); 3]);
        Ok(vec![format!("{key} {} {list:?} {map:?}", if is_old.is_some() { "old" } else { "new" })])
    }

    fn close(&self, books: Books) -> anyhow::Result<()> {
        assert_says(&books.all.exists().unwrap_err(), &["`all`", "`init` and `close`"]);
        self.closed.add(1);
        Ok(())
    }
}

#[udf]
impl StatefulProcessorWithInitialState for Ledger {
    type InitialState = Reading;

    fn handle_initial_state(
        &self,
        books: &mut Books,
        _: String,
        row: Reading,
        _: &Timers,
    ) -> anyhow::Result<()> {
        Ok(books.all.append_value(&(row.n + 100))?)
    }
}

/// Has the ledger's variables, of which one now holds text.
#[derive(Serialize, Deserialize)]
struct Changed;

#[udf]
impl StatefulProcessor for Changed {
    type Key = String;
    type Input = Reading;
    type Output = String;
    type State = ListState<String>;

    fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Self::State> {
        handle.get_value_state::<Awkward>("awkward")?;
        handle.get_map_state::<i64, Option<u8>>("counts")?;
        Ok(handle.get_list_state("all")?)
    }

    fn handle_input_rows(
        &self,
        all: &mut Self::State,
        _: String,
        _: Rows<Reading>,
        _: &Timers,
    ) -> anyhow::Result<Vec<String>> {
        Ok(all.get()?.collect::<Result<_>>()?)
    }
}

#[test]
fn each_kind_of_variable_outlives_a_restart_and_a_changed_type_loses_nothing_on_spark_4()
-> Result<()> {
    let (spark, inbox) = (rocks(), Inbox::new());
    // Every list and map then takes several pages, and a page of entries ends within one.
    spark.conf().set("spark.rust.batch.rows", 3)?;
    let closed = spark.spark_context().accumulator::<i64>()?;
    let (groups, initial) = (readings(&inbox, &spark)?, fixed_readings(&spark, 1)?);
    let ledger = Ledger { closed: closed.clone() };
    let lines = groups.transform_with_initial_state(
        ledger,
        OutputMode::Update,
        TimeMode::None,
        &initial,
    )?;

    inbox.add("a,1 a,2 a,2 a,3 a,4 b,9");
    let a = "a new [100, 1, 2, 2, 3, 4] {1: None, 2: Some(2), 3: None, 4: None}";
    assert_eq!(resume(&inbox, &lines)?, [a, "b new [9] {9: None}"]);
    assert_eq!(closed.value()?, 2, "once in the app, and once in the task");

    // Spark's reader of state can't take a path with a space.
    let plain = TempDir::with_prefix("state")?;
    let link = plain.path().join("checkpoint");
    std::os::unix::fs::symlink(inbox.path("checkpoint"), &link)?;
    let stored = spark.read().format("statestore").option("stateVarName", "all");
    let stored = stored.load(link)?.filter("key.k = 'b'")?;
    assert_eq!(stored.select("list_element.value")?.collect_as::<Vec<u8>>()?, [[2, 9]]);

    inbox.add("a,-2 a,1 b,0");
    let changed = groups.transform_with_state(Changed, OutputMode::Update, TimeMode::None)?;
    let parts = ["`Changed`", "the state `all`", "does not fit `alloc::string::String`"];
    assert_says(&resume(&inbox, &changed).unwrap_err(), &parts);

    let a = "a old [100, 1, 3, 4, 1] {1: Some(2), 3: None, 4: None}";
    assert_eq!(resume(&inbox, &lines)?, [a, "b old [] {}"]);
    Ok(())
}

/// Rings ten seconds after a key's last row.
#[derive(Serialize, Deserialize)]
struct Alarm;

#[derive(SparkType)]
struct Ring {
    key: String,
    due: i64,
    heard: DateTime<Utc>,
}

#[udf]
impl StatefulProcessor for Alarm {
    type Key = String;
    type Input = Reading;
    type Output = Ring;
    type State = ();

    fn init(&self, _: &mut StatefulProcessorHandle) -> anyhow::Result<()> {
        Ok(())
    }

    fn handle_input_rows(
        &self,
        (): &mut (),
        _: String,
        rows: Rows<Reading>,
        timers: &Timers,
    ) -> anyhow::Result<Vec<Ring>> {
        for row in rows {
            timers.register(second(row.n + 10))?;
        }
        timers.list()?.into_iter().rev().skip(1).try_for_each(|earlier| timers.delete(earlier))?;
        Ok(vec![])
    }

    fn handle_expired_timer(
        &self,
        (): &mut (),
        key: String,
        expiry: DateTime<Utc>,
        timers: &Timers,
    ) -> anyhow::Result<Vec<Ring>> {
        let heard = timers.get_current_watermark().unwrap();
        Ok(vec![Ring { key, due: expiry.timestamp(), heard }])
    }
}

#[test]
fn timers_fire_by_the_watermark_and_a_window_can_follow_on_spark_4() -> Result<()> {
    let (spark, inbox) = (rocks(), Inbox::new());
    let time = TimeMode::EventTimeColumn("heard".into());
    let rings =
        timed_readings(&inbox, &spark)?.transform_with_state(Alarm, OutputMode::Append, time)?;
    let windows =
        rings.group_by((window("heard", "1 minute"), "key")).agg(expr("sum(due) AS due"))?;
    let query = memory(&windows).start()?;
    inbox.feed(&query, "a,100 a,101 b,105 b,130")?;
    inbox.feed(&query, "c,200")?;
    // The watermark 130 rang `a`, and 200 closed its window. That of `b` is still open.
    assert_eq!(rows(&spark, "FROM out SELECT unix_seconds(window.start), key, due")?, "120,a,111");
    query.stop()
}

/// Stores values that live for a moment or an hour, and tells which are left when its timer fires.
#[derive(Serialize, Deserialize)]
struct Forgetful;

#[udf]
impl StatefulProcessor for Forgetful {
    type Key = String;
    type Input = Reading;
    type Output = (bool, bool, bool, bool);
    type State = (ValueState<()>, ValueState<()>, ListState<()>, MapState<(), ()>);

    fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Self::State> {
        let moment = Duration::from_millis(1);
        handle.delete_if_exists("older")?;
        Ok((
            handle.get_value_state_with_ttl("lasting", Duration::from_secs(3600))?,
            handle.get_value_state_with_ttl("value", moment)?,
            handle.get_list_state_with_ttl("list", moment)?,
            handle.get_map_state_with_ttl("map", moment)?,
        ))
    }

    fn handle_input_rows(
        &self,
        state: &mut Self::State,
        key: String,
        _: Rows<Reading>,
        timers: &Timers,
    ) -> anyhow::Result<Vec<Self::Output>> {
        state.0.update(&()).and(state.1.update(&()))?;
        state.2.append_value(&()).and(state.3.update_value(&(), &()))?;
        let soon = timers.get_current_processing_time() + TimeDelta::milliseconds(2);
        timers.register(soon)?;
        self.handle_expired_timer(state, key, soon, timers)
    }

    fn handle_expired_timer(
        &self,
        state: &mut Self::State,
        _: String,
        _: DateTime<Utc>,
        _: &Timers,
    ) -> anyhow::Result<Vec<Self::Output>> {
        Ok(vec![(state.0.exists()?, state.1.exists()?, state.2.exists()?, state.3.exists()?)])
    }
}

#[test]
fn timers_fire_by_the_clock_and_a_time_to_live_ends_on_spark_4() -> Result<()> {
    let (spark, inbox) = (rocks(), Inbox::new());
    let groups = readings(&inbox, &spark)?;
    let left =
        groups.transform_with_state(Forgetful, OutputMode::Update, TimeMode::ProcessingTime)?;
    inbox.add("a,1");
    assert_eq!(resume(&inbox, &left)?, [(true, true, true, true)]);
    inbox.add("b,1");
    assert_eq!(resume(&inbox, &left)?, [(true, false, false, false), (true, true, true, true)]);
    Ok(())
}

#[test]
fn misuse_is_refused_with_the_remedy_on_spark_4() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let default = "org.apache.spark.sql.execution.streaming.state.HDFSBackedStateStoreProvider";
    spark.conf().set("spark.sql.streaming.stateStore.providerClass", default)?;
    let (mode, fixed) = (OutputMode::Append, fixed_readings(&spark, 1)?);
    let error = readings(&inbox, &spark)?.transform_with_state(Alarm, mode, TimeMode::None);
    assert_says(&error.unwrap_err(), &["providerClass", "RocksDBStateStoreProvider"]);
    let error = fixed.transform_with_state(Forgetful, mode, TimeMode::EventTime).unwrap_err();
    assert_says(&error, &["`Forgetful`", "`lasting`", "needs `TimeMode::ProcessingTime`"]);
    let error = fixed.transform_with_state(Alarm, mode, TimeMode::None)?.count().unwrap_err();
    assert_says(&error, &["`Alarm`", "`TimeMode::None` has no timers"]);
    Ok(())
}

#[test]
fn only_event_time_drops_late_rows_on_spark_4() -> Result<()> {
    let (spark, inbox) = (rocks(), Inbox::new());
    let ledger = Ledger { closed: spark.spark_context().accumulator()? };
    let groups = timed_readings(&inbox, &spark)?;
    let lines = groups.transform_with_state(ledger, OutputMode::Update, TimeMode::None)?;
    // Rows are late by the watermark of the batch before.
    for rows in ["a,50", "a,60"] {
        inbox.add(rows);
        resume(&inbox, &lines)?;
    }
    inbox.add("b,1");
    assert_eq!(resume(&inbox, &lines)?, ["b new [1] {1: None}"]);
    Ok(())
}
