//! Finds where a table starts below any title lines, and whether its first row is a header.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::sniff::fields::class::FieldClass;
use crate::sniff::fields::text::name_key;
use crate::sniff::records::record::Record;

/// The first row of a table, as an index into the file's first non-blank rows.
pub(crate) struct TableStart {
    pub(crate) row: usize,
    pub(crate) is_header: bool,
    /// Whether the types of the rows below confirm `is_header`. Text above text could be either.
    pub(crate) is_sure: bool,
}

/// `rows` must not be empty. If `has_titles` is false, the table starts at the first of them.
pub(crate) fn find(rows: &[&Record], header: Option<bool>, has_titles: bool) -> TableStart {
    let width = usual_width(rows);
    let mut row = if has_titles { first_full(rows, width) } else { 0 };
    let seeks_names = has_titles && header != Some(false);
    if seeks_names {
        row += below_details(&rows[row..]).unwrap_or(0);
    }
    // An index column has no name.
    let has_index =
        |row: &Record| row.len() == width && row.field(0).is_empty() && row.filled() + 1 == width;
    // Skip group headings or export details that stand above a fuller row of names.
    while seeks_names
        && !has_index(rows[row])
        && rows.get(row + 1).is_some_and(|next| next.filled() > rows[row].filled())
        && role(&rows[row + 1..]) == Some(RowRole::Names)
    {
        row += 1;
    }
    let found = role(&rows[row..]);
    // A two-column header with an unnamed index is half empty, so it was skipped as a title.
    if header != Some(false) && found == Some(RowRole::Data) && row > 0 && has_index(rows[row - 1])
    {
        return TableStart { row: row - 1, is_header: true, is_sure: true };
    }
    let is_header = header.unwrap_or(found != Some(RowRole::Data));
    if !is_header {
        // With no header to mark the start, a sparse row may be data.
        row = rows[..row].iter().position(|row| row.len() == width).unwrap_or(row);
    }
    TableStart { row, is_header, is_sure: header.is_some() || found.is_some() }
}

/// The most common number of fields in `rows`.
pub(crate) fn usual_width(rows: &[&Record]) -> usize {
    let mut counts = BTreeMap::<usize, usize>::new();
    rows.iter().for_each(|row| *counts.entry(row.len()).or_default() += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width)
}

/// The first row that fills more than half of the columns in use.
fn first_full(rows: &[&Record], width: usize) -> usize {
    let is_used = |&column: &usize| rows.iter().any(|row| !row.field(column).is_empty());
    let used = (0..width).filter(is_used).count();
    let is_comment = |row: &Record| {
        row.raw.starts_with("# ") && width == 1 || row.raw.starts_with('#') && row.len() != width
    };
    rows.iter().position(|row| row.filled() * 2 > used && !is_comment(row)).unwrap_or(0)
}

/// Returns the index of the header, if a few details such as `Account,123` and a blank line come
/// before it. Above a narrow table, such details are as full as its rows, so `first_full` can't
/// skip them.
fn below_details(rows: &[&Record]) -> Option<usize> {
    const MAX_DETAILS: usize = 12;
    let has_gap = |pair: &[&Record]| {
        pair[1].position.line > pair[0].position.line + pair[0].raw.lines().count() as u64
    };
    let (details, table) = rows.split_at(rows.windows(2).position(has_gap)? + 1);
    let is_found = (2..=MAX_DETAILS).contains(&details.len())
        && details.iter().all(|row| row.filled() <= 2)
        && role(details) != Some(RowRole::Names)
        && table[0].fields().all(|field| !FieldClass::of(field).is_typed())
        && !table[0].fields().eq(details[0].fields())
        && role(table) == Some(RowRole::Names);
    is_found.then_some(details.len())
}

#[derive(Clone, Copy, PartialEq)]
enum RowRole {
    Names,
    Data,
}

/// Decides whether the first of `rows` holds names or data, by comparing it with the numbers and
/// dates below it.
fn role(rows: &[&Record]) -> Option<RowRole> {
    let (top, below) = rows.split_first()?;
    let (mut alike, mut unlike) = (Vec::new(), 0);
    for (column, field) in top.fields().enumerate() {
        let own = FieldClass::of(field);
        let classes = below.iter().take(40).map(|row| FieldClass::of(row.field(column)));
        let classes = Vec::from_iter(classes.filter(|&class| class != FieldClass::Empty));
        let is_most = |test: &dyn Fn(FieldClass) -> bool| {
            classes.iter().filter(|&&class| test(class)).count() * 2 > classes.len()
        };
        if own.is_typed() && (below.is_empty() || is_most(&|class| class == own)) {
            alike.push(field);
        } else if own != FieldClass::Empty && is_most(&FieldClass::is_typed) {
            unlike += 1;
        }
    }
    if unlike > 0 && unlike >= alike.len() || are_years(&alike) {
        Some(RowRole::Names)
    } else {
        (!alike.is_empty()).then_some(RowRole::Data)
    }
}

/// Whether the fields are evenly spaced years, which are column names, as in `country,2019,2020`.
fn are_years(fields: &[&str]) -> bool {
    let year = |field: &&str| field.parse().ok().filter(|year| (1800..2200).contains(year));
    let years: Vec<i32> = fields.iter().map(year).collect::<Option<_>>().unwrap_or_default();
    let steps = HashSet::<i32>::from_iter(years.windows(2).map(|pair| pair[1] - pair[0]));
    steps.len() == 1 && steps.iter().all(|step| [1, 5, 10].contains(&step.abs()))
}

/// Cleans up the column names, and numbers the duplicates. An unnamed field gets Spark's default
/// name if it `is_used`.
pub(crate) fn names<'a>(
    fields: impl Iterator<Item = &'a str>,
    is_used: impl Fn(usize) -> bool,
) -> Vec<Option<String>> {
    let (mut taken, mut numbers) = (HashSet::new(), HashMap::new());
    let name = |(index, field): (usize, &str)| {
        let own = match field {
            "" => is_used(index).then(|| format!("_c{index}"))?,
            _ => Vec::from_iter(field.split_whitespace()).join(" "),
        };
        if taken.insert(name_key(&own)) {
            return Some(own);
        }
        let untried = numbers.entry(name_key(&own)).or_insert(2_usize..);
        untried.map(|n| format!("{own}_{n}")).find(|name| taken.insert(name_key(name)))
    };
    fields.enumerate().map(name).collect()
}
