//! Rust types and the derive.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use firesteel::chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use firesteel::prelude::*;
use firesteel::types::{CalendarInterval, Value, YearMonthInterval};

use super::{as_text, decimal, fails, is_at_least};
use crate::support::spark;

#[derive(Clone, Debug, PartialEq, SparkType)]
struct Id(i64);

#[derive(Clone, Debug, PartialEq, SparkType)]
#[spark(rename_all = "camelCase")]
struct Order {
    order_id: Id,
    #[spark(rename = "ship to")]
    address: Option<Address>,
    #[spark(precision = 6, scale = 2)]
    unit_prices: Vec<Decimal>,
    r#type: HashMap<String, Option<f32>>,
}

#[derive(Clone, Debug, PartialEq, SparkType)]
struct Address {
    zip: i32,
}

#[derive(Debug, PartialEq, SparkType)]
struct Labelled<'a, T> {
    label: &'a str,
    item: T,
}

#[test]
fn a_derived_struct_gives_its_names_and_types() {
    let order = |id, address| Order {
        order_id: Id(id),
        address,
        unit_prices: vec![decimal("9.5")],
        r#type: HashMap::from([("k".into(), None)]),
    };
    let orders = [order(1, Some(Address { zip: 7 })), order(2, None)];
    let frame = spark().create_data_frame(&orders).unwrap();
    let ddl = "orderId BIGINT NOT NULL,`ship to` STRUCT<zip: INT NOT NULL>,\
               unitPrices ARRAY<DECIMAL(6,2)> NOT NULL,type MAP<STRING, FLOAT> NOT NULL";
    assert_eq!(frame.schema().unwrap().to_ddl(), ddl);
    assert_eq!(frame.schema().unwrap(), Order::schema());
    assert_eq!(as_text(&frame), ["1", "{7}", "[9.50]", "{k -> null}"]);
    assert_eq!(frame.collect_as::<Order>().unwrap(), orders);
    assert_eq!(Value::from(frame.first().unwrap().unwrap()).get::<Order>().unwrap(), orders[0]);
}

#[test]
fn borrowed_values_are_sent_and_read() {
    let spark = spark();
    let row =
        (1, "a", &b"b"[..], Cow::from("c"), Some("d"), ["e"], Labelled { label: "f", item: 2.5 });
    let frame = spark.create_data_frame([row]).unwrap();
    assert_eq!(frame.columns().unwrap()[..2], ["_1", "_2"]);
    assert_eq!(as_text(&frame), ["1", "a", "b", "c", "d", "[e]", "{f, 2.5}"]);
    let row = frame.first().unwrap().unwrap();
    assert_eq!(row.get::<Labelled<f64>>("_7").unwrap(), Labelled { label: "f", item: 2.5 });
    assert_eq!(row.get::<Vec<&str>>("_6").unwrap(), ["e"]);

    let literals = spark
        .range(1)
        .unwrap()
        .select((lit(vec!["a"]).alias("a"), lit(decimal("-0.050")).alias("d")));
    assert_eq!(
        literals.unwrap().schema().unwrap().to_string(),
        "struct<a:array<string>,d:decimal(3,3)>"
    );
}

#[test]
fn times_and_intervals_mean_the_same_in_spark() {
    let spark = spark();
    let local: NaiveDateTime = "1500-03-01T23:59:59.9999999".parse().unwrap();
    let (months, calendar) = (YearMonthInterval::from_months(-14), CalendarInterval::new(1, -2, 3));
    let sent = (
        local.date(),
        local,
        local.and_utc(),
        TimeDelta::microseconds(-86_400_000_001),
        months,
        calendar,
    );
    let frame = spark.create_data_frame([sent]).unwrap();
    let expected = [
        "1500-03-01",
        "1500-03-01 23:59:59.999999",
        "1500-03-01 23:59:59.999999",
        "INTERVAL '-1 00:00:00.000001' DAY TO SECOND",
        "INTERVAL '-1-2' YEAR TO MONTH",
        "1 months -2 days 0.000003 seconds",
    ];
    assert_eq!(as_text(&frame), expected);

    let time = spark.create_data_frame([local.time()]);
    if is_at_least(&spark, 4, 1) {
        spark.conf().set("spark.sql.timeType.enabled", true).unwrap();
        let time = spark.create_data_frame([local.time()]).unwrap();
        assert_eq!(as_text(&time), ["23:59:59.999999"]);
        assert_eq!(time.collect_as::<NaiveTime>().unwrap()[0].to_string(), "23:59:59.999999");
    } else {
        fails(time, &["TIME", "4.1"]);
    }
}

#[test]
fn reading_widens_and_matches_names_in_any_case_and_order() {
    let spark = spark();
    let frame = spark.sql("SELECT 1Y, 2, 0.5F, 3, 4L, 1.25BD, array(5S), map(1, 2)").unwrap();
    type Wide = (i32, i64, f64, f64, Decimal, Decimal, Vec<i64>, BTreeMap<i64, f64>);
    let expected = (1, 2, 0.5, 3.0, decimal("4"), decimal("1.25"), vec![5], [(1, 2.0)].into());
    assert_eq!(frame.collect_as::<Wide>().unwrap(), [expected]);

    for sql in [
        "SELECT 'x' AS other, 7 AS ZIP",
        "SELECT named_struct('zip', 7)",
        "SELECT 1 AS Zip, 7 AS zip",
    ] {
        assert_eq!(spark.sql(sql).unwrap().collect_as::<Address>().unwrap(), [Address { zip: 7 }]);
    }
    type Nothing = (Option<Order>, Option<String>, Option<bool>, Option<NaiveDate>, Vec<Order>, ());
    let voids = spark.sql("SELECT NULL, NULL, NULL, NULL, array(), NULL").unwrap();
    assert_eq!(voids.collect_as::<Nothing>().unwrap(), [(None, None, None, None, vec![], ())]);
    let no_entries = spark.sql("SELECT map()").unwrap().collect_as::<BTreeMap<String, i64>>();
    assert_eq!(no_entries.unwrap(), [BTreeMap::new()]);
}

#[test]
fn a_mismatch_names_the_field_and_both_types_before_any_job() {
    let spark = spark();
    let frame = |columns: &str| {
        spark.sql(format!("SELECT {columns} WHERE raise_error('ran') IS NULL")).unwrap()
    };
    let homes = frame("array(named_struct('zip', '7')) AS homes");
    fails(
        homes.collect_as::<Vec<Address>>(),
        &["`homes.element.zip` is string", "`i32` needs int", file!()],
    );
    fails(frame("1L AS zip").as_dataset::<Address>(), &["`zip` is bigint", "needs int", file!()]);
    fails(frame("1L AS n").collect_as::<f64>(), &["`n` is bigint", "needs double"]);
    fails(frame("1 AS code").collect_as::<Address>(), &["`Address`", "no field `zip`", "`code`"]);
    fails(frame("1 AS zip, 2 AS zip").collect_as::<Address>(), &["more than one", "`zip`"]);
    fails(frame("1 AS a, 2 AS b").collect_as::<(i32,)>(), &["needs 1 fields", "(a, b)"]);
    fails(frame("1 AS a, 2 AS b").to_local_iterator_as::<i32>(), &["one column", "there are 2"]);
    fails(
        frame("now() AS t").collect_as::<NaiveDateTime>(),
        &["is timestamp in", "needs timestamp_ntz"],
    );
    fails(frame("localtimestamp() AS t").collect_as::<DateTime<Utc>>(), &["is timestamp_ntz"]);
}

#[test]
fn a_value_that_does_not_fit_is_an_error() {
    let spark = spark();
    let one = |text| spark.create_data_frame_with_schema([decimal(text)], "price decimal(4,2)");
    assert_eq!(as_text(&one("99.9900").unwrap()), ["99.99"]);
    fails(one("100"), &["`price`", "100 does not fit decimal(4,2)", file!()]);
    fails(one("0.125"), &["0.125 does not fit", "round(2)"]);
    fails(spark.create_data_frame([(decimal("1e20"),)]), &["`_1`", "decimal(38,18)"]);
    fails(spark.create_data_frame([TimeDelta::MAX]), &["outside the range"]);
    fails(spark.create_data_frame([CalendarInterval::new(0, 0, i64::MAX)]), &["outside the range"]);
    fails(spark.create_data_frame([BTreeMap::from([(None::<i32>, 1)])]), &["null key"]);
    let far = |sql: &str| spark.sql(format!("SELECT {sql} AS far")).unwrap().collect();
    fails(far("date_from_unix_date(2147483647)"), &["`far`", "outside the range"]);
    fails(far("timestamp_micros(9223372036854775807)"), &["`far`", "outside the range"]);
    fails(far("make_interval(0, 0, 0, 0, 3000000)"), &["interval"]);
}

#[test]
fn rows_are_checked_against_their_schema() {
    let spark = spark();
    let create = |row: Row| {
        spark.create_data_frame_from_rows([row], "n tinyint not null, s struct<x: float not null>")
    };
    assert_eq!(as_text(&create(row![1, (0.5,)]).unwrap()), ["1", "{0.5}"]);
    assert_eq!(
        as_text(&create(Row::named([("s", Value::Null), ("n", 2.into())])).unwrap()),
        ["2", "NULL"]
    );
    fails(create(row![300, ()]), &["`n`", "tinyint", "300", file!()]);
    fails(create(row!["1", ()]), &["`n`", "tinyint", "string"]);
    fails(create(row![(), ()]), &["`n`", "no null"]);
    fails(create(row![1, (None::<f32>,)]), &["`s`", "`x`", "no null"]);
    let twice = Value::Map(vec![(1.into(), 2.into()), (1.into(), 3.into())]);
    fails(spark.create_data_frame_from_rows([row![twice]], "m map<int,int>"), &["key 1 twice"]);
    fails(create(row![1]), &["1 values", "has 2"]);
    fails(spark.create_data_frame_with_names([(1, 2)], "a"), &["needs 2 names"]);
    fails(spark.create_data_frame_from_rows([], "a intt"), &["`intt`"]);
}

#[test]
fn no_rows_no_columns_and_many_batches_all_work() {
    let spark = spark();
    let none = spark.create_data_frame(Vec::<Order>::new()).unwrap();
    assert_eq!((none.schema().unwrap(), none.first().unwrap()), (Order::schema(), None));
    let bare = spark.create_data_frame_from_rows([row![], row![]], StructType::default()).unwrap();
    assert_eq!(bare.collect().unwrap(), [row![], row![]]);

    let many = spark.create_data_frame(0..200_000_i64).unwrap();
    assert!(many.collect_as::<i64>().unwrap().into_iter().eq(0..200_000));
    let large: Vec<_> = (b'a'..=b'z').map(|c| char::from(c).to_string().repeat(1 << 20)).collect();
    let typed = spark.create_data_frame(&large).unwrap();
    for frame in [typed, spark.create_data_frame_with_schema(&large, "s string").unwrap()] {
        assert!(frame.collect_as::<String>().unwrap() == large);
    }
}
