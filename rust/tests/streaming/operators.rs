//! Watermarks, windows, joins and Rust functions in a stream.

use firesteel::functions::{count, session_window, window};

use super::*;

/// Rows of a key and a time in seconds, which may be ten seconds late.
fn events(spark: &SparkSession, inbox: &Inbox) -> Result<DataFrame> {
    let stream = inbox.stream(spark, "key STRING, second BIGINT")?;
    let timed = stream.select(("key", expr("timestamp_seconds(second) AS at")))?;
    timed.with_watermark("at", "10 seconds")
}

#[test]
fn a_window_is_written_once_the_watermark_passes_it_and_late_rows_are_dropped() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let counts = events(&spark, &inbox)?.group_by(window("at", "1 minute")).agg(count("*"))?;
    let query = memory(&counts.select((expr("bigint(window.start)"), "count(1)"))?).start()?;
    inbox.feed(&query, "a,1 a,59 a,69")?;
    assert_eq!(rows(&spark, "TABLE out")?, "");
    inbox.feed(&query, "a,30 a,75")?;
    assert_eq!(rows(&spark, "TABLE out")?, "0,3");
    inbox.feed(&query, "a,2")?;
    query.stop()?;
    assert_eq!(rows(&spark, "TABLE out")?, "0,3");

    let last = query.recent_progress()?.into_iter().rfind(|p| p.num_input_rows > 0).unwrap();
    let state = &last.state_operators[0];
    assert_eq!((state.num_rows_dropped_by_watermark, state.num_rows_total), (1, 1));
    assert_eq!(
        (last.event_time["watermark"].timestamp(), last.event_time["max"].timestamp()),
        (65, 2)
    );
    Ok(())
}

#[test]
fn sessions_count_each_row_once_and_update_mode_writes_what_changed() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    inbox.add("a,1 a,1 a,4 b,2 a,20 z,100");
    let sessions = events(&spark, &inbox)?
        .drop_duplicates()?
        .group_by(("key", session_window("at", "5 seconds")))
        .agg(count("*").alias("rows"))?
        .select(("key", expr("bigint(session_window.end)"), "rows"))?;
    memory(&sessions).trigger(Trigger::AvailableNow).start()?.await_termination()?;
    assert_eq!(rows(&spark, "TABLE out")?, "a,25,1 a,9,2 b,7,1");

    let counts = inbox.stream(&spark, "key STRING, second BIGINT")?.group_by("key").count()?;
    let query = memory(&counts).output_mode(OutputMode::Update).start()?;
    query.process_all_available()?;
    inbox.feed(&query, "b,3")?;
    query.stop()?;
    assert_eq!(rows(&spark, "TABLE out")?, "a,4 b,1 b,2 z,1");
    Ok(())
}

#[test]
fn two_streams_join_across_batches_with_a_rust_condition() -> Result<()> {
    let (spark, shown, clicked) = (spark(), Inbox::new(), Inbox::new());
    let (left, right) =
        (events(&spark, &shown)?.alias("l")?, events(&spark, &clicked)?.alias("r")?);
    let soon = expr("l.key = r.key AND r.at BETWEEN l.at AND l.at + INTERVAL 5 SECONDS");
    let wanted = udf_fn!(|key: &str| key != "c").call("l.key");
    let joined = left.join(&right, soon & wanted)?.select(("l.key", expr("bigint(r.at)")))?;
    let query = memory(&joined).start()?;
    shown.feed(&query, "a,1 b,1 c,1")?;
    clicked.feed(&query, "a,3 b,9 c,2")?;
    query.stop()?;
    assert_eq!(rows(&spark, "TABLE out")?, "a,3");
    Ok(())
}

#[test]
fn functions_run_in_a_stream_and_their_workers_last_between_batches() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let worker = udf_fn!(|n: i64| (n * 10, i64::from(std::process::id())));
    let scored = inbox.numbers(&spark)?.with_column("r", worker.call("n"))?;
    let line = include_bytes!("../onnx/models/line.onnx").to_vec();
    let scored =
        scored.with_column("line", firesteel::onnx::OnnxModel::from_bytes(line)?.predict("n"))?;
    let query = memory(&scored).start()?;
    (1..=8).try_for_each(|n| inbox.feed(&query, &n.to_string()))?;
    assert!(query.explain_string()?.contains("RustEval"));
    query.stop()?;

    assert_eq!(rows(&spark, "SELECT sum(r._1) FROM out")?, "360");
    // Other tests share the pool, so a batch need not get the worker of the one before.
    let number = |query| spark.sql(query)?.collect_as::<i64>().map(|numbers| numbers[0]);
    let workers = number("SELECT count(DISTINCT r._2) FROM out")?;
    assert!(workers < 8);
    assert_eq!(number("SELECT count(*) FROM out WHERE line.y = 2 * n + 1")?, 8);
    // Each load repeats the first draw of the model's seeded generator.
    let loads = number("SELECT count(*) FROM out GROUP BY line.draw ORDER BY 1 DESC")?;
    assert!(loads <= workers, "{loads} loads in {workers} workers");
    Ok(())
}

/// An operator saves its state only when all its rows have been read.
#[test]
fn a_limit_above_a_function_lets_the_state_below_be_saved() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let distinct = inbox.numbers(&spark)?.drop_duplicates()?;
    let query = memory(&distinct.select(udf_fn!(|_n: i64| 0_i64).call("n"))?.limit(2)?).start()?;
    inbox.feed(&query, "1 2 3 4")?;
    inbox.feed(&query, "4 5")?;
    query.stop()?;
    assert_eq!(rows(&spark, "TABLE out")?, "0 0");
    let operators = query.last_progress()?.unwrap().state_operators;
    let kept = operators.iter().find(|operator| operator.operator_name == "dedupe").unwrap();
    assert_eq!(kept.num_rows_total, 5);
    Ok(())
}

#[udf]
fn tenfold(x: i64) -> i64 {
    x * 10
}

#[test]
fn streams_join_on_a_call_in_a_filter_or_in_an_earlier_join() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let side = |name: &str| inbox.numbers(&spark)?.to_df([name]);
    let matches = || tenfold::call("x").eq(col("y"));
    let filtered = side("x")?.join(&side("y")?, lit(true))?.filter(matches())?;
    let chained = side("x")?.join(&side("y")?, matches())?.join(&side("z")?, expr("y = z"))?;
    inbox.add("1 2 10 30");
    for (joined, expected) in [(filtered, "1,10"), (chained, "1,10,10")] {
        let query = memory(&joined).start()?;
        query.process_all_available()?;
        query.stop()?;
        assert_eq!(rows(&spark, "TABLE out")?, expected);
    }
    Ok(())
}

#[test]
fn a_limited_stream_keeps_the_name_of_each_rows_file() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let file = expr("substring_index(input_file_name(), '/', -1)");
    let named = inbox.numbers(&spark)?.select((tenfold::call("n"), file))?;
    inbox.add("1");
    inbox.add("2 2 2");
    let query = memory(&named.limit(10)?).start()?;
    query.process_all_available()?;
    query.stop()?;
    assert_eq!(rows(&spark, "SELECT DISTINCT * FROM out")?, "10,0.csv 20,1.csv");
    Ok(())
}
