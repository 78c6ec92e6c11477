//! Compiles the runner jar, with the compiler of the Spark that will run it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::notice::notice;
use super::spark::Spark;
use super::{cache, tool};
use crate::version::Version;
use crate::{Error, Result};

// `build.rs` writes `SOURCES`, which has the path and the text of each Scala file.
include!(concat!(env!("OUT_DIR"), "/scala.rs"));

const FILE_NAME: &str = "firesteel.jar";
const SOURCE_HASH: &str = env!("RUNNER_SOURCE_HASH");

pub(super) fn find_or_compile(spark: &Spark) -> Result<PathBuf> {
    let variant = format!("{}-{SOURCE_HASH}", spark.build);
    let is_valid = |folder: &Path| folder.join(FILE_NAME).is_file();
    let folder = cache::prunable_entry("runner", &variant, is_valid, |f| compile(spark, f))?;
    Ok(folder.join(FILE_NAME))
}

fn compile(spark: &Spark, folder: &Path) -> Result<()> {
    notice(format_args!("compiling the runner for Spark {}; this happens once", spark.line));
    let mut scalac = Command::new(&spark.java);
    // A short run is quicker without the optimising JIT.
    scalac
        .args(["-Xss8m", "-Xmx1g", "-XX:TieredStopAtLevel=1", "-cp"])
        .arg(spark.home.join("jars/*"));
    scalac.args([
        "scala.tools.nsc.Main",
        "-usejavacp",
        "-nowarn",
        "-encoding",
        "UTF-8",
        "-d",
        FILE_NAME,
    ]);
    scalac.current_dir(folder);

    for (name, text) in SOURCES.iter().filter(|(name, _)| is_for_version(name, spark.line)) {
        let path = folder.join(name);
        let text =
            if name.ends_with("/Build.scala") { &fill_placeholders(text, spark) } else { *text };
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| fs::write(&path, text))
            .map_err(|error| Error::io(format_args!("write {}", path.display()), error))?;
        scalac.arg(name);
    }
    let (status, output) = tool::run(scalac).map_err(|e| Error::io("run Java", e))?;
    if !status.success() {
        return Err(Error::setup(format!(
            "the runner does not compile against the Spark in {}:{}\n  if that Spark is damaged or \
             altered, use a fresh one",
            spark.home.display(),
            tool::last_lines(&output)
        )));
    }
    Ok(fs::remove_dir_all(folder.join("scala"))?)
}

/// Replaces the placeholders in `Build.scala`, by which a jar knows what it was compiled from and for.
fn fill_placeholders(template: &str, spark: &Spark) -> String {
    let scala_line = spark.build.split('-').next().unwrap_or_default();
    (template.replace("{SOURCE_HASH}", SOURCE_HASH))
        .replace("{SPARK_LINE}", &spark.line.to_string())
        .replace("{SCALA_LINE}", scala_line)
}

/// A file under `shims/from-X.Y` or `shims/before-X.Y` is for those versions of Spark alone.
fn is_for_version(source: &str, spark: Version) -> bool {
    let bound = |prefix| source.strip_prefix(prefix).and_then(Version::parse);
    bound("scala/shims/from-").is_none_or(|first| spark >= first)
        && bound("scala/shims/before-").is_none_or(|end| spark < end)
}
