//! Expands the rules of `grammar.txt`, whose head explains the notation.

use std::collections::HashMap;
use std::sync::LazyLock;

use fastrand::Rng;

/// The file is read when the test runs, so a new form needs no build.
static RULES: LazyLock<HashMap<String, Vec<String>>> = LazyLock::new(|| {
    let text = std::fs::read_to_string(super::folder().join("grammar.txt")).unwrap();
    let rule = |section: &str| {
        let (name, forms) = section.split_once("]\n").unwrap();
        let forms = forms.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        (name.to_owned(), forms.map(str::to_owned).collect())
    };
    text.split("\n[").skip(1).map(rule).collect()
});

pub(super) fn forms(rule: &str) -> &'static [String] {
    RULES.get(rule).unwrap_or_else(|| panic!("grammar.txt has no rule `{rule}`"))
}

/// Fills the holes of `form` with expressions over `table` that nest at most `depth` deep.
pub(super) fn expand(random: &mut Rng, form: &str, table: &str, depth: u32) -> String {
    let column = random.choice(["$t.a", "$t.b"]).unwrap();
    let form = form.replace("$x", column).replace("$t", table);
    let mut text = String::new();
    for (index, piece) in form.split(['{', '}']).enumerate() {
        if index % 2 == 0 {
            text += piece;
            continue;
        }
        let (rule, table) = piece.split_once(':').unwrap_or((piece, table));
        let (forms, depth) = match RULES.get(&format!("{rule} leaf")) {
            None => (forms(rule), depth),
            Some(leaves) if depth == 0 => (&leaves[..], 0),
            Some(_) => (forms(rule), random.u32(depth.saturating_sub(2)..depth)),
        };
        let form = random.choice(forms).unwrap();
        text += &expand(random, form, table, depth);
    }
    text
}
