//! The builder that finds or starts a session, and the lookup of the active session.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::OnceLock;

use super::SparkSession;
use crate::add_ons::{AddOn, DELTA, JARS, KAFKA, Setup};
use crate::bridge::{Jvm, JvmObject};
use crate::launch::{self, Backend, Mode};
use crate::settings::{EMBED_JVM, HIVE_FOLDER};
use crate::{Error, Result, scala_api};

/// Set once a builder has found or started the backend.
static JVM: OnceLock<Jvm> = OnceLock::new();

/// The settings of a session that is yet to be found or started.
///
/// ```
/// use firesteel::prelude::*;
///
/// let spark = SparkSession::builder().config("spark.sql.shuffle.partitions", 4).get_or_create()?;
/// assert_eq!(spark.conf().get("spark.sql.shuffle.partitions")?, "4");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use = "nothing starts until `get_or_create`"]
pub struct SparkSessionBuilder {
    settings: BTreeMap<String, String>,
    add_ons: Vec<&'static AddOn>,
}

impl SparkSession {
    /// Returns a builder with which to configure and start a session.
    pub fn builder() -> SparkSessionBuilder {
        SparkSessionBuilder::default()
    }

    /// The session that this thread made [active](Self::set_active), or else the app's first. It is
    /// `None` if Spark has not been started, or has been stopped.
    #[track_caller]
    pub fn get_active_session() -> Result<Option<SparkSession>> {
        let Some(jvm) = JVM.get() else { return Ok(None) };
        Ok(jvm.call_static::<Option<_>>(scala_api::SESSIONS, "active", ())?.map(SparkSession::new))
    }

    /// Like [`get_active_session`](Self::get_active_session), but it is an error if there is none.
    #[track_caller]
    pub fn active() -> Result<SparkSession> {
        let message =
            "there is no session; start one with `SparkSession::builder().get_or_create()`";
        Self::get_active_session()?.ok_or(Error::invalid(message).at_caller())
    }

    /// Makes this the session that [`active`](Self::active) and the builder give on this thread.
    #[track_caller]
    pub fn set_active(&self) -> Result<()> {
        self.jvm().call_static("org.apache.spark.sql.SparkSession", "setActiveSession", (self,))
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

    /// Starts the JVM inside this process, as `FIRESTEEL_EMBEDDED=1` does. It needs the feature
    /// `embedded`. Under `spark-submit`, or once another JVM is in use, it is only a warning.
    ///
    #[doc = include_str!("../../../docs/embedded.md")]
    pub fn embedded(self) -> Self {
        self.config(EMBED_JVM.name, true)
    }

    /// Keeps tables in a Hive metastore, so that they outlive the process.
    pub fn enable_hive_support(self) -> Self {
        self.config("spark.sql.catalogImplementation", "hive")
    }

    /// Like [`enable_hive_support`](Self::enable_hive_support), with the tables and a local
    /// metastore in `folder` rather than in the working directory.
    pub fn enable_hive_support_with_folder(self, folder: impl AsRef<Path>) -> Self {
        let folder = std::path::absolute(&folder).unwrap_or_else(|_| folder.as_ref().to_owned());
        self.enable_hive_support().config(HIVE_FOLDER.name, folder.display())
    }

    /// Adds the Delta Lake release that matches the running Spark, and sets its extension and
    /// catalog.
    ///
    /// The jars are fetched once. A Delta that the platform, `spark-submit` or this builder's
    /// `spark.jars` or `spark.jars.packages` has is used instead, and so is a session catalog that
    /// one of them names. It belongs in the app's first builder.
    pub fn enable_delta_support(self) -> Self {
        self.with_add_on(&DELTA)
    }

    /// Adds the format `kafka`, for streams and for batches, with the connector that matches the
    /// running Spark and its Scala.
    ///
    /// The jars are fetched once. A connector that the platform, `spark-submit` or this builder's
    /// `spark.jars` or `spark.jars.packages` has is used instead.
    pub fn enable_kafka_support(self) -> Self {
        self.with_add_on(&KAFKA)
    }

    fn with_add_on(mut self, add_on: &'static AddOn) -> Self {
        self.add_ons.push(add_on);
        self
    }

    /// Returns the app's session with these settings applied, and starts Spark if it is not
    /// running.
    ///
    /// A setting that a running Spark can't take is an error if it decides results, where data goes
    /// or who can read it, as with an extension or the warehouse. Any other is a warning.
    #[track_caller]
    pub fn get_or_create(&self) -> Result<SparkSession> {
        // The backend adds jars and packages itself, in the same way in every launch mode.
        let for_start = self.settings.iter().filter(|(key, _)| !key.starts_with(JARS));
        let for_start = for_start.map(|(key, value)| (key.clone(), value.clone())).collect();
        let Backend { jvm, mode } = launch::backend(&for_start)?;
        JVM.get_or_init(|| jvm.clone());

        let Setup { settings, defaults } = Setup::new(&jvm, &self.settings, &self.add_ons)?;
        let folder = std::env::current_dir().unwrap_or_default();
        let args = (
            settings,
            defaults,
            &*folder.to_string_lossy(),
            mode.variables(),
            mode == Mode::Attached,
        );
        let opened: JvmObject = jvm.call_static(scala_api::SESSIONS, "getOrCreate", args)?;
        for warning in opened.call::<Vec<String>>("warnings", ())? {
            launch::notice(format_args!("warning: {warning}"));
        }
        opened.call("session", ()).map(SparkSession::new)
    }
}

// Values are left out, since they may be passwords.
impl fmt::Debug for SparkSessionBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SparkSessionBuilder").field(&self.settings.keys()).finish()
    }
}
