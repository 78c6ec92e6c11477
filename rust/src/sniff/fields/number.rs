//! Parses numbers as people and spreadsheets write them: with thousands separators, currencies, and
//! brackets for negatives.

use std::borrow::Cow;

use super::text::to_half_width;
use crate::sniff::report::DecimalMark;

/// Longer signs come before those that they contain.
const CURRENCIES: [&str; 24] = [
    "US$", "R$", "A$", "C$", "£", "$", "€", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫", "฿", "USD",
    "EUR", "GBP", "JPY", "CHF", "kr", "zł", "Kč",
];
const MAX_DIGITS: u32 = 38;

/// A parsed number, whose value is `digits` times ten to the power `exponent`, and how it was
/// written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Number {
    digits: i128,
    exponent: i32,
    /// Whether it had digits beyond those that are kept.
    pub(crate) is_rounded: bool,
    pub(crate) currency: Option<&'static str>,
    pub(crate) has_fraction: bool,
    pub(crate) has_exponent: bool,
    /// Whether reading it as a number would lose something, as with `007` or `+442079460000`.
    pub(crate) is_code: bool,
    /// Whether it is as likely to be a code as a number, as `12E3` and `123 456 789` are.
    pub(crate) may_be_code: bool,
}

impl Number {
    pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        let bytes = text.as_bytes();
        if (1..19).contains(&bytes.len()) && bytes.iter().all(u8::is_ascii_digit) {
            let digits = bytes.iter().fold(0, |n, digit| n * 10 + i64::from(digit - b'0')).into();
            let is_code = bytes[0] == b'0' && bytes.len() > 1;
            return Some(Self { digits, is_code, ..Self::default() });
        }
        let text = plain(text);
        let mut number = Self::default();
        // A spreadsheet's accounting format writes zero as `£-`.
        if let Some(rest) = text.strip_suffix('-').or(text.strip_prefix('-'))
            && let Some(&currency) = CURRENCIES.iter().find(|&&sign| sign == rest.trim())
        {
            return Some(Self { currency: Some(currency), ..number });
        }
        let (body, sign) = number.strip_signs(&text)?;
        let (mantissa, exponent) = match body.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, Some(exponent)),
            None => (body, None),
        };
        let (point, group) = if mark == DecimalMark::Point { ('.', b',') } else { (',', b'.') };
        let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
        number.has_fraction = whole.len() < mantissa.len();
        let is_bare = fraction.is_empty() && (whole.is_empty() || number.has_fraction);
        if is_bare || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        number.check_groups(whole, group)?;
        number.is_code = whole.len() > 1 && whole.starts_with('0')
            || sign == Some('+') && whole.len() > 7 && !number.has_fraction;
        whole.bytes().filter(u8::is_ascii_digit).for_each(|digit| number.push(digit));
        fraction.bytes().for_each(|digit| number.push(digit));
        number.exponent -= fraction.len() as i32;
        if let Some(exponent) = exponent {
            number.exponent += i32::from(exponent.parse::<i16>().ok()?);
            number.has_exponent = true;
            number.may_be_code |= !number.has_fraction && !exponent.starts_with(['+', '-']);
        }
        if sign == Some('-') {
            number.digits = -number.digits;
        }
        Some(number)
    }

    /// Strips at most one currency and one sign. The sign may be brackets, or may follow the
    /// digits.
    fn strip_signs<'a>(&mut self, mut text: &'a str) -> Option<(&'a str, Option<char>)> {
        let mut sign = None;
        let is_digit = |c: char| c.is_ascii_digit();
        while !(text.starts_with(|c| is_digit(c) || c == '.' || c == ',')
            && text.ends_with(is_digit))
        {
            let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
            let negative = bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-'));
            let signed = negative.map(|rest| (rest, '-')).or(text.strip_prefix('+').zip(Some('+')));
            let rest = if let Some((rest, own)) = signed {
                sign.replace(own).is_none().then_some(rest)?
            } else {
                let (rest, currency) = CURRENCIES.iter().find_map(|&currency| {
                    // `EUR100` is likelier a code than an amount.
                    let is_word = currency.ends_with(char::is_alphabetic);
                    let after =
                        text.strip_prefix(currency).filter(|r| !is_word || r.starts_with(' '));
                    after.or(text.strip_suffix(currency)).zip(Some(currency))
                })?;
                self.currency.replace(currency).is_none().then_some(rest)?
            };
            text = rest.trim_matches([' ', '\u{a0}']);
        }
        Some((text, sign))
    }

    /// Checks the thousands separators. Groups have three digits, or two as in India's `12,34,567`,
    /// and all have the same separator.
    fn check_groups(&mut self, whole: &str, group: u8) -> Option<()> {
        let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else { return Some(()) };
        let (first, rest) = whole.split_once(separator)?;
        let (middle, last) = rest.rsplit_once(separator).unwrap_or(("", rest));
        let has = |group: &str, digits| {
            group.len() == digits && group.bytes().all(|byte| byte.is_ascii_digit())
        };
        let all_have = |digits| middle.split(separator).all(|group| has(group, digits));
        let is_grouped = [group.into(), ' ', '\u{a0}', '\''].contains(&separator)
            && (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && has(last, 3)
            && (rest == last || all_have(3) || separator == ',' && all_have(2));
        let is_octet = |group: &str| !group.starts_with('0') && group.parse::<u8>().is_ok();
        let is_address = separator == '.' && middle.len() == 7 && whole.split('.').all(is_octet);
        self.may_be_code = separator == ' ' || is_address;
        is_grouped.then_some(())
    }

    fn push(&mut self, digit: u8) {
        if self.digits < 10_i128.pow(MAX_DIGITS - 1) {
            self.digits = self.digits * 10 + i128::from(digit - b'0');
        } else {
            self.exponent += 1;
            self.is_rounded |= digit != b'0';
        }
    }

    /// Whether the two have the same digits and the same exponent.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        (self.digits, self.exponent) == (other.digits, other.exponent)
    }

    /// How many digits follow the point.
    pub(crate) fn scale(&self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// How many digits it has from the first that is not zero.
    pub(crate) fn significant(&self) -> u32 {
        self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log + 1)
    }

    /// How many digits come before the point.
    pub(crate) fn whole_digits(&self) -> u32 {
        self.significant().saturating_add_signed(self.exponent)
    }

    /// Returns it as an integer count of 10^-`scale`, if that loses no digit.
    pub(crate) fn unscaled(&self, scale: u8) -> Option<i128> {
        let shift = self.exponent + i32::from(scale);
        if self.is_rounded {
            return None;
        } else if shift == 0 || self.digits == 0 {
            return Some(self.digits);
        }
        let factor = 10_i128.checked_pow(shift.unsigned_abs())?;
        match shift > 0 {
            true => self.digits.checked_mul(factor),
            false => (self.digits % factor == 0).then(|| self.digits / factor),
        }
    }

    /// Whether it is written as a whole number, and is too long for a double to be sure to hold.
    pub(crate) fn exceeds_double(&self) -> bool {
        !self.has_fraction && !self.has_exponent && self.digits.unsigned_abs() > 1 << 53
    }

    /// The nearest double, unless it is too large for one.
    pub(crate) fn to_f64(self) -> Option<f64> {
        // Both operands are exact, so a single division rounds correctly.
        if self.digits.unsigned_abs() < 1 << 53 && (-18..=0).contains(&self.exponent) {
            return Some(self.digits as f64 / 10_u64.pow(self.scale()) as f64);
        }
        format!("{}e{}", self.digits, self.exponent).parse().ok().filter(|x: &f64| x.is_finite())
    }
}

/// Replaces Unicode variants of digits, minus signs, spaces and apostrophes with the forms that the
/// parser knows.
fn plain(text: &str) -> Cow<'_, str> {
    let usual = |c| match c {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{202f}' | '\u{2009}' => '\u{a0}',
        '\u{2019}' => '\'',
        _ => to_half_width(c),
    };
    if text.is_ascii() || text.chars().all(|c| usual(c) == c) {
        return text.into();
    }
    text.chars().map(usual).collect()
}
