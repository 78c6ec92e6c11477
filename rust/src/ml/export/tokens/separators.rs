//! Works out at which characters or text a `RegexTokenizer`'s pattern splits.

use std::collections::BTreeMap;

use super::case::Casing;
use crate::Result;
use crate::bridge::{JvmObject, ToJvm};
use crate::ml::export::params::export_error;

/// The graph has an operator for each separator, or else for each letter, so their number is
/// limited.
const MAX_SEPARATORS: usize = 1024;
const MAX_LETTERS: usize = 256;

/// Where a tokeniser splits its text.
pub(crate) enum Separators {
    /// Each of these characters ends a token, even an empty one, as in Java's `split`.
    Each(Vec<String>),
    /// Any of these lies between tokens.
    Any(Vec<String>),
    /// Every character but these lies between tokens.
    AllBut(BTreeMap<char, Letter>),
}

/// A character that can be part of a token.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Letter {
    Plain,
    /// In lower case it is this letter and then a separator, as `İ` is to the pattern `\W`.
    Last(char),
}

impl Separators {
    /// Analyses the stage's pattern, or fails if ONNX can't reproduce it.
    pub(crate) fn read(
        stage: &JvmObject,
        casing: Option<&Casing>,
        keeps_empty: bool,
    ) -> Result<Self> {
        let pattern: String = stage.call("getPattern", ())?;
        let gaps: bool = stage.call("getGaps", ())?;
        let unfit = |why: &str| export_error(format!("its pattern {pattern:?} {why}"));
        let (atom, repeats) = match pattern.strip_suffix('+') {
            Some(atom) if is_class(atom) => (atom, true),
            _ => (pattern.as_str(), false),
        };
        let too_empty = || unfit("gives empty tokens that ONNX can't; leave `minTokenLength` at 1");
        if !is_class(atom) || !(gaps || repeats) {
            let text = literal(&pattern).filter(|_| gaps).ok_or_else(|| {
                unfit(
                    "has no ONNX form; split at fixed text or at a class of characters, such as \
                     `[\\s,;]+` or `\\W+`",
                )
            })?;
            if casing.is_some() && text.to_uppercase() != text.to_lowercase() {
                return Err(unfit("has letters; use `set_to_lowercase(false)`"));
            }
            return if keeps_empty { Err(too_empty()) } else { Ok(Self::Any(vec![text])) };
        }

        // Let Java say which characters are in the class, so that all of its regex syntax is
        // supported.
        let all = String::from_iter('\0'..=char::MAX);
        let drop = format!("(?{}{atom})(?s:.)", if gaps { '!' } else { '=' });
        let found: String =
            stage.jvm().eval(&all.as_str().into_term().call("replaceAll", (drop, "")))?;
        let mut separates = vec![false; char::MAX as usize + 1];
        found.chars().for_each(|c| separates[c as usize] = true);
        let mut last = BTreeMap::new();
        for (capital, lower) in casing.iter().flat_map(|casing| &casing.lower) {
            let parts: Vec<_> = lower.chars().map(|c| (c, separates[c as usize])).collect();
            match parts[..] {
                [(letter, false), (_, true)] => _ = last.insert(*capital, Letter::Last(letter)),
                _ if parts.iter().all(|part| part.1 == parts[0].1) => {}
                _ => {
                    return Err(unfit(&format!(
                        "splits `{capital}`; use `set_to_lowercase(false)`"
                    )));
                }
            }
            separates[*capital as usize] = parts[0].1;
        }

        let (separators, letters): (Vec<_>, Vec<_>) =
            all.chars().partition(|c| separates[*c as usize]);
        let is_few = separators.len() <= MAX_SEPARATORS && last.is_empty();
        let separators = separators.into_iter().map(String::from);
        match keeps_empty && gaps {
            true if is_few && !repeats => Ok(Self::Each(separators.collect())),
            true => Err(too_empty()),
            false if is_few => Ok(Self::Any(separators.collect())),
            false if (1..=MAX_LETTERS).contains(&letters.len()) => {
                let plain = letters.into_iter().map(|c| (c, Letter::Plain));
                Ok(Self::AllBut(plain.chain(last).collect()))
            }
            false => Err(unfit(&format!(
                "splits at too many characters and keeps too many; split at up to \
                 {MAX_SEPARATORS}, or keep up to {MAX_LETTERS}"
            ))),
        }
    }
}

/// The one string that a Java regular expression matches, if it is that simple.
fn literal(pattern: &str) -> Option<String> {
    let mut text = String::new();
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        text.push(match c {
            '\\' => chars.next().filter(|escaped| !escaped.is_ascii_alphanumeric())?,
            _ if ".[]{}()*+?^$|".contains(c) => return None,
            _ => c,
        });
    }
    Some(text).filter(|text| !text.is_empty())
}

/// Whether a Java regular expression is one character, or one class of them.
fn is_class(pattern: &str) -> bool {
    let chars: Vec<_> = pattern.chars().collect();
    match chars[..] {
        ['\\', 'p' | 'P', '{', ref name @ .., '}'] => !name.contains(&'}'),
        ['\\', c] if c.is_ascii_alphabetic() => "dDhHsSvVwWtnrf".contains(c),
        ['[', ref inside @ .., ']'] => {
            let (mut depth, mut is_escaped) = (0, false);
            let stays_inside = inside.iter().all(|c| {
                depth += i32::from(*c == '[' && !is_escaped) - i32::from(*c == ']' && !is_escaped);
                is_escaped = *c == '\\' && !is_escaped;
                depth >= 0
            });
            stays_inside && depth == 0 && !is_escaped && !pattern.contains("\\Q")
        }
        _ => literal(pattern).is_some_and(|text| text.chars().count() == 1),
    }
}
