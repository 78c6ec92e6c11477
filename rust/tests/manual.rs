//! Holds the manual and the tree to each other: its code, links and settings.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::repository::{ROOT, assert_none, code, files, read, spans};

struct Page {
    path: PathBuf,
    /// All but the code blocks.
    prose: String,
    /// What follows the opening fence of each code block.
    languages: Vec<String>,
}

impl Page {
    fn all() -> Vec<Self> {
        let places = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs"];
        places.iter().flat_map(|place| files(place, ".md")).map(Self::new).collect()
    }

    fn new((path, text): (PathBuf, String)) -> Self {
        let (mut prose, mut languages, mut is_code) = (String::new(), Vec::new(), false);
        for line in text.lines() {
            if let Some(language) = line.trim_start().strip_prefix("```") {
                is_code = !is_code;
                languages.extend(is_code.then(|| language.to_owned()));
            } else if !is_code {
                prose.extend([line, "\n"]);
            }
        }
        Self { path, prose, languages }
    }

    fn links(&self) -> impl Iterator<Item = &str> {
        let outside_spans = self.prose.split('`').step_by(2);
        let rests = outside_spans.flat_map(|text| text.split("](").skip(1));
        rests.filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://"))
    }

    /// As GitHub makes them from the headings.
    fn has_anchor(&self, anchor: &str) -> bool {
        self.prose.lines().filter(|line| line.starts_with('#')).any(|heading| {
            let mut words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
            words.retain(|c| c.is_alphanumeric() || "-_".contains(c));
            words == anchor
        })
    }

    fn fault(&self, text: String) -> String {
        format!("{}: {text}", self.path.display())
    }
}

#[test]
fn each_rust_block_is_a_doctest() {
    let mut included = BTreeSet::new();
    for (path, source) in files("rust/src", ".rs") {
        for rest in code(&source).split("doc = include_str!(\"").skip(1) {
            let page = path.with_file_name(rest.split('"').next().unwrap());
            included.insert(Path::new(ROOT).join(page).canonicalize().unwrap());
        }
    }
    let mut faults = Vec::new();
    for page in Page::all() {
        let is_included =
            included.contains(&Path::new(ROOT).join(&page.path).canonicalize().unwrap());
        for language in &page.languages {
            let fault = match language.as_str() {
                "rust" | "rust,no_run" if !is_included => {
                    "needs a `doc = include_str!` of its page"
                }
                "rust" | "rust,no_run" => continue,
                other
                    if other.is_empty()
                        || other.starts_with("rust")
                        || other.contains("ignore") =>
                {
                    "must be `rust`, `rust,no_run` or another language"
                }
                _ => continue,
            };
            faults.push(page.fault(format!("the block marked `{language}` {fault}")));
        }
    }
    assert_none(faults);
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let mut faults = Vec::new();
    for page in Page::all() {
        for link in page.links() {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let path =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let has_anchor =
                || files(&path, ".md").pop().is_some_and(|f| Page::new(f).has_anchor(anchor));
            if !(Path::new(ROOT).join(&path).exists() && (anchor.is_empty() || has_anchor())) {
                faults.push(page.fault(format!("{link} leads nowhere")));
            }
        }
    }
    assert_none(faults);
}

#[test]
fn each_path_that_a_page_names_is_in_the_tree() {
    let folders = [".ci/", ".github/", "docs/", "examples/", "rust/", "scala/", "scripts/"];
    let mut faults = Vec::new();
    for page in Page::all() {
        for path in spans(&page.prose).flat_map(str::split_whitespace) {
            if folders.iter().any(|folder| path.starts_with(folder))
                && !Path::new(ROOT).join(path).exists()
            {
                faults.push(page.fault(format!("there is no {path}")));
            }
        }
    }
    assert_none(faults);
}

#[test]
fn the_readme_lists_each_page() {
    let readme = read("README.md");
    let is_listed = |page: &Path| readme.contains(&format!("]({})", page.display()));
    let missing = files("docs", ".md").into_iter().filter(|(page, _)| !is_listed(page));
    assert_none(missing.map(|(page, _)| format!("README.md has no link to {}", page.display())));
}

/// Our variables and Spark settings in `text`, without patterns such as `spark.rust.sink.NAME`.
fn settings(text: &str) -> Vec<String> {
    let is_ours = |word: &&str| word.starts_with("FIRESTEEL_") || word.starts_with("spark.rust.");
    let is_pattern = |word: &&str| word.ends_with('_') || word.ends_with(".NAME");
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"._".contains(c));
    let words = words.map(|word| word.trim_end_matches('.')).filter(is_ours);
    words.filter(|word| !is_pattern(word)).map(String::from).collect()
}

#[test]
fn each_setting_and_variable_has_one_row_in_the_reference() {
    let sources = [files("rust", ".rs"), files("scala", ".scala")].concat();
    let used: BTreeSet<_> = sources.iter().flat_map(|(_, text)| settings(&code(text))).collect();

    let reference = read("docs/settings.md");
    let names = reference.lines().filter_map(|row| row.strip_prefix('|')?.split('|').next());
    let listed: Vec<_> = names.flat_map(settings).collect();

    assert_none(used.iter().chain(&listed).filter_map(|name| {
        match listed.iter().filter(|own| *own == name).count() {
            1 if used.contains(name) => None,
            1 => Some(format!("docs/settings.md has {name}, which no code uses")),
            rows => Some(format!("docs/settings.md has {rows} rows for {name}")),
        }
    }));
}
