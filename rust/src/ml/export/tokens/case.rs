//! Models Java's `toLowerCase`, in order to match every capitalisation of a term.

use std::collections::{BTreeMap, BTreeSet};

use super::regex::{class, escape};
use crate::Result;
use crate::bridge::{Jvm, ToJvm};

/// The only letter whose lower case depends on its position in a word.
const SIGMA: char = 'Σ';

/// What the JVM's `toLowerCase` does, which depends on its version of Unicode and its locale.
pub(crate) struct Casing {
    jvm: Jvm,
    /// The characters that change.
    pub(crate) lower: BTreeMap<char, String>,
    capitals: BTreeMap<String, Vec<char>>,
}

fn lower_case(jvm: &Jvm, text: &str) -> Result<String> {
    jvm.eval(&text.into_term().call("toLowerCase", ()))
}

impl Casing {
    pub(crate) fn read(jvm: &Jvm) -> Result<Self> {
        let changing: Vec<_> = ('\0'..=char::MAX).filter(|c| c.to_lowercase().ne([*c])).collect();
        let lowered = lower_case(jvm, &String::from_iter(changing.iter().flat_map(|c| [*c, ' '])))?;
        let mut casing =
            Self { jvm: jvm.clone(), lower: BTreeMap::new(), capitals: BTreeMap::new() };
        for (capital, lower) in changing.into_iter().zip(lowered.split(' ')) {
            if lower.chars().ne([capital]) {
                casing.lower.insert(capital, lower.to_owned());
                casing.capitals.entry(lower.to_owned()).or_default().push(capital);
            }
        }
        Ok(casing)
    }

    /// Returns a regular expression for every string that lowercases to `term`, and adds the
    /// capitals in it to `used`.
    pub(super) fn spellings(&self, term: &str, used: &mut BTreeSet<char>) -> Result<String> {
        let mut pattern = String::new();
        let mut chars = term.char_indices().peekable();
        while let Some((start, c)) = chars.next() {
            let end = start + c.len_utf8();
            let mut capitals = self.capitals.get(&term[start..end]).cloned().unwrap_or_default();
            if matches!(c, 'σ' | 'ς') {
                let spelt = format!("{}{SIGMA}{}", &term[..start], &term[end..]);
                capitals =
                    Vec::from_iter((lower_case(&self.jvm, &spelt)? == term).then_some(SIGMA));
            }
            used.extend(&capitals);
            let one = if capitals.is_empty() {
                escape(c)
            } else {
                class(capitals.into_iter().chain([c]))
            };
            // `İ` lowers to a letter and a mark.
            let mark = chars.peek().map(|(_, mark)| *mark);
            match mark.and_then(|m| Some((m, self.capitals.get(&term[start..end + m.len_utf8()])?)))
            {
                None => pattern += &one,
                Some((mark, capitals)) => {
                    chars.next();
                    used.extend(capitals);
                    pattern += &format!("(?:{one}{}|{})", escape(mark), class(capitals.clone()));
                }
            }
        }
        Ok(pattern)
    }
}
