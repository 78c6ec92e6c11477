//! Schemas and their fields.

use std::str::FromStr;
use std::sync::Arc;

use super::{DataType, IntoDataType, Metadata, type_error};
use crate::{Error, Result};

/// A column of a schema, or a field of a struct.
///
/// ```
/// use firesteel::types::{DataType, StructField};
///
/// let id = StructField::new("id", DataType::Long).with_nullable(false).with_comment("the key");
/// assert_eq!(id.to_ddl(), "id BIGINT NOT NULL COMMENT 'the key'");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StructField {
    name: String,
    data_type: DataType,
    nullable: bool,
    metadata: Metadata,
}

impl StructField {
    /// A field that may be null, with no metadata.
    pub fn new(name: impl Into<String>, data_type: DataType) -> Self {
        Self { name: name.into(), data_type, nullable: true, metadata: Metadata::new() }
    }

    /// The same field under another name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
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

/// The columns of a frame, or the fields of a struct. Cloning is cheap.
///
/// ```
/// use firesteel::types::{DataType, StructType};
///
/// let schema = StructType::from_ddl("id BIGINT NOT NULL, `full name` STRING")?;
/// assert_eq!(schema.names(), ["id", "full name"]);
/// assert_eq!(schema.field("id")?.data_type(), &DataType::Long);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct StructType(Arc<Vec<StructField>>);

impl StructType {
    /// A schema of these fields, in order.
    pub fn new(fields: impl IntoIterator<Item = StructField>) -> Self {
        Self(Arc::new(fields.into_iter().collect()))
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
        Arc::make_mut(&mut self.0).push(field);
        self
    }

    /// The fields, in order.
    pub fn fields(&self) -> &[StructField] {
        &self.0
    }

    /// Goes through the fields.
    pub fn iter(&self) -> std::slice::Iter<'_, StructField> {
        self.0.iter()
    }

    /// The fields' names, in order.
    pub fn names(&self) -> Vec<&str> {
        self.iter().map(StructField::name).collect()
    }

    /// How many fields there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The one field of that name, or else the one that differs only in case.
    pub fn field(&self, name: &str) -> Result<&StructField> {
        Ok(&self.0[self.index_of(name)?])
    }

    /// The position of [`field`](Self::field).
    pub fn index_of(&self, name: &str) -> Result<usize> {
        position(self.iter().map(StructField::name), name)
    }

    /// Parses `a INT, b STRING` or `STRUCT<a: INT, b: STRING>`.
    pub fn from_ddl(text: &str) -> Result<Self> {
        text.into_schema()
    }

    /// Parses Spark's JSON form.
    pub fn from_json(text: &str) -> Result<Self> {
        DataType::from_json(text)?.into_schema()
    }

    /// Spark's JSON form, which loses nothing.
    pub fn to_json(&self) -> String {
        DataType::Struct(self.clone()).to_json()
    }
}

/// Finds `name` exactly, or else in any case. Two matches are an error, never a guess.
pub(super) fn position<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    name: &str,
) -> Result<usize> {
    fn lower(text: &str) -> impl Iterator<Item = char> {
        text.chars().flat_map(char::to_lowercase)
    }
    for exact in [true, false] {
        let same = |other: &str| if exact { other == name } else { lower(other).eq(lower(name)) };
        let mut found = names.clone().enumerate().filter(|(_, other)| same(other));
        match (found.next(), found.next()) {
            (Some((index, _)), None) => return Ok(index),
            (Some(_), Some(_)) => {
                return Err(type_error(format!(
                    "more than one field is named `{name}`; rename one, or read by position"
                )));
            }
            _ => {}
        }
    }
    let known: Vec<_> = names.map(|name| format!("`{name}`")).collect();
    let known = if known.is_empty() { "no names".to_owned() } else { known.join(", ") };
    Err(type_error(format!("there is no field `{name}` among {known}")))
}

impl FromStr for StructType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_ddl(text)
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

/// A [`StructType`], or DDL text such as `"id BIGINT, name STRING"`. The trait is sealed.
pub trait IntoSchema: IntoDataType {
    /// The schema, or why this is none.
    fn into_schema(self) -> Result<StructType>;
}

impl<T: IntoDataType> IntoSchema for T {
    fn into_schema(self) -> Result<StructType> {
        match self.into_data_type()? {
            DataType::Struct(fields) => Ok(fields),
            other => Err(Error::invalid(format!(
                "a schema needs named fields, but this is the bare type {other}; write `value {}`",
                other.to_ddl()
            ))),
        }
    }
}
