//! A recursive-descent parser for types and schemas in SQL's DDL syntax.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::data_type::extent::MAX_DEPTH;
use super::{DataType, DayTimeField, StructField, StructType, YearMonthField};
use crate::{Error, Result};

/// Parses one type, or else a list of fields.
pub(super) fn parse(text: &str) -> Result<DataType> {
    let (mut as_type, mut as_fields) = (Parser::new(text), Parser::new(text));
    let parsed = as_type.whole(Parser::data_type).or_else(|type_error| {
        let fields = as_fields.whole(Parser::fields).map(DataType::Struct);
        // Report the error of the parse that got further. A single word is taken as a type.
        let lone_word = !text.trim().contains(|c| !is_word(c));
        fields.map_err(|e| if as_type.at > as_fields.at || lone_word { type_error } else { e })
    })?;
    parsed.check().map(|()| parsed)
}

pub(super) fn parse_type(text: &str) -> Result<DataType> {
    Parser::new(text).whole(Parser::data_type)
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

struct Parser<'a> {
    text: &'a str,
    /// Always at the start of a token, or at the end.
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        let mut parser = Self { text, at: 0, depth: 0 };
        parser.advance(0);
        parser
    }

    fn whole<T>(&mut self, parse: fn(&mut Self) -> Result<T>) -> Result<T> {
        let parsed = parse(self)?;
        if self.rest().is_empty() { Ok(parsed) } else { Err(self.expected("a comma or the end")) }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves past `bytes`, and the space and comments after them.
    fn advance(&mut self, bytes: usize) {
        let mut rest = self.rest()[bytes..].trim_start();
        loop {
            rest = if rest.starts_with("--") {
                rest.split_once('\n').map_or("", |(_, after)| after)
            } else if let Some((_, after)) =
                rest.strip_prefix("/*").and_then(|r| r.split_once("*/"))
            {
                after
            } else {
                break;
            }
            .trim_start();
        }
        self.at = self.text.len() - rest.len();
    }

    fn fail(&self, problem: impl Display) -> Error {
        let before = &self.text[..self.at];
        let line = before.matches('\n').count() + 1;
        let head: Vec<char> = before.rsplit('\n').next().unwrap_or_default().chars().collect();
        let shown = &head[head.len().saturating_sub(50)..];
        let tail = self.rest().chars().take_while(|&c| c != '\n').take(30);
        let excerpt: String = shown.iter().copied().chain(tail).collect();
        let (column, gap) = (head.len() + 1, " ".repeat(shown.len()));
        Error::invalid(format!(
            "invalid DDL at line {line}, column {column}: {problem}\n  {excerpt}\n  {gap}^"
        ))
    }

    fn expected(&self, what: impl Display) -> Error {
        let found = match (self.word(), self.rest().chars().next()) {
            (_, None) => "the end".to_owned(),
            ("", Some(symbol)) => format!("`{symbol}`"),
            (word, _) => format!("`{word}`"),
        };
        self.fail(format!("expected {what}, but found {found}"))
    }

    fn word(&self) -> &'a str {
        self.rest().split(|c| !is_word(c)).next().unwrap_or_default()
    }

    /// Consumes a keyword, in any case, or a symbol, and returns whether it was there.
    fn take(&mut self, token: &str) -> bool {
        let found = if token.starts_with(is_word) {
            self.word().eq_ignore_ascii_case(token)
        } else {
            self.rest().starts_with(token)
        };
        if found {
            self.advance(token.len());
        }
        found
    }

    fn require(&mut self, token: &str) -> Result<()> {
        if self.take(token) { Ok(()) } else { Err(self.expected(format!("`{token}`"))) }
    }

    fn number<N>(&mut self, what: &str, range: RangeInclusive<N>) -> Result<N>
    where
        N: std::str::FromStr + PartialOrd + Display,
    {
        let word = self.word();
        let Some(number) = word.parse().ok().filter(|n| range.contains(n)) else {
            return Err(self.expected(format!("{what} from {} to {}", range.start(), range.end())));
        };
        self.advance(word.len());
        Ok(number)
    }

    fn name(&mut self) -> Result<String> {
        if self.rest().starts_with('`') {
            return self.quoted('`');
        }
        let word = self.word();
        if word.chars().all(|c| c.is_ascii_digit()) {
            return Err(self.expected("a name (in backticks, unless it is a plain word)"));
        }
        self.advance(word.len());
        Ok(word.to_owned())
    }

    /// Reads quoted text, starting at the opening quote. A doubled quote stands for one, and only
    /// strings have backslash escapes.
    fn quoted(&mut self, quote: char) -> Result<String> {
        let mut text = String::new();
        let mut rest = &self.rest()[1..];
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            if c == '\\' && quote != '`' {
                rest = unescape(rest, &mut text);
            } else if c != quote {
                text.push(c);
            } else if let Some(after) = rest.strip_prefix(quote) {
                text.push(quote);
                rest = after;
            } else {
                self.advance(self.rest().len() - rest.len());
                return Ok(text);
            }
        }
        Err(self.fail(format!("this {quote} is never closed")))
    }

    fn fields(&mut self) -> Result<StructType> {
        let mut fields = vec![self.field()?];
        while self.take(",") {
            fields.push(self.field()?);
        }
        Ok(StructType::new(fields))
    }

    fn field(&mut self) -> Result<StructField> {
        let name = self.name()?;
        self.take(":");
        let mut field = StructField::new(name, self.data_type()?);
        if self.take("NOT") {
            self.require("NULL")?;
            field = field.with_nullable(false);
        }
        if self.take("COMMENT") {
            let quote = self.rest().chars().next().filter(|c| matches!(c, '\'' | '"'));
            let quote = quote.ok_or_else(|| self.expected("a quoted comment"))?;
            field = field.with_comment(self.quoted(quote)?);
        }
        Ok(field)
    }

    fn data_type(&mut self) -> Result<DataType> {
        let (start, word) = (self.at, self.word());
        self.advance(word.len());
        Ok(match word.to_ascii_lowercase().as_str() {
            "void" => DataType::Null,
            "boolean" => DataType::Boolean,
            "tinyint" | "byte" => DataType::Byte,
            "smallint" | "short" => DataType::Short,
            "int" | "integer" => DataType::Integer,
            "bigint" | "long" => DataType::Long,
            "float" | "real" => DataType::Float,
            "double" => DataType::Double,
            "decimal" | "dec" | "numeric" => self.decimal()?,
            "string" if self.take("COLLATE") => self.collation()?,
            "string" => DataType::String,
            "char" | "character" => DataType::Char(self.length()?),
            "varchar" => DataType::Varchar(self.length()?),
            "binary" => DataType::Binary,
            "date" => DataType::Date,
            "timestamp" if self.zone("WITHOUT")? => DataType::TimestampNtz,
            "timestamp" if self.zone("WITH")? => DataType::Timestamp,
            "timestamp" | "timestamp_ltz" => DataType::Timestamp,
            "timestamp_ntz" => DataType::TimestampNtz,
            "time" => self.time()?,
            "interval" => self.interval()?,
            "variant" => DataType::Variant,
            kind @ ("array" | "map" | "struct") => self.nested(kind)?,
            _ => {
                self.at = start;
                return Err(self.expected("a type, such as INT, STRING or ARRAY<DOUBLE>"));
            }
        })
    }

    fn nested(&mut self, kind: &str) -> Result<DataType> {
        if self.depth == MAX_DEPTH {
            return Err(self.fail(format!("types nest {MAX_DEPTH} deep at most")));
        }
        self.depth += 1;
        self.require("<")?;
        let nested = match kind {
            "array" => DataType::array(self.data_type()?),
            "map" => {
                let key = self.data_type()?;
                self.require(",")?;
                DataType::map(key, self.data_type()?)
            }
            _ if self.rest().starts_with('>') => StructType::default().into(),
            _ => self.fields()?.into(),
        };
        self.require(">")?;
        self.depth -= 1;
        Ok(nested)
    }

    fn decimal(&mut self) -> Result<DataType> {
        if !self.take("(") {
            return Ok(DataType::decimal(10, 0));
        }
        let precision = self.number("a precision", 1..=38)?;
        let scale = if self.take(",") { self.number("a scale", 0..=precision)? } else { 0 };
        self.require(")")?;
        Ok(DataType::decimal(precision, scale))
    }

    fn length(&mut self) -> Result<u32> {
        self.require("(")?;
        let length = self.number("a length", 0..=i32::MAX as u32)?;
        self.require(")")?;
        Ok(length)
    }

    fn collation(&mut self) -> Result<DataType> {
        let mut name = self.name()?;
        while self.take(".") {
            name = self.name()?;
        }
        // A locale's name has a case of its own, which only Spark knows.
        let upper = name.to_ascii_uppercase();
        let is_locale = !upper.starts_with("UTF8_") && !upper.starts_with("UNICODE");
        Ok(DataType::CollatedString(if is_locale { name } else { upper }))
    }

    /// Takes `WITHOUT TIME ZONE` or `WITH LOCAL TIME ZONE`.
    fn zone(&mut self, first: &str) -> Result<bool> {
        let found = self.take(first);
        if found {
            let words = &["LOCAL", "TIME", "ZONE"][usize::from(first == "WITHOUT")..];
            words.iter().try_for_each(|word| self.require(word))?;
        }
        Ok(found)
    }

    fn time(&mut self) -> Result<DataType> {
        let mut digits = 6;
        if self.take("(") {
            digits = self.number("a precision", 0..=9)?;
            self.require(")")?;
        }
        self.zone("WITHOUT")?;
        Ok(DataType::Time(digits))
    }

    fn interval(&mut self) -> Result<DataType> {
        use {DayTimeField::*, YearMonthField::*};
        Ok(if let Some((start, end)) = self.span(&[Year, Month])? {
            DataType::YearMonthInterval(start, end)
        } else if let Some((start, end)) = self.span(&[Day, Hour, Minute, Second])? {
            DataType::DayTimeInterval(start, end)
        } else {
            DataType::CalendarInterval
        })
    }

    fn span<F: Copy + Display>(&mut self, fields: &[F]) -> Result<Option<(F, F)>> {
        let Some(first) = fields.iter().position(|f| self.take(&f.to_string())) else {
            return Ok(None);
        };
        if !self.take("TO") {
            return Ok(Some((fields[first], fields[first])));
        }
        match fields[first + 1..].iter().find(|f| self.take(&f.to_string())) {
            Some(&last) => Ok(Some((fields[first], last))),
            None => Err(self.expected(format!("a smaller unit than {}", fields[first]))),
        }
    }
}

/// Appends to `out` the character that follows a backslash, and returns the remaining text.
fn unescape<'a>(rest: &'a str, out: &mut String) -> &'a str {
    let code = |from: usize, to: usize, radix| {
        let digits = rest.get(from..to).filter(|d| d.chars().all(|c| c.is_digit(radix)))?;
        Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, to))
    };
    let Some(first) = rest.chars().next() else { return rest };
    let coded = match first {
        'u' => code(1, 5, 16),
        'U' => code(1, 9, 16),
        '0' | '1' => code(0, 3, 8),
        _ => None,
    };
    let plain = match first {
        '0' => '\0',
        'b' => '\u{8}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'Z' => '\u{1a}',
        other => other,
    };
    // These two stay escaped, for the sake of LIKE patterns.
    if matches!(first, '%' | '_') {
        out.push('\\');
    }
    let (c, length) = coded.unwrap_or((plain, first.len_utf8()));
    out.push(c);
    &rest[length..]
}
