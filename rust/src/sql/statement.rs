//! Runs SQL statements and scripts. Parameters keep a user's text from being read as SQL.

use super::{Action, DataFrame, IntoOperand, SparkSession, SqlArgs};
use crate::Result;
use crate::add_ons;
use crate::bridge::Term;
use crate::functions::lit;

impl SparkSession {
    /// Runs a statement. A command runs at once, and a query when its result is used.
    #[track_caller]
    pub fn sql(&self, statement: impl AsRef<str>) -> Result<DataFrame> {
        self.statement(statement, None).run()
    }

    /// [`sql`](Self::sql) as a future, for a command that takes long.
    #[track_caller]
    pub fn sql_async(&self, statement: impl AsRef<str>) -> Action<DataFrame> {
        self.statement(statement, None).run_async()
    }

    /// Runs a statement with a value for each `?`, in order. A value is never read as SQL; for the
    /// name of a table or a column, write `IDENTIFIER(?)`.
    #[track_caller]
    pub fn sql_with_args(
        &self,
        statement: impl AsRef<str>,
        args: impl SqlArgs,
    ) -> Result<DataFrame> {
        self.statement(statement, Some(positional(args))).run()
    }

    /// Runs a statement with a value for each `:name`. To mix types, wrap each value in [`lit`].
    #[track_caller]
    pub fn sql_with_named_args(
        &self,
        statement: impl AsRef<str>,
        args: impl IntoIterator<Item = (impl AsRef<str>, impl IntoOperand)>,
    ) -> Result<DataFrame> {
        self.statement(statement, Some(named(args))).run()
    }

    /// [`sql_with_args`](Self::sql_with_args) as a future.
    #[track_caller]
    pub fn sql_with_args_async(
        &self,
        statement: impl AsRef<str>,
        args: impl SqlArgs,
    ) -> Action<DataFrame> {
        self.statement(statement, Some(positional(args))).run_async()
    }

    /// [`sql_with_named_args`](Self::sql_with_named_args) as a future.
    #[track_caller]
    pub fn sql_with_named_args_async(
        &self,
        statement: impl AsRef<str>,
        args: impl IntoIterator<Item = (impl AsRef<str>, impl IntoOperand)>,
    ) -> Action<DataFrame> {
        self.statement(statement, Some(named(args))).run_async()
    }

    fn statement(&self, text: impl AsRef<str>, values: Option<Term>) -> Statement {
        let text = text.as_ref();
        let term = match values {
            Some(values) => self.term().call("sql", (text, values)),
            None => self.term().call("sql", (text,)),
        };
        let is_script = is_script(text);
        let names_avro = is_script && text.to_ascii_lowercase().contains("avro");
        Statement { session: self.clone(), term, is_script, names_avro }
    }
}

struct Statement {
    session: SparkSession,
    term: Term,
    is_script: bool,
    names_avro: bool,
}

impl Statement {
    #[track_caller]
    fn run(&self) -> Result<DataFrame> {
        if self.is_script { self.run_script() } else { self.session.frame(&self.term) }
    }

    #[track_caller]
    fn run_async(self) -> Action<DataFrame> {
        self.session.clone().spawn_action(move || self.run())
    }

    /// A script's statements take effect one by one, so it must not be retried when the Avro module
    /// turns out to be missing. Instead, the module is fetched beforehand if the script mentions
    /// it.
    #[track_caller]
    fn run_script(&self) -> Result<DataFrame> {
        const PARTLY_RUN: &str = "the script stopped, and its earlier statements have taken effect";
        // The word may be only a column's name, so a script is tried even without the module.
        let loaded = if self.names_avro { self.load_avro() } else { Ok(()) };
        let error = match self.session.jvm().eval(&self.term) {
            Ok(frame) => return Ok(DataFrame::new(self.session.clone(), frame)),
            Err(error) => error,
        };
        // Spark 4.2 throws this in place of any error of a script that has no SQL state.
        let is_hidden = error.exception_class() == Some("java.lang.NullPointerException");
        let lacks_avro = add_ons::lacks_avro(&error);
        let loaded = if lacks_avro && !self.names_avro { self.load_avro() } else { loaded };
        Err(match loaded {
            Err(unloaded) if lacks_avro || is_hidden => unloaded.context(PARTLY_RUN),
            _ if lacks_avro => error.context(format_args!(
                "{PARTLY_RUN}; the Avro module that it lacked is now loaded, so run the rest again"
            )),
            _ if is_hidden => error.context(format_args!(
                "{PARTLY_RUN}; Spark lost the cause, so run the next statement alone to see it"
            )),
            _ => error,
        })
    }

    #[track_caller]
    fn load_avro(&self) -> Result<()> {
        let conf = self.session.term().call("sessionState", ()).call("conf", ());
        let sources = "org.apache.spark.sql.execution.datasources.DataSource";
        self.session.eval(&Term::call_static(sources, "lookupDataSource", ("avro", conf)))
    }
}

/// Whether the first word after any comments is `BEGIN`, which starts a SQL script.
fn is_script(mut text: &str) -> bool {
    // Bracketed comments nest.
    let mut depth = 0;
    loop {
        text = text.trim_start();
        let mut rest = text.chars();
        text = match text.get(..2) {
            Some(mark @ ("/*" | "*/")) => {
                depth += if mark == "/*" { 1 } else { -1 };
                &text[2..]
            }
            _ if depth > 0 && rest.next().is_some() => rest.as_str(),
            Some("--") => text.split_once(['\n', '\r']).map_or("", |(_, after)| after),
            _ => return text.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("begin")),
        };
    }
}

/// Spark declares this parameter as an `Object`, so the bridge would pass a list unless we build
/// the array.
fn positional(args: impl SqlArgs) -> Term {
    Term::construct("java.util.ArrayList", (args.into_literals().0,)).call("toArray", ())
}

fn named(args: impl IntoIterator<Item = (impl AsRef<str>, impl IntoOperand)>) -> Term {
    Term::map(args.into_iter().map(|(name, value)| (name.as_ref().to_owned(), lit(value))))
}

#[cfg(test)]
mod tests {
    use super::is_script;

    #[test]
    fn a_script_is_known_by_its_first_word_after_comments() {
        for text in ["BEGIN SELECT 1; END", " -- é\n/* a /* é */ -- */ begin SELECT 1; end"] {
            assert!(is_script(text), "{text}");
        }
        for text in ["", "SELECT begin, end FROM t", "-- BEGIN", "/* /* */ BEGIN */ SELECT 1", "/*"]
        {
            assert!(!is_script(text), "{text}");
        }
    }
}
