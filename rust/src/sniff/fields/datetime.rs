//! Parses dates and times in their common formats.

use chrono::format::{Parsed, StrftimeItems};
use chrono::{NaiveDate, NaiveTime};

use crate::sniff::report::DateOrder;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// As in POSIX, a year of two digits is from 1969 to 2068.
const FIRST_SHORT_YEAR: u32 = 69;

/// A parsed date, with its time and offset if it has them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DateTimeField {
    pub(crate) date: NaiveDate,
    pub(crate) time: Option<NaiveTime>,
    /// Seconds ahead of UTC.
    pub(crate) offset: Option<i32>,
    pub(crate) has_short_year: bool,
    /// Whether only a month was given, which is read as its first day.
    pub(crate) lacks_day: bool,
}

/// A word of a date.
#[derive(Clone, Copy)]
enum DateToken {
    /// A value, and how many digits it has.
    Digits(u32, usize),
    Month(u32),
}

impl DateTimeField {
    /// `order` matters only if the day and the month are both numbers, and no four-digit year comes
    /// first.
    pub(crate) fn parse(text: &str, order: DateOrder) -> Option<Self> {
        if !(6..=48).contains(&text.len()) {
            return None;
        }
        let Some(colon) = text.find(':') else { return date(text, order) };
        let before = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
        let day = date(before.strip_suffix(['T', ' '])?.trim_end_matches([' ', ',']), order)?;
        let (time, offset) = time(&text[before.len()..])?;
        (!day.lacks_day).then_some(Self { time: Some(time), offset, ..day })
    }

    /// Parses with a `strftime` pattern.
    pub(crate) fn parse_as(text: &str, pattern: &str) -> Option<Self> {
        let mut parsed = Parsed::new();
        chrono::format::parse(&mut parsed, text, StrftimeItems::new(pattern)).ok()?;
        let date = parsed.to_naive_date().or_else(|_| {
            parsed.set_day(1)?;
            parsed.to_naive_date()
        });
        let has_time = parsed.hour_mod_12().is_some();
        let time = if has_time { Some(parsed.to_naive_time().ok()?) } else { None };
        Some(Self { date: date.ok()?, time, offset: parsed.offset(), ..Self::default() })
    }

    /// Microseconds since 1970: in UTC if it has an offset, and otherwise in local time.
    pub(crate) fn micros(&self) -> i64 {
        let local = self.date.and_time(self.time.unwrap_or_default()).and_utc().timestamp_micros();
        local - i64::from(self.offset.unwrap_or(0)) * 1_000_000
    }
}

/// Parses a date of two or three words, which may follow a weekday.
fn date(text: &str, order: DateOrder) -> Option<DateTimeField> {
    use DateToken::{Digits, Month};
    let mut words =
        text.split(['-', '/', '.', ' ', ',', '年', '月', '日']).filter(|w| !w.is_empty());
    let first = words.next().filter(|word| find_name(&WEEKDAYS, word).is_none());
    let (first, second) = (part(first.or_else(|| words.next())?)?, part(words.next()?)?);
    let third = match words.next() {
        Some(word) => Some(part(word)?),
        None => None,
    };
    if words.next().is_some() || text.starts_with(['-', '/', '.']) {
        return None;
    }
    let twice = |mark: char| text.matches(mark).count() == 2;
    let ((year, digits), month, day) = match (first, second, third) {
        (Digits(y, 4), Month(m), Some(Digits(d, ..=2))) => ((y, 4), m, Some(d)),
        (Digits(y, 4), Digits(m, ..=2), Some(Digits(d, ..=2)))
            if twice('-') || twice('/') || twice('.') || text.contains('年') =>
        {
            ((y, 4), m, Some(d))
        }
        (Digits(y, 2), Month(m), Some(Digits(d, ..=2))) if order == DateOrder::YearFirst => {
            ((y, 2), m, Some(d))
        }
        (Digits(d, ..=2), Month(m), Some(Digits(y, n @ (2 | 4))))
        | (Month(m), Digits(d, ..=2), Some(Digits(y, n @ (2 | 4)))) => ((y, n), m, Some(d)),
        (Month(m), Digits(y, 4), None) => ((y, 4), m, None),
        // Spreadsheets write a month as `Mar-17`. With a space, `Mar 17` is more likely a day.
        (Month(m), Digits(y, 2), None) if text.contains('-') => ((y, 2), m, None),
        (Digits(a, i @ ..=2), Digits(b, j @ ..=2), Some(Digits(c, n @ (2 | 4)))) => {
            // `1.2.10` is a version.
            let is_full = n == 4 || i + j == 4;
            if !(twice('/') || is_full && (twice('-') || twice('.'))) {
                return None;
            }
            match order {
                DateOrder::DayFirst => ((c, n), b, Some(a)),
                DateOrder::MonthFirst => ((c, n), a, Some(b)),
                DateOrder::YearFirst if (i, n) == (2, 2) => ((a, 2), b, Some(c)),
                DateOrder::YearFirst => return None,
            }
        }
        _ => return None,
    };
    let century = match digits {
        4 => 0,
        _ if year < FIRST_SHORT_YEAR => 2000,
        _ => 1900,
    };
    let date = NaiveDate::from_ymd_opt((century + year) as i32, month, day.unwrap_or(1))?;
    Some(DateTimeField {
        date,
        has_short_year: digits == 2,
        lacks_day: day.is_none(),
        ..DateTimeField::default()
    })
}

fn part(word: &str) -> Option<DateToken> {
    let (digits, rest) = leading_digits(word);
    if digits.is_empty() {
        return find_name(&MONTHS, word).map(|index| DateToken::Month(index as u32 + 1));
    }
    let is_number =
        rest.is_empty() || digits.len() <= 2 && ["st", "nd", "rd", "th"].contains(&rest);
    Some(DateToken::Digits(digits.parse().ok().filter(|_| is_number)?, digits.len()))
}

/// Finds an English name by three or more of its first letters.
fn find_name(names: &[&str], word: &str) -> Option<usize> {
    let starts = |name: &&str| name.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
    if word.len() < 3 || !word.starts_with(char::is_alphabetic) {
        return None;
    }
    names.iter().position(starts)
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Splits a number of exactly two digits off the front.
fn pair(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at_checked(2)?;
    Some((leading_digits(digits).1.is_empty().then(|| digits.parse().ok())??, rest))
}

/// Parses a time of day, with an optional AM or PM and an optional offset from UTC.
fn time(text: &str) -> Option<(NaiveTime, Option<i32>)> {
    let (hour, rest) = text.split_once(':')?;
    let mut hour: u32 = hour.parse().ok()?;
    let (minute, rest) = pair(rest)?;
    let (second, mut rest) = rest.strip_prefix(':').map_or(Some((0, rest)), pair)?;
    let mut micros = 0;
    if let Some(fraction) = rest.strip_prefix(['.', ',']) {
        let digits;
        (digits, rest) = leading_digits(fraction);
        let kept = &digits[..digits.len().min(6)];
        micros = kept.parse::<u32>().ok()? * 10_u32.pow(6 - kept.len() as u32);
    }
    rest = rest.trim_start();
    if let Some((half, after)) = rest.split_at_checked(2)
        && let Some(index) = ["am", "pm"].iter().position(|name| name.eq_ignore_ascii_case(half))
    {
        hour = (1..=12).contains(&hour).then(|| hour % 12 + 12 * index as u32)?;
        rest = after.trim_start();
    }
    let offset = if rest.is_empty() { None } else { Some(offset(rest)?) };
    Some((NaiveTime::from_hms_micro_opt(hour, minute, second, micros)?, offset))
}

/// Parses `Z`, `UTC` or `+05:30` into seconds ahead of UTC.
fn offset(text: &str) -> Option<i32> {
    let text = ["Z", "UTC", "GMT"].iter().find_map(|zone| text.strip_prefix(zone)).unwrap_or(text);
    if text.is_empty() {
        return Some(0);
    }
    let (hours, rest) = pair(text.strip_prefix(['+', '-'])?)?;
    let (minutes, rest) = match rest {
        "" => (0, ""),
        _ => pair(rest.strip_prefix(':').unwrap_or(rest))?,
    };
    let seconds = (hours * 3600 + minutes * 60) as i32;
    let is_offset = rest.is_empty() && hours <= 18 && minutes < 60;
    is_offset.then_some(if text.starts_with('-') { -seconds } else { seconds })
}
