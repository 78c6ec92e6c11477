//! Finds fields by their names.

use std::collections::{HashMap, HashSet};

use crate::types::type_error;
use crate::{Error, Result};

/// Up to this many names, a search is as quick as a hash, and an error lists them all.
const FEW: usize = 64;

fn lower(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}

/// Finds `name` exactly, or else in any case. Two matches are an error, never a guess.
pub(crate) fn position<'a>(
    names: impl ExactSizeIterator<Item = &'a str> + Clone,
    name: &str,
) -> Result<usize> {
    for exact in [true, false] {
        let same = |other: &str| if exact { other == name } else { lower(other).eq(lower(name)) };
        let mut found = names.clone().enumerate().filter(|(_, other)| same(other));
        match (found.next(), found.next()) {
            (Some((index, _)), None) => return Ok(index),
            (Some(_), Some(_)) => {
                return Err(type_error(format!(
                    "more than one field is named `{name}`; rename one, or read by position"
                )));
            }
            _ => {}
        }
    }
    Err(absent(names, name))
}

/// Pairs two lists of as many names, and gives the position in `found` of each of `wanted`.
///
/// It gives `None` where they pair by position: each name stands where it does in the other list,
/// or is not in it. A name that has moved while others were renamed is an error, since either way
/// of pairing could be meant.
pub(crate) fn order_by_name(
    found: &[impl AsRef<str>],
    wanted: &[impl AsRef<str>],
) -> Result<Option<Vec<usize>>> {
    fn texts(names: &[impl AsRef<str>]) -> Vec<&str> {
        names.iter().map(AsRef::as_ref).collect()
    }
    let (found, wanted) = (texts(found), texts(wanted));
    if found == wanted {
        return Ok(None);
    }
    let mut index = NameIndex::default();
    index.catch_up(&found, |name| name);
    let order = wanted.iter().map(|name| index.position(&found, |name| name, name).ok());
    if let Some(order) = order.collect::<Option<Vec<_>>>()
        && HashSet::<&usize>::from_iter(&order).len() == order.len()
    {
        return Ok((!order.is_sorted()).then_some(order));
    }
    let known: HashSet<String> = found.iter().map(|name| lower(name).collect()).collect();
    let has_moved = |(own, name): &(&&str, &&str)| {
        lower(own).ne(lower(name)) && known.contains(&String::from_iter(lower(name)))
    };
    match found.iter().zip(&wanted).find(has_moved) {
        None => Ok(None),
        Some((_, name)) => Err(type_error(format!(
            "the field `{name}` has one position in ({}) and another in ({}), and the other names \
             don't all match; use the same names, or put the fields in the same order",
            found.join(", "),
            wanted.join(", ")
        ))),
    }
}

fn absent<'a>(names: impl ExactSizeIterator<Item = &'a str>, name: &str) -> Error {
    let count = names.len();
    let shown = Vec::from_iter(names.take(FEW).map(|name| format!("`{name}`"))).join(", ");
    let known = match count {
        0 => "no names".to_owned(),
        1..=FEW => shown,
        _ => format!("{shown} and {} more", count - FEW),
    };
    type_error(format!("there is no field `{name}` among {known}"))
}

/// The places of a long list's names, by their lower case. It stays empty for a short list.
#[derive(Clone, Default)]
pub(crate) struct NameIndex {
    places: HashMap<String, Vec<usize>>,
    count: usize,
}

impl NameIndex {
    /// Takes in the items that were added to the end of the list since the last call.
    pub(crate) fn catch_up<T>(&mut self, items: &[T], name_of: impl Fn(&T) -> &str) {
        if items.len() > FEW {
            for (place, item) in items.iter().enumerate().skip(self.count) {
                self.places.entry(lower(name_of(item)).collect()).or_default().push(place);
            }
            self.count = items.len();
        }
    }

    /// Gives what [`position`] would.
    pub(crate) fn position<T>(
        &self,
        items: &[T],
        name_of: impl Fn(&T) -> &str + Copy,
        name: &str,
    ) -> Result<usize> {
        if self.count == 0 {
            return position(items.iter().map(name_of), name);
        }
        let alike = self.places.get(&String::from_iter(lower(name)));
        let alike = alike.ok_or_else(|| absent(items.iter().map(name_of), name))?;
        position(alike.iter().map(|&place| name_of(&items[place])), name).map(|found| alike[found])
    }
}
