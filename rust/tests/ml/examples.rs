//! The examples `food_inspections`, `grade_trees` and `text_search`, run as their users run them.
//! The expected values were computed with PySpark.

use std::fs;
use std::path::Path;
use std::process::Output;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{self, harness::Background};

/// A debug backend, which spares each run the start of a JVM.
struct Backend {
    _process: Background,
    port: String,
    folder: TempDir,
}

impl Backend {
    fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut cli = support::cli();
        cli.args(["debug", "--master", "local[2]"]).current_dir(&folder);
        let mut process = Background::start(&mut cli);
        let port = process.number_after("debug backend on port ").to_string();
        Self { _process: process, port, folder }
    }

    fn launch(&self, example: &str, output: &Path, args: &[&str]) -> Output {
        let mut command = support::example(example);
        command.env("FIRESTEEL_BACKEND_PORT", &self.port).current_dir(&self.folder);
        command.arg("--output").arg(output).args(args).output().unwrap()
    }

    /// The report and the summary.
    fn run(&self, example: &str, output: &Path, args: &[&str]) -> (String, Value) {
        let run = self.launch(example, output, args);
        assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        let summary = fs::read(output.join("summary.json")).unwrap();
        (String::from_utf8(run.stdout).unwrap(), serde_json::from_slice(&summary).unwrap())
    }

    fn refusal(&self, example: &str, output: &Path, input: &Path) -> String {
        let run = self.launch(example, output, &["--input", input.to_str().unwrap()]);
        assert_eq!(run.status.code(), Some(1));
        String::from_utf8(run.stderr).unwrap()
    }
}

fn data(name: &str) -> String {
    support::data(name).display().to_string()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[firesteel_test_needs::test_needing(data)]
fn the_published_files_give_pysparks_results() {
    let (backend, folder) = (Backend::start(), tempfile::tempdir().unwrap());
    let output = folder.path();

    let (_, food) =
        backend.run("food_inspections", output, &["--input", &data("chicago/4ijn-s7e5.csv")]);
    let results = json!({"Pass": 513, "Fail": 205, "Pass w/ Conditions": 118,
        "Out of Business": 96, "No Entry": 50, "Not Ready": 18});
    assert_eq!(food["results"], results);
    assert_eq!([&food["train"], &food["test"], &food["correct"]], [682, 154, 142]);
    assert_eq!(food["confusion"], json!([[19, 10], [2, 123]]));
    let chart = |name| fs::read_to_string(output.join(name)).unwrap();
    assert!(chart("results.svg").contains("205 (20.5%)"));
    assert!(chart("confusion.svg").contains("65.5% of failures"));

    let (report, trees) = backend.run("grade_trees", output, &["--input", &data("la")]);
    assert_eq!(trees["inspections"], 2428);
    assert_eq!(trees["grades"], json!({"A": 2290, "B": 126, "C": 12}));
    assert_eq!(trees["labels"], json!(["A", "B", "C"]));
    for key in ["tree_accuracy", "forest_accuracy", "tuned_accuracy"] {
        assert!(number(&trees[key]) >= 0.99, "{trees}");
    }
    assert!(report.contains("If (feature 1 <= "), "{report}");

    for (query, best) in [
        (
            "lovers in the woods poison themselves",
            [("A Midsummer Night’s Dream", 0.014847), ("As You Like It", 0.006652)],
        ),
        (
            "witches dagger blood on hands.",
            [("Macbeth", 0.053980), ("The Comedy of Errors", 0.005376)],
        ),
    ] {
        let (_, search) = backend.run(
            "text_search",
            output,
            &["--input", &data("shakespeare"), "--query", query],
        );
        for (found, (title, similarity)) in [0, 1].map(|at| &search["ranking"][at]).iter().zip(best)
        {
            assert_eq!(found["title"], title);
            assert!((number(&found["similarity"]) - similarity).abs() < 1e-6, "{found}");
        }
    }
}

#[firesteel_test_needs::test_needing(no_data)]
fn the_samples_run_and_bad_input_is_named() {
    let (backend, folder) = (Backend::start(), tempfile::tempdir().unwrap());
    let output = folder.path();
    let bad = |name: &str, text: &str| {
        fs::write(output.join(name), text).unwrap();
        output.join(name)
    };

    let test = bad(
        "test.csv",
        "inspection_id;results;violations\n1;Fail;MOUSE DROPPINGS UNDER THE SINK. CITATION ISSUED.\n2;Pass;\n3;No Entry;\n",
    );
    let (report, food) =
        backend.run("food_inspections", output, &["--test", test.to_str().unwrap()]);
    assert!(report.contains("generated sample"));
    assert_eq!(food["confusion"], json!([[1, 0], [0, 1]]));
    let passes = bad("passes.csv", "Inspection ID,Results,Violations\n1,Pass,dust\n2,Pass,\n");
    assert!(
        backend.refusal("food_inspections", output, &passes).contains("both passes and failures")
    );

    let (_, trees) = backend.run("grade_trees", output, &[]);
    assert!(trees["inspections"] == 300 && number(&trees["tree_accuracy"]) > 0.9, "{trees}");
    let table = || {
        Vec::from_iter(
            fs::read_dir(output.join("violations")).unwrap().map(|file| file.unwrap().path()),
        )
    };
    let before = table();
    let few =
        bad("few.csv", "facility_name,activity_date,grade,score,points\nCafe,1/2/2020,A,99,1\n");
    assert!(backend.refusal("grade_trees", output, &few).contains("has 1 graded inspections"));
    assert_eq!(table(), before, "a run that fails keeps the earlier table");

    let (_, search) = backend.run("text_search", output, &["--query", " Storm  ship"]);
    assert_eq!(search["ranking"][0]["title"], "Wind & Water");
    assert_eq!(search["ranking"][1], json!({"title": "A Night’s Wandering", "similarity": 0.0}));
    bad("sample/untitled.xml", "<play/>");
    let error = backend.refusal("text_search", output, &output.join("sample"));
    assert!(error.contains("untitled.xml: it has no `title` element"), "{error}");
}
