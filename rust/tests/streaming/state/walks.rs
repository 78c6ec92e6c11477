//! Iterating over a variable while the processor uses the store for something else.

use firesteel::streaming::{ListState, MapState, StatefulProcessor, StatefulProcessorHandle};
use firesteel::streaming::{TimeMode, Timers};

use super::*;

/// Fills two maps and a list, and gives what each walk saw.
#[derive(Serialize, Deserialize)]
struct Walker {
    ttl: Option<Duration>,
}

#[udf]
impl StatefulProcessor for Walker {
    type Key = String;
    type Input = Reading;
    type Output = Vec<i64>;
    type State = (MapState<i64, i64>, MapState<i64, i64>, ListState<i64>);

    fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Self::State> {
        let other = handle.get_map_state("other")?;
        Ok(match self.ttl {
            None => (handle.get_map_state("map")?, other, handle.get_list_state("list")?),
            Some(ttl) => {
                let map = handle.get_map_state_with_ttl("map", ttl)?;
                (map, other, handle.get_list_state_with_ttl("list", ttl)?)
            }
        })
    }

    fn handle_input_rows(
        &self,
        (map, other, list): &mut Self::State,
        _: String,
        rows: Rows<Reading>,
        timers: &Timers,
    ) -> anyhow::Result<Vec<Vec<i64>>> {
        let numbers = Vec::from_iter(rows.map(|reading| reading.n));
        numbers.iter().try_for_each(|n| map.update_value(n, n))?;
        // Spark reads the whole list for each single append.
        list.put(&numbers)?;
        other.update_value(&-1, &-1).and(timers.register(second(stored::FAR)))?;

        // On its way, it starts each other kind of walk.
        let walk = |items: &mut dyn Iterator<Item = Result<i64>>| {
            let mut seen = Vec::new();
            for item in items {
                seen.push(item?);
                if [100, 200].contains(&seen.len()) {
                    list.get()?.next().and(map.keys()?.next()).transpose()?;
                    assert_eq!((timers.list()?.len(), other.keys()?.count()), (1, 1));
                }
            }
            seen.sort();
            anyhow::Ok(seen)
        };
        let moved = |key: Result<i64>| {
            let key = key?;
            map.remove_key(&key).and(map.update_value(&(key + 1_000_000), &key)).map(|()| key)
        };
        let appending = |item: Result<i64>| match item? {
            n if n % 500 == 0 => list.append_value(&n).map(|()| n),
            n => Ok(n),
        };
        Ok(vec![
            walk(&mut map.keys()?)?,
            walk(&mut map.iter()?.map(|entry| entry.map(|(key, value)| key.max(value))))?,
            walk(&mut map.keys()?.map(moved))?,
            walk(&mut map.values()?)?,
            walk(&mut list.get()?.map(appending))?,
        ])
    }
}

#[test]
fn a_walk_sees_exactly_the_items_that_it_began_with_on_spark_4() -> Result<()> {
    let spark = rocks();
    let hour = Duration::from_secs(3600);
    // The first has the default size of a page.
    for (count, page, ttl) in [(5000, None, None), (500, Some(75), Some(hour))] {
        page.into_iter().try_for_each(|rows| spark.conf().set("spark.rust.batch.rows", rows))?;
        let (mode, time) = (OutputMode::Append, TimeMode::ProcessingTime);
        let walks =
            fixed_readings(&spark, count)?.transform_with_state(Walker { ttl }, mode, time)?;
        let all = Vec::from_iter(0..count);
        let is_exact = Vec::from_iter(walks.collect()?.iter().map(|seen| *seen == all));
        assert_eq!(is_exact, [true; 5]);
    }
    Ok(())
}
