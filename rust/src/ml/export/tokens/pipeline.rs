//! Records the text stages that a column has passed through, for the stage that counts its terms.

use std::collections::HashSet;
use std::rc::Rc;

use super::case::Casing;
use super::pieces::Terms;
use super::separators::Separators;
use crate::Result;
use crate::bridge::{Jvm, JvmObject, Term, ToJvm};

/// The steps that turn a tensor into tokens. By default there are none, and the tensor holds tokens
/// already.
#[derive(Clone, Default)]
pub(crate) struct TokenPipeline {
    /// Set if the tensor holds whole texts.
    pub(crate) separators: Option<Rc<Separators>>,
    /// Set if the tokens are in lower case.
    pub(crate) casing: Option<Rc<Casing>>,
    /// In UTF-16 units, as Java counts.
    pub(crate) min_length: usize,
    /// The `StopWordsRemover`s on the way.
    pub(crate) removers: Vec<JvmObject>,
}

impl TokenPipeline {
    /// Returns the terms that can survive these steps. Dropping a token is the same as never
    /// counting its term.
    pub(crate) fn possible_terms<'a>(
        &self,
        jvm: &Jvm,
        vocabulary: &'a [String],
    ) -> Result<Terms<'a>> {
        let mut terms: Terms = vocabulary.iter().map(String::as_str).zip(0..).collect();
        terms.retain(|term, _| term.encode_utf16().count() >= self.min_length);
        if let Some(casing) = &self.casing {
            terms.retain(|term, _| term.chars().all(|c| !casing.lower.contains_key(&c)));
        }
        for remover in &self.removers {
            let mut stop_words: Vec<String> = remover.call("getStopWords", ())?;
            let mut compared = vocabulary.to_vec();
            if !remover.call::<bool>("getCaseSensitive", ())? {
                let name: String = remover.call("getLocale", ())?;
                let locale = jvm.new_object("java.util.Locale", (name,))?;
                for words in [&mut stop_words, &mut compared] {
                    let lower = words.iter().map(|w| w.into_term().call("toLowerCase", (&locale,)));
                    *words = jvm.eval(&Term::list(lower))?;
                }
            }
            let stop_words: HashSet<_> = stop_words.into_iter().collect();
            terms.retain(|_, position| !stop_words.contains(&compared[*position as usize]));
        }
        Ok(terms)
    }
}
