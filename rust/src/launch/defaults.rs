//! What `spark-submit` takes from the files in Spark's folder of settings.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::variable;

/// The file that counts when no `--properties-file` is given.
pub(super) fn usual_file(spark_home: &Path) -> PathBuf {
    folder(Some(spark_home)).unwrap_or_default().join("spark-defaults.conf")
}

fn folder(spark_home: Option<&Path>) -> Option<PathBuf> {
    variable("SPARK_CONF_DIR").map(PathBuf::from).or_else(|| Some(spark_home?.join("conf")))
}

/// The values that variables have once Spark's scripts have run `spark-env.sh`.
pub(super) fn after_spark_env<const N: usize>(
    spark_home: Option<&Path>,
    names: [&str; N],
) -> [Option<String>; N] {
    const PRINT: &str =
        r#"names=("$@"); . "$0" >&2; for name in "${names[@]}"; do printf '%s\0' "${!name}"; done"#;
    let evaluate = || {
        let script = folder(spark_home)?.join("spark-env.sh");
        if !script.is_file() || variable("SPARK_ENV_LOADED").is_some() {
            return None;
        }
        let mut bash = Command::new("bash");
        bash.args(["-c", PRINT]).arg(&script).args(names);
        bash.env("SPARK_CONF_DIR", script.parent()?).envs(spark_home.map(|h| ("SPARK_HOME", h)));
        let printed = String::from_utf8(bash.output().ok()?.stdout).ok()?;
        let values = printed.split_terminator('\0');
        let values = values.map(|value| Some(value.to_owned()).filter(|value| !value.is_empty()));
        values.collect::<Vec<_>>().try_into().ok()
    };
    // Spark itself reports a script that fails.
    evaluate().unwrap_or_else(|| names.map(variable))
}

/// The last value of `key` in a file of Java properties. Spark itself reports an unreadable file.
pub(super) fn value(file: &Path, key: &str) -> Option<String> {
    value_in(&String::from_utf8_lossy(&std::fs::read(file).ok()?), key)
}

fn value_in(text: &str, key: &str) -> Option<String> {
    let mut lines = text.lines().map(str::trim);
    let mut found = None;
    while let Some(line) = lines.next() {
        let mut entry = line.to_owned();
        while !line.starts_with(['#', '!']) && entry.ends_with('\\') {
            entry.pop();
            entry.push_str(lines.next().unwrap_or_default());
        }
        let rest = entry.strip_prefix(key).filter(|rest| rest.starts_with([' ', '\t', '=', ':']));
        if let Some(rest) = rest.map(str::trim) {
            let value = rest.strip_prefix(['=', ':']).unwrap_or(rest).trim();
            found = Some(value.replace("\\:", ":").replace("\\=", "="));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::value_in;

    #[test]
    fn reads_each_spelling_of_a_property() {
        let text = "# a=0\\\na.b 1\na = 2\r\nc:3\nc\t4\nd hdfs\\:///x,\\\n   y\n";
        let values = ["a", "a.b", "c", "d", "e"].map(|key| value_in(text, key));
        let expected = [Some("2"), Some("1"), Some("4"), Some("hdfs:///x,y"), None];
        assert_eq!(values.each_ref().map(Option::as_deref), expected);
    }
}
