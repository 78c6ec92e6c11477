//! The SQL with which a search readies its columns, since MLlib's stages fail on most nulls.
//!
//! Export reads the same SQL back, also from saved pipelines, so a form here never changes.

/// What is done to one column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Keep,
    ToDouble,
    NullIfEmpty,
    OrEmptyText,
    OrEmptyArray,
}

/// The text before and after the column's name.
const FORMS: [(Step, &str, &str); 5] = [
    (Step::Keep, "", ""),
    (Step::ToDouble, "CAST(", " AS DOUBLE)"),
    (Step::NullIfEmpty, "nullif(", ", '')"),
    (Step::OrEmptyText, "coalesce(", ", '')"),
    (Step::OrEmptyArray, "coalesce(", ", array())"),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Item {
    pub(super) step: Step,
    pub(super) input: String,
    pub(super) output: String,
}

pub(super) fn quote(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

pub(super) fn statement(items: &[Item]) -> String {
    let mut sql = "SELECT *".to_owned();
    for Item { step, input, output } in items {
        let (_, before, after) = FORMS[*step as usize];
        sql += &format!(", {before}{}{after} AS {}", quote(input), quote(output));
    }
    sql + " FROM __THIS__"
}

/// The items of a [`statement`], or `None` for any other SQL.
#[cfg(feature = "onnx")]
pub(super) fn parse(sql: &str) -> Option<Vec<Item>> {
    fn unquote(text: &str) -> Option<(String, &str)> {
        let (name, mut rest) = text.strip_prefix('`')?.split_once('`')?;
        let mut name = name.to_owned();
        while let Some(escaped) = rest.strip_prefix('`') {
            let (more, after) = escaped.split_once('`')?;
            (name, rest) = (format!("{name}`{more}"), after);
        }
        Some((name, rest))
    }
    let mut rest = sql.strip_prefix("SELECT *")?.strip_suffix(" FROM __THIS__")?;
    let mut items = Vec::new();
    while !rest.is_empty() {
        let item;
        (item, rest) = FORMS.iter().find_map(|(step, before, after)| {
            let (input, rest) = unquote(rest.strip_prefix(", ")?.strip_prefix(before)?)?;
            let (output, rest) = unquote(rest.strip_prefix(after)?.strip_prefix(" AS ")?)?;
            Some((Item { step: *step, input, output }, rest))
        })?;
        items.push(item);
    }
    Some(items)
}
