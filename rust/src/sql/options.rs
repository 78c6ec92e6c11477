//! The code that the batch and streaming readers and writers share for their format and options.

/// Adds `option` and `options` to a builder that has a field `session` and a method `then`. If the
/// builder's format may be one without files, pass the name of its [`Locations`] field.
macro_rules! option_methods {
    ($($locations:ident)?) => {
        /// Sets one of the format's options, under Spark's name for it.
        pub fn option(self, key: &str, value: impl ToString) -> Self {
            $(if crate::sql::options::names_data(key) {
                let $locations = self.$locations.with_option(key, value.to_string());
                return Self { $locations, ..self };
            })?
            let value = crate::sql::options::value(&self.session, key, value.to_string());
            self.then("option", (key, value))
        }

        /// Sets several options.
        pub fn options(
            self,
            options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
        ) -> Self {
            options.into_iter().fold(self, |this, (key, value)| this.option(key.as_ref(), value))
        }
    };
}

/// Adds `then`, which appends a call to the builder's `chain`, and a `Debug` that hides the chain,
/// since options may be passwords.
macro_rules! chained_builder {
    ($name:ident) => {
        impl $name {
            fn then(self, method: &str, args: impl crate::bridge::JvmArgs) -> Self {
                Self { chain: self.chain.call(method, args), ..self }
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use {chained_builder, option_methods};

use std::path::Path;

use super::SparkSession;
use crate::add_ons::KAFKA;
use crate::bridge::{Term, ToJvm};
use crate::scala_api;

/// Whether the option names the data's location. That is a path for a file format, and arbitrary
/// text for any other.
pub(crate) fn names_data(key: &str) -> bool {
    ["path", "basePath"].iter().any(|name| name.eq_ignore_ascii_case(key))
}

/// A builder's format, and its options that name the data's location. They are held back until the
/// builder's last call, since only the format decides whether their text is a path to resolve.
#[derive(Clone, Default)]
pub(crate) struct Locations {
    format: Option<String>,
    options: Vec<(String, String)>,
}

impl Locations {
    pub(crate) fn with_format(self, format: &str) -> Self {
        Self { format: Some(format.to_owned()), ..self }
    }

    pub(crate) fn with_option(mut self, key: &str, value: String) -> Self {
        self.options.push((key.to_owned(), value));
        self
    }

    pub(crate) fn has_options(&self) -> bool {
        !self.options.is_empty()
    }

    /// Converts the argument of `load`, `save` or `start`, and resolves it as a path if the format
    /// uses files.
    pub(crate) fn resolve(&self, session: &SparkSession, text: impl AsRef<Path>) -> Term {
        let text = text.as_ref();
        let args = (session, &self.format, &*text.to_string_lossy(), session.path(text));
        Term::call_static(scala_api::APP_PATHS, "forFormat", args)
    }

    /// Sets the options on a reader or a writer.
    pub(crate) fn apply(&self, session: &SparkSession, builder: &Term) -> Term {
        self.options.iter().fold(builder.clone(), |builder, (key, value)| {
            builder.call("option", (key, self.resolve(session, value)))
        })
    }
}

/// Converts an option's value, and resolves it if it is always a path.
pub(crate) fn value(session: &SparkSession, key: &str, value: String) -> Term {
    if names_data(key) || key.eq_ignore_ascii_case("checkpointLocation") {
        return session.path(value);
    }
    value.into_term()
}

/// Converts a format's name, and checks that the running Spark has that format.
pub(crate) fn format(name: &str) -> Term {
    match name {
        "xml" => name.into_term().since(4, 0, "xml"),
        // The JVM returns the name, or throws an error that says how to get the connector.
        "kafka" => Term::call_static(scala_api::KAFKA, "format", (KAFKA.class,)),
        _ => name.into_term(),
    }
}
