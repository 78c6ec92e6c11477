//! Apps that end while their streams run.

use super::*;

/// A folder with two files of five lines in `in`.
fn inbox() -> tempfile::TempDir {
    let folder = folder();
    fs::create_dir(folder.path().join("in")).unwrap();
    fs::write(folder.path().join("in/1.txt"), "a\nb\nc\nd\ne\n").unwrap();
    fs::write(folder.path().join("in/2.txt"), "f\ng\nh\ni\nj\n").unwrap();
    folder
}

fn stream_probe(task: &str, folder: &Path) -> Command {
    let mut command = support::example("stream_probe");
    command.arg(task).current_dir(folder);
    command
}

/// As a terminal does: to the app, its JVM and its workers.
pub(super) fn signal_group(app: &Background, signal: i32) {
    // SAFETY: the child leads the group and has not been waited for, so the id is still its own.
    unsafe { libc::killpg(app.child.id() as i32, signal) };
}

#[test]
fn spark_submit_ends_after_foreach_batch_whether_it_works_fails_or_is_stuck() {
    let (folder, probe) = (inbox(), support::example_path("stream_probe"));
    let ran = run(spark_submit(&[]).current_dir(&folder).arg(&probe).arg("retry")).succeeded();
    assert_has(&ran.out, &["`foreach_batch` on batch 0 failed", "the closure gives up"]);
    assert_has(&ran.out, &["Batch: 0", "|    j|", "== Optimized Logical Plan =="]);
    let is_expected = |line: &&str| line.contains("the closure gives up");
    let mut logged = ran.log.lines().filter(|line| !is_expected(line));
    assert!(!logged.any(|line| line.contains("WARN ") || line.contains("ERROR ")), "{}", ran.log);

    let written = total_in(&folder.path().join("out"));
    let mut lines = Vec::from_iter(written.lines());
    lines.sort();
    assert_eq!(lines.join(" "), "A B C D E F G H I J");
}

#[test]
#[cfg(feature = "embedded")]
fn an_embedded_app_ends_while_its_callbacks_are_stuck() {
    let folder = inbox();
    run(stream_probe("copy", folder.path()).env("FIRESTEEL_EMBEDDED", "1")).succeeded();
    assert_eq!(total_in(&folder.path().join("out")).lines().count(), 10);
}

#[test]
fn an_app_that_stops_ends_or_is_killed_leaves_nothing_in_a_debug_backend() {
    let mut backend = Background::start(support::cli().args(["debug", "--master", "local[2]"]));
    let (port, folder) = (backend.number_after("debug backend on port ").to_string(), inbox());
    let attached = |task| {
        let mut app = stream_probe(task, folder.path());
        app.env("FIRESTEEL_BACKEND_PORT", &port);
        app
    };
    // While this app is there, the context lasts, and with it whatever others leave.
    let mut watcher = Background::start(&mut attached("watch"));
    let mut await_state = |state: &str| {
        let (from, mut seen) = (watcher.log().len(), String::new());
        watcher.until(|log| {
            let latest = log.lines().last().unwrap_or_default();
            if latest != seen {
                eprintln!("wanted {state}; there are {latest}");
                latest.clone_into(&mut seen);
            }
            log[from..].contains(state).then_some(())
        });
    };
    // Its own two connections have a thread each.
    let nothing = "0 queries, 0 listeners, 2 threads";
    await_state(nothing);

    let killed = Background::start(&mut attached("wait"));
    await_state("2 queries, 1 listeners");
    killed.signal(libc::SIGKILL);
    await_state(nothing);

    run(&mut attached("fail")).failed_with(&["the closure gives up"]);
    run(&mut attached("copy")).succeeded();
    await_state(nothing);
    assert_has(&run(&mut attached("stop")).succeeded().out, &["call `enable_kafka_support()`"]);
    await_state(nothing);
}

#[test]
fn sentiment_scores_a_sockets_lines_and_reports_when_spark_submit_gets_ctrl_c() -> anyhow::Result<()>
{
    use std::io::Write;

    use firesteel::ml::classification::LogisticRegression;
    use firesteel::ml::feature::{CountVectorizer, Tokenizer};
    use firesteel::ml::{Estimator, Pipeline, Transformer};

    let (spark, folder) = (support::spark(), folder());
    let reviews = [("fine tea", 1.0), ("foul tea", 0.0)];
    let reviews = spark.create_data_frame_with_names(reviews, ["text", "label"])?;
    let pipeline = Pipeline::new()
        .add_stage(Tokenizer::new().set_input_col("text").set_output_col("words"))
        .add_stage(CountVectorizer::new().set_input_col("words").set_output_col("features"))
        .add_stage(LogisticRegression::new().set_max_iter(2));
    pipeline.fit(&reviews)?.to_onnx(&reviews)?.save(folder.path().join("model.onnx"))?;

    let server = std::net::TcpListener::bind("127.0.0.1:0")?;
    server.set_nonblocking(true)?;
    let mut submit = spark_submit(&[]);
    submit.arg(support::example_path("sentiment")).arg("stream").arg("--output").arg(folder.path());
    submit.arg("--port").arg(server.local_addr()?.port().to_string());
    let mut app = Background::start(submit.process_group(0));
    let mut client = app.until(|_| server.accept().ok()).0;
    for (lines, row) in [("Fine soup\n\n", "|Fine soup|1 "), ("Foul soup\n", "|Foul soup|0 ")] {
        client.write_all(lines.as_bytes())?;
        app.until(|log| log.contains(row).then_some(()));
    }
    signal_group(&app, libc::SIGINT);
    app.child.wait()?;

    assert_has(&app.log(), &["Scored 2 reviews, and 1 are good"]);
    let kept = spark.read().option("header", true).csv(folder.path().join("streamed"))?;
    let kept = kept.sort("text")?.select("sentiment")?.collect_as::<String>()?;
    assert_eq!(kept, ["1", "0"]);
    Ok(())
}
