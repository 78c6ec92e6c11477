//! A machine whose pip, Java and Spark are small scripts, so that set-up can be run many times.

use super::super::setup::install;
use super::*;

/// It stops half-way while the file `gate` is there, with enough written to pass for a Spark.
const PYTHON: &str = r#"
set -e
[ "$3" = install ] || exit 0
cd "$7"
case $9 in
pyspark==*)
  echo spark >>"$HOME/work"
  mkdir -p pyspark/bin pyspark/jars
  cp "$HOME/spark-submit" pyspark/bin
  touch pyspark/jars/scala-compiler.jar "pyspark/jars/spark-core_2.13-${9#*==}.jar"
  touch "$TMPDIR/download"
  echo "$$" >"$HOME/pip"
  while [ -e "$HOME/gate" ]; do sleep 0.05; done
  head -c 1000000 /dev/zero >pyspark/jars/spark-sql.jar ;;
*)
  echo onnx >>"$HOME/work"
  mkdir -p onnxruntime/capi
  echo library >onnxruntime/capi/libonnxruntime.so ;;
esac"#;

const JAVA: &str = r#"
[ "$1" = -version ] && exec echo 'openjdk version "17.0.9"'
echo runner >>"$HOME/work"
echo classes >firesteel.jar"#;

const SPARK_SUBMIT: &str = r#"
[ "$4" = --warm-up ] && echo archive >>"$HOME/work" && exec echo classes >spark.jsa
echo "listens on ${SPARK_LOCAL_IP:-every address}." >&2
[ "$1" = --stay ] && exec sleep 600"#;

pub(in crate::launch) struct Machine(tempfile::TempDir);

impl Machine {
    pub(in crate::launch) fn new() -> Self {
        let home = folder();
        install(home.path(), "bin/python3", PYTHON);
        install(home.path(), "bin/java", JAVA);
        install(home.path(), "spark-submit", SPARK_SUBMIT);
        Self(home)
    }

    pub(in crate::launch) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(in crate::launch) fn cache(&self) -> PathBuf {
        self.path(".cache/firesteel")
    }

    /// The entry of the cache whose name starts with `prefix`.
    pub(in crate::launch) fn entry(&self, prefix: &str) -> Option<PathBuf> {
        let mut entries = fs::read_dir(self.cache()).unwrap().flatten();
        entries.find(|e| e.file_name().to_string_lossy().starts_with(prefix)).map(|e| e.path())
    }

    /// `command`, with none of the test's own variables.
    pub(in crate::launch) fn host(&self, mut command: Command) -> Command {
        std::env::vars_os().for_each(|(name, _)| _ = command.env_remove(name));
        command.env("PATH", format!("{}:/usr/bin:/bin", self.path("bin").display()));
        command.env("HOME", self.0.path()).env("FIRESTEEL_BACKEND_PORT", "0");
        command
    }

    pub(in crate::launch) fn cli(&self, arguments: &[&str]) -> Command {
        let mut command = self.host(support::cli());
        command.args(arguments);
        command
    }

    /// What has been fetched or compiled since the last call.
    pub(in crate::launch) fn work(&self) -> String {
        let work = fs::read_to_string(self.path("work")).unwrap_or_default();
        fs::write(self.path("work"), "").unwrap();
        work.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Holds up pip until the result is dropped.
    pub(in crate::launch) fn close_gate(&self) -> tempfile::NamedTempFile {
        tempfile::Builder::new().prefix("gate").rand_bytes(0).tempfile_in(&self.0).unwrap()
    }
}
