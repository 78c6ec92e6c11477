//! Compiles the Scala that tests need.

use std::path::Path;

use firesteel::prelude::*;

/// Makes a jar with the compiler that Spark ships, in the JVM of `spark`.
pub(crate) fn compile_scala(spark: &SparkSession, sources: &[impl AsRef<Path>], jar: &Path) {
    let mut args = vec!["-usejavacp", "-nowarn", "-d", jar.to_str().unwrap()];
    args.extend(sources.iter().map(|source| source.as_ref().to_str().unwrap()));
    let compiler = spark.jvm().new_object("scala.tools.nsc.MainClass", ()).unwrap();
    assert!(compiler.call::<bool>("process", (args,)).unwrap(), "the Scala does not compile");
}
