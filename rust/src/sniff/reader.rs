//! The public entry points: `sniff_csv` and `sniff_text` on the reader, and the `SniffedCsv`
//! result.

use std::sync::Arc;

use super::fields::text::name_key;
use super::files::{Files, heads};
use super::layout::file_layout::Layout;
use super::options::CsvOptions;
use super::report::{CsvColumn, Dialect, Note, NoteKind, Report};
use super::table::{self, Table};
use super::task::ReadMode;
use crate::functions::{col, expr};
use crate::sql::{Column, DataFrame, DataFrameReader, Dataset, IntoNames, IntoPaths};
use crate::types::{SparkType, quote_identifier};
use crate::{Error, Result};

impl DataFrameReader {
    /// Reads CSV as people save it, having found from a sample how it is written. `paths` are
    /// files, folders or glob patterns. The [guide](crate::sniff) says what is found.
    #[track_caller]
    pub fn sniff_csv(&self, paths: impl IntoPaths) -> Result<SniffedCsv> {
        self.sniff_csv_with_options(paths, &CsvOptions::new())
    }

    /// Like [`sniff_csv`](Self::sniff_csv), with overrides.
    #[track_caller]
    pub fn sniff_csv_with_options(
        &self,
        paths: impl IntoPaths,
        options: &CsvOptions,
    ) -> Result<SniffedCsv> {
        let files = Files::list(self.bare_session()?, paths)?;
        let samples = files.sample(&options.0)?;
        let (table, report) = at_caller(Table::sniff(&heads(&samples), &options.0))?;
        announce(&report.notes);
        let typed = report.columns.iter().enumerate().map(|(position, column)| {
            col(format!("_{position}")).cast(column.data_type.clone()).alias(&column.name)
        });
        let mut columns = Vec::from_iter(typed);
        if let Some(name) = &options.0.file_column {
            if report.columns.iter().any(|column| column.name.eq_ignore_ascii_case(name)) {
                let message =
                    format!("the files have a column `{name}`; name another `file_column`");
                return Err(Error::invalid(message).at_caller());
            }
            columns.push(col(format!("_{}", columns.len())).alias(name));
        }
        let frame = files.read(&table, ReadMode::Rows)?.select(columns)?;
        Ok(SniffedCsv { files, table: Arc::new(table), report: Arc::new(report), frame })
    }

    /// Reads lines of text into a column `value`, in whatever encoding and with whatever line ends
    /// each file has.
    #[track_caller]
    pub fn sniff_text(&self, paths: impl IntoPaths) -> Result<DataFrame> {
        self.sniff_text_with_options(paths, &CsvOptions::new())
    }

    /// Like [`sniff_text`](Self::sniff_text), with the options for encodings, the sample and
    /// [`parallel`](CsvOptions::parallel). The others are about tables, and don't apply.
    #[track_caller]
    pub fn sniff_text_with_options(
        &self,
        paths: impl IntoPaths,
        options: &CsvOptions,
    ) -> Result<DataFrame> {
        let files = Files::list(self.bare_session()?, paths)?;
        let samples = files.sample(&options.0)?;
        let (table, notes) = at_caller(Table::of_text(&heads(&samples), &options.0))?;
        announce(&notes);
        files.read(&table, ReadMode::Lines)?.to_df("value")
    }
}

/// Prints each guess, because a wrong one changes values without causing an error.
fn announce(notes: &[Note]) {
    let is_guess = |note: &&Note| matches!(note.kind, NoteKind::Encoding | NoteKind::Assumed);
    notes.iter().filter(is_guess).for_each(crate::launch::notice);
}

#[track_caller]
fn at_caller<T>(result: Result<T>) -> Result<T> {
    match result {
        Err(error) => Err(error.at_caller()),
        found => found,
    }
}

/// CSV files whose format has been detected. Their rows are read when an action asks for them.
///
/// The [module's guide](super) has an example.
#[derive(Clone, Debug)]
pub struct SniffedCsv {
    files: Files,
    table: Arc<Table>,
    report: Arc<Report>,
    frame: DataFrame,
}

impl SniffedCsv {
    /// The rows.
    pub fn to_df(&self) -> DataFrame {
        self.frame.clone()
    }

    /// The rows as values of a struct, each of whose fields reads the [`column`](Self::column) of
    /// its name. The other columns are left out.
    #[track_caller]
    pub fn as_dataset<T: SparkType>(&self) -> Result<Dataset<T>> {
        if !T::BY_NAME {
            return self.frame.as_dataset();
        }
        let mut columns = Vec::new();
        for name in T::schema().names() {
            columns.push(self.col(name)?.alias(name));
        }
        self.frame.select(columns)?.as_dataset()
    }

    /// What was found.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// How the first file is written.
    pub fn dialect(&self) -> &Dialect {
        &self.report.files[0].dialect
    }

    /// Describes the column that has a name, or the first of several names, in any spelling: case,
    /// spaces, `_`, `-` and `.` don't count. The error lists the columns that there are.
    #[track_caller]
    pub fn column(&self, names: impl IntoNames) -> Result<&CsvColumn> {
        let own = Vec::from_iter(self.report.columns.iter().map(|column| column.name.as_str()));
        let position = table::find(&own, &names.into_names().0);
        let position = position.map_err(|error| error.context(&self.report.files[0].path));
        Ok(&self.report.columns[at_caller(position)?])
    }

    /// That [`column`](Self::column) of [`to_df`](Self::to_df), for use in an expression. It keeps
    /// the name that it has in the file.
    #[track_caller]
    pub fn col(&self, names: impl IntoNames) -> Result<Column> {
        Ok(col(quote_identifier(&self.column(names)?.name)))
    }

    /// The rows that don't fit, as `file`, `line`, `reason` and `text`. With
    /// [`set_aside`](CsvOptions::set_aside), these are just the rows that the frame leaves out.
    #[track_caller]
    pub fn rejected(&self) -> Result<DataFrame> {
        // Each part counts lines from its own start, and ends with a row that says how many it had.
        let line = expr(
            "_2 + coalesce(sum(if(_3 IS NULL, _2, 0)) OVER (PARTITION BY _0 ORDER BY _1 \
             RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0)",
        );
        let all =
            self.files.read(&self.table, ReadMode::Rejected)?.select(("_0", line, "_3", "_4"))?;
        all.to_df(["file", "line", "reason", "text"])?.filter(col("reason").is_not_null())
    }

    /// The decoded text of each row, for a parser of your own that follows the
    /// [`dialect`](Self::dialect). A row with a quoted line break is one item. Titles, the header
    /// and blank rows are left out. Quotes and the number of fields are checked, but no value is.
    #[track_caller]
    pub fn lines(&self) -> Result<Dataset<String>> {
        self.shared_layout()?;
        self.files.read(&self.table, ReadMode::Lines)?.to_df("value")?.as_dataset()
    }

    /// The index, from 0, of that [`column`](Self::column)'s field in each of the
    /// [`lines`](Self::lines).
    #[track_caller]
    pub fn field_index(&self, names: impl IntoNames) -> Result<usize> {
        let wanted = name_key(&self.column(names)?.name);
        let mut own = self.shared_layout()?.names.iter();
        let position = own.position(|name| name.as_deref().is_some_and(|n| name_key(n) == wanted));
        position.ok_or_else(|| Error::internal("a column has no field"))
    }

    #[track_caller]
    fn shared_layout(&self) -> Result<&Layout> {
        let mut shared = Err(Error::internal("no file has a layout"));
        for (path, layout) in &self.table.layouts {
            let Some(layout) = layout else { continue };
            if !self.table.has_lines_like(layout) {
                return Err(Error::invalid(Table::UNLIKE_LINES).context(path).at_caller());
            }
            shared = Ok(layout);
        }
        shared
    }
}
