//! An app for the tests of the embedded JVM. Its first argument says what it does.

use std::cell::RefCell;
use std::hint::black_box;

use anyhow::{Result, bail};
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;

fn main() -> Result<()> {
    let embedded = SparkSession::builder().embedded();
    match std::env::args().nth(1).as_deref() {
        Some("tour") => tour(&embedded.config("spark.driver.memory", "700m").get_or_create()?),
        Some("jvm-exit") => {
            Ok(embedded.get_or_create()?.jvm().call_static("java.lang.System", "exit", (0,))?)
        }
        Some("bad-starts") => {
            let starved = embedded.clone().config("spark.driver.memory", "1k");
            for builder in [starved, embedded.clone().master("nowhere"), embedded] {
                println!("{}", builder.get_or_create().unwrap_err());
            }
            Ok(())
        }
        Some("late") => {
            SparkSession::builder().get_or_create()?;
            let _spark = embedded.get_or_create()?;
            #[cfg(feature = "j4rs")]
            println!("{:?}", _spark.jvm().j4rs().err());
            Ok(())
        }
        other => bail!("{other:?} is no task"),
    }
}

/// Ends with status 3, without stopping the session.
fn tour(spark: &SparkSession) -> Result<()> {
    let jvm = spark.jvm();
    let process: JvmObject = jvm.call_static("java.lang.ProcessHandle", "current", ())?;
    println!("in process: {}", process.call::<i64>("pid", ())? == i64::from(std::process::id()));
    let runtime: JvmObject = jvm.call_static("java.lang.Runtime", "getRuntime", ())?;
    let heap = runtime.call::<i64>("maxMemory", ())? >> 20;
    println!("heap as set: {}", (600..=700).contains(&heap));
    println!("defaults: {}", spark.conf().get("spark.test.greeting")?);
    for name in ["FROM_SPARK_ENV", "SPARK_LOCAL_IP"] {
        let value: String = jvm.call_static("java.lang.System", "getenv", (name,))?;
        println!("{name}: {value}, and for the app {:?}", std::env::var_os(name));
    }
    let ui = jvm.object(spark)?.call::<JvmObject>("sparkContext", ())?;
    println!("UI: {}", ui.call::<Option<String>>("uiWebUrl", ())?.unwrap_or_default());
    let vectors = "jdk.incubator.vector.DoubleVector";
    let lanes = jvm.static_field::<JvmObject>(vectors, "SPECIES_128");
    println!(
        "Spark {}, lanes: {:?}",
        spark.version(),
        lanes.and_then(|l| l.call::<i32>("length", ()))
    );

    let worker = udf_fn!(|| {
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap_or_default();
        format!("worker has libjvm: {}\nprocess {}", maps.contains("libjvm"), std::process::id())
    });
    println!("{}", spark.range(1)?.select(worker.call())?.collect_as::<String>()?.concat());
    println!("process {}", std::process::id());
    stacks(spark)?;
    std::process::exit(3)
}

fn stacks(spark: &SparkSession) -> Result<()> {
    println!("MiB of the first stack: {}", use_stack(4 << 10) >> 10);
    let overflow = || {
        // Java's matcher recurses for each letter.
        let args = ("(a|b)*", "ab".repeat(1 << 20));
        let outcome = spark.jvm().call_static::<bool>("java.util.regex.Pattern", "matches", args);
        outcome.is_err_and(|error| error.exception_class() == Some("java.lang.StackOverflowError"))
    };
    println!("overflow is an error: {}", overflow());
    std::thread::scope(|scope| {
        println!("on a thread too: {}", scope.spawn(overflow).join().unwrap());
        let small = std::thread::Builder::new().stack_size(128 << 10);
        println!("{}", small.spawn_scoped(scope, || spark.range(1))?.join().unwrap().unwrap_err());
        let last = || {
            LAST.set(Some(CountsLast(spark.clone())));
            spark.range(1).map(drop)
        };
        Ok(scope.spawn(last).join().unwrap()?)
    })
}

/// Uses at least `kibibytes` of the stack.
fn use_stack(kibibytes: usize) -> usize {
    let mut frame = [1_u8; 64 << 10];
    let frame = black_box(&mut frame);
    if kibibytes == 0 { 0 } else { use_stack(kibibytes - 64) + 64 * usize::from(frame[0]) }
}

thread_local!(static LAST: RefCell<Option<CountsLast>> = const { RefCell::new(None) });

/// Calls Spark after its thread has been detached from the JVM.
struct CountsLast(SparkSession);

impl Drop for CountsLast {
    fn drop(&mut self) {
        println!("from a destructor: {:?}", self.0.range(7).and_then(|frame| frame.count()));
    }
}
