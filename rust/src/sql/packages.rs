//! Fetches Maven packages: those that a builder names, and Spark's Avro module on first use.

use std::collections::BTreeMap;

use super::SparkSession;
use crate::bridge::Jvm;
use crate::{Error, Result, launch};

const PACKAGES: &str = "org.apache.spark.sql.rust.Packages";
const NOT_FOUND: &str = "java.io.FileNotFoundException";

/// The jars of `packages` and of what they depend on. `settings` are a builder's.
#[track_caller]
pub(super) fn resolve(
    jvm: &Jvm,
    packages: &str,
    settings: &BTreeMap<String, String>,
) -> Result<Vec<String>> {
    match jvm.call_static(PACKAGES, "resolve", (packages, settings, true)) {
        Ok(cached) => return Ok(cached),
        Err(error) if error.exception_class() != Some(NOT_FOUND) => return Err(error),
        Err(_) => {}
    }
    if launch::is_offline() {
        let message = format!(
            "{packages} is not in Ivy's cache, and FIRESTEEL_OFFLINE forbids fetching it; unset \
             that for one run, or name the jars in spark.jars"
        );
        return Err(Error::setup(message).at_caller());
    }
    launch::notice(format_args!("fetching {packages}; this happens once"));
    let fetched = jvm.call_static(PACKAGES, "resolve", (packages, settings, false));
    fetched.map_err(|error| error.context(format_args!("could not fetch {packages}")))
}

/// Whether Spark refused a call, before running any of it, for want of its Avro module.
pub(super) fn lacks_avro(error: &Error) -> bool {
    error.causes().iter().any(|cause| match cause.error_class() {
        Some(class) => {
            // The last is what Spark called the second before 4.3.
            [
                "AVRO_NOT_LOADED_SQL_FUNCTIONS_UNUSABLE",
                "AVRO_DATA_SOURCE_NOT_ENABLED",
                "_LEGACY_ERROR_TEMP_1139",
            ]
            .contains(&class)
        }
        None => {
            cause.exception_class() == "java.lang.ClassNotFoundException"
                && cause.message().starts_with("org.apache.spark.sql.avro.")
        }
    })
}

impl SparkSession {
    /// Fetches one of Spark's optional modules, such as `avro`, and adds it to the running Spark.
    #[track_caller]
    pub(crate) fn add_module(&self, name: &str) -> Result<()> {
        let package: String = self.jvm().call_static(PACKAGES, "sparkModule", (name,))?;
        for jar in resolve(self.jvm(), &package, &BTreeMap::new())? {
            self.spark_context().add_jar(jar)?;
        }
        Ok(())
    }
}
