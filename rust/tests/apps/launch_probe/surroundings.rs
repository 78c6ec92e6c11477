//! The tasks that show what an app takes from its folder, its variables and its machine.

use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use firesteel::sql::SparkSessionBuilder;

const NAME_CASE: &str = "spark.sql.caseSensitive";

fn text(spark: &SparkSession, sql: &str) -> Result<String> {
    Ok(spark.sql(sql)?.collect_as::<String>()?.concat())
}

#[udf]
fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| "unset".into())
}

fn in_worker(spark: &SparkSession, name: &str) -> Result<String> {
    Ok(spark.range(1)?.select(variable::call(lit(name)))?.collect_as::<String>()?.concat())
}

#[track_caller]
fn assert_refused<T>(result: firesteel::Result<T>, words: &[&str]) {
    let Err(error) = result else { panic!("it was not refused with {words:?}") };
    assert!(words.iter().all(|word| error.message().contains(word)), "{words:?}: {error}");
}

/// Prints one line with what a UDF and SQL see of the app's variables, folder and time zone.
fn report(spark: &SparkSession) -> Result<()> {
    let read = udf_fn!(|_id: i64| fs::read_to_string("whose.txt"));
    let file = spark.range(1)?.select(read.call("id"))?.collect_as::<String>()?.concat();
    println!(
        "WHO={} in SQL {}, BACKEND={}, SCRIPT={}, file of {file}, epoch {}, case-sensitive {}",
        in_worker(spark, "WHO")?,
        text(spark, "SELECT '${env:WHO}'")?,
        in_worker(spark, "BACKEND")?,
        in_worker(spark, "SCRIPT")?,
        text(spark, "SELECT string(timestamp_seconds(0))")?,
        spark.new_session()?.conf().get(NAME_CASE)?,
    );
    Ok(())
}

/// For an app that attaches from another folder. It runs a second one in `other`.
pub(crate) fn elsewhere(other: &str) -> Result<()> {
    let spark = SparkSession::builder().enable_hive_support().config(NAME_CASE, true);
    let spark = spark.get_or_create()?;
    report(&spark)?;
    for sql in [
        "INSERT OVERWRITE DIRECTORY 'out' USING json SELECT 1",
        "INSERT OVERWRITE LOCAL DIRECTORY 'out' USING json SELECT 1",
        "INSERT OVERWRITE DIRECTORY USING json OPTIONS (path 'out') SELECT 1",
        "FROM range(1) INSERT OVERWRITE DIRECTORY 'out' SELECT id",
        "INSERT OVERWRITE json.`out` SELECT 1",
        "CREATE TABLE t USING json LOCATION 'out' AS SELECT 1",
        "CREATE TABLE t USING json OPTIONS (path 'out') AS SELECT 1",
        "CREATE TEMPORARY VIEW v USING json OPTIONS (path 'out')",
        "WITH w AS (SELECT (SELECT count(*) FROM text.`out`)) SELECT * FROM w",
        "LOAD DATA LOCAL INPATH 'out' INTO TABLE t",
    ] {
        assert_refused(spark.sql(sql), &["relative path `out`", "app/out"]);
    }
    assert_refused(spark.table("text.out"), &["relative path `out`"]);
    let to_database = |url| -> firesteel::Result<()> {
        let writer = spark.range(1)?.write().format("jdbc").option("url", url);
        writer.option("dbtable", "t").save_to_sink()
    };
    assert_refused(to_database("jdbc:derby:out;create=true"), &["`out` in a JDBC URL"]);
    to_database("jdbc:derby:memory:out;create=true")?;

    let out = env::current_dir()?.join("out").display().to_string();
    spark.sql(format!("INSERT OVERWRITE DIRECTORY '{out}' USING text SELECT 'new'"))?;
    ensure!(text(&spark, &format!("SELECT * FROM text.`{out}`"))? == "new");
    spark.sql("CREATE DATABASE json")?;
    spark.sql("CREATE TABLE json.out USING parquet AS SELECT 'a table' AS name")?;
    ensure!(text(&spark, "SELECT * FROM json.out")? == "a table");

    let mut second = Command::new(env::current_exe()?);
    second.arg("overlapping").current_dir(other).env("WHO", "second").env_remove("TZ");
    ensure!(second.status()?.success());
    report(&spark)?;
    Ok(spark.stop()?)
}

pub(crate) fn overlapping() -> Result<()> {
    let hive = SparkSession::builder().enable_hive_support().get_or_create();
    assert_refused(hive, &["metastore of another app", "FIRESTEEL_BACKEND_PORT=0"]);
    let spark = SparkSession::builder().get_or_create()?;
    report(&spark)?;
    assert_refused(spark.range(1)?.write().save_as_table("t"), &["warehouse of another app"]);
    spark.range(1)?.write().json("rows")?;
    Ok(spark.stop()?)
}

/// For an app in the JVM's folder, whose Java options come after the JVM has started.
pub(crate) fn at_home() -> Result<()> {
    let with_options =
        |options| SparkSession::builder().config("spark.driver.extraJavaOptions", options);
    assert_refused(with_options("-Duser.language=tr").get_or_create(), &["-Duser.language"]);
    let keytab = SparkSession::builder().config("spark.kerberos.keytab", "/k");
    assert_refused(keytab.get_or_create(), &["--keytab"]);

    let builder = with_options("-Duser.timezone=Asia/Kolkata -Dshop=north");
    let spark = builder.config("spark.executorEnv.BACKEND", "north").get_or_create()?;
    report(&spark)?;
    ensure!(text(&spark, "SELECT '${system:shop}'")? == "north");
    spark.sql("INSERT OVERWRITE DIRECTORY 'mine' USING text SELECT 'new'")?;

    let with = |key, value| SparkSession::builder().config(key, value).get_or_create();
    for (key, value) in [
        ("spark.sql.warehouse.dir", "other"),
        ("spark.sql.globalTempDatabase", "other"),
        ("spark.executorEnv.BACKEND", "south"),
        ("spark.io.encryption.enabled", "true"),
        ("spark.master", "yarn"),
    ] {
        assert_refused(with(key, value), &["already running", &format!("--conf {key}")]);
    }
    assert_refused(with_options("-Dshop=south").get_or_create(), &["-Dshop"]);
    with("spark.sql.warehouse.dir", "./spark-warehouse")?;
    with("spark.io.encryption.enabled", "false")?;
    with("spark.master", "local[7]")?;

    let session_in_udf = udf_fn!(|_id: i64| SparkSession::builder().get_or_create().map(|_| 1));
    let refused = spark.range(1)?.select(session_in_udf.call("id"))?.collect();
    assert_refused(refused, &["can't use a SparkSession", "broadcast"]);
    Ok(spark.stop()?)
}

pub(crate) fn on_cluster() -> Result<()> {
    let builder = SparkSession::builder().master("local-cluster[1,1,1024]");
    let spark = builder.config("spark.executorEnv.SPARK_LOCAL_IP", "127.0.0.1").get_or_create()?;
    println!("WHO={}", in_worker(&spark, "WHO")?);
    Ok(spark.stop()?)
}

/// Prints the variables of a child, and then changes its own before it starts Spark.
pub(crate) fn start_child() -> Result<()> {
    ensure!(Command::new("env").status()?.success());
    // SAFETY: there is no other thread yet.
    unsafe { env::set_var("WHO", "changed") };
    env::set_current_dir("app")?;
    report(&SparkSession::builder().get_or_create()?)
}

/// Reads and writes folders whose names are not ASCII.
pub(crate) fn towns() -> Result<()> {
    let spark = SparkSession::builder().get_or_create()?;
    let rows = spark.read().text("towns")?;
    rows.write().partition_by("town").parquet("copy")?;
    let towns = spark.read().parquet("copy")?.select("town")?.sort("town")?;
    println!("towns {}", towns.collect_as::<String>()?.join(" "));
    println!("WHO={}", in_worker(&spark, "WHO")?);
    Ok(())
}

/// Leaves shuffle files and a stream's temporary checkpoint, and waits for the file `done`.
pub(crate) fn with_private_files(builder: SparkSessionBuilder) -> Result<()> {
    let options = format!(r#"-Djava.io.tmpdir=tmp -Xss4m "-Dpassword={} b\"c""#, env::var("WORD")?);
    let builder = builder.config("spark.driver.extraJavaOptions", &options);
    let builder = builder.config("spark.local.dir", "local").config("spark.ui.port", 0);
    let spark = builder.config("spark.ui.prometheus.enabled", true).get_or_create()?;
    let context = spark.spark_context();
    println!("password {}", text(&spark, "SELECT '${system:password}'")?);
    ensure!(context.get_conf()?["spark.driver.extraJavaOptions"].ends_with(&options));

    let shuffled = spark.range(9)?.repartition(2)?;
    shuffled.collect()?;
    let _query = spark.read_stream().format("rate").load_source()?.write_stream();
    let _query = _query.format("noop").start()?;
    let env: JvmObject = spark.jvm().call_static("org.apache.spark.SparkEnv", "get", ())?;
    let security: JvmObject = env.call("securityManager", ())?;
    println!("RPC needs a secret: {}", security.call::<bool>("isAuthenticationEnabled", ())?);
    super::print_jvm(&spark)?;
    println!("UI at {}\nready", context.ui_web_url()?.unwrap_or_default());
    while !fs::exists("done")? {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    Ok(())
}

/// Is killed while a job and a stream run.
pub(crate) fn be_killed(spark: &SparkSession) -> Result<()> {
    let stream = spark.read_stream().format("rate").load_source()?.write_stream();
    let _query = stream.format("noop").start()?;
    let app = std::process::id() as i32;
    // SAFETY: the app waits for this job, so the id is still its own.
    let kill = udf_fn!([app: i32] |_id: i64| unsafe { libc::kill(app, libc::SIGKILL) });
    let rows = spark.range_with_partitions(0, i64::MAX, 1, 1)?;
    rows.select(kill.call("id"))?.write().format("noop").mode(SaveMode::Append).save_to_sink()?;
    Ok(())
}
