//! An app for the tests of starting, ending and deploying. Its first argument says what it does.

#[path = "launch_probe/surroundings.rs"]
mod surroundings;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, bail, ensure};
use firesteel::functions::sum;
use firesteel::jvm::JvmObject;
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;
use firesteel::udf::shared::{Broadcast, SparkFiles};
use signal_hook::consts::SIGINT;

fn main() -> Result<()> {
    println!("banner");
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let spark = || SparkSession::builder().get_or_create();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["exit", status] => std::process::exit(status.parse()?),
        ["threads"] => threads(&spark()?),
        ["panic"] => threads(&spark()?).map(|()| panic!("on purpose")),
        ["stuck", pid_file] => stuck(&spark()?, pid_file.into()),
        ["visit"] => visit(&spark()?),
        ["stop-half-way"] => stop_half_way(&spark()?),
        ["job", output] => job(&spark()?, output),
        ["natives", output] => natives(&spark()?, output),
        ["retry", remedy] => retry(&spark()?, remedy),
        ["held-open"] => held_open(&spark()?),
        ["hold", events] => hold(events),
        ["executors", binaries @ ..] => executors(&spark()?, binaries),
        ["elsewhere", other] => surroundings::elsewhere(other),
        ["overlapping"] => surroundings::overlapping(),
        ["at-home"] => surroundings::at_home(),
        ["on-cluster"] => surroundings::on_cluster(),
        ["start-child"] => surroundings::start_child(),
        ["towns"] => surroundings::towns(),
        ["private-files"] => surroundings::with_private_files(SparkSession::builder()),
        ["open-ui"] => {
            let choices = [("spark.ui.filters", ""), ("spark.authenticate", "false")];
            surroundings::with_private_files(SparkSession::builder().configs(choices))
        }
        ["be-killed"] => surroundings::be_killed(&spark()?),
        other => bail!("{other:?} is no task"),
    }
}

fn jvm_pid(spark: &SparkSession) -> Result<i64> {
    let jvm: JvmObject = spark.jvm().call_static("java.lang.ProcessHandle", "current", ())?;
    Ok(jvm.call("pid", ())?)
}

fn print_jvm(spark: &SparkSession) -> Result<()> {
    println!("process {}", jvm_pid(spark)?);
    Ok(())
}

#[udf]
fn loud(x: i64) -> std::io::Result<i64> {
    if x == 0 {
        let megabyte = |letter: &str| (letter.repeat(1023) + "\n").repeat(1024);
        std::io::stdout().write_all(megabyte("o").as_bytes())?;
        std::io::stderr().write_all(megabyte("e").as_bytes())?;
        tracing::info!("traced in a worker");
    }
    Ok(std::process::id().into())
}

/// Returns without stopping the session.
fn threads(spark: &SparkSession) -> Result<()> {
    print_jvm(spark)?;
    let workers = |start: i64| {
        spark.range_with_start(start, start + 2)?.select(loud::call("id"))?.collect_as::<i64>()
    };
    std::thread::scope(|scope| {
        for thread in [0, 2, 4, 6].map(|start| scope.spawn(move || workers(start))) {
            thread.join().unwrap()?.iter().for_each(|pid| println!("process {pid}"));
        }
        Ok(())
    })
}

fn stuck(spark: &SparkSession, pid_file: PathBuf) -> Result<()> {
    print_jvm(spark)?;
    spark.range(1)?.create_global_temp_view("of_the_stuck_app")?;
    let never = udf_fn!([pid_file: PathBuf] || -> std::io::Result<i64> {
        std::fs::write(&pid_file, std::process::id().to_string())?;
        loop {
            std::thread::park();
        }
    });
    spark.range(1)?.select(never.call())?.collect()?;
    bail!("the job ended")
}

/// Fails if an earlier visit left its view. A test edits the build's name in a copy of the binary.
fn visit(spark: &SparkSession) -> Result<()> {
    let stamp = udf_fn!(|line: &str| {
        format!("{line} {} {}", std::hint::black_box("first-build"), std::process::id())
    });
    spark.read().text("input.txt")?.select(stamp.call("value"))?.create_temp_view("stamped")?;
    println!("{}", spark.table("stamped")?.collect_as::<String>()?.concat());
    let shared = spark.sql("SHOW VIEWS IN global_temp")?.filter("namespace = 'global_temp'")?;
    println!("{} global views, {} handles", shared.count()?, spark.jvm().live_handles()?);
    Ok(spark.stop()?)
}

/// Leaves the context as another app finds it while it is being stopped.
fn stop_half_way(spark: &SparkSession) -> Result<()> {
    let context: JvmObject = spark.jvm().object(spark)?.call("sparkContext", ())?;
    Ok(context.call::<JvmObject>("listenerBus", ())?.call("stop", ())?)
}

/// Writes the sum of `2 * (id * factor) + 1`, where a packaged file may give the factor.
fn job(spark: &SparkSession, output: &str) -> Result<()> {
    let text = std::fs::read_to_string(firesteel::packaged("data/factor.txt"));
    let factor: f32 = text.map_or(Ok(1.0), |text| text.trim().parse())?;
    let context = spark.spark_context();
    let factor = context.broadcast(factor)?;
    let offset = Path::new(output).with_extension("offset");
    std::fs::write(&offset, "0")?;
    context.add_file(&offset)?;
    let offset = offset.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let times = udf_fn!([factor: Broadcast<f32>, offset: String] |x: f32| -> Result<f32> {
        let offset: f32 = std::fs::read_to_string(SparkFiles::get(&offset)?)?.parse()?;
        Ok(x * factor.value() + offset)
    });
    let line = OnnxModel::from_bytes(include_bytes!("../onnx/models/line.onnx").to_vec())?;
    let scores = line.predict(times.call("id")).field("y");
    let total = spark
        .range_with_partitions(0, 100, 1, 4)?
        .select(sum(scores).cast("long").cast("string"))?;
    Ok(total.write().text(output)?)
}

/// Has Spark load the native libraries that it unpacks, and then does `job`.
fn natives(spark: &SparkSession, output: &str) -> Result<()> {
    for codec in ["snappy", "zstd"] {
        spark.range(3)?.write().option("compression", codec).parquet(codec)?;
    }
    ensure!(spark.read().parquet("{snappy,zstd}")?.collect()?.len() == 6);
    spark.jvm().call_static::<()>("org.rocksdb.RocksDB", "loadLibrary", ())?;
    job(spark, output)
}

/// Prints why a UDF fails, runs `remedy` in a shell, and tries again.
fn retry(spark: &SparkSession, remedy: &str) -> Result<()> {
    let square = udf_fn!(|x: i64| x * x);
    let squares = || spark.range(3)?.select(square.call("id"))?.collect_as::<i64>();
    println!("{}", squares().err().map(|error| error.to_string()).unwrap_or_default());
    ensure!(Command::new("sh").args(["-c", remedy]).status()?.success());
    println!("squares {:?}", squares()?);
    Ok(())
}

/// Runs a UDF while the worker's binary is open for writing.
fn held_open(spark: &SparkSession) -> Result<()> {
    let own = std::env::current_exe()?.display().to_string();
    let class = "org.apache.spark.sql.rust.worker.ShippedFile";
    let conf: JvmObject =
        spark.jvm().call_static("org.apache.spark.sql.internal.SQLConf", "get", ())?;
    let shipped: JvmObject = spark.jvm().call_static(class, "ofApp", (own, &conf))?;
    let path: String = shipped.call::<JvmObject>("local", ())?.call("getPath", ())?;
    let _writer = std::fs::File::options().append(true).open(&path)?;
    ensure!(Command::new(&path).status().is_err(), "the binary can be run");
    let cubes = spark.range(4)?.select(udf_fn!(|x: i64| x.pow(3)).call("id"))?;
    println!("cubes {:?}", cubes.collect_as::<i64>()?);
    Ok(())
}

/// Names its processes, waits for Ctrl-C, and says which of the JVM's children have outlived it.
fn hold(events: &str) -> Result<()> {
    let builder = SparkSession::builder().config("spark.eventLog.enabled", true);
    let builder = builder.config("spark.eventLog.dir", events).config("spark.ui.port", 0);
    let spark = builder.config("spark.eventLog.compress", false).get_or_create()?;
    let has_come = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(SIGINT, has_come.clone())?;

    let pid = udf_fn!(|_id: i64| i64::from(std::process::id()));
    let worker = || spark.range_with_partitions(0, 1, 1, 1)?.select(pid.call("id"))?.collect_as();
    let first: Vec<i64> = worker()?;
    let runtime: JvmObject = spark.jvm().call_static("java.lang.Runtime", "getRuntime", ())?;
    let child: JvmObject = runtime.call("exec", ("cat",))?;
    let pids = [std::process::id().into(), jvm_pid(&spark)?, first[0], child.call("pid", ())?];
    for (name, pid) in ["app", "JVM", "worker", "child"].into_iter().zip(pids) {
        println!("{name} is process {pid}");
    }
    let ui = spark.spark_context().ui_web_url()?.unwrap_or_default();
    println!("the UI has port {}\nheld", ui.rsplit(':').next().unwrap_or_default());

    while !has_come.load(Ordering::Relaxed) {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    println!("the worker lives: {}", worker()? == first);
    println!("the child lives: {}", child.call::<bool>("isAlive", ())?);
    Ok(())
}

fn executors(spark: &SparkSession, binaries: &[&str]) -> Result<()> {
    for binary in binaries {
        let set = spark.conf().set("spark.rust.executor.binary", binary);
        let build = udf_fn!(|| std::hint::black_box("first-build"));
        match set.and_then(|()| spark.range(1)?.select(build.call())?.collect_as::<String>()) {
            Ok(builds) => println!("{}", builds.concat()),
            Err(error) => println!("{error}"),
        }
    }
    Ok(())
}
