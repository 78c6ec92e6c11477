//! The options that are passed on to `spark-submit`.

use std::path::Path;
use std::process::Command;

use firesteel::__private::Spark;

#[derive(clap::Args)]
pub(crate) struct SparkOptions {
    /// Options for spark-submit, such as `--master yarn`; they come after firesteel's own
    #[arg(value_name = "SPARK-SUBMIT OPTION", allow_hyphen_values = true, trailing_var_arg = true)]
    options: Vec<String>,
}

impl SparkOptions {
    /// The value that `flag` or the setting `key` has here, or else in Spark's properties file.
    pub(crate) fn setting(&self, spark: &Spark, flag: &str, key: &str) -> Option<String> {
        let file = self.value("--properties-file", "").map(Path::new);
        self.value(flag, key).map(str::to_owned).or_else(|| spark.default_setting(file, key))
    }

    fn value(&self, flag: &str, key: &str) -> Option<&str> {
        let pairs = self.pairs();
        let of_flag = pairs.iter().rev().find(|(name, _)| *name == flag).map(|(_, value)| *value);
        let mut settings = pairs.iter().rev().filter(|(name, _)| ["--conf", "-c"].contains(name));
        of_flag.or_else(|| settings.find_map(|(_, text)| text.strip_prefix(key)?.strip_prefix('=')))
    }

    /// Every possible flag with its value: both halves of `--flag=value`, or else a word and the next.
    fn pairs(&self) -> Vec<(&str, &str)> {
        let next = self.options.iter().skip(1).map(String::as_str).chain([""]);
        let pairs = self.options.iter().zip(next);
        pairs.map(|(word, next)| word.split_once('=').unwrap_or((word, next))).collect()
    }

    /// Adds to the files that Spark copies to the driver. Spark reads only the last `--files`, so that
    /// repeats the user's own.
    pub(crate) fn add_file(&mut self, spark: &Spark, uri: &str) {
        let others = self.setting(spark, "--files", "spark.files");
        let files: Vec<_> = others.as_deref().into_iter().chain([uri]).collect();
        self.options.extend(["--files".to_owned(), files.join(",")]);
    }

    /// A `spark-submit` of the runner. A local Spark stays on loopback.
    pub(crate) fn submit(&self, spark: &Spark) -> firesteel::Result<Command> {
        let mut command = spark.submit(&self.options)?;
        if Spark::bind_to_loopback_if_local(
            &mut command,
            self.setting(spark, "--master", "spark.master"),
        ) {
            crate::process::record_history(&mut command);
        }
        Ok(command)
    }
}
