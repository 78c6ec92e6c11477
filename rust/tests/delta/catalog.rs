//! Making and finding tables, and writing them with `write_to` and `merge_into`.

use anyhow::Result;
use firesteel::delta::{ColumnOptions, DeltaTable};
use firesteel::prelude::*;

use crate::{assert_fails, folder, items, on_request, on_spark_4, rows, trials};

trials![
    a_built_table_generates_and_checks_its_columns,
    parquet_is_converted_in_place if on_request,
    write_to_creates_appends_overwrites_and_replaces,
    merge_into_applies_every_kind_of_clause if on_spark_4,
    every_type_comes_back_as_it_was_written,
    a_partitioned_parquet_table_is_replaced_without_a_metastore,
];

fn a_built_table_generates_and_checks_its_columns(spark: &SparkSession) -> Result<()> {
    let options = ColumnOptions::new;
    let described = DeltaTable::create(spark)
        .table_name("built")
        .comment("What's held")
        .add_column_with_options("id", "BIGINT", options().generated_always_as_identity(100, 10))
        .add_column_with_options("no", "BIGINT", options().generated_by_default_as_identity(-1, -1))
        .add_column_with_options("item", "STRING", options().not_null().comment("Its name"))
        .add_column("count", DataType::Integer)
        .add_column_with_options("pairs", "BIGINT", options().generated_always_as("count div 2"))
        .cluster_by("item");
    let table = described.execute()?;
    assert_fails(described.execute(), "ALREADY_EXISTS");
    items(spark, "('a', 5)")?
        .write()
        .format("delta")
        .mode(SaveMode::Append)
        .save_as_table("built")?;
    let refusal = if spark.version() < "4" { "non-nullable" } else { "NULL" };
    assert_fails(table.update([("item", "NULL")]), refusal);
    assert_eq!(rows(table.to_df()), "100,-1,a,5,2");
    let detail = table.detail()?.select_expr(("description", "clusteringColumns[0]"));
    assert_eq!(rows(detail), "What's held,item");
    let item = spark.sql("DESCRIBE built")?.filter("col_name = 'item' AND comment IS NOT NULL")?;
    assert!(rows(item.select("comment")).contains("Its name"));

    let other = |start: fn(&SparkSession) -> firesteel::delta::DeltaTableBuilder, name| {
        start(spark).table_name(name).add_columns("other DATE").execute()
    };
    assert_eq!(other(DeltaTable::create_if_not_exists, "built")?.to_df()?.columns()?.len(), 5);
    assert_eq!(other(DeltaTable::create_or_replace, "built")?.to_df()?.columns()?, ["other"]);
    assert_fails(other(DeltaTable::replace, "absent"), "absent");
    assert_fails(DeltaTable::create(spark).add_columns("a INT").execute(), "a name or a folder");
    assert_fails(DeltaTable::for_name(spark, "absent"), "absent");
    Ok(())
}

fn parquet_is_converted_in_place(spark: &SparkSession) -> Result<()> {
    // Delta's own API takes this path within SQL.
    let path = folder("it's `con verted`");
    let held = items(spark, "('a', 1), ('b', 2)")?;
    held.write().partition_by("count").parquet(&path)?;
    assert!(!DeltaTable::is_delta_table(spark, &path)?);
    assert_fails(DeltaTable::for_path(spark, &path), "is not a Delta table");
    assert_fails(DeltaTable::convert_path_to_delta(spark, &path), "partition column");

    let table = DeltaTable::convert_path_to_delta_with_partitions(spark, &path, "count INT")?;
    assert!(DeltaTable::is_delta_table(spark, &path)?);
    assert_eq!(rows(table.to_df()), "a,1; b,2");
    let with = |key| DeltaTable::for_path_with_hadoop_conf(spark, &path, [(key, 1)]);
    assert_fails(with("spark.other"), "spark.other");
    assert_eq!(with("fs.unused")?.to_df()?.columns()?, ["item", "count"]);

    held.write().save_as_table("plain")?;
    let table = DeltaTable::convert_to_delta(spark, "plain")?;
    assert_eq!(rows(table.history()?.select("operation")), "CONVERT");
    Ok(())
}

fn write_to_creates_appends_overwrites_and_replaces(spark: &SparkSession) -> Result<()> {
    let write = |rows| items(spark, rows).map(|frame| frame.write_to("written"));
    let held = || rows(spark.table("written"));
    write("('a', 1), ('b', 2), ('c', 3)")?.using("delta").partitioned_by("item").create()?;
    spark.sql("SELECT 4 AS count, 'a' AS item")?.write_to("written").append()?;
    write("('b', 5)")?.overwrite(col("item").eq("b"))?;
    write("('c', 6), ('d', 7)")?.overwrite_partitions()?;
    assert_eq!(held(), "a,1; a,4; b,5; c,6; d,7");

    let wider = items(spark, "('e', 8)")?.with_column("shelf", lit("top"))?.write_to("written");
    assert_fails(wider.append(), "mergeSchema");
    wider.using("delta").replace()?;
    assert_eq!(held(), "e,8,top");
    Ok(())
}

fn merge_into_applies_every_kind_of_clause(spark: &SparkSession) -> Result<()> {
    let held = items(spark, "('a', 1), ('b', 2), ('c', 3), ('x', 7), ('y', 8)")?;
    held.write_to("held").using("delta").create_or_replace()?;
    let new = items(spark, "('a', 10), ('b', 20), ('c', 30), ('d', 40), ('e', 50)")?;
    let twice = udf_fn!(|count: i32| count * 2);
    (new.with_column("shelf", lit("top"))?.alias("new")?)
        .merge_into("held", "held.item = new.item")
        .when_matched_with_condition("new.count = 10")
        .delete()
        .when_matched_with_condition("new.count = 20")
        .update([("count", twice.call("held.count"))])
        .when_matched()
        .update_all()
        .when_not_matched_with_condition("new.count = 40")
        .insert([("item", "new.item")])
        .when_not_matched()
        .insert_all()
        .when_not_matched_by_source_with_condition("held.count = 7")
        .update([("count", lit(0))])
        .when_not_matched_by_source()
        .delete()
        .with_schema_evolution()
        .merge()?;
    assert_eq!(rows(spark.table("held")), "b,4,NULL; c,30,top; d,NULL,NULL; e,50,top; x,0,NULL");
    Ok(())
}

fn every_type_comes_back_as_it_was_written(spark: &SparkSession) -> Result<()> {
    use std::collections::BTreeMap;

    use firesteel::chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};

    #[derive(Clone, Debug, PartialEq, SparkType)]
    struct Every {
        flag: bool,
        small: i16,
        long: i64,
        real: f64,
        text: String,
        bytes: Vec<u8>,
        #[spark(precision = 38, scale = 10)]
        amount: Decimal,
        day: NaiveDate,
        instant: DateTime<Utc>,
        local: NaiveDateTime,
        list: Vec<Option<i32>>,
        map: BTreeMap<String, i32>,
        pair: (i32, String),
        absent: Option<String>,
    }
    let written = Every {
        flag: true,
        small: -300,
        long: i64::MIN,
        real: 0.1,
        text: "crème 日本".into(),
        bytes: vec![0, 255],
        amount: "-1234567890123456789012345678.0123456789".parse()?,
        day: "1969-12-31".parse()?,
        instant: "2021-03-28T01:30:00.000001Z".parse()?,
        local: "2021-03-28T02:30:00".parse()?,
        list: vec![Some(1), None],
        map: [("k".into(), 2)].into(),
        pair: (3, "x".into()),
        absent: None,
    };
    let frame = spark.create_data_frame([written.clone()])?;
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    runtime.block_on(frame.write().delta_async(folder("typed")))?;
    assert_eq!(spark.read().delta(folder("typed"))?.collect_as::<Every>()?, [written]);
    Ok(())
}

/// This binary's Spark has no Hive metastore, which would move a renamed table's partitions itself.
fn a_partitioned_parquet_table_is_replaced_without_a_metastore(spark: &SparkSession) -> Result<()> {
    let save = |frame: DataFrame, mode| {
        frame.write().mode(mode).format("parquet").partition_by("item").save_as_table("replaced")
    };
    save(items(spark, "('old', 0)")?, SaveMode::Overwrite)?;
    save(items(spark, "('a b/c%', 1), ('d', 2)")?, SaveMode::Overwrite)?;
    assert_eq!(rows(spark.table("replaced")), "1,a b/c%; 2,d");
    for _ in 0..2 {
        save(spark.table("replaced")?, SaveMode::Overwrite)?;
    }
    save(items(spark, "('d', 3)")?, SaveMode::Append)?;
    assert_eq!(rows(spark.table("replaced")), "1,a b/c%; 2,d; 3,d");
    Ok(())
}
