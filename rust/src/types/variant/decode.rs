//! A variant to JSON text. Its bytes may be anything, so each step gives `None` on damage.

use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::{DateTime, TimeDelta};
use serde_json::Value as Json;

use super::format::*;
use crate::types::Decimal;

/// Each use of a key repeats it, so a small variant can stand for any amount of text.
const MAX_JSON_BYTES: usize = 1 << 30;

pub(super) fn to_json(value: &[u8], metadata: &[u8]) -> Option<String> {
    let budget = value.len();
    let mut decoder = Decoder { metadata, out: String::new(), budget };
    (metadata.first()? & 0xf == VERSION).then_some(())?;
    decoder.value(value, 0)?;
    Some(decoder.out)
}

/// The `index`th of the unsigned numbers that are each `width` bytes.
fn unsigned(bytes: &[u8], width: usize, index: usize) -> Option<usize> {
    let bytes = bytes.get(index * width..)?.get(..width)?;
    Some(bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

fn signed(bytes: &[u8], width: usize) -> Option<i128> {
    let (&top, rest) = bytes.get(..width)?.split_last()?;
    Some(rest.iter().rev().fold((top as i8).into(), |number, &byte| number << 8 | i128::from(byte)))
}

fn quoted(bytes: &[u8]) -> String {
    Json::from(String::from_utf8_lossy(bytes)).to_string()
}

struct Decoder<'a> {
    metadata: &'a [u8],
    out: String,
    /// The bytes that no value has used yet. Counting them stops damaged offsets from repeating
    /// subtrees and long strings.
    budget: usize,
}

impl Decoder<'_> {
    fn key(&self, id: usize) -> Option<String> {
        let (&header, table) = self.metadata.split_first()?;
        let width = usize::from(header >> 6) + 1;
        let count = unsigned(table, width, 0).filter(|&count| id < count)?;
        let span = unsigned(table, width, id + 1)?..unsigned(table, width, id + 2)?;
        Some(quoted(table.get((count + 2) * width..)?.get(span)?))
    }

    fn value(&mut self, bytes: &[u8], depth: usize) -> Option<()> {
        let (&header, body) = bytes.split_first()?;
        let is_sized = header & 3 == PRIMITIVE && matches!(header >> 2, BINARY | STRING);
        let size = if is_sized { unsigned(body, 4, 0)? } else { 0 };
        self.budget = self.budget.checked_sub(1 + size)?;
        (self.out.len() < MAX_JSON_BYTES).then_some(())?;
        let info = usize::from(header >> 2);
        let (brackets, large, id_width) = match header & 3 {
            OBJECT => (['{', '}'], info >> 4 & 1, (info >> 2 & 3) + 1),
            ARRAY => (['[', ']'], info >> 2 & 1, 0),
            _ => return scalar(header, body).map(|text| self.out += &text),
        };
        (depth < MAX_DEPTH).then_some(())?;
        let (count_width, offset_width) = (1 + 3 * large, (info & 3) + 1);
        let count = unsigned(body, count_width, 0)?;
        let (ids, rest) = body[count_width..].split_at_checked(count * id_width)?;
        let (offsets, data) = rest.split_at_checked((count + 1) * offset_width)?;
        self.out.push(brackets[0]);
        for index in 0..count {
            self.out += if index > 0 { "," } else { "" };
            if id_width > 0 {
                self.out += &(self.key(unsigned(ids, id_width, index)?)? + ":");
            }
            self.value(data.get(unsigned(offsets, offset_width, index)?..)?, depth + 1)?;
        }
        self.out.push(brackets[1]);
        Some(())
    }
}

fn scalar(header: u8, body: &[u8]) -> Option<String> {
    let kind = header >> 2;
    if header & 3 == SHORT_STRING {
        return Some(quoted(body.get(..kind.into())?));
    }
    let sized = || body.get(4..)?.get(..unsigned(body, 4, 0)?);
    Some(match kind {
        NULL => "null".into(),
        TRUE => "true".into(),
        FALSE => "false".into(),
        INT8..=INT64 => signed(body, 1 << (kind - INT8))?.to_string(),
        FLOAT => float(format!("{:?}", f32::from_le_bytes(*body.first_chunk()?))),
        DOUBLE => float(format!("{:?}", f64::from_le_bytes(*body.first_chunk()?))),
        DECIMAL32..=DECIMAL128 => {
            let (&scale, digits) = body.split_first()?;
            Decimal::new(signed(digits, 4 << (kind - DECIMAL32))?, scale)
                .ok()?
                .normalize()
                .to_string()
        }
        DATE => {
            let days = TimeDelta::try_days(signed(body, 4)? as i64)?;
            format!("\"{}\"", DateTime::UNIX_EPOCH.checked_add_signed(days)?.date_naive())
        }
        TIMESTAMP | TIMESTAMP_NTZ => {
            let time = DateTime::from_timestamp_micros(signed(body, 8)? as i64)?;
            let text = time.format("%Y-%m-%d %H:%M:%S%.6f").to_string();
            let zone = if kind == TIMESTAMP { "+00:00" } else { "" };
            format!("\"{}{zone}\"", text.trim_end_matches('0').trim_end_matches('.'))
        }
        BINARY => format!("\"{}\"", BASE64_STANDARD.encode(sized()?)),
        STRING => quoted(sized()?),
        UUID => {
            let hex = format!("{:032x}", u128::from_be_bytes(*body.first_chunk()?));
            format!(
                "\"{}\"",
                [0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &hex[part]).join("-")
            )
        }
        _ => return None,
    })
}

/// JSON has no such numbers, so they become text, as in Spark.
fn float(text: String) -> String {
    match text.as_str() {
        "NaN" | "inf" | "-inf" => format!("\"{}\"", text.replace("inf", "Infinity")),
        _ => text,
    }
}
