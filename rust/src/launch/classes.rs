//! Keeps Spark's classes parsed and verified in a class-data archive, which later JVMs map.
//!
//! An archive only saves time. Where none can be made, Spark starts without one, and a JVM whose
//! class path differs passes over it.

use std::ffi::OsStr;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::java_options::{self, VARIABLE as OPTIONS, quoted};
use super::{Spark, cache, host, notice, process, variable};
use crate::Result;

const NAME: &str = "spark.jsa";

/// The JVM would print each class that it can't archive, and each archive that it passes over.
const QUIET: &str = "-Xlog:cds*=off";

/// A user who gives one of these options has taken the matter in hand.
const SHARING: [&str; 4] = ["-Xshare", "SharedArchive", "-XX:Archive", "-XX:AOT"];

/// Has the JVM of `submit`, a `spark-submit` that has its options already, use the archive.
pub(super) fn share(spark: &Spark, submit: &mut Command) {
    let own = ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", OPTIONS].map(variable);
    let words = submit.get_args().filter_map(OsStr::to_str);
    let is_sharing = |text: &str| SHARING.iter().any(|option| text.contains(option));
    if words.chain(own.iter().flatten().map(String::as_str)).any(is_sharing) {
        return;
    }
    if let Some(path) = archive(spark).as_deref().and_then(Path::to_str) {
        java_options::prepend(submit, &format!("{QUIET} -XX:SharedArchiveFile={}", quoted(path)));
    }
}

/// The archive for this Spark and its Java, which is made on first use.
pub(super) fn archive(spark: &Spark) -> Option<PathBuf> {
    // Spark puts its folder of settings first on the class path, where the JVM allows only jars.
    let has_settings = variable("SPARK_CONF_DIR").is_some() || spark.home.join("conf").exists();
    if has_settings || variable("FIRESTEEL_CLASS_ARCHIVE").as_deref() == Some("0") {
        return None;
    }
    let parts = [spark.home.join("jars").canonicalize().ok()?, spark.java.canonicalize().ok()?];
    let changed = parts.each_ref().map(|path| path.metadata().and_then(|m| m.modified()).ok());
    let (variant, stamp) = (format!("{}-{}", spark.build, hash(&parts)), hash(changed));
    let make = |folder: &Path| {
        rehearse(spark, folder)?;
        Ok(fs::write(folder.join(&stamp), "")?)
    };
    let is_fit = |folder: &Path| folder.join(&stamp).is_file();
    let folder = cache::prune::entry("classes", &variant, is_fit, make).ok()?;
    Some(folder.join(NAME)).filter(|path| path.is_file())
}

/// A JVM that can't write an archive leaves the folder empty, and is not asked again.
fn rehearse(spark: &Spark, folder: &Path) -> Result<()> {
    let (mut submit, scratch) = (spark.plain_submit::<&str>(&[])?, tempfile::tempdir_in(folder)?);
    notice(format_args!("preparing Spark {} for quick starts; this happens once", spark.line));
    submit.arg("--warm-up").current_dir(&scratch).env("SPARK_LOCAL_IP", "127.0.0.1");
    submit.env(OPTIONS, format!("{QUIET} -XX:TieredStopAtLevel=1 -XX:ArchiveClassesAtExit={NAME}"));
    host::complete_environment(&mut submit);
    for name in ["HADOOP_CONF_DIR", "YARN_CONF_DIR", "SPARK_DIST_CLASSPATH", "FIRESTEEL_HISTORY"] {
        submit.env_remove(name);
    }
    let written = scratch.path().join(NAME);
    if process::run(submit, |_| ())?.0.success() && written.is_file() {
        // A JVM crashes on an archive that a power cut has left half written.
        fs::File::open(&written)?.sync_all()?;
        fs::rename(written, folder.join(NAME))?;
    }
    Ok(())
}

fn hash(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
