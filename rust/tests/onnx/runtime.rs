//! How a worker loads ONNX Runtime and its models.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use firesteel::functions::{count_distinct, max};
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;

use super::model;
use crate::support::spark;

#[udf]
fn process(_after: f64) -> i64 {
    std::process::id().into()
}

#[test]
fn a_model_is_loaded_at_most_once_in_each_worker() -> anyhow::Result<()> {
    let ids = spark().range_with_partitions(0, 100_000, 1, 8)?;
    let scored = ids.select(("id", model("line").predict("id").alias("out")))?;
    let scored =
        scored.select(("id", "out.y", "out.draw", process::call("out.y").alias("worker")))?;
    let scored = scored.local_checkpoint()?;
    assert_eq!(scored.filter("y = 2 * id + 1")?.count()?, 100_000);

    // Each load repeats the first draw of the model's seeded generator.
    let loads = scored.group_by("draw").count()?.agg(max("count"))?.collect_as::<i64>()?[0];
    let workers = scored.agg(count_distinct("worker"))?.collect_as::<i64>()?[0];
    assert!(loads <= workers && workers < 8, "{loads} loads in {workers} workers");
    Ok(())
}

/// ONNX Runtime's threads keep the name of the thread that started them.
#[cfg(target_os = "linux")]
#[udf]
fn threads(_after: &str) -> anyhow::Result<i64> {
    let own = fs::read("/proc/thread-self/comm")?;
    let all = fs::read_dir("/proc/self/task")?.flatten();
    Ok(all.filter(|task| fs::read(task.path().join("comm")).is_ok_and(|name| name == own)).count()
        as i64)
}

#[cfg(target_os = "linux")]
#[test]
fn a_worker_scores_on_one_thread_unless_told_otherwise() -> anyhow::Result<()> {
    let ids = spark().range_with_partitions(0, 4, 1, 4)?;
    let threads = |model: OnnxModel| {
        let same = model.predict(col("id").cast("string")).field("same_text");
        ids.select(threads::call(same))?.collect_as::<i64>()
    };
    assert_eq!(threads(model("text"))?, [1; 4]);
    assert_eq!(threads(model("text").with_threads(3))?, [3; 4]);
    Ok(())
}

/// A library that only says which version of ONNX Runtime it is.
fn stub(folder: &Path, version: &str) -> PathBuf {
    let source = format!(
        r#"#[repr(C)] pub struct Base(extern "C" fn(u32) -> usize, extern "C" fn() -> *const u8);
        extern "C" fn api(_: u32) -> usize {{ 0 }}
        extern "C" fn version() -> *const u8 {{ b"{version}\0".as_ptr() }}
        #[no_mangle] pub extern "C" fn OrtGetApiBase() -> &'static Base {{ &Base(api, version) }}"#
    );
    let (code, library) = (folder.join("stub.rs"), folder.join("libstub"));
    fs::write(&code, source).unwrap();
    let rustc = Command::new("rustc")
        .arg("--crate-type=cdylib")
        .arg(&code)
        .arg("-o")
        .arg(&library)
        .status();
    assert!(rustc.unwrap().success());
    library
}

#[test]
fn a_missing_or_old_library_is_an_error_that_names_it() -> anyhow::Result<()> {
    let (df, folder) = (spark().sql("SELECT 'x' AS text, 1D AS n")?, tempfile::tempdir()?);
    let score = |model: OnnxModel| {
        df.select(model.predict("text").field("same_text"))?.collect_as::<String>()
    };
    let cases = [
        (folder.path().join("absent.so"), "version 1.20 or later"),
        (stub(folder.path(), "1.9.0"), "it is version 1.9.0, which is too old"),
    ];
    for (library, expected) in cases {
        let error = score(model("text").with_runtime_library(&library)).unwrap_err();
        assert!(error.message().contains(library.to_str().unwrap()), "{error}");
        assert!(error.message().contains(expected), "{error}");
    }
    assert_eq!(df.filter(process::call("n").gt(0))?.count()?, 1);
    assert_eq!(score(model("text"))?, ["x"]);
    Ok(())
}
