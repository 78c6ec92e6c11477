//! Checks that need a JVM of their own. `rust/tests/frames/apps.rs` runs each part.

use std::fmt::Debug;
use std::process::Command;
use std::time::Duration;
use std::{env, fs, thread};

use firesteel::Result;
use firesteel::jvm::JvmObject;
use firesteel::ml::feature::VectorAssembler;
use firesteel::ml::regression::AftSurvivalRegression;
use firesteel::ml::{Estimator, Transformer};
use firesteel::prelude::*;
use firesteel::sql::{ExplainMode, LogLevel, SparkSessionBuilder};

fn main() -> Result<()> {
    match env::args().skip(1).collect::<Vec<_>>().join(" ").as_str() {
        "first" => first(),
        "offline" => offline(),
        "attached 1" => attached(true),
        "attached 2" => attached(false),
        "overlapping" => overlapping(),
        "overflowing-fit" => overflowing_fit(),
        other => panic!("there is no part {other:?}"),
    }
}

#[track_caller]
fn assert_fails<T: Debug>(result: Result<T>, words: &str) {
    let error = result.unwrap_err();
    assert!(error.message().contains(words), "no {words:?} in: {error}");
}

/// The working directory stands in for the user's home, with its Maven settings and Ivy's cache.
fn with_package() -> Result<SparkSessionBuilder> {
    let home = format!("-Duser.home={}", env::current_dir()?.display());
    Ok(SparkSession::builder().master("local[1]").enable_hive_support().configs([
        ("spark.driver.memory", "700m"),
        ("spark.driver.extraJavaOptions", &home),
        ("spark.jars.packages", "test:outer:1"),
        ("spark.sql.extensions", "fixtures.Answer"),
    ]))
}

/// These labels overflow the loss, so MLlib's optimizer shortens its step, restarts and gives up.
fn overflowing_fit() -> Result<()> {
    let spark = SparkSession::builder().master("local[1]").get_or_create()?;
    let df = spark.sql("SELECT id, exp(id * 100) AS label, 1D AS censor FROM range(0, 6, 1, 1)")?;
    let assembler = VectorAssembler::new().set_input_cols(["id"]).set_output_col("features");
    AftSurvivalRegression::new().set_max_iter(15).fit(&assembler.transform(&df)?).map(drop)
}

fn first() -> Result<()> {
    assert!(SparkSession::get_active_session()?.is_none());
    let misspelt = with_package()?.config("spark.sql.extensions", "fixtures.Anser");
    assert_fails(misspelt.get_or_create(), "fixtures.Anser");
    let unusable = with_package()?.config("spark.sql.shuffle.partitions", "many");
    assert_fails(unusable.get_or_create(), "many");

    let spark = with_package()?.app_name("probe").get_or_create()?;
    let context = spark.spark_context();
    assert_eq!(context.app_name()?, "probe");
    assert!(context.ui_web_url()?.unwrap().starts_with("http://"));
    let jars = context.list_jars()?.join(" ");
    assert!(jars.contains("outer-1.jar") && jars.contains("inner-1.jar"), "{jars}");
    let runtime: JvmObject = spark.jvm().call_static("java.lang.Runtime", "getRuntime", ())?;
    assert!(runtime.call::<i64>("maxMemory", ())? <= 700 << 20);

    let answer = spark.sql("SELECT answer() AS n")?;
    answer.show().and(answer.print_schema()).and(answer.explain())?;
    spark.range(9)?.show_with_rows(2)?;
    answer.print_schema_with_level(1).and(answer.explain_with_mode(ExplainMode::Cost))?;
    answer.write().save_as_table("kept")?;
    late_settings(&spark)?;
    packages_of_one_name_are_both_shipped(&spark)?;
    handles_are_freed(&spark)?;
    shared_state_is_cleared(&spark)?;

    spark.stop().and(spark.stop())?;
    assert!(context.is_stopped()? && answer.count().is_err());
    assert_fails(SparkSession::active(), "there is no session");
    let again = SparkSession::builder().master("local[1]").get_or_create()?;
    assert_eq!(again.range(3)?.count()?, 3);
    assert_fails(SparkSession::builder().enable_hive_support().get_or_create(), "--conf");
    again.stop()?;
    [1, 2].into_iter().try_for_each(broadcast_in_a_new_context)
}

/// It has the same id in each context.
fn broadcast_in_a_new_context(number: i32) -> Result<()> {
    let spark = SparkSession::builder().get_or_create()?;
    let shared = spark.spark_context().broadcast(number)?;
    let read = udf_fn!([shared: firesteel::udf::shared::Broadcast<i32>] || *shared.value());
    assert_eq!(spark.range(1)?.select(read.call())?.collect_as::<i32>()?, [number]);
    spark.stop()
}

fn late_settings(spark: &SparkSession) -> Result<()> {
    with_package()?.get_or_create()?;
    fs::write("late.txt", "late")?;
    fs::copy("mirror/test/inner/1/inner-1.jar", "late.jar")?;
    let late = SparkSession::builder().configs([
        ("spark.driver.memory", "3g"),
        ("spark.executor.memory", "3g"),
        ("spark.sql.shuffle.partitions", "3"),
        ("spark.hadoop.late", "yes"),
        ("spark.files", "late.txt"),
        ("spark.jars", "late.jar"),
    ]);
    late.get_or_create()?;
    let context = spark.spark_context();
    assert_eq!(spark.conf().get("spark.sql.shuffle.partitions")?, "3");
    assert_eq!(context.get_hadoop_conf("late")?.unwrap(), "yes");
    assert_eq!(fs::read(context.added_file("late.txt")?)?, b"late");
    assert!(context.list_jars()?.join(" ").contains("late.jar"));

    let with = |key, value| SparkSession::builder().config(key, value).get_or_create();
    assert_fails(with("spark.sql.extensions", "fixtures.Shout"), "--conf spark.sql.extensions");
    assert_fails(with("spark.jars", "absent.jar"), "absent.jar");
    assert_fails(with("spark.jars.packages", "test:absent:1"), "could not fetch test:absent:1");
    assert_fails(with("spark.jars.packages", "test:absent"), "group:artifact:version");
    Ok(())
}

fn packages_of_one_name_are_both_shipped(spark: &SparkSession) -> Result<()> {
    for group in ["a", "b"] {
        let folder = format!("mirror/mine/{group}/core/1.0");
        fs::create_dir_all(&folder)?;
        fs::copy("late.jar", format!("{folder}/core-1.0.jar"))?;
    }
    let packages = "mine.a:core:1.0,mine.b:core:1.0";
    for _ in 0..2 {
        SparkSession::builder().config("spark.jars.packages", packages).get_or_create()?;
    }
    let jars = spark.spark_context().list_jars()?;
    assert_eq!(jars.iter().filter(|jar| jar.ends_with("core-1.0.jar")).count(), 2, "{jars:?}");
    Ok(())
}

fn handles_are_freed(spark: &SparkSession) -> Result<()> {
    let frame = spark.range(1)?;
    let before = spark.jvm().live_handles()?;
    let churn = || -> Result<()> {
        for i in 0..5000 {
            let column = frame.col("id") + i;
            match i % 50 {
                0 => assert!(frame.select((column, "absent")).is_err()),
                1..25 => drop(spark.jvm().object(column)?),
                _ => drop(frame.limit(1)?),
            }
        }
        Ok(())
    };
    let threads = thread::scope(|scope| [(); 3].map(|()| scope.spawn(churn)).map(|t| t.join()));
    threads.into_iter().try_for_each(|outcome| outcome.unwrap()).and(churn())?;
    assert_eq!(spark.jvm().live_handles()?, before);
    let held = frame.limit(1)?;
    assert_eq!(spark.jvm().live_handles()?, before + 1);
    drop(held);
    Ok(())
}

/// These calls would disturb tests that share a JVM.
fn shared_state_is_cleared(spark: &SparkSession) -> Result<()> {
    spark.catalog().cache_table("kept")?;
    spark.catalog().clear_cache()?;
    assert!(!spark.catalog().is_cached("kept")?);

    let context = spark.spark_context();
    context.set_log_level(LogLevel::Off)?;
    let logger: JvmObject =
        spark.jvm().call_static("org.slf4j.LoggerFactory", "getLogger", ("a",))?;
    assert!(!logger.call::<bool>("isErrorEnabled", ())?);

    let endless = spark.range(i64::MAX)?.filter("hash(id) = id + 0.5")?;
    let job = thread::spawn(move || endless.count());
    while !job.is_finished() {
        context.cancel_all_jobs()?;
        thread::sleep(Duration::from_millis(50));
    }
    assert_fails(job.join().unwrap(), "cancelled");
    Ok(())
}

fn offline() -> Result<()> {
    let spark = with_package()?.get_or_create()?;
    assert_eq!(spark.table("kept")?.filter("n = answer()")?.count()?, 1);
    assert_fails(spark.range(1)?.write().avro("out"), "FIRESTEEL_OFFLINE");
    assert_fails(spark.sql("SELECT * FROM avro.`out`"), "FIRESTEEL_OFFLINE");
    assert_fails(spark.sql("CREATE TABLE t (n INT) USING avro"), "FIRESTEEL_OFFLINE");
    if spark.version() >= "4.0" {
        assert_fails(spark.sql("SELECT to_avro(1)"), "FIRESTEEL_OFFLINE");
        spark.conf().set("spark.sql.scripting.enabled", true)?;
        assert_eq!(spark.sql("BEGIN SELECT 'avro'; END")?.count()?, 1);
        let script = "BEGIN INSERT INTO kept VALUES (7); CREATE TABLE t (n INT) USING avro; END";
        assert_fails(spark.sql(script), "FIRESTEEL_OFFLINE");
        assert_eq!(spark.table("kept")?.filter("n = 7")?.count()?, 1);
    }
    Ok(())
}

fn attached(is_first: bool) -> Result<()> {
    let name = format!("first: {is_first}");
    let builder = SparkSession::builder().app_name(&name).config("spark.ui.enabled", false);
    let spark = builder.configs(is_first.then_some(("of.first", 1))).get_or_create()?;
    assert_eq!(spark.spark_context().app_name()?, name);
    assert_eq!(spark.conf().get_option("of.first")?.is_some(), is_first);
    let numbers = spark.range(3)?;
    numbers.create_temp_view("mine").and(numbers.create_global_temp_view("ours"))?;

    numbers.write().mode(SaveMode::Append).json("relative")?;
    assert!(fs::exists("relative/_SUCCESS")?);
    assert_eq!(spark.read().json("relative")?.count()?, if is_first { 3 } else { 6 });

    assert!(Command::new(env::current_exe()?).arg("overlapping").status()?.success());
    assert_eq!(numbers.count()?, 3);
    if is_first { Ok(()) } else { spark.stop() }
}

fn overlapping() -> Result<()> {
    let spark = SparkSession::builder().get_or_create()?;
    assert!(!spark.catalog().table_exists("mine")?);
    assert_eq!(spark.table("global_temp.ours")?.count()?, 3);
    spark.stop()?;
    assert!(SparkSession::get_active_session()?.is_none());
    Ok(())
}
