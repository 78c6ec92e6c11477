//! Gathers statistics on the sampled values of one column, from which its type is chosen.

use std::collections::BTreeSet;
use std::fmt;

use crate::sniff::fields::class::{MARKS, ORDERS, boolean, is_null_marker, not_finite};
use crate::sniff::fields::datetime::DateTimeField;
use crate::sniff::fields::number::Number;
use crate::sniff::report::{DateOrder, excerpt};

/// A field's text, with its location for messages.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub(crate) text: &'a str,
    pub(crate) line: u64,
    /// The file's name, where there are several.
    pub(crate) file: Option<&'a str>,
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at line {}", excerpt(self.text), self.line)?;
        self.file.map_or(Ok(()), |file| write!(f, " of {file}"))
    }
}

/// Counts the values that have some property, and remembers the first as an example.
#[derive(Default)]
pub(crate) struct Occurrences {
    pub(crate) count: u64,
    pub(crate) first: String,
}

impl Occurrences {
    fn add_if(&mut self, is_one: bool, cell: Cell) {
        if is_one && self.count == 0 {
            self.first = cell.to_string();
        }
        self.count += u64::from(is_one);
    }

    pub(crate) fn any(&self) -> bool {
        self.count > 0
    }
}

/// Compares two ways to parse a column's values: with either decimal mark, or with the day or the
/// month first.
#[derive(Default)]
pub(crate) struct Readings {
    /// How many values at least one way parses.
    pub(crate) fitting: u64,
    /// The values that neither way parses.
    pub(crate) unparsed: Occurrences,
    /// For each way, the values that only it parses.
    pub(crate) only: [Occurrences; 2],
    /// The values that both ways parse, with different results.
    pub(crate) disputed: Occurrences,
}

impl Readings {
    fn add<T>(&mut self, cell: Cell, read: &[Option<T>; 2], is_same: fn(&T, &T) -> bool) {
        match read {
            [None, None] => return self.unparsed.add_if(true, cell),
            [Some(a), Some(b)] => self.disputed.add_if(!is_same(a, b), cell),
            [first, _] => self.only[usize::from(first.is_none())].add_if(true, cell),
        }
        self.fitting += 1;
    }

    /// Whether so many values have failed to parse that the rest need not be tried.
    fn is_ruled_out(&self) -> bool {
        self.unparsed.count > 50 + self.fitting
    }

    /// The way that some values require, if no value requires the other.
    pub(crate) fn unanimous(&self) -> Option<usize> {
        (0..2).find(|&way| self.only[way].any() && !self.only[1 - way].any())
    }

    /// The way that over nine in ten of the unambiguous values require.
    pub(crate) fn dominant(&self) -> Option<usize> {
        (0..2).find(|&way| self.only[way].count > 9 * self.only[1 - way].count)
    }

    /// Whether each way is required by some value.
    pub(crate) fn is_split(&self) -> bool {
        self.only.iter().all(Occurrences::any)
    }
}

/// The range and the features of a column's numbers under one decimal mark.
#[derive(Default)]
pub(crate) struct NumberStats {
    pub(crate) whole_digits: u32,
    pub(crate) scale: u32,
    pub(crate) significant: u32,
    pub(crate) has_fraction: bool,
    /// Whether some value has an exponent, or is NaN or infinite. Such a column can't be a decimal.
    pub(crate) is_scientific: bool,
    pub(crate) exceeds_long: bool,
    pub(crate) exceeds_double: bool,
    /// The values that are identifiers, since parsing them as numbers would lose something, as with
    /// `007`.
    pub(crate) codes: Occurrences,
    /// The values that are as likely to be identifiers as numbers, such as `12E3`.
    pub(crate) possible_codes: Occurrences,
    /// Each currency, with the number of values that have it.
    pub(crate) currencies: Vec<(&'static str, u64)>,
}

impl NumberStats {
    fn add(&mut self, number: &Number, cell: Cell) {
        self.whole_digits = self.whole_digits.max(number.whole_digits());
        self.scale = self.scale.max(number.scale());
        self.significant = self.significant.max(number.significant());
        self.has_fraction |= number.has_fraction;
        self.is_scientific |= number.has_exponent;
        self.exceeds_double |= number.exceeds_double();
        self.exceeds_long |= number.unscaled(0).is_none_or(|whole| i64::try_from(whole).is_err());
        self.codes.add_if(number.is_code || number.is_rounded || number.to_f64().is_none(), cell);
        self.possible_codes.add_if(number.may_be_code, cell);
        let Some(currency) = number.currency else { return };
        match self.currencies.iter_mut().find(|(known, _)| *known == currency) {
            Some((_, count)) => *count += 1,
            None => self.currencies.push((currency, 1)),
        }
    }
}

/// How the sampled values of a column parse as booleans, numbers and dates.
#[derive(Default)]
pub(crate) struct ColumnStats {
    /// The number of values that are neither empty nor null markers.
    pub(crate) values: u64,
    /// The spellings of null that were seen, if the user named none.
    pub(crate) markers: BTreeSet<String>,
    pub(crate) booleans: u64,
    /// How the values parse as numbers, with a decimal point and with a decimal comma.
    pub(crate) numbers: Readings,
    /// The statistics of those numbers for each decimal mark, in the order of `MARKS`.
    pub(crate) number_stats: [NumberStats; 2],
    /// How the values parse as dates or timestamps, with the day first and with the month first.
    pub(crate) date_times: Readings,
    pub(crate) has_time: bool,
    /// The dates with an offset from UTC. `unzoned` are those without.
    pub(crate) zoned: Occurrences,
    pub(crate) unzoned: Occurrences,
    pub(crate) short_years: Occurrences,
    /// How many values are three short numbers that would also make a date with the year first.
    pub(crate) years_may_lead: u64,
    /// The dates that have no day.
    pub(crate) months: Occurrences,
}

/// What the user's options say about how a column is written.
#[derive(Clone, Copy)]
pub(crate) struct UserHints<'a> {
    pub(crate) options: &'a crate::sniff::options::Settings,
    pub(crate) pattern: Option<&'a str>,
}

impl ColumnStats {
    pub(crate) fn add(&mut self, cell: Cell, given: UserHints) {
        let (text, options) = (cell.text, given.options);
        if text.is_empty() || options.null_values.iter().flatten().any(|null| null == text) {
            return;
        } else if options.null_values.is_none() && is_null_marker(text) {
            self.markers.insert(text.to_owned());
            return;
        }
        self.values += 1;
        self.booleans += u64::from(boolean(text).is_some());
        if !self.numbers.is_ruled_out() {
            self.add_number(cell, given);
        }
        if !self.date_times.is_ruled_out() {
            self.add_moment(cell, given);
        }
    }

    /// Parses the value with each decimal mark. If the user set one, both attempts use it, so they
    /// always agree.
    fn add_number(&mut self, cell: Cell, given: UserHints) {
        if not_finite(cell.text).is_some() {
            return self.number_stats.iter_mut().for_each(|stats| stats.is_scientific = true);
        }
        let read =
            MARKS.map(|own| Number::parse(cell.text, given.options.decimal_mark.unwrap_or(own)));
        self.numbers.add(cell, &read, Number::is_same);
        for (stats, number) in self.number_stats.iter_mut().zip(&read) {
            number.iter().for_each(|number| stats.add(number, cell));
        }
    }

    /// Parses the value as a date or a timestamp in each order. If the user set an order or a
    /// pattern, both attempts use it.
    fn add_moment(&mut self, cell: Cell, given: UserHints) {
        let read = ORDERS.map(|own| match given.pattern {
            Some(pattern) => DateTimeField::parse_as(cell.text, pattern),
            None => DateTimeField::parse(cell.text, given.options.date_order.unwrap_or(own)),
        });
        self.date_times.add(cell, &read, DateTimeField::eq);
        let Some(moment) = read[0].or(read[1]) else { return };
        self.has_time |= moment.time.is_some();
        self.zoned.add_if(moment.offset.is_some(), cell);
        self.unzoned.add_if(moment.offset.is_none(), cell);
        self.short_years.add_if(moment.has_short_year, cell);
        self.months.add_if(moment.lacks_day, cell);
        if moment.has_short_year && given.options.date_order.is_none() {
            let is_numeric = !cell.text.bytes().take(6).any(|byte| byte.is_ascii_alphabetic());
            let may_lead =
                is_numeric && DateTimeField::parse(cell.text, DateOrder::YearFirst).is_some();
            self.years_may_lead += u64::from(may_lead);
        }
    }
}
