//! An overwrite of files leaves either the earlier output or exactly the new one.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::task::{Context, Waker};

use anyhow::Result;
use firesteel::ml::feature::{StringIndexer, StringIndexerModel};
use firesteel::ml::{Estimator, Params};
use firesteel::prelude::*;
use firesteel::sql::DataFrameWriter;

use crate::frames::{assert_fails, endless, table};
use crate::support::{eventually, spark};

const PROTOCOL: &str = "spark.sql.sources.commitProtocolClass";

/// A row of `value` for each of the days.
fn days(spark: &SparkSession, value: &str, days: std::ops::Range<i64>) -> Result<DataFrame> {
    let days = spark.range_with_partitions(days.start, days.end, 1, 1)?;
    Ok(days.select((lit(value).alias("value"), col("id").cast("int").alias("day")))?)
}

/// Three tasks, for the days 1 to 3. The last starts only when another has finished, and fails.
fn failing(spark: &SparkSession) -> Result<DataFrame> {
    let value = "if(id = 3, raise_error('torn'), 'new') AS value";
    Ok(spark.range_with_partitions(1, 4, 1, 3)?.select_expr([value, "int(id) AS day"])?)
}

fn overwrite(frame: &DataFrame) -> DataFrameWriter {
    frame.write().mode(SaveMode::Overwrite)
}

/// Every file with its content, apart from those that a failed job's last tasks may still be writing.
fn files(path: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    if path.is_file() {
        return [(path.to_owned(), fs::read(path).unwrap())].into();
    }
    let entries = fs::read_dir(path).unwrap().map(Result::unwrap);
    let is_staged = |name: &str| name == "_temporary" || name.starts_with(".spark-staging");
    let entries = entries.filter(|entry| !is_staged(&entry.file_name().to_string_lossy()));
    entries.flat_map(|entry| files(&entry.path())).collect()
}

/// The names in a folder, with any of Spark's data files as `part` and without their checksums.
fn names(folder: &Path) -> String {
    let names =
        fs::read_dir(folder).unwrap().map(|e| e.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = (names.filter(|name| !name.ends_with(".crc")))
        .map(|name| if name.starts_with("part-") { "part".into() } else { name })
        .collect();
    names.sort();
    names.join(" ")
}

#[test]
fn a_failed_overwrite_keeps_the_earlier_files_and_a_good_one_only_the_new() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let xml = (spark.version() >= "4").then_some("xml");
    for format in ["parquet", "orc", "json", "csv", "text", "avro"].into_iter().chain(xml) {
        let path = folder.path().join(format);
        let save = |frame: DataFrame| {
            overwrite(&frame.select("value")?).format(format).option("rowTag", "row").save(&path)
        };
        save(days(&spark, "old", 0..2)?)?;
        let before = files(&path);
        assert_fails(save(failing(&spark)?), "torn");
        assert_eq!(files(&path), before, "{format}");

        save(days(&spark, "new", 0..1)?)?;
        let read = spark.read().format(format).option("rowTag", "row").schema("value STRING");
        assert_eq!(table(read.load(&path)), "value: new", "{format}");
    }
    Ok(())
}

/// Leaves a file where Spark keeps a finished task's until its job commits, and gives its path.
fn finished_task_of_another_job(output: &Path) -> Result<PathBuf> {
    let task = output.join("_temporary/0/task_202401010000001_0001_m_000007");
    fs::create_dir_all(&task)?;
    fs::write(task.join("part-7"), "uncommitted")?;
    Ok(task.join("part-7"))
}

#[test]
fn an_append_neither_commits_nor_deletes_another_jobs_files() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    let append =
        |frame: DataFrame| frame.select("value")?.write().mode(SaveMode::Append).text(&path);
    append(days(&spark, "first", 0..1)?)?;
    assert_eq!(names(&path), "_SUCCESS part");

    let uncommitted = finished_task_of_another_job(&path)?;
    assert_fails(append(failing(&spark)?), "torn");
    append(days(&spark, "second", 0..1)?)?;
    assert_eq!(table(spark.read().text(&path)), "value: first; second");
    assert!(uncommitted.exists());
    Ok(())
}

#[test]
fn a_good_overwrite_leaves_nothing_of_a_killed_job_or_of_other_files() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    finished_task_of_another_job(&path)?;
    fs::create_dir(path.join("_spark_metadata"))?;
    for name in [".hidden", "12:30.txt", "50% [a].txt", "_SUCCESS"] {
        fs::write(path.join(name), "old")?;
    }
    overwrite(&days(&spark, "new", 0..1)?.select("value")?).text(&path)?;
    assert_eq!(names(&path), "_SUCCESS part");
    assert_eq!(table(spark.read().text(&path)), "value: new");

    overwrite(&days(&spark, "none", 0..0)?).partition_by("day").text(&path)?;
    assert_eq!((names(&path), names(folder.path())), ("_SUCCESS".into(), "out".into()));
    Ok(())
}

#[test]
fn partitions_are_replaced_only_by_an_overwrite_that_succeeds() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    // With no format on this list, Spark reads through its second kind of file source.
    spark.conf().set("spark.sql.sources.useV1SourceList", "")?;
    for (mode, expected) in [("static", "new,1; new,2"), ("dynamic", "new,1; new,2; old,0")] {
        let path = folder.path().join(mode);
        let save = |frame: DataFrame| {
            overwrite(&frame).option("partitionOverwriteMode", mode).partition_by("day").json(&path)
        };
        save(days(&spark, "old", 0..2)?)?;
        let before = files(&path);
        assert_fails(save(failing(&spark)?), "torn");
        assert_eq!(files(&path), before);
        save(days(&spark, "new", 1..3)?)?;
        assert_eq!(table(spark.read().json(&path)), format!("value,day: {expected}"));
    }
    Ok(())
}

#[test]
fn a_cancelled_overwrite_keeps_the_earlier_files() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    days(&spark, "old", 0..1)?.write().parquet(&path)?;
    let before = files(&path);
    let mut write = overwrite(&endless(&spark)?).parquet_async(&path);
    assert!(Pin::new(&mut write).poll(&mut Context::from_waker(Waker::noop())).is_pending());
    let tasks = || spark.file_system().glob(path.join("_temporary/*/_temporary/*")).unwrap().len();
    eventually(|| (tasks() > 0).then_some(()));
    drop(write);
    eventually(|| (tasks() == 0).then_some(()));
    assert_eq!(files(&path), before);
    Ok(())
}

#[test]
fn a_commit_that_fails_puts_the_earlier_files_back() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    days(&spark, "old", 0..2)?.write().partition_by("day").parquet(&path)?;
    let before = files(&path);
    // Parquet's committer reads this only after it has moved the new files into place.
    let writer = overwrite(&days(&spark, "new", 1..3)?).partition_by("day");
    assert_fails(writer.option("parquet.summary.metadata.level", "odd").parquet(&path), "ODD");
    assert_eq!((files(&path), names(&path)), (before, "_SUCCESS day=0 day=1".into()));
    Ok(())
}

#[test]
fn a_query_may_overwrite_what_it_reads() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    let read = |path: &Path| spark.read().option("header", true).csv(path);
    let step = |frame: DataFrame, path: &Path| {
        let longer = frame.select_expr("value || '!' AS value")?.coalesce(1)?;
        overwrite(&longer).option("header", true).csv(path)?;
        anyhow::Ok(read(path)?.collect_as::<String>()?.join(" "))
    };

    fs::write(&path, "value\na\n")?;
    assert_fails(overwrite(&failing(&spark)?.coalesce(1)?).csv(&path), "torn");
    assert_eq!(step(read(&path)?, &path)?, "a!", "a file becomes a folder");
    assert_eq!(step(read(&path)?, &path)?, "a!!");
    read(&path)?.create_temp_view("input")?;
    assert_eq!(step(spark.table("input")?, &path)?, "a!!!");
    let cached = read(&path)?.cache()?;
    assert_eq!(step(cached.clone(), &path)?, "a!!!!");
    cached.unpersist()?;
    let options = firesteel::sniff::CsvOptions::new().header(true);
    assert_eq!(
        step(spark.read().sniff_csv_with_options(&path, &options)?.to_df(), &path)?,
        "a!!!!!"
    );
    assert_eq!(names(folder.path()), "out");

    assert_eq!(step(read(&path)?, folder.path())?, "a!!!!!!", "into the parent");
    overwrite(&days(&spark, "b", 0..2)?).partition_by("day").option("header", true).csv(&path)?;
    assert_eq!(step(read(&path)?.filter("day = 1")?, &path.join("day=1"))?, "b!", "into a child");
    assert_eq!(table(read(&path)), "value,day: b!,1; b,0");
    Ok(())
}

#[test]
fn a_failed_insert_overwrite_keeps_a_tables_partitions_and_a_directory() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let location = |name| folder.path().join(name).display().to_string();
    failing(&spark)?.create_temp_view("failing")?;
    days(&spark, "old", 0..2)?.write().partition_by("day").save_as_table("inserted")?;
    spark.sql(format!(
        "ALTER TABLE inserted ADD PARTITION (day = 2) LOCATION '{}'",
        location("2")
    ))?;
    spark.sql("INSERT INTO inserted VALUES ('old', 2)")?;

    assert_fails(overwrite(&failing(&spark)?).insert_into("inserted"), "torn");
    let into_day = "INSERT OVERWRITE inserted PARTITION (day = 1) SELECT";
    assert_fails(spark.sql(format!("{into_day} value FROM failing")), "torn");
    assert_eq!(table(spark.table("inserted")), "value,day: old,0; old,1; old,2");
    spark.sql(format!("{into_day} 'new'"))?;
    assert_eq!(table(spark.table("inserted")), "value,day: new,1; old,0; old,2");
    overwrite(&days(&spark, "last", 1..3)?).insert_into("inserted")?;
    assert_eq!(table(spark.table("inserted")), "value,day: last,1; last,2");

    for (name, clause) in [("spark", "USING text"), ("hive", "STORED AS TEXTFILE")] {
        let into = format!("INSERT OVERWRITE DIRECTORY '{}' {clause} SELECT", location(name));
        spark.sql(format!("{into} 'old'"))?;
        assert_fails(spark.sql(format!("{into} value FROM failing")), "torn");
        assert_eq!(table(spark.read().text(location(name))), "value: old");
    }
    Ok(())
}

#[test]
fn save_as_table_replaces_a_table_only_when_it_succeeds() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let database = folder.path().join("replaced");
    spark.sql(format!("CREATE DATABASE replaced LOCATION '{}'", database.display()))?;
    spark.catalog().set_current_database("replaced")?;
    spark.conf().set("hive.exec.dynamic.partition.mode", "nonstrict")?;
    let external = Some(folder.path().join("external").display().to_string());
    for (name, format, path) in
        [("managed", "parquet", None), ("external", "json", external), ("serde", "hive", None)]
    {
        let save = |frame: DataFrame| {
            let writer = overwrite(&frame).format(format).partition_by("day");
            writer.options(path.iter().map(|path| ("path", path))).save_as_table(name)
        };
        save(days(&spark, "old", 0..2)?)?;
        assert_fails(save(failing(&spark)?.coalesce(1)?), "torn");
        assert_eq!(table(spark.table(name)?.cache()), "value,day: old,0; old,1", "{name}");
        save(days(&spark, "new", 1..3)?)?;
        assert_eq!(table(spark.table(name)), "value,day: new,1; new,2", "{name}");
        save(spark.table(name)?.with_column_renamed("value", "word")?.filter("day = 2")?)?;
        assert_eq!(table(spark.table(name)), "word,day: new,2", "{name}");
    }
    assert_eq!(names(&database), "managed serde");
    assert_eq!(
        table(spark.sql("SHOW TABLES")?.select("tableName")),
        "tableName: external; managed; serde"
    );

    // Without its path, an external table becomes a managed one, as in Spark.
    overwrite(&days(&spark, "moved", 0..1)?).save_as_table("external")?;
    assert_eq!(table(spark.table("external")), "value,day: moved,0");

    // Dropping the managed table must not take the new rows with it.
    let in_place =
        overwrite(&days(&spark, "own", 0..1)?).option("path", database.join("managed").display());
    in_place.save_as_table("managed")?;
    assert_eq!(table(spark.table("managed")), "value,day: own,0");
    assert_fails(
        overwrite(&days(&spark, "x", 0..1)?).save_as_table("managed"),
        "LOCATION_ALREADY_EXISTS",
    );
    assert_eq!(table(spark.table("managed")), "value,day: own,0");
    Ok(spark.sql("DROP DATABASE replaced CASCADE").map(drop)?)
}

#[test]
fn creating_a_table_does_not_delete_the_files_of_an_earlier_run() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().display();
    let writer = days(&spark, "a", 0..1)?.write().option("path", &path);
    let save = |mode| writer.clone().mode(mode).save_as_table("forgotten");
    save(SaveMode::Append).and(save(SaveMode::Append))?;
    // The next run of an app without a metastore finds the files, and no table.
    spark.sql("DROP TABLE forgotten")?;
    let create = format!("CREATE TABLE IF NOT EXISTS forgotten USING parquet LOCATION '{path}'");
    assert_fails(save(SaveMode::Append), "would delete the files");
    assert_fails(save(SaveMode::Ignore), "would delete the files");
    assert_fails(spark.sql(format!("{create} AS SELECT 1 AS n")), "would delete the files");

    spark.sql(create)?;
    save(SaveMode::Append)?;
    assert_eq!(spark.table("forgotten")?.count()?, 3);
    spark.sql("DROP TABLE forgotten")?;
    save(SaveMode::Overwrite)?;
    assert_eq!(spark.table("forgotten")?.count()?, 1);
    Ok(spark.sql("DROP TABLE forgotten").map(drop)?)
}

#[test]
fn a_chosen_protocol_or_committer_is_left_alone_but_may_not_delete_the_input() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("out");
    let version = "mapreduce.fileoutputcommitter.algorithm.version";
    for value in ["old", "new"] {
        overwrite(&days(&spark, value, 0..1)?).option(version, 2).parquet(&path)?;
    }
    let own = overwrite(&spark.read().parquet(&path)?);
    assert_fails(own.clone().option(version, 2).parquet(&path), "would delete first");

    let sparks = "org.apache.spark.sql.execution.datasources.SQLHadoopMapReduceCommitProtocol";
    spark.set_active()?;
    SparkSession::builder().config(PROTOCOL, sparks).get_or_create()?;
    assert_eq!(SparkSession::builder().get_or_create()?.conf().get(PROTOCOL)?, sparks);
    assert_fails(own.parquet(&path), "would delete first");
    assert_fails(own.parquet(folder.path()), "would delete first");
    let kept = spark.read().parquet(&path)?.local_checkpoint()?;
    own.parquet(folder.path().join("out2")).and(overwrite(&kept).parquet(&path))?;
    assert_eq!(table(spark.read().parquet(&path)), "value,day: new,0");
    Ok(())
}

#[test]
fn a_saved_model_is_replaced_only_by_a_whole_one() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let path = folder.path().join("model");
    let indexer = StringIndexer::new().set_input_col("value").set_output_col("index");
    let save = |value| {
        anyhow::Ok(indexer.fit(&days(&spark, value, 0..1)?)?.write(&spark).overwrite().save(&path))
    };
    save("old")??;
    let before = files(&path);
    // The model's metadata is written, and then its Parquet can't be.
    spark.conf().set("parquet.block.size", "vast")?;
    assert_fails(save("new")?, "vast");
    assert_eq!(files(folder.path()), before);

    spark.conf().unset("parquet.block.size")?;
    save("new")??;
    assert_eq!(StringIndexerModel::load(&spark, &path)?.labels_array()?, [["new"]]);
    assert_eq!(names(folder.path()), "model");
    Ok(())
}
