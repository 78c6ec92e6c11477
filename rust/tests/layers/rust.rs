//! Checks the dependencies between the Rust modules.

use std::collections::{BTreeMap, BTreeSet};

use crate::repository::{assert_none, code, files, read, spans};

/// The names that follow the crate's root in the paths of `source`: `a` and `c` in `crate::{a::b, c}`.
fn roots(source: &str) -> BTreeSet<&str> {
    fn word(text: &str) -> &str {
        text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
    }
    let mut found = BTreeSet::new();
    for rest in ["crate::", "firesteel::"].iter().flat_map(|root| source.split(root).skip(1)) {
        found.insert(word(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (..=0, _) => break,
                (1, '{' | ',') => _ = found.insert(word(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    found
}

#[test]
fn modules_use_only_those_that_the_architecture_allows() {
    let architecture = read("docs/architecture.md");
    let (mut allowed, mut faults) = (BTreeMap::new(), Vec::new());
    for row in architecture.lines().filter_map(|row| row.strip_prefix("| `rust/src/")) {
        let (module, rest) = row.split_once("/` |").unwrap();
        let uses: BTreeSet<_> = spans(rest.split('|').nth(1).unwrap()).collect();
        // So there can be no cycle.
        let later = uses.iter().filter(|used| !allowed.contains_key(*used));
        faults.extend(later.map(|used| format!("`{used}` must have its row above `{module}`")));
        allowed.insert(module, uses);
    }
    for (path, source) in files("rust/src", ".rs") {
        let top = path.iter().nth(2).unwrap().to_str().unwrap();
        if !top.ends_with(".rs") && !allowed.contains_key(top) {
            faults.push(format!("docs/architecture.md has no row for rust/src/{top}/"));
        }
        if ["lib.rs", "prelude.rs"].contains(&top) || path.ends_with("tests.rs") {
            continue;
        }
        // A module of that name ends its file, and only gathers names for the macros.
        let source = code(source.split("pub mod __private").next().unwrap());
        for root in roots(&source) {
            let used = match root {
                "functions" => "sql",
                "jvm" => "bridge",
                "packaged" => "launch",
                other => other,
            };
            let may_use = allowed.get(top).is_some_and(|modules| modules.contains(used));
            if used != top && allowed.contains_key(used) && !may_use {
                faults.push(format!("{} may not use `{used}`", path.display()));
            }
        }
    }
    assert_none(faults);
}
