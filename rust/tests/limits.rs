//! What happens at each limit, and below it. `docs/limits.md` states them.

use std::collections::BTreeMap;

use firesteel::functions::array;
use firesteel::jvm::{JvmObject, Null};
use firesteel::prelude::*;
use firesteel::types::Value;
use firesteel::{ErrorKind, Result};

use crate::support::spark;

#[track_caller]
fn assert_refused(outcome: Result<DataFrame>, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.message().contains(words), "{error}");
}

#[test]
fn a_column_that_doubles_sixty_four_times_is_refused_and_still_prints() -> Result<()> {
    let (one, doubled) = (spark().range_with_partitions(1, 2, 1, 1)?, |x: Column, _| &x + &x);
    let endless = (0..64).fold(col("id"), doubled);
    assert!(format!("{endless:?}").len() < 100_000);
    assert_eq!(one.select(&endless).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_refused(one.select(endless), "with_column");
    assert_eq!(one.select((0..6).fold(col("id"), doubled))?.collect_as::<i64>()?, [64]);
    Ok(())
}

#[test]
fn a_type_or_a_value_that_nests_too_deeply_fails_the_call_that_uses_it() -> Result<()> {
    let (spark, words) = (spark(), "over 40 deep");
    let one = spark.range(1)?;
    let deep = (0..100_000).fold(DataType::Long, |inner, _| DataType::array(inner));
    assert_refused(one.select(lit(()).cast(&deep)), words);
    let schema = StructType::default().add("x", deep);
    assert_refused(spark.create_data_frame_from_rows([], &schema), words);

    let nested = |depth| (0..depth).fold(Value::Long(1), |inner, _| Value::Array(vec![inner]));
    assert_refused(one.select(lit(nested(1000))), words);
    let deepest = spark.create_data_frame([1])?.select(lit(nested(40)).alias("x"))?;
    assert_eq!(deepest.collect()?[0].values(), [nested(40)]);
    assert!(deepest.select(array("x"))?.collect().unwrap_err().message().contains(words));
    Ok(())
}

#[test]
fn where_sparks_stack_ends_the_error_has_a_remedy_and_the_session_lives_on() -> Result<()> {
    let spark = spark();
    // Nested brackets would overflow too, but leave gigabytes in the cache of Spark's parser.
    let nested = format!("SELECT 1{}", " + 1".repeat(20_000));
    let error = spark.sql(nested).unwrap_err();
    // Later Sparks catch the overflow, and have a remedy of their own.
    let remedies = ["split it up", "divide the statement"];
    assert!(remedies.iter().any(|remedy| error.message().contains(remedy)), "{error}");
    assert_eq!(spark.sql("SELECT 1 + 1")?.collect_as::<i32>()?, [2]);
    Ok(())
}

#[derive(SparkType)]
struct Ends {
    c0: i64,
    c9999: i64,
}

#[test]
fn ten_thousand_columns_go_to_spark_and_come_back() -> Result<()> {
    let names = Vec::from_iter((0..10_000).map(|n| format!("c{n}")));
    let schema = StructType::new(names.iter().map(|name| StructField::new(name, DataType::Long)));
    let backwards = names.iter().rev().zip((0..10_000).rev().map(Value::Long));
    let frame = spark().create_data_frame_from_rows([Row::named(backwards)], &schema)?;
    let frame = frame.select(&names)?.with_columns([("last", col("c9999") + 1)])?;
    assert_eq!(frame.schema()?.index_of("last")?, 10_000);
    let row = frame.collect()?.remove(0);
    assert!(names.iter().zip(0..).all(|(name, n)| row.get::<i64>(name).unwrap() == n));
    let ends: Vec<Ends> = frame.collect_as()?;
    assert_eq!((ends[0].c0, ends[0].c9999, row.get("last")?), (0, 9999, 10_000_i64));
    Ok(())
}

#[test]
fn a_long_map_keeps_its_order_in_scala() -> Result<()> {
    let spark = spark();
    let map = BTreeMap::from_iter((0..2000).map(|n| (n, -n)));
    // This takes a Scala map, and gives a view of it.
    let class = "scala.collection.immutable.Map$WithDefault";
    let view: JvmObject = spark.jvm().new_object(class, (map, Null))?;
    let entries = view.call::<JvmObject>("iterator", ())?.call::<String>("mkString", ())?;
    assert_eq!(entries, String::from_iter((0..2000).map(|n| format!("({n},{})", -n))));
    Ok(())
}

/// The test's JVM answers them for an app of their own, so that no handle of ours is at stake.
#[test]
fn a_malformed_request_gets_an_error_that_says_so() -> Result<()> {
    let spark = spark();
    let backend = spark.jvm().new_object("org.apache.spark.sql.rust.backend.InProcess", ())?;
    let text = |text: &str| [&(text.len() as i32).to_le_bytes(), text.as_bytes()].concat();
    let answer = |shape: &[u8], program: &[u8]| {
        let request = [&text("a.rs"), &[1, 0, 0, 0][..], shape, program].concat();
        backend.call::<Vec<u8>>("answer", (request,)).unwrap()
    };
    // The tags are those of `Instruction` and `MemberAccess` in the protocol's schema.
    let (push_int, push_string, push_bytes, push_object) = (4, 9, 10, 11);
    let (make_list, make_map, use_member) = (12, 13, 14);
    let (call_static, set_field) = (2, 5);
    let end = [15, 0, 0, 0, 0];
    let class = [&[push_string][..], &text("java.lang.Math")].concat();
    let using = |access, count: i32| {
        let member = [&[use_member, access][..], &text("abs"), &count.to_le_bytes()].concat();
        [&class[..], &[push_int], &(-7_i32).to_le_bytes(), &member, &end].concat()
    };
    let valid = using(call_static, 1);
    assert_eq!(answer(&[1], &valid), [0, 4, 7, 0, 0, 0]);

    let gathering = |tag, count: i32| [&[0, tag][..], &count.to_le_bytes(), &end].concat();
    let mut cases =
        Vec::from_iter((0..valid.len()).map(|end| (valid[..end].to_vec(), "ended early")));
    for count in [-1, 2, i32::MAX, i32::MIN] {
        let programs =
            [using(call_static, count), gathering(make_list, count), gathering(make_map, count)];
        cases.extend(programs.map(|program| (program, "more values than it has")));
    }
    cases.extend([
        (end.to_vec(), "more values than it has"),
        (vec![push_string, 255, 255, 255, 127], "ended early"),
        (vec![push_bytes, 255, 255, 255, 255], "ended early"),
        (vec![0, end[0], 1, 0, 0, 0, 1, 2, 3], "ended early"),
        ([&[push_object][..], &9_i64.to_le_bytes(), &end].concat(), "no object has handle 9"),
        (vec![99], "`Instruction` with the unknown tag 99"),
        (using(99, 1), "`MemberAccess` with the unknown tag 99"),
        (using(set_field, 0), "other than one value"),
    ]);
    let refusals = cases.iter().map(|(program, words)| (answer(&[1], program), *words));
    let shapes = [
        (answer(&[9], &valid), "`ResultShape` with the unknown tag 9"),
        (answer(&[4; 1 << 20], &[]), "Overflow"),
    ];
    for (refusal, words) in refusals.chain(shapes) {
        let refusal = String::from_utf8_lossy(&refusal);
        assert!(refusal.starts_with('\u{1}') && refusal.contains(words), "{words}: {refusal}");
    }
    Ok(())
}
