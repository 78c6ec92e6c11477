//! Streams into folders and tables that already hold rows.

use super::*;

fn writer(spark: &SparkSession, inbox: &Inbox, format: &str) -> Result<DataStreamWriter> {
    let lines = inbox.stream(spark, "value STRING")?;
    Ok(lines.write_stream().format(format).trigger(Trigger::AvailableNow))
}

#[track_caller]
fn assert_belongs_to_another_stream(started: Result<StreamingQuery>) {
    assert_says(&started.unwrap_err(), &["earlier stream", "checkpoint_location", "new folder"]);
}

#[test]
fn a_streams_folder_takes_only_the_checkpoint_that_wrote_it() -> Result<()> {
    for format in ["parquet", "orc", "json", "csv", "text"] {
        let (spark, inbox) = (spark(), Inbox::new());
        let (writer, out) = (writer(&spark, &inbox, format)?, inbox.path("out"));
        let with = |checkpoint| writer.clone().checkpoint_location(inbox.path(checkpoint));
        inbox.add("a");
        with("first").start_with_path(&out)?.await_termination()?;

        inbox.add("b");
        assert_belongs_to_another_stream(with("second").start_with_path(&out));
        assert_belongs_to_another_stream(with("second").option("path", out.display()).start());
        spark.conf().set("spark.sql.streaming.checkpointLocation", inbox.path("").display())?;
        assert_belongs_to_another_stream(writer.start_with_path(&out));

        // A crash between the sink's commit and the checkpoint's leaves the folder a batch ahead.
        fs::remove_dir_all(inbox.path("first/commits"))?;
        writer.clone().query_name("first").start_with_path(&out)?.await_termination()?;
        with("first").start_with_path(&out)?.await_termination()?;
        let written = spark.read().format(format).schema("value STRING").load(&out)?;
        assert_eq!(written.sort("value")?.collect_as::<String>()?, ["a", "b"]);
    }
    Ok(())
}

#[test]
fn a_running_streams_folder_is_refused_before_its_first_batch() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let start = |checkpoint, folder| {
        let writer = inbox.numbers(&spark)?.write_stream();
        writer.checkpoint_location(inbox.path(checkpoint)).start_with_path(inbox.path(folder))
    };
    let first = start("first", "out")?;
    assert_says(&start("second", "out").unwrap_err(), &[first.id(), "new folder"]);
    start("second", "other")?.stop()?;
    let restarted = start("first", "out")?;
    assert!(restarted.id() == first.id() && !first.is_active()?);
    restarted.stop()
}

#[test]
fn a_streams_table_takes_only_the_checkpoint_that_wrote_it() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let writer = writer(&spark, &inbox, "parquet")?;
    let start = |checkpoint| {
        writer.clone().checkpoint_location(inbox.path(checkpoint)).to_table("one_streams_lines")
    };
    spark.empty_data_frame("value STRING")?.write().save_as_table("one_streams_lines")?;
    inbox.add("a");
    start("first")?.await_termination()?;
    inbox.add("b");
    assert_belongs_to_another_stream(start("second"));
    start("first")?.await_termination()?;
    assert_eq!(rows(&spark, "TABLE one_streams_lines")?, "a b");
    Ok(())
}

#[test]
fn a_stream_does_not_hide_the_rows_of_an_ordinary_write() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    inbox.add("a");
    let writer = writer(&spark, &inbox, "json")?.checkpoint_location(inbox.path("out/checkpoint"));
    let old = spark.sql("SELECT 'old' AS value, 1 AS day")?;
    old.write().json(inbox.path("plain"))?;
    old.write().partition_by("day").json(inbox.path("partitioned"))?;
    for folder in ["plain", "partitioned"] {
        let error = writer.start_with_path(inbox.path(folder)).unwrap_err();
        assert_says(&error, &["rows that no stream wrote", "foreach_batch"]);
        assert_eq!(spark.read().json(inbox.path(folder))?.count()?, 1);
    }

    fs::create_dir(inbox.path("out"))?;
    fs::write(inbox.path("out/README"), "Not data.")?;
    writer.start_with_path(inbox.path("out"))?.await_termination()?;
    assert_eq!(spark.read().json(inbox.path("out"))?.collect_as::<String>()?, ["a"]);
    Ok(())
}

#[test]
fn rows_that_no_reader_would_see_are_not_appended_to_a_streams_folder() -> Result<()> {
    let (spark, inbox) = (spark(), Inbox::new());
    let out = inbox.path("out");
    inbox.add("a");
    let stream = writer(&spark, &inbox, "parquet")?.checkpoint_location(inbox.path("checkpoint"));
    stream.start_with_path(&out)?.await_termination()?;

    let save = |mode| spark.create_data_frame(["b"])?.write().mode(mode).parquet(&out);
    assert_says(&save(SaveMode::Append).unwrap_err(), &["a stream's output", "another folder"]);
    // An overwrite makes it an ordinary folder.
    save(SaveMode::Overwrite).and(save(SaveMode::Append))?;
    assert_eq!(spark.read().parquet(&out)?.collect_as::<String>()?, ["b", "b"]);
    Ok(())
}
