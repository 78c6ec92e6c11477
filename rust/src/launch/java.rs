//! Finds a Java that can run a given Spark.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{spark_conf, tool};
use crate::version::Version;
use crate::{Error, Result};

/// The path of `java`. As in Spark's own scripts, `JAVA_HOME` takes precedence over `PATH`,
/// and `spark-env.sh` may change both.
pub(super) fn find(spark: Version, spark_home: Option<&Path>) -> Result<PathBuf> {
    let [java_home, path] =
        spark_conf::variables_after_spark_env(spark_home, ["JAVA_HOME", "PATH"]);
    let (oldest, newest, recommended) = match spark {
        Version(3, _) => (8, 17, "17"),
        Version(4, 0 | 1) => (17, 21, "17 or 21"),
        _ => (17, 25, "17 or 21"),
    };
    let remedy = format!("install Java {recommended}, and put it on PATH or point JAVA_HOME at it");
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
            (which::which_in("java", Some(&path), ".").ok().ok_or_else(tried)?, "PATH")
        }
    };
    let found = format!("{} (from {source})", java.display());
    let major =
        major_version(&java).map_err(|why| missing(format!("{found} does not run:{why}")))?;
    if !(oldest..=newest).contains(&major) {
        let age = if major < oldest { "old" } else { "new" };
        return Err(Error::setup(format!(
            "Java {major} is too {age} for Spark {spark}, which runs on Java {oldest} to \
             {newest}\n  tried {found}\n  {remedy}"
        )));
    }
    Ok(java)
}

/// An error is the text that follows "does not run:".
pub(super) fn major_version(java: &Path) -> Result<u32, String> {
    // Reading the installation's `release` file saves starting a JVM.
    let from_release_file = || {
        let release = java.canonicalize().ok()?.parent()?.parent()?.join("release");
        let text = std::fs::read_to_string(release).ok()?;
        quoted_major(text.lines().find(|line| line.starts_with("JAVA_VERSION="))?)
    };
    if let Some(major) = from_release_file() {
        return Ok(major);
    }
    let mut command = Command::new(java);
    command.arg("-version");
    let (_, output) = tool::run(command).map_err(|error| format!(" {error}"))?;
    let mut lines = output.lines().filter(|line| line.contains(" version "));
    lines.find_map(quoted_major).ok_or_else(|| tool::last_lines(&output))
}

/// The major version in the first quotes of `line`. Java 8 calls itself 1.8.
fn quoted_major(line: &str) -> Option<u32> {
    match Version::parse(line.split('"').nth(1)?)? {
        Version(1, major) | Version(major, _) => Some(major),
    }
}
