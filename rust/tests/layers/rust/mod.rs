//! Checks that the Rust modules use only those that the architecture allows, with no import cycle.

mod imports;

use std::collections::{BTreeMap, BTreeSet};

use crate::repository::{ROOT, assert_none, read, spans};
use imports::{Dependencies, Path, dependencies};

/// The dependencies among the files of the crate whose root is the file `root` in `folder`.
fn dependencies_of(folder: &str, root: &str) -> Dependencies {
    dependencies(&|module| {
        let stem = format!("{folder}/{}", module.join("/"));
        match module {
            [] => read(&format!("{folder}/{root}")),
            _ if is_folder(&stem) => read(&format!("{stem}/mod.rs")),
            _ => read(&format!("{stem}.rs")),
        }
    })
}

fn is_folder(path: &str) -> bool {
    std::path::Path::new(ROOT).join(path).join("mod.rs").exists()
}

#[test]
fn modules_use_only_those_that_the_architecture_allows() {
    let architecture = read("docs/architecture.md");
    let (mut allowed, mut faults) = (BTreeMap::new(), BTreeSet::new());
    for row in architecture.lines().filter_map(|row| row.strip_prefix("| `rust/src/")) {
        let Some((module, rest)) = row.split_once("/` |") else { continue };
        let uses: BTreeSet<_> = spans(rest.split('|').nth(1).unwrap()).collect();
        // This order rules out a cycle between modules.
        let later = uses.iter().filter(|used| !allowed.contains_key(*used));
        faults.extend(later.map(|used| format!("`{used}` must have its row above `{module}`")));
        allowed.insert(module, uses);
    }
    for (from, to) in dependencies_of("rust/src", "lib.rs") {
        let (Some(user), Some(used)) = (from.first(), to.first()) else { continue };
        let lacks_row = |module: &&String| {
            is_folder(&format!("rust/src/{module}")) && !allowed.contains_key(module.as_str())
        };
        if let Some(module) = [user, used].into_iter().find(lacks_row) {
            faults.insert(format!("docs/architecture.md has no row for rust/src/{module}/"));
        }
        let may_use = allowed.get(user.as_str()).is_some_and(|row| row.contains(used.as_str()));
        if user != used && allowed.contains_key(used.as_str()) && !may_use {
            faults.insert(format!("{} may not use `{used}`", from.join("::")));
        }
    }
    assert_none(faults);
}

/// Describes each dependency that is part of a cycle among the children of one module. A child is
/// a file, or a folder with all that it holds. The module's own `mod.rs` counts as one more.
fn cycles(dependencies: &Dependencies) -> Vec<String> {
    let between_children = |(from, to): &(Path, Path)| {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let child = |file: &Path| match file.get(..=shared) {
            Some(child) => child.join("::"),
            None => [&file[..], &["self".to_owned()]].concat().join("::"),
        };
        (child(from), child(to))
    };
    let edges: BTreeSet<_> = dependencies.iter().map(between_children).collect();
    let reaches = |start: &String, goal: &String| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(child) = pending.pop() {
            let next = edges.iter().filter(|(from, to)| from == child && seen.insert(to));
            pending.extend(next.map(|(_, to)| to));
        }
        seen.contains(goal)
    };
    let in_cycle = dependencies.iter().filter(|dependency| {
        let (from, to) = between_children(dependency);
        reaches(&to, &from)
    });
    in_cycle.map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::"))).collect()
}

#[test]
fn no_files_import_each_other_in_a_cycle() {
    let crates =
        [("rust/src", "lib.rs"), ("rust/macros/src", "lib.rs"), ("rust/cli/src", "main.rs")];
    assert_none(crates.iter().flat_map(|(folder, root)| cycles(&dependencies_of(folder, root))));
}

/// The cycles of a crate in which `m::a` uses `m::b::B`, and `m::b` also holds `code`.
fn cycles_with(code: &str) -> Vec<String> {
    cycles(&dependencies(&|module| match module.join("::").as_str() {
        "" => "mod m; pub use m::A;".to_owned(),
        "m" => "mod a; mod b; mod c; pub use a::*; pub use b::B; struct M(B);".to_owned(),
        "m::a" => {
            "use super::B; pub struct A(B); pub fn a() {} fn own() {} define! { Made }".to_owned()
        }
        "m::b" => format!("pub struct B; {code}"),
        "m::c" => "mod d; pub use d::D;".to_owned(),
        _ => "pub struct D(crate::m::B);".to_owned(),
    }))
}

#[test]
fn a_cycle_is_found_however_the_import_is_written() {
    for code in [
        "use super::a::A;",
        "use crate::{A as Other};",
        "use super::*; fn f(_: A) {}",
        "use super::a; fn f() { a::a() }",
        "fn f() { use crate::m::{a::{A}}; }",
        "fn f() { vec![super::a()]; }",
        "fn f(_: super::Made) {}",
        "macro_rules! m { () => { $crate::A::new() } }",
    ] {
        assert_eq!(cycles_with(code), ["m::a uses m::b", "m::b uses m::a"], "{code}");
    }
    assert_eq!(cycles_with("use super::M;"), ["m uses m::b", "m::b uses m"]);
    assert_eq!(cycles_with("use super::c::D;"), ["m::b uses m::c::d", "m::c::d uses m::b"]);
}

#[test]
fn a_comment_a_test_or_a_method_or_variable_of_the_same_name_makes_no_cycle() {
    for code in [
        "/// See [`crate::A`].\nfn f() {}",
        "#[cfg(test)] mod tests { use crate::A; }",
        "use super::*; fn f(b: B) { b.a() }",
        "use super::*; fn f(own: B) {}",
    ] {
        assert_eq!(cycles_with(code), [""; 0], "{code}");
    }
}
