//! How a setting's text is read and checked.

use std::fmt;

use crate::{Error, Result};

/// An environment variable or a Spark setting, whose value is a `T`. It displays as its name.
pub struct Setting<T, D> {
    /// The variable's name, or the setting's key.
    pub name: &'static str,
    /// The value when none is set, or `()` if there is no such value.
    pub default: D,
    /// Describes the valid values, to complete "set it to".
    pub(super) takes: &'static str,
    pub(super) parse: fn(&str) -> Option<T>,
}

impl<T, D> Setting<T, D> {
    /// Parses a value, or refuses it with the setting's name and what it takes.
    pub fn parse(&self, text: &str) -> Result<T> {
        (self.parse)(text)
            .ok_or_else(|| Error::setup(format!("{self} is `{text}`; set it to {}", self.takes)))
    }

    /// Reads the environment variable of this name. An empty one counts as unset.
    pub fn read_variable(&self) -> Result<Option<T>> {
        self.variable_text().map(|text| self.parse(&text)).transpose()
    }

    /// Like [`read_variable`](Self::read_variable), without parsing the value.
    pub fn variable_text(&self) -> Option<String> {
        let value = std::env::var_os(self.name).filter(|value| !value.is_empty())?;
        Some(value.to_string_lossy().into_owned())
    }
}

impl Setting<bool, bool> {
    /// Reads an environment variable that is a flag.
    pub fn is_on(&self) -> Result<bool> {
        Ok(self.read_variable()?.unwrap_or(self.default))
    }
}

impl<T, D> fmt::Display for Setting<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Parses one of a few words, in any case.
pub(super) fn one_of<T: Copy>(text: &str, words: &[(&str, T)]) -> Option<T> {
    words.iter().find(|(word, _)| word.eq_ignore_ascii_case(text.trim())).map(|&(_, value)| value)
}
