# Strings and bytes. Positions count from 1.

ascii(col) -- The code of the first character.
  ("s")
base64(col) -- The bytes as Base64 text.
  ("bytes")
bit_length(col) -- The size of a string or bytes, in bits.
  ("s")
btrim(col) -- The string without spaces at either end.
  ("s")
btrim_with_chars(col, chars) -- The string without any of `chars` at either end.
  ("s", lit("SLa "))
%T(code: num) -- The character with this code, taken modulo 256. for each char chr
  (col("j") + 64)
%T(col) -- The number of characters in a string, or of bytes in binary. for each char_length character_length length
  ("s")
collate(col, collation: str) @4.0 -- Makes the string compare by the named collation, such as `UTF8_LCASE`.
  ("s", "UTF8_LCASE")
collation(col) @4.0 -- The name of the string's collation.
  ("s")
concat_ws(separator: str, cols: cols) -- Joins strings, and the strings in arrays, with a separator. Nulls are skipped.
  ("-", ("s", "t", "words"))
contains(text, part) -- Whether `part` occurs in `text`.
  ("s", "t")
decode(col, charset: str) -- Reads bytes as text in a character set, such as `ISO-8859-1`.
  ("bytes", "ISO-8859-1")
elt(index: num, cols: rest) = jvm:elt(prepend([index], cols)) -- The one of `cols` at position `index`.
  ("k", ("s", "t", "g"))
encode(col, charset: str) -- Writes text as bytes in a character set, such as `UTF-16BE`.
  ("s", "UTF-16BE")
endswith(text, suffix) -- Whether `text` ends with `suffix`.
  ("s", lit("SQL"))
find_in_set(item, list) -- The position of `item` in a comma-separated list, or 0.
  (lit("c"), "s")
format_number(col, places: i32) -- The number with commas between thousands, and `places` decimals.
  (col("x") * 1000, 1)
format_string(format: str, cols: cols) -- Fills a pattern as Java's `String.format` does.
  ("%s=%03d", ("t", "j"))
initcap(col) -- Each word with a capital first letter, and the rest in lower case.
  ("s")
instr(text, part: val) = sql -- The position where `part` first occurs in `text`, or 0.
  ("s", "a")
  ("s", col("t"))
is_valid_utf8(col) @4.0 -- Whether the string's bytes are well-formed UTF-8.
  ("broken")
%T(col) -- The string in lower case. for each lcase lower
  ("s")
left(text, length: num) -- The first `length` characters.
  ("s", "j")
levenshtein(left, right) -- The fewest one-character edits that turn one string into the other.
  ("s", "t")
levenshtein_with_threshold(left, right, threshold: i32) -- As [`levenshtein`], but -1 beyond `threshold`.
  ("s", "t", 5)
locate(part: str, text) = jvm:locate(part, text, plain(1)) -- The position where `part` first occurs in `text`, or 0.
  (",", "s")
locate_with_start(part: str, text, start: i32) -- As [`locate`], from position `start` on.
  (",", "s", 3)
lpad(col, length: num, pad: val) = sql -- Fills on the left with `pad` up to `length`, or cuts to it.
  ("t", 6, "*-")
  ("t", "j", col("g")) => ("t", col("j"), col("g"))
ltrim(col) -- The string without spaces at its start.
  ("s")
ltrim_with_chars(col, chars) = sql:ltrim(chars, col) -- The string without any of `chars` at its start.
  ("s", lit("SLa "))
make_valid_utf8(col) @4.0 -- The string with U+FFFD in place of malformed UTF-8.
  ("broken")
mask(col) -> Mask = rust:Mask::new(col) -- Hides capitals as `X`, small letters as `x` and digits as `n`, unless told otherwise.
  (lit("Ab-12"))
  (lit("Ab-12")).upper('U').lower('l').digit('#').other('_') => (lit("Ab-12"), lit("U"), lit("l"), lit("#"), lit("_"))
  (lit("Ab-12")).digit(None) => (lit("Ab-12"), digitChar=lit(None))
octet_length(col) -- The size of a string or bytes, in bytes.
  ("s")
overlay(text, replacement, position: num) = jvm:overlay(text, replacement, position, constant(-1)) -- Writes `replacement` over `text` from `position`.
  ("s", "t", 2)
overlay_with_length(text, replacement, position: num, length: num) -- Puts `replacement` in place of `length` characters from `position`.
  ("s", "t", 2, "j")
position(part, text) -- The position where `part` first occurs in `text`, or 0.
  ("t", "s")
position_with_start(part, text, start: num) -- As [`position`], from position `start` on.
  ("t", "s", "j")
printf(format, cols: cols) -- As [`format_string`], with the pattern in a column.
  (lit("%s=%03d"), ("t", "j"))
quote(col) @4.1 -- The string in single quotes, with a backslash before any inside.
  (lit("it's"))
randstr(length: num) @4.0 = jvm:randstr(length, constant(new_seed())) -- Random letters and digits of a constant length. The seed is drawn now.
  (6).rlike("^[A-Za-z0-9]{6}$").alias("fits")
randstr_with_seed(length: num, seed: i64) @4.0 = jvm:randstr(length, constant(seed)) -- As [`randstr`], the same on each run with the same partitions.
  (6, 42)
regexp_count(text, pattern) -- How many times a Java regular expression matches.
  ("s", lit("[a-z]+"))
regexp_extract(text, pattern: str, group: i32) -- A group of the first match, where 0 is the whole; empty without a match.
  ("s", "([a-z])([a-z]+)", 2)
regexp_extract_all(text, pattern) -- The first group of every match.
  ("s", lit("([a-z])([a-z])"))
regexp_extract_all_with_group(text, pattern, group: num) -- A group of every match, where 0 is the whole.
  ("s", lit("([a-z])([a-z])"), 2)
regexp_instr(text, pattern) -- The position where the first match starts, or 0.
  ("s", lit("([a-z])([a-z])"))
regexp_instr_with_group(text, pattern, group: num) -- As [`regexp_instr`], with a group's number for Spark.
  ("s", lit("([a-z])([a-z])"), 2)
regexp_replace(text, pattern: val, replacement: val) -- Replaces every match. `$1` in `replacement` stands for the first group.
  ("s", "([a-c])", "<$1>")
  ("s", col("t"), col("g"))
regexp_substr(text, pattern) -- The first match, or null.
  ("s", lit("[a-z]{2,}"))
repeat(col, times: num) = sql -- The string, `times` times over.
  ("t", 2)
  ("t", "k")
replace(text, search) -- The string without any occurrence of `search`.
  ("s", "t")
replace_with_replacement(text, search, replacement) -- The string with `replacement` for each occurrence of `search`.
  ("s", "t", "g")
right(text, length: num) -- The last `length` characters.
  ("s", "j")
rpad(col, length: num, pad: val) = sql -- Fills on the right with `pad` up to `length`, or cuts to it.
  ("t", 6, "*-")
rtrim(col) -- The string without spaces at its end.
  ("s")
rtrim_with_chars(col, chars) = sql:rtrim(chars, col) -- The string without any of `chars` at its end.
  ("s", lit("SLc "))
sentences(text) = jvm:sentences(text, constant(""), constant("")) -- An array of sentences, each an array of words.
  (lit("Hi there. Go on!"))
sentences_with_language(text, language) = jvm:sentences(text, language, constant("")) -- As [`sentences`], by the rules of a language such as `fr`.
  (lit("Hi there. Go on!"), lit("fr"))
sentences_with_locale(text, language, country) -- As [`sentences`], by the rules of a language in a country.
  (lit("Hi there. Go on!"), lit("fr"), lit("CA"))
soundex(col) -- A four-character code for how the word sounds in English.
  ("t")
split(text, pattern: val) = sql:split(text, pattern, constant(-1)) -- The pieces between matches of a Java regular expression.
  ("s", "[ ,]")
  ("s", col("t"))
split_with_limit(text, pattern: val, limit: num) = sql -- As [`split`], into at most `limit` pieces; the last holds the rest.
  ("s", "[ ,]", 2)
split_part(text, delimiter, part: num) -- One of the pieces between delimiters. A negative `part` counts from the end.
  ("s", "t", "k")
startswith(text, prefix) -- Whether `text` begins with `prefix`.
  ("s", lit("Sp"))
substr(text, position: num) -- The string from `position` on. A negative one counts from the end.
  ("s", "j")
substr_with_length(text, position: num, length: num) -- Up to `length` characters from `position`.
  ("s", "j", "k")
substring(text, position: num, length: num) = sql -- Up to `length` characters from `position`. A negative one counts from the end.
  ("s", 2, 3)
  ("s", "j", "k")
substring_index(text, delimiter: str, count: i32) -- What precedes delimiter number `count`, or follows it when counting back with a negative one.
  ("s", ",", 2)
to_binary(col) -- The bytes that hexadecimal text stands for.
  (lit("4142"))
to_binary_with_format(col, format: BinaryFormat) = jvm:to_binary(col, constant(format)) -- The bytes that text in `format` stands for.
  (lit("4142"), BinaryFormat::%T) => (lit("4142"), lit("%T".lower())) for each Hex Base64 Utf8
%T(col, format) -- Writes a number by a pattern such as `$99.99`. for each to_char to_varchar
  ("price", lit("$999.99"))
to_number(col, format) -- Reads a decimal by a pattern such as `$99.99`.
  (lit("$12.50"), lit("$99.99"))
translate(col, from: str, to: str) -- Swaps each character of `from` for the one at its position in `to`, or drops it.
  ("s", "ap,", "41")
trim(col) -- The string without spaces at either end.
  ("s")
trim_with_chars(col, chars) = sql:trim(chars, col) -- The string without any of `chars` at either end.
  ("s", lit("SLa "))
try_to_binary(col) -- As [`to_binary`], but null for bad input.
  ("g")
try_to_binary_with_format(col, format: BinaryFormat) = jvm:try_to_binary(col, constant(format)) -- As [`to_binary_with_format`], but null for bad input.
  ("t", BinaryFormat::Base64) => ("t", lit("base64"))
try_to_number(col, format) -- As [`to_number`], but null for bad input.
  (col("i").cast("string"), lit("9"))
try_validate_utf8(col) @4.0 -- The string if it is well-formed UTF-8, and otherwise null.
  ("broken")
%T(col) -- The string in upper case. for each ucase upper
  ("s")
unbase64(col) -- The bytes that Base64 text stands for.
  (lit("AP9B"))
validate_utf8(col) @4.0 -- The string if it is well-formed UTF-8, and otherwise an error.
  ("s")
