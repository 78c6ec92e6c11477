//! What needs a JVM of its own: the tours, and `rust/tests/apps/session_probe.rs`.

use std::fs;
use std::path::Path;
use std::process::Command;

use firesteel::Result;

use super::fixtures;
use crate::support::example;

/// Standard output and standard error of a run that must succeed.
#[track_caller]
fn run(command: &mut Command) -> (String, String) {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{out}\n{err}");
    (out, err)
}

#[test]
fn word_count_counts_words() {
    let (out, err) = run(&mut example("word_count"));
    let top: Vec<_> = out.lines().skip(3).take(3).map(|line| line.replace(' ', "")).collect();
    assert_eq!(top, ["|the|4|", "|and|2|", "|spark|2|"]);
    assert_eq!(err, "");

    let file = tempfile::NamedTempFile::new().unwrap();
    let utf16 = "\u{feff}Café, café\r\nthé".encode_utf16().flat_map(u16::to_le_bytes);
    std::fs::write(&file, Vec::from_iter(utf16)).unwrap();
    let (out, _) = run(example("word_count").arg(file.path()));
    let top: Vec<_> = out.lines().skip(3).take(2).map(|line| line.replace(' ', "")).collect();
    assert_eq!(top, ["|café|2|", "|thé|1|"]);
}

#[test]
fn sql_tables_finds_the_table_of_its_last_run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let tour = || run(example("sql_tables").current_dir(folder.path()).args(["--output", "out"]));
    let (first, err) = tour();
    assert!(
        first.contains("| O'Neill|    2|   12|") && first.contains("holds 4 orders"),
        "{first}"
    );
    assert_eq!(err, "");
    assert!(tour().0.contains("holds 8 orders"));
    assert_eq!(fs::read_dir(folder.path())?.count(), 1, "it wrote outside its output folder");
    Ok(())
}

#[test]
fn jvm_interop_wraps_a_class_and_calls_a_jvm_udf() {
    let (out, _) = run(&mut example("jvm_interop"));
    assert!(out.contains("multiple of 3? 9: true, 10: false"), "{out}");
    assert!(out.contains("|Ada Lovelace|      AL|"), "{out}");
}

/// Puts `test:NAME:1` into a Maven repository.
fn publish(repository: &Path, name: &str, dependencies: &str) -> std::io::Result<()> {
    let folder = repository.join("test").join(name).join("1");
    fs::create_dir_all(&folder)?;
    let pom = format!(
        "<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId>\
         <artifactId>{name}</artifactId><version>1</version>{dependencies}</project>"
    );
    fs::write(folder.join(format!("{name}-1.pom")), pom)?;
    fs::copy(fixtures(), folder.join(format!("{name}-1.jar"))).map(drop)
}

#[test]
fn an_app_takes_its_settings_frees_its_handles_and_leaves_its_tables() -> Result<()> {
    let home = tempfile::tempdir()?;
    let mirror = home.path().join("mirror");
    publish(&mirror, "inner", "")?;
    let inner = "<groupId>test</groupId><artifactId>inner</artifactId><version>1</version>";
    publish(
        &mirror,
        "outer",
        &format!("<dependencies><dependency>{inner}</dependency></dependencies>"),
    )?;
    fs::create_dir(home.path().join(".m2"))?;
    let settings = "<settings><mirrors>\
        <mirror><mirrorOf>*,!central</mirrorOf><url>file:///absent</url></mirror>\
        <mirror><mirrorOf>*</mirrorOf><url>file://${env.TEST_MIRROR}</url></mirror>\
        </mirrors></settings>";
    fs::write(home.path().join(".m2/settings.xml"), settings)?;
    let probe = |part| {
        let mut command = example("session_probe");
        command.arg(part).current_dir(home.path()).env("TEST_MIRROR", &mirror);
        command.env_remove("DEFAULT_ARTIFACT_REPOSITORY");
        command
    };

    let (out, err) = run(&mut probe("first"));
    for words in ["| 42|", "|-- n: integer", "Physical Plan", "top 2 rows", "sizeInBytes"] {
        assert!(out.contains(words), "{out}");
    }
    let warnings: Vec<_> = err.lines().filter(|line| line.contains("warning")).collect();
    assert_eq!(warnings.len(), 2, "{err}");
    assert!(warnings[0].contains("spark.driver.memory") && warnings[0].contains("--driver-memory"));
    assert!(warnings[1].contains("--conf spark.executor.memory"), "{err}");
    assert!(err.contains("fetching test:outer:1"), "{err}");

    fs::remove_dir_all(&mirror)?;
    assert_eq!(run(probe("offline").env("FIRESTEEL_OFFLINE", "1")).1, "");
    Ok(())
}

#[test]
fn an_optimizer_that_gives_up_is_logged_but_its_retries_are_not() {
    let (_, err) = run(example("session_probe").arg("overflowing-fit"));
    let errors: Vec<_> = err.lines().filter(|line| line.contains("ERROR")).collect();
    assert!(matches!(errors[..], [only] if only.contains("Giving up")), "{err}");
}
