//! Edits the Java options of the driver's JVM.
//!
//! System properties (`-D` options) may hold passwords, so the user's are kept off command lines, which
//! every user of the machine can read.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use tempfile::NamedTempFile;

use super::environment::variable;
use super::{cache, java};
use crate::Result;

pub(super) const VARIABLE: &str = "SPARK_SUBMIT_OPTS";
const SETTING: &str = "spark.driver.extraJavaOptions";

/// `HostSetup.scala` restores the setting from this property.
const ORIGINAL_TEXT_PROPERTY: &str = "firesteel.driver.extraJavaOptions";

/// The Java options that the user has set in environment variables, one text for each variable.
pub(super) fn in_environment() -> impl Iterator<Item = String> {
    ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", VARIABLE].into_iter().filter_map(variable)
}

/// Like [`prepend`], for system properties that are each written as `NAME=VALUE`.
pub(super) fn prepend_properties<const N: usize>(submit: &mut Command, properties: [String; N]) {
    prepend(submit, &properties.map(|property| quoted(&format!("-D{property}"))).join(" "));
}

/// Adds `options` to the JVM of a `spark-submit`. They go first, so the user's own override them.
pub(super) fn prepend(submit: &mut Command, options: &str) {
    let set = submit.get_envs().find(|(name, _)| *name == VARIABLE).and_then(|(_, value)| value);
    let given = set.map(|text| text.to_string_lossy().into_owned()).or_else(|| variable(VARIABLE));
    submit.env(VARIABLE, format!("{options} {}", given.unwrap_or_default()));
}

/// Removes the `-D` options from a builder's settings, and gives them.
pub(super) fn take_properties(settings: &mut BTreeMap<String, String>) -> Vec<String> {
    let Some(text) = settings.get_mut(SETTING) else { return Vec::new() };
    // Unbalanced quotes are left for Spark to report.
    let words = split(text).unwrap_or_default().into_iter();
    let (mut properties, others): (Vec<_>, Vec<_>) = words.partition(|word| word.starts_with("-D"));
    if !properties.is_empty() {
        properties.push(format!("-D{ORIGINAL_TEXT_PROPERTY}={text}"));
        *text = others.iter().map(|word| quoted(word) + " ").collect();
    }
    properties
}

/// Replaces the `-D` options by an `@file` that only this user can read. Java 8 has no such files.
pub(super) fn move_properties_to_file(
    java: &Path,
    settings: &mut BTreeMap<String, String>,
) -> Result<Option<NamedTempFile>> {
    if !settings.contains_key(SETTING) || java::major_version(java) == Ok(8) {
        return Ok(None);
    }
    let properties = take_properties(settings);
    if properties.is_empty() {
        return Ok(None);
    }
    // The cache is the second choice, for options that name another temporary folder because the
    // default one is full.
    let write = |folder: &Path| -> Result<NamedTempFile> {
        let mut file = NamedTempFile::new_in(folder)?;
        for property in &properties {
            writeln!(file, "{}", quoted(property).replace('\n', r"\n").replace('\r', r"\r"))?;
        }
        Ok(file)
    };
    let file = write(&std::env::temp_dir()).or_else(|_| write(&cache::root()?))?;
    let reference = quoted(&format!("@{}", file.path().display()));
    settings.entry(SETTING.to_owned()).or_default().push_str(&reference);
    Ok(Some(file))
}

/// The words of `text` as Spark's launcher reads them, or nothing if a quote is left open. `shlex`
/// would not do: here `#` starts no comment, and a backslash escapes any character outside single quotes.
pub(super) fn split(text: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (None, _) if character.is_whitespace() => words.extend(word.take()),
            (None, '"' | '\'') => quote = Some(character),
            (Some(open), _) if character == open => quote = None,
            (None | Some('"'), '\\') => word.get_or_insert_default().push(characters.next()?),
            _ => word.get_or_insert_default().push(character),
        }
    }
    quote.is_none().then(|| words.into_iter().chain(word).collect())
}

/// Quotes `text` so that Spark's launcher, and Java in an `@file`, read it as one word.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', r#"\""#))
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn options_are_split_as_sparks_launcher_splits_them() {
        let words = split(r#" -Da="b \"c"  -Dd='e\f'g #h\ i "#).unwrap();
        assert_eq!(words, [r#"-Da=b "c"#, r"-Dd=e\fg", "#h i"]);
        assert_eq!(split("-Da='b"), None);
    }
}
