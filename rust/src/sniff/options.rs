//! The options with which a user overrides what would be detected.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::fields::field_type::FieldType;
use super::fields::text::name_key;
use super::records::charset::Charset;
use super::report::{DateOrder, DecimalMark};
use crate::types::DataType;
use crate::{Error, Result};

/// Overrides for [`sniff_csv_with_options`](crate::sql::DataFrameReader::sniff_csv_with_options).
/// Whatever is not set is found from the files.
///
/// ```
/// use firesteel::sniff::{CsvOptions, DateOrder};
/// use firesteel::types::DataType;
///
/// let options = CsvOptions::new()
///     .date_order(DateOrder::DayFirst)
///     .column_type("amount", DataType::decimal(18, 2))
///     .set_aside(true);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "options do nothing until a read is given them"]
pub struct CsvOptions(pub(crate) Settings);

/// The values of the options. Each field is documented on the setter of the same name.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub(crate) encoding: Option<String>,
    pub(crate) fallback_encoding: Option<String>,
    pub(crate) separator: Option<char>,
    pub(crate) quote: Option<OptionalChar>,
    pub(crate) escape: Option<OptionalChar>,
    pub(crate) comment: Option<char>,
    pub(crate) skip_lines: Option<u64>,
    pub(crate) header: Option<bool>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) null_values: Option<Vec<String>>,
    #[serde(skip)]
    pub(crate) types: Vec<(String, DataType)>,
    pub(crate) patterns: Vec<(String, String)>,
    pub(crate) all_text: bool,
    pub(crate) keep_padding: bool,
    pub(crate) keep_totals: bool,
    pub(crate) pad_short_rows: bool,
    pub(crate) set_aside: bool,
    pub(crate) file_column: Option<String>,
    pub(crate) sample_bytes: Option<usize>,
    pub(crate) sample_files: Option<usize>,
    pub(crate) parallel: Option<bool>,
}

/// An option that is set, either to a character or to none. Serde would confuse a nested `Option`
/// with an unset one.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct OptionalChar {
    pub(crate) character: Option<char>,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident($argument:ident: $type:ty) = $value:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self, $argument: $type) -> Self {
            self.0.$name = $value;
            self
        }
    )*};
}

impl CsvOptions {
    /// No overrides.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// The encoding of files that have no byte-order mark, such as `windows-1250`.
        encoding(label: &str) = Some(label.to_owned());
        /// The code page of whatever is not UTF-8, be it some of the files or some of their lines.
        fallback_encoding(label: &str) = Some(label.to_owned());
        /// The ASCII character between fields.
        separator(separator: char) = Some(separator);
        /// The ASCII character around a field, or `None` if quotes are text like any other.
        quote(character: Option<char>) = Some(OptionalChar { character });
        /// The ASCII character before a quote within quotes, or `None` if such a quote is doubled.
        escape(character: Option<char>) = Some(OptionalChar { character });
        /// Skips every line that starts with this ASCII character.
        comment(start: char) = Some(start);
        /// How many lines come before the header, or before the data if there is no header.
        skip_lines(lines: u64) = Some(lines);
        /// Whether the first row holds the names of the columns.
        header(has_header: bool) = Some(has_header);
        /// The character before a number's fraction.
        decimal_mark(mark: DecimalMark) = Some(mark);
        /// How to read a date such as `03/04/2020`.
        date_order(order: DateOrder) = Some(order);
        /// What stands for null in any column, besides an empty field. Nothing else then does.
        null_values(values: impl IntoIterator<Item = impl Into<String>>) =
            Some(values.into_iter().map(Into::into).collect());
        /// Whether every column is text that has not been given a type or a date format.
        all_text(all_text: bool) = all_text;
        /// Whether text keeps the spaces around it.
        keep_padding(keep: bool) = keep;
        /// Whether a last row such as `Total,,1250` is data. Otherwise it is a row that doesn't
        /// fit.
        keep_totals(keep: bool) = keep;
        /// Whether a row with too few fields has nulls for the rest. Otherwise it doesn't fit.
        pad_short_rows(pad: bool) = pad;
        /// Whether a row that doesn't fit is left out, for
        /// [`rejected`](super::SniffedCsv::rejected) to give. Otherwise it fails the job.
        set_aside(set_aside: bool) = set_aside;
        /// Adds a last column of this name, with the path of each row's file.
        file_column(name: &str) = Some(name.to_owned());
        /// How much is sampled, from the starts of all sampled files together. The default is
        /// 4 MiB. A file's share is at least 64 KiB and at most 1 GiB.
        sample_bytes(bytes: usize) = Some(bytes);
        /// How many of the files are sampled. The default is 16.
        sample_files(files: usize) = Some(files);
        /// Whether a large file is divided among tasks, as it is by default.
        parallel(parallel: bool) = Some(parallel);
    }

    /// Gives a column its type: string, boolean, any number, date, or either timestamp. The name
    /// may be in any spelling. A value that the type can't hold exactly doesn't fit, but that a
    /// float or a double takes the nearest.
    pub fn column_type(mut self, name: &str, data_type: DataType) -> Self {
        self.0.types.push((name.to_owned(), data_type));
        self
    }

    /// Reads a column as dates or times in a [pattern of chrono's](chrono::format::strftime), such
    /// as `%Y%m%d`.
    pub fn date_format(mut self, name: &str, pattern: &str) -> Self {
        self.0.patterns.push((name.to_owned(), pattern.to_owned()));
        self
    }
}

/// Returns a function that finds the last value given for a column, comparing names by `name_key`.
pub(crate) fn by_column<'a, T>(all: &'a [(String, T)]) -> impl Fn(&str) -> Option<&'a T> {
    let all: HashMap<_, _> = all.iter().map(|(name, value)| (name_key(name), value)).collect();
    move |name| all.get(&name_key(name)).copied()
}

impl Settings {
    pub(crate) fn check(&self) -> Result<()> {
        let refuse = |message: String| Err(Error::invalid(message));
        let [quote, escape] = [self.quote, self.escape].map(|setting| setting?.character);
        let mut characters = [self.separator, quote, escape, self.comment].into_iter().flatten();
        if let Some(c) = characters.find(|c| !c.is_ascii() || matches!(c, '\r' | '\n')) {
            return refuse(format!(
                "{c:?} can't shape a row; name an ASCII character within a line"
            ));
        } else if let Some(c) = self.separator.filter(|&c| [quote, escape].contains(&Some(c))) {
            return refuse(format!("{c:?} can't be both the separator and a quote or an escape"));
        } else if let Some((name, wrong)) =
            self.types.iter().find(|(_, t)| FieldType::of(t).is_none())
        {
            return refuse(format!(
                "the column `{name}` can't be read as {wrong}; read it as text, and convert that"
            ));
        }
        for (name, pattern) in &self.patterns {
            if chrono::format::StrftimeItems::new(pattern).parse().is_err()
                || !pattern.contains('%')
            {
                return refuse(format!(
                    "{pattern:?}, for `{name}`, is not a pattern such as %d.%m.%Y"
                ));
            }
        }
        let encoding = self.encoding.as_deref().unwrap_or("UTF-8");
        Charset::named(encoding, self.fallback_encoding.as_deref()).map(drop)
    }
}
