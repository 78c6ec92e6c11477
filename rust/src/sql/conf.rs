//! Reads and changes a session's settings.

use std::collections::BTreeMap;

use super::SparkSession;
use crate::bridge::{FromJvm, JvmArgs, Term};
use crate::{Result, scala_api};

/// Reads and changes the settings of one session.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// spark.conf().set("spark.sql.caseSensitive", true)?;
/// assert_eq!(spark.conf().get("spark.sql.caseSensitive")?, "true");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RuntimeConfig {
    session: SparkSession,
}

impl SparkSession {
    /// The session's settings.
    pub fn conf(&self) -> RuntimeConfig {
        RuntimeConfig { session: self.clone() }
    }
}

impl RuntimeConfig {
    #[track_caller]
    fn call<T: FromJvm>(&self, method: &str, args: impl JvmArgs) -> Result<T> {
        self.session.eval(&self.session.term().call("conf", ()).call(method, args))
    }

    /// Changes a setting. One that is fixed once Spark runs is an error.
    #[track_caller]
    pub fn set(&self, key: &str, value: impl ToString) -> Result<()> {
        let arguments = (self.session.term(), key, value.to_string());
        self.session.eval(&Term::call_static(scala_api::SESSIONS, "setConf", arguments))
    }

    /// A setting's value or its default. It is an error if there is neither.
    #[track_caller]
    pub fn get(&self, key: &str) -> Result<String> {
        match self.call("get", (key,))? {
            Some(value) => Ok(value),
            None => Err(crate::Error::invalid(format!("`{key}` is not set")).at_caller()),
        }
    }

    /// A setting's value or its default, if there is either.
    #[track_caller]
    pub fn get_option(&self, key: &str) -> Result<Option<String>> {
        self.call("getOption", (key,))
    }

    /// Every setting that has been set.
    #[track_caller]
    pub fn get_all(&self) -> Result<BTreeMap<String, String>> {
        self.call("getAll", ())
    }

    /// Puts a setting back to its default.
    #[track_caller]
    pub fn unset(&self, key: &str) -> Result<()> {
        self.call("unset", (key,))
    }

    /// Whether this is one of Spark's settings that a running session can change.
    #[track_caller]
    pub fn is_modifiable(&self, key: &str) -> Result<bool> {
        self.call("isModifiable", (key,))
    }
}
