//! Exact numbers of up to 38 digits.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use arrow_buffer::i256;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{DataType, type_error};
use crate::{Error, Result};

/// An exact number of up to 38 digits. `1.5` equals `1.50`, though each prints as written.
///
/// Arithmetic is checked, and rounds only where you name a scale. [`decimal!`](crate::decimal)
/// writes a constant.
///
/// ```
/// use firesteel::types::Decimal;
///
/// let price: Decimal = "19.99".parse()?;
/// let total = price.checked_mul(3.into()).unwrap();
/// assert_eq!(total.to_string(), "59.97");
/// assert_eq!(total.checked_div(7.into(), 3).unwrap().to_string(), "8.567");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Decimal {
    /// Its magnitude is below 10^38.
    unscaled: i128,
    /// At most 38.
    scale: u8,
}

const MAX_DIGITS: u8 = 38;

const POWERS: [i128; MAX_DIGITS as usize + 1] = {
    let mut powers = [1; MAX_DIGITS as usize + 1];
    let mut i = 1;
    while i < powers.len() {
        powers[i] = powers[i - 1] * 10;
        i += 1;
    }
    powers
};

fn power(exponent: u8) -> i256 {
    i256::from_i128(10).wrapping_pow(exponent.into())
}

/// Divides, and rounds halves away from zero as Spark does.
fn divide(dividend: i256, divisor: i256) -> Option<i256> {
    let quotient = dividend.checked_div(divisor)?;
    let left = dividend.checked_rem(divisor)?.wrapping_abs();
    let away = left >= divisor.wrapping_abs() - left;
    Some(if away { quotient + dividend.signum() * divisor.signum() } else { quotient })
}

impl Decimal {
    /// Zero.
    pub const ZERO: Self = Self { unscaled: 0, scale: 0 };
    /// One.
    pub const ONE: Self = Self { unscaled: 1, scale: 0 };

    /// `unscaled` with the point moved `scale` places left: `new(1999, 2)` is 19.99.
    #[inline]
    pub fn new(unscaled: i128, scale: u8) -> Result<Self> {
        Self::checked(unscaled, scale)
            .ok_or_else(|| type_error(format!("{unscaled}e-{scale} has more than 38 digits")))
    }

    #[inline]
    pub(super) const fn checked(unscaled: i128, scale: u8) -> Option<Self> {
        if scale > MAX_DIGITS || unscaled.unsigned_abs() >= POWERS[MAX_DIGITS as usize] as u128 {
            return None;
        }
        Some(Self { unscaled, scale })
    }

    /// Narrows a 256-bit result, and drops trailing zeros of the fraction if it does not fit
    /// otherwise.
    fn from_wide(mut unscaled: i256, mut scale: u8) -> Option<Self> {
        let (ten, limit) = (power(1), i256::from_i128(POWERS[MAX_DIGITS as usize]));
        while scale > MAX_DIGITS || unscaled.wrapping_abs() >= limit {
            if scale == 0 || unscaled % ten != i256::ZERO {
                return None;
            }
            (unscaled, scale) = (unscaled / ten, scale - 1);
        }
        Some(Self { unscaled: unscaled.to_i128()?, scale })
    }

    /// The unscaled value at a larger `scale` of up to 38. That is at most 76 digits, which fit 256
    /// bits.
    fn wide(self, scale: u8) -> i256 {
        i256::from_i128(self.unscaled) * i256::from_i128(POWERS[usize::from(scale - self.scale)])
    }

    /// The digits, without the point.
    pub const fn unscaled(self) -> i128 {
        self.unscaled
    }

    /// How many digits follow the point.
    pub const fn scale(self) -> u8 {
        self.scale
    }

    /// The least precision that holds this value at its scale.
    pub fn precision(self) -> u8 {
        let digits = self.unscaled.unsigned_abs().checked_ilog10().map_or(1, |log| log as u8 + 1);
        digits.max(self.scale)
    }

    /// The digits as `DECIMAL(precision, scale)` stores them, or an error if any would be lost.
    #[inline]
    pub(super) fn fit(self, precision: u8, scale: u8) -> Result<i128> {
        let step = POWERS.get(usize::from(scale.abs_diff(self.scale)));
        let moved = step.and_then(|&step| match scale.cmp(&self.scale) {
            Ordering::Equal => Some(self.unscaled),
            Ordering::Greater => self.unscaled.checked_mul(step),
            Ordering::Less => (self.unscaled % step == 0).then(|| self.unscaled / step),
        });
        match (moved, POWERS.get(usize::from(precision))) {
            (Some(moved), Some(&limit)) if moved.unsigned_abs() < limit as u128 => Ok(moved),
            _ => Err(self.does_not_fit(precision, scale)),
        }
    }

    #[cold]
    fn does_not_fit(self, precision: u8, scale: u8) -> Error {
        let remedy = match self.normalize().scale > scale {
            true => format!("call `round({scale})` first, or declare a larger scale"),
            false => "declare more digits before the point".to_owned(),
        };
        type_error(format!(
            "{self} does not fit {}; {remedy} \
             with `#[spark(precision = …, scale = …)]` or a schema",
            DataType::decimal(precision, scale)
        ))
    }

    /// Rounds to at most `scale` digits after the point. Halves go away from zero.
    #[must_use]
    pub fn round(self, scale: u8) -> Self {
        let Some(dropped) = self.scale.checked_sub(scale) else { return self };
        let step = POWERS[usize::from(dropped)];
        let left = (self.unscaled % step).abs();
        let away = if left >= step - left { self.unscaled.signum() } else { 0 };
        Self { unscaled: self.unscaled / step + away, scale }
    }

    /// Rounds or pads to exactly `scale` digits after the point, if that fits 38 digits.
    pub fn with_scale(self, scale: u8) -> Option<Self> {
        Self::new(self.round(scale).fit(MAX_DIGITS, scale).ok()?, scale).ok()
    }

    /// The same value with no zeros at the end of its fraction.
    #[must_use]
    pub fn normalize(mut self) -> Self {
        while self.scale > 0 && self.unscaled % 10 == 0 {
            self = Self { unscaled: self.unscaled / 10, scale: self.scale - 1 };
        }
        self
    }

    /// The value without its sign.
    #[must_use]
    pub fn abs(self) -> Self {
        Self { unscaled: self.unscaled.abs(), ..self }
    }

    /// The exact sum, if it fits 38 digits.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        Self::from_wide(self.wide(scale).checked_add(other.wide(scale))?, scale)
    }

    /// The exact sum of all `values`, if each sum on the way fits 38 digits.
    pub fn checked_sum(values: impl IntoIterator<Item = Self>) -> Option<Self> {
        values.into_iter().try_fold(Self::ZERO, Self::checked_add)
    }

    /// The exact difference, if it fits 38 digits.
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.checked_add(-other)
    }

    /// The exact product, if it fits 38 digits.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        Self::from_wide(self.wide(self.scale) * other.wide(other.scale), self.scale + other.scale)
    }

    /// The quotient rounded to `scale` digits, if `other` is not zero and it fits 38 digits.
    pub fn checked_div(self, other: Self, scale: u8) -> Option<Self> {
        let up = (scale <= MAX_DIGITS).then(|| scale + other.scale)?;
        let common = up.min(self.scale);
        // A dividend that overflows has a quotient of over 38 digits.
        let dividend = self.wide(self.scale).checked_mul(power(up - common))?;
        let divisor = other.wide(other.scale) * power(self.scale - common);
        Self::new(divide(dividend, divisor)?.to_i128()?, scale).ok()
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        // Both are exact as floats here, so one division rounds correctly.
        if self.unscaled.unsigned_abs() < 1 << 53 && self.scale <= 22 {
            return self.unscaled as f64 / POWERS[usize::from(self.scale)] as f64;
        }
        self.to_string().parse().unwrap_or(f64::NAN)
    }
}

impl std::ops::Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self { unscaled: -self.unscaled, ..self }
    }
}

macro_rules! from_integer {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Decimal {
            fn from(value: $integer) -> Self {
                Self { unscaled: value.into(), scale: 0 }
            }
        }
    )*};
}

from_integer!(i8 i16 i32 i64 u8 u16 u32 u64);

/// The shortest decimal that reads back as the same float.
impl TryFrom<f64> for Decimal {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        format!("{value:e}").parse()
    }
}

impl FromStr for Decimal {
    type Err = Error;

    /// Parses `-12.50` or `1.25e3`. Text that needs more than 38 digits is an error.
    fn from_str(text: &str) -> Result<Self> {
        let bad = |why: &str| Error::invalid(format!("{text:?} is not a decimal: {why}"));
        let malformed = || bad("expected digits such as -12.50 or 1.25e3");
        let too_long = || bad("it needs more than 38 digits");
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| malformed())?;
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = [whole, fraction].concat();
        if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
            return Err(malformed());
        }
        let mut scale = fraction.len() as i64 - i64::from(exponent);
        let mut digits = digits.trim_start_matches('0');
        if digits.is_empty() {
            return Self::new(0, scale.clamp(0, 38) as u8);
        }
        while scale > 38 || (scale > 0 && digits.len() > 38) {
            digits = digits.strip_suffix('0').ok_or_else(too_long)?;
            scale -= 1;
        }
        let zeros = (-scale).max(0);
        if digits.len() as i64 + zeros > 38 {
            return Err(too_long());
        }
        let size = digits.parse::<i128>().map_err(|_| malformed())? * POWERS[zeros as usize];
        Self::new(if text.starts_with('-') { -size } else { size }, scale.max(0) as u8)
    }
}

/// A precision, as in `{:.2}`, rounds or pads the fraction.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = f.precision().unwrap_or(self.scale.into());
        let shown = self.round(places.try_into().unwrap_or(u8::MAX));
        let scale = usize::from(shown.scale);
        let mut text = format!("{:01$}", shown.unscaled.unsigned_abs(), scale + 1);
        if places > 0 {
            text.insert(text.len() - scale, '.');
            text += &"0".repeat(places - scale);
        }
        f.pad_integral(shown.unscaled >= 0, "", &text)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.scale == other.scale {
            return self.unscaled.cmp(&other.unscaled);
        }
        let scale = self.scale.max(other.scale);
        self.wide(scale).cmp(&other.wide(scale))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { unscaled, scale } = self.normalize();
        (unscaled, scale).hash(state);
    }
}

/// As text, so that no format loses a digit.
impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
