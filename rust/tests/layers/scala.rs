//! Checks the dependencies between the Scala packages, and from Rust on them.
//!
//! A package goes by its folder, such as `execution/flow`. A file can use another package only by
//! writing that package's name, in an import or elsewhere, so it is enough to find those names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::repository::{ROOT, assert_none, code, files, read, spans};

const ROOT_PACKAGE: &str = "org.apache.spark.sql.rust.";
const RUNNER_PACKAGE: &str = "org.apache.spark.deploy.rust";
const RUST_NAMES: &str = "rust/src/scala_api.rs";

/// For each package, the packages that it may use.
type Allowed<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

/// Reads the table's rows. Each may name only rows above it, so the table has no cycle.
fn allowed(architecture: &str) -> Result<Allowed<'_>, String> {
    let mut allowed = Allowed::new();
    for row in architecture.lines().filter_map(|row| row.strip_prefix("| `scala/")) {
        let cells: Vec<_> = row.split('|').collect();
        // Other tables describe folders too, but have no column of uses.
        let [folder, _job, uses, ""] = cells[..] else { continue };
        let package = folder.trim_end_matches(['/', '`', ' ']);
        let universal = ["common", "shims"].into_iter().filter(|name| allowed.contains_key(name));
        let uses: BTreeSet<_> = spans(uses).chain(universal).collect();
        if let Some(used) = uses.iter().find(|used| !allowed.contains_key(*used)) {
            return Err(format!("`{used}` must have its row above `{package}`"));
        }
        allowed.insert(package, uses);
    }
    Ok(allowed)
}

fn sources() -> Vec<(PathBuf, String)> {
    let all = files("scala", ".scala").into_iter();
    all.filter(|(path, _)| !path.starts_with("scala/tests")).collect()
}

/// The package of a file that has exactly one `package` clause. A second would open its parent.
fn declared_package(source: &str) -> Option<String> {
    let clauses: Vec<_> = source.lines().filter_map(|line| line.strip_prefix("package ")).collect();
    match clauses[..] {
        [RUNNER_PACKAGE] => Some("runner".into()),
        [name] => Some(name.strip_prefix(ROOT_PACKAGE)?.replace('.', "/")),
        _ => None,
    }
}

/// Each path through one of our packages, as a folder path: `arrow/Batch/decode`, or `arrow/_`.
fn references(source: &str) -> Vec<String> {
    let is_in_path = |c: char| c.is_alphanumeric() || "._".contains(c);
    let is_folder = |name: &str| Path::new(ROOT).join("scala").join(name).is_dir();
    let as_folders = |path: &str| {
        let names: Vec<_> = path.split('.').collect();
        let root = names.iter().position(|name| *name == "rust")?;
        let rest = names[root + 1..].join("/");
        match names[..root].last() {
            Some(&"deploy") => Some(format!("runner/{rest}")),
            Some(&"sql") => Some(rest),
            // After `import org.apache.spark.sql._`, a path may start with `rust`. So may a
            // variable's member, which is told apart by not being one of our folders.
            None if names.get(1).is_some_and(|name| *name == "_" || is_folder(name)) => Some(rest),
            // A setting such as `spark.rust.batch.rows`, or `private[rust]`.
            _ => None,
        }
    };
    code(source).split(|c| !is_in_path(c)).filter_map(as_folders).collect()
}

fn faults_of(path: &Path, source: &str, allowed: &Allowed) -> Vec<String> {
    let file = path.display();
    let Some(package) = declared_package(source) else {
        return vec![format!("{file} must declare one package of ours")];
    };
    let Some(uses) = allowed.get(package.as_str()) else {
        return vec![format!("docs/architecture.md has no row for scala/{package}/")];
    };
    let mut faults = Vec::new();
    if !path.starts_with("scala/shims") && path.parent() != Some(&Path::new("scala").join(&package))
    {
        faults.push(format!("{file} belongs in scala/{package}/"));
    }
    for reference in references(source) {
        match allowed.keys().find(|folder| Path::new(&reference).starts_with(folder)) {
            Some(used) if *used == package || uses.contains(used) => {}
            Some(used) => faults.push(format!("{file} may not use `{used}`")),
            None => faults.push(format!("{file} must name one whole package in each import")),
        }
    }
    faults
}

#[test]
fn packages_use_only_those_that_the_architecture_allows() {
    let architecture = read("docs/architecture.md");
    let allowed = allowed(&architecture).unwrap();
    assert_none(sources().iter().flat_map(|(path, source)| faults_of(path, source, &allowed)));
}

#[test]
fn each_way_to_name_a_higher_package_is_a_fault() {
    let table = "| `scala/common/` | a | |\n| `scala/arrow/` | b | `common` |\n\
                 | `scala/execution/flow/` | c | `arrow` |\n| `scala/runner/` | d | |";
    let allowed = allowed(table).unwrap();
    let faults = |path: &str, line: &str| {
        let source = format!("package org.apache.spark.sql.rust.arrow\n\n{line}\n");
        faults_of(Path::new(path), &source, &allowed).join("; ")
    };
    let (flow, vague) = ("may not use `execution/flow`", "must name one whole package");
    for (line, expected) in [
        ("import org.apache.spark.sql.rust.execution.flow.Packer", flow),
        ("import org.apache.spark.sql.rust.execution.flow.{A, B}", flow),
        ("import org.apache.spark.sql.rust.execution.flow._", flow),
        ("import org.apache.spark.sql.rust.execution.flow", flow),
        ("val a = new org.apache.spark.sql.rust.execution.flow.Packer", flow),
        ("val a = rust.execution.flow.Packer", flow),
        (r#"Class.forName("org.apache.spark.deploy.rust.Logs")"#, "may not use `runner`"),
        ("import org.apache.spark.sql.rust", vague),
        ("import org.apache.spark.sql.rust._", vague),
        ("import org.apache.spark.sql.rust.execution._", vague),
        ("import org.apache.spark.sql.rust.{common, execution}", vague),
        ("package inner", "must declare one package"),
    ] {
        // A shim counts by the package that it declares.
        for path in ["scala/arrow/A.scala", "scala/shims/from-4.0/A.scala"] {
            let found = faults(path, line);
            assert!(found.contains(expected), "{line}: {found}");
        }
    }
    assert!(faults("scala/common/A.scala", "").contains("belongs in scala/arrow/"));

    let permitted = "import org.apache.spark.sql.rust.common._\n\
                     private[rust] val key = \"spark.rust.batch.rows\"\n\
                     case rust: RustAggregate => rust.aggregator";
    assert_eq!(faults("scala/arrow/A.scala", permitted), "");
}

#[test]
fn a_table_with_a_cycle_is_refused() {
    let table = "| `scala/a/` | first | `b` |\n| `scala/b/` | second | `a` |";
    assert_eq!(allowed(table).unwrap_err(), "`b` must have its row above `a`");
}

/// Whether `source` defines a class or an object of this name at its top level.
fn defines(source: &str, name: &str) -> bool {
    source.lines().filter(|line| !line.starts_with([' ', '/'])).any(|line| {
        let words: Vec<_> = line.split([' ', '(', '[']).collect();
        words.windows(2).any(|pair| matches!(pair[0], "class" | "object") && pair[1] == name)
    })
}

#[test]
fn rust_names_only_the_classes_of_the_api_and_in_one_file() {
    let mut faults = Vec::new();
    for (path, source) in [files("rust/src", ".rs"), files("rust/cli/src", ".rs")].concat() {
        // JNI writes a class's name with slashes.
        let dotted = code(&source).replace('/', ".");
        let names_a_class = dotted.contains("spark.sql.rust") || dotted.contains(RUNNER_PACKAGE);
        if names_a_class && path != Path::new(RUST_NAMES) {
            faults.push(format!("{} must take class names from {RUST_NAMES}", path.display()));
        }
    }

    let (sources, named) = (sources(), references(&read(RUST_NAMES)));
    assert!(named.contains(&"api/Sessions".into()), "{RUST_NAMES} was misread: {named:?}");
    for reference in named {
        let (package, class) = reference.rsplit_once('/').unwrap();
        let exists = sources.iter().any(|(_, source)| {
            declared_package(source).as_deref() == Some(package) && defines(source, class)
        });
        // Users give this class to `spark-submit`, so its name is fixed.
        if package != "api" && reference != "runner/RustRunner" {
            faults.push(format!("Rust may not name {reference}, which is outside scala/api/"));
        } else if !exists {
            faults.push(format!("{RUST_NAMES} names {reference}, which does not exist"));
        }
    }
    assert_none(faults);
}
