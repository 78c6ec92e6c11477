//! The subcommand `firesteel doctor`.

use std::io::Write;

use anyhow::{Context, ensure};
use firesteel::__private::{cache_root, full_message, onnx_runtime, onnx_runtime_version};
use firesteel::prelude::*;

/// Check Java, Spark, ONNX Runtime and the cache, and run a tiny UDF job
#[derive(clap::Args)]
#[command(
    after_help = "It sees what an app would: JAVA_HOME, SPARK_HOME, ORT_DYLIB_PATH and FIRESTEEL_*."
)]
pub(crate) struct Doctor {}

impl Doctor {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut all_passed = report("cache", check_cache())?;
        let has_spark = report("Spark", check_spark())?;
        all_passed &= has_spark & report("ONNX Runtime", check_onnx_runtime())?;
        if has_spark {
            all_passed &= report("UDF job", check_udf_job())?;
        } else {
            writeln!(std::io::stdout(), "skipped  UDF job: it needs Spark")?;
        }
        ensure!(all_passed, "some checks failed; each says what to do");
        Ok(())
    }
}

/// Prints one line for a check, and says whether it passed.
fn report(what: &str, outcome: anyhow::Result<String>) -> std::io::Result<bool> {
    match &outcome {
        Ok(found) => writeln!(std::io::stdout(), "ok       {what}: {found}")?,
        Err(error) => writeln!(std::io::stdout(), "FAILED   {what}: {}", full_message(&**error))?,
    }
    Ok(outcome.is_ok())
}

fn check_cache() -> anyhow::Result<String> {
    let root = cache_root()?;
    // The cache may not exist yet, so this tests its nearest existing ancestor. It writes real
    // data, since a full disk may still allow an empty file.
    let nearest = root.ancestors().find(|folder| folder.exists()).unwrap_or(&root);
    tempfile::tempfile_in(nearest)
        .and_then(|mut file| file.write_all(&[0; 1 << 16]))
        .with_context(|| {
            format!(
                "set FIRESTEEL_CACHE_DIR to another folder, since {} can't be written",
                root.display()
            )
        })?;
    Ok(root.display().to_string())
}

fn check_spark() -> anyhow::Result<String> {
    let spark = firesteel::__private::Spark::find(None)?;
    // Building the runner jar shows that this Java can run this Spark, unless the jar is cached.
    spark.prepare()?;
    Ok(format!("{}, with Java at {}", spark.home().display(), spark.java().display()))
}

fn check_onnx_runtime() -> anyhow::Result<String> {
    let library = onnx_runtime()?;
    let shown = library.display();
    let version = onnx_runtime_version(&library).with_context(|| {
        format!("delete {shown} and unset ORT_DYLIB_PATH to have a working one fetched, since it does not load")
    })?;
    Ok(format!("{version} at {shown}"))
}

fn check_udf_job() -> anyhow::Result<String> {
    let spark = SparkSession::builder().app_name("firesteel doctor").get_or_create()?;
    let square = udf_fn!(|x: i64| x * x);
    let squares: Vec<i64> = spark.range(4)?.select(square.call("id"))?.collect_as()?;
    ensure!(
        squares == [0, 1, 4, 9],
        "the squares of 0 to 3 came back as {squares:?}; this is a bug in firesteel"
    );
    Ok(format!("ran on Spark {}", spark.version()))
}
