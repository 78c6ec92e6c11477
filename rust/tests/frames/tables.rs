//! Writing tables, of the catalog and of a database.

use firesteel::Result;
use firesteel::prelude::*;

use super::{assert_fails, people, since, table};
use crate::support::spark;

#[test]
fn a_table_is_saved_with_its_layout_and_added_to() -> Result<()> {
    let spark = spark();
    let people = people(&spark)?.select(["name", "score", "team"])?;
    let laid_out = people.write().partition_by("team").bucket_by(2, "name").sort_by("score");
    laid_out.format("orc").save_as_table("laid_out")?;
    let described = table(spark.sql("DESCRIBE EXTENDED laid_out"));
    for words in
        ["Num Buckets,2", "Bucket Columns,[`name`]", "Sort Columns,[`score`]", "Provider,orc"]
    {
        assert!(described.contains(words), "{described}");
    }

    let eve = spark.sql("SELECT 'eve', 1, 'red'")?;
    eve.write().insert_into("laid_out")?;
    assert_eq!(spark.read().table("laid_out")?.count()?, 5);
    eve.write().mode(SaveMode::Overwrite).insert_into("laid_out")?;
    assert_eq!(table(spark.table("laid_out")), "name,score,team: eve,1,red");

    if let Some(saved) = since("4.0", people.write().cluster_by("score").save_as_table("alike")) {
        saved?;
        assert!(spark.catalog().list_columns("alike")?[1].is_cluster);
    }
    if let Some(changes) =
        since("4.2", spark.read().option("startingVersion", 0).changes("laid_out"))
    {
        assert_fails(changes, "Change Data Capture");
    }
    Ok(())
}

#[test]
fn a_database_is_written_and_read_in_partitions() -> Result<()> {
    let spark = spark();
    let url = "jdbc:derby:memory:numbers;create=true";
    let numbers = spark.range_with_partitions(0, 6, 1, 1)?.to_df("N")?;
    numbers.write().option("user", "ann").jdbc(url, "numbers")?;
    assert_fails(numbers.write().option("user", "ann").jdbc(url, "numbers"), "already exists");

    // Derby gives each user a schema, so the table is found only if the option reaches it.
    assert!(spark.read().jdbc(url, "numbers").is_err());
    let read = spark.read().option("user", "ann");
    assert_eq!(table(read.jdbc(url, "numbers")), "N: 0; 1; 2; 3; 4; 5");
    let split = read.jdbc_with_partitions(url, "numbers", "N", 1..4, 3)?;
    assert_eq!((split.num_partitions()?, split.count()?), (3, 6));
    assert_eq!(table(read.jdbc_with_predicates(url, "numbers", ["N < 1", "N > 4"])), "N: 0; 5");

    let doubled = read.jdbc(url, "numbers")?.select_expr("N * 2 AS N")?;
    let overwrite = doubled.write().mode(SaveMode::Overwrite).option("user", "ann");
    assert_fails(overwrite.jdbc(url, "NUMBERS"), "would delete first");
    overwrite.jdbc(url, "doubled")?;
    assert_eq!(table(read.jdbc(url, "doubled")), "N: 0; 10; 2; 4; 6; 8");
    assert!(!format!("{:?}", read.option("password", "hunter2")).contains("hunter2"));
    Ok(())
}

#[test]
fn write_to_creates_appends_and_overwrites() -> Result<()> {
    let spark = spark();
    let catalog = "org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog";
    spark.conf().set("spark.sql.catalog.derby", catalog)?;
    spark.conf().set("spark.sql.catalog.derby.url", "jdbc:derby:memory:v2;create=true")?;
    let write = |n: i32| spark.sql(format!("SELECT {n} AS N")).map(|df| df.write_to("derby.APP.T"));
    let rows = || table(spark.table("derby.APP.T"));

    assert_fails(write(0)?.replace(), "TABLE_OR_VIEW_NOT_FOUND");
    write(1)?.create()?;
    assert_fails(write(0)?.create(), "ALREADY_EXISTS");
    write(2)?.append()?;
    assert_eq!(rows(), "N: 1; 2");
    write(3)?.overwrite(lit(true))?;
    assert_eq!(rows(), "N: 3");
    write(4)?.replace()?;
    write(5)?.create_or_replace()?;
    assert_eq!(rows(), "N: 5");
    assert_fails(write(6)?.overwrite_partitions(), "dynamic overwrite");

    let people = people(&spark)?;
    let new = people.write_to("v2_people").using("json").option("lineSep", "|");
    new.table_property("kept.by", "tests").partitioned_by("team").create()?;
    let statement = table(spark.sql("SHOW CREATE TABLE v2_people"));
    for words in ["USING json", "'lineSep' = '|'", "'kept.by' = 'tests'", "PARTITIONED BY (team)"] {
        assert!(statement.contains(words), "{statement}");
    }
    let clustered = people.write_to("v2_alike").using("json").cluster_by("name").create();
    if let Some(created) = since("4.0", clustered) {
        created?;
        assert!(spark.catalog().list_columns("v2_alike")?[0].is_cluster);
    }
    Ok(())
}

/// No format that ships with Spark can merge, so this compares the plans that the errors carry.
#[test]
fn merge_into_builds_the_plan_that_sql_does() -> Result<()> {
    let spark = spark();
    let source = spark.range(1)?;
    let merge = (source.merge_into("absent", "a = b"))
        .when_matched_with_condition("c1")
        .update([("x", "y")])
        .when_matched_with_condition("c2")
        .delete()
        .when_matched()
        .update_all()
        .when_not_matched_with_condition("c3")
        .insert([("x", "z")])
        .when_not_matched()
        .insert_all()
        .when_not_matched_by_source_with_condition("c4")
        .update([("x", "w")])
        .when_not_matched_by_source()
        .delete()
        .with_schema_evolution();
    let Some(merged) = since("4.0", merge.merge()) else { return Ok(()) };
    let in_sql = spark.sql(
        "MERGE WITH SCHEMA EVOLUTION INTO absent USING (SELECT 1) ON a = b
         WHEN MATCHED AND c1 THEN UPDATE SET x = y
         WHEN MATCHED AND c2 THEN DELETE
         WHEN MATCHED THEN UPDATE SET *
         WHEN NOT MATCHED AND c3 THEN INSERT (x) VALUES (z)
         WHEN NOT MATCHED THEN INSERT *
         WHEN NOT MATCHED BY SOURCE AND c4 THEN UPDATE SET x = w
         WHEN NOT MATCHED BY SOURCE THEN DELETE",
    );
    let plan = |error: firesteel::Error| {
        let message = error.causes()[0].message();
        message.lines().find(|line| line.contains("MergeIntoTable")).expect(message).to_owned()
    };
    assert_eq!(plan(merged.unwrap_err()), plan(in_sql.unwrap_err()));
    Ok(())
}
