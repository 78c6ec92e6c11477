//! Asks Spark's launcher how it would start the JVM, and puts that in the form that JNI takes.

use std::collections::BTreeMap;
use std::env::consts::DLL_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::launch::environment::variable;
use crate::launch::spark::Spark;
use crate::launch::{java_options, self_started, tool};
use crate::{Error, Result};

pub(super) const VECTOR_MODULE: &str = "jdk.incubator.vector";
const SUBMIT_CLASS: &str = "org.apache.spark.deploy.SparkSubmit";

/// Prints the environment after `spark-env.sh`, and then the command that `spark-class` would run.
const LAUNCHER_SCRIPT: &str = r#"
. "$SPARK_HOME/bin/load-spark-env.sh" >&2
for name in $(compgen -e); do printf '%s=%s\0' "$name" "${!name}"; done
printf '\0'
exec "$0" -Xmx128m -XX:TieredStopAtLevel=1 $SPARK_LAUNCHER_OPTS -cp "$SPARK_HOME/jars/*" \
  org.apache.spark.launcher.Main "$@"
"#;

/// `-Xrs` leaves Ctrl-C to the app. `-Xss` is large because the JVM also limits the main thread's stack
/// to it.
const OWN_OPTIONS: [&str; 2] = ["-Xrs", "-Xss8m"];

/// The `java` command takes the value of these options as the next word, but JNI only after `=`.
const TWO_WORD_OPTIONS: [&str; 4] =
    ["--add-", "--patch-module", "--module-path", "--enable-native-access"];

/// These options wait, listen on a port or write files, and so are left out of the dry run.
const OPTIONS_WITH_SIDE_EFFECTS: [&str; 6] =
    ["-agent", "-javaagent", "-Xrun", "-Xlog", "-XX:StartFlight", "-Dcom.sun.management"];

/// The equivalent of the `java` command that `spark-submit` would run.
pub(super) struct JvmCommand {
    pub(super) libjvm: PathBuf,
    pub(super) options: Vec<String>,
    pub(super) wants_vector_module: bool,
    pub(super) runner_jar: PathBuf,
    /// The arguments for the class `SparkSubmit`.
    pub(super) arguments: Vec<String>,
    /// The environment variables that Spark's scripts would add or change for the JVM.
    pub(super) variables: Vec<(String, String)>,
}

impl JvmCommand {
    pub(super) fn new(settings: &BTreeMap<String, String>) -> Result<Self> {
        let spark = Spark::find(None)?;
        let mut settings = settings.clone();
        let properties = java_options::take_properties(&mut settings);
        let printed = ask_launcher(&spark, &settings)?;
        let unreadable = || Error::setup("Spark's launcher printed no command; use a fresh Spark");
        let (environment, command) = printed.split_once("\0\0").ok_or_else(unreadable)?;
        let (_, command) = command.split_once("\0\n").ok_or_else(unreadable)?;
        let words: Vec<_> = command.split_terminator('\0').collect();
        let class = words.iter().position(|word| *word == SUBMIT_CLASS).ok_or_else(unreadable)?;
        // The command is `[env NAME=VALUE…] java OPTION… CLASS ARGUMENT…`.
        let java = words[..class].iter().position(|word| word.ends_with("/java"));
        let (prefix, java) = words[..class].split_at(java.ok_or_else(unreadable)?);

        let variables: Vec<_> = (environment.split('\0').chain(prefix.iter().copied()))
            .filter_map(|entry| entry.split_once('='))
            .filter(|(name, value)| {
                std::env::var_os(name).is_none_or(|own| own.to_string_lossy() != *value)
            })
            .map(|(name, value)| (name.to_owned(), value.to_owned()))
            .collect();
        let mut options = Vec::from(OWN_OPTIONS.map(String::from));
        let libraries = variables.iter().rfind(|(name, _)| name.ends_with("LD_LIBRARY_PATH"));
        options.extend(libraries.map(|(_, folders)| {
            format!("-Djava.library.path={folders}:/usr/lib64:/lib64:/lib:/usr/lib")
        }));
        // The `java` command reads this variable, and the JVM itself does not.
        let inherited = variable("JDK_JAVA_OPTIONS").and_then(|text| java_options::split(&text));
        let inherited = inherited.iter().flatten().map(String::as_str);
        options.extend(to_jni_options(
            &inherited.chain(java[1..].iter().copied()).collect::<Vec<_>>(),
        )?);
        let vector = format!("--add-modules={VECTOR_MODULE}");
        let wants_vector_module = options.extract_if(.., |option| *option == vector).count() > 0;
        let libjvm = dry_run(java[0], &mut options)?;
        options.extend(properties);
        Ok(Self {
            libjvm,
            options,
            wants_vector_module,
            runner_jar: spark.runner_jar()?,
            arguments: words[class + 1..].iter().map(|word| word.to_string()).collect(),
            variables,
        })
    }
}

fn ask_launcher(spark: &Spark, settings: &BTreeMap<String, String>) -> Result<String> {
    let submit = self_started::submit(spark, settings)?;
    let mut bash = Command::new("bash");
    bash.args(["-c", LAUNCHER_SCRIPT]).arg(spark.java()).arg(SUBMIT_CLASS);
    bash.args(submit.get_args()).arg("--embedded").stdin(Stdio::null());
    bash.envs(submit.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let output = bash.output().map_err(|error| Error::io("run bash", error))?;
    if !output.status.success() {
        let log = tool::last_lines(&String::from_utf8_lossy(&output.stderr));
        return Err(Error::setup(format!("Spark's launcher refused the settings:{log}")));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Translates the `java` command's options into the JVM's own, as that command does.
fn to_jni_options(words: &[&str]) -> Result<Vec<String>> {
    let (mut words, mut options) = (words.iter().copied(), Vec::new());
    while let Some(word) = words.next() {
        let mut value = || words.next().unwrap_or_default();
        match word {
            "-server" => {}
            "-cp" | "-classpath" | "--class-path" => {
                let entries = value().split(':').flat_map(expand_wildcard).chain(j4rs_jar());
                let entries: Vec<_> = entries.map(|path| path.display().to_string()).collect();
                options.push(format!("-Djava.class.path={}", entries.join(":")));
            }
            _ if TWO_WORD_OPTIONS.iter().any(|start| word.starts_with(start))
                && !word.contains('=') =>
            {
                options.push(format!("{word}={}", value()));
            }
            _ if word.starts_with('-') => options.push(word.to_owned()),
            _ => {
                return Err(Error::setup(format!(
                    "an embedded JVM can't take `{word}` as a Java option; write each option out"
                )));
            }
        }
    }
    Ok(options)
}

/// In a class path, `FOLDER/*` stands for the jars in that folder.
fn expand_wildcard(entry: &str) -> Vec<PathBuf> {
    match entry.strip_suffix("/*") {
        Some(folder) => jars_in(Path::new(folder)),
        None => vec![entry.into()],
    }
}

fn jars_in(folder: &Path) -> Vec<PathBuf> {
    let files = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|file| file.path());
    files
        .filter(|file| file.extension().is_some_and(|end| end.eq_ignore_ascii_case("jar")))
        .collect()
}

/// The jar that j4rs's build script leaves near the app. It goes last on the class path, since it has
/// its own Jackson and Guava.
fn j4rs_jar() -> Option<PathBuf> {
    let app = std::env::current_exe().ok().filter(|_| cfg!(feature = "j4rs"))?;
    let mut jars = app.ancestors().skip(1).flat_map(|folder| jars_in(&folder.join("jassets")));
    jars.find(|jar| {
        let name = jar.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with("j4rs-0.25.") && name.ends_with("-jar-with-dependencies.jar")
    })
}

/// Tries the options in a child process, since a JVM that refuses them ends its process. Removes the
/// options that would only cause warnings, and gives the path of libjvm.
fn dry_run(java: &str, options: &mut Vec<String>) -> Result<PathBuf> {
    let is_harmless =
        |option: &&String| !OPTIONS_WITH_SIDE_EFFECTS.iter().any(|s| option.starts_with(s));
    let mut child = Command::new(java);
    child.args(options.iter().filter(is_harmless)).args(["-XshowSettings:properties", "-version"]);
    let (status, output) =
        tool::run(child).map_err(|error| Error::io(format_args!("run {java}"), error))?;
    if !status.success() {
        return Err(Error::setup(format!(
            "Java refused its options:{}\n  check spark.driver.memory, \
             spark.driver.extraJavaOptions and SPARK_SUBMIT_OPTS",
            tool::last_lines(&output)
        )));
    }
    // Spark opens packages that a newer Java lacks, and each would be a warning on the terminal.
    let option_warned_about = |line: &str| {
        let (package, module) = line.strip_prefix("WARNING: package ")?.split_once(" not in ")?;
        Some(format!("--add-opens={module}/{package}=ALL-UNNAMED"))
    };
    let obsolete: Vec<_> = output.lines().filter_map(option_warned_about).collect();
    options.retain(|option| !obsolete.contains(option));

    let folder = output.lines().find_map(|l| l.trim().strip_prefix("sun.boot.library.path = "));
    let libjvm = Path::new(folder.unwrap_or_default()).join(format!("server/libjvm{DLL_SUFFIX}"));
    if !libjvm.is_file() {
        let path = libjvm.display();
        return Err(Error::setup(format!("{java} has no {path}; point JAVA_HOME at an OpenJDK")));
    }
    Ok(libjvm)
}
