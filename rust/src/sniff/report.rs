//! The public description of what was detected: dialects, columns and notes.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::types::DataType;

/// All that the sample showed. It prints as a few lines for a person to check.
///
/// The [module's guide](super) has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The sampled files that have a row. There is at least one.
    pub files: Vec<SampledFile>,
    /// The columns, in order.
    pub columns: Vec<CsvColumn>,
    /// What was skipped, assumed or left as text, and why.
    pub notes: Vec<Note>,
}

/// One of a [`Report`]'s files.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SampledFile {
    /// Its whole path.
    pub path: String,
    /// How it is written.
    pub dialect: Dialect,
    /// Whether the sample held all of it.
    pub is_whole: bool,
}

/// How a file is written. It can be a UDF's state, for a parser of
/// [`lines`](super::SniffedCsv::lines).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dialect {
    /// The encoding's name, such as `UTF-8`, `UTF-16LE` or `windows-1252`.
    pub encoding: String,
    /// The ASCII character between fields.
    pub separator: char,
    /// The ASCII character around a field, if fields may be quoted.
    pub quote: Option<char>,
    /// The ASCII character before a quote within quotes. With none, such a quote is doubled.
    pub escape: Option<char>,
    /// How the first line ends. Later lines may end in any way.
    pub line_end: LineEnd,
    /// How many lines come before the header, or before the data if there is no header.
    pub skip_lines: u64,
    /// Whether the first row holds the names of the columns.
    pub header: bool,
}

/// The characters that end a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LineEnd {
    /// `\n`, as on Unix.
    Lf,
    /// `\r\n`, as on Windows.
    CrLf,
    /// `\r`, as on old Macs.
    Cr,
}

/// The character before a number's fraction. The other one may separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`.
    Point,
    /// `1.234,5`.
    Comma,
}

/// The order of a date's numbers, where no year of four digits leads them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum DateOrder {
    /// `31/01/2024`.
    DayFirst,
    /// `01/31/2024`.
    MonthFirst,
    /// `24/01/31`. This one is never found: it has to be named.
    YearFirst,
}

/// One of a [`Report`]'s columns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CsvColumn {
    /// Its name in the frame.
    pub name: String,
    /// Its type in the frame.
    pub data_type: DataType,
    /// The decimal mark of its numbers, if any of them has a point or a comma.
    pub decimal_mark: Option<DecimalMark>,
    /// The sign on its amounts, such as `£`.
    pub currency: Option<String>,
    /// The order of its dates, if any of them depends on one.
    pub date_order: Option<DateOrder>,
    /// What is read as null, besides an empty field.
    pub null_values: Vec<String>,
}

/// One of a [`Report`]'s notes. It prints as its file and its message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// The file, for a note on one file.
    pub file: Option<String>,
    /// The column, for a note on its values.
    pub column: Option<String>,
    /// What was done and why, with a value and its line.
    pub message: String,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// A file is read in the likeliest of several code pages.
    Encoding,
    /// A title was skipped, a column was renamed, or the header is absent or in doubt.
    Layout,
    /// A column stays text, since its values can be read in two ways.
    Ambiguous,
    /// A column stays text, since some of its values are unlike the rest.
    Mixed,
    /// A column stays text, since its digits are codes.
    Code,
    /// A file or a column is read in the likelier of two ways that both fit it.
    Assumed,
    /// A column's dates lack a century or a day, which is supplied.
    Completed,
    /// A column has nulls for something other than empty fields.
    Nulls,
}

impl NoteKind {
    pub(crate) fn note(self, message: String) -> Note {
        Note { kind: self, file: None, column: None, message }
    }
}

/// Shortens a value for an error message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file.iter().try_for_each(|file| write!(f, "{file}: "))?;
        f.write_str(&self.message)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, separator {:?}", self.encoding, self.separator)?;
        self.quote.iter().try_for_each(|quote| write!(f, ", quote {quote}"))?;
        self.escape.iter().try_for_each(|escape| write!(f, ", escape {escape}"))?;
        let first = if self.header { "header" } else { "no header, data" };
        write!(f, ", {first} at line {}", self.skip_lines + 1)
    }
}

impl fmt::Display for CsvColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.data_type)?;
        self.currency.iter().try_for_each(|currency| write!(f, ", in {currency}"))?;
        if self.decimal_mark == Some(DecimalMark::Comma) {
            f.write_str(", decimal comma")?;
        }
        f.write_str(match self.date_order {
            Some(DateOrder::DayFirst) => ", day first",
            Some(DateOrder::MonthFirst) => ", month first",
            Some(DateOrder::YearFirst) => ", year first",
            None => "",
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|file| writeln!(f, "{}: {}", file.path, file.dialect))?;
        self.columns.iter().try_for_each(|column| writeln!(f, "  {column}"))?;
        self.notes.iter().try_for_each(|note| match self.files.len() {
            1 => writeln!(f, "note: {}", note.message),
            _ => writeln!(f, "note: {note}"),
        })
    }
}
