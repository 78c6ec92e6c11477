//! Tests that a renamed or moved field of a stored state is detected, and that other changes are
//! not.

use std::collections::{BTreeMap, HashMap};

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use crate::codec::stored::Storage::Checkpoint;

macro_rules! states {
    ($($(#[$attribute:meta])* $kind:ident $name:ident $(<$generic:ident>)? { $($body:tt)* })*) => {$(
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        $(#[$attribute])*
        $kind $name $(<$generic>)? { $($body)* }
    )*};
}

states! {
    struct Old { count: i64, best: Option<i64> }
    struct Renamed { count: i64, top: Option<i64> }
    struct RenamedPlain { count: i64, top: i64 }
    struct RenamedDefault { count: i64, #[serde(default)] top: i64 }
    struct RenamedSparse { count: i64, #[serde(skip_serializing_if = "Option::is_none")] top: Option<i64> }
    struct Aliased { count: i64, #[serde(alias = "best")] top: Option<i64> }
    struct AliasedAlone { #[serde(alias = "best")] top: Option<i64> }
    struct Added { count: i64, best: Option<i64>, worst: Option<i64> }
    struct AddedPlain { count: i64, best: Option<i64>, worst: i64 }
    struct Removed { count: i64 }
    struct Replaced {
        count: i64,
        #[serde(rename = "best", default, skip_serializing)]
        _dropped: IgnoredAny,
        top: Option<i64>,
    }
    struct OnlyDropped {
        #[serde(rename = "best", default, skip_serializing)]
        _dropped: IgnoredAny,
        top: Option<i64>,
    }

    enum External<T> { Holds { inner: T } }
    #[serde(tag = "kind")]
    enum Tagged<T> { Holds { inner: T } }
    #[serde(tag = "kind")]
    enum Spread<T> { Holds(T) }
    #[serde(tag = "kind", content = "value")]
    enum Adjacent<T> { Holds { inner: T } }
    #[serde(untagged)]
    enum Untagged<T> { Holds { inner: T } }
    struct Flattened<T> { id: i64, #[serde(flatten)] inner: T }
}

const OLD: Old = Old { count: 2, best: Some(7) };

fn restart<T: Serialize + DeserializeOwned>(stored: impl Serialize) -> Result<T, String> {
    Checkpoint.decode(&Checkpoint.to_vec(&stored).unwrap()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_renamed<T: Serialize + DeserializeOwned>(stored: impl Serialize, path: &str) {
    let error = restart::<T>(stored).err().expect("it is refused");
    let problem =
        format!("the stored field `{path}best` is not read, and `{path}top` is not stored");
    for part in [&problem, "#[serde(alias = \"best\")]", "IgnoredAny"] {
        assert!(error.contains(part), "{part} in {error}");
    }
    assert!(!error.contains("#[serde(default)]"), "{error}");
}

#[test]
fn a_renamed_field_of_any_kind_is_refused() {
    assert_renamed::<Renamed>(OLD, "");
    assert_renamed::<RenamedPlain>(OLD, "");
    assert_renamed::<RenamedDefault>(OLD, "");
    assert_renamed::<RenamedSparse>(OLD, "");
}

/// Checks each kind of change to `Old`, where `$wrap` holds it in a `$holder`.
macro_rules! assert_changes_inside {
    ($holder:ident, $wrap:expr, $path:literal) => {
        assert_renamed::<$holder<Renamed>>($wrap(OLD), $path);
        assert_eq!(restart($wrap(OLD)), Ok($wrap(OLD)));
        assert_eq!(restart($wrap(OLD)), Ok($wrap(Aliased { count: 2, top: Some(7) })));
        assert_eq!(restart($wrap(OLD)), Ok($wrap(Added { count: 2, best: Some(7), worst: None })));
        assert_eq!(restart($wrap(OLD)), Ok($wrap(Removed { count: 2 })));
        let replaced = Replaced { count: 2, _dropped: IgnoredAny, top: None };
        assert_eq!(restart($wrap(OLD)), Ok($wrap(replaced)));
    };
}

#[test]
fn only_a_rename_is_refused_at_any_depth() {
    type Deep<T> = (i64, Vec<Option<HashMap<i64, T>>>);
    type Named<T> = BTreeMap<String, T>;
    assert_changes_inside!(Box, Box::new, "");
    assert_changes_inside!(Deep, |it| (1, vec![None, Some(HashMap::from([(3, it)]))]), "");
    assert_changes_inside!(Named, |it| BTreeMap::from([("a".to_owned(), it)]), "a.");
    assert_changes_inside!(External, |inner| External::Holds { inner }, "Holds.inner.");
    assert_changes_inside!(Tagged, |inner| Tagged::Holds { inner }, "inner.");
    assert_changes_inside!(Spread, Spread::Holds, "");
    assert_changes_inside!(Adjacent, |inner| Adjacent::Holds { inner }, "value.inner.");
    assert_changes_inside!(Untagged, |inner| Untagged::Holds { inner }, "inner.");
    assert_changes_inside!(Flattened, |inner| Flattened { id: 1, inner }, "");
}

#[test]
fn a_renamed_field_of_a_variant_or_under_an_alias_is_refused() {
    states! {
        enum Before { Seen { best: Option<i64> } }
        enum After { Seen { top: Option<i64> } }
        #[serde(tag = "kind")]
        enum Moved { Holds { #[serde(alias = "inner")] outer: Renamed } }
    }
    assert_renamed::<After>(Before::Seen { best: Some(7) }, "Seen.");
    assert_renamed::<Moved>(Tagged::Holds { inner: OLD }, "inner.");
}

#[test]
fn a_field_that_moved_to_another_struct_is_refused() {
    states! {
        struct Before { inner: Old }
        struct After { inner: Removed, best: Option<i64> }
        struct Unrelated { inner: Removed, note: Option<String> }
    }
    let error = restart::<After>(Before { inner: OLD }).unwrap_err();
    assert!(error.contains("`inner.best` is not read, and `best` is not stored"), "{error}");
    assert!(restart::<Unrelated>(Before { inner: OLD }).is_ok());
}

#[test]
fn an_alias_a_dropped_field_or_a_tag_is_not_taken_for_half_of_a_rename() {
    states! {
        #[serde(tag = "kind", rename = "State")]
        struct Before { count: i64 }
        #[serde(tag = "kind", rename = "State")]
        struct After { count: i64, worst: Option<i64> }
    }
    assert_eq!(restart(OLD), Ok(AliasedAlone { top: Some(7) }));
    assert_eq!(restart(Spread::Holds(OLD)), Ok(Spread::Holds(AliasedAlone { top: Some(7) })));
    let stored = Renamed { count: 2, top: Some(7) };
    assert_eq!(restart(stored), Ok(OnlyDropped { _dropped: IgnoredAny, top: Some(7) }));
    assert_eq!(restart(Before { count: 2 }), Ok(After { count: 2, worst: None }));
}

#[test]
fn a_new_required_field_or_a_renamed_variant_is_refused_with_its_remedy() {
    states! {
        enum Before { Open }
        enum After { Started }
    }
    assert!(restart::<AddedPlain>(OLD).unwrap_err().contains("a new one `#[serde(default)]`"));
    let error = restart::<After>(Before::Open).unwrap_err();
    assert!(error.contains("unknown variant `Open`") && error.contains("alias"), "{error}");
}
