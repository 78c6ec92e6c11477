//! The example `restaurant_grades`, run as its users run it.

use std::fs;
use std::path::Path;
use std::process::Output;

use serde_json::{Value, json};

use crate::support;

fn run(stage: &str, input: Option<&Path>, output: &Path) -> Output {
    let mut command = support::example("restaurant_grades");
    command.args([stage, "--budget", "3", "--output"]).arg(output);
    command.args(input.into_iter().flat_map(|input| [Path::new("--input"), input]));
    command.output().unwrap()
}

fn succeeds(stage: &str, input: Option<&Path>, output: &Path) -> (String, Value) {
    let run = run(stage, input, output);
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let summary = serde_json::from_slice(&fs::read(output.join("summary.json")).unwrap()).unwrap();
    (String::from_utf8(run.stdout).unwrap(), summary)
}

fn fails(stage: &str, input: Option<&Path>, output: &Path) -> String {
    let run = run(stage, input, output);
    assert_eq!(run.status.code(), Some(1));
    String::from_utf8(run.stderr).unwrap()
}

/// The rows of a folder of CSV files, sorted and without their headers.
fn lines(folder: &Path) -> Vec<String> {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|path| path.extension().is_some_and(|ending| ending == "csv"));
    let texts: Vec<_> = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    let mut lines: Vec<_> =
        texts.iter().flat_map(|text| text.lines().skip(1).map(String::from)).collect();
    lines.sort();
    lines
}

/// The city's rule gives the grade of a score. The model must follow it, but for a stray row.
fn assert_enriched(output: &Path, summary: &Value) {
    let enriched = lines(&output.join("enriched"));
    assert_eq!(summary["ungraded"], enriched.len());
    let follows_rule = |line: &&String| {
        let fields: Vec<_> = line.rsplit(',').collect();
        let score: i32 = fields[2].parse().unwrap();
        fields[0] == ["A", "B", "C"][usize::from(score > 13) + usize::from(score > 27)]
    };
    assert!(enriched.iter().filter(follows_rule).count() * 8 >= enriched.len() * 7, "{enriched:?}");
}

fn assert_real_file(name: &str, counts: Value, accuracy: f64) {
    let output = tempfile::tempdir().unwrap();
    let (_, summary) = succeeds("all", Some(&support::data(name)), output.path());
    for (key, count) in counts.as_object().unwrap() {
        assert_eq!(summary[key], *count, "{key}");
    }
    assert!(summary["accuracy"].as_f64().unwrap() >= accuracy, "{summary}");
    assert_enriched(output.path(), &summary);
}

#[firesteel_test_needs::test_needing(data)]
fn the_2019_edition_gives_pysparks_counts() {
    let grades = json!({"A": 195, "B": 32, "C": 7});
    let counts =
        json!({"rows": 499, "graded": 234, "grades": grades, "ungraded": 8, "critical": 128});
    assert_real_file("nyc/DOHMH_2019.csv", counts, 0.95);
}

#[firesteel_test_needs::test_needing(data)]
fn the_2026_edition_gives_pysparks_counts() {
    let grades = json!({"A": 1464, "B": 241, "C": 172});
    let counts =
        json!({"rows": 5000, "graded": 1877, "grades": grades, "ungraded": 203, "critical": 896});
    assert_real_file("nyc/nyc_restaurant_inspections.csv", counts, 0.99);
}

#[test]
fn with_no_input_it_runs_on_a_sample_and_says_so() {
    let output = tempfile::tempdir().unwrap();
    let (report, summary) = succeeds("all", None, output.path());
    assert!(report.contains("generated sample") && report.contains("trial 1 ended"), "{report}");
    assert!(report.contains("trials, by log loss:"), "{report}");
    assert!(report.lines().count() <= 24, "the report must fit one screen:\n{report}");
    assert!(summary["accuracy"].as_f64().unwrap() >= 0.95, "{summary}");
    assert_enriched(output.path(), &summary);
}

const HEADER: &str =
    "\u{feff}dba,Inspection Date,inspection_type,violation_code,CRITICAL FLAG,score,grade,note";
const ROWS: &str = r#""The ""Best"", Inc\",1/2/24,Cycle,10F,Y,12,A,"two
lines"
"The ""Best"", Inc\",1/2/24,Cycle,04L,Critical,12.0,a,
"The ""Best"", Inc\",1/2/24,Cycle,04L, Y ,12,A,
Other,1/2/24,Cycle,08A,Not Critical,30,Z,
Other,1/3/24,Cycle,08A,N,NA,A,
"#;

#[test]
fn bad_input_is_named_and_leaves_earlier_results_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("in.csv"), folder.path().join("out"));
    fs::write(&input, format!("{HEADER}\n{ROWS}")).unwrap();
    let results = || {
        let summary = fs::read(output.join("summary.json")).unwrap();
        (lines(&output.join("graded")), lines(&output.join("ungraded")), summary)
    };
    assert_eq!(succeeds("etl", Some(&input), &output).1["rows"], 5);
    let before = results();
    assert_eq!(before.0, [r#"Cycle,"04L,10F",1,12,A"#]);
    assert_eq!(before.1, ["Cycle,08A,0,30,Z"]);

    fs::write(&input, format!("{HEADER}\n{ROWS}Cafe,1/2/24,Cycle,08A,N,ten,A,\n")).unwrap();
    let message = fails("etl", Some(&input), &output);
    assert!(message.contains(r#"in.csv, line 8: "ten" in the column `score`"#), "{message}");
    assert!(fails("all", Some(&folder.path().join("absent.csv")), &output).contains("absent.csv"));
    assert!(fails("enrich", None, &output).contains("run the `train` stage first"));
    assert!(fails("train", None, folder.path()).contains("run the `etl` stage first"));
    assert_eq!(results(), before);

    // This is how a spreadsheet in Germany saves it.
    let saved = b"Pr\xFCfungen;;;;;;;;\r\n;;;;;;;;\r\n\
        Grade ; Score ;;DBA;Inspection-Date;Inspection Type;Violation Code;Critical Flag;\r\n\
        B;9,0;;Caf\xE9;02.01.2024;Cycle;08A;N;\r\n;;;;;;;;\r\n";
    fs::write(&input, saved).unwrap();
    succeeds("etl", Some(&input), &output);
    assert_eq!((results().0, results().1.len()), (vec!["Cycle,08A,0,9,B".to_owned()], 0));
}
