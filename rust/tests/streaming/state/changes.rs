//! What a state can't hold or become, for each kind of function that keeps one.

use firesteel::streaming::GroupStateTimeout::NoTimeout;
use firesteel::streaming::{GroupState, StatefulFunction};
use firesteel::streaming::{MapState, StatefulProcessor, StatefulProcessorHandle};
use firesteel::streaming::{TimeMode, Timers, ValueState};
use firesteel::udf::shared::{Accumulator, Broadcast};

use super::*;

/// A state that keeps the greatest number that it is given.
trait Best {
    fn best(&mut self) -> &mut Option<i64>;

    fn raise(&mut self, numbers: impl IntoIterator<Item = i64>) -> i64 {
        *self.best() = numbers.into_iter().chain(*self.best()).max();
        self.best().unwrap_or_default()
    }
}

/// Declares a version of the state, and a function, an aggregator and a processor that keep it.
/// Each starts a key's state as a copy of itself.
macro_rules! version {
    ($name:ident, $best:ident, { $($fields:tt)* }) => {
        #[derive(Clone, Default, Serialize, Deserialize)]
        struct $name { $($fields)* }

        impl Best for $name {
            fn best(&mut self) -> &mut Option<i64> {
                &mut self.$best
            }
        }

        #[udf]
        impl StatefulFunction for $name {
            type Key = String;
            type Input = Reading;
            type State = Self;
            type Output = i64;

            fn call(&self, _: String, rows: Rows<Reading>, state: &mut GroupState<Self>) -> anyhow::Result<i64> {
                Ok(state.get_or_insert_with(|| self.clone()).raise(rows.map(|row| row.n)))
            }
        }

        #[udf]
        impl Aggregator for $name {
            type Input = i64;
            type State = Self;
            type Output = i64;

            fn zero(&self) -> Self {
                self.clone()
            }

            fn update(&self, state: &mut Self, n: i64) {
                state.raise([n]);
            }

            fn merge(&self, state: &mut Self, other: Self) {
                state.raise(other.$best);
            }

            fn finish(&self, mut state: Self) -> i64 {
                state.raise([])
            }
        }

        #[udf]
        impl StatefulProcessor for $name {
            type Key = String;
            type Input = Reading;
            type Output = i64;
            type State = ValueState<Self>;

            fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<ValueState<Self>> {
                Ok(handle.get_value_state("state")?)
            }

            fn handle_input_rows(
                &self,
                stored: &mut ValueState<Self>,
                _: String,
                rows: Rows<Reading>,
                _: &Timers,
            ) -> anyhow::Result<Vec<i64>> {
                let mut state = stored.get()?.unwrap_or_else(|| self.clone());
                let best = state.raise(rows.map(|row| row.n));
                Ok(stored.update(&state).map(|()| vec![best])?)
            }
        }
    };
}

version!(First, best, { best: Option<i64> });
version!(Renamed, top, { top: Option<i64> });
version!(Aliased, top, { #[serde(alias = "best")] top: Option<i64> });
version!(Sharing, best, {
    best: Option<i64>,
    names: Option<Broadcast<String>>,
    counts: Vec<Accumulator<i64>>,
});

#[derive(Clone, Copy)]
enum Kind {
    Function,
    Aggregator,
    Processor,
}

fn bests<F>(kind: Kind, function: F, rows: &DataFrame) -> Result<Dataset<i64>>
where
    F: StatefulFunction<Key = String, Input = Reading, Output = i64>
        + StatefulProcessor<Key = String, Input = Reading, Output = i64>
        + Aggregator,
{
    let groups = rows.as_dataset()?.group_by_columns("k")?;
    match kind {
        Kind::Function => groups.map_groups_with_state(function, NoTimeout),
        Kind::Processor => {
            groups.transform_with_state(function, OutputMode::Update, TimeMode::None)
        }
        Kind::Aggregator => {
            let best = function.udf().call("n").alias("best");
            rows.group_by("k").agg(best)?.select("best")?.as_dataset()
        }
    }
}

fn check_rename(spark: &SparkSession, kind: Kind) -> Result<()> {
    let inbox = Inbox::new();
    let rows = inbox.stream(spark, "k STRING, n BIGINT")?;
    inbox.add("a,7");
    assert_eq!(resume(&inbox, &bests(kind, First::default(), &rows)?)?, [7]);
    inbox.add("a,3");
    let error = resume(&inbox, &bests(kind, Renamed::default(), &rows)?).unwrap_err();
    assert_says(&error, &["`best` is not read", "alias = \"best\"", "IgnoredAny"]);
    assert_eq!(resume(&inbox, &bests(kind, Aliased::default(), &rows)?)?, [7]);
    Ok(())
}

#[test]
fn a_renamed_field_is_refused_until_it_has_an_alias() -> Result<()> {
    check_rename(&spark(), Kind::Function)?;
    check_rename(&spark(), Kind::Aggregator)
}

#[test]
fn a_renamed_field_of_a_variable_is_refused_until_it_has_an_alias_on_spark_4() -> Result<()> {
    check_rename(&rocks(), Kind::Processor)
}

fn check_shared_values(spark: &SparkSession, kind: Kind) -> Result<()> {
    let context = spark.spark_context();
    for sharing in [
        Sharing { names: Some(context.broadcast("ann".to_owned())?), ..Sharing::default() },
        Sharing { counts: vec![context.accumulator()?], ..Sharing::default() },
    ] {
        let inbox = Inbox::new();
        let rows = inbox.stream(spark, "k STRING, n BIGINT")?;
        inbox.add("a,7");
        let error = resume(&inbox, &bests(kind, sharing.clone(), &rows)?).unwrap_err();
        assert_says(&error, &["`Sharing`", "can't hold a `Broadcast` or an `Accumulator`"]);

        // A batch query's states are not checkpointed, even where a stream runs that query.
        let (sender, found) = std::sync::mpsc::channel();
        let writer = rows.write_stream().trigger(Trigger::Once).foreach_batch(move |batch, _| {
            Ok(sender.send(bests(kind, sharing.clone(), &batch)?.collect()?)?)
        });
        writer.start()?.await_termination()?;
        assert_eq!(found.try_recv(), Ok(vec![7]));
    }
    Ok(())
}

#[test]
fn only_the_state_of_a_stream_is_refused_a_broadcast_or_an_accumulator() -> Result<()> {
    check_shared_values(&spark(), Kind::Function)?;
    check_shared_values(&spark(), Kind::Aggregator)
}

#[test]
fn only_the_variable_of_a_stream_is_refused_a_broadcast_or_an_accumulator_on_spark_4() -> Result<()>
{
    check_shared_values(&rocks(), Kind::Processor)
}

/// Declares a processor that counts each number under a key, and gives its counts in order.
macro_rules! counter {
    ($name:ident, $key:ty, $make_key:expr) => {
        #[derive(Serialize, Deserialize)]
        struct $name;

        #[udf]
        impl StatefulProcessor for $name {
            type Key = String;
            type Input = Reading;
            type Output = Vec<i64>;
            type State = MapState<$key, i64>;

            fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Self::State> {
                Ok(handle.get_map_state("counts")?)
            }

            fn handle_input_rows(
                &self,
                counts: &mut Self::State,
                _: String,
                rows: Rows<Reading>,
                _: &Timers,
            ) -> anyhow::Result<Vec<Vec<i64>>> {
                for key in rows.map(|row| row.n).map($make_key) {
                    counts.update_value(&key, &(counts.get_value(&key)?.unwrap_or(0) + 1))?;
                }
                let mut all = counts.values()?.collect::<Result<Vec<_>>>()?;
                all.sort();
                Ok(vec![all])
            }
        }
    };
}

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Digits {
    tens: i64,
    ones: i64,
}

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Evolved {
    #[serde(alias = "ones")]
    units: i64,
    tens: i64,
    hundreds: Option<i64>,
}

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Tens {
    tens: i64,
}

counter!(ByDigits, Option<Digits>, |n| Some(Digits { tens: n / 10, ones: n % 10 }));
counter!(ByEvolved, Option<Evolved>, |n| Some(Evolved {
    units: n % 10,
    tens: n / 10,
    hundreds: None
}));
counter!(ByTens, Option<Tens>, |n| Some(Tens { tens: n / 10 }));
counter!(ByText, String, |n: i64| n.to_string());

#[test]
fn a_changed_map_key_finds_the_same_entries_or_is_refused_on_spark_4() -> Result<()> {
    let (spark, inbox) = (rocks(), Inbox::new());
    spark.conf().set("spark.rust.batch.rows", 2)?;
    let (groups, mode) = (readings(&inbox, &spark)?, OutputMode::Update);
    inbox.add("a,12 a,21 a,13 b,12");
    let counts = groups.transform_with_state(ByDigits, mode, TimeMode::None)?;
    assert_eq!(resume(&inbox, &counts)?, [vec![1], vec![1, 1, 1]]);

    inbox.add("a,12");
    let merged = groups.transform_with_state(ByTens, mode, TimeMode::None)?;
    assert_says(&resume(&inbox, &merged).unwrap_err(), &["`counts`", "two stored keys"]);
    let text = groups.transform_with_state(ByText, mode, TimeMode::None)?;
    assert_says(&resume(&inbox, &text).unwrap_err(), &["`counts`", "does not fit"]);

    let evolved = groups.transform_with_state(ByEvolved, mode, TimeMode::None)?;
    assert_eq!(resume(&inbox, &evolved)?, [[1, 1, 2]]);
    // This group had no rows in the first run with the new type.
    inbox.add("b,12");
    assert_eq!(resume(&inbox, &evolved)?, [[2]]);
    Ok(())
}
