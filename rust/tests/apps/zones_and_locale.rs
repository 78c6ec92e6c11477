//! Prints dates and text as each route gives them, with the JVM in a time zone of its own.

use firesteel::chrono::{NaiveDate, NaiveDateTime};
use firesteel::functions::{array, explode};
use firesteel::prelude::*;

const DATES: [&str; 4] = ["2021-03-27", "2021-03-28", "2021-07-15", "1969-12-31"];
const TEXT: &str = "日本語 crème 🔥";

fn print(route: &str, values: impl IntoIterator<Item = impl ToString>) {
    let values: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
    println!("{route} {}", values.join(" "));
}

fn as_text(frame: &DataFrame) -> firesteel::Result<Vec<String>> {
    frame.select(col("value").cast("string"))?.collect_as()
}

fn main() -> anyhow::Result<()> {
    let zone = "-Duser.timezone=Europe/Berlin";
    let spark =
        SparkSession::builder().config("spark.driver.extraJavaOptions", zone).get_or_create()?;
    print("zone", spark.sql("SELECT current_timezone()")?.collect_as::<String>()?);

    let dates = DATES.iter().map(|date| date.parse()).collect::<Result<Vec<NaiveDate>, _>>()?;
    print("create", as_text(&spark.create_data_frame(&dates)?)?);
    let literals = array(dates.iter().map(lit).collect::<Vec<_>>());
    print("literal", as_text(&spark.range(1)?.select(explode(literals).alias("value"))?)?);
    let parsed = spark.create_data_frame(DATES)?.select(col("value").cast("date"))?;
    print("collect", parsed.collect_as::<NaiveDate>()?);
    let seen = udf_fn!(|date: NaiveDate| date.to_string()).call("value");
    print("argument", parsed.select(seen)?.collect_as::<String>()?);
    let same = udf_fn!(|date: NaiveDate| date).call("value");
    print("result", as_text(&parsed.select(same.alias("value"))?)?);
    print("rows", parsed.collect()?.into_iter().flat_map(Row::into_values));

    let instant = "2021-03-28T01:30:00".parse::<NaiveDateTime>()?.and_utc();
    let local: NaiveDateTime = "2021-03-28T02:30:00".parse()?;
    let instant = as_text(&spark.create_data_frame([instant])?)?.concat();
    println!("instant {instant}, local {}", as_text(&spark.create_data_frame([local])?)?.concat());

    let frame = spark.create_data_frame_with_names([TEXT, "other"], TEXT)?;
    print("schema", [frame.schema()?]);
    let found = frame.filter(col(TEXT).eq(TEXT))?;
    print("filter", found.collect_as::<String>()?);
    print(
        "udf",
        found
            .select(udf_fn!(|text: &str| text.to_uppercase()).call(TEXT))?
            .collect_as::<String>()?,
    );
    frame.create_temp_view("texts")?;
    print(
        "sql",
        spark
            .sql(format!("SELECT * FROM texts WHERE `{TEXT}` = '{TEXT}'"))?
            .collect_as::<String>()?,
    );
    Ok(found.show()?)
}
