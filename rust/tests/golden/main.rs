//! Runs Spark's golden SQL files for UDFs and UDAFs with Rust functions in place of its test
//! functions, and compares with the results that Spark recorded. `scripts/golden` fetches them.

mod files;

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use zip::{ZipArchive, ZipWriter};

use crate::files::Statement;

/// Only keeps a query with a ruinous plan from running for hours.
const QUERY_LIMIT: Duration = Duration::from_secs(300);

/// `CREATE FUNCTION` takes a Java class, so the queries of a persistent function keep Spark's.
const JAVA_AGGREGATE: &str = "test/org/apache/spark/sql/MyDoubleAvg.class";

/// The columns of `onek` and `tenk1`, the tables of the Wisconsin benchmark.
const WISCONSIN_COLUMNS: &str = "unique1 INT, unique2 INT, two INT, four INT, ten INT, twenty INT, \
    hundred INT, thousand INT, twothousand INT, fivethous INT, tenthous INT, odd INT, even INT, \
    stringu1 STRING, stringu2 STRING, string4 STRING";

#[derive(Parser)]
struct Options {
    /// The jar of Spark SQL's tests.
    jar: PathBuf,
    /// Runs only the files whose paths contain this.
    #[arg(default_value = "")]
    filter: String,
}

#[derive(serde::Serialize, serde::Deserialize)]
struct CountPresent;

#[udf]
impl Aggregator for CountPresent {
    type Input = String;
    type State = i32;
    type Output = i32;

    fn zero(&self) -> i32 {
        0
    }

    fn update(&self, count: &mut i32, _: String) {
        *count += 1;
    }

    fn merge(&self, count: &mut i32, other: i32) {
        *count += other;
    }

    fn finish(&self, count: i32) -> i32 {
        count
    }
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let scratch = tempfile::tempdir()?;
    let (folder, names) = (scratch.path(), unpack(&options.jar, scratch.path())?);
    let spark = start(folder)?;

    let (mut has_failures, mut queries) = (false, 0);
    for kind in ["udf", "udaf"] {
        let (mut passed, mut total) = (0, 0);
        let prefix = format!("sql-tests/results/{kind}/");
        for name in names.iter().filter(|n| n.starts_with(&prefix) && n.contains(&options.filter)) {
            let outcomes = run_file(&spark, folder, name).with_context(|| name.clone())?;
            passed += outcomes.iter().filter(|&&has_passed| has_passed).count();
            total += outcomes.len();
        }
        println!("{kind} {passed}/{total}");
        has_failures |= passed < total;
        queries += total;
    }
    spark.stop()?;
    ensure!(queries > 0, "no golden file matches {:?}", options.filter);
    Ok(if has_failures { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// Extracts what the check reads, and gives the names of those files in order.
fn unpack(jar: &Path, folder: &Path) -> Result<Vec<String>> {
    let mut jar = ZipArchive::new(File::open(jar).with_context(|| jar.display().to_string())?)?;
    let is_wanted = |name: &&str| {
        let is_golden =
            name.starts_with("sql-tests/") && (name.contains("/udf/") || name.contains("/udaf/"));
        (is_golden || name.starts_with("test-data/postgresql/")) && !name.ends_with('/')
    };
    let mut names = Vec::from_iter(jar.file_names().filter(is_wanted).map(String::from));
    names.sort();
    for name in &names {
        let mut entry = jar.by_name(name)?;
        let path = folder.join(entry.enclosed_name().context("a path leaves the jar")?);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        std::io::copy(&mut entry, &mut File::create(path)?)?;
    }
    // The whole jar would bring data sources whose dependencies are missing.
    let mut classes = ZipWriter::new(File::create(folder.join("aggregate.jar"))?);
    classes.raw_copy_file(jar.by_name(JAVA_AGGREGATE)?)?;
    classes.finish()?.flush()?;
    Ok(names)
}

/// Starts Spark with the settings and the tables that its own suite has.
fn start(folder: &Path) -> Result<SparkSession> {
    let builder = SparkSession::builder().master("local[2]").configs([
        ("spark.sql.warehouse.dir", folder.join("warehouse").to_str().context("not UTF-8")?),
        ("spark.sql.session.timeZone", "America/Los_Angeles"),
        ("spark.sql.shuffle.partitions", "4"),
        ("spark.ui.enabled", "false"),
    ]);
    let spark = builder.get_or_create()?;
    spark.spark_context().set_log_level(firesteel::sql::LogLevel::Off)?;

    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/golden/Suite.scala");
    let jar = folder.join("suite.jar").display().to_string();
    let compiler = spark.jvm().new_object("scala.tools.nsc.MainClass", ())?;
    let is_compiled: bool = compiler.call("process", (["-usejavacp", "-d", &jar, source],))?;
    ensure!(is_compiled, "{source} does not compile");
    spark.spark_context().add_jar(&jar)?;
    spark.spark_context().add_jar(folder.join("aggregate.jar"))?;

    let tables = [
        ("aggtest", "agg", "a INT, b FLOAT"),
        ("onek", "onek", WISCONSIN_COLUMNS),
        ("tenk1", "tenk", WISCONSIN_COLUMNS),
    ];
    for (table, file, columns) in tables {
        let reader = spark.read().schema(columns).option("delimiter", "\t");
        let rows = reader.csv(folder.join(format!("test-data/postgresql/{file}.data")))?;
        rows.write().save_as_table(table)?;
    }
    Ok(spark)
}

/// Says for each query of a file whether it passed under all of the file's settings.
fn run_file(spark: &SparkSession, folder: &Path, name: &str) -> Result<Vec<bool>> {
    let statements = files::statements(&fs::read_to_string(folder.join(name))?)?;
    let input = name.replace("/results/", "/inputs/");
    let input = fs::read_to_string(folder.join(input.trim_end_matches(".out")))?;
    let mut passed = vec![true; statements.len()];
    for settings in files::settings(&input) {
        let suite = new_suite(spark, &settings, name.contains("/postgreSQL/"))?;
        for (statement, passed) in statements.iter().zip(&mut passed) {
            let Err(failure) = within_limit(spark, || check(&suite, statement)) else { continue };
            ensure!(!statement.is_command(), "{}\n{failure}", statement.sql);
            eprintln!("FAILED in {name} with {settings:?}:\n{}\n{failure}\n", statement.sql);
            *passed = false;
        }
    }
    let queries = statements.iter().zip(passed).filter(|(statement, _)| !statement.is_command());
    Ok(queries.map(|(_, passed)| passed).collect())
}

/// A `Suite` on a new session, which has the Rust functions.
fn new_suite(
    spark: &SparkSession,
    settings: &[(&str, &str)],
    is_postgres: bool,
) -> Result<JvmObject> {
    let session = spark.new_session()?;
    for (key, value) in settings {
        session.conf().set(key, *value)?;
    }
    let functions = session.udf();
    if is_postgres {
        session.conf().set("spark.sql.legacy.interval.enabled", true)?;
        functions.register("boolne", udf_fn!(|a: bool, b: bool| a != b))?;
        functions.register("vol", udf_fn!(|text: &str| text))?;
    }
    functions.register("same_text", udf_fn!(|text: Option<&str>| text))?;
    functions.register("count_present", CountPresent.udf())?;
    let suite = session.jvm().new_object("golden.Suite", (&session,))?;
    suite.call::<()>("registerThroughText", ("udf", "same_text", true))?;
    suite.call::<()>("registerThroughText", ("udaf", "count_present", false))?;
    Ok(suite)
}

fn check(suite: &JvmObject, statement: &Statement) -> Result<()> {
    let run = |sql: &str| -> firesteel::Result<(Vec<String>, String)> {
        let mut parts: Vec<Vec<String>> = suite.call("run", (sql,))?;
        let rows = parts.pop().unwrap_or_default().join("\n");
        Ok((parts.pop().unwrap_or_default(), rows.trim().to_owned()))
    };
    if records_a_limit_of_pandas(statement) {
        let (_, rows) = run(&statement.sql)?;
        let (_, expected) = run(&statement.sql.replace("udaf(", "count("))?;
        ensure!(rows == expected, "it gave:\n{rows}\nand the built-in gave:\n{expected}");
        return Ok(());
    }
    let recorded = &statement.output;
    match (run(&statement.sql), statement.error_class()) {
        (Ok((types, rows)), _) => {
            ensure!(rows == *recorded, "it gave:\n{rows}\nand Spark recorded:\n{recorded}");
            ensure!(statement.has_types(&types), "its types {types:?} are not those recorded");
        }
        (Err(error), class) => {
            let is_recorded =
                class.is_some() && error.causes().iter().any(|cause| cause.error_class() == class);
            ensure!(is_recorded, "it failed with:\n{error}\nand Spark recorded:\n{recorded}");
        }
    }
    Ok(())
}

/// Spark recorded `udaf` with a pandas function. That takes no `DISTINCT`, can't stand beside a
/// built-in aggregate, and gives no row for an empty table. A Rust aggregate has none of these
/// limits, so for those seven queries it is compared with the built-in `count`.
fn records_a_limit_of_pandas(statement: &Statement) -> bool {
    let refusals =
        ["INVALID_PANDAS_UDF_PLACEMENT", "INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX"];
    let is_refused = statement.error_class().is_some_and(|class| refusals.contains(&class));
    statement.sql.contains("udaf(") && (is_refused || statement.sql.ends_with("WHERE false"))
}

/// Cancels Spark's jobs if `work` takes longer than the limit.
fn within_limit<T>(spark: &SparkSession, work: impl FnOnce() -> T) -> T {
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while finished.recv_timeout(QUERY_LIMIT) == Err(RecvTimeoutError::Timeout) {
                let _ = spark.spark_context().cancel_all_jobs();
            }
        });
        let outcome = work();
        drop(running);
        outcome
    })
}
