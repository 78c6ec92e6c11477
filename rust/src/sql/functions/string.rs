// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Strings and bytes. Positions count from 1.

use super::support::*;

/// The code of the first character.
pub fn ascii(col: impl IntoColumn) -> Column {
    jvm("ascii", vec![col.column_term()])
}

/// The bytes as Base64 text.
pub fn base64(col: impl IntoColumn) -> Column {
    jvm("base64", vec![col.column_term()])
}

/// The size of a string or bytes, in bits.
pub fn bit_length(col: impl IntoColumn) -> Column {
    jvm("bit_length", vec![col.column_term()])
}

/// The string without spaces at either end.
pub fn btrim(col: impl IntoColumn) -> Column {
    jvm("btrim", vec![col.column_term()])
}

/// The string without any of `chars` at either end.
pub fn btrim_with_chars(col: impl IntoColumn, chars: impl IntoColumn) -> Column {
    jvm("btrim", vec![col.column_term(), chars.column_term()])
}

/// The character with this code, taken modulo 256.
pub fn char(code: impl IntoColumnOrNumber) -> Column {
    jvm("char", vec![code.number_term()])
}

/// The character with this code, taken modulo 256.
pub fn chr(code: impl IntoColumnOrNumber) -> Column {
    jvm("chr", vec![code.number_term()])
}

/// The number of characters in a string, or of bytes in binary.
pub fn char_length(col: impl IntoColumn) -> Column {
    jvm("char_length", vec![col.column_term()])
}

/// The number of characters in a string, or of bytes in binary.
pub fn character_length(col: impl IntoColumn) -> Column {
    jvm("character_length", vec![col.column_term()])
}

/// The number of characters in a string, or of bytes in binary.
pub fn length(col: impl IntoColumn) -> Column {
    jvm("length", vec![col.column_term()])
}

/// Makes the string compare by the named collation, such as `UTF8_LCASE`. Needs Spark 4.0.
pub fn collate(col: impl IntoColumn, collation: impl AsRef<str>) -> Column {
    jvm("collate", vec![col.column_term(), plain(collation.as_ref())]).since(4, 0, "collate")
}

/// The name of the string's collation. Needs Spark 4.0.
pub fn collation(col: impl IntoColumn) -> Column {
    jvm("collation", vec![col.column_term()]).since(4, 0, "collation")
}

/// Joins strings, and the strings in arrays, with a separator. Nulls are skipped.
pub fn concat_ws(separator: impl AsRef<str>, cols: impl IntoColumns) -> Column {
    jvm("concat_ws", vec![plain(separator.as_ref()), plain(cols.into_columns())])
}

/// Whether `part` occurs in `text`.
pub fn contains(text: impl IntoColumn, part: impl IntoColumn) -> Column {
    jvm("contains", vec![text.column_term(), part.column_term()])
}

/// Reads bytes as text in a character set, such as `ISO-8859-1`.
pub fn decode(col: impl IntoColumn, charset: impl AsRef<str>) -> Column {
    jvm("decode", vec![col.column_term(), plain(charset.as_ref())])
}

/// The one of `cols` at position `index`.
pub fn elt(index: impl IntoColumnOrNumber, cols: impl IntoColumns) -> Column {
    jvm("elt", vec![prepend([index.number_term()], cols.into_columns())])
}

/// Writes text as bytes in a character set, such as `UTF-16BE`.
pub fn encode(col: impl IntoColumn, charset: impl AsRef<str>) -> Column {
    jvm("encode", vec![col.column_term(), plain(charset.as_ref())])
}

/// Whether `text` ends with `suffix`.
pub fn endswith(text: impl IntoColumn, suffix: impl IntoColumn) -> Column {
    jvm("endswith", vec![text.column_term(), suffix.column_term()])
}

/// The position of `item` in a comma-separated list, or 0.
pub fn find_in_set(item: impl IntoColumn, list: impl IntoColumn) -> Column {
    jvm("find_in_set", vec![item.column_term(), list.column_term()])
}

/// The number with commas between thousands, and `places` decimals.
pub fn format_number(col: impl IntoColumn, places: i32) -> Column {
    jvm("format_number", vec![col.column_term(), plain(places)])
}

/// Fills a pattern as Java's `String.format` does.
pub fn format_string(format: impl AsRef<str>, cols: impl IntoColumns) -> Column {
    jvm("format_string", vec![plain(format.as_ref()), plain(cols.into_columns())])
}

/// Each word with a capital first letter, and the rest in lower case.
pub fn initcap(col: impl IntoColumn) -> Column {
    jvm("initcap", vec![col.column_term()])
}

/// The position where `part` first occurs in `text`, or 0.
pub fn instr(text: impl IntoColumn, part: impl IntoOperand) -> Column {
    sql("instr", vec![text.column_term(), part.operand_term()])
}

/// Whether the string's bytes are well-formed UTF-8. Needs Spark 4.0.
pub fn is_valid_utf8(col: impl IntoColumn) -> Column {
    jvm("is_valid_utf8", vec![col.column_term()]).since(4, 0, "is_valid_utf8")
}

/// The string in lower case.
pub fn lcase(col: impl IntoColumn) -> Column {
    jvm("lcase", vec![col.column_term()])
}

/// The string in lower case.
pub fn lower(col: impl IntoColumn) -> Column {
    jvm("lower", vec![col.column_term()])
}

/// The first `length` characters.
pub fn left(text: impl IntoColumn, length: impl IntoColumnOrNumber) -> Column {
    jvm("left", vec![text.column_term(), length.number_term()])
}

/// The fewest one-character edits that turn one string into the other.
pub fn levenshtein(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("levenshtein", vec![left.column_term(), right.column_term()])
}

/// As [`levenshtein`], but -1 beyond `threshold`.
pub fn levenshtein_with_threshold(
    left: impl IntoColumn,
    right: impl IntoColumn,
    threshold: i32,
) -> Column {
    jvm("levenshtein", vec![left.column_term(), right.column_term(), plain(threshold)])
}

/// The position where `part` first occurs in `text`, or 0.
pub fn locate(part: impl AsRef<str>, text: impl IntoColumn) -> Column {
    jvm("locate", vec![plain(part.as_ref()), text.column_term(), plain(1)])
}

/// As [`locate`], from position `start` on.
pub fn locate_with_start(part: impl AsRef<str>, text: impl IntoColumn, start: i32) -> Column {
    jvm("locate", vec![plain(part.as_ref()), text.column_term(), plain(start)])
}

/// Fills on the left with `pad` up to `length`, or cuts to it.
pub fn lpad(
    col: impl IntoColumn,
    length: impl IntoColumnOrNumber,
    pad: impl IntoOperand,
) -> Column {
    sql("lpad", vec![col.column_term(), length.number_term(), pad.operand_term()])
}

/// The string without spaces at its start.
pub fn ltrim(col: impl IntoColumn) -> Column {
    jvm("ltrim", vec![col.column_term()])
}

/// The string without any of `chars` at its start.
pub fn ltrim_with_chars(col: impl IntoColumn, chars: impl IntoColumn) -> Column {
    sql("ltrim", vec![chars.column_term(), col.column_term()])
}

/// The string with U+FFFD in place of malformed UTF-8. Needs Spark 4.0.
pub fn make_valid_utf8(col: impl IntoColumn) -> Column {
    jvm("make_valid_utf8", vec![col.column_term()]).since(4, 0, "make_valid_utf8")
}

/// Hides capitals as `X`, small letters as `x` and digits as `n`, unless told otherwise.
pub fn mask(col: impl IntoColumn) -> Mask {
    Mask::new(col.column_term())
}

/// The size of a string or bytes, in bytes.
pub fn octet_length(col: impl IntoColumn) -> Column {
    jvm("octet_length", vec![col.column_term()])
}

/// Writes `replacement` over `text` from `position`.
pub fn overlay(
    text: impl IntoColumn,
    replacement: impl IntoColumn,
    position: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "overlay",
        vec![text.column_term(), replacement.column_term(), position.number_term(), constant(-1)],
    )
}

/// Puts `replacement` in place of `length` characters from `position`.
pub fn overlay_with_length(
    text: impl IntoColumn,
    replacement: impl IntoColumn,
    position: impl IntoColumnOrNumber,
    length: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "overlay",
        vec![
            text.column_term(),
            replacement.column_term(),
            position.number_term(),
            length.number_term(),
        ],
    )
}

/// The position where `part` first occurs in `text`, or 0.
pub fn position(part: impl IntoColumn, text: impl IntoColumn) -> Column {
    jvm("position", vec![part.column_term(), text.column_term()])
}

/// As [`position`], from position `start` on.
pub fn position_with_start(
    part: impl IntoColumn,
    text: impl IntoColumn,
    start: impl IntoColumnOrNumber,
) -> Column {
    jvm("position", vec![part.column_term(), text.column_term(), start.number_term()])
}

/// As [`format_string`], with the pattern in a column.
pub fn printf(format: impl IntoColumn, cols: impl IntoColumns) -> Column {
    jvm("printf", vec![format.column_term(), plain(cols.into_columns())])
}

/// The string in single quotes, with a backslash before any inside. Needs Spark 4.1.
pub fn quote(col: impl IntoColumn) -> Column {
    jvm("quote", vec![col.column_term()]).since(4, 1, "quote")
}

/// Random letters and digits of a constant length. The seed is drawn now. Needs Spark 4.0.
pub fn randstr(length: impl IntoColumnOrNumber) -> Column {
    jvm("randstr", vec![length.number_term(), constant(new_seed())]).since(4, 0, "randstr")
}

/// As [`randstr`], the same on each run with the same partitions. Needs Spark 4.0.
pub fn randstr_with_seed(length: impl IntoColumnOrNumber, seed: i64) -> Column {
    jvm("randstr", vec![length.number_term(), constant(seed)]).since(4, 0, "randstr_with_seed")
}

/// How many times a Java regular expression matches.
pub fn regexp_count(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("regexp_count", vec![text.column_term(), pattern.column_term()])
}

/// A group of the first match, where 0 is the whole; empty without a match.
pub fn regexp_extract(text: impl IntoColumn, pattern: impl AsRef<str>, group: i32) -> Column {
    jvm("regexp_extract", vec![text.column_term(), plain(pattern.as_ref()), plain(group)])
}

/// The first group of every match.
pub fn regexp_extract_all(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("regexp_extract_all", vec![text.column_term(), pattern.column_term()])
}

/// A group of every match, where 0 is the whole.
pub fn regexp_extract_all_with_group(
    text: impl IntoColumn,
    pattern: impl IntoColumn,
    group: impl IntoColumnOrNumber,
) -> Column {
    jvm("regexp_extract_all", vec![text.column_term(), pattern.column_term(), group.number_term()])
}

/// The position where the first match starts, or 0.
pub fn regexp_instr(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("regexp_instr", vec![text.column_term(), pattern.column_term()])
}

/// As [`regexp_instr`], with a group's number for Spark.
pub fn regexp_instr_with_group(
    text: impl IntoColumn,
    pattern: impl IntoColumn,
    group: impl IntoColumnOrNumber,
) -> Column {
    jvm("regexp_instr", vec![text.column_term(), pattern.column_term(), group.number_term()])
}

/// Replaces every match. `$1` in `replacement` stands for the first group.
pub fn regexp_replace(
    text: impl IntoColumn,
    pattern: impl IntoOperand,
    replacement: impl IntoOperand,
) -> Column {
    jvm(
        "regexp_replace",
        vec![text.column_term(), pattern.operand_term(), replacement.operand_term()],
    )
}

/// The first match, or null.
pub fn regexp_substr(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("regexp_substr", vec![text.column_term(), pattern.column_term()])
}

/// The string, `times` times over.
pub fn repeat(col: impl IntoColumn, times: impl IntoColumnOrNumber) -> Column {
    sql("repeat", vec![col.column_term(), times.number_term()])
}

/// The string without any occurrence of `search`.
pub fn replace(text: impl IntoColumn, search: impl IntoColumn) -> Column {
    jvm("replace", vec![text.column_term(), search.column_term()])
}

/// The string with `replacement` for each occurrence of `search`.
pub fn replace_with_replacement(
    text: impl IntoColumn,
    search: impl IntoColumn,
    replacement: impl IntoColumn,
) -> Column {
    jvm("replace", vec![text.column_term(), search.column_term(), replacement.column_term()])
}

/// The last `length` characters.
pub fn right(text: impl IntoColumn, length: impl IntoColumnOrNumber) -> Column {
    jvm("right", vec![text.column_term(), length.number_term()])
}

/// Fills on the right with `pad` up to `length`, or cuts to it.
pub fn rpad(
    col: impl IntoColumn,
    length: impl IntoColumnOrNumber,
    pad: impl IntoOperand,
) -> Column {
    sql("rpad", vec![col.column_term(), length.number_term(), pad.operand_term()])
}

/// The string without spaces at its end.
pub fn rtrim(col: impl IntoColumn) -> Column {
    jvm("rtrim", vec![col.column_term()])
}

/// The string without any of `chars` at its end.
pub fn rtrim_with_chars(col: impl IntoColumn, chars: impl IntoColumn) -> Column {
    sql("rtrim", vec![chars.column_term(), col.column_term()])
}

/// An array of sentences, each an array of words.
pub fn sentences(text: impl IntoColumn) -> Column {
    jvm("sentences", vec![text.column_term(), constant(""), constant("")])
}

/// As [`sentences`], by the rules of a language such as `fr`.
pub fn sentences_with_language(text: impl IntoColumn, language: impl IntoColumn) -> Column {
    jvm("sentences", vec![text.column_term(), language.column_term(), constant("")])
}

/// As [`sentences`], by the rules of a language in a country.
pub fn sentences_with_locale(
    text: impl IntoColumn,
    language: impl IntoColumn,
    country: impl IntoColumn,
) -> Column {
    jvm("sentences", vec![text.column_term(), language.column_term(), country.column_term()])
}

/// A four-character code for how the word sounds in English.
pub fn soundex(col: impl IntoColumn) -> Column {
    jvm("soundex", vec![col.column_term()])
}

/// The pieces between matches of a Java regular expression.
pub fn split(text: impl IntoColumn, pattern: impl IntoOperand) -> Column {
    sql("split", vec![text.column_term(), pattern.operand_term(), constant(-1)])
}

/// As [`split`], into at most `limit` pieces; the last holds the rest.
pub fn split_with_limit(
    text: impl IntoColumn,
    pattern: impl IntoOperand,
    limit: impl IntoColumnOrNumber,
) -> Column {
    sql("split", vec![text.column_term(), pattern.operand_term(), limit.number_term()])
}

/// One of the pieces between delimiters. A negative `part` counts from the end.
pub fn split_part(
    text: impl IntoColumn,
    delimiter: impl IntoColumn,
    part: impl IntoColumnOrNumber,
) -> Column {
    jvm("split_part", vec![text.column_term(), delimiter.column_term(), part.number_term()])
}

/// Whether `text` begins with `prefix`.
pub fn startswith(text: impl IntoColumn, prefix: impl IntoColumn) -> Column {
    jvm("startswith", vec![text.column_term(), prefix.column_term()])
}

/// The string from `position` on. A negative one counts from the end.
pub fn substr(text: impl IntoColumn, position: impl IntoColumnOrNumber) -> Column {
    jvm("substr", vec![text.column_term(), position.number_term()])
}

/// Up to `length` characters from `position`.
pub fn substr_with_length(
    text: impl IntoColumn,
    position: impl IntoColumnOrNumber,
    length: impl IntoColumnOrNumber,
) -> Column {
    jvm("substr", vec![text.column_term(), position.number_term(), length.number_term()])
}

/// Up to `length` characters from `position`. A negative one counts from the end.
pub fn substring(
    text: impl IntoColumn,
    position: impl IntoColumnOrNumber,
    length: impl IntoColumnOrNumber,
) -> Column {
    sql("substring", vec![text.column_term(), position.number_term(), length.number_term()])
}

/// What precedes delimiter number `count`, or follows it when counting back with a negative one.
pub fn substring_index(text: impl IntoColumn, delimiter: impl AsRef<str>, count: i32) -> Column {
    jvm("substring_index", vec![text.column_term(), plain(delimiter.as_ref()), plain(count)])
}

/// The bytes that hexadecimal text stands for.
pub fn to_binary(col: impl IntoColumn) -> Column {
    jvm("to_binary", vec![col.column_term()])
}

/// The bytes that text in `format` stands for.
pub fn to_binary_with_format(col: impl IntoColumn, format: BinaryFormat) -> Column {
    jvm("to_binary", vec![col.column_term(), constant(format.name())])
}

/// Writes a number by a pattern such as `$99.99`.
pub fn to_char(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("to_char", vec![col.column_term(), format.column_term()])
}

/// Writes a number by a pattern such as `$99.99`.
pub fn to_varchar(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("to_varchar", vec![col.column_term(), format.column_term()])
}

/// Reads a decimal by a pattern such as `$99.99`.
pub fn to_number(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("to_number", vec![col.column_term(), format.column_term()])
}

/// Swaps each character of `from` for the one at its position in `to`, or drops it.
pub fn translate(col: impl IntoColumn, from: impl AsRef<str>, to: impl AsRef<str>) -> Column {
    jvm("translate", vec![col.column_term(), plain(from.as_ref()), plain(to.as_ref())])
}

/// The string without spaces at either end.
pub fn trim(col: impl IntoColumn) -> Column {
    jvm("trim", vec![col.column_term()])
}

/// The string without any of `chars` at either end.
pub fn trim_with_chars(col: impl IntoColumn, chars: impl IntoColumn) -> Column {
    sql("trim", vec![chars.column_term(), col.column_term()])
}

/// As [`to_binary`], but null for bad input.
pub fn try_to_binary(col: impl IntoColumn) -> Column {
    jvm("try_to_binary", vec![col.column_term()])
}

/// As [`to_binary_with_format`], but null for bad input.
pub fn try_to_binary_with_format(col: impl IntoColumn, format: BinaryFormat) -> Column {
    jvm("try_to_binary", vec![col.column_term(), constant(format.name())])
}

/// As [`to_number`], but null for bad input.
pub fn try_to_number(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("try_to_number", vec![col.column_term(), format.column_term()])
}

/// The string if it is well-formed UTF-8, and otherwise null. Needs Spark 4.0.
pub fn try_validate_utf8(col: impl IntoColumn) -> Column {
    jvm("try_validate_utf8", vec![col.column_term()]).since(4, 0, "try_validate_utf8")
}

/// The string in upper case.
pub fn ucase(col: impl IntoColumn) -> Column {
    jvm("ucase", vec![col.column_term()])
}

/// The string in upper case.
pub fn upper(col: impl IntoColumn) -> Column {
    jvm("upper", vec![col.column_term()])
}

/// The bytes that Base64 text stands for.
pub fn unbase64(col: impl IntoColumn) -> Column {
    jvm("unbase64", vec![col.column_term()])
}

/// The string if it is well-formed UTF-8, and otherwise an error. Needs Spark 4.0.
pub fn validate_utf8(col: impl IntoColumn) -> Column {
    jvm("validate_utf8", vec![col.column_term()]).since(4, 0, "validate_utf8")
}
