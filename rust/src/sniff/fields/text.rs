//! Normalises text, so that different spellings of a name or a digit compare as equal.

/// Normalises a column name for comparison, by dropping case, spaces, `_`, `-` and `.`. A separator
/// between digits is kept, or `Q1_1` would equal `Q11`.
pub(crate) fn name_key(name: &str) -> String {
    let name = String::from_iter(name.chars().map(to_half_width)).to_lowercase();
    let is_digit = |c: char| c.is_ascii_digit();
    let mut name_key = String::new();
    for word in name.split(|c: char| c.is_whitespace() || "_-.".contains(c)) {
        name_key
            .extend((name_key.ends_with(is_digit) && word.starts_with(is_digit)).then_some('_'));
        name_key.push_str(word);
    }
    name_key
}

/// The ASCII form of a full-width character.
pub(crate) fn to_half_width(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ => c,
    }
}
