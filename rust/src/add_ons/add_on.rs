//! Describes an add-on, and chooses its Maven package for the running Spark.

use std::collections::BTreeMap;

use super::maven;
use crate::bridge::Jvm;
use crate::version::Version;
use crate::{Error, ErrorKind, Result};

/// One row of the table of add-ons.
pub(crate) struct AddOn {
    /// The library's name in error messages.
    pub(super) name: &'static str,
    /// If the builder names a package or a jar that starts with this, it is used instead of ours.
    pub(super) artifact_prefix: &'static str,
    /// If the JVM can load this class, it has the library already.
    pub(crate) class: &'static str,
    pub(super) package: Package,
    /// The classes to add to `spark.sql.extensions`.
    pub(super) extensions: &'static [&'static str],
    /// Settings that apply unless the user has given them a value.
    pub(super) defaults: &'static [(&'static str, &'static str)],
    /// Settings that give a number of tasks, and whose defaults suit only a cluster. With a local
    /// master, they default to the number of cores.
    pub(super) local_task_counts: &'static [&'static str],
}

/// Where an add-on's Maven coordinates come from.
pub(super) enum Package {
    /// One of Spark's own optional modules, such as `avro`, which has the same version as Spark.
    SparkModule(&'static str),
    /// Another project's releases, from the oldest. The last one that fits is used.
    Releases(&'static [Release]),
}

/// A Spark line, the first patch release of that line which the library supports, the library's
/// `group:artifact` without the Scala suffix, and its version.
type Release = (Version, u32, &'static str, &'static str);

impl AddOn {
    /// Returns the `group:artifact:version` that matches the running Spark and its Scala.
    #[track_caller]
    pub(super) fn coordinates(&self, jvm: &Jvm) -> Result<String> {
        match self.package {
            Package::SparkModule(name) => maven::spark_module(jvm, name),
            Package::Releases(releases) => {
                let (artifact, version) = self.release_for(releases, jvm.spark_version())?;
                Ok(format!("{artifact}_{}:{version}", maven::scala_line(jvm)?))
            }
        }
    }

    /// Returns the paths of the add-on's jars, and fetches them unless Ivy has cached them.
    #[track_caller]
    pub(crate) fn jars(&self, jvm: &Jvm) -> Result<Vec<String>> {
        maven::resolve(jvm, &self.coordinates(jvm)?, &BTreeMap::new())
    }

    /// Returns the artifact and the version of the newest release that supports `spark`.
    pub(super) fn release_for(
        &self,
        releases: &[Release],
        spark: &str,
    ) -> Result<(&'static str, &'static str)> {
        let patch = spark.split(['.', '-']).nth(2).and_then(|text| text.parse().ok()).unwrap_or(0);
        let line = Version::parse(spark);
        let fitting = releases.iter().rfind(|(of, first, ..)| Some(*of) == line && *first <= patch);
        fitting.map(|&(.., artifact, version)| (artifact, version)).ok_or_else(|| {
            let mut lines: Vec<_> = releases.iter().map(|(line, ..)| line.to_string()).collect();
            lines.dedup();
            let newest = lines.pop().unwrap_or_default();
            let older = if lines.is_empty() { String::new() } else { lines.join(", ") + " or " };
            let message = format!(
                "no {} release that firesteel knows works with Spark {spark}; use Spark \
                 {older}{newest}, as with FIRESTEEL_SPARK_VERSION={newest}, or name a newer \
                 release in spark.jars.packages",
                self.name
            );
            Error::new(ErrorKind::Unsupported, message)
        })
    }
}
