//! `sniff_csv` through Spark. The many forms of a file are tested without a JVM, beside the parser.

use std::fmt::{Debug, Write};
use std::fs;
use std::path::PathBuf;

use firesteel::Result;
use firesteel::functions::{count, max, min, sum};
use firesteel::prelude::*;
use firesteel::sniff::{CsvOptions, DateOrder, LineEnd, NoteKind, SniffedCsv};
use tempfile::TempDir;

use crate::support::{data, spark};

fn file(content: impl AsRef<[u8]>) -> Result<(TempDir, PathBuf)> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("in [2], é.csv");
    fs::write(&path, content)?;
    Ok((folder, path))
}

/// Each row as its values with `|` between them.
fn rows(frame: &DataFrame) -> Result<Vec<String>> {
    let line = |row: &Row| Vec::from_iter(row.values().iter().map(|v| v.to_string())).join("|");
    Ok(frame.collect()?.iter().map(line).collect())
}

fn types(frame: &DataFrame) -> Result<String> {
    let each = frame.dtypes()?.into_iter().map(|(name, kind)| format!("{name} {kind}"));
    Ok(Vec::from_iter(each).join(", "))
}

#[track_caller]
fn assert_fails<T: Debug>(result: Result<T>, words: &str) {
    let error = result.unwrap_err();
    assert!(error.to_string().contains(words), "no {words:?} in: {error}");
}

#[test]
fn a_german_spreadsheet_arrives_with_each_type() -> Result<()> {
    let (_folder, path) = file(
        b"Ums\xE4tze im M\xE4rz;;;;;;;;;\r\n;;;;;;;;;\r\n\
          PLZ ; Stra\xDFe;;St\xFCck;Betrag;Anteil;Tag;Zeit;UTC;a.`b`\r\n\
          01067;\"M\xFCller; \"\"A\"\"\r\nHof\";;1.200;-1.234,50 \x80;0,125;31.03.2024;\
          31.03.2024 02:30;2024-03-31T02:30:00+02:00;TRUE\r\n;;;;;;;;;\r\n\
          50667;Gr\xFCn;;7;3,00 \x80;1,5E+3;01.02.1500;;;false\r\n",
    )?;
    let spark = spark();
    // That zone has no 02:30 on that day.
    spark.conf().set("spark.sql.session.timeZone", "Europe/Berlin")?;
    let csv = spark.read().sniff_csv(&path)?;
    assert_eq!(
        types(&csv.to_df())?,
        "PLZ string, Straße string, Stück bigint, Betrag decimal(18,2), Anteil double, Tag date, \
         Zeit timestamp_ntz, UTC timestamp, a.`b` boolean"
    );
    assert_eq!(
        rows(&csv.to_df())?,
        [
            "01067|Müller; \"A\"\nHof|1200|-1234.50|0.125|2024-03-31|2024-03-31 02:30:00|\
             2024-03-31 00:30:00 UTC|true",
            "50667|Grün|7|3.00|1500.0|1500-02-01|NULL|NULL|false"
        ]
    );
    let found = csv.dialect();
    assert_eq!((&found.encoding[..], found.separator), ("windows-1252", ';'));
    assert_eq!((found.line_end, found.skip_lines, found.header), (LineEnd::CrLf, 2, true));
    assert_eq!(csv.column("betrag")?.currency.as_deref(), Some("€"));
    assert_eq!(csv.to_df().select(csv.col(["x", "A.`B`"])?)?.collect_as::<bool>()?, [true, false]);
    assert_fails(csv.col("Preis"), "there is no column `Preis`; the columns are PLZ, Straße");
    Ok(())
}

#[test]
fn chosen_types_are_the_frames_types() -> Result<()> {
    let (_folder, path) = file("n,code,day,at,x\n1,007,03/04/2020,2024-07-01 12:00,0.5\n")?;
    let spark = spark();
    spark.conf().set("spark.sql.session.timeZone", "Asia/Tokyo")?;
    let found = spark.read().sniff_csv(&path)?;
    let day = found.report().notes.iter().find(|note| note.column.as_deref() == Some("day"));
    assert_eq!(day.map(|note| note.kind), Some(NoteKind::Ambiguous));
    assert_eq!(rows(&found.to_df())?, ["1|007|03/04/2020|2024-07-01 12:00:00|0.50"]);

    let options = CsvOptions::new()
        .column_type("n", DataType::Byte)
        .column_type("code", DataType::Integer)
        .column_type("at", DataType::Timestamp)
        .column_type("x", DataType::Float)
        .date_order(DateOrder::MonthFirst);
    let frame = spark.read().sniff_csv_with_options(&path, &options)?.to_df();
    assert_eq!(types(&frame)?, "n tinyint, code int, day date, at timestamp, x float");
    assert_eq!(rows(&frame)?, ["1|7|2020-03-04|2024-07-01 03:00:00 UTC|0.5"]);
    Ok(())
}

#[test]
fn a_divided_file_gives_each_row_once_and_a_rejected_row_its_line() -> Result<()> {
    // Each row takes two lines, so row `n` starts at line 2n + 2.
    let mut text = String::from("\u{feff}n\tnote\r\n");
    for n in 0..6000 {
        let n = if n == 5500 { "tbc".to_owned() } else { n.to_string() };
        write!(text, "{n}\t\"Привет,\r\n1\t\"\"x\"\"\"\r\n").unwrap();
    }
    let (_folder, path) = file(Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)))?;
    let spark = spark();
    spark.conf().set("spark.sql.files.maxPartitionBytes", 70_001)?;
    let options = CsvOptions::new().sample_bytes(1);
    let strict = spark.read().sniff_csv_with_options(&path, &options)?.to_df();
    assert_eq!(strict.num_partitions()?, 5);
    let cause = r#"é.csv, line 11002: "tbc" in the column `n` is not a number"#;
    assert_fails(strict.select("note")?.count(), cause);

    let csv = spark.read().sniff_csv_with_options(&path, &options.set_aside(true))?;
    let totals = csv.to_df().group_by("note").agg((count("n"), sum("n")))?;
    assert_eq!(rows(&totals)?, [format!("Привет,\n1\t\"x\"|5999|{}", 5999 * 3000 - 5500)]);
    let rejected: Vec<(String, i64, String, String)> = csv.rejected()?.collect_as()?;
    let [(file, 11002, _, text)] = &rejected[..] else { panic!("{rejected:?}") };
    assert!(file.ends_with("é.csv") && text.starts_with("tbc\t\"Привет"), "{rejected:?}");
    Ok(())
}

#[test]
fn a_folder_of_unlike_files_is_one_table() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let at = |name| folder.path().join(name);
    fs::write(at("a.csv"), "id,Paid On\n1,31/01/2024\n")?;
    fs::write(at("b.CSV"), b"Title \xA3\rpaid_on;ID\r02/03/2024;2\r")?;
    fs::write(at("empty.csv"), "")?;
    fs::write(at("_notes.txt"), "not a table")?;
    let third = spark.sql("SELECT 3 AS id, '2024-04-05' AS `paid on`")?;
    third.write().option("header", true).option("compression", "gzip").csv(at("more"))?;
    third.write().option("header", true).option("compression", "bzip2").csv(at("most"))?;
    // A Zstandard frame of one block that holds 13 bytes as they are.
    fs::write(at("z.csv.zst"), b"\x28\xB5\x2F\xFD\x20\x0D\x69\0\0id,paid_on\n4,")?;

    let options = CsvOptions::new().file_column("file");
    let frame = spark.read().sniff_csv_with_options(folder.path(), &options)?.to_df();
    let ending = expr("substring_index(file, '.', -1)");
    assert_eq!(
        rows(&frame.select(("id", "Paid On", ending))?)?,
        [
            "1|2024-01-31|csv",
            "2|2024-03-02|CSV",
            "3|2024-04-05|gz",
            "3|2024-04-05|bz2",
            "4|NULL|zst"
        ]
    );
    let some = spark.read().sniff_csv(at("[ab].*"))?;
    assert_eq!(some.report().files.len(), 2);
    assert_fails(some.lines(), "one parser can't read the lines of both");

    fs::write(at("a.csv"), "id,Paid On\n")?;
    assert_fails(some.to_df().count(), "a.csv has changed since it was sniffed");
    Ok(())
}

#[test]
fn lines_come_decoded_for_a_parser_of_ones_own() -> Result<()> {
    let (_folder, path) = file(b"Costs\n\nitem; cost\n \"a\nb\" ;\xA31\n\nc;\xA32")?;
    let csv = spark().read().sniff_csv(&path)?;
    assert_eq!(csv.lines()?.collect()?, ["\"a\nb\";£1", "c;£2"]);
    assert_eq!(csv.field_index("COST")?, 1);
    let text = spark().read().sniff_text(&path)?;
    assert_eq!(rows(&text)?, ["Costs", "", "item; cost", " \"a", "b\" ;£1", "", "c;£2"]);
    Ok(())
}

#[test]
fn what_cannot_be_read_is_named() -> Result<()> {
    let ((folder, path), spark) = (file("")?, spark());
    assert_fails(spark.read().sniff_csv(&path), "é.csv has no rows");
    assert_eq!(spark.read().sniff_text(&path)?.count()?, 0);
    assert_fails(spark.read().sniff_csv(folder.path().join("absent")), "absent does not exist");
    assert_fails(spark.read().option("sep", ";").sniff_csv(&path), "pass `CsvOptions`");
    let packed = folder.path().join("plain.csv.gz");
    fs::write(&packed, "a,b\n1,2\n")?;
    assert_fails(spark.read().sniff_csv(&packed), "plain.csv.gz: ");
    Ok(())
}

fn sniffed(name: &str) -> Result<SniffedCsv> {
    spark().read().sniff_csv(data(name))
}

/// The numbers of rows, columns and filled cells are those that Python's `csv` module gives.
#[firesteel_test_needs::test_needing(data)]
fn published_files_keep_every_cell() -> Result<()> {
    let files = [
        ("nyc/DOHMH_2019.csv", 26, "499|12408|2014-04-21|2019-10-05"),
        ("nyc/nyc_restaurant_inspections.csv", 27, "5000|121574|1900-01-01|2026-04-08"),
        ("chicago/4ijn-s7e5.csv", 17, "1000|16630|2022-11-28|2022-12-22"),
        (
            "la/Restaurant_and_Market_Health_Violations.csv",
            23,
            "11969|275287|2017-08-01|2018-03-30",
        ),
        ("spend/ea-over-25k-1110.csv", 14, "261|3196|2011-10-04|2011-10-26"),
    ];
    for (name, width, expected) in files {
        let csv = sniffed(name)?;
        assert_eq!(csv.report().columns.len(), width, "{name}");
        let mut cells = lit(0_i64);
        for column in &csv.report().columns {
            cells = cells + count(csv.col(column.name.as_str())?);
        }
        let day = csv.col(["inspection date", "activity date", "date"])?.cast("date");
        let found = csv.to_df().select((count(lit(1)), cells, min(&day), max(&day)))?;
        assert_eq!(rows(&found)?, [expected], "{name}");
    }
    let reviews = sniffed("yelp/yelptest.csv")?.to_df();
    assert_eq!(types(&reviews)?, "ReviewText string, Sentiment bigint");
    assert_eq!(reviews.count()?, 501);
    assert_eq!(sniffed("nyc/DOHMH_2019.csv")?.column("census tract")?.data_type, DataType::String);
    Ok(())
}

#[firesteel_test_needs::test_needing(data)]
fn three_months_of_spending_add_up_to_the_penny() -> Result<()> {
    let csv = sniffed("spend")?;
    let months = csv.to_df().group_by(expr("month(Date)").alias("month"));
    let totals = months.agg((count("Amount"), sum("Amount")))?.order_by("month")?;
    assert_eq!(rows(&totals)?, ["2|309|33021831.26", "10|261|31938840.08", "12|338|55113852.49"]);
    Ok(())
}
