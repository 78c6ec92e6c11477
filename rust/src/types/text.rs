//! Prints types and schemas: in Spark's short form, as DDL, and as a tree.

use std::fmt;

use serde_json::Value as Json;

use super::{DataType, StructField, StructType};

fn interval<F: PartialEq + fmt::Display>(start: F, end: F) -> String {
    if start == end { format!("interval {start}") } else { format!("interval {start} to {end}") }
}

fn joined(fields: &StructType, gap: &str, each: impl Fn(&StructField) -> String) -> String {
    fields.iter().map(each).collect::<Vec<_>>().join(gap)
}

impl DataType {
    /// The name in JSON and in a schema's tree: `long`, `decimal(10,2)`, `array`.
    pub fn type_name(&self) -> String {
        let name = match self {
            Self::Null => "void",
            Self::Boolean => "boolean",
            Self::Byte => "byte",
            Self::Short => "short",
            Self::Integer => "integer",
            Self::Long => "long",
            Self::Float => "float",
            Self::Double => "double",
            Self::Decimal { precision, scale } => &format!("decimal({precision},{scale})"),
            Self::String => "string",
            Self::CollatedString(collation) => &format!("string collate {collation}"),
            Self::Char(length) => &format!("char({length})"),
            Self::Varchar(length) => &format!("varchar({length})"),
            Self::Binary => "binary",
            Self::Date => "date",
            Self::Timestamp => "timestamp",
            Self::TimestampNtz => "timestamp_ntz",
            Self::Time(digits) => &format!("time({digits})"),
            Self::YearMonthInterval(start, end) => &interval(start, end),
            Self::DayTimeInterval(start, end) => &interval(start, end),
            Self::CalendarInterval => "interval",
            Self::Array { .. } => "array",
            Self::Map { .. } => "map",
            Self::Struct(_) => "struct",
            Self::Variant => "variant",
            Self::UserDefined(udt) => udt.linalg_name().unwrap_or("udt"),
            Self::Other(other) => {
                other.0.get("type").unwrap_or(&other.0).as_str().unwrap_or("unknown")
            }
        };
        name.to_owned()
    }

    /// The type as SQL writes it. DDL can't say that elements are never null, nor name a
    /// user-defined type, which becomes the type that it is stored as.
    pub fn to_ddl(&self) -> String {
        match self {
            Self::CollatedString(name) => format!("STRING COLLATE {}", identifier(name)),
            Self::Array { element, .. } => format!("ARRAY<{}>", element.to_ddl()),
            Self::Map { key, value, .. } => format!("MAP<{}, {}>", key.to_ddl(), value.to_ddl()),
            Self::Struct(fields) => format!("STRUCT<{}>", joined(fields, ", ", |f| f.ddl(": "))),
            Self::UserDefined(udt) => udt.sql_type().to_ddl(),
            other => other.to_string().to_uppercase(),
        }
    }
}

impl fmt::Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Byte => f.pad("tinyint"),
            Self::Short => f.pad("smallint"),
            Self::Integer => f.pad("int"),
            Self::Long => f.pad("bigint"),
            Self::Array { element, .. } => f.pad(&format!("array<{element}>")),
            Self::Map { key, value, .. } => f.pad(&format!("map<{key},{value}>")),
            Self::Struct(fields) => fields.fmt(f),
            other => f.pad(&other.type_name()),
        }
    }
}

impl fmt::Display for StructField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}:{}", self.name(), self.data_type()))
    }
}

impl fmt::Display for StructType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("struct<{}>", joined(self, ",", StructField::to_string)))
    }
}

/// Puts a name in backticks, so that SQL reads it as one identifier whatever characters it has.
pub(crate) fn quote_identifier(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

/// Quotes a name only if it is not a plain word.
fn identifier(name: &str) -> String {
    let plain = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if plain { name.to_owned() } else { quote_identifier(name) }
}

impl StructField {
    /// The field as a column definition, with `NOT NULL` and its comment.
    pub fn to_ddl(&self) -> String {
        self.ddl(" ")
    }

    fn ddl(&self, gap: &str) -> String {
        let mut text = format!("{}{gap}{}", identifier(self.name()), self.data_type().to_ddl());
        if !self.is_nullable() {
            text += " NOT NULL";
        }
        if let Some(Json::String(comment)) = self.metadata().0.get("comment") {
            text += &format!(" COMMENT '{}'", comment.replace('\\', r"\\").replace('\'', r"\'"));
        }
        text
    }
}

impl StructType {
    /// The fields as column definitions. See [`DataType::to_ddl`] for what DDL can't say.
    pub fn to_ddl(&self) -> String {
        joined(self, ",", StructField::to_ddl)
    }

    /// The tree that `print_schema` prints.
    pub fn tree_string(&self) -> String {
        let mut out = "root\n".to_owned();
        branches(&DataType::Struct(self.clone()), " |", &mut out);
        out
    }
}

fn branches(parent: &DataType, prefix: &str, out: &mut String) {
    let mut branch = |name: &str, child: &DataType, note: String| {
        let name = name.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t");
        *out += &format!("{prefix}-- {name}: {}{note}\n", child.type_name());
        branches(child, &format!("{prefix}    |"), out);
    };
    match parent {
        DataType::Struct(fields) => fields.iter().for_each(|field| {
            branch(
                field.name(),
                field.data_type(),
                format!(" (nullable = {})", field.is_nullable()),
            )
        }),
        DataType::Array { element, contains_null } => {
            branch("element", element, format!(" (containsNull = {contains_null})"));
        }
        DataType::Map { key, value, value_contains_null } => {
            branch("key", key, String::new());
            branch("value", value, format!(" (valueContainsNull = {value_contains_null})"));
        }
        _ => {}
    }
}
