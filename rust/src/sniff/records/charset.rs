//! Detects a file's encoding, and decodes its lines.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// The detector gains nothing from more text than this.
const DETECTOR_BYTES: usize = 64 << 10;

/// The magic numbers of formats that people mistake for text, each with its remedy.
const OTHER_FORMATS: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a zip file or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "a workbook; save the sheet as CSV"),
    (b"PAR1\x15", "Parquet; read it with `parquet`"),
    (b"%PDF-", "a PDF document; export its table as CSV"),
    (b"\x1F\x8B", "compressed with gzip; end its name with .gz"),
    (b"\x28\xB5\x2F\xFD", "compressed with Zstandard; end its name with .zst"),
    (b"\xFF\xFE\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32; save it as UTF-8"),
];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Charset {
    pub(crate) encoding: &'static Encoding,
    /// The encoding for those lines of a UTF-8 file that are not valid UTF-8.
    pub(crate) fallback: Option<&'static Encoding>,
}

impl Charset {
    pub(crate) fn named(encoding: &str, fallback: Option<&str>) -> Result<Self> {
        let encoding = by_label(encoding)?;
        let fallback = fallback.map(by_label).transpose()?.filter(|_| encoding == UTF_8);
        Ok(Self { encoding, fallback })
    }

    /// The width of a code unit in bytes.
    pub(crate) fn unit(self) -> usize {
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE { 2 } else { 1 }
    }

    /// Returns LF or CR if `bytes` start with one of them in this encoding.
    pub(crate) fn line_end(self, bytes: &[u8]) -> Option<u8> {
        let byte = match *bytes {
            [low, 0, ..] if self.encoding == UTF_16LE => low,
            [0, low, ..] if self.encoding == UTF_16BE => low,
            [byte, ..] if self.unit() == 1 => byte,
            _ => return None,
        };
        matches!(byte, b'\n' | b'\r').then_some(byte)
    }

    /// Appends a decoded line to `text`, and returns whether all its bytes were valid.
    pub(crate) fn decode(self, line: &[u8], text: &mut String) -> bool {
        let strictly = |encoding: &'static Encoding| {
            encoding.decode_without_bom_handling_and_without_replacement(line)
        };
        let decoded = strictly(self.encoding).or_else(|| strictly(self.fallback?));
        let is_valid = decoded.is_some();
        text.push_str(
            &decoded.unwrap_or_else(|| self.encoding.decode_without_bom_handling(line).0),
        );
        is_valid
    }
}

/// Looks up an encoding. Stateful ones are refused, because lines are decoded one at a time.
fn by_label(label: &str) -> Result<&'static Encoding> {
    let label = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => label,
    };
    let found = Encoding::for_label_no_replacement(label.as_bytes());
    found.filter(|&encoding| encoding != encoding_rs::ISO_2022_JP).ok_or_else(|| {
        Error::invalid(format!(
            "the encoding {label:?} can't be read; name one such as UTF-8, UTF-16LE, windows-1252 \
             or Shift_JIS"
        ))
    })
}

pub(crate) struct Detected {
    pub(crate) encoding: &'static Encoding,
    /// The length of the byte-order mark.
    pub(crate) mark: usize,
    /// If the code page is a guess, a word whose decoding depends on it, for the user to check.
    pub(crate) uncertain_word: Option<String>,
}

/// A byte-order mark takes precedence over `given`. With a `fallback`, no code page is guessed.
pub(crate) fn detect(head: &[u8], given: Option<&str>, fallback: Option<&str>) -> Result<Detected> {
    let sure = |encoding, mark| Ok(Detected { encoding, mark, uncertain_word: None });
    let given = given.map(by_label).transpose()?;
    let fallback = fallback.map(by_label).transpose()?;
    if let Some((_, what)) = OTHER_FORMATS.iter().find(|(start, _)| head.starts_with(start)) {
        return Err(Error::invalid(format!("it is {what}")));
    }
    if let Some((encoding, mark)) = Encoding::for_bom(head) {
        return sure(encoding, mark);
    }
    if let Some(encoding) = given.or_else(|| unmarked_utf16(head)) {
        return sure(encoding, 0);
    }
    let start = &head[..head.len().min(4096)];
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=25 | 28 | 29);
    if start.iter().filter(is_control).count() > 4 + start.len() / 50 {
        return Err(Error::invalid("it is not text; if it is, name its `encoding`"));
    }
    if is_mostly_utf8(head) {
        return sure(UTF_8, 0);
    }
    match fallback {
        Some(encoding) => sure(encoding, 0),
        None => Ok(code_page(head)),
    }
}

/// Detects UTF-16 without a byte-order mark: its ASCII characters all have a zero byte on the same
/// side.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head[..head.len().min(4096)].chunks_exact(2);
    let ascii = |low: usize| pairs.clone().filter(|p| p[low] != 0 && p[1 - low] == 0).count();
    let (little, big) = (ascii(0), ascii(1));
    let is_common = little.max(big) * 5 > pairs.len() && little.max(big) > 4 * little.min(big) + 1;
    is_common.then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

/// A file with a few invalid bytes still counts as UTF-8, and the lines with those bytes become
/// errors.
fn is_mostly_utf8(head: &[u8]) -> bool {
    if str::from_utf8(head).is_ok() {
        return true;
    }
    let (mut valid, mut stray) = (0, 0);
    for chunk in head.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    valid >= 2 * stray
}

/// Guesses the legacy code page of text that is not UTF-8.
fn code_page(head: &[u8]) -> Detected {
    let words = head.split(|byte| byte.is_ascii_whitespace() || b",;\"".contains(byte));
    let Some(word) = words.filter(|word| !word.is_ascii()).find(|word| !is_western(word)) else {
        return Detected { encoding: WINDOWS_1252, mark: 0, uncertain_word: None };
    };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut fed = 0;
    for line in head.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|l| !l.is_ascii()) {
        if fed < DETECTOR_BYTES {
            detector.feed(line, false);
            fed += line.len();
        }
    }
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let word: Cow<str> = encoding.decode_without_bom_handling(word).0;
    Detected { encoding, mark: 0, uncertain_word: Some(word.chars().take(30).collect()) }
}

/// Whether each non-ASCII byte is a currency sign or a punctuation mark of Windows-1252, in a
/// plausible position. The detector goes by letters, and would take the `£` of an amount for a
/// Polish `Ł`.
fn is_western(word: &[u8]) -> bool {
    word.iter().enumerate().all(|(i, byte)| {
        let (before, after) = (i.checked_sub(1).map(|i| &word[i]), word.get(i + 1));
        let touches = |test: fn(&u8) -> bool| before.is_some_and(test) || after.is_some_and(test);
        match byte {
            0..0x80 | 0xA0 => true,
            // € £ ¥
            0x80 | 0xA3 | 0xA5 => !touches(|b| b.is_ascii_alphabetic() || *b > 0xA0),
            // Curly quotes, dashes and the ellipsis.
            0x85 | 0x91..=0x94 | 0x96 | 0x97 => !touches(|b| !b.is_ascii()),
            _ => false,
        }
    })
}
