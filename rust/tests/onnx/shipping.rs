//! How long a model's files last. `scripts/soak --age` checks the same on a cluster's executors.

use std::fs;

use anyhow::Result;
use firesteel::functions::array;
use firesteel::jvm::JvmObject;

use super::*;
use crate::support::eventually;
use crate::support::harness::onnx::line_model;

fn line_with(description: &[u8]) -> Result<OnnxModel> {
    Ok(OnnxModel::from_bytes(line_model(description))?)
}

/// The driver's small files, in any folder, whose content ends with `ending`.
fn copies(spark: &SparkSession, ending: &str) -> Vec<PathBuf> {
    fn find(path: PathBuf, ending: &str) -> Vec<PathBuf> {
        if let Ok(entries) = fs::read_dir(&path) {
            return entries.flatten().flat_map(|entry| find(entry.path(), ending)).collect();
        }
        let is_small = path.metadata().is_ok_and(|file| file.len() < 10_000);
        let fits = is_small && fs::read(&path).is_ok_and(|all| all.ends_with(ending.as_bytes()));
        Vec::from_iter(fits.then_some(path))
    }
    let class = "org.apache.spark.sql.rust.worker.Snapshot";
    let folder: JvmObject = spark.jvm().call_static(class, "folder", ()).unwrap();
    find(folder.call::<String>("getPath", ()).unwrap().into(), ending)
}

fn await_no_copies(spark: &SparkSession, ending: &str) {
    eventually(|| {
        spark.jvm().call_static::<()>("java.lang.System", "gc", ()).unwrap();
        copies(spark, ending).is_empty().then_some(())
    });
}

#[test]
fn the_files_of_dropped_models_go_while_those_in_use_stay() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let ids = spark.range_with_partitions(0, 2, 1, 1)?;
    let scored = |rows: &DataFrame, name: &str| {
        anyhow::Ok(rows.select(line_with(name.as_bytes())?.predict("id").field("y"))?)
    };
    spark.udf().register("line", line_with(b"function, in use")?.udf())?;
    scored(&ids, "view, in use")?.create_temp_view("scored")?;
    scored(&ids, "cache, in use")?.cache()?.create_temp_view("cached")?;
    let inbox = folder.path().join("in");
    fs::create_dir(&inbox)?;
    let stream = scored(&spark.read_stream().schema("id LONG").csv(&inbox)?, "stream, in use")?;
    let query = stream.write_stream().format("memory").query_name("streamed").start()?;
    drop(stream);

    for number in 0..70 {
        let frame = scored(&ids, &format!("{number}, dropped"))?;
        if number % 10 == 0 {
            assert_eq!(frame.collect_as::<f64>()?, [1.0, 3.0]);
        }
    }
    let left = copies(&spark, ", dropped").len();
    assert!(left < 60, "{left} files are left, though nobody asked for a collection");
    await_no_copies(&spark, ", dropped");

    assert_eq!(copies(&spark, ", in use").len(), 4);
    fs::write(folder.path().join("ids"), "0\n1\n")?;
    fs::rename(folder.path().join("ids"), inbox.join("ids"))?;
    eventually(|| (spark.table("streamed").unwrap().count().unwrap() == 2).then_some(()));
    query.stop()?;
    for rows in ["line(id).y FROM range(2)", "* FROM scored", "* FROM cached", "* FROM streamed"] {
        assert_eq!(spark.sql(format!("SELECT {rows}"))?.collect_as::<f64>()?, [1.0, 3.0]);
    }
    spark.catalog().drop_temp_view("cached")?;
    Ok(())
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc")]
fn an_idle_worker_unloads_a_dropped_model_which_can_be_shipped_again() -> Result<()> {
    let spark = spark();
    let worker_id = udf_fn!(|_y: f64| i64::from(std::process::id()));
    for _ in 0..2 {
        let y = line_with(b"shipped twice")?.predict("id").field("y");
        let frame = spark.range(1)?.select(worker_id.call(y))?;
        let maps = format!("/proc/{}/maps", frame.collect_as::<i64>()?[0]);
        let file = copies(&spark, "shipped twice").remove(0);
        drop(frame);
        await_no_copies(&spark, "shipped twice");
        let holds = |maps: String| maps.contains(file.to_str().unwrap());
        eventually(|| (!fs::read_to_string(&maps).is_ok_and(holds)).then_some(()));
    }
    Ok(())
}

#[test]
fn the_copies_of_a_model_from_hadoop_go_with_it() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let file = folder.path().join("model.onnx");
    model("outside").save(&file)?;
    let mut weights = fs::read(file.with_file_name("outside_factors.weights"))?;
    weights.extend(b"from Hadoop");
    fs::write(file.with_file_name("outside_factors.weights"), weights)?;

    let y = OnnxModel::load(&spark, &file)?.predict(("a", "b", "c")).field("y");
    assert_eq!(as_text(&values("(1, 2, 3)", "a, b, c"), y)?, ["321.5"]);
    await_no_copies(&spark, "from Hadoop");
    Ok(())
}

#[test]
fn a_large_model_is_sent_once_however_often_it_is_used() -> Result<()> {
    // Sent with each use, it would be over the 2 GiB that one call can hold.
    let result = line_with(&vec![b' '; 40 << 20])?.with_outputs("y")?.predict("id");
    let fields = array(vec![result.field("y"); 60]);
    assert_eq!(spark().range(1)?.select(fields)?.collect_as::<Vec<f64>>()?, [vec![1.0; 60]]);
    Ok(())
}
