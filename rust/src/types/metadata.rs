//! The metadata of a field.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};

use crate::{Error, Result};

/// Named values that travel with a field: its comment, MLlib's labels, or your own.
///
/// ```
/// use firesteel::types::Metadata;
///
/// let metadata = Metadata::new().with("unit", "kg")?.with("range", [0, 100])?;
/// assert_eq!(metadata.get::<Vec<i64>>("range"), Some(vec![0, 100]));
/// assert_eq!(metadata.to_json(), r#"{"unit":"kg","range":[0,100]}"#);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Metadata(pub(super) Map<String, Json>);

impl Metadata {
    /// No entries.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an entry. Spark takes numbers, text, booleans, nested maps, and lists of one of those.
    pub fn with(mut self, key: impl Into<String>, value: impl Serialize) -> Result<Self> {
        let key = key.into();
        let value = serde_json::to_value(value)
            .map_err(|e| Error::invalid(format!("metadata `{key}` has no JSON form")).because(e))?;
        self.0.insert(key, value);
        Ok(self)
    }

    /// The entry, if there is one that is a `T`. A nested map can be read as `Metadata`.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        T::deserialize(self.0.get(key)?).ok()
    }

    /// Whether there is such an entry.
    pub fn contains_key(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// The entries' names.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Parses a JSON object.
    pub fn from_json(text: &str) -> Result<Self> {
        serde_json::from_str(text)
            .map_err(|e| Error::invalid("metadata must be a JSON object").because(e))
    }

    /// The entries as a JSON object.
    pub fn to_json(&self) -> String {
        Json::Object(self.0.clone()).to_string()
    }
}

impl Serialize for Metadata {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for Metadata {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Map::deserialize(deserializer).map(Self)
    }
}
