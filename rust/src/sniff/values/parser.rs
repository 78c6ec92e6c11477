//! Turns a field into a value of its column's type.

use chrono::{DateTime, NaiveTime};
use serde::{Deserialize, Serialize};

use crate::sniff::fields::class::{MARKS, ORDERS, boolean, not_finite};
use crate::sniff::fields::datetime::Moment;
use crate::sniff::fields::field_type::Kind;
use crate::sniff::fields::number::Number;
use crate::sniff::report::{CsvColumn, DateOrder, DecimalMark};
use crate::types::DataType;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Null,
    /// The field itself.
    Text,
    Boolean(bool),
    /// A whole number, or a time in microseconds.
    Long(i64),
    Decimal(i128),
    Double(f64),
    Days(i32),
}

/// All that is needed to read the fields of one column.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Reading {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// Whether the caller chose the type, and so wants `007` as a number.
    pub(crate) is_chosen: bool,
    /// Where this or the order is unknown, a value that it would decide does not fit.
    pub(crate) mark: Option<DecimalMark>,
    pub(crate) order: Option<DateOrder>,
    pub(crate) pattern: Option<String>,
    pub(crate) currency: Option<String>,
    pub(crate) nulls: Vec<String>,
    /// Whether a file may lack the column.
    pub(crate) is_optional: bool,
}

impl Reading {
    /// `field` is trimmed. An error completes "the value …".
    pub(crate) fn read(&self, field: &str) -> Result<Value, String> {
        if field.is_empty() || self.nulls.iter().any(|null| null == field) {
            return Ok(Value::Null);
        }
        let not = |what: &str| format!("is not {what}");
        match self.kind {
            Kind::Text => Ok(Value::Text),
            Kind::Boolean => boolean(field).map(Value::Boolean).ok_or_else(|| not("true or false")),
            Kind::Whole { bits } => {
                let number = self.number(field)?;
                // A spreadsheet's `1.23457E+11` has lost digits, and `12E3` may be a code.
                if !self.is_chosen && (number.has_exponent || number.is_doubtful) {
                    return Err(not("a plain whole number, unlike the rest"));
                }
                let whole = number.unscaled(0).ok_or_else(|| not("a whole number"))?;
                let fits = matches!(whole >> (bits - 1), 0 | -1);
                fits.then_some(Value::Long(whole as i64))
                    .ok_or_else(|| format!("needs more than {bits} bits"))
            }
            Kind::Decimal { precision, scale } => {
                let fits = |digits: &i128| digits.unsigned_abs() < 10_u128.pow(precision.into());
                let digits = self.number(field)?.unscaled(scale).filter(fits);
                digits.map(Value::Decimal).ok_or_else(|| {
                    format!("has more digits than decimal({precision},{scale}) holds")
                })
            }
            Kind::Float | Kind::Double => {
                not_finite(field).map_or_else(|| self.finite(field), Ok).map(Value::Double)
            }
            Kind::Date | Kind::Local | Kind::Instant => self.moment(field),
        }
    }

    fn finite(&self, field: &str) -> Result<f64, String> {
        let number = self.number(field)?;
        if !self.is_chosen && number.exceeds_double() {
            return Err("has more digits than a double holds".into());
        }
        let fits = |value: &f64| self.kind == Kind::Double || (*value as f32).is_finite();
        number.to_f64().filter(fits).ok_or_else(|| "is too large for its type".into())
    }

    fn number(&self, field: &str) -> Result<Number, String> {
        let number = match self.mark {
            Some(mark) => Number::parse(field, mark),
            None if !field.contains(['.', ',', '．', '，']) => Number::parse(field, MARKS[0]),
            None => match MARKS.map(|mark| Number::parse(field, mark)) {
                [Some(_), Some(_)] => return Err("may have a decimal point or comma".into()),
                [point, comma] => point.or(comma),
            },
        };
        let number = number.ok_or("is not a number")?;
        if number.is_code && !self.is_chosen {
            return Err("is a code, in a column of numbers".into());
        }
        match (number.currency, self.currency.as_deref()) {
            (Some(own), Some(usual)) if own != usual => Err(format!("is not in {usual}")),
            (Some(_), None) if !self.is_chosen => Err("has a currency, unlike the rest".into()),
            _ => Ok(number),
        }
    }

    fn moment(&self, field: &str) -> Result<Value, String> {
        let moment = match (&self.pattern, self.order) {
            (Some(pattern), _) => Moment::parse_as(field, pattern),
            (None, Some(order)) => Moment::parse(field, order),
            (None, None) => match Moment::parse(field, ORDERS[0]) {
                // A year that leads settles the order.
                Some(moment) if field.bytes().take(4).all(|b| b.is_ascii_digit()) => Some(moment),
                first => match (first, Moment::parse(field, ORDERS[1])) {
                    (Some(a), Some(b)) if a != b => {
                        return Err("may have its day or its month first".into());
                    }
                    (first, second) => first.or(second),
                },
            },
        };
        let moment = moment.ok_or("is not a date")?;
        match (self.kind, moment.offset) {
            (Kind::Instant, None) => Err("has no offset from UTC, unlike the rest".into()),
            (Kind::Date | Kind::Local, Some(_)) => Err("has an offset from UTC".into()),
            (Kind::Date, _) if moment.time.is_some_and(|time| time != NaiveTime::MIN) => {
                Err("has a time of day, in a column of dates".into())
            }
            (Kind::Date, _) => {
                Ok(Value::Days((moment.date - DateTime::UNIX_EPOCH.date_naive()).num_days() as i32))
            }
            _ => Ok(Value::Long(moment.micros())),
        }
    }
}

impl CsvColumn {
    pub(crate) fn of(reading: &Reading, wanted: Option<&DataType>) -> Self {
        Self {
            name: reading.name.clone(),
            data_type: wanted.cloned().unwrap_or_else(|| reading.kind.data_type()),
            decimal_mark: reading.mark,
            currency: reading.currency.clone(),
            date_order: reading.order,
            null_values: reading.nulls.clone(),
        }
    }
}
