//! Formats written in Rust.

use std::fs;
use std::ops::Range;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::task::{Context, Waker};

use anyhow::{Result, ensure};
use firesteel::arrow::array::RecordBatch;
use firesteel::prelude::*;
use firesteel::udf::sources::{DataSink, DataSource, Options, ReadJob, WriteJob, to_batches};
use serde::{Deserialize, Serialize};

use super::{assert_fails, assert_same};
use crate::support::harness::Background;
use crate::support::{self, eventually, is_running, spark};

#[derive(SparkType)]
struct Multiple {
    n: i64,
    product: (i64, String),
    /// The columns that the source was told are used.
    asked: String,
}

#[derive(Serialize, Deserialize)]
struct Multiples {
    factor: i64,
}

#[udf]
impl DataSource for Multiples {
    type Partition = Range<i64>;

    fn schema(&self, _: &Options) -> Result<StructType> {
        Ok(Multiple::schema())
    }

    fn partitions(&self, job: &ReadJob) -> Result<Vec<Range<i64>>> {
        let end: i64 = job.options().required("rowCount")?;
        Ok((0..end).step_by(5000).map(|start| start..end.min(start + 5000)).collect())
    }

    fn read(
        &self,
        job: &ReadJob,
        rows: Range<i64>,
    ) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        let broken = job.options().optional("broken")?;
        Ok(to_batches(rows.map(move |n| {
            ensure!(Some(n) != broken, "row {n} is torn");
            let product = n * self.factor;
            let asked = job.columns().names().join(" ");
            Ok(Multiple { n, product: (product, product.to_string()), asked })
        })))
    }
}

fn multiples() -> Result<(SparkSession, firesteel::sql::DataFrameReader)> {
    let spark = spark();
    spark.data_source().register("multiples", Multiples { factor: 3 })?;
    let reader = spark.read().format("Multiples");
    Ok((spark, reader))
}

#[test]
fn a_source_is_read_in_partitions_and_told_which_columns_are_used() -> Result<()> {
    let (spark, reader) = multiples()?;
    let frame = reader.clone().option("ROWCOUNT", 12_000).load_source()?;
    assert!(frame.explain_string()?.contains("Multiples"));
    let found = frame.select_expr(["n", "product._2", "spark_partition_id()"])?;
    let expected = ["id", "string(id * 3)", "int(id div 5000)"];
    assert_same(&found, &spark.range(12_000)?.select_expr(expected)?);
    assert_eq!(frame.select(("asked", "n"))?.first_as()?, Some(("n asked".to_owned(), 0_i64)));
    assert_eq!(frame.count()?, 12_000);
    let pairs = frame.alias("a")?.cross_join(&frame.alias("b")?)?.filter("a.n = b.product._1")?;
    assert_eq!(pairs.count()?, 4000);
    assert_eq!(reader.option("rowCount", 0).load_source()?.count()?, 0);
    Ok(())
}

#[test]
fn a_read_that_cannot_work_says_why() -> Result<()> {
    let (spark, reader) = multiples()?;
    let read = |reader: firesteel::sql::DataFrameReader| reader.load_source()?.collect();
    assert_fails(read(reader.clone()), &["`Multiples` failed", "`rowCount` is missing"]);
    assert_fails(read(reader.clone().option("rowCount", "x")), &["`rowCount`", "invalid digit"]);
    let reader = reader.option("rowCount", 3);
    assert_eq!(read(reader.clone().schema("n LONG"))?, [row![0_i64], row![1_i64], row![2_i64]]);
    assert_fails(read(reader.clone().schema("n DOUBLE")), &["column `n`", "Float64"]);
    assert_fails(read(reader.clone().schema("m LONG")), &["(n, product, asked)", "(m)"]);
    assert_fails(read(reader.option("broken", 2)), &["`Multiples` failed", "row 2 is torn"]);

    assert_fails(read(spark.new_session()?.read().format("multiples")), &["multiples"]);
    assert_fails(spark.range(1)?.write().format("multiples").save_to_sink(), &["only a source"]);
    let taken = spark.data_source().register("csv", Multiples { factor: 1 });
    assert_fails(taken, &["Spark has a format `csv`"]);
    Ok(())
}

/// Keeps each partition's sum as a line of one file. It refuses a negative number or total.
#[derive(Serialize, Deserialize)]
struct Sums;

fn target(job: &WriteJob) -> Result<PathBuf> {
    Ok(job.options().required("path")?)
}

#[udf]
impl DataSink for Sums {
    type Written = (String, i64);

    fn exists(&self, job: &WriteJob) -> Result<bool> {
        Ok(target(job)?.exists())
    }

    fn write(&self, job: &WriteJob, batches: Batches) -> Result<(String, i64)> {
        let sum = batches.rows::<i64>()?.sum();
        ensure!(sum >= 0, "{sum} is negative");
        Ok((job.id().to_owned(), sum))
    }

    fn commit(&self, job: &WriteJob, written: Vec<(String, i64)>) -> Result<()> {
        ensure!(job.schema().names() == ["id"], "the column must be `id`");
        assert!(written.iter().all(|(id, _)| id == job.id()));
        let kept = fs::read_to_string(target(job)?).ok().filter(|_| !job.overwrites());
        let added: String = written.iter().map(|(_, sum)| format!("{sum} ")).collect();
        Ok(fs::write(target(job)?, kept.unwrap_or_default() + &added)?)
    }

    fn abort(&self, job: &WriteJob, written: Vec<(String, i64)>) -> Result<()> {
        Ok(fs::write(target(job)?.with_extension("aborted"), written.len().to_string())?)
    }
}

fn save(frame: &DataFrame, mode: SaveMode, file: &Path) -> firesteel::Result<()> {
    frame.spark_session().data_source().register_sink("sums", Sums)?;
    frame.write().format("sums").mode(mode).save(file)
}

#[test]
fn a_sink_commits_each_partition_once_in_every_save_mode() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let (numbers, file) = (spark.range_with_partitions(0, 9, 1, 3)?, folder.path().join("sums"));
    let saved = |frame: &DataFrame, mode| {
        anyhow::Ok(save(frame, mode, &file).map(|()| fs::read_to_string(&file))??)
    };
    assert_eq!(saved(&numbers, SaveMode::ErrorIfExists)?, "3 12 21 ");
    assert_fails(save(&numbers, SaveMode::ErrorIfExists, &file), &["`Sums`", "already exists"]);
    assert_eq!(saved(&numbers, SaveMode::Ignore)?, "3 12 21 ");
    assert_eq!(saved(&numbers.filter("id > 6")?, SaveMode::Append)?, "3 12 21 0 0 15 ");
    assert_eq!(saved(&numbers.coalesce(1)?, SaveMode::Overwrite)?, "36 ");
    assert!(!file.with_extension("aborted").exists());
    let by_id = numbers.write().format("sums").partition_by("id").save(&file);
    assert_fails(by_id, &["`Sums`", "partition_by"]);
    let as_table = numbers.write().format("sums").option("path", file.display().to_string());
    assert_fails(as_table.save_as_table("sums"), &["can't be a table"]);
    assert_eq!(fs::read_to_string(&file)?, "36 ");
    Ok(())
}

#[test]
fn a_write_or_a_commit_that_fails_is_aborted() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let file = folder.path().join("sums");
    for (frame, cause, written) in [
        (spark.range_with_partitions(-5, 0, 1, 1)?, "-15 is negative", "0"),
        (spark.range_with_partitions(0, 4, 1, 2)?.select_expr("id AS x")?, "must be `id`", "2"),
    ] {
        assert_fails(save(&frame, SaveMode::Append, &file), &["`Sums` failed", cause]);
        assert_eq!(fs::read_to_string(file.with_extension("aborted"))?, written);
        assert!(!file.exists());
    }
    Ok(())
}

/// Keeps nothing.
#[derive(Serialize, Deserialize)]
struct Drain;

#[udf]
impl DataSink for Drain {
    type Written = usize;

    fn write(&self, _: &WriteJob, batches: Batches) -> Result<usize> {
        Ok(batches.map(|batch| batch.num_rows()).sum())
    }

    fn commit(&self, _: &WriteJob, written: Vec<usize>) -> Result<()> {
        ensure!(written.iter().sum::<usize>() == 1, "rows were lost");
        Ok(())
    }
}

#[test]
fn a_sink_takes_the_types_that_files_cannot_on_spark_4() -> Result<()> {
    let spark = spark();
    spark.data_source().register_sink("drain", Drain)?;
    Ok(spark.sql("SELECT INTERVAL 1 DAY AS d")?.write().format("drain").save_to_sink()?)
}

/// Its step of this name notes its worker's id in the file `path`, and waits while that is there.
#[derive(Serialize, Deserialize)]
struct Stalls(String);

impl Stalls {
    fn step(&self, name: &str, options: &Options) -> Result<()> {
        let file: PathBuf = options.required("path")?;
        if name == self.0 {
            fs::write(&file, std::process::id().to_string())?;
            while file.exists() {
                std::thread::sleep(std::time::Duration::from_millis(10));
            }
            fs::write(file.with_extension("ended"), name)?;
        }
        Ok(())
    }
}

#[udf]
impl DataSource for Stalls {
    type Partition = ();

    fn schema(&self, options: &Options) -> Result<StructType> {
        self.step("schema", options).map(|()| Multiple::schema())
    }

    fn partitions(&self, job: &ReadJob) -> Result<Vec<()>> {
        self.step("partitions", job.options()).map(|()| Vec::new())
    }

    fn read(&self, _: &ReadJob, (): ()) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        Ok(std::iter::empty())
    }
}

#[udf]
impl DataSink for Stalls {
    type Written = ();

    fn exists(&self, job: &WriteJob) -> Result<bool> {
        self.step("exists", job.options()).map(|()| false)
    }

    fn write(&self, job: &WriteJob, _: Batches) -> Result<()> {
        self.step("write", job.options())
    }

    fn abort(&self, job: &WriteJob, _: Vec<()>) -> Result<()> {
        Ok(fs::write(target(job)?.with_extension("aborted"), "")?)
    }

    fn commit(&self, job: &WriteJob, _: Vec<()>) -> Result<()> {
        self.step("commit", job.options())
    }
}

/// Drops the future of a copy once `step` is under way, and gives the id of that step's worker.
fn cancel_in(step: &str, file: &Path) -> Result<u32> {
    let (spark, path) = (spark(), file.to_owned());
    spark.data_source().register("stalls", Stalls(step.to_owned()))?;
    spark.data_source().register_sink("stalls", Stalls(step.to_owned()))?;
    let reader = spark.read().format("stalls");
    let mut copy = spark.run_async(move || reader.load(&path)?.write().format("stalls").save(path));
    assert!(Pin::new(&mut copy).poll(&mut Context::from_waker(Waker::noop())).is_pending());
    Ok(eventually(|| fs::read_to_string(file).ok()?.parse().ok()))
}

#[test]
fn a_dropped_future_ends_a_step_on_the_driver_but_not_a_commit() -> Result<()> {
    let folder = tempfile::tempdir()?;
    // The commit is first, so that the others give its cancelling time to do harm.
    let commit = folder.path().join("commit");
    cancel_in("commit", &commit)?;
    for step in ["schema", "partitions", "exists"] {
        let worker = cancel_in(step, &folder.path().join(step))?;
        eventually(|| (!is_running(worker)).then_some(()));
    }
    fs::remove_file(&commit)?;
    eventually(|| commit.with_extension("ended").exists().then_some(()));
    Ok(())
}

#[test]
fn a_write_that_is_dropped_or_cancelled_is_aborted() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    spark.data_source().register_sink("stalls", Stalls("write".to_owned()))?;
    let writer = spark.range_with_partitions(0, 1, 1, 1)?.write().format("stalls");
    let appears = |file: &Path| eventually(|| file.exists().then_some(()));

    let file = folder.path().join("dropped");
    let mut write = writer.save_async(&file);
    assert!(Pin::new(&mut write).poll(&mut Context::from_waker(Waker::noop())).is_pending());
    appears(&file);
    drop(write);
    appears(&file.with_extension("aborted"));

    let (file, context) = (folder.path().join("cancelled"), spark.spark_context());
    let outcome = std::thread::scope(|scope| {
        let write =
            scope.spawn(|| context.add_job_tag("stalled").and_then(|()| writer.save(&file)));
        appears(&file);
        context.cancel_jobs_with_tag("stalled").map(|()| write.join().unwrap())
    });
    assert_fails(outcome?, &["cancelled"]);
    assert!(file.with_extension("aborted").exists());
    Ok(())
}

/// Waits until the probe's sink is writing, and gives what its steps have left after `signal`.
fn steps_after(command: &mut std::process::Command, signal: fn(&Background)) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let steps = folder.path().join("steps");
    let mut app = Background::start(command.arg(folder.path()).process_group(0));
    app.until(|_| steps.exists().then_some(()));
    signal(&app);
    app.child.wait()?;
    Ok(eventually(|| fs::read_to_string(&steps).ok().filter(|text| text.ends_with("ed\n"))))
}

/// The probe first checks what else needs a JVM of its own.
#[test]
fn ctrl_c_aborts_a_write_and_a_format_gets_its_own_text_and_broadcast() -> Result<()> {
    let ctrl_c = |app: &Background| {
        // SAFETY: the child leads the group, and has not been waited for, so the id is its own.
        _ = unsafe { libc::kill(-(app.child.id() as i32), libc::SIGINT) };
    };
    assert_eq!(
        steps_after(support::example("format_probe").arg("all"), ctrl_c)?,
        "write aborted\n"
    );
    Ok(())
}

#[test]
fn sigterm_to_spark_submit_aborts_a_write() -> Result<()> {
    let mut submit = support::spark_submit(&["--master", "local[1]"]);
    submit.arg(support::example_path("format_probe")).arg("write");
    assert_eq!(steps_after(&mut submit, |app| app.signal(libc::SIGTERM))?, "write aborted\n");
    Ok(())
}

/// Numbers, a line for each, in the file that the option `path` or `table` names. It has no `exists`.
#[derive(Serialize, Deserialize)]
struct Lines;

fn lines_file(options: &Options) -> Result<&str> {
    let name = options.get("path").or(options.get("table"));
    Ok(name.ok_or(anyhow::anyhow!("no file is named"))?.split("://").last().unwrap())
}

#[udf]
impl DataSource for Lines {
    type Partition = String;

    fn schema(&self, _: &Options) -> Result<StructType> {
        Ok("value BIGINT".parse()?)
    }

    fn partitions(&self, job: &ReadJob) -> Result<Vec<String>> {
        Ok(vec![fs::read_to_string(lines_file(job.options())?)?])
    }

    fn read(&self, _: &ReadJob, text: String) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        Ok(to_batches(text.lines().map(str::parse).collect::<Result<Vec<i64>, _>>()?))
    }
}

#[udf]
impl DataSink for Lines {
    type Written = String;

    fn write(&self, _: &WriteJob, batches: Batches) -> Result<String> {
        Ok(batches.rows::<i64>()?.map(|n| format!("{n}\n")).collect())
    }

    fn commit(&self, job: &WriteJob, parts: Vec<String>) -> Result<()> {
        let file = lines_file(job.options())?;
        let kept = fs::read_to_string(file).ok().filter(|_| !job.overwrites());
        Ok(fs::write(file, kept.unwrap_or_default() + &parts.concat())?)
    }
}

fn with_lines() -> Result<SparkSession> {
    let spark = spark();
    spark.data_source().register("lines", Lines)?;
    spark.data_source().register_sink("lines", Lines)?;
    Ok(spark)
}

#[test]
fn a_sink_without_exists_does_not_touch_a_path_that_is_there() -> Result<()> {
    let (spark, folder) = (with_lines()?, tempfile::tempdir()?);
    let writer = |rows| anyhow::Ok(spark.range(rows)?.write().format("lines"));
    for (name, scheme) in [("plain", ""), ("uri", "file://")] {
        let file = folder.path().join(name);
        let path = format!("{scheme}{}", file.display());
        writer(2)?.save(&path)?;
        assert_fails(writer(5)?.save(&path), &["`Lines`", "already exists"]);
        assert_fails(writer(5)?.option("path", &path).save_to_sink(), &["already exists"]);
        writer(5)?.mode(SaveMode::Ignore).save(&path)?;
        assert_eq!(fs::read_to_string(&file)?, "0\n1\n");
    }
    let in_database = folder.path().join("table");
    writer(1)?.save(format!("mydb://{}", in_database.display()))?;
    assert_eq!(fs::read_to_string(in_database)?, "0\n");
    Ok(())
}

#[test]
fn a_write_to_a_sink_refreshes_the_cache_of_its_source_alone() -> Result<()> {
    let (spark, folder) = (with_lines()?, tempfile::tempdir()?);
    for key in ["path", "table"] {
        let file = folder.path().join(key).display().to_string();
        let load = || spark.read().format("lines").option(key, &file).load_source();
        let save = |rows, mode| {
            spark.range(rows)?.write().format("lines").mode(mode).option(key, &file).save_to_sink()
        };
        save(2, SaveMode::Overwrite)?;
        let odd = || load()?.filter("value % 2 = 1");
        assert_eq!((odd()?.cache()?.count()?, load()?.cache()?.count()?), (1, 2));
        save(5, SaveMode::Overwrite)?;
        assert_eq!((odd()?.count()?, load()?.count()?), (2, 5));
        save(3, SaveMode::Append)?;
        assert_eq!((odd()?.count()?, load()?.count()?), (3, 8));
        odd()?.unpersist().and(load()?.unpersist())?;
    }

    let file = folder.path().join("path");
    let cached = spark.read().format("lines").load(&file)?.cache()?;
    assert_eq!(cached.count()?, 8);
    fs::write(&file, "")?;
    cached.write().format("lines").save(folder.path().join("copy"))?;
    assert_eq!(cached.count()?, 8, "a write to another path must keep the cache");
    Ok(cached.unpersist().map(drop)?)
}
