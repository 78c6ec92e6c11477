//! Rows, files and options that can't be used.

use super::*;
use crate::types::DataType;

const START: &str = "n,price,day,note\n1,£1.50,2024-01-31,x\n";
const END: &str = "\n3,£3,2024-02-01,z\n";

#[test]
fn a_row_beyond_the_sample_fails_with_its_line_or_is_set_aside() {
    let cases: [(&[u8], &str); 16] = [
        (b"2,2,2024-01-01", "it has 3 fields, and not 4"),
        (b"2,2,2024-01-01,y,y", "it has 5 fields, and not 4"),
        (b"2,2,2024-01-01,\"y", "a quote opens and never closes"),
        (b"2,2,2024-01-01,\"y\"y", "a quoted field does not end at its closing quote"),
        (b"2,2,2024-01-01,\xE9", "it has bytes that are not UTF-8"),
        (b"two,2,2024-01-01,y", "\"two\" in the column `n` is not a number"),
        (b"NA,2,2024-01-01,y", "\"NA\" in the column `n` is not a number"),
        (b"2.5,2,2024-01-01,y", "is not a whole number"),
        (b"12E3,2,2024-01-01,y", "is not a plain whole number"),
        (b"1.23457E+11,2,2024-01-01,y", "is not a plain whole number"),
        (b"002,2,2024-01-01,y", "is a code, in a column of numbers"),
        (b"2,2.005,2024-01-01,y", "has more digits than decimal(18,2) holds"),
        (b"2,$2,2024-01-01,y", "is not in £"),
        (b"2,2,2024-02-30,y", "is not a date"),
        (b"2,2,03/04/2024,y", "may have its day or its month first"),
        (b"2,2,2024-01-01 10:00,y", "has a time of day"),
    ];
    let options = || CsvOptions::new().sample_bytes(START.len() + 1);
    for (row, why) in cases {
        let bytes = [START.as_bytes(), row, END.as_bytes()].concat();
        let message = failure(&bytes, options());
        assert!(message.starts_with("f.csv, line 3: ") && message.contains(why), "{message}");

        let file = sniff_with(&bytes, options().set_aside(true)).unwrap();
        let kept = "n|price|day|note: 1|1.50|2024-01-31|x / 3|3.00|2024-02-01|z";
        assert_eq!(file.read().unwrap(), kept, "{why}");
        let rejected = file.cells("f.csv", ReadMode::Rejected, usize::MAX).unwrap();
        let [rejection, _end] = &rejected[..] else { panic!("{rejected:?}") };
        assert_eq!([&rejection[2][..], &rejection[4]], ["3", &String::from_utf8_lossy(row)]);
        assert_has(&rejection[3], why);
    }
}

#[test]
fn a_late_value_in_an_empty_column_is_not_dropped() {
    let message = failure("a,,b\n1,,2\n3,x,4\n", CsvOptions::new().sample_bytes(11));
    assert_has(&message, "line 3: field 2 has \"x\", in a column with no name");
}

#[test]
fn a_late_id_among_doubles_is_not_rounded() {
    let message = failure("a,b\n1e-3,x\n9007199254740993,y\n", CsvOptions::new().sample_bytes(12));
    assert_has(&message, "line 3: \"9007199254740993\" in the column `a` has more digits");
}

#[test]
fn only_a_last_row_is_taken_for_totals() {
    assert_has(
        &failure("a,b\nx,1\nTotal:,1\n,\n", CsvOptions::new()),
        "line 3: it is a row of totals",
    );
    assert_eq!(sniff("a,b\nTotal,1\nShell,2\n").read().unwrap(), "a|b: Total|1 / Shell|2");
}

#[test]
fn a_fallback_reads_the_lines_that_are_not_utf_8() {
    let bytes = ["a,b\néé,1\n".as_bytes(), b"\xE9,2\n"].concat();
    assert_has(&failure(&bytes, CsvOptions::new()), "line 3: it has bytes that are not UTF-8");
    let file = sniff_with(&bytes, CsvOptions::new().fallback_encoding("cp1252")).unwrap();
    assert_eq!(file.read().unwrap(), "a|b: éé|1 / é|2");
}

#[test]
fn a_value_that_holds_rows_is_never_divided_into_rows() {
    let file = sniff(format!("a,b\n1,x\n2,\"{}\"\n3,y\n", "7,z\n".repeat(100)));
    assert_eq!(file.cells("f.csv", ReadMode::Rows, usize::MAX).unwrap().len(), 3);
    let error = file.cells("f.csv", ReadMode::Rows, 40).unwrap_err();
    assert_has(&error.to_string(), "use `parallel(false)`");
}

#[test]
fn wrong_files_and_options_are_named() {
    let new = CsvOptions::new;
    let cases = [
        ("\n \n", new(), "f.csv has no rows"),
        ("PK\x03\x04", new(), "save the sheet as CSV"),
        ("\x01\x02\x03\x04\x05\x06\x07", new(), "it is not text"),
        ("a,b\n", new().encoding("klingon"), "the encoding \"klingon\" can't be read"),
        ("a,b\n", new().separator('§'), "name an ASCII character"),
        ("a,b\n", new().separator('\'').quote(Some('\'')), "can't be both"),
        ("a,b\n", new().column_type("c", DataType::Long), "there is no column `c`"),
        ("a,b\n", new().column_type("a", DataType::Binary), "read it as text"),
        ("a,b\n", new().date_format("a", "yyyyMMdd"), "is not a pattern"),
    ];
    let fail = |(text, options, words)| (text, failure(text, options), words);
    assert_all(cases.map(fail), |found, words| found.contains(words));
}
