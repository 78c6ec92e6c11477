//! Types as DDL, JSON and text, beside Spark's own parser and printers.

use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use firesteel::types::Metadata;

use super::{fails, is_at_least};
use crate::support::spark;

const DATA_TYPE: &str = "org.apache.spark.sql.types.DataType";

const EVERY_SPARK: &[&str] = &[
    "a void, b boolean, c tinyint, d byte, e smallint, f short, g int, h integer, i bigint, j long",
    "a FLOAT, b Real, c double, d decimal, e dec(5), f numeric( 38 , 38 ), g decimal(10,2)",
    "a string, b char(3), c character(4), d varchar(10), e binary, f date",
    "a timestamp, b timestamp_ltz, c timestamp_ntz, d interval",
    "a interval year, b interval year to month, c interval month, d interval day to second",
    "a interval hour to minute, b INTERVAL SECOND, c interval day to hour",
    "a array<array<int>>, b map<string,array<struct<x:int,y string>>>, c struct<>, d struct< >",
    "`a b` int, `a``b` int, `日本` string, `1` int, 1x int, `a.b` struct<`c:d`: int>",
    "id bigint NOT NULL COMMENT 'the key', s struct<x: int not null comment \"inner\">",
    r"a int comment 'it\'s a \\ and a \n, \u00e9 \101 50\%'",
    "date date, int int, comment string, struct struct<map: map<int,int>>",
    "  a /* the first */ int, -- and then\n b string ",
    "struct<a: int, b: string>",
];

const FROM_4_0: &[&str] = &[
    "v variant, vs array<variant>",
    "a string collate utf8_lcase, c string collate de_CI",
    "m map<string collate unicode_ci, array<string collate UTF8_LCASE>> comment 'c'",
    "s array<struct<`x.y`: string collate UNICODE>>",
];

const FROM_4_1: &[&str] = &["a time, b time(0), c time(6), d time(3) without time zone"];

#[test]
fn schemas_parse_and_print_as_in_spark() {
    let spark = spark();
    let parse =
        |ddl: &str| spark.jvm().call_static::<JvmObject>(DATA_TYPE, "fromDDL", (ddl,)).unwrap();
    let text = |object: &JvmObject, method| object.call::<String>(method, ()).unwrap();
    let lists = [(3, 5, EVERY_SPARK), (4, 0, FROM_4_0), (4, 1, FROM_4_1)];
    for ddl in lists.iter().filter(|l| is_at_least(&spark, l.0, l.1)).flat_map(|l| l.2) {
        let (ours, theirs) = (StructType::from_ddl(ddl).unwrap(), parse(ddl));
        let json = text(&theirs, "json");
        assert_eq!(StructType::from_json(&json).unwrap(), ours, "{ddl}");
        let sent = spark.jvm().call_static(DATA_TYPE, "fromJson", (ours.to_json(),)).unwrap();
        assert_eq!(text(&sent, "json"), json, "{ddl}");
        assert_eq!(text(&parse(&ours.to_ddl()), "json"), json, "{ddl}");
        assert_eq!(ours.to_string(), text(&theirs, "catalogString"), "{ddl}");
        assert_eq!(ours.tree_string(), text(&theirs, "treeString"), "{ddl}");
    }
}

#[test]
fn what_spark_refuses_is_refused_with_its_position() {
    let spark = spark();
    for (ddl, position, problem) in [
        ("", "column 1", "found the end"),
        ("strng", "column 1", "expected a type"),
        ("a int, b strng", "column 10", "`strng`"),
        ("a int,", "column 7", "expected a name"),
        ("a int b int", "column 7", "a comma"),
        ("array<int", "column 10", "`>`"),
        ("a map<int>", "column 10", "`,`"),
        ("a int,\n`b int", "line 2, column 1", "never closed"),
        ("a decimal(39,0)", "column 11", "1 to 38"),
        ("a decimal(5,6)", "column 13", "0 to 5"),
        ("a varchar", "column 10", "`(`"),
        ("a interval second to day", "column 22", "a smaller unit"),
        ("a int not", "column 10", "`NULL`"),
        ("a int comment x", "column 15", "a quoted comment"),
    ] {
        fails(DataType::from_ddl(ddl), &[position, problem]);
        assert!(spark.jvm().call_static::<()>(DATA_TYPE, "fromDDL", (ddl,)).is_err(), "{ddl}");
    }
}

#[test]
fn the_ml_types_are_sparks_own() {
    let jvm = spark().jvm().clone();
    for (ours, name) in [(DataType::vector(), "VectorType"), (DataType::matrix(), "MatrixType")] {
        let theirs: JvmObject =
            jvm.call_static("org.apache.spark.ml.linalg.SQLDataTypes", name, ()).unwrap();
        assert_eq!(ours.to_json(), theirs.call::<String>("json", ()).unwrap());
        assert_eq!(ours.to_string(), theirs.call::<String>("simpleString", ()).unwrap());
    }
}

#[test]
fn an_unknown_type_is_kept_in_a_schema_but_not_collected() {
    let json = r#"{"type":"struct","fields":[{"name":"g","type":"geometry(OGC:CRS84)","nullable":true,"metadata":{}},{"name":"t","type":{"type":"tensor","rank":2},"nullable":false,"metadata":{}}]}"#;
    let schema = StructType::from_json(json).unwrap();
    assert_eq!(schema.to_json(), json);
    assert_eq!(schema.to_string(), "struct<g:geometry(OGC:CRS84),t:tensor>");
    fails(schema.to_arrow(), &["`g`", "geometry", "binary or text"]);

    let spark = spark();
    if is_at_least(&spark, 4, 2) {
        let frame = spark.sql("SELECT 1 AS n, CAST(NULL AS GEOMETRY(4326)) AS g").unwrap();
        assert!(matches!(frame.schema().unwrap().fields()[1].data_type(), DataType::Other(_)));
        fails(frame.collect(), &["`g`", "geometry"]);
    }
}

#[test]
fn metadata_and_collations_reach_spark_and_return() {
    let spark = spark();
    let inner = Metadata::new().with("labels", ["a", "b"]).unwrap();
    let metadata = Metadata::new().with("max", 1.5).unwrap().with("ml", &inner).unwrap();
    let field = StructField::new("x", DataType::String).with_metadata(metadata);
    let frame =
        spark.create_data_frame_with_schema(["a"], StructType::new([field.clone()])).unwrap();
    let schema = frame.schema().unwrap();
    assert_eq!(schema.fields(), [field]);
    assert_eq!(schema.fields()[0].metadata().get("ml"), Some(inner));

    if is_at_least(&spark, 4, 0) {
        let frame = spark.create_data_frame_with_schema(["a", "B"], "x string collate utf8_lcase");
        assert_eq!(
            frame.unwrap().filter("x = 'b'").unwrap().collect_as::<String>().unwrap(),
            ["B"]
        );
        let cast = spark
            .range(1)
            .unwrap()
            .select(lit("a").cast(DataType::CollatedString("UTF8_LCASE".into())).eq("A"));
        assert_eq!(cast.unwrap().collect_as::<bool>().unwrap(), [true]);
    }
}

#[test]
fn endless_nesting_is_an_error() {
    fails(DataType::from_ddl(&"array<".repeat(100_000)), &["40 deep"]);
    fails(DataType::from_ddl(&"a struct<".repeat(100_000)), &["40 deep"]);
    fails(
        DataType::from_json(&r#"{"type":"array","elementType":"#.repeat(100_000)),
        &["recursion"],
    );
    fails(StructType::from_ddl("int"), &["named fields", "value INT"]);
}

#[test]
fn the_deepest_schema_that_parses_survives_json() {
    let deep = format!("{}int{}", "struct<a:".repeat(40), ">".repeat(40));
    let parsed = DataType::from_ddl(&deep).unwrap();
    assert_eq!(DataType::from_json(&parsed.to_json()).unwrap(), parsed);
}

#[test]
fn damaged_text_is_an_error_or_a_type_that_prints_back() {
    let mut random = fastrand::Rng::with_seed(7);
    let noise: Vec<char> = "<>(),:`'\"\\/*- \n0é🔥{}[]".chars().collect();
    let mut damage = |text: &str| {
        let mut text: Vec<char> = text.chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=text.len());
            let end = (at + random.usize(..3)).min(text.len());
            text.splice(at..end, random.choice(&noise).copied().filter(|_| random.bool()));
        }
        text.into_iter().collect::<String>()
    };
    let mut survivors = 0;
    for ddl in [EVERY_SPARK, FROM_4_0, FROM_4_1].concat().repeat(300) {
        if let Ok(parsed) = DataType::from_ddl(&damage(ddl)) {
            assert_eq!(DataType::from_ddl(&parsed.to_ddl()).unwrap(), parsed);
            survivors += 1;
        }
        if let Ok(parsed) =
            DataType::from_json(&damage(&DataType::from_ddl(ddl).unwrap().to_json()))
        {
            assert_eq!(DataType::from_json(&parsed.to_json()).unwrap(), parsed);
        }
    }
    assert!(survivors > 100);
}
