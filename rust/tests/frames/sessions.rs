//! Sessions, their SQL and their errors.

use std::thread;

use firesteel::Result;
use firesteel::chrono::NaiveDate;
use firesteel::prelude::*;

use super::{assert_fails, ordered, people, since, table};
use crate::support::spark;

#[test]
fn a_session_has_settings_of_its_own() -> Result<()> {
    let (conf, other) = (spark().conf(), spark().conf());
    let key = "spark.sql.caseSensitive";
    conf.set(key, true)?;
    assert_eq!((conf.get(key)?, other.get(key)?), ("true".into(), "false".into()));
    assert_eq!(conf.get_all()?[key], "true");
    conf.unset(key)?;
    assert_eq!(conf.get_option(key)?.as_deref(), Some("false"));
    assert_eq!(conf.get_option("absent")?, None);
    assert_fails(conf.get("absent"), "absent");
    assert_fails(conf.set(key, "perhaps"), "perhaps");
    assert!(conf.is_modifiable(key)? && !conf.is_modifiable("spark.sql.warehouse.dir")?);
    Ok(())
}

#[test]
fn a_column_follows_the_ansi_mode_of_its_frames_session_and_not_of_the_active_one() -> Result<()> {
    let (strict, lenient) = (spark(), spark());
    strict.conf().set("spark.sql.ansi.enabled", true)?;
    lenient.conf().set("spark.sql.ansi.enabled", false)?;
    let overflow = |session: &SparkSession| {
        session.range(1)?.select(lit(i32::MAX) + lit(1))?.collect_as::<i32>()
    };
    lenient.set_active()?;
    assert_fails(overflow(&strict), "overflow");
    strict.set_active()?;
    assert_eq!(overflow(&lenient)?, [i32::MIN]);
    Ok(())
}

#[test]
fn ranges_and_empty_frames() -> Result<()> {
    let spark = spark();
    assert_eq!(ordered(spark.range(2)), "id: 0; 1");
    assert_eq!(ordered(spark.range_with_step(5, 0, -2)), "id: 5; 3; 1");
    assert_eq!(table(spark.empty_data_frame("a INT, b STRING")), "a,b: ");
    assert!(
        table(spark.sql("SELECT version() AS v")).starts_with(&format!("v: {}", spark.version()))
    );
    Ok(())
}

#[test]
fn parameters_stay_values() -> Result<()> {
    let spark = spark();
    people(&spark)?.create_temp_view("people")?;
    let by_name = "SELECT name FROM people WHERE name = ? OR score > ?";
    assert_eq!(table(spark.sql_with_args(by_name, ("ann", 7))), "name: ann; cy");
    assert_eq!(table(spark.sql_with_args(by_name, ("' OR '' = '", 9))), "name: ");
    let odd = "'; -- ? :x \\ ${env:HOME} 日本";
    assert_eq!(spark.sql_with_args("SELECT ?", [odd])?.collect_as::<String>()?, [odd]);

    let day = NaiveDate::from_ymd_opt(2021, 3, 28).unwrap();
    let statement = "SELECT max(:day + score) AS d, :none AS n FROM IDENTIFIER(:table)";
    let args = [("table", lit("people")), ("day", lit(day)), ("none", lit(None::<i32>))];
    assert_eq!(table(spark.sql_with_named_args(statement, args)), "d,n: 2021-04-05,NULL");
    let list = spark.sql_with_named_args("SELECT size(:list) AS n", [("list", vec![1, 2])]);
    assert_eq!(table(list), "n: 2");
    assert_fails(spark.sql_with_args("SELECT ?, ?", (1,)), "UNBOUND_SQL_PARAMETER");
    Ok(())
}

#[test]
fn table_valued_functions_give_frames() -> Result<()> {
    let tvf = spark().tvf();
    let Some(exploded) = since("4.0", tvf.explode(lit(vec![4, 5]))) else { return Ok(()) };
    assert_eq!(table(exploded), "col: 4; 5");
    let (none, structs) = (lit(Vec::<i32>::new()), expr("array(named_struct('a', 1))"));
    assert_eq!(table(tvf.explode_outer(&none)), "col: NULL");
    assert_eq!(table(tvf.posexplode(lit(vec![4]))), "pos,col: 0,4");
    assert_eq!(table(tvf.posexplode_outer(none)), "pos,col: NULL,NULL");
    assert_eq!(table(tvf.inline(structs)), "a: 1");
    assert_eq!(table(tvf.inline_outer(expr("CAST(NULL AS ARRAY<STRUCT<a: INT>>)"))), "a: NULL");
    assert_eq!(
        table(tvf.json_tuple(lit(r#"{"a": 1, "b": 2}"#), [lit("b"), lit("a")])),
        "c0,c1: 2,1"
    );
    assert_eq!(table(tvf.stack(lit(2), [1, 2, 3].map(lit))), "col0,col1: 1,2; 3,NULL");
    assert_eq!(
        table(tvf.variant_explode(expr(r#"parse_json('{"k": 1}')"#))?.select("key")),
        "key: k"
    );
    assert_eq!(
        table(tvf.variant_explode_outer(expr("parse_json('[]')"))?.select("pos")),
        "pos: NULL"
    );
    assert!(!tvf.sql_keywords()?.filter("keyword = 'SELECT'")?.is_empty()?);
    assert!(!tvf.collations()?.filter("NAME = 'UTF8_BINARY'")?.is_empty()?);
    Ok(())
}

#[test]
fn mistakes_give_sparks_error_class_and_the_rust_line_in_a_few_lines() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.sql.ansi.enabled", true)?;
    // On Spark 3.5, a cast takes that setting from the active session.
    spark.set_active()?;
    let people = people(&spark)?;
    let bad_cast = people.repartition(2)?.select(col("name").cast("int"))?;
    let folder = tempfile::tempdir()?;
    let (missing, out) = (folder.path().join("absent.csv"), folder.path().join("out"));
    let cases = [
        (people.select("scor").err(), line!(), "UNRESOLVED_COLUMN", "`score`"),
        (people.select(people.col("scor")).err(), line!(), "UNRESOLVED_COLUMN", "`scor`"),
        (people.group_by("tem").count().err(), line!(), "UNRESOLVED_COLUMN", "`team`"),
        (people.na().subset("scor").drop().err(), line!(), "UNRESOLVED_COLUMN", "`score`"),
        (bad_cast.collect().err(), line!(), "CAST_INVALID_INPUT", "try_cast"),
        (bad_cast.write().json(&out).err(), line!(), "CAST_INVALID_INPUT", "try_cast"),
        (spark.read().csv(missing).err(), line!(), "PATH_NOT_FOUND", "absent.csv"),
        (spark.sql("SELEC 1").err(), line!(), "PARSE_SYNTAX_ERROR", "SELEC"),
        (spark.table("absent").err(), line!(), "TABLE_OR_VIEW_NOT_FOUND", "`absent`"),
    ];
    for (error, line, class, words) in cases {
        let text = error.unwrap().to_string();
        assert!(
            text.contains(class) && text.contains(words) && text.contains("Exception"),
            "{text}"
        );
        assert!(text.ends_with(&format!("called from {}:{line}", file!())), "{text}");
        assert!(text.lines().count() <= 6 && text.len() < 800, "{text}");
    }
    assert_eq!(people.count()?, 4);
    Ok(())
}

#[test]
fn each_thread_keeps_its_own_active_session_and_properties() {
    let work = |name: &str| -> Result<()> {
        let spark = spark();
        spark.conf().set("owner", name)?;
        spark.set_active()?;
        spark.spark_context().set_local_property("owner", name)?;
        for _ in 0..1000 {
            assert_eq!(SparkSession::active()?.conf().get("owner")?, name);
            assert_eq!(spark.spark_context().get_local_property("owner")?.unwrap(), name);
        }
        assert_eq!(SparkSession::builder().get_or_create()?.conf().get("owner")?, name);
        Ok(())
    };
    thread::scope(|scope| ["one", "two"].map(|name| _ = scope.spawn(move || work(name).unwrap())));
}

#[test]
fn dropping_a_session_ends_nothing() -> Result<()> {
    let parent = spark();
    for _ in 0..5 {
        assert_eq!(parent.new_session()?.range(10)?.count()?, 10);
    }
    assert_eq!(parent.range(10)?.count()?, 10);
    assert!(!parent.spark_context().is_stopped()?);
    Ok(())
}
