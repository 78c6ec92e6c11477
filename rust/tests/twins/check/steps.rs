//! The typed steps of a program, in Rust. `scala/Steps.scala` has their twins.

use anyhow::Result;
use firesteel::arrow::array::RecordBatch;
use firesteel::prelude::*;
use firesteel::streaming::{GroupStateTimeout, TimeMode};
use firesteel::udf::partitions::KeyValueGroupedDataset;
use firesteel::udf::sources::to_batches;
use firesteel::udf::tables::{Analysis, Arguments, TableFunction};
use serde::{Deserialize, Serialize};

use super::functions::{counted, ratio};
use super::sides::{Calls, RustSide};
use super::state::{Ledger, RunningTotals, Sessions};
use super::tables::Item;

pub(super) type Key = Option<String>;

/// What the steps that take a row at a time do to it.
#[derive(Serialize, Deserialize)]
struct Change {
    calls: Calls,
    /// It then fails on the row whose id is 20.
    may_fail: bool,
}

impl Change {
    fn apply(&self, mut item: Item) -> Result<Item> {
        self.calls.add(1);
        item.a = if self.may_fail { Some(ratio(item.id - 20)?) } else { item.a.map(|a| a + 1) };
        item.list.iter_mut().for_each(|list| list.reverse());
        Ok(item)
    }
}

pub(super) fn of_rows(
    side: &RustSide,
    name: &str,
    may_fail: bool,
    input: &DataFrame,
) -> Result<DataFrame> {
    let change = Change { calls: side.counter(name), may_fail };
    let rows = input.as_dataset::<Item>()?;
    let result = match name {
        "map" => rows.map(changed::with(change))?,
        "filter" => rows.filter(is_kept::with(change))?,
        "flat_map" => rows.flat_map(copies::with(change))?,
        "map_partitions" => rows.map_partitions(first_rows::with(change, usize::MAX))?,
        "first_rows" => rows.map_partitions(first_rows::with(change, 5_usize))?,
        "number_runs" => rows.map_partitions(number_runs::with(change))?,
        "map_in_arrow" => {
            return Ok(input.map_in_arrow(unchanged::with(change.calls), input.schema()?)?);
        }
        _ => panic!("there is no step `{name}`"),
    };
    Ok(result.to_df())
}

#[udf]
fn changed(#[state] change: &Change, item: Item) -> Result<Item> {
    change.apply(item)
}

#[udf]
fn is_kept(#[state] change: &Change, item: Item) -> Result<bool> {
    Ok(change.apply(item)?.a.is_some_and(|a| a % 3 != 0))
}

#[udf]
fn copies(#[state] change: &Change, item: Item) -> Result<Vec<Item>> {
    let item = change.apply(item)?;
    Ok((0..item.id % 3).map(|i| Item { id: item.id * 2 + i, ..item.clone() }).collect())
}

#[udf]
fn first_rows(
    #[state] change: &Change,
    #[state] count: &usize,
    rows: Rows<Item>,
) -> impl Iterator<Item = Result<Item>> {
    rows.take(*count).map(|item| change.apply(item))
}

/// Numbers the rows of each run of one `word`, so its result shows how they were partitioned.
#[udf]
fn number_runs(#[state] change: &Change, rows: Rows<Item>) -> impl Iterator<Item = Result<Item>> {
    let (mut word, mut count) = (None, 0);
    rows.map(move |item| {
        count = if item.word == word { count + 1 } else { 1 };
        word = item.word.clone();
        Ok(Item { b: Some(count), ..change.apply(item)? })
    })
}

#[udf]
fn unchanged(#[state] calls: &Calls, batches: Batches) -> impl Iterator<Item = RecordBatch> {
    batches.inspect(|batch| calls.add(batch.num_rows() as i64))
}

fn grouped(
    side: &RustSide,
    key: &str,
    input: &DataFrame,
) -> Result<KeyValueGroupedDataset<Key, Item>> {
    let rows = input.as_dataset::<Item>()?;
    Ok(match key {
        "function" => rows.group_by_key(key_of::with(side.counter("key")))?,
        _ => rows.group_by_columns(expr(key))?,
    })
}

pub(super) fn of_groups(
    side: &RustSide,
    name: &str,
    key: &str,
    input: &DataFrame,
    other: &DataFrame,
) -> Result<DataFrame> {
    let (calls, groups) = (side.counter(name), grouped(side, key, input)?);
    let result = match name {
        "map_groups" => groups.map_groups(summarize::with(calls, usize::MAX))?,
        "map_keys" => groups.map_groups(summarize::with(calls, 0_usize))?,
        "flat_map_groups" => groups.flat_map_groups(ranked::with(calls))?,
        "cogroup" => groups.cogroup(&grouped(side, key, other)?, paired::with(calls))?,
        "reduce_groups" => {
            return Ok(groups.reduce_groups(merged::with(calls))?.select("value.*")?);
        }
        "last_two" => {
            let table = input.as_table().partition_by(expr(key)).order_by(col("id").desc());
            return Ok(table.apply(FirstTwo(calls).udf(), Vec::<Column>::new())?);
        }
        "running_totals" => {
            groups.map_groups_with_state(RunningTotals(calls), GroupStateTimeout::NoTimeout)?
        }
        "sessions" => {
            let timeout = GroupStateTimeout::EventTimeTimeout;
            groups.flat_map_groups_with_state(
                Sessions(RunningTotals(calls)),
                OutputMode::Append,
                timeout,
            )?
        }
        "ledger" => {
            groups.transform_with_state(Ledger(calls), OutputMode::Update, TimeMode::None)?
        }
        _ => panic!("there is no step `{name}`"),
    };
    Ok(result.to_df())
}

#[udf]
fn key_of(#[state] calls: &Calls, item: Item) -> Option<String> {
    counted(calls, item.b.map(|b| b.to_string()))
}

/// The number of rows and the sum of their `a`, each added to the one in `before`.
pub(super) fn totals(rows: impl Iterator<Item = Item>, before: (i64, i64)) -> (i64, i64) {
    rows.fold(before, |(count, sum), item| (count + 1, sum + item.a.unwrap_or(0)))
}

/// A row for a group, with an `id` that is a hash of the key.
pub(super) fn summary(key: Key, (count, sum): (i64, i64)) -> Item {
    let hash =
        |key: &String| key.bytes().fold(0, |id, byte| (id * 31 + i64::from(byte)) % 1_000_003);
    Item {
        id: key.as_ref().map_or(-1, hash),
        a: Some(sum),
        b: Some(count),
        word: key,
        list: None,
        point: None,
    }
}

#[udf]
fn summarize(
    #[state] calls: &Calls,
    #[state] most_rows: &usize,
    key: Key,
    rows: Rows<Item>,
) -> Item {
    counted(calls, summary(key, totals(rows.take(*most_rows), (0, 0))))
}

#[udf]
fn ranked(#[state] calls: &Calls, _key: Key, rows: Rows<Item>) -> Vec<Item> {
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|item| item.id);
    counted(
        calls,
        rows.into_iter().zip(0..).map(|(item, rank)| Item { b: Some(rank), ..item }).collect(),
    )
}

/// It reads the right side first.
#[udf]
fn paired(
    #[state] calls: &Calls,
    key: Key,
    left: Rows<Item>,
    right: Rows<Item>,
) -> impl Iterator<Item = Item> {
    let others = counted(calls, summary(key, totals(right, (0, 0))));
    let b = others.b;
    left.map(move |item| Item { id: item.id * 2, b, ..item })
        .chain([Item { id: others.id * 2 + 1, ..others }])
}

#[udf]
fn merged(#[state] calls: &Calls, x: Item, y: Item) -> Item {
    let a = x.a.into_iter().chain(y.a).reduce(|x, y| x + y);
    counted(calls, Item { a, ..if x.id < y.id { x } else { y } })
}

#[derive(Serialize, Deserialize)]
struct FirstTwo(Calls);

#[udf]
impl TableFunction for FirstTwo {
    type State = ();

    fn analyze(&self, arguments: &Arguments) -> Result<Analysis<()>> {
        let [table] = arguments.bind(["input"])?;
        Ok(Analysis::new(table.schema()?.clone(), ()))
    }

    fn eval(
        &self,
        _: &Analysis<()>,
        input: Batches,
    ) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        Ok(counted(&self.0, to_batches(input.rows::<Item>()?.take(2))))
    }
}
