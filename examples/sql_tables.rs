//! A tour of views, SQL with parameters, Hive tables and the catalog. Each run adds to a table that
//! the runs before it left.

use std::path::PathBuf;

use clap::Parser;
use firesteel::prelude::*;

/// A tour of views, Hive tables and the catalog.
#[derive(Parser)]
struct Args {
    /// The folder for the tables and their metastore
    #[arg(long, default_value = "target/sql_tables")]
    output: PathBuf,
}

#[derive(SparkType)]
struct Order {
    customer: String,
    city: String,
    amount: i32,
}

fn main() -> anyhow::Result<()> {
    let spark = SparkSession::builder()
        .app_name("sql_tables")
        .enable_hive_support_with_folder(Args::parse().output)
        .get_or_create()?;

    let sample =
        [("O'Neill", "Cork", 5), ("O'Neill", "Oslo", 7), ("Berg", "Oslo", 9), ("Rossi", "Rome", 4)];
    let orders = spark.create_data_frame(sample.map(|(customer, city, amount)| Order {
        customer: customer.into(),
        city: city.into(),
        amount,
    }))?;

    println!("A temporary view lasts as long as its session. A parameter needs no quoting:");
    orders.create_temp_view("today")?;
    let spent = "SELECT customer, count(*) AS count, sum(amount) AS total
                 FROM today WHERE customer = :name GROUP BY customer";
    spark.sql_with_named_args(spent, [("name", "O'Neill")])?.show()?;

    println!("A global view is there for other sessions too:");
    orders.filter(col("amount").gt(6))?.create_global_temp_view("large")?;
    spark.new_session()?.table("global_temp.large")?.show()?;

    spark.sql("CREATE DATABASE IF NOT EXISTS shop")?;
    orders.write().mode(SaveMode::Append).partition_by("city").save_as_table("shop.orders")?;
    println!(
        "A table outlives the process: it now holds {} orders.",
        spark.table("shop.orders")?.count()?
    );

    println!("\nThe catalog knows:");
    let catalog = spark.catalog();
    catalog.set_current_database("shop")?;
    for table in catalog.list_tables()? {
        println!("  {} ({})", table.name, table.table_type.unwrap_or_default().to_lowercase());
        for column in catalog.list_columns(&table.name)? {
            let role = if column.is_partition { ", partitions the table" } else { "" };
            println!("    {}: {}{role}", column.name, column.data_type);
        }
    }
    Ok(())
}
