//! JSON text to a variant. `serde_json` checks the text, but would round its decimals to floats.

use std::collections::HashMap;

use serde::de::IgnoredAny;

use super::format::*;
use crate::types::Decimal;
use crate::{Error, Result};

/// Returns the encoded value and its metadata.
pub(super) fn from_json(text: &str) -> Result<(Vec<u8>, Vec<u8>)> {
    serde_json::from_str::<IgnoredAny>(text).map_err(unparsable)?;
    let mut encoder = Encoder { rest: text, keys: Vec::new(), ids: HashMap::new() };
    let mut value = Vec::new();
    encoder.value(&mut value, 0)?;

    let names = encoder.keys.concat();
    let size = width(names.len().max(encoder.keys.len()))?;
    let mut metadata = vec![VERSION | (size - 1) << 6];
    let ends = encoder.keys.iter().scan(0, |end, key| {
        *end += key.len();
        Some(*end)
    });
    put([encoder.keys.len(), 0].into_iter().chain(ends), size, &mut metadata);
    metadata.extend(names.bytes());
    Ok((value, metadata))
}

fn unparsable(error: impl Into<anyhow::Error>) -> Error {
    Error::wrap(crate::ErrorKind::InvalidArgument, error)
}

/// How many bytes hold numbers up to `largest`.
fn width(largest: usize) -> Result<u8> {
    let largest = u32::try_from(largest).map_err(|_| Error::invalid("it is over 4 GiB"))?;
    Ok((largest | 1).ilog2() as u8 / 8 + 1)
}

fn put(numbers: impl IntoIterator<Item = usize>, width: u8, out: &mut Vec<u8>) {
    out.extend(numbers.into_iter().flat_map(|n| n.to_le_bytes().into_iter().take(width.into())));
}

/// Walks text that is known to be JSON.
struct Encoder<'a> {
    rest: &'a str,
    keys: Vec<String>,
    ids: HashMap<String, usize>,
}

impl<'a> Encoder<'a> {
    /// The next byte that is neither space nor a separator.
    fn peek(&mut self) -> Option<u8> {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r', ',', ':']);
        self.rest.bytes().next()
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    fn string(&mut self) -> Result<String> {
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter();
        let string = strings.next().transpose().map_err(unparsable)?.unwrap_or_default();
        self.take(strings.byte_offset());
        Ok(string)
    }

    fn key(&mut self) -> Result<usize> {
        let key = self.string()?;
        Ok(*self.ids.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() - 1
        }))
    }

    fn value(&mut self, out: &mut Vec<u8>, depth: usize) -> Result<()> {
        let Some(b'[' | b'{') = self.peek() else { return self.scalar(out) };
        if depth == MAX_DEPTH {
            return Err(Error::invalid(format!("it nests over {MAX_DEPTH} deep")));
        }
        let is_object = self.take(1) == "{";
        let (mut members, mut data) = (Vec::new(), Vec::new());
        while !matches!(self.peek(), Some(b']' | b'}')) {
            members.push((if is_object { self.key()? } else { 0 }, data.len()));
            self.value(&mut data, depth + 1)?;
        }
        self.take(1);
        self.container(is_object, members, data, out)
    }

    /// Each member is its key's id, and where it starts in `data`.
    fn container(
        &self,
        is_object: bool,
        mut members: Vec<(usize, usize)>,
        data: Vec<u8>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let (large, offset_width) = (u8::from(members.len() > 255), width(data.len())?);
        let mut id_width = 0;
        if is_object {
            // Spark searches the keys in the order of Java's strings.
            members
                .sort_by(|a, b| self.keys[a.0].encode_utf16().cmp(self.keys[b.0].encode_utf16()));
            if let Some(pair) = members.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                return Err(Error::invalid(format!(
                    "the key {:?} is repeated",
                    self.keys[pair[0].0]
                )));
            }
            id_width = width(members.iter().map(|member| member.0).max().unwrap_or(0))?;
            out.push(OBJECT | (offset_width - 1) << 2 | (id_width - 1) << 4 | large << 6);
        } else {
            out.push(ARRAY | (offset_width - 1) << 2 | large << 4);
        }
        put([members.len()], 1 + 3 * large, out);
        put(members.iter().map(|member| member.0), id_width, out);
        put(members.iter().map(|member| member.1).chain([data.len()]), offset_width, out);
        out.extend(data);
        Ok(())
    }

    fn scalar(&mut self, out: &mut Vec<u8>) -> Result<()> {
        if self.rest.starts_with('"') {
            let text = self.string()?;
            if text.len() < 64 {
                out.push(SHORT_STRING | (text.len() as u8) << 2);
            } else {
                out.push(PRIMITIVE | STRING << 2);
                put([text.len()], width(text.len())?.max(4), out);
            }
            out.extend(text.bytes());
            return Ok(());
        }
        let end = self.rest.find([' ', '\t', '\n', '\r', ',', ']', '}']);
        let (kind, bytes) = match self.take(end.unwrap_or(self.rest.len())) {
            "null" => (NULL, Vec::new()),
            "true" => (TRUE, Vec::new()),
            "false" => (FALSE, Vec::new()),
            digits => number(digits)?,
        };
        out.push(PRIMITIVE | kind << 2);
        out.extend(bytes);
        Ok(())
    }
}

/// The narrowest kind that holds the number, and its bytes.
fn number(text: &str) -> Result<(u8, Vec<u8>)> {
    if let Ok(whole) = text.parse::<i64>() {
        let fits = |step: &u8| matches!(whole >> ((8 << step) - 1), 0 | -1);
        let step = (0..3).find(fits).unwrap_or(3);
        return Ok((INT8 + step, whole.to_le_bytes()[..1 << step].to_vec()));
    }
    match text.parse::<Decimal>() {
        Ok(exact) if !text.contains(['e', 'E']) => {
            let step = u8::from(exact.precision() > 9) + u8::from(exact.precision() > 18);
            let digits = &exact.unscaled().to_le_bytes()[..4 << step];
            Ok((DECIMAL32 + step, [&[exact.scale()], digits].concat()))
        }
        _ => Ok((DOUBLE, text.parse::<f64>().map_err(unparsable)?.to_le_bytes().to_vec())),
    }
}
