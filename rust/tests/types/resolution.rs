//! A value that is finer than its declared type is refused, however it reaches Spark.

use std::sync::Arc;

use chrono::TimeDelta;
use firesteel::arrow::array::{ArrayRef, DurationMicrosecondArray, Int64Array, RecordBatch};
use firesteel::prelude::*;
use firesteel::types::YearMonthInterval;

use super::{as_text, fails};
use crate::support::spark;

const HOUR: i64 = 3_600_000_000;

fn hours(count: i64) -> ArrayRef {
    Arc::new(DurationMicrosecondArray::from(vec![count * HOUR]))
}

#[udf(vector, returns = "INTERVAL DAY")]
fn as_days(count: &Int64Array) -> ArrayRef {
    hours(count.value(0))
}

#[test]
fn a_schema_refuses_an_interval_with_smaller_units() -> anyhow::Result<()> {
    let spark = spark();
    let days = |hours, ddl| spark.create_data_frame_with_schema([TimeDelta::hours(hours)], ddl);
    fails(days(36, "wait INTERVAL DAY"), &["`wait`", "interval day", "smaller unit"]);
    assert_eq!(as_text(&days(48, "wait INTERVAL DAY")?), ["INTERVAL '2' DAY"]);
    assert_eq!(as_text(&days(36, "wait INTERVAL HOUR")?), ["INTERVAL '36' HOUR"]);

    let minutes = [vec![TimeDelta::seconds(90)]];
    let ddl = "waits ARRAY<INTERVAL HOUR TO MINUTE>";
    fails(spark.create_data_frame_with_schema(minutes, ddl), &["interval hour to minute"]);
    let years = |months| {
        let age = [YearMonthInterval::from_months(months)];
        spark.create_data_frame_with_schema(age, "age INTERVAL YEAR")
    };
    fails(years(18), &["18 months"]);
    assert_eq!(as_text(&years(24)?), ["INTERVAL '2' YEAR"]);
    Ok(())
}

#[test]
fn arrow_data_is_held_to_its_declared_interval() -> anyhow::Result<()> {
    let spark = spark();
    let schema = spark.sql("SELECT INTERVAL 1 DAY AS wait")?.to_arrow()?[0].schema();
    for (count, fits) in [(48, true), (36, false)] {
        let one = spark.range(1)?.coalesce(1)?.select(lit(count).alias("count"))?;
        let give = udf_fn!([count: i64] |_all: Batches| {
            RecordBatch::try_from_iter([("wait", hours(count))])
        });
        let batch = RecordBatch::try_new(schema.clone(), vec![hours(count)])?;
        for frame in [
            spark.create_data_frame_from_arrow([batch]),
            one.select(as_days::call("count")),
            one.map_in_arrow(give, "wait INTERVAL DAY"),
        ] {
            let outcome = frame.and_then(|frame| frame.collect_as::<TimeDelta>());
            match fits {
                true => assert_eq!(outcome?, [TimeDelta::days(2)]),
                false => fails(outcome, &["interval day", "smaller unit"]),
            }
        }
    }
    Ok(())
}
