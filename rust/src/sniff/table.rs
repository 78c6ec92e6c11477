//! Combines the samples of all files into one table: each file's layout, and the columns with their
//! types.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::fields::field_type::FieldType;
use super::fields::text::name_key;
use super::layout::file_layout::{Layout, is_totals};
use super::options::{Settings, by_column};
use super::records::record::FileHead;
use super::report::{CsvColumn, Note, NoteKind, Report, SampledFile, excerpt};
use super::values::choice::{TableConventions, TypeChooser};
use super::values::evidence::{Cell, ColumnStats, UserHints};
use super::values::parser::ColumnParser;
use crate::{Error, Result};

/// All that a worker needs to read any of the files.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Table {
    pub(super) options: Settings,
    /// Whether the files are read as plain lines of text.
    pub(super) is_text: bool,
    pub(super) columns: Vec<ColumnParser>,
    /// The layout of each sampled file, by path. It is `None` for an empty file.
    pub(super) layouts: BTreeMap<String, Option<Layout>>,
}

/// A column whose sampled values are still being examined.
struct ColumnDraft {
    name: String,
    evidence: ColumnStats,
    /// How many of the sampled files have it.
    files: usize,
}

impl Table {
    /// Detects only the encodings, for reading the files as lines of text.
    pub(super) fn of_text(
        heads: &[(&str, FileHead)],
        options: &Settings,
    ) -> Result<(Self, Vec<Note>)> {
        // Text has no `rejected` frame, so a line that was set aside would be lost unnoticed.
        let mut table = Self::empty(&Settings { set_aside: false, ..options.clone() }, true);
        let notes = table.detect_layouts(heads)?;
        Ok((table, notes))
    }

    /// Detects each file's layout, merges their columns by name, and chooses each column's type.
    pub(super) fn sniff(heads: &[(&str, FileHead)], options: &Settings) -> Result<(Self, Report)> {
        options.check()?;
        let mut table = Self::empty(options, false);
        let mut notes = table.detect_layouts(heads)?;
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
            let positions = merge_columns(&mut drafts, layout).ok_or_else(|| {
                Error::invalid(format!(
                    "{path} has other columns than {}; read them apart, or if they have no \
                     header, use `header(false)`",
                    files[0].0
                ))
            })?;
            let name = (files.len() > 1).then(|| path.rsplit('/').next().unwrap_or(path));
            gather_stats(&mut drafts, &positions, (name, head, layout), options)?;
        }
        let names = Vec::from_iter(drafts.iter().map(|draft| draft.name.as_str()));
        let keys: HashSet<_> = names.iter().map(|name| name_key(name)).collect();
        let mut named =
            options.types.iter().map(|t| &t.0).chain(options.patterns.iter().map(|p| &p.0));
        if let Some(unknown) = named.find(|name| !keys.contains(&name_key(name))) {
            return Err(absent(&names, std::slice::from_ref(unknown)));
        }
        let (type_of, pattern_of) = (by_column(&options.types), by_column(&options.patterns));

        let has_commas = files.iter().all(|(_, _, layout)| layout.syntax.separator == b',');
        let conventions =
            TableConventions::of(&Vec::from_iter(drafts.iter().map(|d| &d.evidence)), has_commas);
        let (mut parsers, mut columns) = (Vec::new(), Vec::new());
        for ColumnDraft { name, evidence, files: having } in &drafts {
            let wanted = type_of(name);
            let given = UserHints { options, pattern: pattern_of(name).map(String::as_str) };
            let kind = wanted.and_then(FieldType::of);
            let choice =
                TypeChooser { name, evidence, given, wanted: kind, conventions, notes: Vec::new() };
            let (mut reading, mut own) = choice.make()?;
            reading.is_optional = *having < files.len();
            if reading.is_optional {
                let message = format!("`{name}` is null for the rows of the files that lack it");
                own.push(NoteKind::Nulls.note(message));
            }
            notes.extend(own.into_iter().map(|note| Note { column: Some(name.clone()), ..note }));
            columns.push(CsvColumn::of(&reading, wanted));
            parsers.push(reading);
        }
        let sampled = files.iter().map(|&(path, head, layout)| SampledFile {
            path: path.to_owned(),
            dialect: layout.dialect.clone(),
            is_whole: head.is_whole,
        });
        let report = Report { files: sampled.collect(), columns, notes };
        for layout in table.layouts.values_mut().flatten() {
            layout.name_empty_fields(parsers.iter().map(|column| &column.name));
        }
        Ok((Self { columns: parsers, ..table }, report))
    }

    fn empty(options: &Settings, is_text: bool) -> Self {
        Self { options: options.clone(), is_text, columns: Vec::new(), layouts: BTreeMap::new() }
    }

    fn detect_layouts(&mut self, heads: &[(&str, FileHead)]) -> Result<Vec<Note>> {
        let mut all = Vec::new();
        for &(path, head) in heads {
            let (layout, notes) =
                self.detect_layout(head, &self.options).map_err(|e| e.context(path))?;
            all.extend(notes.into_iter().map(|note| Note { file: Some(path.to_owned()), ..note }));
            self.layouts.insert(path.to_owned(), layout);
        }
        Ok(all)
    }

    fn detect_layout(
        &self,
        head: FileHead,
        options: &Settings,
    ) -> Result<(Option<Layout>, Vec<Note>)> {
        let mut notes = Vec::new();
        let layout = match self.is_text {
            true => Some(Layout::of_text(head, options, &mut notes)?),
            false => Layout::of_table(head, options, &mut notes)?,
        };
        Ok((layout, notes))
    }

    /// Returns the layout of any file. Nobody sees the notes on a file that was not sampled, so
    /// nothing is guessed for it: it has a header if the others do, and can only have their code
    /// page.
    pub(super) fn layout(&self, path: &str, head: FileHead) -> Result<Option<Layout>> {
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
                let (layout, notes) = self.detect_layout(head, &options)?;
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
        let keys = |layout: &Layout| {
            Vec::from_iter(layout.names.iter().map(|n| n.as_deref().map(name_key)))
        };
        let first = self.layouts.values().flatten().next();
        first.is_none_or(|first| first.syntax == layout.syntax && keys(first) == keys(layout))
    }

    /// Returns the index of each column's field, in a file of this layout.
    pub(super) fn fields(&self, layout: &Layout) -> Result<Vec<Option<usize>>> {
        let named = layout.names.iter().enumerate();
        let mut own: HashMap<_, _> =
            named.filter_map(|(index, name)| Some((name_key(name.as_ref()?), index))).collect();
        let fields = Vec::from_iter(self.columns.iter().map(|c| own.remove(&name_key(&c.name))));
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

/// Adds a file's columns to `drafts`, and returns the index there of each field. Returns `None` if
/// the file shares fewer than half of its columns with the earlier files, and so is another table.
fn merge_columns(drafts: &mut Vec<ColumnDraft>, layout: &Layout) -> Option<Vec<Option<usize>>> {
    let known: HashMap<_, _> =
        drafts.iter().enumerate().map(|(i, d)| (name_key(&d.name), i)).collect();
    let mut position = |name: &String| {
        let position = known.get(&name_key(name)).copied().unwrap_or_else(|| {
            drafts.push(ColumnDraft {
                name: name.clone(),
                evidence: ColumnStats::default(),
                files: 0,
            });
            drafts.len() - 1
        });
        drafts[position].files += 1;
        position
    };
    let positions =
        Vec::from_iter(layout.names.iter().map(|name| name.as_ref().map(&mut position)));
    let shared = positions.iter().flatten().filter(|&&position| position < known.len()).count();
    (known.is_empty() || shared * 2 >= positions.iter().flatten().count()).then_some(positions)
}

/// Adds the values in a file's sample to the statistics of their columns.
fn gather_stats(
    drafts: &mut [ColumnDraft],
    positions: &[Option<usize>],
    (file, head, layout): (Option<&str>, FileHead, &Layout),
    options: &Settings,
) -> Result<()> {
    let pattern_of = by_column(&options.patterns);
    let given = |draft: &ColumnDraft| UserHints {
        options,
        pattern: pattern_of(&draft.name).map(String::as_str),
    };
    let given = Vec::from_iter(drafts.iter().map(given));
    let mut records =
        head.records(layout.charset(options)?, layout.syntax, layout.start).peekable();
    while let Some((record, _)) = records.next() {
        let is_footer = records.peek().is_none() && !options.keep_totals && is_totals(&record);
        if is_footer || layout.is_header(&record) || layout.rejection(&record, options).is_some() {
            continue;
        }
        for (text, position) in record.fields().zip(positions) {
            let Some(position) = *position else { continue };
            drafts[position]
                .evidence
                .add(Cell { text, line: record.position.line, file }, given[position]);
        }
    }
    Ok(())
}

/// Returns the index in `names` of the first of `wanted` that is there, comparing them by
/// `name_key`.
pub(super) fn find(names: &[&str], wanted: &[String]) -> Result<usize> {
    let position = |wanted: String| names.iter().position(|name| name_key(name) == wanted);
    wanted.iter().map(|name| name_key(name)).find_map(position).ok_or_else(|| absent(names, wanted))
}

fn absent(names: &[&str], wanted: &[String]) -> Error {
    let wanted = Vec::from_iter(wanted.iter().map(|name| format!("`{name}`"))).join(" or ");
    let names = Vec::from_iter(names.iter().take(40).map(|name| excerpt(name))).join(", ");
    Error::invalid(format!("there is no column {wanted}; the columns are {names}"))
}
