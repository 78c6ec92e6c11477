//! Finds or installs a Spark distribution.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::pip::Package;
use super::{cache, classes, defaults, host, jar, java, variable};
use crate::version::Version;
use crate::{Error, Result, scala_api};

/// The release that is fetched for each supported line.
const RELEASES: [&str; 5] = ["3.5.10", "4.0.5", "4.1.4", "4.2.1", "4.3.0"];

/// The newest line that Delta Lake supports.
const DEFAULT: &str = "4.2";

const REMOTE: &str = "SPARK_REMOTE";

/// A Spark on this machine, with a Java that can run it.
#[derive(Clone, Debug)]
pub struct Spark {
    pub(super) home: PathBuf,
    pub(super) java: PathBuf,
    /// As in the names of its jars: `2.13-4.2.1`.
    pub(super) build: String,
    pub(super) line: Version,
}

impl Spark {
    /// The Spark of version `wanted`; or else that of `SPARK_HOME`, of `FIRESTEEL_SPARK_VERSION`,
    /// or the default. Any but `SPARK_HOME`'s is fetched if the cache lacks it.
    pub fn find(wanted: Option<&str>) -> Result<Self> {
        if let (None, Some(home)) = (wanted, variable("SPARK_HOME")) {
            return Self::at(&std::path::absolute(home)?).map_err(|problem| match problem {
                Problem::Java(error) => error,
                Problem::Spark(why) => Error::setup(format!(
                    "SPARK_HOME is {why}\n  point it at Spark {}, or unset it to have Spark fetched",
                    supported()
                )),
            });
        }
        let wanted = wanted.map(String::from).or_else(|| variable("FIRESTEEL_SPARK_VERSION"));
        let (release, line) = release(wanted.as_deref().unwrap_or(DEFAULT))?;
        // Nobody should wait for a download, only to learn that Java is missing.
        java::find(line, None)?;

        let (title, requirement) = (format!("Spark {release}"), format!("pyspark=={release}"));
        // Only the jars and scripts are used, so Python's version does not matter.
        let arguments = &[&requirement, "--ignore-requires-python"];
        let package = Package { title: &title, arguments, variable: "SPARK_HOME" };
        let is_whole = |folder: &Path| build_of(&folder.join("pyspark")).is_ok();
        let folder = cache::entry(&format!("spark-{release}"), is_whole, |f| package.install(f))?;
        Self::at(&folder.join("pyspark")).map_err(|problem| match problem {
            Problem::Java(error) => error,
            Problem::Spark(why) => Error::setup(format!(
                "pip installed {why}; set {} to another folder, or set SPARK_HOME",
                cache::VARIABLE
            )),
        })
    }

    fn at(home: &Path) -> Result<Self, Problem> {
        let unusable = |why| Problem::Spark(format!("{}, {why}", home.display()));
        let build = build_of(home).map_err(unusable)?;
        let version = build.split_once('-').map_or(&*build, |(_, version)| version);
        let line = Version::parse(version).filter(|line| lines().any(|known| known == *line));
        let line =
            line.ok_or_else(|| unusable(format!("whose Spark {version} is not supported")))?;
        if !host::allows(&home.join("bin/spark-submit"), libc::X_OK) {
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

    /// The runner jar for this Spark, which is compiled on first use.
    pub fn runner_jar(&self) -> Result<PathBuf> {
        jar::cached(self)
    }

    /// Does now what its first start would do.
    pub fn prepare(&self) -> Result<()> {
        self.runner_jar()?;
        classes::archive(self);
        Ok(())
    }

    /// The Java that runs it.
    pub fn java(&self) -> &Path {
        &self.java
    }

    /// One of the scripts in its `bin` folder.
    pub fn script(&self, name: &str) -> Command {
        let mut command = Command::new(self.home.join("bin").join(name));
        // Spark takes even an empty SPARK_REMOTE as a request for Spark Connect.
        command.env("SPARK_HOME", &self.home).env_remove(REMOTE);
        host::complete_environment(&mut command);
        command
    }

    /// A `spark-submit` of the runner with `options`. The runner's own arguments come next.
    pub fn submit<S: AsRef<OsStr>>(&self, options: &[S]) -> Result<Command> {
        refuse_connect()?;
        let mut command = self.plain_submit(options)?;
        classes::share(self, &mut command);
        Ok(command)
    }

    /// The same, without the class archive.
    pub(super) fn plain_submit<S: AsRef<OsStr>>(&self, options: &[S]) -> Result<Command> {
        let mut command = self.script("spark-submit");
        command.args(options).args(["--class", scala_api::RUNNER_CLASS]).arg(self.runner_jar()?);
        Ok(command)
    }

    /// The value of `key` in `file`, or else in its usual file of settings.
    pub fn default_setting(&self, file: Option<&Path>, key: &str) -> Option<String> {
        defaults::value(file.unwrap_or(&defaults::usual_file(&self.home)), key)
    }

    /// Keeps the ports and the UI of `submit` on loopback if it is local, and says whether it is.
    /// `master` is the one that its options or settings name.
    pub fn confine_if_local(submit: &mut Command, master: Option<String>) -> bool {
        const ADDRESS: &str = "SPARK_LOCAL_IP";
        let is_local = master.or_else(|| variable("MASTER")).is_none_or(|m| m.starts_with("local"));
        if is_local && variable(ADDRESS).is_none() {
            submit.env(ADDRESS, "127.0.0.1");
        }
        is_local
    }

    /// Keeps the runner jar from being pruned, for as long as the program that this process is
    /// about to become runs.
    pub fn hold_across_exec() {
        cache::prune::hold_across_exec();
    }
}

pub(super) fn refuse_connect() -> Result<()> {
    match variable(REMOTE) {
        None => Ok(()),
        // The value is left out, since it may hold a token.
        Some(_) => Err(Error::setup(format!(
            "{REMOTE} asks for Spark Connect, which an app can't use yet; unset it, and name a \
             master instead"
        ))),
    }
}

/// Whether Spark `version` is the one that the user's variables name, if they name any.
pub(super) fn is_wanted(version: &str) -> bool {
    match variable("SPARK_HOME") {
        Some(home) => build_of(Path::new(&home)).is_ok_and(|build| build.ends_with(version)),
        None => variable("FIRESTEEL_SPARK_VERSION")
            .is_none_or(|wanted| format!("{version}.").starts_with(&format!("{wanted}."))),
    }
}

enum Problem {
    Spark(String),
    Java(Error),
}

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

fn lines() -> impl Iterator<Item = Version> {
    RELEASES.into_iter().filter_map(Version::parse)
}

fn supported() -> String {
    let lines: Vec<_> = lines().map(|line| line.to_string()).collect();
    lines
        .split_last()
        .map(|(last, rest)| format!("{} or {last}", rest.join(", ")))
        .unwrap_or_default()
}

/// `wanted` is a line, such as `3.5`, or one release of it.
fn release(wanted: &str) -> Result<(&str, Version)> {
    let numbers: Option<Vec<u32>> = wanted.split('.').map(|part| part.parse().ok()).collect();
    let line = Version::parse(wanted);
    let newest = RELEASES.into_iter().find(|release| Version::parse(release) == line);
    match (numbers.as_deref(), newest, line) {
        (Some([_, _]), Some(release), Some(line)) => Ok((release, line)),
        (Some([_, _, _]), Some(_), Some(line)) => Ok((wanted, line)),
        _ => Err(Error::setup(format!("Spark {wanted} is not supported; choose {}", supported()))),
    }
}
