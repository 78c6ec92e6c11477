//! Resolves Maven packages to local jars, with the Ivy that Spark ships.

use std::collections::BTreeMap;

use crate::bridge::Jvm;
use crate::settings::OFFLINE;
use crate::{Error, Result, launch, scala_api};

const NOT_FOUND: &str = "java.io.FileNotFoundException";

/// The Scala that runs Spark, as in the names of artifacts: `2.13`.
pub(super) fn scala_line(jvm: &Jvm) -> Result<String> {
    jvm.call_static(scala_api::PACKAGES, "scalaLine", ())
}

/// The package of one of Spark's optional modules, such as `avro`, to match the running Spark.
#[track_caller]
pub(super) fn spark_module(jvm: &Jvm, name: &str) -> Result<String> {
    jvm.call_static(scala_api::PACKAGES, "sparkModule", (name,))
}

/// The jars of `packages` and of what they depend on. `settings` are a builder's.
#[track_caller]
pub(super) fn resolve(
    jvm: &Jvm,
    packages: &str,
    settings: &BTreeMap<String, String>,
) -> Result<Vec<String>> {
    match jvm.call_static(scala_api::PACKAGES, "resolve", (packages, settings, true)) {
        Ok(cached) => return Ok(cached),
        Err(error) if error.exception_class() != Some(NOT_FOUND) => return Err(error),
        Err(_) => {}
    }
    if OFFLINE.is_on()? {
        let message = format!(
            "{packages} is not in Ivy's cache, and FIRESTEEL_OFFLINE forbids fetching it; unset \
             that for one run, or name the jars in spark.jars"
        );
        return Err(Error::setup(message).at_caller());
    }
    launch::notice(format_args!("fetching {packages}; this happens once"));
    let fetched = jvm.call_static(scala_api::PACKAGES, "resolve", (packages, settings, false));
    fetched.map_err(|error| error.context(format_args!("could not fetch {packages}")))
}
