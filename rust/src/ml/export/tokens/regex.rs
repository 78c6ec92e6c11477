//! Writes patterns in the syntax of RE2, which ONNX's `RegexFullMatch` uses.

/// A character in RE2's syntax, inside a class or outside.
pub(super) fn escape(c: char) -> String {
    if c.is_alphanumeric() { c.into() } else { format!("\\x{{{:x}}}", u32::from(c)) }
}

pub(super) fn class(members: impl IntoIterator<Item = char>) -> String {
    format!("[{}]", members.into_iter().map(escape).collect::<String>())
}
