//! The handle with which a stateful processor declares its state variables.

use std::fmt;
use std::hash::Hash;
use std::marker::PhantomData;
use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::store::StateVariable;
use super::{ListState, MapState, TimeMode, ValueState};
use crate::bridge::Term;
use crate::codec::stored::Storage;
use crate::streaming::query::millis;
use crate::worker::Calls;
use crate::{Error, Result, scala_api};

/// Gives [`StatefulProcessor::init`](super::StatefulProcessor::init) its state variables. A
/// variable's name finds it in the checkpoint.
///
/// With a time to live, each value, item or entry is dropped that long after it was last written.
/// The [module's guide](super) has an example.
pub struct StatefulProcessorHandle {
    time_mode: TimeMode,
    /// `None` on the driver.
    calls: Option<Rc<Calls>>,
    /// Each name, with its kind as `StateVariable` has it, and its time to live or 0.
    declared: Vec<(String, &'static str, i64)>,
    storage: Storage,
    /// Each map, with [`StateVariable::migrate_keys`] for the type of its keys.
    maps: Vec<(StateVariable, KeyMigration)>,
}

type KeyMigration = fn(&StateVariable) -> Result<()>;

impl StatefulProcessorHandle {
    pub(super) fn new(time_mode: TimeMode, calls: Option<Rc<Calls>>, storage: Storage) -> Self {
        Self { time_mode, calls, declared: Vec::new(), storage, maps: Vec::new() }
    }

    /// Declares a value for each key.
    pub fn get_value_state<T>(&mut self, name: &str) -> Result<ValueState<T>>
    where
        T: Serialize + DeserializeOwned,
    {
        Ok(ValueState(self.declare(name, "value", None)?, PhantomData))
    }

    /// Declares a value for each key, with a time to live.
    pub fn get_value_state_with_ttl<T>(
        &mut self,
        name: &str,
        ttl: Duration,
    ) -> Result<ValueState<T>>
    where
        T: Serialize + DeserializeOwned,
    {
        Ok(ValueState(self.declare(name, "value", Some(ttl))?, PhantomData))
    }

    /// Declares a list for each key.
    pub fn get_list_state<T>(&mut self, name: &str) -> Result<ListState<T>>
    where
        T: Serialize + DeserializeOwned,
    {
        Ok(ListState(self.declare(name, "list", None)?, PhantomData))
    }

    /// Declares a list for each key, whose items have a time to live.
    pub fn get_list_state_with_ttl<T>(&mut self, name: &str, ttl: Duration) -> Result<ListState<T>>
    where
        T: Serialize + DeserializeOwned,
    {
        Ok(ListState(self.declare(name, "list", Some(ttl))?, PhantomData))
    }

    /// Declares a map for each key.
    pub fn get_map_state<K, V>(&mut self, name: &str) -> Result<MapState<K, V>>
    where
        K: Serialize + DeserializeOwned + Eq + Hash,
        V: Serialize + DeserializeOwned,
    {
        self.declare_map(name, None)
    }

    /// Declares a map for each key, whose entries have a time to live.
    pub fn get_map_state_with_ttl<K, V>(
        &mut self,
        name: &str,
        ttl: Duration,
    ) -> Result<MapState<K, V>>
    where
        K: Serialize + DeserializeOwned + Eq + Hash,
        V: Serialize + DeserializeOwned,
    {
        self.declare_map(name, Some(ttl))
    }

    /// Drops a variable that an earlier version of the processor had, with its data for every key.
    pub fn delete_if_exists(&mut self, name: &str) -> Result<()> {
        self.declare(name, "deleted", None).map(drop)
    }

    fn declare_map<K, V>(&mut self, name: &str, ttl: Option<Duration>) -> Result<MapState<K, V>>
    where
        K: Serialize + DeserializeOwned,
    {
        let variable = self.declare(name, "map", ttl)?;
        self.maps.push((variable.clone(), StateVariable::migrate_keys::<K>));
        Ok(MapState(variable, PhantomData))
    }

    /// Re-encodes the keys of the current group's maps, in case their types have changed since they
    /// were stored.
    pub(super) fn migrate_map_keys(&self) -> Result<()> {
        self.maps.iter().try_for_each(|(variable, migrate)| migrate(variable))
    }

    fn declare(
        &mut self,
        name: &str,
        kind: &'static str,
        ttl: Option<Duration>,
    ) -> Result<StateVariable> {
        let refuse = |problem| Err(Error::invalid(format!("the state `{name}` {problem}")));
        // The names that Spark's store keeps for itself.
        if name.is_empty() || name.trim() != name || name.starts_with('$') || name == "default" {
            return refuse(
                "needs another name: not empty or `default`, with no `$` first and no space at an end",
            );
        }
        if self.declared.iter().any(|(known, ..)| known == name) {
            return refuse("is named twice; give each variable a name of its own");
        }
        if ttl.is_some() && self.time_mode != TimeMode::ProcessingTime {
            return refuse("has a time to live, which needs `TimeMode::ProcessingTime`");
        }
        if ttl.is_some_and(|ttl| ttl.is_zero()) {
            return refuse("needs a time to live of more than zero");
        }
        // Spark adds the present time, which must not overflow.
        let ttl = ttl.map_or(0, millis).min(i64::MAX / 2);
        self.declared.push((name.to_owned(), kind, ttl));
        Ok(StateVariable { name: name.into(), calls: self.calls.clone(), storage: self.storage })
    }

    /// A list of `StateVariable`s.
    pub(super) fn into_declarations(self) -> Term {
        let variable = |args| Term::call_static(scala_api::STATEFUL_FUNCTIONS, "variable", args);
        Term::list(self.declared.into_iter().map(variable))
    }
}

impl fmt::Debug for StatefulProcessorHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.declared.iter().map(|(name, ..)| name)).finish()
    }
}
