//! The example `sentiment`, run as its users run it.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Output;

use serde_json::Value;

use crate::support;

fn run(args: &[&dyn AsRef<OsStr>], output: &Path) -> Output {
    support::example("sentiment").args(args).arg("--output").arg(output).output().unwrap()
}

fn succeeds(args: &[&dyn AsRef<OsStr>], output: &Path) -> (String, Value) {
    let run = run(args, output);
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let summary = serde_json::from_slice(&fs::read(output.join("summary.json")).unwrap()).unwrap();
    (String::from_utf8(run.stdout).unwrap(), summary)
}

fn fails(args: &[&dyn AsRef<OsStr>], output: &Path) -> String {
    let run = run(args, output);
    assert_eq!(run.status.code(), Some(1));
    String::from_utf8(run.stderr).unwrap()
}

/// The rows of `scored/`, without their probabilities.
fn scored(output: &Path) -> Vec<String> {
    let files = fs::read_dir(output.join("scored")).unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|path| path.extension().is_some_and(|ending| ending == "csv"));
    let texts: Vec<_> = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    let lines = texts.iter().flat_map(|text| text.lines().skip(1));
    lines.map(|line| line.rsplit_once(',').unwrap().0.to_owned()).collect()
}

#[test]
fn a_model_of_the_sample_scores_a_users_file() {
    let folder = tempfile::tempdir().unwrap();
    let (test, output) = (folder.path().join("in.csv"), folder.path().join("out"));
    assert!(fails(&[&"batch"], &output).contains("run `train` first"));

    let rows = "1;The tea, was EXCELLENT.;1\r\n2;;1\r\n3;Awful. A waste of money.;0\r\n";
    fs::write(&test, format!("\u{feff}id;Review;label\r\n{rows}")).unwrap();
    let (report, summary) = succeeds(&[&"--test", &test], &output);
    assert!(report.contains("generated sample") && report.contains("Left out 1"), "{report}");
    assert_eq!(
        scored(&output),
        ["\"The tea, was EXCELLENT.\",1", ",", "Awful. A waste of money.,0"]
    );
    assert_eq!([&summary["test"], &summary["correct"], &summary["good"]], [2, 2, 1]);
    assert!(fails(&[&"batch", &"--model=minilm"], &output).contains("trained with --model words"));
}

fn accuracy_on_yelp(model: &str) -> f64 {
    let output = tempfile::tempdir().unwrap();
    let [train, test] = ["yelp/yelptrain.csv", "yelp/yelptest.csv"].map(support::data);
    let (_, summary) = succeeds(
        &[&"train", &"--model", &model, &"--input", &train, &"--test", &test],
        output.path(),
    );
    assert_eq!([&summary["train"], &summary["test"]], [499, 501]);
    summary["accuracy"].as_f64().unwrap()
}

#[firesteel_test_needs::test_needing(data)]
fn words_do_as_well_on_yelp_as_in_pyspark() {
    let accuracy = accuracy_on_yelp("words");
    assert!((0.73..0.77).contains(&accuracy), "{accuracy}");
}

#[firesteel_test_needs::test_needing(data)]
fn minilm_does_as_well_on_yelp_as_in_pyspark() {
    let accuracy = accuracy_on_yelp("minilm");
    assert!((0.855..0.89).contains(&accuracy), "{accuracy}");
}
