//! Builds and inspects schemas and their fields.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::definition::{DataType, Fields, StructField, StructType};
use super::extent::Extent;
use crate::Result;
use crate::types::Metadata;

impl StructField {
    /// A field that may be null, with no metadata.
    pub fn new(name: impl Into<String>, data_type: DataType) -> Self {
        let data_type = data_type.bounded();
        Self { name: name.into(), data_type, nullable: true, metadata: Metadata::new() }
    }

    /// The same field under another name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub(crate) fn with_type(self, data_type: DataType) -> Self {
        Self { data_type: data_type.bounded(), ..self }
    }

    /// Says whether the field may be null.
    #[must_use]
    pub fn with_nullable(self, nullable: bool) -> Self {
        Self { nullable, ..self }
    }

    /// Replaces the metadata, the comment included.
    #[must_use]
    pub fn with_metadata(self, metadata: Metadata) -> Self {
        Self { metadata, ..self }
    }

    /// Sets the comment, which is the metadata's `comment`.
    #[must_use]
    pub fn with_comment(mut self, comment: impl Into<String>) -> Self {
        self.metadata.0.insert("comment".into(), comment.into().into());
        self
    }

    /// The field's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of its values.
    pub fn data_type(&self) -> &DataType {
        &self.data_type
    }

    /// Whether it may be null.
    pub fn is_nullable(&self) -> bool {
        self.nullable
    }

    /// What Spark and users have noted about it.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// Its comment.
    pub fn comment(&self) -> Option<&str> {
        self.metadata.0.get("comment")?.as_str()
    }
}

impl Fields {
    fn add(&mut self, fields: impl IntoIterator<Item = StructField>) {
        let known = self.list.len();
        self.list.extend(fields);
        let added = self.list[known..].iter().map(|field| field.data_type.extent());
        self.extent = added.fold(self.extent, Extent::beside);
        self.index.index_new_items(&self.list, StructField::name);
    }
}

impl StructType {
    /// A schema of these fields, in order.
    pub fn new(fields: impl IntoIterator<Item = StructField>) -> Self {
        let mut all = Fields::default();
        all.add(fields);
        Self(Arc::new(all))
    }

    /// Adds a last field that may be null.
    #[must_use]
    #[allow(clippy::should_implement_trait)]
    pub fn add(self, name: impl Into<String>, data_type: DataType) -> Self {
        self.add_field(StructField::new(name, data_type))
    }

    /// Adds a last field.
    #[must_use]
    pub fn add_field(mut self, field: StructField) -> Self {
        Arc::make_mut(&mut self.0).add([field]);
        self
    }

    /// The fields, in order.
    pub fn fields(&self) -> &[StructField] {
        &self.0.list
    }

    /// Goes through the fields.
    pub fn iter(&self) -> std::slice::Iter<'_, StructField> {
        self.fields().iter()
    }

    /// The fields' names, in order.
    pub fn names(&self) -> Vec<&str> {
        self.iter().map(StructField::name).collect()
    }

    /// How many fields there are.
    pub fn len(&self) -> usize {
        self.fields().len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.fields().is_empty()
    }

    /// The one field of that name, or else the one that differs only in case.
    pub fn field(&self, name: &str) -> Result<&StructField> {
        Ok(&self.fields()[self.index_of(name)?])
    }

    /// The position of [`field`](Self::field).
    pub fn index_of(&self, name: &str) -> Result<usize> {
        self.0.index.position(self.fields(), StructField::name, name)
    }

    /// The combined extent of its fields.
    pub(super) fn extent(&self) -> Extent {
        self.0.extent
    }
}

impl PartialEq for StructType {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.fields() == other.fields()
    }
}

impl Eq for StructType {}

impl Hash for StructType {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fields().hash(state);
    }
}

impl fmt::Debug for StructType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StructType").field(&self.fields()).finish()
    }
}

impl FromIterator<StructField> for StructType {
    fn from_iter<I: IntoIterator<Item = StructField>>(fields: I) -> Self {
        Self::new(fields)
    }
}

impl<'a> IntoIterator for &'a StructType {
    type Item = &'a StructField;
    type IntoIter = std::slice::Iter<'a, StructField>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
