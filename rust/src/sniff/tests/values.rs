//! The types and values of columns.

use super::*;
use crate::sniff::{DateOrder, DecimalMark};
use crate::types::DataType;

/// A file with a column `v` of the values that `|` separates.
fn column(values: &str, options: CsvOptions) -> Result<Sniffed> {
    let rows = values.split('|').map(|value| format!("{value};x\n"));
    sniff_with(format!("v;w\n{}", String::from_iter(rows)), options.header(true))
}

/// Such as `bigint 1|2`.
fn typed(values: &str, options: CsvOptions) -> String {
    let read = |file: Sniffed| {
        let rows = file.cells("f.csv", ReadMode::Rows, usize::MAX)?;
        let values = Vec::from_iter(rows.iter().map(|row| &row[0][..])).join("|");
        Ok(format!("{} {values}", file.report.columns[0].data_type).to_lowercase())
    };
    column(values, options).and_then(read).unwrap_or_else(|error| error.to_string())
}

#[test]
fn numbers_and_dates_are_read_in_each_spelling() {
    let cases = [
        ("TRUE|false", "boolean true|false"),
        ("0|-7|+3|１２|−4", "bigint 0|-7|3|12|-4"),
        ("1,200|1,234,567|12,34,567", "bigint 1200|1234567|1234567"),
        ("1.200|3.048.880.001", "bigint 1200|3048880001"),
        ("-9223372036854775808|1", "bigint -9223372036854775808|1"),
        (
            " £1,807,657.66 |-£5|£-5|(£2.50)| £-   ",
            "decimal(18,2) 1807657.66|-5.00|-5.00|-2.50|0.00",
        ),
        ("£1,200|£30", "decimal(18,2) 1200.00|30.00"),
        ("1.234,5 €|20,50-|1\u{a0}000,00 €", "decimal(18,2) 1234.50|-20.50|1000.00"),
        ("CHF 1'234.50|.5", "decimal(18,2) 1234.50|0.50"),
        ("$0.1234|$1", "decimal(18,4) 0.1234|1.0000"),
        ("12345678901234567890.12", "decimal(38,2) 12345678901234567890.12"),
        ("40.651004219714|-73.9", "double 40.651004219714|-73.9"),
        ("1.5E+3|2e-2|inf|NaN|NA", "double 1500.0|0.02|inf|nan|null"),
        ("1|N/A|-|", "bigint 1|null|null|null"),
        ("NA|FR", "string na|fr"),
        ("2024-01-31|2024/2/3|2024年2月4日", "date 2024-01-31|2024-02-03|2024-02-04"),
        ("03/04/2020|31/01/2024", "date 2020-04-03|2024-01-31"),
        ("03/04/2020|1/31/24", "date 2020-03-04|2024-01-31"),
        (
            "25-Oct-11|March 2017|Mar-17|1 jan 69",
            "date 2011-10-25|2017-03-01|2017-03-01|1969-01-01",
        ),
        (
            "Jan 31, 2024|Monday, 1st April 2024|3 Sept 2024",
            "date 2024-01-31|2024-04-01|2024-09-03",
        ),
        (
            "3/30/2018 12:00:00 AM|3/30/2018 12:05 pm",
            "timestamp_ntz 2018-03-30 00:00:00|2018-03-30 12:05:00",
        ),
        (
            "2024-01-31T14:30:05.25|2024-02-01",
            "timestamp_ntz 2024-01-31 14:30:05.250|2024-02-01 00:00:00",
        ),
        (
            "2024-01-31T14:30Z|2024-01-31 00:00:00 +0530",
            "timestamp 2024-01-31 14:30:00|2024-01-30 18:30:00",
        ),
        ("1.2.10|1.3.11", "string 1.2.10|1.3.11"),
    ];
    let read = |(values, wanted)| (values, typed(values, CsvOptions::new()), wanted);
    assert_all(cases.map(read), |found, wanted| found == wanted);
}

#[test]
fn codes_and_what_is_ambiguous_stay_text_with_their_cause() {
    use NoteKind::{Ambiguous, Code, Mixed};
    let cases = [
        ("12|007", Code, "\"007\" at line 3 looks like a code"),
        ("+442079460000", Code, "looks like a code"),
        ("12E3|45E1", Code, "looks like a code"),
        ("192.168.100.200", Code, "looks like a code"),
        ("1234567890123456789|1.2E+18", Code, "too many digits"),
        ("9223372036854775808", Code, "too many digits"),
        ("03/04/2020|05/06/2020", Ambiguous, "\"03/04/2020\" at line 2 may have the day first"),
        ("13/01/2020|01/13/2020", Ambiguous, "but \"01/13/2020\" at line 3 has the month first"),
        ("1,234|5", Ambiguous, "name the `decimal_mark`"),
        ("1.5|2,5", Ambiguous, "has a decimal comma"),
        ("$1|€2", Mixed, "both $ and €"),
        ("1|2|tbc", Mixed, "\"tbc\" at line 4 is not a number"),
        ("2024-01-31|2024-02-01|2024-02-30", Mixed, "\"2024-02-30\" at line 4 is not a date"),
        ("2024-01-31 10:00Z|2024-01-31 10:00", Mixed, "has an offset"),
    ];
    let read = |(values, kind, words): (&'static str, _, _)| {
        let is_text = typed(values, CsvOptions::new()) == format!("string {values}").to_lowercase();
        let file = column(values, CsvOptions::new()).unwrap();
        (values, if is_text { file.note(kind).to_owned() } else { file.read().unwrap() }, words)
    };
    assert_all(cases.map(read), |found, words| found.contains(words));
}

#[test]
fn a_reading_that_a_column_does_not_prove_is_noted_as_assumed() {
    let cases = [
        ("a;b\n03/04/2020;31/01/2020\n", "a|b: 2020-04-03|2020-01-31", "as other columns are"),
        ("a;b\n1.234;0,5\n", "a|b: 1234|0.50", "as other columns are"),
        ("a,b\n1.234,x\n", "a|b: 1.234|x", "since commas separate the fields"),
        ("a,b\n24/01/31,x\n", "a|b: 2031-01-24|x", "with the year last"),
    ];
    for (text, table, why) in cases {
        assert_eq!(sniff(text).read().unwrap(), table);
        assert_has(sniff(text).note(NoteKind::Assumed), why);
    }
    assert_eq!(sniff("a,b\n25-Oct-11,31/01/99\n").note(NoteKind::Assumed), "");
}

#[test]
fn an_option_settles_what_is_ambiguous_and_a_type_alone_does_not() {
    let new = CsvOptions::new;
    let as_type = |data_type| new().column_type("V", data_type);
    let cases = [
        ("03/04/2020", new().date_order(DateOrder::DayFirst), "date 2020-04-03"),
        (
            "24/01/31|2024-02-01",
            new().date_order(DateOrder::YearFirst),
            "date 2024-01-31|2024-02-01",
        ),
        ("1,234", new().decimal_mark(DecimalMark::Comma), "double 1.234"),
        ("1,234", new().decimal_mark(DecimalMark::Point), "bigint 1234"),
        ("007|12.0", as_type(DataType::Integer), "int 7|12"),
        ("03/04/2020", as_type(DataType::Date), "name the `date_order`"),
        ("1,234", as_type(DataType::Double), "name the `decimal_mark`"),
        ("127|128", as_type(DataType::Byte), "line 3: \"128\" in the column `v` needs more than 8"),
        ("1e39", as_type(DataType::Float), "is too large for its type"),
        ("0.125", as_type(DataType::decimal(5, 2)), "more digits than decimal(5,2) holds"),
    ];
    let read = |(values, options, words)| (values, typed(values, options), words);
    assert_all(cases.map(read), |found, words| found.contains(words));
}
