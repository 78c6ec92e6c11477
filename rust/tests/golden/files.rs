//! Reads Spark's golden files: the statements with their recorded results, and their settings.

use anyhow::{Context, Result};

pub(crate) struct Statement {
    pub(crate) sql: String,
    /// Such as `struct<a:int,udf(b):string>`.
    schema: String,
    pub(crate) output: String,
}

impl Statement {
    /// A command prepares the queries after it, and is not counted as one.
    pub(crate) fn is_command(&self) -> bool {
        let first = self.sql.split_whitespace().next().unwrap_or_default();
        ["CREATE", "DROP", "INSERT", "SET"].iter().any(|word| first.eq_ignore_ascii_case(word))
    }

    /// The class of the error that Spark recorded, if it recorded one.
    pub(crate) fn error_class(&self) -> Option<&str> {
        let (_, rest) = self.output.split_once(r#""errorClass" : ""#)?;
        rest.split('"').next()
    }

    /// Whether the recorded columns have these types. Their names spell out Spark's own functions.
    pub(crate) fn has_types(&self, types: &[String]) -> bool {
        let Some((last, others)) = types.split_last() else { return self.schema == "struct<>" };
        let rest = others.iter().try_fold(self.schema.as_str(), |rest, data_type| {
            Some(rest.split_once(&format!(":{data_type},"))?.1)
        });
        rest.is_some_and(|rest| rest.ends_with(&format!(":{last}>")))
    }
}

pub(crate) fn statements(results: &str) -> Result<Vec<Statement>> {
    let parse = |block: &str| {
        let (sql, rest) = block.split_once("\n-- !query schema\n")?;
        let (schema, output) = rest.split_once("\n-- !query output\n")?;
        let [sql, schema, output] = [sql, schema, output].map(|text| text.trim().to_owned());
        Some(Statement { sql, schema, output })
    };
    let blocks = results.split("-- !query\n").skip(1);
    blocks.map(|block| parse(block).with_context(|| format!("no result in:\n{block}"))).collect()
}

/// The sets of settings under which a file is to be run, from the comments of its input.
pub(crate) fn settings(input: &str) -> Vec<Vec<(&str, &str)>> {
    let lines = |prefix| input.lines().filter_map(move |line| line.strip_prefix(prefix));
    let always = Vec::from_iter(lines("--SET ").flat_map(pairs));
    let sets = lines("--CONFIG_DIM1 ").map(|line| always.iter().copied().chain(pairs(line)));
    let sets: Vec<Vec<_>> = sets.map(Iterator::collect).collect();
    if sets.is_empty() { vec![always] } else { sets }
}

fn pairs(line: &str) -> impl Iterator<Item = (&str, &str)> {
    line.split(',').filter_map(|pair| pair.split_once('=')).map(|(k, v)| (k.trim(), v.trim()))
}
