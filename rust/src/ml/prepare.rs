//! Writes and parses the SQL with which a model search replaces nulls in its columns, since MLlib's
//! stages fail on most nulls.
//!
//! The ONNX export parses the same SQL back, also from saved pipelines. So any change to its text
//! needs a new [`VERSION`].

pub(super) use crate::types::quote_identifier as quote;

const START: &str = "SELECT /* firesteel ";
const VERSION: &str = "1";

/// What is done to one column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Preparation {
    ToDouble,
    NullIfNan,
    NullIfEmpty,
    OrEmptyText,
    OrEmptyArray,
    /// A vector of this size, with zeros for a null.
    OrZeros(usize),
    /// An array of this size as a vector, with zeros for nulls.
    ToVector(usize),
}

/// JSON is the only way in which SQL can make a vector. It keeps every digit.
const VECTOR_SCHEMA: &str = concat!(
    r#"'{"type":"struct","fields":[{"name":"v","nullable":true,"metadata":{},"type":"#,
    r#"{"type":"udt","class":"org.apache.spark.ml.linalg.VectorUDT","pyClass":"","sqlType":""}}]}'"#
);

impl Preparation {
    /// The text before and after the column's name.
    fn form(self) -> (&'static str, String) {
        match self {
            Self::ToDouble => ("CAST(", " AS DOUBLE)".into()),
            Self::NullIfNan => ("nanvl(CAST(", " AS DOUBLE), NULL)".into()),
            Self::NullIfEmpty => ("nullif(", ", '')".into()),
            Self::OrEmptyText => ("coalesce(", ", '')".into()),
            Self::OrEmptyArray => ("coalesce(", ", array())".into()),
            Self::OrZeros(size) => {
                let zeros =
                    format!(r#"{{"v":{{"size":{size},"type":0,"indices":[],"values":[]}}}}"#);
                ("coalesce(", format!(", from_json('{zeros}', {VECTOR_SCHEMA}).v)"))
            }
            Self::ToVector(size) => (
                "from_json(to_json(named_struct('v', named_struct('type', 1, 'values', \
                 transform(coalesce(CAST(",
                format!(
                    " AS ARRAY<DOUBLE>), array_repeat(0D, {size})), x -> coalesce(x, 0D))))), \
                     {VECTOR_SCHEMA}).v"
                ),
            ),
        }
    }
}

/// One item of the `SELECT`: a column, what is done to it, and the name of the result.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct PreparedColumn {
    pub(super) step: Preparation,
    pub(super) input: String,
    pub(super) output: String,
}

/// Writes the statement for a `SQLTransformer`.
pub(super) fn statement(items: &[PreparedColumn]) -> String {
    let mut sql = format!("{START}{VERSION} */ *");
    for PreparedColumn { step, input, output } in items {
        let (before, after) = step.form();
        sql += &format!(", {before}{}{after} AS {}", quote(input), quote(output));
    }
    sql + " FROM __THIS__"
}

/// Parses the items of a [`statement`], or returns why the SQL is not one.
#[cfg(feature = "onnx")]
pub(super) fn parse(sql: &str) -> Result<Vec<PreparedColumn>, String> {
    let foreign = || "ONNX can't run its SQL; apply it to the DataFrame before the pipeline".into();
    match sql.strip_prefix(START).and_then(|rest| rest.split_once(" */ *")) {
        Some((VERSION, items)) => parse_items(items).ok_or_else(foreign),
        Some((other, _)) => Err(format!(
            "its SQL is of version {other}, and this firesteel reads version {VERSION}; upgrade \
             firesteel"
        )),
        None => Err(foreign()),
    }
}

#[cfg(feature = "onnx")]
fn parse_items(sql: &str) -> Option<Vec<PreparedColumn>> {
    fn unquote(text: &str) -> Option<(String, &str)> {
        let (name, mut rest) = text.strip_prefix('`')?.split_once('`')?;
        let mut name = name.to_owned();
        while let Some(escaped) = rest.strip_prefix('`') {
            let (more, after) = escaped.split_once('`')?;
            (name, rest) = (format!("{name}`{more}"), after);
        }
        Some((name, rest))
    }
    let mut rest = sql.strip_suffix(" FROM __THIS__")?;
    let mut items = Vec::new();
    while !rest.is_empty() {
        let item;
        // If the item has a size, that is the first number above 0 after its column's name.
        let (_, tail) = unquote(&rest[rest.find('`')?..])?;
        let mut numbers = tail.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
        let size = numbers.find(|size| *size > 0).unwrap_or(0);
        use Preparation::*;
        let steps = [
            ToDouble,
            NullIfNan,
            NullIfEmpty,
            OrEmptyText,
            OrEmptyArray,
            OrZeros(size),
            ToVector(size),
        ];
        (item, rest) = steps.into_iter().find_map(|step| {
            let (before, after) = step.form();
            let (input, rest) = unquote(rest.strip_prefix(", ")?.strip_prefix(before)?)?;
            let (output, rest) = unquote(rest.strip_prefix(&after)?.strip_prefix(" AS ")?)?;
            Some((PreparedColumn { step, input, output }, rest))
        })?;
        items.push(item);
    }
    Some(items)
}
