//! Adds the packages and the settings of add-ons to those of a session's builder.

use std::collections::BTreeMap;

use super::{AddOn, maven};
use crate::Result;
use crate::bridge::Jvm;
use crate::scala_api;

pub(crate) const JARS: &str = "spark.jars";
const PACKAGE_LIST: &str = "spark.jars.packages";

/// A builder's settings, in the form in which they are sent to the backend.
pub(crate) struct Setup {
    pub(crate) settings: BTreeMap<String, String>,
    /// These apply only where neither the builder, `spark-submit` nor the session has a value.
    pub(crate) defaults: BTreeMap<String, String>,
}

impl Setup {
    /// Applies the add-ons, and puts the jars of all packages before the builder's own jars.
    ///
    /// It needs a running JVM, because the choice of packages depends on Spark's version.
    #[track_caller]
    pub(crate) fn new(
        jvm: &Jvm,
        settings: &BTreeMap<String, String>,
        add_ons: &[&AddOn],
    ) -> Result<Self> {
        let mut setup = Self { settings: settings.clone(), defaults: BTreeMap::new() };
        if let Err(error) = add_ons.iter().try_for_each(|add_on| setup.apply(jvm, add_on)) {
            return Err(error.at_caller());
        }
        if let Some(packages) = setup.settings.get(PACKAGE_LIST) {
            let mut jars = maven::resolve(jvm, packages, &setup.settings)?;
            jars.extend(setup.settings.remove(JARS));
            setup.settings.insert(JARS.to_owned(), jars.join(","));
        }
        Ok(setup)
    }

    fn apply(&mut self, jvm: &Jvm, add_on: &AddOn) -> Result<()> {
        if !self.names_artifact(add_on.artifact_prefix)
            && !jvm.call_static::<bool>(scala_api::JARS, "provides", (add_on.class,))?
        {
            self.append(PACKAGE_LIST, &add_on.coordinates(jvm)?);
        }
        for extension in add_on.extensions {
            self.append("spark.sql.extensions", extension);
        }
        let defaults = add_on.defaults.iter();
        self.defaults.extend(defaults.map(|&(key, value)| (key.into(), value.into())));
        if !add_on.local_task_counts.is_empty() && self.has_local_master(jvm)? {
            let cores = std::thread::available_parallelism().map_or(1, usize::from).min(50);
            let keys = add_on.local_task_counts.iter();
            self.defaults.extend(keys.map(|&key| (key.into(), cores.to_string())));
        }
        Ok(())
    }

    /// Adds `item` to a setting that is a list, unless it is there.
    fn append(&mut self, key: &str, item: &str) {
        let list = self.settings.entry(key.to_owned()).or_default();
        if list.trim().is_empty() {
            item.clone_into(list);
        } else if !list.split(',').any(|listed| listed.trim() == item) {
            *list += &format!(",{item}");
        }
    }

    /// Whether the builder lists a package or a jar whose name starts with `prefix`.
    fn names_artifact(&self, prefix: &str) -> bool {
        let listed = |key| self.settings.get(key).into_iter().flat_map(|list| list.split(','));
        let packages = listed(PACKAGE_LIST).filter_map(|package| package.split(':').nth(1));
        let files = listed(JARS).filter_map(|jar| jar.trim().rsplit('/').next());
        // spark-submit keeps a package's jar as GROUP_ARTIFACT-VERSION.jar.
        (packages.chain(files))
            .any(|name| name.starts_with(prefix) || name.contains(&format!("_{prefix}")))
    }

    fn has_local_master(&self, jvm: &Jvm) -> Result<bool> {
        let submitted: String =
            jvm.call_static("java.lang.System", "getProperty", ("spark.master", "local"))?;
        Ok(self.settings.get("spark.master").unwrap_or(&submitted).starts_with("local"))
    }
}
