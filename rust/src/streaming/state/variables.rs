//! The three kinds of variable that a [`StatefulProcessor`](super::StatefulProcessor) keeps.

use std::borrow::Borrow;
use std::hash::Hash;
use std::marker::PhantomData;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::store::StateVariable;
use crate::protocol::streaming::StateOperation;
use crate::{Error, Result};

impl StateVariable {
    fn refusal(&self, error: anyhow::Error) -> Error {
        Error::invalid(format!("the state `{}`", self.name)).because(error)
    }

    fn encode(&self, value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>> {
        self.storage.to_vec(&value).map_err(|error| self.refusal(error))
    }

    fn decode<T: Serialize + DeserializeOwned>(&self, bytes: &[u8]) -> Result<T> {
        self.storage.decode(bytes).map_err(|error| self.refusal(error))
    }

    fn get<T: Serialize + DeserializeOwned>(&self, read: StateOperation<'_>) -> Result<Option<T>> {
        self.read(read)?.map(|bytes| self.decode(&bytes)).transpose()
    }

    fn all<T: Serialize + DeserializeOwned>(
        &self,
        op: StateOperation<'_>,
    ) -> Result<impl Iterator<Item = Result<T>> + use<T>> {
        let variable = self.clone();
        Ok(self.scan(op)?.map(move |bytes| variable.decode(&bytes?)))
    }

    /// The store finds a map's keys by their bytes, which change when a field is moved, added,
    /// removed or renamed. So this rewrites each entry whose key now serialises differently.
    pub(super) fn migrate_keys<K: Serialize + DeserializeOwned>(&self) -> Result<()> {
        for old in self.scan(StateOperation::ListKeys)? {
            let old = old?;
            let new = self.encode(&self.decode::<K>(&old)?)?;
            if new == old {
                continue;
            }
            if self.read(StateOperation::ContainsKey { key: &new })?.is_some() {
                return Err(self.refusal(anyhow::anyhow!(
                    "two stored keys are the same `{}`; go back to a key type that tells them \
                     apart, or start a map under a new name and `delete_if_exists` this one",
                    std::any::type_name::<K>()
                )));
            }
            if let Some(value) = self.read(StateOperation::GetEntry { key: &old })? {
                self.write(StateOperation::PutEntry { key: &new, value: &value })?;
            }
            self.write(StateOperation::RemoveKey { key: &old })?;
        }
        Ok(())
    }
}

/// One value for each key.
///
/// The [module's guide](super) has an example.
#[derive(Debug)]
pub struct ValueState<T>(pub(super) StateVariable, pub(super) PhantomData<T>);

impl<T: Serialize + DeserializeOwned> ValueState<T> {
    /// Whether the key has a value.
    pub fn exists(&self) -> Result<bool> {
        Ok(self.0.read(StateOperation::Exists)?.is_some())
    }

    /// The key's value, if it has one.
    pub fn get(&self) -> Result<Option<T>> {
        self.0.get(StateOperation::GetValue)
    }

    /// Replaces the key's value.
    pub fn update(&self, value: &T) -> Result<()> {
        self.0.write(StateOperation::PutValue { value: &self.0.encode(value)? })
    }

    /// Removes the key's value.
    pub fn clear(&self) -> Result<()> {
        self.0.write(StateOperation::Clear)
    }
}

/// A list for each key, which grows without being read.
///
/// The [module's guide](super) has an example.
#[derive(Debug)]
pub struct ListState<T>(pub(super) StateVariable, pub(super) PhantomData<T>);

impl<T: Serialize + DeserializeOwned> ListState<T> {
    /// Whether the key's list has an item.
    pub fn exists(&self) -> Result<bool> {
        Ok(self.0.read(StateOperation::Exists)?.is_some())
    }

    /// The items that the list has now, oldest first. They arrive a batch at a time, until the call
    /// ends.
    pub fn get(&self) -> Result<impl Iterator<Item = Result<T>> + use<T>> {
        self.0.all(StateOperation::ListItems)
    }

    /// Replaces the list.
    pub fn put(&self, items: impl IntoIterator<Item: Borrow<T>>) -> Result<()> {
        self.clear().and_then(|()| self.append_list(items))
    }

    /// Adds an item at the end.
    pub fn append_value(&self, item: &T) -> Result<()> {
        self.0.write(StateOperation::AppendItem { value: &self.0.encode(item)? })
    }

    /// Adds items at the end.
    pub fn append_list(&self, items: impl IntoIterator<Item: Borrow<T>>) -> Result<()> {
        items.into_iter().try_for_each(|item| self.append_value(item.borrow()))
    }

    /// Removes the list.
    pub fn clear(&self) -> Result<()> {
        self.0.write(StateOperation::Clear)
    }
}

/// A map for each key, whose entries are read and written one by one.
///
/// Two of its keys are the same if they serialise alike. The [module's guide](super) has an
/// example.
#[derive(Debug)]
pub struct MapState<K, V>(pub(super) StateVariable, pub(super) PhantomData<(K, V)>);

// `Eq + Hash` keeps out floats and hash maps, whose equal values may serialise differently.
impl<K: Serialize + DeserializeOwned + Eq + Hash, V: Serialize + DeserializeOwned> MapState<K, V> {
    /// Whether the map has an entry.
    pub fn exists(&self) -> Result<bool> {
        Ok(self.0.read(StateOperation::Exists)?.is_some())
    }

    /// The value at `key`, if there is one.
    pub fn get_value(&self, key: &K) -> Result<Option<V>> {
        self.0.get(StateOperation::GetEntry { key: &self.0.encode(key)? })
    }

    /// Whether there is a value at `key`.
    pub fn contains_key(&self, key: &K) -> Result<bool> {
        Ok(self.0.read(StateOperation::ContainsKey { key: &self.0.encode(key)? })?.is_some())
    }

    /// Adds an entry, or replaces its value.
    pub fn update_value(&self, key: &K, value: &V) -> Result<()> {
        let (key, value) = (&self.0.encode(key)?, &self.0.encode(value)?);
        self.0.write(StateOperation::PutEntry { key, value })
    }

    /// Removes an entry, if it is there.
    pub fn remove_key(&self, key: &K) -> Result<()> {
        self.0.write(StateOperation::RemoveKey { key: &self.0.encode(key)? })
    }

    /// The entries that the map has now, in no set order. They arrive a batch at a time, until the
    /// call ends.
    pub fn iter(&self) -> Result<impl Iterator<Item = Result<(K, V)>> + use<K, V>> {
        let (variable, mut items) = (self.0.clone(), self.0.scan(StateOperation::ListEntries)?);
        Ok(std::iter::from_fn(move || {
            Some(items.next()?.and_then(|key| {
                let value = items.next().ok_or_else(|| Error::internal("a key has no value"))??;
                Ok((variable.decode(&key)?, variable.decode(&value)?))
            }))
        }))
    }

    /// The keys, as [`iter`](Self::iter) gives them.
    pub fn keys(&self) -> Result<impl Iterator<Item = Result<K>> + use<K, V>> {
        self.0.all(StateOperation::ListKeys)
    }

    /// The values, as [`iter`](Self::iter) gives them.
    pub fn values(&self) -> Result<impl Iterator<Item = Result<V>> + use<K, V>> {
        self.0.all(StateOperation::ListValues)
    }

    /// Removes every entry.
    pub fn clear(&self) -> Result<()> {
        self.0.write(StateOperation::Clear)
    }
}
