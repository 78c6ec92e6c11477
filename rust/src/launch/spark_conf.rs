//! Reads `spark-defaults.conf` and `spark-env.sh`, to know ahead of time what `spark-submit` will do.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::environment::variable;

/// The file that Spark reads when no `--properties-file` is given.
pub(super) fn defaults_file(spark_home: &Path) -> PathBuf {
    folder(Some(spark_home)).unwrap_or_default().join("spark-defaults.conf")
}

fn folder(spark_home: Option<&Path>) -> Option<PathBuf> {
    variable("SPARK_CONF_DIR").map(PathBuf::from).or_else(|| Some(spark_home?.join("conf")))
}

/// The values that variables have once Spark's scripts have run `spark-env.sh`.
pub(super) fn variables_after_spark_env<const N: usize>(
    spark_home: Option<&Path>,
    names: [&str; N],
) -> [Option<String>; N] {
    const PRINT_VARIABLES: &str =
        r#"names=("$@"); . "$0" >&2; for name in "${names[@]}"; do printf '%s\0' "${!name}"; done"#;
    let evaluate = || {
        let script = folder(spark_home)?.join("spark-env.sh");
        if !script.is_file() || variable("SPARK_ENV_LOADED").is_some() {
            return None;
        }
        let mut bash = Command::new("bash");
        bash.args(["-c", PRINT_VARIABLES]).arg(&script).args(names);
        bash.env("SPARK_CONF_DIR", script.parent()?).envs(spark_home.map(|h| ("SPARK_HOME", h)));
        let printed = String::from_utf8(bash.output().ok()?.stdout).ok()?;
        let values = printed.split_terminator('\0');
        let values = values.map(|value| Some(value.to_owned()).filter(|value| !value.is_empty()));
        values.collect::<Vec<_>>().try_into().ok()
    };
    // Spark itself reports a script that fails.
    evaluate().unwrap_or_else(|| names.map(variable))
}

/// The last value of `key` in a Java properties file. Spark itself reports an unreadable file.
pub(super) fn property(file: &Path, key: &str) -> Option<String> {
    property_in(&String::from_utf8_lossy(&std::fs::read(file).ok()?), key)
}

/// The `java-properties` crate would bring in `regex`, which adds 20 CPU seconds to every app's build.
fn property_in(text: &str, key: &str) -> Option<String> {
    // A backslash at the end continues a line, unless another backslash escapes it.
    let is_continued = |line: &str| line.bytes().rev().take_while(|&b| b == b'\\').count() % 2 == 1;
    let mut lines = text.lines().map(str::trim_start);
    let mut found = None;
    while let Some(line) = lines.next() {
        let mut entry = line.to_owned();
        while !line.starts_with(['#', '!']) && is_continued(&entry) {
            entry.pop();
            entry.push_str(lines.next().unwrap_or_default());
        }
        let rest = entry.strip_prefix(key).filter(|rest| rest.starts_with([' ', '\t', '=', ':']));
        if let Some(rest) = rest.map(str::trim_start) {
            // Spark trims each value, though Java doesn't.
            found =
                Some(unescape(rest.strip_prefix(['=', ':']).unwrap_or(rest))?.trim().to_owned());
        }
    }
    found
}

/// Gives `None` for a malformed `\u` escape, for which Java refuses the file.
fn unescape(value: &str) -> Option<String> {
    // One character may be written as two `\u` escapes, so this collects UTF-16.
    let (mut units, mut rest) = (Vec::new(), value);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escaped.chars().next()? {
            'u' => (u16::from_str_radix(escaped.get(1..5)?, 16).ok()?, 5),
            't' => (b'\t'.into(), 1),
            'n' => (b'\n'.into(), 1),
            'r' => (b'\r'.into(), 1),
            'f' => (0x0c, 1),
            '\\' => (b'\\'.into(), 1),
            // Any other character stands for itself.
            _ => {
                rest = escaped;
                continue;
            }
        };
        units.push(unit);
        rest = &escaped[length..];
    }
    units.extend(rest.encode_utf16());
    Some(String::from_utf16_lossy(&units))
}

#[cfg(test)]
mod tests {
    use super::property_in;

    #[test]
    fn reads_each_spelling_of_a_property() {
        let text = "# a=0\\\na.b 1\na = 2\r\nc:3\nc\t4\nd hdfs\\:///x,\\\n   y\n";
        let values = ["a", "a.b", "c", "d", "e"].map(|key| property_in(text, key));
        let expected = [Some("2"), Some("1"), Some("4"), Some("hdfs:///x,y"), None];
        assert_eq!(values.each_ref().map(Option::as_deref), expected);
    }

    #[test]
    fn reads_escapes_as_java_does() {
        let text = "a my\\ caf\\u00e9\\ud83d\\ude00\\t.csv\nb x\\\\\nc 1\n";
        assert_eq!(property_in(text, "a").unwrap(), "my café😀\t.csv");
        assert_eq!(property_in(text, "b").unwrap(), r"x\");
        assert_eq!(property_in(text, "c").unwrap(), "1");
    }
}
