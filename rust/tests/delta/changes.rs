//! Updates, deletes and merges, and the versions that they leave.

use anyhow::Result;
use firesteel::chrono::{DateTime, FixedOffset, Utc};
use firesteel::delta::DeltaTable;
use firesteel::prelude::*;

use crate::{assert_fails, folder, items, on_request, on_spark_4, rows, stock, trials};

trials![
    a_merge_applies_the_first_clause_that_fits_and_adds_columns,
    udfs_in_changes_see_only_the_rows_that_their_conditions_let_through,
    earlier_versions_are_read_and_restored,
    a_handle_follows_its_tables_rows_and_columns,
    a_handle_by_name_follows_its_table if on_request,
    earlier_versions_are_cloned if on_request,
    deletion_vectors_work_with_udfs_and_can_be_dropped if on_request && on_spark_4,
];

/// Panics on 0.
#[udf]
fn share(count: i32) -> i32 {
    100 / count
}

#[udf]
fn tidy(item: &str) -> String {
    item.trim().to_lowercase()
}

/// Rows that were updated, deleted and inserted. Delta gives them on Spark 4.
fn assert_counts(spark: &SparkSession, got: Option<firesteel::delta::MergeMetrics>, n: [i64; 3]) {
    let counts = got.map(|metrics| [metrics.updated, metrics.deleted, metrics.inserted]);
    assert_eq!(counts, (spark.version() >= "4").then_some(n));
}

fn a_merge_applies_the_first_clause_that_fits_and_adds_columns(spark: &SparkSession) -> Result<()> {
    let path = folder("merged");
    let held = "('a', 1), ('b', 2), ('c', 3), ('d', 4), ('x', 7), ('y', 8), ('z', 9)";
    let table = stock(spark, &path, held)?.alias("old")?;
    let new = items(spark, "('a', 10), ('b', 20), ('c', 30), ('d', 40), ('e', 50), ('f', 60)")?;
    let new = new.union(&items(spark, "('g', 70)")?)?.with_column("shelf", lit("top"))?;
    let new = new.alias("new")?;
    let merge = |source| table.merge(source, "old.item = new.item");

    let metrics = merge(&new)
        .when_matched_delete_with_condition("new.count = 10")
        .when_matched_update_with_condition("new.count <= 20", [("count", "old.count + new.count")])
        .when_matched_update_all_with_condition(col("new.count").le(30))
        .when_matched_update([("count", lit(0))])
        .when_not_matched_insert_all_with_condition("new.count = 50")
        .when_not_matched_insert_with_condition("new.count = 60", [("item", "upper(new.item)")])
        .when_not_matched_insert([("item", lit("it's")), ("count", -col("new.count"))])
        .when_not_matched_by_source_delete_with_condition("old.count = 7")
        .when_not_matched_by_source_update_with_condition("old.count = 8", [("count", "80")])
        .when_not_matched_by_source_update([("count", "-old.count")])
        .with_schema_evolution()
        .execute()?;
    assert_counts(spark, metrics, [5, 2, 3]);
    assert_eq!(
        rows(spark.read().delta(&path)),
        "F,NULL,NULL; b,22,NULL; c,30,top; d,0,NULL; e,50,top; it's,-70,NULL; y,80,NULL; z,-9,NULL"
    );

    let table = DeltaTable::for_path(spark, &path)?.alias("old")?;
    let twice = items(spark, "('b', 1), ('b', 2)")?.alias("new")?;
    let ambiguous =
        table.merge(&twice, "old.item = new.item").when_matched_update([("count", "1")]);
    assert_fails(ambiguous.execute(), "multiple source rows");
    assert_fails(table.merge(&twice, "old.item = new.item").execute(), "WHEN clause");
    assert_fails(table.update([("cuont", "1")]), "cuont");

    let last = (table.merge(&new.filter("item IN ('a', 'b')")?, "old.item = new.item"))
        .when_matched_delete()
        .when_not_matched_insert_all()
        .when_not_matched_by_source_delete();
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    assert_counts(spark, runtime.block_on(last.execute_async())?, [0, 8, 1]);
    assert_eq!(rows(table.to_df()), "a,10,top");
    Ok(())
}

fn udfs_in_changes_see_only_the_rows_that_their_conditions_let_through(
    spark: &SparkSession,
) -> Result<()> {
    let path = folder("changed");
    let table = DeltaTable::create(spark)
        .location(&path)
        .add_columns("item STRING, count INT, shelf STRING")
        .partitioned_by("shelf")
        .property("delta.enableChangeDataFeed", true)
        .execute()?;
    let held = "VALUES ('a', 4, 'top'), ('b', 0, 'top'), ('c', 5, 'LOW') AS t(item, count, shelf)";
    spark.sql(held)?.write().mode(SaveMode::Append).delta(&path)?;

    let failure = table.update([("count", share::call("count"))]).unwrap_err();
    assert_eq!(failure.kind(), firesteel::ErrorKind::Udf, "{failure}");
    assert!(failure.message().contains("divide by zero"), "{failure}");
    table.update_with_condition(tidy::call("item").ne("b"), [("count", share::call("count"))])?;
    // Delta evaluates a condition on partitions over its list of files.
    table.delete_with_condition(tidy::call("shelf").eq("low"))?;

    spark.udf().register("share", share::udf())?;
    let new = items(spark, "(' A ', 50), ('B', 0), (' D', 10), ('E', 0)")?.alias("new")?;
    let metrics = (table.alias("old")?)
        .merge(&new, col("old.item").eq(tidy::call("new.item")))
        .when_matched_update_with_condition("new.count != 0", [("count", "share(new.count)")])
        .when_not_matched_insert_with_condition(
            tidy::call("new.item").ne("e"),
            [("item", tidy::call("new.item")), ("count", share::call("new.count"))],
        )
        .execute()?;
    assert_counts(spark, metrics, [1, 0, 1]);
    assert_eq!(rows(table.to_df()), "a,2,top; b,0,top; d,10,NULL");

    let feed = spark.read().option("readChangeFeed", true).option("startingVersion", 2);
    assert_eq!(
        rows(feed.delta(&path)?.select(("_commit_version", "item", "_change_type", "count"))),
        "2,a,update_postimage,25; 2,a,update_preimage,4; \
         2,c,update_postimage,20; 2,c,update_preimage,5; 3,c,delete,20; \
         4,a,update_postimage,2; 4,a,update_preimage,25; 4,d,insert,10"
    );
    let counted = table.history()?.filter("version = 2")?;
    assert_eq!(rows(counted.select_expr("operationMetrics.numUpdatedRows")), "2");
    Ok(())
}

fn earlier_versions_are_read_and_restored(spark: &SparkSession) -> Result<()> {
    let path = folder("restored");
    let table = stock(spark, &path, "('a', 1), ('b', 2)")?;
    table.update([("count", "count * 10")])?;
    table.delete()?;
    assert_eq!(rows(table.to_df()), "");
    let times: Vec<DateTime<Utc>> = table.history()?.select("timestamp")?.collect_as()?;

    let read = |key: &str, value: String| spark.read().option(key, value).delta(&path);
    assert_eq!(rows(read("versionAsOf", "0".into())), "a,1; b,2");
    // A time that names its zone means the same in any session.
    spark.conf().set("spark.sql.session.timeZone", "Asia/Tokyo")?;
    assert_eq!(rows(read("timestampAsOf", times[1].to_string())), "a,10; b,20");
    assert_fails(table.restore_to_version(9), "version 9");
    assert_fails(table.restore_to_timestamp("2020-01-01"), "before the oldest version");
    assert_fails(table.restore_to_timestamp(Utc::now()), "after the table's last change");
    assert_fails(table.restore_to_timestamp("noon"), "is not a time");

    let time = times[1].with_timezone(&FixedOffset::west_opt(3600).unwrap());
    spark.conf().set("spark.sql.timestampType", "TIMESTAMP_NTZ")?;
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let restored = runtime.block_on(table.restore_to_timestamp_async(time))?;
    spark.conf().unset("spark.sql.timestampType")?;
    assert_eq!(rows(restored.select("num_restored_files")), "1");
    assert_eq!(rows(table.to_df()), "a,10; b,20");
    let history = table.history_with_limit(2)?.select(("version", "operation"));
    assert_eq!(rows(history), "2,DELETE; 3,RESTORE");

    // Hardly any JVM has this zone, by whose difference Delta alone would miss the version.
    spark.conf().set("spark.sql.session.timeZone", "Pacific/Kiritimati")?;
    let time = times[2].with_timezone(&FixedOffset::east_opt(14 * 3600).unwrap()).naive_local();
    spark.sql(format!("RESTORE delta.`{}` TO TIMESTAMP AS OF '{time}'", path.display()))?;
    assert_eq!(rows(table.to_df()), "a,1; b,2");
    Ok(())
}

fn a_handle_follows_its_tables_rows_and_columns(spark: &SparkSession) -> Result<()> {
    let path = folder("followed");
    let table = stock(spark, &path, "('a', 1), ('b', 2)")?.alias("old")?;
    let cloned = |name| table.shallow_clone().to_path(folder(name))?.to_df();
    assert_eq!(rows(cloned("first clone")), "a,1; b,2");
    table.delete_with_condition(table.to_df()?.col("item").eq("b"))?;
    assert_eq!(rows(cloned("second clone")), "a,1");

    let shelved = items(spark, "('c', 3), ('d', 4)")?.with_column("shelf", lit("top"))?;
    shelved.coalesce(1)?.write().mode(SaveMode::Append).option("mergeSchema", true).delta(&path)?;
    // This rewrites the file of `d` too, whose new column must stay.
    table.update_with_condition("old.item = 'c'", [("count", "old.count * 10")])?;
    assert_eq!(rows(table.to_df()), "a,1,NULL; c,30,top; d,4,top");
    assert_eq!(rows(table.detail()?.select("numFiles")), "2");
    table.delete_with_condition(table.to_df()?.col("shelf").is_null())?;
    assert_eq!(rows(table.to_df()), "c,30,top; d,4,top");
    Ok(())
}

fn a_handle_by_name_follows_its_table(spark: &SparkSession) -> Result<()> {
    items(spark, "('a', 1)")?.write_to("followed").using("delta").create()?;
    let table = DeltaTable::for_name(spark, "followed")?;
    assert_eq!(rows(table.to_df()), "a,1");
    spark.sql("SELECT 'new' AS word")?.write_to("followed").using("delta").replace()?;
    assert_eq!(rows(table.to_df()), "new");
    assert_eq!(rows(table.shallow_clone().to_table("follower")?.to_df()), "new");
    table.restore_to_version(0)?;
    assert_eq!(rows(table.to_df()), "a,1");
    Ok(())
}

fn earlier_versions_are_cloned(spark: &SparkSession) -> Result<()> {
    let table = stock(spark, &folder("cloned"), "('a', 1), ('b', 2)")?;
    table.delete_with_condition("item = 'b'")?;
    table.delete()?;
    let times: Vec<DateTime<Utc>> = table.history()?.select("timestamp")?.collect_as()?;
    spark.conf().set("spark.sql.session.timeZone", "Asia/Tokyo")?;

    let clone = table.shallow_clone().property("kept.by", "tests");
    let copy = clone.clone().at_version(1).to_path(folder("a clone"))?;
    assert_eq!(rows(copy.to_df()), "a,1");
    assert_eq!(rows(copy.detail()?.select_expr("properties['kept.by']")), "tests");
    assert_fails(clone.to_path(folder("a`b")), "backtick");
    assert_eq!(
        rows(clone.or_replace().at_timestamp(times[2]).to_table("copy")?.to_df()),
        "a,1; b,2"
    );
    Ok(())
}

fn deletion_vectors_work_with_udfs_and_can_be_dropped(spark: &SparkSession) -> Result<()> {
    let held = items(spark, "('a', 4), ('b', 50), ('c', 5)")?.write_to("marked").using("delta");
    held.table_property("delta.enableDeletionVectors", true).create()?;
    let table = DeltaTable::for_name(spark, "marked")?;
    table.update_with_condition(share::call("count").eq(2), [("count", share::call("count"))])?;
    assert_eq!(rows(table.to_df()), "a,4; b,2; c,5");
    let marks =
        table.history_with_limit(1)?.select_expr("operationMetrics.numDeletionVectorsAdded");
    assert_eq!(rows(marks), "1");

    assert_fails(table.drop_feature_support_with_truncated_history("absent"), "absent");
    table.drop_feature_support("deletionVectors")?;
    let has_them = table.detail()?.select_expr("array_contains(tableFeatures, 'deletionVectors')");
    assert_eq!(rows(has_them), "false");
    Ok(())
}
