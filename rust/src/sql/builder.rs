//! Finds or starts the session.

use std::collections::BTreeMap;
use std::fmt;

use super::SparkSession;
use super::session::SESSIONS;
use crate::{Result, launch};

/// The settings of a session that is yet to be found or started.
///
/// ```
/// use firesteel::prelude::*;
///
/// let spark = SparkSession::builder().config("spark.sql.shuffle.partitions", 4).get_or_create()?;
/// assert_eq!(spark.conf().get("spark.sql.shuffle.partitions")?, "4");
/// # firesteel::Result::Ok(())
/// ```
#[derive(Clone, Default)]
#[must_use = "nothing starts until `get_or_create`"]
pub struct SparkSessionBuilder {
    settings: BTreeMap<String, String>,
}

impl SparkSession {
    /// Starts to describe a session.
    pub fn builder() -> SparkSessionBuilder {
        SparkSessionBuilder::default()
    }
}

impl SparkSessionBuilder {
    /// Sets any of Spark's settings.
    pub fn config(mut self, key: &str, value: impl ToString) -> Self {
        self.settings.insert(key.to_owned(), value.to_string());
        self
    }

    /// Sets several settings.
    pub fn configs(
        self,
        settings: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
    ) -> Self {
        settings.into_iter().fold(self, |builder, (key, value)| builder.config(key.as_ref(), value))
    }

    /// The name that Spark's UI shows.
    pub fn app_name(self, name: &str) -> Self {
        self.config("spark.app.name", name)
    }

    /// Where tasks run, such as `local[4]` or `spark://host:7077`.
    pub fn master(self, master: &str) -> Self {
        self.config("spark.master", master)
    }

    /// Keeps tables in a Hive metastore, so that they outlive the process.
    pub fn enable_hive_support(self) -> Self {
        self.config("spark.sql.catalogImplementation", "hive")
    }

    /// Gives the app's session with these settings applied, and starts Spark if none runs.
    #[track_caller]
    pub fn get_or_create(&self) -> Result<SparkSession> {
        let backend = launch::backend(&self.settings)?;
        backend.jvm.call_static(SESSIONS, "getOrCreate", (&self.settings,)).map(SparkSession::new)
    }
}

// Values are left out, since they may be passwords.
impl fmt::Debug for SparkSessionBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SparkSessionBuilder").field(&self.settings.keys()).finish()
    }
}
