//! What the sampled values of one column show.

use std::collections::BTreeSet;
use std::fmt;

use crate::sniff::fields::class::{MARKS, ORDERS, boolean, is_null_marker, not_finite};
use crate::sniff::fields::datetime::Moment;
use crate::sniff::fields::number::Number;
use crate::sniff::report::{DateOrder, excerpt};

/// A value with its place.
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

/// How many values are of some sort, and the first of them.
#[derive(Default)]
pub(crate) struct Seen {
    pub(crate) count: u64,
    pub(crate) first: String,
}

impl Seen {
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

/// Two ways to read values: with either decimal mark, or in either order of day and month.
#[derive(Default)]
pub(crate) struct Contest {
    pub(crate) fitting: u64,
    /// Those that neither way reads.
    pub(crate) strays: Seen,
    /// Those that one way alone reads.
    pub(crate) only: [Seen; 2],
    /// Those that the two read differently.
    pub(crate) disputed: Seen,
}

impl Contest {
    fn add<T>(&mut self, cell: Cell, read: &[Option<T>; 2], is_same: fn(&T, &T) -> bool) {
        match read {
            [None, None] => return self.strays.add_if(true, cell),
            [Some(a), Some(b)] => self.disputed.add_if(!is_same(a, b), cell),
            [first, _] => self.only[usize::from(first.is_none())].add_if(true, cell),
        }
        self.fitting += 1;
    }

    /// Whether the column is plainly something else, so that its other values need no look.
    fn is_lost(&self) -> bool {
        self.strays.count > 50 + self.fitting
    }

    /// The way that values call for, if none calls for the other.
    pub(crate) fn winner(&self) -> Option<usize> {
        (0..2).find(|&way| self.only[way].any() && !self.only[1 - way].any())
    }

    /// The way that nearly all values call for.
    pub(crate) fn leader(&self) -> Option<usize> {
        (0..2).find(|&way| self.only[way].count > 9 * self.only[1 - way].count)
    }

    pub(crate) fn is_split(&self) -> bool {
        self.only.iter().all(Seen::any)
    }
}

/// The extent of a column's numbers under one decimal mark.
#[derive(Default)]
pub(crate) struct Extent {
    pub(crate) whole_digits: u32,
    pub(crate) scale: u32,
    pub(crate) significant: u32,
    pub(crate) has_fraction: bool,
    pub(crate) is_scientific: bool,
    pub(crate) exceeds_long: bool,
    pub(crate) exceeds_double: bool,
    pub(crate) codes: Seen,
    pub(crate) doubtful: Seen,
    /// Each with how many values have it.
    pub(crate) currencies: Vec<(&'static str, u64)>,
}

impl Extent {
    fn add(&mut self, number: &Number, cell: Cell) {
        self.whole_digits = self.whole_digits.max(number.whole_digits());
        self.scale = self.scale.max(number.scale());
        self.significant = self.significant.max(number.significant());
        self.has_fraction |= number.has_fraction;
        self.is_scientific |= number.has_exponent;
        self.exceeds_double |= number.exceeds_double();
        self.exceeds_long |= number.unscaled(0).is_none_or(|whole| i64::try_from(whole).is_err());
        self.codes.add_if(number.is_code || number.is_rounded || number.to_f64().is_none(), cell);
        self.doubtful.add_if(number.is_doubtful, cell);
        let Some(currency) = number.currency else { return };
        match self.currencies.iter_mut().find(|(known, _)| *known == currency) {
            Some((_, count)) => *count += 1,
            None => self.currencies.push((currency, 1)),
        }
    }
}

#[derive(Default)]
pub(crate) struct Evidence {
    /// How many there are that are neither empty nor null markers.
    pub(crate) values: u64,
    pub(crate) markers: BTreeSet<String>,
    pub(crate) booleans: u64,
    pub(crate) numbers: Contest,
    pub(crate) extents: [Extent; 2],
    pub(crate) moments: Contest,
    pub(crate) has_time: bool,
    pub(crate) zoned: Seen,
    pub(crate) unzoned: Seen,
    pub(crate) short_years: Seen,
    /// How many are three short numbers that make a date with the year first too.
    pub(crate) years_may_lead: u64,
    pub(crate) months: Seen,
}

/// What the caller has said of how a column is written.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(crate) options: &'a crate::sniff::options::Settings,
    pub(crate) pattern: Option<&'a str>,
}

impl Evidence {
    pub(crate) fn add(&mut self, cell: Cell, given: Given) {
        let (text, options) = (cell.text, given.options);
        if text.is_empty() || options.null_values.iter().flatten().any(|null| null == text) {
            return;
        } else if options.null_values.is_none() && is_null_marker(text) {
            self.markers.insert(text.to_owned());
            return;
        }
        self.values += 1;
        self.booleans += u64::from(boolean(text).is_some());
        if !self.numbers.is_lost() {
            self.add_number(cell, given);
        }
        if !self.moments.is_lost() {
            self.add_moment(cell, given);
        }
    }

    fn add_number(&mut self, cell: Cell, given: Given) {
        if not_finite(cell.text).is_some() {
            return self.extents.iter_mut().for_each(|extent| extent.is_scientific = true);
        }
        let read =
            MARKS.map(|own| Number::parse(cell.text, given.options.decimal_mark.unwrap_or(own)));
        self.numbers.add(cell, &read, Number::is_same);
        for (extent, number) in self.extents.iter_mut().zip(&read) {
            number.iter().for_each(|number| extent.add(number, cell));
        }
    }

    fn add_moment(&mut self, cell: Cell, given: Given) {
        let read = ORDERS.map(|own| match given.pattern {
            Some(pattern) => Moment::parse_as(cell.text, pattern),
            None => Moment::parse(cell.text, given.options.date_order.unwrap_or(own)),
        });
        self.moments.add(cell, &read, Moment::eq);
        let Some(moment) = read[0].or(read[1]) else { return };
        self.has_time |= moment.time.is_some();
        self.zoned.add_if(moment.offset.is_some(), cell);
        self.unzoned.add_if(moment.offset.is_none(), cell);
        self.short_years.add_if(moment.has_short_year, cell);
        self.months.add_if(moment.lacks_day, cell);
        if moment.has_short_year && given.options.date_order.is_none() {
            let is_numeric = !cell.text.bytes().take(6).any(|byte| byte.is_ascii_alphabetic());
            let may_lead = is_numeric && Moment::parse(cell.text, DateOrder::YearFirst).is_some();
            self.years_may_lead += u64::from(may_lead);
        }
    }
}
