//! A frame's rows, schema and plan as text. Rust does the printing, so the text goes to the app's
//! own output wherever the JVM runs, and tests capture it.

use super::DataFrame;
use crate::Result;
use crate::bridge::Term;
use crate::sql::args::named_enum;

/// How [`DataFrame::show_with_options`] lays rows out. The default is a table of 20 rows, with
/// values cut at 20 characters.
///
/// ```
/// use firesteel::{prelude::*, sql::ShowOptions};
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let text = spark.range(1)?.show_string_with_options(ShowOptions::new().vertical(true))?;
/// assert_eq!(text, "-RECORD 0--\n id  | 0   \n");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ShowOptions {
    rows: usize,
    truncate: usize,
    vertical: bool,
}

impl Default for ShowOptions {
    fn default() -> Self {
        Self { rows: 20, truncate: 20, vertical: false }
    }
}

impl ShowOptions {
    /// The default layout.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shows at most this many rows.
    pub fn rows(self, rows: usize) -> Self {
        Self { rows, ..self }
    }

    /// Cuts values at this many characters. With 0, nothing is cut.
    pub fn truncate(self, truncate: usize) -> Self {
        Self { truncate, ..self }
    }

    /// Gives each value a line of its own.
    pub fn vertical(self, vertical: bool) -> Self {
        Self { vertical, ..self }
    }
}

named_enum! {
    /// How much of a plan [`DataFrame::explain_with_mode`] shows.
    ExplainMode {
        /// The physical plan.
        Simple = "simple",
        /// The logical plans and the physical plan.
        Extended = "extended",
        /// The Java code that Spark generates.
        Codegen = "codegen",
        /// The optimised plan with its size estimates.
        Cost = "cost",
        /// An outline of the physical plan, then each operator's details.
        Formatted = "formatted",
    }
}

/// For a limit, more than the JVM can count means no limit.
fn at_most(limit: usize) -> i32 {
    limit.try_into().unwrap_or(i32::MAX)
}

fn print(text: String) {
    println!("{text}");
}

impl DataFrame {
    /// Prints the first 20 rows as a table.
    #[track_caller]
    pub fn show(&self) -> Result<()> {
        self.show_string().map(print)
    }

    /// Prints the first `rows` rows as a table.
    #[track_caller]
    pub fn show_with_rows(&self, rows: usize) -> Result<()> {
        self.show_with_options(ShowOptions::new().rows(rows))
    }

    /// Prints rows as `options` says.
    #[track_caller]
    pub fn show_with_options(&self, options: ShowOptions) -> Result<()> {
        self.show_string_with_options(options).map(print)
    }

    /// What [`show`](Self::show) prints.
    #[track_caller]
    pub fn show_string(&self) -> Result<String> {
        self.show_string_with_options(ShowOptions::new())
    }

    /// What [`show_with_options`](Self::show_with_options) prints.
    #[track_caller]
    pub fn show_string_with_options(&self, options: ShowOptions) -> Result<String> {
        let ShowOptions { rows, truncate, vertical } = options;
        self.call("showString", (at_most(rows), at_most(truncate), vertical))
    }

    /// Prints the schema as a tree.
    #[track_caller]
    pub fn print_schema(&self) -> Result<()> {
        self.schema_string().map(print)
    }

    /// Prints the schema as a tree, down to `level` levels of nesting.
    #[track_caller]
    pub fn print_schema_with_level(&self, level: usize) -> Result<()> {
        self.schema_string_with_level(level).map(print)
    }

    /// What [`print_schema`](Self::print_schema) prints.
    #[track_caller]
    pub fn schema_string(&self) -> Result<String> {
        self.schema_string_with_level(usize::MAX)
    }

    /// What [`print_schema_with_level`](Self::print_schema_with_level) prints.
    #[track_caller]
    pub fn schema_string_with_level(&self, level: usize) -> Result<String> {
        self.session.eval(&self.term().call("schema", ()).call("treeString", (at_most(level),)))
    }

    /// Prints the physical plan.
    #[track_caller]
    pub fn explain(&self) -> Result<()> {
        self.explain_string().map(print)
    }

    /// Prints the plan as `mode` says.
    #[track_caller]
    pub fn explain_with_mode(&self, mode: ExplainMode) -> Result<()> {
        self.explain_string_with_mode(mode).map(print)
    }

    /// What [`explain`](Self::explain) prints.
    #[track_caller]
    pub fn explain_string(&self) -> Result<String> {
        self.explain_string_with_mode(ExplainMode::Simple)
    }

    /// What [`explain_with_mode`](Self::explain_with_mode) prints.
    #[track_caller]
    pub fn explain_string_with_mode(&self, mode: ExplainMode) -> Result<String> {
        let class = "org.apache.spark.sql.execution.ExplainMode";
        let mode = Term::call_static(class, "fromString", (mode.name(),));
        self.session.eval(&self.term().call("queryExecution", ()).call("explainString", (mode,)))
    }
}
