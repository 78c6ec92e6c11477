//! Intervals. A day-time interval's values are `chrono::TimeDelta`s.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A unit of a year-month interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum YearMonthField {
    /// Twelve months.
    Year,
    /// A month.
    Month,
}

/// A unit of a day-time interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DayTimeField {
    /// Twenty-four hours.
    Day,
    /// An hour.
    Hour,
    /// A minute.
    Minute,
    /// A second, with six digits after the point.
    Second,
}

impl fmt::Display for YearMonthField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["year", "month"][*self as usize])
    }
}

impl fmt::Display for DayTimeField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["day", "hour", "minute", "second"][*self as usize])
    }
}

/// A whole number of months.
///
/// ```
/// let interval = firesteel::types::YearMonthInterval::from_months(-14);
/// assert_eq!(interval.to_string(), "INTERVAL '-1-2' YEAR TO MONTH");
/// ```
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct YearMonthInterval(i32);

impl YearMonthInterval {
    /// That many months, twelve to a year.
    pub const fn from_months(months: i32) -> Self {
        Self(months)
    }

    /// The whole length in months.
    pub const fn months(self) -> i32 {
        self.0
    }
}

impl fmt::Display for YearMonthInterval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, months) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        write!(f, "INTERVAL '{sign}{}-{}' YEAR TO MONTH", months / 12, months % 12)
    }
}

/// Months, days and microseconds, counted apart because months and days vary in length.
///
/// ```
/// let interval = firesteel::types::CalendarInterval::new(1, 2, 3);
/// assert_eq!(interval.to_string(), "1 months 2 days 3 microseconds");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CalendarInterval {
    months: i32,
    days: i32,
    microseconds: i64,
}

impl CalendarInterval {
    /// An interval of these three parts.
    pub const fn new(months: i32, days: i32, microseconds: i64) -> Self {
        Self { months, days, microseconds }
    }

    /// The part in months.
    pub const fn months(self) -> i32 {
        self.months
    }

    /// The part in days.
    pub const fn days(self) -> i32 {
        self.days
    }

    /// The part in microseconds.
    pub const fn microseconds(self) -> i64 {
        self.microseconds
    }
}

impl fmt::Display for CalendarInterval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} months {} days {} microseconds", self.months, self.days, self.microseconds)
    }
}
