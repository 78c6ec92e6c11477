//! Works out one table from the heads of its files.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::fields::field_type::Kind;
use super::fields::text::key;
use super::layout::file_layout::{Layout, is_totals};
use super::options::{Settings, by_column};
use super::records::record::Head;
use super::report::{CsvColumn, Note, NoteKind, Report, SampledFile, excerpt};
use super::values::choice::{Choice, Habits};
use super::values::evidence::{Cell, Evidence, Given};
use super::values::parser::Reading;
use crate::{Error, Result};

/// All that a worker needs to read any of the files.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Table {
    pub(super) options: Settings,
    /// Whether the files are lines of text, and no table.
    pub(super) is_text: bool,
    pub(super) columns: Vec<Reading>,
    /// Those of the sampled files, by path. A file with no row has none.
    pub(super) layouts: BTreeMap<String, Option<Layout>>,
}

/// A column, while its values are looked at.
struct Draft {
    name: String,
    evidence: Evidence,
    /// The sampled files that have it.
    files: usize,
}

impl Table {
    pub(super) fn of_text(heads: &[(&str, Head)], options: &Settings) -> Result<(Self, Vec<Note>)> {
        // A line that is left out could not be seen.
        let mut table = Self::empty(&Settings { set_aside: false, ..options.clone() }, true);
        let notes = table.lay_out(heads)?;
        Ok((table, notes))
    }

    pub(super) fn sniff(heads: &[(&str, Head)], options: &Settings) -> Result<(Self, Report)> {
        options.check()?;
        let mut table = Self::empty(options, false);
        let mut notes = table.lay_out(heads)?;
        let files = heads
            .iter()
            .filter_map(|&(path, head)| Some((path, head, table.layouts.get(path)?.as_ref()?)));
        let files = Vec::from_iter(files);
        if files.is_empty() {
            let path = heads.first().map_or("the file", |(path, _)| path);
            return Err(Error::invalid(format!("{path} has no rows: it is empty")));
        }
        let mut drafts = Vec::new();
        for &(path, head, layout) in &files {
            let places = unite(&mut drafts, layout).ok_or_else(|| {
                Error::invalid(format!(
                    "{path} has other columns than {}; read them apart, or if they have no \
                     header, use `header(false)`",
                    files[0].0
                ))
            })?;
            let name = (files.len() > 1).then(|| path.rsplit('/').next().unwrap_or(path));
            survey(&mut drafts, &places, (name, head, layout), options)?;
        }
        let names = Vec::from_iter(drafts.iter().map(|draft| draft.name.as_str()));
        let keys: HashSet<_> = names.iter().map(|name| key(name)).collect();
        let mut named =
            options.types.iter().map(|t| &t.0).chain(options.patterns.iter().map(|p| &p.0));
        if let Some(unknown) = named.find(|name| !keys.contains(&key(name))) {
            return Err(absent(&names, std::slice::from_ref(unknown)));
        }
        let (type_of, pattern_of) = (by_column(&options.types), by_column(&options.patterns));

        let has_commas = files.iter().all(|(_, _, layout)| layout.syntax.separator == b',');
        let habits = Habits::of(&Vec::from_iter(drafts.iter().map(|d| &d.evidence)), has_commas);
        let (mut readings, mut columns) = (Vec::new(), Vec::new());
        for Draft { name, evidence, files: having } in &drafts {
            let wanted = type_of(name);
            let given = Given { options, pattern: pattern_of(name).map(String::as_str) };
            let kind = wanted.and_then(Kind::of);
            let choice = Choice { name, evidence, given, wanted: kind, habits, notes: Vec::new() };
            let (mut reading, mut own) = choice.make()?;
            reading.is_optional = *having < files.len();
            if reading.is_optional {
                let message = format!("`{name}` is null for the rows of the files that lack it");
                own.push(NoteKind::Nulls.note(message));
            }
            notes.extend(own.into_iter().map(|note| Note { column: Some(name.clone()), ..note }));
            columns.push(CsvColumn::of(&reading, wanted));
            readings.push(reading);
        }
        let sampled = files.iter().map(|&(path, head, layout)| SampledFile {
            path: path.to_owned(),
            dialect: layout.dialect.clone(),
            is_whole: head.is_whole,
        });
        let report = Report { files: sampled.collect(), columns, notes };
        for layout in table.layouts.values_mut().flatten() {
            layout.name_empty_fields(readings.iter().map(|column| &column.name));
        }
        Ok((Self { columns: readings, ..table }, report))
    }

    fn empty(options: &Settings, is_text: bool) -> Self {
        Self { options: options.clone(), is_text, columns: Vec::new(), layouts: BTreeMap::new() }
    }

    fn lay_out(&mut self, heads: &[(&str, Head)]) -> Result<Vec<Note>> {
        let mut all = Vec::new();
        for &(path, head) in heads {
            let (layout, notes) = self.examine(head, &self.options).map_err(|e| e.context(path))?;
            all.extend(notes.into_iter().map(|note| Note { file: Some(path.to_owned()), ..note }));
            self.layouts.insert(path.to_owned(), layout);
        }
        Ok(all)
    }

    fn examine(&self, head: Head, options: &Settings) -> Result<(Option<Layout>, Vec<Note>)> {
        let mut notes = Vec::new();
        let layout = match self.is_text {
            true => Some(Layout::of_text(head, options, &mut notes)?),
            false => Layout::of_table(head, options, &mut notes)?,
        };
        Ok((layout, notes))
    }

    /// The layout of any file. Nobody sees the notes on one that was not sampled, so it gets no
    /// guess of its own: it has a header if the others do, and no code page but theirs.
    pub(super) fn layout(&self, path: &str, head: Head) -> Result<Option<Layout>> {
        let mut dialects = self.layouts.values().flatten().map(|layout| &layout.dialect);
        let header = dialects.clone().next().map(|dialect| dialect.header);
        let code_page = dialects.find(|dialect| !dialect.encoding.starts_with("UTF-"));
        let code_page = code_page.map(|dialect| dialect.encoding.clone());
        let layout = match self.layouts.get(path) {
            Some(known) => known.clone(),
            None => {
                let mut options = self.options.clone();
                options.header = options.header.or(header);
                options.fallback_encoding = options.fallback_encoding.or(code_page.clone());
                let (layout, notes) = self.examine(head, &options)?;
                if notes.iter().any(|note| note.kind == NoteKind::Encoding) {
                    return Err(Error::invalid(
                        "it is not UTF-8, as the sampled files are; name a `fallback_encoding`",
                    ));
                }
                layout
            }
        };
        Ok(layout.map(|mut layout| {
            layout.name_empty_fields(self.columns.iter().map(|column| &column.name));
            layout.fallback = code_page.filter(|_| head.bytes.is_ascii());
            layout
        }))
    }

    pub(super) const UNLIKE_LINES: &str = "its separator, quoting or order of columns differs from \
        another file's, so one parser can't read the lines of both; read them apart";

    /// Whether a parser for the lines of the sampled files reads those of this layout too.
    pub(super) fn has_lines_like(&self, layout: &Layout) -> bool {
        let keys =
            |layout: &Layout| Vec::from_iter(layout.names.iter().map(|n| n.as_deref().map(key)));
        let first = self.layouts.values().flatten().next();
        first.is_none_or(|first| first.syntax == layout.syntax && keys(first) == keys(layout))
    }

    /// The field of each column, in a file of this layout.
    pub(super) fn fields(&self, layout: &Layout) -> Result<Vec<Option<usize>>> {
        let named = layout.names.iter().enumerate();
        let mut own: HashMap<_, _> =
            named.filter_map(|(index, name)| Some((key(name.as_ref()?), index))).collect();
        let fields = Vec::from_iter(self.columns.iter().map(|c| own.remove(&key(&c.name))));
        let mut pairs = self.columns.iter().zip(&fields);
        let lacking = pairs.find(|(column, field)| field.is_none() && !column.is_optional);
        let problem = match (lacking, own.values().min().and_then(|&i| layout.names[i].as_ref())) {
            (Some((column, _)), _) => format!("it lacks the column `{}`", column.name),
            (_, Some(extra)) => format!("it has a column `{extra}`"),
            _ => return Ok(fields),
        };
        Err(Error::invalid(format!(
            "{problem}, unlike the sampled files; read it apart, or raise `sample_files`"
        )))
    }
}

/// Adds a file's columns, and gives each field's place among all. A file that shares fewer than
/// half of its columns with those before it is another table.
fn unite(drafts: &mut Vec<Draft>, layout: &Layout) -> Option<Vec<Option<usize>>> {
    let known: HashMap<_, _> = drafts.iter().enumerate().map(|(i, d)| (key(&d.name), i)).collect();
    let mut place = |name: &String| {
        let place = known.get(&key(name)).copied().unwrap_or_else(|| {
            drafts.push(Draft { name: name.clone(), evidence: Evidence::default(), files: 0 });
            drafts.len() - 1
        });
        drafts[place].files += 1;
        place
    };
    let places = Vec::from_iter(layout.names.iter().map(|name| name.as_ref().map(&mut place)));
    let shared = places.iter().flatten().filter(|&&place| place < known.len()).count();
    (known.is_empty() || shared * 2 >= places.iter().flatten().count()).then_some(places)
}

/// Shows each column the values that a file's head has for it.
fn survey(
    drafts: &mut [Draft],
    places: &[Option<usize>],
    (file, head, layout): (Option<&str>, Head, &Layout),
    options: &Settings,
) -> Result<()> {
    let pattern_of = by_column(&options.patterns);
    let given =
        |draft: &Draft| Given { options, pattern: pattern_of(&draft.name).map(String::as_str) };
    let given = Vec::from_iter(drafts.iter().map(given));
    let mut records =
        head.records(layout.charset(options)?, layout.syntax, layout.start).peekable();
    while let Some((record, _)) = records.next() {
        let is_footer = records.peek().is_none() && !options.keep_totals && is_totals(&record);
        if is_footer || layout.is_header(&record) || layout.misfit(&record, options).is_some() {
            continue;
        }
        for (text, place) in record.fields().zip(places) {
            let Some(place) = *place else { continue };
            drafts[place].evidence.add(Cell { text, line: record.place.line, file }, given[place]);
        }
    }
    Ok(())
}

/// The place of the first of `wanted` that is among `names`, in any spelling.
pub(super) fn find(names: &[&str], wanted: &[String]) -> Result<usize> {
    let place = |wanted: String| names.iter().position(|name| key(name) == wanted);
    wanted.iter().map(|name| key(name)).find_map(place).ok_or_else(|| absent(names, wanted))
}

fn absent(names: &[&str], wanted: &[String]) -> Error {
    let wanted = Vec::from_iter(wanted.iter().map(|name| format!("`{name}`"))).join(" or ");
    let names = Vec::from_iter(names.iter().take(40).map(|name| excerpt(name))).join(", ");
    Error::invalid(format!("there is no column {wanted}; the columns are {names}"))
}
