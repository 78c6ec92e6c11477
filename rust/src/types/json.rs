//! Reads and writes types in Spark's JSON format.

use std::sync::Arc;

use serde_json::{Map, Value as Json, json};

use super::data_type::extent::too_large;
use super::{DataType, Metadata, OtherType, StructField, StructType, UserDefinedType, ddl};
use crate::{Error, Result};

/// A field's strings keep their collations in this entry of its metadata, each under its path.
const COLLATIONS: &str = "__COLLATIONS";

type Collations = Map<String, Json>;

impl DataType {
    /// Spark's JSON form, which loses nothing.
    pub fn to_json(&self) -> String {
        write(self).to_string()
    }
}

impl StructType {
    /// Spark's JSON form, which loses nothing.
    pub fn to_json(&self) -> String {
        DataType::Struct(self.clone()).to_json()
    }
}

pub(super) fn parse(text: &str) -> Result<DataType> {
    let json = match serde_json::from_str(text) {
        Err(error) if error.to_string().starts_with("recursion limit") => {
            return Err(too_large().context(&error).with_source(error));
        }
        json => json.map_err(|error| Error::wrap(crate::ErrorKind::InvalidArgument, error)),
    };
    let parsed = json.and_then(|json| read(&json, "", &mut Collations::new()));
    let parsed = parsed.map_err(|e| e.context("this is not Spark's JSON for a type"))?;
    parsed.check().map(|()| parsed)
}

fn member<'a, T>(json: &'a Json, key: &str, get: impl Fn(&'a Json) -> Option<T>) -> Result<T> {
    let missing = || {
        let start: String = json.to_string().chars().take(200).collect();
        Error::invalid(format!("`{key}` is missing or of the wrong kind in {start}"))
    };
    json.get(key).and_then(get).ok_or_else(missing)
}

/// Removes from `collations` the entries that it uses.
fn read(json: &Json, path: &str, collations: &mut Collations) -> Result<DataType> {
    let other = || DataType::Other(OtherType(Arc::new(json.clone())));
    if let Some(name) = json.as_str() {
        return Ok(match ddl::parse_type(name) {
            Ok(DataType::String) => match collations.shift_remove(path) {
                Some(Json::String(name)) => {
                    DataType::CollatedString(name.rsplit('.').next().unwrap_or_default().into())
                }
                _ => DataType::String,
            },
            Ok(known) => known,
            Err(_) => other(),
        });
    }
    let mut child = |key, step| {
        read(member(json, key, Some)?, &format!("{path}.{step}"), collations).map(Box::new)
    };
    Ok(match member(json, "type", Json::as_str)? {
        "array" => DataType::Array {
            element: child("elementType", "element")?,
            contains_null: member(json, "containsNull", Json::as_bool)?,
        },
        "map" => DataType::Map {
            key: child("keyType", "key")?,
            value: child("valueType", "value")?,
            value_contains_null: member(json, "valueContainsNull", Json::as_bool)?,
        },
        "struct" => {
            let fields = member(json, "fields", Json::as_array)?;
            DataType::Struct(fields.iter().map(read_field).collect::<Result<_>>()?)
        }
        "udt" => DataType::UserDefined(UserDefinedType {
            sql_type: child("sqlType", "")?.into(),
            json: Arc::new(json.clone()),
        }),
        _ => other(),
    })
}

fn read_field(json: &Json) -> Result<StructField> {
    let name = member(json, "name", Json::as_str)?;
    let mut metadata = json.get("metadata").and_then(Json::as_object).cloned().unwrap_or_default();
    let mut collations = match metadata.shift_remove(COLLATIONS) {
        Some(Json::Object(collations)) => collations,
        _ => Collations::new(),
    };
    let data_type = read(member(json, "type", Some)?, name, &mut collations)?;
    if !collations.is_empty() {
        metadata.insert(COLLATIONS.into(), collations.into());
    }
    let nullable = json.get("nullable").and_then(Json::as_bool).unwrap_or(true);
    Ok(StructField::new(name, data_type).with_nullable(nullable).with_metadata(Metadata(metadata)))
}

pub(super) fn write(data_type: &DataType) -> Json {
    match data_type.check() {
        Ok(()) => write_at(data_type, "", None),
        Err(_) => write_at(&DataType::too_large_placeholder(), "", None),
    }
}

/// Outside any field there is no metadata, so a collation stays in its type's name.
fn write_at(data_type: &DataType, path: &str, mut collations: Option<&mut Collations>) -> Json {
    let mut child =
        |child, step| write_at(child, &format!("{path}.{step}"), collations.as_deref_mut());
    match data_type {
        DataType::Array { element, contains_null } => json!({
            "type": "array",
            "elementType": child(element, "element"),
            "containsNull": contains_null,
        }),
        DataType::Map { key, value, value_contains_null } => json!({
            "type": "map",
            "keyType": child(key, "key"),
            "valueType": child(value, "value"),
            "valueContainsNull": value_contains_null,
        }),
        DataType::Struct(fields) => {
            json!({"type": "struct", "fields": fields.iter().map(write_field).collect::<Json>()})
        }
        DataType::UserDefined(udt) => Json::clone(&udt.json),
        DataType::Other(other) => Json::clone(&other.0),
        leaf => match (leaf, collations) {
            (DataType::CollatedString(name), Some(collations)) => {
                let provider =
                    if name.to_uppercase().starts_with("UTF8_") { "spark" } else { "icu" };
                collations.insert(path.into(), format!("{provider}.{name}").into());
                "string".into()
            }
            _ => leaf.type_name().into(),
        },
    }
}

fn write_field(field: &StructField) -> Json {
    let mut metadata = field.metadata().0.clone();
    let mut collations = field.metadata().get(COLLATIONS).unwrap_or_default();
    let data_type = write_at(field.data_type(), field.name(), Some(&mut collations));
    if !collations.is_empty() {
        metadata.insert(COLLATIONS.into(), collations.into());
    }
    let (name, nullable) = (field.name(), field.is_nullable());
    json!({"name": name, "type": data_type, "nullable": nullable, "metadata": metadata})
}
