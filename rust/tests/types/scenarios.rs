//! What has gone wrong in other bridges to Spark.

use firesteel::chrono::{DateTime, NaiveDate, Utc};
use firesteel::functions::{concat, length};
use firesteel::prelude::*;
use firesteel::types::{Value, Vector};

use super::{decimal, fails};
use crate::support::{example, spark};

#[test]
fn dates_and_text_survive_other_time_zones_and_the_c_locale() {
    let mut probe = example("zones_and_locale");
    let output =
        probe.env("TZ", "America/Denver").env("LC_ALL", "C").env("LANG", "C").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let dates = "2021-03-27 2021-03-28 2021-07-15 1969-12-31";
    let text = "日本語 crème 🔥";
    let expected = [
        "zone Europe/Berlin".to_owned(),
        format!("create {dates}"),
        format!("literal {dates}"),
        format!("collect {dates}"),
        format!("argument {dates}"),
        format!("result {dates}"),
        format!("rows {dates}"),
        // Berlin's clocks skip 02:30 that night, which a time without a zone must not notice.
        "instant 2021-03-28 03:30:00, local 2021-03-28 02:30:00".to_owned(),
        format!("schema struct<{text}:string>"),
        format!("filter {text}"),
        "udf 日本語 CRÈME 🔥".to_owned(),
        format!("sql {text}"),
    ];
    let printed = String::from_utf8(output.stdout).unwrap();
    let (routes, table) = printed.split_once('+').unwrap();
    assert_eq!(routes.lines().collect::<Vec<_>>(), expected);
    assert_eq!(table.matches(text).count(), 2, "{table}");
}

#[test]
fn instants_around_the_epoch_are_exact() {
    let micros = [Some(-1), Some(0), Some(1), None];
    let instants = micros.map(|micros| micros.and_then(DateTime::from_timestamp_micros));
    let frame = spark().create_data_frame(instants).unwrap();
    let same = udf_fn!(|instant: Option<DateTime<Utc>>| instant).call("value");
    for frame in [frame.select(same.alias("value")).unwrap(), frame] {
        let rows = frame.select(("value", expr("unix_micros(value)"))).unwrap();
        let rows: Vec<(Option<DateTime<Utc>>, Option<i64>)> = rows.collect_as().unwrap();
        assert_eq!(rows, instants.into_iter().zip(micros).collect::<Vec<_>>());
    }
}

#[test]
fn a_null_is_none_or_an_error_and_never_a_zero() {
    let full = "(DATE'2020-01-02', TIMESTAMP'2020-01-02 03:04:05', 6L, 'a')";
    let sql =
        format!("SELECT * FROM VALUES {full}, (NULL, NULL, NULL, NULL), {full} AS t(d, t, n, s)");
    let frame = spark().sql(sql).unwrap();
    let streamed = frame.to_local_iterator().unwrap().map(Result::unwrap).collect();
    for rows in [frame.collect().unwrap(), streamed] {
        assert_eq!(rows[2].get::<NaiveDate>("d").unwrap().to_string(), "2020-01-02");
        assert_eq!(rows[2].get::<DateTime<Utc>>("t").unwrap().timestamp(), 1_577_934_245);
        assert_eq!((rows[0].get::<i64>(2).unwrap(), rows[0].get::<&str>("S").unwrap()), (6, "a"));
        let empty = &rows[1];
        assert_eq!(empty.get::<Option<NaiveDate>>("d").unwrap(), None);
        assert_eq!(empty.get::<Option<DateTime<Utc>>>("t").unwrap(), None);
        assert_eq!(empty.get::<Option<i64>>("n").unwrap(), None);
        assert_eq!(empty.get::<Option<String>>("s").unwrap(), None);
        fails(empty.get::<NaiveDate>("d"), &["`d`", "null", "Option<NaiveDate>", file!()]);
        fails(empty.get::<DateTime<Utc>>("t"), &["`t`", "Option<DateTime<Utc>>"]);
        fails(empty.get::<i64>("n"), &["`n`", "Option<i64>"]);
        fails(empty.get::<String>("s"), &["`s`", "Option<String>"]);
    }
    fails(frame.select("n").unwrap().collect_as::<i64>(), &["`n` is null", "Option<i64>", file!()]);
}

#[derive(Debug, SparkType)]
struct Wide(#[spark(precision = 38, scale = 10)] Decimal);

#[udf(precision = 38, scale = 10)]
fn same_decimal(value: Decimal) -> Decimal {
    value
}

#[test]
fn decimals_keep_all_38_digits() {
    let texts = ["0.0000000000", "-0.0000000001", "9999999999999999999999999999.9999999999"];
    let spark = spark();
    let sent = spark.create_data_frame(texts.map(|text| Wide(decimal(text)))).unwrap();
    let cast = spark.create_data_frame(texts).unwrap().select(col("value").cast("decimal(38,10)"));
    let through = |call: Column| sent.select(call.alias("value")).unwrap();
    let (wrapped, plain) = (udf_fn!(|d: Wide| d).call("value"), same_decimal::call("value"));
    for frame in [through(wrapped), through(plain), cast.unwrap(), sent] {
        assert_eq!(frame.schema().unwrap().to_string(), "struct<value:decimal(38,10)>");
        let back: Vec<Decimal> = frame.collect_as().unwrap();
        assert_eq!(back.iter().map(Decimal::to_string).collect::<Vec<_>>(), texts);
    }
}

#[derive(Debug, PartialEq, SparkType)]
struct Line {
    quantity: i64,
}

#[test]
fn empty_lists_null_lists_and_null_elements_stay_apart() {
    let line = |quantity| Some(Line { quantity });
    let orders = [Some(vec![line(2), line(5)]), Some(vec![]), None, Some(vec![None, line(4)])];
    let frame = spark().create_data_frame(&orders).unwrap();
    assert_eq!(frame.collect_as::<Option<Vec<Option<Line>>>>().unwrap(), orders);
    let total =
        udf_fn!(|lines: Vec<Option<Line>>| lines.iter().flatten().map(|l| l.quantity).sum::<i64>());
    for total in
        [total.call("value"), expr("aggregate(value, 0L, (sum, l) -> sum + nvl(l.quantity, 0))")]
    {
        let totals: Vec<Option<i64>> = frame.select(total).unwrap().collect_as().unwrap();
        assert_eq!(totals, [Some(7), Some(0), None, Some(4)]);
    }
}

#[test]
fn nul_and_high_bytes_are_kept() {
    let spark = spark();
    let with_length = |frame: DataFrame, call: Column| {
        frame.select(("value", call.clone(), length(call))).unwrap()
    };
    let text = spark.create_data_frame(["a\0b"]).unwrap();
    let text = with_length(text, udf_fn!(|text: &str| text.to_owned()).call("value"));
    assert_eq!(text.collect().unwrap(), [row!["a\0b", "a\0b", 3]]);
    let high = [0x00_u8, 0xff, 0x80];
    let bytes = spark.create_data_frame([Some(&high[..]), Some(b""), None]).unwrap();
    let bytes = with_length(bytes, udf_fn!(|bytes: &[u8]| bytes.to_vec()).call("value"));
    assert_eq!(
        bytes.collect().unwrap(),
        [row![high, high, 3], row![b"", b"", 0], row![(), (), ()]]
    );
}

#[test]
fn text_that_is_not_utf8_gets_replacement_characters() {
    // The last two are halves of one character, so only their boundary is wrong.
    for (bytes, expected) in
        [("X'61FF', X'C3A9'", ["a\u{fffd}", "é"]), ("X'C3', X'A9'", ["\u{fffd}"; 2])]
    {
        let frame =
            spark().sql(format!("SELECT CAST(b AS STRING) FROM explode(array({bytes})) t(b)"));
        assert_eq!(frame.unwrap().collect_as::<String>().unwrap(), expected);
    }
}

#[test]
fn ml_vectors_are_read_dense_and_sparse() {
    let vectors = [Vector::dense([1.0, 2.0, 3.0]), Vector::sparse(3, [(1, 5.0)]).unwrap()];
    let frame = spark().create_data_frame(&vectors).unwrap();
    assert_eq!(frame.schema().unwrap().fields()[0].data_type(), &DataType::vector());
    let shown = frame.select(col("value").cast("string")).unwrap().collect_as::<String>().unwrap();
    assert_eq!(shown, ["[1.0,2.0,3.0]", "(3,[1],[5.0])"]);
    let sums = frame.select(udf_fn!(|v: Vector| v.values().iter().sum::<f64>()).call("value"));
    assert_eq!(sums.unwrap().collect_as::<f64>().unwrap(), [6.0, 5.0]);
    let back: Vec<Vector> = frame.repartition(1).unwrap().collect_as().unwrap();
    assert_eq!(back.iter().map(Vector::to_string).collect::<Vec<_>>(), shown);
    assert_eq!(frame.first().unwrap().unwrap().values(), [Value::from(&vectors[0])]);
}

#[test]
fn a_large_collect_keeps_its_order() {
    let ids = spark().range_with_partitions(0, 5_000_000, 1, 20).unwrap();
    let frame =
        ids.with_column("name", concat((lit("n"), col("id") % 7))).unwrap().sort("id").unwrap();
    for _ in 0..3 {
        let rows: Vec<(i64, String)> = frame.collect_as().unwrap();
        assert!(rows.iter().zip(0..).all(|(row, id)| row.0 == id));
        assert_eq!(rows.iter().map(|row| row.0).sum::<i64>(), 12_499_997_500_000);
        assert_eq!(rows[4_999_999].1, "n4");
    }
}

#[test]
fn a_result_over_the_limit_is_an_error_and_can_still_be_streamed() {
    let output = example("small_results").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(printed.contains("is bigger than spark.driver.maxResultSize"), "{printed}");
    assert!(printed.ends_with("streamed 499999500000\n"), "{printed}");
}
