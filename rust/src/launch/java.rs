//! Finds a Java that can run a given Spark.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{defaults, process};
use crate::version::Version;
use crate::{Error, Result};

/// The path of `java`. As in Spark's own scripts, `spark-env.sh` has the last word on `JAVA_HOME`
/// and `PATH`, and the first of these wins.
pub(super) fn find(spark: Version, spark_home: Option<&Path>) -> Result<PathBuf> {
    let [java_home, path] = defaults::after_spark_env(spark_home, ["JAVA_HOME", "PATH"]);
    let (oldest, newest, advised) = match spark {
        Version(3, _) => (8, 17, "17"),
        Version(4, 0 | 1) => (17, 21, "17 or 21"),
        _ => (17, 25, "17 or 21"),
    };
    let remedy = format!("install Java {advised}, and put it on PATH or point JAVA_HOME at it");
    let missing = |tried: String| Error::setup(format!("no Java found\n  {tried}\n  {remedy}"));

    let (java, source) = match java_home {
        Some(home) => {
            let java = Some(Path::new(&home).join("bin/java")).filter(|java| java.is_file());
            let tried = || missing(format!("JAVA_HOME is {home}, which has no bin/java"));
            (java.ok_or_else(tried)?, "JAVA_HOME")
        }
        None => {
            let path = path.unwrap_or_default();
            let tried =
                || missing(format!("JAVA_HOME is not set, and no `java` is on PATH ({path})"));
            (process::which_in(path.as_ref(), "java").ok_or_else(tried)?, "PATH")
        }
    };
    let found = format!("{} (from {source})", java.display());
    let major =
        major_version(&java).map_err(|why| missing(format!("{found} does not run:{why}")))?;
    if !(oldest..=newest).contains(&major) {
        let fault = if major < oldest { "old" } else { "new" };
        return Err(Error::setup(format!(
            "Java {major} is too {fault} for Spark {spark}, which runs on Java {oldest} to \
             {newest}\n  tried {found}\n  {remedy}"
        )));
    }
    Ok(java)
}

pub(super) fn major_version(java: &Path) -> Result<u32, String> {
    // Reading the installation's `release` file saves starting a JVM.
    let recorded = || {
        let release = java.canonicalize().ok()?.parent()?.parent()?.join("release");
        let text = std::fs::read_to_string(release).ok()?;
        quoted_major(text.lines().find(|line| line.starts_with("JAVA_VERSION="))?)
    };
    if let Some(major) = recorded() {
        return Ok(major);
    }
    let mut command = Command::new(java);
    command.arg("-version");
    let (_, output) = process::run(command, |_| ()).map_err(|error| format!(" {error}"))?;
    let mut lines = output.lines().filter(|line| line.contains(" version "));
    lines.find_map(quoted_major).ok_or_else(|| process::tail(&output))
}

/// Java 8 calls itself 1.8.
fn quoted_major(line: &str) -> Option<u32> {
    match Version::parse(line.split('"').nth(1)?)? {
        Version(1, major) | Version(major, _) => Some(major),
    }
}
