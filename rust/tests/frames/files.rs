//! Reading, writing and moving files.

mod overwrites;

use std::fs;

use firesteel::Result;
use firesteel::prelude::*;

use super::{assert_fails, people, since, table};
use crate::support::spark;

const PEOPLE: &str = "name,team,score: ann,red,3; bob,red,5; cy,blue,8; di,blue,NULL";
const SCHEMA: &str = "name STRING, team STRING, score INT";

#[test]
fn each_format_gives_back_what_was_written() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let at = |name| folder.path().join("a b, é").join(name);
    let people = people(&spark)?.coalesce(1)?;
    let (write, read) = (people.write(), spark.read());
    let typed = spark.read().schema(SCHEMA);

    write.parquet(at("parquet"))?;
    assert_eq!(table(read.parquet(at("parquet"))), PEOPLE);
    assert_eq!(table(read.load(at("parquet"))), PEOPLE);
    write.orc(at("orc"))?;
    assert_eq!(table(read.orc(at("orc"))), PEOPLE);
    write.json(at("json"))?;
    assert_eq!(table(typed.json(at("json"))), PEOPLE);
    let by_options = typed.clone().format("json").option("path", at("json").display());
    assert_eq!(table(by_options.load_source()), PEOPLE);

    let options = [("header", "true"), ("sep", ";")];
    people.write().options(options).csv(at("csv"))?;
    assert_eq!(table(spark.read().options(options).csv(at("csv"))), PEOPLE);
    assert!(table(read.text(at("csv"))).contains("ann;red;3"));
    people.select("name")?.write().text(at("text"))?;
    let bytes = read.binary_file(at("text"))?.select("content")?.collect_as::<Vec<u8>>()?;
    assert_eq!(bytes, [b"ann\nbob\ncy\ndi\n"]);

    if let Some(written) = since("4.0", people.write().option("rowTag", "p").xml(at("xml"))) {
        written?;
        assert_eq!(table(typed.option("rowTag", "p").xml(at("xml"))), PEOPLE);
    }
    people.write().format("noop").mode(SaveMode::Append).save_to_sink()
}

#[test]
fn avro_is_fetched_when_first_used() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("people");
    people(&spark)?.write().avro(&path)?;
    let elsewhere = std::thread::spawn(move || table(spark.read().avro(path)));
    assert_eq!(elsewhere.join().unwrap(), PEOPLE);
    Ok(())
}

#[test]
fn a_script_that_needs_avro_runs_once_on_spark_4() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.sql.scripting.enabled", true)?;
    spark.sql("CREATE TABLE script_log (n INT) USING parquet")?;
    spark.sql(
        "BEGIN INSERT INTO script_log VALUES (1); \
         CREATE TABLE script_avro USING avro AS SELECT 1 x; END",
    )?;
    assert_eq!(spark.table("script_log")?.count()?, 1);
    assert_eq!(spark.table("script_avro")?.count()?, 1);
    Ok(())
}

#[test]
fn text_in_a_frame_is_parsed_like_a_file() -> Result<()> {
    let spark = spark();
    let read = spark.read().schema("n INT, s STRING");
    let lines = |text: &str| spark.create_data_frame([text]);
    assert_eq!(table(read.csv_from(&lines("1,a")?)), "n,s: 1,a");
    assert_eq!(table(read.json_from(&lines(r#"{"s": "a", "n": 1}"#)?)), "n,s: 1,a");
    if let Some(parsed) = since("4.0", read.xml_from(&lines("<ROW><n>1</n><s>a</s></ROW>")?)) {
        assert_eq!(table(parsed), "n,s: 1,a");
    }
    assert_fails(spark.read().schema("n INTEGRAL").csv_from(&lines("1")?), "INTEGRAL");
    Ok(())
}

#[test]
fn several_paths_uris_and_patterns_are_read() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let paths = ["a.txt", "b.txt"].map(|name| folder.path().join(name));
    fs::write(&paths[0], "one")?;
    fs::write(&paths[1], "two")?;
    let both = spark.read().text(&paths)?;
    assert_eq!(table(Ok(both.clone())), "value: one; two");
    assert_eq!(both.input_files()?.len(), 2);
    let names = both.select(both.metadata_column("_metadata").field("file_name").alias("f"));
    assert_eq!(table(names), "f: a.txt; b.txt");
    let pattern = format!("file://{}/b*", folder.path().display());
    assert_eq!(table(spark.read().text(pattern)), "value: two");
    assert_fails(spark.read().text(Vec::<String>::new()), "no path");
    Ok(())
}

#[test]
fn the_save_mode_decides_what_happens_to_earlier_output() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    let save = |value: i32, mode| spark.create_data_frame([value])?.write().mode(mode).save(&path);
    save(1, SaveMode::ErrorIfExists)?;
    assert_fails(save(2, SaveMode::ErrorIfExists), "PATH_ALREADY_EXISTS");
    save(3, SaveMode::Ignore)?;
    save(4, SaveMode::Append)?;
    assert_eq!(table(spark.read().load(&path)), "value: 1; 4");
    save(5, SaveMode::Overwrite)?;
    assert_eq!(table(spark.read().load(&path)), "value: 5");
    Ok(())
}

#[test]
fn a_failed_write_leaves_earlier_output_whole() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    let good = spark.sql("SELECT 'old' AS s, 1 AS day")?;
    good.write().partition_by("day").csv(&path)?;
    let failing = spark.range(1)?.select_expr(["string(raise_error('no' || id))", "1 AS day"])?;
    let write = |frame: &DataFrame, mode| frame.write().mode(mode).partition_by("day");

    assert!(write(&failing, SaveMode::Append).csv(&path).is_err());
    let by_partition =
        write(&failing, SaveMode::Overwrite).option("partitionOverwriteMode", "dynamic");
    assert!(by_partition.csv(&path).is_err());
    assert!(
        write(&good.with_column("s", expr("array(1)"))?, SaveMode::Overwrite).csv(&path).is_err()
    );
    assert!(write(&good.drop("day")?, SaveMode::Overwrite).csv(&path).is_err());
    assert_eq!(table(spark.read().csv(&path)), "_c0,day: old,1");
    // Text can't hold a number, but a folder's name can.
    write(&good, SaveMode::Overwrite).text(&path)
}

#[test]
fn an_empty_path_is_not_the_working_directory() -> Result<()> {
    let spark = spark();
    assert_fails(spark.range(1)?.write().parquet(""), "the path is empty");
    assert_fails(spark.file_system().exists(""), "the path is empty");
    Ok(())
}

#[test]
fn files_are_listed_moved_copied_and_deleted() -> Result<()> {
    let (files, folder) = (spark().file_system(), tempfile::tempdir()?);
    let at = |name| folder.path().join(name);
    files.create_dir_all(at("in/deep"))?;
    files.write(at("in/a b.txt"), "an earlier text")?;
    files.write(at("in/a b.txt"), "hello")?;
    assert!(files.write(at("in/deep"), "a folder is not replaced").is_err());
    let listed = files.list(at("in"))?;
    let kinds: Vec<_> = listed.iter().map(|file| (file.name.as_str(), file.is_dir)).collect();
    assert_eq!(kinds, [("a b.txt", false), ("deep", true)]);
    assert_eq!(files.read(&listed[0].path)?, b"hello");
    let status = files.status(at("in/a b.txt"))?;
    let modified: firesteel::chrono::DateTime<firesteel::chrono::Utc> =
        fs::metadata(at("in/a b.txt"))?.modified()?.into();
    assert_eq!((status.len, status.modified.timestamp()), (5, modified.timestamp()));

    files.copy(at("in"), at("copy"))?;
    assert_fails(files.rename(at("in"), at("copy")), "exists");
    assert_fails(files.rename(at("in"), at("in/deep/in")), "could not move");
    files.rename(at("in"), at("moved"))?;
    assert_fails(files.rename(at("in"), at("other")), "does not exist");
    assert_eq!(files.glob(at("*/*.txt"))?.len(), 2);
    assert_eq!(files.glob(at("absent"))?, []);
    assert_eq!(fs::read(at("moved/a b.txt"))?, b"hello");

    assert!(files.delete(at("moved")).is_err() && files.exists(at("moved/a b.txt"))?);
    assert!(files.delete(at("moved/a b.txt"))? && files.delete_recursive(at("copy"))?);
    assert!(!files.exists(at("copy"))? && !files.delete(at("copy"))?);
    Ok(())
}
