//! Finds or installs a Spark distribution.

use std::path::{Path, PathBuf};

use super::environment::variable;
use super::pip::Package;
use super::{cache, java, spark_conf};
use crate::settings::{CACHE_DIR, SPARK_VERSION};
use crate::version::Version;
use crate::{Error, Result, sys};

/// The release that is fetched for each supported line. A *line* is a minor version, such as 3.5.
const RELEASES: [&str; 5] = ["3.5.10", "4.0.5", "4.1.4", "4.2.1", "4.3.0"];

pub(super) const REMOTE_VARIABLE: &str = "SPARK_REMOTE";

/// A Spark on this machine, with a Java that can run it.
#[derive(Clone, Debug)]
pub struct Spark {
    pub(super) home: PathBuf,
    pub(super) java: PathBuf,
    /// Scala's and Spark's versions, as the names of its jars have them: `2.13-4.2.1`.
    pub(super) build: String,
    pub(super) line: Version,
}

impl Spark {
    /// The Spark that the first of these selects: the version `wanted`, `SPARK_HOME`,
    /// `FIRESTEEL_SPARK_VERSION`, and the default version. A version is fetched if it is not cached.
    pub fn find(wanted: Option<&str>) -> Result<Self> {
        if let (None, Some(home)) = (wanted, variable("SPARK_HOME")) {
            return Self::in_folder(&std::path::absolute(home)?).map_err(|problem| match problem {
                Problem::Java(error) => error,
                Problem::Spark(why) => Error::setup(format!(
                    "SPARK_HOME is {why}\n  point it at Spark {}, or unset it to have Spark fetched",
                    supported_lines_text()
                )),
            });
        }
        let configured = SPARK_VERSION.variable_text();
        let (release, line) = match (wanted, configured.as_deref()) {
            (None, Some(text)) => release(text)
                .map_err(|error| error.context(format!("{SPARK_VERSION} is `{text}`")))?,
            _ => release(wanted.unwrap_or(SPARK_VERSION.default))?,
        };
        // A missing Java is reported before the long download.
        java::find(line, None)?;

        let (title, requirement) = (format!("Spark {release}"), format!("pyspark=={release}"));
        // Only the jars and scripts are used, so Python's version does not matter.
        let arguments = &[&requirement, "--ignore-requires-python"];
        let package = Package { title: &title, arguments, override_with: "SPARK_HOME" };
        let is_valid = |folder: &Path| build_of(&folder.join("pyspark")).is_ok();
        let folder = cache::entry(&format!("spark-{release}"), is_valid, |f| package.install(f))?;
        Self::in_folder(&folder.join("pyspark")).map_err(|problem| match problem {
            Problem::Java(error) => error,
            Problem::Spark(why) => Error::setup(format!(
                "pip installed {why}; set {} to another folder, or set SPARK_HOME",
                CACHE_DIR.name
            )),
        })
    }

    fn in_folder(home: &Path) -> Result<Self, Problem> {
        let unusable = |why| Problem::Spark(format!("{}, {why}", home.display()));
        let build = build_of(home).map_err(unusable)?;
        let version = build.split_once('-').map_or(&*build, |(_, version)| version);
        let line =
            Version::parse(version).filter(|line| supported_lines().any(|known| known == *line));
        let line =
            line.ok_or_else(|| unusable(format!("whose Spark {version} is not supported")))?;
        if !sys::can_execute(&home.join("bin/spark-submit")) {
            let why = "whose bin/spark-submit may not be run, as on a disk that is mounted noexec";
            return Err(unusable(why.into()));
        }
        let java = java::find(line, Some(home)).map_err(Problem::Java)?;
        Ok(Self { home: home.to_owned(), java, build, line })
    }

    /// The folder that holds `bin` and `jars`.
    pub fn home(&self) -> &Path {
        &self.home
    }

    /// The Java that runs it.
    pub fn java(&self) -> &Path {
        &self.java
    }

    /// The value of `key` in the properties `file`, or without one in `spark-defaults.conf`.
    pub fn default_setting(&self, file: Option<&Path>, key: &str) -> Option<String> {
        spark_conf::property(file.unwrap_or(&spark_conf::defaults_file(&self.home)), key)
    }
}

pub(super) fn refuse_spark_connect() -> Result<()> {
    match variable(REMOTE_VARIABLE) {
        None => Ok(()),
        // The value is left out, since it may hold a token.
        Some(_) => Err(Error::setup(format!(
            "{REMOTE_VARIABLE} asks for Spark Connect, which an app can't use yet; unset it, and name a \
             master instead"
        ))),
    }
}

/// Whether Spark `version` is the one that the user's variables name, if they name any.
pub(super) fn is_selected(version: &str) -> bool {
    match variable("SPARK_HOME") {
        Some(home) => build_of(Path::new(&home)).is_ok_and(|build| build.ends_with(version)),
        None => SPARK_VERSION
            .variable_text()
            .is_none_or(|wanted| format!("{version}.").starts_with(&format!("{wanted}."))),
    }
}

/// Why a folder's Spark can't be used.
enum Problem {
    /// The folder's path and what is wrong with it, for a message that says who chose the folder.
    Spark(String),
    Java(Error),
}

/// The `build` of the Spark in `home`. An error is a clause that follows the folder's path.
fn build_of(home: &Path) -> Result<String, String> {
    if !home.is_dir() {
        return Err("which is no folder".into());
    }
    let lacks = |what| format!("which has no {what}");
    let jar = |prefix| cache::find_file(&home.join("jars"), prefix);
    let core = jar("spark-core_").ok_or_else(|| lacks("jars/spark-core_*.jar"))?;
    jar("scala-compiler").ok_or_else(|| lacks("jars/scala-compiler-*.jar"))?;
    if !home.join("bin/spark-submit").is_file() {
        return Err(lacks("bin/spark-submit"));
    }
    Ok(core.trim_start_matches("spark-core_").trim_end_matches(".jar").to_owned())
}

fn supported_lines() -> impl Iterator<Item = Version> {
    RELEASES.into_iter().filter_map(Version::parse)
}

fn supported_lines_text() -> String {
    let lines: Vec<_> = supported_lines().map(|line| line.to_string()).collect();
    lines
        .split_last()
        .map(|(last, rest)| format!("{} or {last}", rest.join(", ")))
        .unwrap_or_default()
}

/// The release to fetch, and its line. `wanted` is a line, such as `3.5`, or one release of it.
fn release(wanted: &str) -> Result<(&str, Version)> {
    let numbers: Option<Vec<u32>> = wanted.split('.').map(|part| part.parse().ok()).collect();
    let line = Version::parse(wanted);
    let newest = RELEASES.into_iter().find(|release| Version::parse(release) == line);
    match (numbers.as_deref(), newest, line) {
        (Some([_, _]), Some(release), Some(line)) => Ok((release, line)),
        (Some([_, _, _]), Some(_), Some(line)) => Ok((wanted, line)),
        _ => Err(Error::setup(format!(
            "Spark {wanted} is not supported; choose {}",
            supported_lines_text()
        ))),
    }
}
