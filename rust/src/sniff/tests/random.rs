//! Seeded files of every form, read whole and in parts.

use chrono::{Days, NaiveDate};
use encoding_rs::WINDOWS_1252;
use fastrand::Rng;

use super::*;
use crate::fuzz;

fn pick<T: Copy>(random: &mut Rng, all: &[T]) -> T {
    all[random.usize(..all.len())]
}

/// A file in a random form, and the cells that it stands for.
fn written(random: &mut Rng) -> (Vec<u8>, Vec<Vec<String>>) {
    let separator = pick(random, &[",", ";", "\t", "|"]);
    let end = pick(random, &["\n", "\r\n", "\r"]);
    let (group, point) = pick(random, &[("", "."), (",", "."), (".", ","), ("\u{a0}", ",")]);
    let (before, after) = pick(random, &[("", ""), ("£", ""), ("", " €")]);
    let dates =
        pick(random, &["%F", "%d/%m/%Y", "%-m/%-d/%Y", "%d.%m.%Y", "%d-%b-%y", "%B %-d, %Y"]);
    let (padding, trailing) = (pick(random, &["", " "]), pick(random, &["", separator]));
    let (quotes_all, quote) = (random.bool(), pick(random, &["\"\"", "\\\""]));
    let line = |fields: &[String]| {
        let field = |field: &String| match quotes_all
            || field.contains(['"', '\n'])
            || field.contains(separator)
        {
            true => format!("{padding}\"{}\"", field.replace('"', quote).replace('\n', end)),
            false => format!("{padding}{field}{padding}"),
        };
        Vec::from_iter(fields.iter().map(field)).join(separator) + trailing + end
    };
    let blank = separator.repeat(random.usize(..5)) + end;
    let mut text = if random.bool() { format!("Payments, May{end}{blank}") } else { String::new() };
    text += &line(&["n", "note", "amount", "day", "code"].map(String::from));

    let mut rows = Vec::new();
    for n in 0..random.u64(3..40) {
        let pieces = ["word", " ", ",", ";", "\t", "|", "\"", "'", "\n", " – ", "12"];
        let middle = String::from_iter((0..random.usize(..5)).map(|_| pick(random, &pieces)));
        let note = format!("a{middle}z");
        let (thousands, rest, cents) = (random.u32(1..999), random.u32(..1000), random.u32(..100));
        let sign = pick(random, &["", "-"]);
        // The first day shows the order of day and month.
        let day = NaiveDate::from_ymd_opt(1999, 1, 31).unwrap() + Days::new(n * random.u64(..300));
        let code = format!("{:05}", n * random.u64(..2000));
        let amount = format!("{sign}{before}{thousands}{group}{rest:03}{point}{cents:02}{after}");
        text += &line(&[
            n.to_string(),
            note.clone(),
            amount,
            day.format(dates).to_string(),
            code.clone(),
        ]);
        text += if random.u8(..10) == 0 { &blank } else { "" };
        let amount = format!("{sign}{thousands}{rest:03}.{cents:02}");
        rows.push(vec![n.to_string(), note, amount, day.to_string(), code]);
    }
    let mark = pick(random, &["", "\u{feff}"]);
    let bytes = match random.u8(..4) {
        0 => WINDOWS_1252.encode(&text).0.into_owned(),
        1 => (mark.to_owned() + &text).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 => (mark.to_owned() + &text).encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => (mark.to_owned() + &text).into_bytes(),
    };
    (bytes, rows)
}

#[test]
fn any_form_gives_back_the_table_however_it_is_divided() {
    let mut wrong = Vec::new();
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let (bytes, rows) = written(&mut random);
        let file = sniff(&bytes);
        for size in [usize::MAX, 2 * random.usize(40..400)] {
            let found =
                file.cells("f.csv", ReadMode::Rows, size).map_err(|error| error.to_string());
            if found.as_ref() != Ok(&rows) {
                let differs = |found: Vec<_>| found.into_iter().zip(&rows).find(|(a, b)| a != *b);
                wrong.push(format!(
                    "seed {seed}, parts of {size}: {:?}\n{}",
                    found.map(differs),
                    file.report
                ));
            }
        }
    }
    assert!(
        wrong.is_empty(),
        "{} are wrong:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(8)].join("\n")
    );
}

/// Division may be refused, but it never changes the rows or how many are set aside.
#[test]
fn a_damaged_file_never_panics_and_reads_alike_in_parts() {
    let seeds = Vec::from_iter((0..40).map(|seed| written(&mut Rng::with_seed(seed)).0));
    fuzz::run(&seeds, 300, |bytes| {
        let Ok(file) = sniff_with(bytes, CsvOptions::new().set_aside(true)) else { return false };
        let read = |size| -> Result<_> {
            let rejected = file.cells("f.csv", ReadMode::Rejected, size)?;
            let reasons = rejected.into_iter().map(|row| row[3..].to_vec());
            let reasons = Vec::from_iter(reasons.filter(|row| row[0] != "null"));
            Ok((file.cells("f.csv", ReadMode::Rows, size)?, reasons))
        };
        match read(80 + bytes.len() % 360 * 2) {
            Ok(divided) => assert_eq!(divided, read(usize::MAX).unwrap()),
            Err(error) => assert_has(&error.to_string(), "use `parallel(false)`"),
        }
        true
    });
}

/// In a short file, damage often falls on what decides its layout and its types.
#[test]
fn a_short_damaged_file_never_panics_under_any_options() {
    let seeds = [
        "sep=;\na;b;;a\n1,5;(2) €;;12%\nTotal;3;;4\n",
        "# note\nat|n\n---|-\n2024-03-31T02:30:00.123456+02:00|1e5\n2024-04-01 01:00Z|-.5\n",
        "Title\n\nday,time,yes\n\"May 3rd, 2021\",1/2/21 3:04 pm,true\n31-Dec-99,13/2/21 0:00,F\n",
        "\u{feff}x\ty\r\n'a\\'b'\t１２\r\n\"c\r\nd\"\t$1,234.50-\r\n",
        "1 2 3\n4 5 6\n",
    ];
    let options = [
        CsvOptions::new(),
        CsvOptions::new().pad_short_rows(true).header(false).comment('#'),
        CsvOptions::new().keep_padding(true).skip_lines(1).encoding("shift_jis"),
        CsvOptions::new().sample_bytes(40),
    ];
    fuzz::run(&seeds, 1000, |bytes| {
        let is_read = |options: &&CsvOptions| {
            let file = sniff_with(bytes, CsvOptions::clone(options).set_aside(true));
            file.is_ok_and(|file| !file.report.to_string().is_empty() && file.read().is_ok())
        };
        options.iter().filter(is_read).count() > 0
    });
}

#[test]
fn ten_thousand_equal_names_are_told_apart_and_far_more_are_refused() {
    let table = |columns| format!("{}a\n{}1\n", "a,".repeat(columns), "1,".repeat(columns));
    let columns = sniff(table(9_999)).report.columns;
    assert_eq!((columns.len(), columns[9_999].name.as_str()), (10_000, "a_10000"));
    let options = CsvOptions::new().separator(',').header(true);
    assert_has(&failure(table(100_000), options), "it has 100001 columns");
}
