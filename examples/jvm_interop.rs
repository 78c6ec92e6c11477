//! A tour of `spark.jvm()`: wraps a JVM class that firesteel does not know, and calls a JVM UDF.
//!
//! With `--features j4rs` the JVM runs inside this process, and j4rs works on the same frames.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;

/// Spark's Bloom filter: a compact set with false positives but no false negatives.
struct BloomFilter(JvmObject);

impl BloomFilter {
    // With `#[track_caller]`, errors and Spark's UI name the caller's line.
    #[track_caller]
    fn of(frame: &DataFrame, column: &str, items: i64) -> firesteel::Result<Self> {
        let stat: JvmObject = frame.spark_session().jvm().object(frame)?.call("stat", ())?;
        stat.call("bloomFilter", (col(column), items, 0.0001)).map(Self)
    }

    #[track_caller]
    fn might_contain(&self, item: i64) -> firesteel::Result<bool> {
        self.0.call("mightContainLong", (item,))
    }
}

const INITIALS: &str = r#"
class Initials extends org.apache.spark.sql.api.java.UDF1[String, String] {
  def call(name: String): String = name.split(" ").map(_.take(1)).mkString
}"#;

/// A real job would bring its jar along. This builds one, with the compiler that Spark ships.
fn build_jar(spark: &SparkSession, folder: &Path) -> anyhow::Result<PathBuf> {
    let (source, jar) = (folder.join("Initials.scala"), folder.join("initials.jar"));
    std::fs::write(&source, INITIALS)?;
    let [source_name, jar_name] = [&source, &jar].map(|path| path.to_str().context("not UTF-8"));
    let compiler = spark.jvm().new_object("scala.tools.nsc.MainClass", ())?;
    let compiled: bool =
        compiler.call("process", (["-usejavacp", "-d", jar_name?, source_name?],))?;
    ensure!(compiled, "the UDF does not compile");
    Ok(jar)
}

/// Hands a frame to code that is written for j4rs, and takes its result back.
#[cfg(feature = "j4rs")]
fn through_j4rs(people: &DataFrame) -> anyhow::Result<()> {
    use firesteel::j4rs::InvocationArg;

    let jvm = people.spark_session().jvm();
    let java = jvm.j4rs()?;
    let frame = jvm.object(people)?.to_j4rs()?;
    let count: i64 = java.to_rust(java.invoke(&frame, "count", InvocationArg::empty())?)?;
    let kept = java.invoke(&frame, "where", &[InvocationArg::try_from("name LIKE 'Alan%'")?])?;

    let names: Vec<String> = DataFrame::from_jvm(&jvm.object_from_j4rs(&kept)?)?.collect_as()?;
    println!("j4rs counts {count} people, and keeps {names:?}");
    Ok(())
}

fn main() -> anyhow::Result<()> {
    let builder = SparkSession::builder().app_name("jvm_interop");
    #[cfg(feature = "j4rs")]
    let builder = builder.embedded();
    let spark = builder.get_or_create()?;
    let jvm = spark.jvm();
    let java: String = jvm.call_static("java.lang.System", "getProperty", ("java.version",))?;
    println!("Spark {} runs on Java {java}.", spark.version());

    let threes = BloomFilter::of(&spark.range_with_step(0, 3000, 3)?, "id", 1000)?;
    let (nine, ten) = (threes.might_contain(9)?, threes.might_contain(10)?);
    println!("A multiple of 3? 9: {nine}, 10: {ten}");

    // What a JVM call returns can come back as a frame.
    let people = spark.create_data_frame_with_names(["Ada Lovelace", "Alan Turing"], "name")?;
    let sorted: JvmObject = jvm.object(&people)?.call("sort", ("name",))?;
    DataFrame::from_jvm(&sorted)?.create_temp_view("people")?;
    #[cfg(feature = "j4rs")]
    through_j4rs(&people)?;

    let folder = tempfile::tempdir()?;
    spark.spark_context().add_jar(build_jar(&spark, folder.path())?)?;
    spark.udf().register_java_function("initials", "Initials")?;
    spark.sql("SELECT name, initials(name) AS initials FROM people")?.show()?;
    Ok(())
}
