//! Detects that a field was renamed or moved since a state was stored.
//!
//! Serde skips a stored field that the type lacks, and fills in an absent `Option` or default. Each
//! is harmless alone, but together they silently lose the stored data.
//!
//! Serde does not say which names are aliases of one field, and it reads tagged and flattened types
//! from a buffer of its own. So candidates come from comparing the stored bytes with the names that
//! the type declares and writes, and each is then confirmed by [`probe`].

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::read::{DecodeError, Decoder, FieldProblem, Node, StructFields};

/// A stored field that the type does not read, and a field of the type that is not stored.
pub(super) struct Rename {
    unread: Field,
    absent: Field,
}

impl fmt::Display for Rename {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { unread, absent } = self;
        let old = &unread.name;
        write!(f, "the stored field `{unread}` is not read, and `{absent}` is not stored. ")?;
        match unread.offset == absent.offset {
            true => write!(f, "If it was renamed, add `#[serde(alias = {old:?})]` to the field. ")?,
            false => write!(f, "If it was moved, keep the old field too, and copy its value. ")?,
        }
        write!(
            f,
            "If its data is to be dropped, declare that with the field `#[serde(rename = {old:?}, \
             default, skip_serializing)] _dropped: serde::de::IgnoredAny`"
        )
    }
}

#[derive(Clone)]
struct Field {
    /// Where the stored map of its struct starts.
    offset: usize,
    /// The names of the fields around it, each followed by a dot.
    path: String,
    name: String,
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.path, self.name)
    }
}

/// Looks for a rename between `bytes` and the `value` that was read from them.
pub(super) fn find<T: Serialize + DeserializeOwned>(bytes: &[u8], value: &T) -> Option<Rename> {
    let rewritten = super::encode(value).unwrap_or_default();
    if rewritten == bytes {
        return None;
    }
    let mut found = Differences::of::<T>(bytes, Node::parse(&rewritten).ok().as_ref())?;
    found.unread.retain(|field| probe::<T>(bytes, field) == Probe::Ignored);
    found.pair(|field| probe::<T>(bytes, field) == Probe::Wanted)
}

/// Looks for a rename that explains why `bytes` could not be read.
pub(super) fn explain<T: DeserializeOwned>(bytes: &[u8], error: &DecodeError) -> Option<Rename> {
    let Some(FieldProblem::Missing(missing)) = error.field_problem() else { return None };
    Differences::of::<T>(bytes, None)?.pair(|field| field.name == missing)
}

/// The fields that are stored but unknown to the type, and those that the type has but are not
/// stored.
#[derive(Default)]
struct Differences {
    declared: StructFields,
    /// The unread and absent names of each struct so far. A long list repeats one such difference.
    seen: BTreeSet<(Vec<String>, Vec<String>)>,
    unread: Vec<Field>,
    absent: Vec<Field>,
}

impl Differences {
    fn of<T: DeserializeOwned>(bytes: &[u8], rewritten: Option<&Node<'_>>) -> Option<Self> {
        let mut found = Self { declared: Decoder::struct_fields::<T>(bytes), ..Self::default() };
        found.compare(&Node::parse(bytes).ok()?, rewritten, "");
        Some(found)
    }

    /// Finds an unread field and a wanted absent one that are in the same struct, or have the same
    /// name.
    fn pair(&self, is_wanted: impl Fn(&Field) -> bool) -> Option<Rename> {
        self.unread.iter().find_map(|unread| {
            let related =
                |field: &&Field| field.offset == unread.offset || field.name == unread.name;
            let absent = self.absent.iter().filter(related).find(|field| is_wanted(field))?;
            Some(Rename { unread: unread.clone(), absent: absent.clone() })
        })
    }

    /// Walks the stored value together with the type's own serialisation of it, and compares the
    /// names in each map.
    fn compare(&mut self, stored: &Node<'_>, rewritten: Option<&Node<'_>>, path: &str) {
        let rewritten = rewritten.filter(|node| node.is_map == stored.is_map);
        if !stored.is_map {
            for (index, item) in stored.children.iter().enumerate() {
                self.compare(item, rewritten.and_then(|node| node.children.get(index)), path);
            }
            return;
        }
        self.compare_names(stored, rewritten, path);

        let entries = rewritten.into_iter().flat_map(Node::entries);
        let mut unpaired: HashMap<_, _> = entries.map(|(key, value)| (key.bytes, value)).collect();
        let pairs = stored.entries().map(|(key, value)| (key, value, unpaired.remove(key.bytes)));
        for (key, value, counterpart) in Vec::from_iter(pairs) {
            let path = key.text.map_or(path.to_owned(), |name| format!("{path}{name}."));
            // A field or variant that was found by an alias is written under another name.
            let aliased = || unpaired.values().next().copied().filter(|_| unpaired.len() == 1);
            self.compare(value, counterpart.or_else(aliased), &path);
        }
    }

    fn compare_names(&mut self, stored: &Node<'_>, rewritten: Option<&Node<'_>>, path: &str) {
        let declared = self.declared.get(&stored.offset);
        if declared.is_none() && rewritten.is_none() {
            return;
        }
        let mut known = BTreeSet::from_iter(rewritten.into_iter().flat_map(Node::names));
        known.extend(declared.copied().unwrap_or_default());
        let names = BTreeSet::from_iter(stored.names());
        let unread = Vec::from_iter(names.difference(&known).map(|&name| name.to_owned()));
        let absent = Vec::from_iter(known.difference(&names).map(|&name| name.to_owned()));
        if self.seen.insert((unread.clone(), absent.clone())) {
            let field = |name| Field { offset: stored.offset, path: path.to_owned(), name };
            self.unread.extend(unread.into_iter().map(field));
            self.absent.extend(absent.into_iter().map(field));
        }
    }
}

/// How a type reacts to an extra entry in one of its structs.
#[derive(PartialEq)]
enum Probe {
    Ignored,
    /// It has already read that field, under this name or an alias.
    Duplicate,
    Wanted,
}

/// An array of some bytes and a nil inside nine `Some`s, which only a type that ignores it accepts.
const UNREADABLE: &[u8] = b"\x92\xc4\x01\xff\xd4\x01\x09";

/// Finds out whether the type reads `field`, by decoding `bytes` with an unreadable value for that
/// field added to its struct.
fn probe<T: DeserializeOwned>(bytes: &[u8], field: &Field) -> Probe {
    let extended = || {
        let (before, rest) = bytes.split_at(field.offset);
        let (_, map): (IgnoredAny, _) = Decoder::new(rest).prefix().ok()?;
        let (mut entries, mut out) = (map, before.to_vec());
        let count = rmp::decode::read_map_len(&mut entries).ok()?;
        rmp::encode::write_map_len(&mut out, count + 1).ok()?;
        out.extend(entries);
        rmp::encode::write_str(&mut out, &field.name).ok()?;
        out.extend(UNREADABLE.iter().chain(&rest[map.len()..]));
        Some(out)
    };
    match extended().map(|bytes| super::decode::<T>(&bytes)) {
        Some(Err(error)) if error.field_problem() == Some(FieldProblem::Duplicate) => {
            Probe::Duplicate
        }
        Some(Err(_)) => Probe::Wanted,
        _ => Probe::Ignored,
    }
}

#[cfg(test)]
mod tests;
