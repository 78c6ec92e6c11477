//! Finds fields by name. As in Spark, an exact match is preferred to one that ignores case.

use std::collections::{HashMap, HashSet};

use crate::types::type_error;
use crate::{Error, Result};

/// Up to this many names, a linear search is as fast as a hash map, and an error lists them all.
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

/// Matches two lists of names of the same length, and returns the position in `found` of each of
/// `wanted`.
///
/// It returns `None` if they match by position, which means that each name is either at the same
/// position in the other list or not in it. If one name has moved while others were renamed, that
/// is an error, since either way of matching could be meant.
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
    index.index_new_items(&found, |name| name);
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

/// Maps each lowercased name of a long list to its positions. It stays empty for a short list.
#[derive(Clone, Default)]
pub(crate) struct NameIndex {
    positions: HashMap<String, Vec<usize>>,
    count: usize,
}

impl NameIndex {
    /// Indexes the items that were appended to the list since the last call.
    pub(crate) fn index_new_items<T>(&mut self, items: &[T], name_of: impl Fn(&T) -> &str) {
        if items.len() > FEW {
            for (position_in_list, item) in items.iter().enumerate().skip(self.count) {
                self.positions
                    .entry(lower(name_of(item)).collect())
                    .or_default()
                    .push(position_in_list);
            }
            self.count = items.len();
        }
    }

    /// Returns the same as [`position`], using the index.
    pub(crate) fn position<T>(
        &self,
        items: &[T],
        name_of: impl Fn(&T) -> &str + Copy,
        name: &str,
    ) -> Result<usize> {
        if self.count == 0 {
            return position(items.iter().map(name_of), name);
        }
        let alike = self.positions.get(&String::from_iter(lower(name)));
        let alike = alike.ok_or_else(|| absent(items.iter().map(name_of), name))?;
        position(alike.iter().map(|&position_in_list| name_of(&items[position_in_list])), name)
            .map(|found| alike[found])
    }
}
