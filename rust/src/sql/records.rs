//! Reads the JVM's small descriptor objects, such as a table's, as JSON in one round trip.

use serde::de::DeserializeOwned;

use super::SparkSession;
use crate::bridge::Term;
use crate::{Error, Result, scala_api};

impl SparkSession {
    /// `source` must evaluate to a `Dataset`, an array or an `Option` of objects, or to one object.
    #[track_caller]
    pub(super) fn records<T: DeserializeOwned>(&self, source: Term) -> Result<Vec<T>> {
        let json = Term::call_static(scala_api::RECORDS, "json", (source,));
        serde_json::from_str(&self.eval::<String>(&json)?).map_err(Error::unexpected)
    }

    #[track_caller]
    pub(super) fn record<T: DeserializeOwned>(&self, source: Term) -> Result<T> {
        self.records(source)?.pop().ok_or_else(|| Error::internal("Spark described nothing"))
    }
}

/// Declares structs that are read from JVM objects with the same fields in camel case.
macro_rules! records {
    ($($(#[$doc:meta])* pub struct $name:ident $fields:tt)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
        #[serde(rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $name $fields
    )*};
}

pub(super) use records;
