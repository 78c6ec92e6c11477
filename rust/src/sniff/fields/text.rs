//! Normalises text, so that different spellings of a name or a digit compare as equal.

/// What is left of a name without its case, and its spaces or what stands for them. Those between
/// digits count, or `Q1_1` would be `Q11`.
pub(crate) fn key(name: &str) -> String {
    let name = String::from_iter(name.chars().map(narrow)).to_lowercase();
    let is_digit = |c: char| c.is_ascii_digit();
    let mut key = String::new();
    for word in name.split(|c: char| c.is_whitespace() || "_-.".contains(c)) {
        key.extend((key.ends_with(is_digit) && word.starts_with(is_digit)).then_some('_'));
        key.push_str(word);
    }
    key
}

/// The ASCII form of a full-width character.
pub(crate) fn narrow(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ => c,
    }
}
