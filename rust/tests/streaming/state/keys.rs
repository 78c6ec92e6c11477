//! Group keys, map keys and variables that have changed since the checkpoint was written.
//!
//! The checkpoints `struct_key_*` hold one batch of `payments`, with the key `Pair`. They were
//! written when timers were rounded down, and before a checkpoint had the file `firesteel/names`.

use firesteel::streaming::GroupStateTimeout::NoTimeout;
use firesteel::streaming::{GroupState, StatefulFunction};
use firesteel::streaming::{MapState, StatefulProcessor, StatefulProcessorHandle};
use firesteel::streaming::{TimeMode, Timers, ValueState};

use super::stored::{FAR, inbox_with, numbers};
use super::*;

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize, SparkType)]
struct Pair {
    payer: String,
    payee: String,
}

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize, SparkType)]
struct Reordered {
    payee: String,
    payer: String,
}

/// Each batch has the next four numbers from 0. Ann pays Bob the even ones, and he pays her the odd.
fn payments<K: SparkType>(spark: &SparkSession) -> Result<KeyValueGroupedDataset<K, Reading>> {
    let columns = [
        "if(value % 2 = 0, 'ann', 'bob') AS payer",
        "if(value % 2 = 0, 'bob', 'ann') AS payee",
        "value AS n",
    ];
    numbers(spark)?.select_expr(columns)?.as_dataset()?.group_by_columns(("payer", "payee"))
}

/// Declares a function that gives each payer's total.
macro_rules! totals {
    ($name:ident, $key:ty) => {
        #[derive(Serialize, Deserialize)]
        struct $name;

        #[udf]
        impl StatefulFunction for $name {
            type Key = $key;
            type Input = Reading;
            type State = i64;
            type Output = (String, i64);

            fn call(
                &self,
                key: Self::Key,
                rows: Rows<Reading>,
                total: &mut GroupState<i64>,
            ) -> anyhow::Result<Self::Output> {
                *total.get_or_default() += rows.map(|row| row.n).sum::<i64>();
                Ok((key.payer, *total.get_or_default()))
            }
        }
    };
}

totals!(Totals, Pair);
totals!(ReorderedTotals, Reordered);

/// Declares a processor that keeps each payer's total in a map, and moves one timer along. It gives
/// the payer, the total, the size of the map, and the timers in microseconds after `FAR`.
macro_rules! accounts {
    ($name:ident, $key:ty, $map_key:ident) => {
        #[derive(Serialize, Deserialize)]
        struct $name {
            map: String,
            deleted: Option<String>,
        }

        impl Default for $name {
            fn default() -> Self {
                Self { map: "totals".into(), deleted: None }
            }
        }

        #[udf]
        impl StatefulProcessor for $name {
            type Key = $key;
            type Input = Reading;
            type Output = (String, i64, i64, Vec<i64>);
            type State = (MapState<$map_key, i64>, ValueState<DateTime<Utc>>);

            fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Self::State> {
                self.deleted.iter().try_for_each(|name| handle.delete_if_exists(name))?;
                Ok((handle.get_map_state(&self.map)?, handle.get_value_state("due")?))
            }

            fn handle_input_rows(
                &self,
                (totals, due): &mut Self::State,
                key: Self::Key,
                rows: Rows<Reading>,
                timers: &Timers,
            ) -> anyhow::Result<Vec<Self::Output>> {
                let entry = $map_key { payer: key.payer.clone(), payee: key.payee };
                let total = totals.get_value(&entry)?.unwrap_or(0) + rows.map(|r| r.n).sum::<i64>();
                totals.update_value(&entry, &total)?;

                due.get()?.into_iter().try_for_each(|earlier| timers.delete(earlier))?;
                let next = second(FAR + total) + TimeDelta::microseconds(123_456);
                due.update(&next).and(timers.register(next))?;
                let micros = |time: DateTime<Utc>| time.timestamp_micros() - FAR * 1_000_000;
                let listed = timers.list()?.into_iter().map(micros).collect();
                Ok(vec![(key.payer, total, totals.keys()?.count() as i64, listed)])
            }
        }
    };
}

accounts!(Accounts, Pair, Pair);
accounts!(ReorderedGroups, Reordered, Pair);
accounts!(ReorderedEntries, Pair, Reordered);

fn accounts<P: StatefulProcessor<Input = Reading>>(processor: P) -> Result<Dataset<P::Output>> {
    let (mode, time) = (OutputMode::Update, TimeMode::ProcessingTime);
    payments(&rocks())?.transform_with_state(processor, mode, time)
}

fn of_each(ann: i64, bob: i64) -> [(String, i64); 2] {
    [("ann".into(), ann), ("bob".into(), bob)]
}

/// What `accounts!` gives for these totals: one entry, and one timer that is rounded up.
fn accounts_of(ann: i64, bob: i64) -> [(String, i64, i64, Vec<i64>); 2] {
    of_each(ann, bob).map(|(payer, total)| (payer, total, 1, vec![total * 1_000_000 + 124_000]))
}

#[test]
fn a_reordered_group_key_is_refused_and_a_renamed_one_resumes() -> Result<()> {
    let (spark, inbox) = (spark(), inbox_with("struct_key_function_v2")?);
    let reordered = payments(&spark)?.map_groups_with_state(ReorderedTotals, NoTimeout)?;
    let parts = ["`payee` is at position 1 of (payee, payer)", "restore the earlier order"];
    assert_says(&resume(&inbox, &reordered).unwrap_err(), &parts);

    let totals = payments(&spark)?.map_groups_with_state(Totals, NoTimeout)?;
    assert_eq!(resume(&inbox, &totals)?, of_each(2 + 4 + 6, 1 + 3 + 5 + 7));

    let renamed = |keys: [&str; 2]| {
        let columns = [
            "if(value % 2 = 0, 'ann', 'bob') AS `the sender`",
            "if(value % 2 = 0, 'bob', 'ann') AS receiver",
            "value AS n",
        ];
        let rows = numbers(&spark)?.select_expr(columns)?.as_dataset()?;
        rows.group_by_columns(keys)?.map_groups_with_state(TupleTotals, NoTimeout)
    };
    assert_eq!(resume(&inbox, &renamed(["`the sender`", "receiver"])?)?, of_each(30, 36));
    let error = resume(&inbox, &renamed(["receiver", "`the sender`"])?).unwrap_err();
    assert_says(&error, &["the checkpoint has it at position"]);
    Ok(())
}

#[derive(Serialize, Deserialize)]
struct TupleTotals;

#[udf]
impl StatefulFunction for TupleTotals {
    type Key = (String, String);
    type Input = Reading;
    type State = i64;
    type Output = (String, i64);

    fn call(
        &self,
        (payer, payee): Self::Key,
        rows: Rows<Reading>,
        total: &mut GroupState<i64>,
    ) -> anyhow::Result<Self::Output> {
        Totals.call(Pair { payer, payee }, rows, total)
    }
}

#[test]
fn a_reordered_struct_inside_a_group_key_is_refused() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let totals = |key| {
        let rows = inbox.stream(&spark, "payer STRING, payee STRING, n BIGINT")?.as_dataset()?;
        rows.group_by_columns(expr(key))?.map_groups_with_state(Totals, NoTimeout)
    };
    inbox.add("ann,bob,1 bob,ann,2");
    assert_eq!(resume(&inbox, &totals("struct(payer, payee) AS key")?)?, of_each(1, 2));
    inbox.add("ann,bob,10");
    let error = resume(&inbox, &totals("struct(payee, payer) AS key")?).unwrap_err();
    assert_says(&error, &["`payee` is at position 1 of (payee, payer)"]);
    Ok(())
}

/// `names_v1` holds one batch of this query, with the keys `low, high` and the sums `a, b`.
fn two_sums(keys: [&str; 2], sums: [&str; 2]) -> Result<Dataset<(i64, i64, i64, i64)>> {
    let groups = numbers(&spark())?.group_by(keys.map(expr));
    groups.agg(sums.map(expr))?.as_dataset()
}

const KEYS: [&str; 2] = ["value % 2 AS low", "value % 4 DIV 2 AS high"];
const SUMS: [&str; 2] = ["sum(value) AS a", "sum(-value) AS b"];

#[test]
fn reordered_keys_or_sums_of_an_aggregate_are_refused() -> Result<()> {
    let inbox = inbox_with("names_v1")?;
    let error = resume(&inbox, &two_sums([KEYS[1], KEYS[0]], SUMS)?).unwrap_err();
    assert_says(&error, &["the key field", "the checkpoint has it at position"]);
    let error = resume(&inbox, &two_sums(KEYS, [SUMS[1], SUMS[0]])?).unwrap_err();
    assert_says(&error, &["the aggregate `sum((- value))` is at position 1"]);

    let renamed = two_sums(["value % 2 AS b", KEYS[1]], [SUMS[0], "sum(-value) AS low"])?;
    let expected = [(0, 0, 4, -4), (0, 1, 8, -8), (1, 0, 6, -6), (1, 1, 10, -10)];
    assert_eq!(resume(&inbox, &renamed)?, expected);
    Ok(())
}

#[test]
fn each_operator_of_a_query_is_compared_with_its_own_keys() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let counts = |keys: [&str; 2]| {
        let distinct =
            inbox.stream(&spark, "a STRING, b STRING")?.drop_duplicates_with_subset(keys)?;
        distinct.group_by(("b", "a")).count()?.as_dataset::<(String, String, i64)>()
    };
    inbox.add("x,y");
    resume(&inbox, &counts(["a", "b"])?)?;
    // Without this file, the names are those that Spark recorded.
    fs::remove_file(inbox.path("checkpoint/firesteel/names"))?;
    inbox.add("x,y y,x");
    assert_says(&resume(&inbox, &counts(["b", "a"])?).unwrap_err(), &["`b` is at position 1"]);
    assert_eq!(resume(&inbox, &counts(["a", "b"])?)?, [("x".into(), "y".into(), 1)]);
    Ok(())
}

#[test]
fn a_reordered_map_key_finds_its_entries_and_an_old_timer_is_deleted_on_spark_4() -> Result<()> {
    let inbox = inbox_with("struct_key_processor_v2")?;
    let error = resume(&inbox, &accounts(ReorderedGroups::default())?).unwrap_err();
    assert_says(&error, &["`payee` is at position 1 of (payee, payer)"]);
    assert_eq!(resume(&inbox, &accounts(ReorderedEntries::default())?)?, accounts_of(12, 16));
    assert_eq!(resume(&inbox, &accounts(Accounts::default())?)?, accounts_of(30, 36));
    Ok(())
}

#[test]
fn a_renamed_variable_is_refused_unless_the_old_one_is_deleted_on_spark_4() -> Result<()> {
    let inbox = inbox_with("struct_key_processor_v2")?;
    let renamed = |deleted| accounts(Accounts { map: "sums".into(), deleted });
    let parts = ["`totals`", "`sums`", "delete_if_exists(\"totals\")"];
    assert_says(&resume(&inbox, &renamed(None)?).unwrap_err(), &parts);
    assert_eq!(resume(&inbox, &renamed(Some("totals".into()))?)?, accounts_of(4 + 6, 5 + 7));
    assert_eq!(resume(&inbox, &renamed(None)?)?, accounts_of(10 + 8 + 10, 12 + 9 + 11));
    Ok(())
}

#[test]
fn a_reordered_key_of_reduce_groups_is_refused() -> Result<()> {
    fn totals<K: SparkType>(inbox: &Inbox) -> Result<Dataset<i64>> {
        let rows = inbox.stream(&spark(), "payer STRING, payee STRING, n BIGINT")?;
        let add = udf_fn!(|a: Reading, b: Reading| Reading { n: a.n + b.n });
        let groups = rows.as_dataset::<Reading>()?.group_by_columns::<K>(("payer", "payee"))?;
        groups.reduce_groups(add)?.select("value.n")?.as_dataset()
    }
    let inbox = Inbox::new();
    inbox.add("ann,bob,1 bob,ann,2");
    assert_eq!(resume(&inbox, &totals::<Pair>(&inbox)?)?, [1, 2]);
    inbox.add("ann,bob,10");
    let error = resume(&inbox, &totals::<Reordered>(&inbox)?).unwrap_err();
    assert_says(&error, &["`payee` is at position 1 of (payee, payer)"]);
    assert_eq!(resume(&inbox, &totals::<Pair>(&inbox)?)?, [11]);
    Ok(())
}

/// Sums its inputs, each times this.
#[derive(Serialize, Deserialize)]
struct ScaledSum(i64);

#[udf]
impl Aggregator for ScaledSum {
    type Input = i64;
    type State = i64;
    type Output = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn update(&self, sum: &mut i64, n: i64) {
        *sum += n * self.0;
    }

    fn merge(&self, sum: &mut i64, other: i64) {
        *sum += other;
    }

    fn finish(&self, sum: i64) -> i64 {
        sum
    }
}

#[test]
fn an_aggregate_never_takes_over_the_state_of_another() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let totals = |factors: [i64; 2], built_in: &str| {
        let sums = factors.map(|factor| ScaledSum(factor).call("n"));
        inbox.numbers(&spark)?.agg((sums, expr(built_in)))?.as_dataset::<(i64, i64, i64)>()
    };
    inbox.add("1 2");
    assert_eq!(resume(&inbox, &totals([1, 1000], "sum(n)")?)?, [(3, 3000, 3)]);
    inbox.add("4");
    let error = resume(&inbox, &totals([1000, 1], "sum(n)")?).unwrap_err();
    assert_says(&error, &["the aggregate `ScaledSum(n)", "is at position 1"]);
    let error = resume(&inbox, &totals([1, 1000], "max(n)")?).unwrap_err();
    assert_says(&error, &["aggregate 3 of", "another function"]);
    // An aggregator's fields may change, as a function's state may.
    assert_eq!(resume(&inbox, &totals([1, 10], "sum(n)")?)?, [(7, 3040, 7)]);
    Ok(())
}
