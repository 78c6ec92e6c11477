//! The steps that keep a state for each key. `Steps.scala` and `Spark4Steps.scala` have their
//! twins.

use anyhow::Result;
use firesteel::chrono::TimeDelta;
use firesteel::prelude::*;
use firesteel::streaming::{GroupState, ListState, MapState, StatefulFunction, StatefulProcessor};
use firesteel::streaming::{StatefulProcessorHandle, Timers, ValueState};
use serde::{Deserialize, Serialize};

use super::functions::counted;
use super::sides::Calls;
use super::steps::{Key, summary, totals};
use super::tables::Item;

#[derive(Serialize, Deserialize)]
pub(super) struct RunningTotals(pub(super) Calls);

#[udf]
impl StatefulFunction for RunningTotals {
    type Key = Key;
    type Input = Item;
    type State = (i64, i64);
    type Output = Item;

    fn call(&self, key: Key, rows: Rows<Item>, state: &mut GroupState<(i64, i64)>) -> Result<Item> {
        let state = state.get_or_default();
        *state = totals(rows, *state);
        Ok(counted(&self.0, summary(key, *state)))
    }
}

/// Gives a key's totals when it times out, which takes longer the more rows it has had.
#[derive(Serialize, Deserialize)]
pub(super) struct Sessions(pub(super) RunningTotals);

#[udf]
impl StatefulFunction for Sessions {
    type Key = Key;
    type Input = Item;
    type State = (i64, i64);
    type Output = Vec<Item>;

    fn call(
        &self,
        key: Key,
        rows: Rows<Item>,
        state: &mut GroupState<(i64, i64)>,
    ) -> Result<Vec<Item>> {
        let item = self.0.call(key, rows, state)?;
        if state.has_timed_out() {
            state.remove();
            return Ok(vec![item]);
        }
        let watermark = state.get_current_watermark().unwrap_or_default();
        state.set_timeout_timestamp(watermark + TimeDelta::seconds(1 + item.b.unwrap()))?;
        Ok(vec![])
    }
}

/// Adds each row to a list and a map, and reads both whole in each batch.
#[derive(Serialize, Deserialize)]
pub(super) struct Ledger(pub(super) Calls);

#[udf]
impl StatefulProcessor for Ledger {
    type Key = Key;
    type Input = Item;
    type Output = Item;
    type State = (ValueState<i64>, ListState<i64>, MapState<i64, i64>);

    fn init(&self, handle: &mut StatefulProcessorHandle) -> Result<Self::State> {
        let batches = handle.get_value_state("batches")?;
        Ok((batches, handle.get_list_state("ids")?, handle.get_map_state("amounts")?))
    }

    fn handle_input_rows(
        &self,
        state: &mut Self::State,
        key: Key,
        rows: Rows<Item>,
        _: &Timers,
    ) -> Result<Vec<Item>> {
        let (batches, ids, amounts) = counted(&self.0, state);
        let seen = batches.get()?.unwrap_or(0) + 1;
        batches.update(&seen)?;
        for item in rows {
            ids.append_value(&item.id)?;
            item.a.map(|a| amounts.update_value(&item.id, &a)).transpose()?;
        }
        let products = amounts.iter()?.map(|entry| entry.map(|(id, amount)| id * amount));
        let sum = products.sum::<firesteel::Result<i64>>()?;
        Ok(vec![summary(key, (seen + ids.get()?.sum::<firesteel::Result<i64>>()?, sum))])
    }
}
