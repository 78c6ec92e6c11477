//! The examples `delta_tour` and `spend_lake`.
//!
//! A JVM takes most of a run's time, so the loads of `spend_lake` share this one.

#[path = "../../../examples/spend_lake/lake/mod.rs"]
mod lake;
#[path = "../../../examples/spend_lake/sample.rs"]
mod sample;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use firesteel::prelude::*;
use serde_json::{Value, json};

use crate::{folder, on_request, rows, support, trials};
use lake::{Lake, LoadOptions};

trials![
    the_tour_replaces_its_table_and_shows_every_step,
    three_real_months_give_pysparks_figures if with_data,
    three_real_months_publish_every_row if with_data && on_request,
    a_reissue_changes_its_month_alone_and_a_repeat_nothing,
    a_file_that_lacks_most_of_its_month_needs_replace,
    a_file_that_fails_goes_aside_with_its_reason,
];

fn with_data(_: &SparkSession) -> Option<&'static str> {
    option_env!("FIRESTEEL_TEST_DATA")
        .is_none_or(str::is_empty)
        .then_some("set FIRESTEEL_TEST_DATA")
}

fn the_tour_replaces_its_table_and_shows_every_step(_: &SparkSession) -> Result<()> {
    let output = folder("tour");
    fs::create_dir_all(output.join("stock/_delta_log"))?;
    fs::write(output.join("stock/_delta_log/00000000000000000000.json"), "of an earlier run")?;
    let run = support::example("delta_tour").arg("--output").arg(&output).output()?;
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    assert!(String::from_utf8(run.stdout)?.contains("|washer|   12|  top|"));

    let summary: Value = serde_json::from_slice(&fs::read(output.join("summary.json"))?)?;
    let expected = json!({
        "operations": ["CONVERT", "UPDATE", "DELETE", "MERGE", "WRITE"],
        "first": [[" Bolt", 20], ["NAIL", 50], ["screw", 0]],
        "last": [["bolt", 20, null], ["nail", 75, null], ["rivet", 8, null], ["washer", 12, "top"]],
        "vacuumed": 3,
    });
    assert_eq!(summary, expected);
    Ok(())
}

fn real_file(month: &str) -> PathBuf {
    support::data(&format!("spend/ea-over-25k-{month}.csv"))
}

fn three_real_months_give_pysparks_figures(spark: &SparkSession) -> Result<()> {
    for (month, rows, total, suppliers) in [
        ("1110", 261, "31938840.08", 147),
        ("1112", 338, "55113852.49", 190),
        ("1202", 309, "33021831.26", 157),
    ] {
        let file = lake::structured::read(spark, &real_file(month), false)?;
        let valid = lake::curated::validate(&file)?;
        assert_eq!(
            (valid.rows, &*valid.total.to_string(), valid.suppliers),
            (rows, total, suppliers)
        );
        assert_eq!(file.rejected.count()?, 0);
    }
    Ok(())
}

fn three_real_months_publish_every_row(spark: &SparkSession) -> Result<()> {
    let lake = Lake { spark: spark.clone(), root: folder("real months") };
    for (month, published) in [("1112", 338), ("1202", 647), ("1110", 908)] {
        assert_eq!(lake.load(&real_file(month), LoadOptions::default())?.published, published);
    }
    Ok(())
}

const HEADER: &str = "Date,Expense type,Expense area,Supplier,Reference,Amount";

fn write(folder: &Path, name: &str, rows: &str) -> Result<PathBuf> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join(name), format!("{HEADER}\n{rows}"))?;
    Ok(folder.join(name))
}

fn a_reissue_changes_its_month_alone_and_a_repeat_nothing(spark: &SparkSession) -> Result<()> {
    let lake = Lake { spark: spark.clone(), root: folder("reissues") };
    // The same line twice, null keys, and one payment dated in the sample's month.
    let kept = "April 2017,,,Acme,007,30000\nApril 2017,,,Acme,007,30000\n\
                31-Mar-17,ICT,HQ,,,\"£26,000.00\"\n";
    let first = "Apr-17,ICT,HQ,Bolt,,40000\n03-Apr-17,ICT,HQ,Gone,9,50000\nApr-17,ICT,HQ,Acme,8,\n";
    let first = write(&lake.root, "april.csv", &format!("{kept}{first}"))?;
    let load = lake.load(&first, LoadOptions::default())?;
    assert_eq!((&*load.month, load.rows, load.strays, load.rejected), ("2017-04", 5, 1, 1));
    assert_eq!(load.total.to_string(), "176000.00");
    let aside = spark.read().option("header", true).option("escape", '"');
    let aside = |month: &str| aside.csv(lake.root.join("rejected").join(month));
    assert!(rows(aside("2017-04")).contains(r#"it has no amount,{"Date":"2017-04-01","#));

    fs::write(lake.root.join("sample.csv"), sample::csv())?;
    let load = lake.load(&lake.root.join("sample.csv"), LoadOptions::default())?;
    assert_eq!((load.rows, load.suppliers, load.rejected, load.published), (40, 12, 1, 45));
    assert!(rows(aside("2017-03")).starts_with("44,\"to be confirmed\""));

    let second = write(&lake.root, "april.csv", &format!("Apr-17,ICT,HQ,Bolt,,41000.5\n{kept}"))?;
    assert_eq!(lake.load(&second, LoadOptions::default())?.published, 44);
    assert!(!lake.root.join("rejected/2017-04").exists());
    let table = |name: &str| spark.read().delta(lake.root.join("published").join(name));
    let april = table("spend")?.filter("month = 4")?;
    let named = april.join_with_type(&table("suppliers")?, "supplier_id", JoinType::Left)?;
    assert_eq!(
        rows(named.select(("supplier", "reference", "amount"))),
        "Acme,007,30000.00; Acme,007,30000.00; Bolt,NULL,41000.50; NULL,NULL,26000.00"
    );
    let curated = spark.read().parquet(lake.root.join("curated"))?;
    assert_eq!(rows(curated.group_by(["year", "month"]).count()), "2017,3,40; 2017,4,4");
    let spend = firesteel::delta::DeltaTable::for_path(spark, lake.root.join("published/spend"))?;
    let counts =
        ["Updated", "Deleted", "Inserted"].map(|n| format!("operationMetrics.numTargetRows{n}"));
    assert_eq!(rows(spend.history_with_limit(1)?.select_expr(counts)), "1,1,0");

    let commits = || -> Result<Vec<usize>> {
        let log = |name| lake.root.join("published").join(name).join("_delta_log");
        let count = |name| Ok(fs::read_dir(log(name))?.count());
        ["spend", "suppliers", "expense_types"].into_iter().map(count).collect()
    };
    let before = commits()?;
    let load = lake.load(&second, LoadOptions::default())?;
    assert_eq!((load.changed, load.published, commits()?), (false, 44, before));
    Ok(())
}

fn a_file_that_lacks_most_of_its_month_needs_replace(spark: &SparkSession) -> Result<()> {
    let lake = Lake { spark: spark.clone(), root: folder("replacements") };
    let month = |supplier: &str, amount: fn(i32) -> &'static str| {
        let row = |n| format!("01-May-17,ICT,HQ,{supplier},{n},{}\n", amount(n));
        write(&lake.root, "may.csv", &(0..20).map(row).collect::<String>())
    };
    let total = |frame: firesteel::Result<DataFrame>| {
        rows(frame.and_then(|f| f.select_expr("sum(amount)")))
    };
    let totals = || {
        let files = ["structured/2017-05", "curated"]
            .map(|zone| total(spark.read().parquet(lake.root.join(zone))));
        (files, total(spark.read().delta(lake.root.join("published/spend"))))
    };
    let assert_totals =
        |sum: &str| assert_eq!(totals(), ([sum, sum].map(String::from), sum.into()));
    let refusal =
        |input: PathBuf| format!("{:#}", lake.load(&input, LoadOptions::default()).unwrap_err());
    lake.load(&month("Acme", |_| "30000")?, LoadOptions::default())?;

    let error = refusal(month("Acme", |n| if n == 0 { "30000" } else { "#####" })?);
    assert!(
        error.contains("19 of the 20 payments of May 2017") && error.contains("--replace"),
        "{error}"
    );
    let error = refusal(month("Of another body", |_| "40000")?);
    assert!(error.contains("20 of the 20 payments"), "{error}");
    assert_totals("600000.00");

    let corrected = lake::structured::read(spark, &month("Acme", |_| "31000")?, false)?;
    lake::curated::check_reissue(&corrected, "2017-05-01".parse()?, &lake.root.join("curated"))?;
    let replace = LoadOptions { replace: true, ..LoadOptions::default() };
    lake.load(&month("Of another body", |_| "40000")?, replace)?;
    assert_totals("800000.00");
    Ok(())
}

fn a_file_that_fails_goes_aside_with_its_reason(spark: &SparkSession) -> Result<()> {
    let inputs = tempfile::tempdir()?;
    let without_supplier = inputs.path().join("columns.csv");
    fs::write(&without_supplier, HEADER.replace("Supplier", "Payee") + "\nMar-17,a,b,c,1,30000\n")?;
    let write = |name, rows| write(inputs.path(), name, rows);
    for (input, reason) in [
        (without_supplier, "supplier"),
        (write("empty.csv", "")?, "it has no rows"),
        (write("low.csv", "Mar-17,a,b,Acme,1,30000\nMar-17,a,b,Acme,2,-5000.01\n")?, "£24999.99"),
        (write("two.csv", "Mar-17,a,b,c,1,30000\nApr-17,a,b,c,2,30000\n")?, "a month at a time"),
        (write("dollars.csv", "Mar-17,a,b,c,1,$30000\n")?, "are in $"),
        (write("dates.csv", "03/04/2020,a,b,c,1,30000\n")?, "03/04/2020"),
    ] {
        let root = tempfile::tempdir()?;
        let lake = Lake { spark: spark.clone(), root: root.path().to_owned() };
        let error = format!("{:#}", lake.load(&input, LoadOptions::default()).unwrap_err());
        assert!(error.contains(reason), "{error}");

        assert_eq!(fs::read_dir(&root)?.count(), 1, "only `failed` is written");
        let aside = fs::read_dir(root.path().join("failed"))?.next().unwrap()?.path();
        assert!(fs::read_to_string(aside.join("reason.txt"))?.contains(reason));
        assert_eq!(fs::read(aside.join(input.file_name().unwrap()))?, fs::read(&input)?);
    }
    let settled = lake::structured::read(spark, &inputs.path().join("dates.csv"), true)?;
    assert_eq!(rows(settled.payments.select("date")), "2020-04-03");
    Ok(())
}
