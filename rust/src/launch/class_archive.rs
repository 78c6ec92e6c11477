//! Makes the JVM start faster with a class-data sharing (CDS) archive, which holds Spark's classes
//! already parsed and verified.
//!
//! An archive only saves time. Where none can be created, Spark starts without one, and a JVM whose
//! class path differs ignores it.

use std::ffi::OsStr;
use std::fs;
use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::UNIX_EPOCH;

use super::environment::variable;
use super::java_options::{self, quoted};
use super::notice::notice;
use super::spark::Spark;
use super::{cache, host, tool};
use crate::Result;
use crate::settings::{CLASS_ARCHIVE, HISTORY};

const FILE_NAME: &str = "spark.jsa";

/// The JVM would print each class that it can't archive, and each archive that it ignores.
const NO_CDS_LOG: &str = "-Xlog:cds*=off";

/// A user who gives one of these options manages class-data sharing themselves.
const CDS_OPTIONS: [&str; 4] = ["-Xshare", "SharedArchive", "-XX:Archive", "-XX:AOT"];

/// Has the JVM of `submit` use the archive. The command must already have the user's options.
pub(super) fn add_to(spark: &Spark, submit: &mut Command) {
    let has_cds_option = |text: &str| CDS_OPTIONS.iter().any(|option| text.contains(option));
    if submit.get_args().filter_map(OsStr::to_str).any(has_cds_option)
        || java_options::in_environment().any(|options| has_cds_option(&options))
    {
        return;
    }
    if let Some(path) = find_or_create(spark).as_deref().and_then(Path::to_str) {
        let options = format!("{NO_CDS_LOG} -XX:SharedArchiveFile={}", quoted(path));
        java_options::prepend(submit, &options);
    }
}

/// The archive for this Spark and its Java.
pub(super) fn find_or_create(spark: &Spark) -> Option<PathBuf> {
    // Spark puts its `conf` folder first on the class path, and CDS allows only jars there.
    let has_conf = variable("SPARK_CONF_DIR").is_some() || spark.home.join("conf").exists();
    if has_conf || !CLASS_ARCHIVE.is_on().ok()? {
        return None;
    }
    // The inputs' paths name the cache entry. Their modification times name an empty marker file in
    // it, so that an upgrade of Spark or Java in the same location makes the entry stale.
    let inputs = [spark.home.join("jars").canonicalize().ok()?, spark.java.canonicalize().ok()?];
    let paths = inputs.each_ref().map(|path| path.as_os_str().as_encoded_bytes());
    let variant = format!("{}-{}", spark.build, hash(&paths));
    let marker = hash(&inputs.each_ref().map(|path| modified_nanos(path).to_le_bytes()));
    let create = |folder: &Path| {
        record_warm_up(spark, folder)?;
        Ok(fs::write(folder.join(&marker), "")?)
    };
    let is_valid = |folder: &Path| folder.join(&marker).is_file();
    let folder = cache::prunable_entry("classes", &variant, is_valid, create).ok()?;
    Some(folder.join(FILE_NAME)).filter(|path| path.is_file())
}

/// Runs a few small jobs in a JVM that archives the classes it has loaded as it exits. A JVM that can't
/// do so leaves no archive in the entry, and so is not asked again.
fn record_warm_up(spark: &Spark, folder: &Path) -> Result<()> {
    let mut submit = spark.submit_without_archive::<&str>(&[])?;
    let scratch = tempfile::tempdir_in(folder)?;
    notice(format_args!("preparing Spark {} for quick starts; this happens once", spark.line));
    submit.arg("--warm-up").current_dir(&scratch).env("SPARK_LOCAL_IP", "127.0.0.1");
    // These replace the user's options, and with them the host's, which must be added again.
    let options =
        format!("{NO_CDS_LOG} -XX:TieredStopAtLevel=1 -XX:ArchiveClassesAtExit={FILE_NAME}");
    host::adapt_to_host(submit.env(java_options::VARIABLE, options));
    for name in ["HADOOP_CONF_DIR", "YARN_CONF_DIR", "SPARK_DIST_CLASSPATH", HISTORY.name] {
        submit.env_remove(name);
    }
    let archive = scratch.path().join(FILE_NAME);
    if tool::run(submit)?.0.success() && archive.is_file() {
        // A JVM crashes on an archive that a power cut has left half written.
        fs::File::open(&archive)?.sync_all()?;
        fs::rename(archive, folder.join(FILE_NAME))?;
    }
    Ok(())
}

fn modified_nanos(path: &Path) -> u128 {
    let modified = path.metadata().and_then(|file| file.modified()).unwrap_or(UNIX_EPOCH);
    modified.duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos()
}

/// The same with every compiler, so that all apps and the command share one archive.
fn hash(parts: &[impl AsRef<[u8]>]) -> String {
    let mut hasher = fnv::FnvHasher::default();
    parts.iter().for_each(|part| hasher.write(part.as_ref()));
    format!("{:016x}", hasher.finish())
}
