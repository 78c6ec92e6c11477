//! Missing values, statistics and observations.

use firesteel::Result;
use firesteel::functions::{count, max};
use firesteel::prelude::*;
use firesteel::sql::Observation;

use super::{assert_fails, ordered, people, table};
use crate::support::spark;

#[test]
fn missing_values_are_dropped_filled_and_replaced() -> Result<()> {
    let gaps = "VALUES (1, 'a', true), (NULL, 'b', NULL), (NULL, NULL, NULL) AS t(n, s, b)";
    let na = spark().sql(gaps)?.na();
    let only = |names: &str| na.clone().subset(names);
    assert_eq!(table(na.drop()), "n,s,b: 1,a,true");
    for kept in [na.drop_all(), na.drop_with_thresh(1), only("s").drop()] {
        assert_eq!(table(kept), "n,s,b: 1,a,true; NULL,b,NULL");
    }
    assert_eq!(table(only("n").drop_all()), "n,s,b: 1,a,true");
    assert_eq!(table(only("s").drop_with_thresh(2)), "n,s,b: ");

    let last = |frame: Result<DataFrame>| ordered(frame.unwrap().offset(2));
    assert_eq!(last(na.fill(7)), "n,s,b: 7,NULL,NULL");
    assert_eq!(last(na.fill(2.5)), "n,s,b: 2,NULL,NULL");
    assert_eq!(last(na.fill("z")), "n,s,b: NULL,z,NULL");
    assert_eq!(last(only("b").fill(false)), "n,s,b: NULL,NULL,false");
    assert_eq!(last(only("b").fill(7)), "n,s,b: NULL,NULL,NULL");
    assert_eq!(last(na.fill_by_column([("n", "4"), ("s", "y")])), "n,s,b: 4,y,NULL");

    let first = |frame: Result<DataFrame>| ordered(frame.unwrap().limit(1));
    assert_eq!(first(na.replace([(1, 9)])), "n,s,b: 9,a,true");
    assert_eq!(first(only("s").replace([("a", None::<&str>)])), "n,s,b: 1,NULL,true");
    assert_eq!(first(only("s").replace([(1, 9)])), "n,s,b: 1,a,true");
    assert_fails(only("absent").drop(), "absent");
    Ok(())
}

#[test]
fn a_long_fills_a_gap_exactly() -> Result<()> {
    let filled = spark().sql("SELECT bigint(NULL)")?.na().fill(i64::MAX - 1)?;
    assert_eq!(filled.collect_as::<i64>()?, [i64::MAX - 1]);
    Ok(())
}

#[test]
fn statistics_agree_with_arithmetic() -> Result<()> {
    let spark = spark();
    let line = spark.sql("VALUES (1, 6), (2, 4), (3, 2) AS t(x, y)")?;
    let described = "summary,x: count,3; mean,2.0; stddev,1.0; min,1; max,3";
    assert_eq!(ordered(line.describe("x")), described);
    assert_eq!(ordered(line.summary(["max", "50%"])), "summary,x,y: max,3,6; 50%,2,4");
    assert_eq!(line.describe(())?.columns()?, ["summary", "x", "y"]);

    let stat = line.stat();
    assert_eq!((stat.corr("x", "y")?, stat.cov("x", "y")?), (-1.0, -2.0));
    assert_eq!(stat.approx_quantile("y", &[0.0, 0.5], 0.0)?, [2.0, 4.0]);
    assert_eq!(stat.approx_quantile_with_columns(["x", "y"], &[1.0], 0.0)?, [[3.0], [6.0]]);

    let stat = people(&spark)?.filter("name != 'di'")?.coalesce(1)?.stat();
    assert_eq!(table(stat.crosstab("team", "score")), "team_score,3,5,8: blue,0,0,1; red,1,1,0");
    let found = |frame: DataFrame| frame.collect_as::<Vec<String>>().map(|mut rows| rows.remove(0));
    assert_eq!(found(stat.freq_items("name")?)?.len(), 3);
    assert!(found(stat.freq_items_with_support("name", 0.9)?)?.len() <= 1);
    assert_eq!(table(stat.sample_by("team", [("blue", 1.0)])), "name,team,score: cy,blue,8");

    let halves = || spark.range(200)?.stat().sample_by_with_seed(col("id") % 2, [(1, 0.5)], 7);
    let odd = halves()?.collect_as::<i64>()?;
    assert!((20..80).contains(&odd.len()) && odd.iter().all(|id| id % 2 == 1));
    assert_eq!(halves()?.collect_as::<i64>()?, odd);
    Ok(())
}

#[test]
fn an_observation_holds_the_first_actions_aggregates() -> Result<()> {
    let numbers = spark().range(5)?;
    let seen = Observation::new();
    assert_fails(seen.get(), "first run an action");
    let observed = numbers.observe(&seen, (count("id").alias("rows"), max("id")))?;
    assert_fails(seen.get(), "first run an action");
    assert_fails(numbers.observe(&seen, max("id")), "already has a frame");

    assert_eq!(observed.collect()?.len(), 5);
    assert_eq!(seen.get()?.get::<i64>("rows")?, 5);
    assert_eq!(seen.get_as::<(i64, i64)>()?, (5, 4));

    let (written, folder) = (Observation::new(), tempfile::tempdir()?);
    numbers.observe(&written, max("id"))?.write().json(folder.path().join("out"))?;
    assert_eq!(written.get_as::<i64>()?, 4);
    assert!(numbers.observe_with_name("top", max("id"))?.explain_string()?.contains("Metrics top"));
    Ok(())
}
