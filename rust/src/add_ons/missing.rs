//! Recognises the errors that Spark raises when an add-on is not on its class path.

use crate::{Cause, Error};

/// Whether Spark refused a call, before running any of it, for want of its Avro module.
pub(crate) fn lacks_avro(error: &Error) -> bool {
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

/// Adds the remedy to the error of a call that found no Delta in the JVM.
pub(crate) fn explain_missing_delta(error: Error) -> Error {
    let is_absent = |cause: &Cause| {
        cause.exception_class() == "java.lang.ClassNotFoundException"
            && ["io.delta.tables.", "delta.DefaultSource"]
                .iter()
                .any(|s| cause.message().contains(s))
    };
    if !error.causes().iter().any(is_absent) {
        return error;
    }
    error.context("Spark has no Delta Lake; call `enable_delta_support` on the app's first builder")
}
