//! The driver's Java options. Their system properties may hold passwords, so those are kept off
//! command lines, which every user can read.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::Command;

use tempfile::NamedTempFile;

use super::{Spark, java, variable};
use crate::Result;

pub(super) const VARIABLE: &str = "SPARK_SUBMIT_OPTS";
const SETTING: &str = "spark.driver.extraJavaOptions";

/// `HostSetup.scala` restores the setting from this property.
const AS_GIVEN: &str = "firesteel.driver.extraJavaOptions";

/// Adds `options` to the JVM of a `spark-submit`. Those that it has already win over them.
pub(super) fn prepend(submit: &mut Command, options: &str) {
    let set = submit.get_envs().find(|(name, _)| *name == VARIABLE).and_then(|(_, value)| value);
    let given = set.map(|text| text.to_string_lossy().into_owned()).or_else(|| variable(VARIABLE));
    submit.env(VARIABLE, format!("{options} {}", given.unwrap_or_default()));
}

/// Removes the `-D` options from a builder's settings, and gives them.
pub(super) fn take_properties(settings: &mut BTreeMap<String, String>) -> Vec<String> {
    let Some(text) = settings.get_mut(SETTING) else { return Vec::new() };
    // Spark reports a text whose quotes don't match.
    let words = split(text).unwrap_or_default().into_iter();
    let (mut properties, others): (Vec<_>, Vec<_>) = words.partition(|word| word.starts_with("-D"));
    if !properties.is_empty() {
        properties.push(format!("-D{AS_GIVEN}={text}"));
        *text = others.iter().map(|word| quoted(word) + " ").collect();
    }
    properties
}

/// Replaces the `-D` options by an `@file` that only this user can read. Java 8 has no such files.
pub(super) fn move_properties_to_file(
    spark: &Spark,
    settings: &mut BTreeMap<String, String>,
) -> Result<Option<NamedTempFile>> {
    if !settings.contains_key(SETTING) || java::major_version(&spark.java) == Ok(8) {
        return Ok(None);
    }
    let properties = take_properties(settings);
    if properties.is_empty() {
        return Ok(None);
    }
    // The usual temporary folder may be full, and the options may be there to name another.
    let write = |folder: &std::path::Path| -> Result<NamedTempFile> {
        let mut file = NamedTempFile::new_in(folder)?;
        for property in &properties {
            writeln!(file, "{}", quoted(property).replace('\n', r"\n").replace('\r', r"\r"))?;
        }
        Ok(file)
    };
    let file = write(&std::env::temp_dir()).or_else(|_| write(&super::cache::root()?))?;
    let reference = quoted(&format!("@{}", file.path().display()));
    settings.entry(SETTING.to_owned()).or_default().push_str(&reference);
    Ok(Some(file))
}

/// The words of `text` as Spark's launcher reads them, or nothing if a quote is left open. Unlike a
/// shell, it has no comments, and a backslash escapes any character outside single quotes.
pub(super) fn split(text: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match (quote, letter) {
            (None, _) if letter.is_whitespace() => words.extend(word.take()),
            (None, '"' | '\'') => quote = Some(letter),
            (Some(open), _) if letter == open => quote = None,
            (None | Some('"'), '\\') => word.get_or_insert_default().push(letters.next()?),
            _ => word.get_or_insert_default().push(letter),
        }
    }
    quote.is_none().then(|| words.into_iter().chain(word).collect())
}

/// One word, as Spark's launcher and Java's `@file` read it.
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
