//! Databases, tables, views and functions.

use std::fs;

use firesteel::Result;
use firesteel::sql::{DropOptions, StorageLevel, TableInfo, TableOptions};

use super::{assert_fails, fixtures, people, since, table};
use crate::support::spark;

fn names(tables: Vec<TableInfo>) -> Vec<String> {
    tables.into_iter().map(|table| table.name).collect()
}

#[test]
fn the_catalog_describes_databases_tables_and_columns() -> Result<()> {
    let spark = spark();
    let catalog = spark.catalog();
    catalog.set_current_catalog("spark_catalog")?;
    assert_eq!(catalog.current_catalog()?, catalog.list_catalogs()?[0].name);
    assert_eq!(catalog.list_catalogs_with_pattern("other*")?, []);

    spark.sql("CREATE DATABASE shop COMMENT 'sales'")?;
    assert!(catalog.database_exists("shop")? && !catalog.database_exists("absent")?);
    let shop = catalog.get_database("shop")?;
    assert_eq!(shop.description.as_deref(), Some("sales"));
    assert!(shop.location_uri.as_ref().unwrap().ends_with("shop.db"));
    assert!(catalog.list_databases()?.contains(&shop));
    assert_eq!(catalog.list_databases_with_pattern("sho*")?, [shop]);

    let options = TableOptions::new().schema("n INT COMMENT 'count'").description("it's ours");
    assert_eq!(table(catalog.create_table("shop.stock", &options)), "n: ");
    let stock = catalog.get_table("shop.stock")?;
    assert_eq!(stock.namespace.as_deref().unwrap(), ["shop"]);
    assert_eq!(stock.description.as_deref(), Some("it's ours"));
    assert_eq!((stock.table_type.as_deref(), stock.is_temporary), (Some("MANAGED"), false));
    let column = catalog.list_columns("shop.stock")?.remove(0);
    assert_eq!((&*column.name, &*column.data_type), ("n", "int"));
    assert_eq!((column.description.as_deref(), column.is_partition), (Some("count"), false));

    assert_eq!(catalog.list_tables_with_database("shop")?, [stock]);
    assert_eq!(catalog.list_tables_with_pattern("shop", "x*")?, []);
    assert!(!catalog.table_exists("stock")?);
    catalog.set_current_database("shop")?;
    assert_eq!(catalog.current_database()?, "shop");
    assert!(catalog.table_exists("stock")?);
    assert_eq!(names(catalog.list_tables()?), ["stock"]);
    assert_fails(catalog.get_table("absent"), "TABLE_OR_VIEW_NOT_FOUND");
    Ok(())
}

#[test]
fn the_catalog_creates_and_drops() -> Result<()> {
    let spark = spark();
    let catalog = spark.catalog();
    let Some(created) = since("4.2", catalog.create_database_with_properties("yard", [("k", 7)]))
    else {
        since("4.2", catalog.list_views());
        return Ok(());
    };
    created?;
    assert!(table(spark.sql("DESCRIBE DATABASE EXTENDED yard")).contains("(k,7)"));
    assert_fails(catalog.create_database("yard"), "SCHEMA_ALREADY_EXISTS");
    catalog.create_database_if_not_exists("yard")?;
    catalog.set_current_database("yard")?;

    spark.sql(
        "CREATE TABLE t (n INT, p INT) STORED AS ORC PARTITIONED BY (p) TBLPROPERTIES (a = 'b')",
    )?;
    spark.sql("INSERT INTO t PARTITION (p = 2) VALUES (1)")?;
    assert_eq!(catalog.list_partitions("t")?[0].partition, "p=2");
    assert_eq!(catalog.get_table_properties("t")?["a"], "b");
    assert!(catalog.get_create_table_string("t")?.contains("USING orc"));
    assert!(catalog.get_create_table_string_as_serde("t")?.contains("ROW FORMAT SERDE"));
    let counted = || table(spark.sql("DESCRIBE EXTENDED t")).contains("1 rows");
    catalog.analyze_table_no_scan("t")?;
    assert!(!counted());
    catalog.analyze_table("t")?;
    assert!(counted());
    catalog.truncate_table("t")?;
    assert!(spark.table("t")?.is_empty()?);

    spark.sql("CREATE VIEW v AS SELECT 1")?;
    assert_eq!(names(catalog.list_views()?), ["v"]);
    assert_eq!(names(catalog.list_views_with_database("yard")?), ["v"]);
    assert_eq!(catalog.list_views_with_pattern("yard", "x*")?, []);
    catalog.drop_view("v")?;
    assert!(catalog.drop_view("v").is_err() && catalog.drop_table("absent").is_err());
    let if_exists = DropOptions::new().if_exists();
    catalog.drop_view_with_options("v", if_exists)?;
    catalog.drop_table_with_options("absent", if_exists.purge())?;

    catalog.set_current_database("default")?;
    assert_fails(catalog.drop_database("yard"), "SCHEMA_NOT_EMPTY");
    assert_fails(catalog.drop_database_with_options("yard", if_exists), "SCHEMA_NOT_EMPTY");
    catalog.drop_database_with_options("yard", DropOptions::new().cascade())?;
    assert!(!catalog.database_exists("yard")?);
    Ok(())
}

#[test]
fn an_external_table_sees_new_files_once_it_is_refreshed() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let catalog = spark.catalog();
    let add = |name: &str, text: &str| spark.file_system().write(folder.path().join(name), text);
    add("p=1/a.csv", "a|1")?;
    let options = TableOptions::new().source("csv").option("sep", '|').path(folder.path());
    catalog.create_table("outside", &options)?;
    assert_eq!(catalog.get_table("outside")?.table_type.as_deref(), Some("EXTERNAL"));
    catalog.recover_partitions("outside")?;
    assert_eq!(table(spark.table("outside")), "_c0,_c1,p: a,1,1");
    add("p=1/b.csv", "b|2")?;
    catalog.refresh_table("outside")?;
    assert_eq!(spark.table("outside")?.count()?, 2);

    let cached = spark.read().text(folder.path().join("p=1"))?.cache()?;
    assert_eq!(cached.count()?, 2);
    fs::remove_file(folder.path().join("p=1/a.csv"))?;
    catalog.refresh_by_path(folder.path())?;
    assert_eq!(cached.count()?, 1);
    cached.unpersist().map(drop)
}

#[test]
fn views_belong_to_a_session_or_to_all() -> Result<()> {
    let (spark, other) = (spark(), spark());
    let catalog = spark.catalog();
    let (one, two) = (spark.range_with_start(9001, 9002)?, spark.range_with_start(9001, 9003)?);
    one.create_temp_view("v")?;
    assert_fails(two.create_temp_view("v"), "ALREADY_EXISTS");
    two.create_or_replace_temp_view("v")?;
    assert_eq!(table(spark.table("v")), "id: 9001; 9002");
    assert!(catalog.get_table("v")?.is_temporary && !other.catalog().table_exists("v")?);

    catalog.cache_table("v")?;
    assert!(catalog.is_cached("v")?);
    catalog.uncache_table("v")?;
    assert!(!catalog.is_cached("v")?);
    catalog.cache_table_with_level("v", StorageLevel::DISK_ONLY)?;
    assert_eq!(spark.table("v")?.storage_level()?, StorageLevel::DISK_ONLY);
    assert!(catalog.drop_temp_view("v")? && !catalog.drop_temp_view("v")?);

    two.create_global_temp_view("everywhere")?;
    assert_fails(one.create_global_temp_view("everywhere"), "ALREADY_EXISTS");
    one.create_or_replace_global_temp_view("everywhere")?;
    assert_eq!(table(other.table("global_temp.everywhere")), "id: 9001");
    assert!(catalog.drop_global_temp_view("everywhere")?);
    Ok(())
}

#[test]
fn jvm_functions_from_an_added_jar_run_in_sql() -> Result<()> {
    let spark = spark();
    assert_fails(spark.spark_context().add_jar("absent.jar"), "there is no jar at");
    spark.spark_context().add_jar(fixtures())?;
    assert!(spark.spark_context().list_jars()?.iter().any(|jar| jar.ends_with("fixtures.jar")));

    let udf = spark.udf();
    udf.register_java_function("shout", "fixtures.Shout")?;
    udf.register_java_function_with_type("letters", "fixtures.Letters", "ARRAY<STRING>")?;
    udf.register_java_udaf("times", "fixtures.Product")?;
    assert_fails(udf.register_java_function("f", "fixtures.Absent"), "fixtures.Absent");
    let red = people(&spark)?.filter("team = 'red'")?.repartition(2)?;
    let called = red.select_expr("letters(shout(name)) AS l");
    assert_eq!(table(called), "l: [A, N, N]; [B, O, B]");
    assert_eq!(table(red.select_expr("times(score) AS p")), "p: 15");

    let catalog = spark.catalog();
    assert!(catalog.function_exists("shout")? && !catalog.function_exists("whisper")?);
    assert!(catalog.get_function("upper")?.class_name.unwrap().ends_with(".Upper"));
    let found = catalog.list_functions_with_pattern("default", "shou*")?;
    assert_eq!((found.len(), &*found[0].name, found[0].is_temporary), (1, "shout", true));
    assert!(catalog.list_functions()?.contains(&found[0]));
    assert_fails(catalog.list_functions_with_database("absent"), "absent");
    Ok(())
}
