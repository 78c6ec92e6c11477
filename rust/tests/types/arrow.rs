//! Frames to and from Arrow batches.

use std::sync::Arc;

use firesteel::arrow::array::builder::{Int32Builder, LargeStringBuilder, MapBuilder};
use firesteel::arrow::array::*;
use firesteel::arrow::datatypes::{DataType as ArrowType, Int8Type, Int32Type, UInt8Type};
use firesteel::prelude::*;
use firesteel::types::Vector;

use super::{as_text, fails};
use crate::support::spark;

fn batch(columns: impl IntoIterator<Item = ArrayRef>) -> RecordBatch {
    RecordBatch::try_from_iter(columns.into_iter().enumerate().map(|(i, c)| (format!("c{i}"), c)))
        .unwrap()
}

#[test]
fn to_arrow_gives_arrows_own_types_and_values() {
    let frame =
        spark().sql("SELECT * FROM VALUES (1L, 'a', 1.5BD), (2L, NULL, NULL) t(n, s, d)").unwrap();
    let batches = frame.to_arrow().unwrap();
    let decimals =
        Decimal128Array::from(vec![Some(15), None]).with_precision_and_scale(2, 1).unwrap();
    let expected: [ArrayRef; 3] = [
        Arc::new(Int64Array::from(vec![1, 2])),
        Arc::new(StringArray::from(vec![Some("a"), None])),
        Arc::new(decimals),
    ];
    assert_eq!(batches[0].columns(), expected);
    let empty = frame.limit(0).unwrap().to_arrow().unwrap();
    assert_eq!((empty.len(), empty[0].num_rows(), empty[0].schema()), (1, 0, batches[0].schema()));
}

#[test]
fn a_frame_keeps_its_schema_through_arrow() {
    let spark = spark();
    let schema = StructType::from_ddl("i interval month not null comment 'why'")
        .unwrap()
        .add("v", DataType::vector());
    let rows = [row![firesteel::types::YearMonthInterval::from_months(3), Vector::dense([1.0])]];
    let frame = spark.create_data_frame_from_rows(rows.clone(), &schema).unwrap();
    let whole = spark.create_data_frame_from_arrow(frame.to_arrow().unwrap());
    for back in [whole, spark.create_data_frame_from_arrow_reader(frame.to_arrow_reader().unwrap())]
    {
        let back = back.unwrap();
        assert_eq!(
            (back.schema().unwrap(), back.collect().unwrap()),
            (schema.clone(), rows.to_vec())
        );
    }
}

#[test]
fn other_arrow_layouts_are_converted() {
    let mut maps = MapBuilder::new(None, LargeStringBuilder::new(), Int32Builder::new());
    for key in ["skipped", "k"] {
        maps.keys().append_value(key);
        maps.values().append_null();
        maps.append(true).unwrap();
    }
    let lists = [Some(vec![Some(0), Some(0)]), Some(vec![Some(200), None])];
    let cases: [(ArrayRef, &str, &str); 15] = [
        (Arc::new(UInt32Array::from(vec![0, u32::MAX])), "bigint", "4294967295"),
        (Arc::new(UInt64Array::from(vec![0, u64::MAX])), "decimal(20,0)", "18446744073709551615"),
        (Arc::new(BooleanArray::from(vec![None, Some(true)])), "boolean", "true"),
        (Arc::new(StringArray::from(vec!["skipped", "é"])), "string", "é"),
        (Arc::new(LargeStringArray::from(vec![Some("a"), None])), "string", "NULL"),
        (
            Arc::new(StringViewArray::from(vec!["", "longer than twelve bytes"])),
            "string",
            "longer than twelve bytes",
        ),
        (Arc::new(BinaryViewArray::from_iter_values([b"a", b"b"])), "binary", "b"),
        (Arc::new(DictionaryArray::<Int8Type>::from_iter(["a", "b"])), "string", "b"),
        (Arc::new(Date64Array::from(vec![0, -86_400_000])), "date", "1969-12-31"),
        (
            Arc::new(TimestampSecondArray::from(vec![0, 60]).with_timezone("+05:00")),
            "timestamp",
            "1970-01-01 00:01:00",
        ),
        (
            Arc::new(TimestampNanosecondArray::from(vec![0, -1])),
            "timestamp_ntz",
            "1969-12-31 23:59:59.999999",
        ),
        (
            Arc::new(DurationMillisecondArray::from(vec![0, 1500])),
            "interval day to second",
            "INTERVAL '0 00:00:01.5' DAY TO SECOND",
        ),
        (
            Arc::new(FixedSizeListArray::from_iter_primitive::<UInt8Type, _, _>(lists.clone(), 2)),
            "array<smallint>",
            "[200, null]",
        ),
        (
            Arc::new(LargeListArray::from_iter_primitive::<UInt8Type, _, _>(lists)),
            "array<smallint>",
            "[200, null]",
        ),
        (Arc::new(maps.finish()), "map<string,int>", "{k -> null}"),
    ];
    let second_row = batch(cases.iter().map(|case| case.0.clone())).slice(1, 1);
    let frame = spark().create_data_frame_from_arrow([second_row]).unwrap();
    let types = frame
        .schema()
        .unwrap()
        .iter()
        .map(|field| field.data_type().to_string())
        .collect::<Vec<_>>();
    assert_eq!(types, cases.each_ref().map(|case| case.1));
    assert_eq!(as_text(&frame), cases.map(|case| case.2));
}

#[test]
fn arrow_data_that_spark_cannot_hold_is_refused() {
    let spark = spark();
    let create = |column: ArrayRef| spark.create_data_frame_from_arrow([batch([column])]);
    fails(
        create(Arc::new(TimestampSecondArray::from(vec![i64::MAX]))),
        &["`c0`", "outside Spark's range"],
    );
    let overfull = Decimal128Array::from(vec![1000]).with_data_type(ArrowType::Decimal128(3, 0));
    fails(create(Arc::new(overfull)), &["`c0`", "1000"]);
    fails(create(Arc::new(RunArray::<Int32Type>::from_iter(["a"]))), &["`c0`", "no type", "cast"]);
    fails(spark.create_data_frame_from_arrow(Vec::<RecordBatch>::new()), &["new_empty"]);
    let ints = batch([Arc::new(Int32Array::from(vec![1])) as ArrayRef]);
    let floats = batch([Arc::new(Float32Array::from(vec![1.0])) as ArrayRef]);
    fails(spark.create_data_frame_from_arrow([&ints, &floats]), &["c0:int", "c0:float"]);
}

#[test]
fn a_null_in_a_later_batch_makes_its_field_nullable() {
    let one_row = |value: Option<i32>| {
        let numbers: ArrayRef = Arc::new(Int32Array::from(vec![value]));
        batch([numbers.clone(), Arc::new(StructArray::from(batch([numbers])))])
    };
    let frame = spark().create_data_frame_from_arrow([one_row(Some(1)), one_row(None)]).unwrap();
    assert_eq!(frame.schema().unwrap().to_ddl(), "c0 INT,c1 STRUCT<c0: INT> NOT NULL");
    assert_eq!(frame.collect().unwrap(), [row![1, (1,)], row![(), ((),)]]);
}
