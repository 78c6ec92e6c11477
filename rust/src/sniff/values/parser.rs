//! Parses a field into a value of its column's type.

use chrono::{DateTime, NaiveTime};
use serde::{Deserialize, Serialize};

use crate::sniff::fields::class::{MARKS, ORDERS, boolean, not_finite};
use crate::sniff::fields::datetime::DateTimeField;
use crate::sniff::fields::field_type::FieldType;
use crate::sniff::fields::number::Number;
use crate::sniff::report::{CsvColumn, DateOrder, DecimalMark};
use crate::types::DataType;

/// A parsed field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FieldValue {
    Null,
    /// The field's own text, which the caller has.
    Text,
    Boolean(bool),
    /// A whole number, or a time in microseconds.
    Long(i64),
    Decimal(i128),
    Double(f64),
    Days(i32),
}

/// Everything that is needed to parse the fields of one column.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ColumnParser {
    pub(crate) name: String,
    pub(crate) kind: FieldType,
    /// Whether the user chose the type, and so wants `007` read as a number.
    pub(crate) is_chosen: bool,
    /// If this or the order is unknown, a value whose meaning depends on it is rejected.
    pub(crate) mark: Option<DecimalMark>,
    pub(crate) order: Option<DateOrder>,
    pub(crate) pattern: Option<String>,
    pub(crate) currency: Option<String>,
    pub(crate) nulls: Vec<String>,
    /// Whether a file may lack the column.
    pub(crate) is_optional: bool,
}

impl ColumnParser {
    /// `field` must be trimmed. The error is a phrase that follows the value in a message.
    pub(crate) fn read(&self, field: &str) -> Result<FieldValue, String> {
        if field.is_empty() || self.nulls.iter().any(|null| null == field) {
            return Ok(FieldValue::Null);
        }
        let not = |what: &str| format!("is not {what}");
        match self.kind {
            FieldType::Text => Ok(FieldValue::Text),
            FieldType::Boolean => {
                boolean(field).map(FieldValue::Boolean).ok_or_else(|| not("true or false"))
            }
            FieldType::Integer { bits } => {
                let number = self.number(field)?;
                // A spreadsheet's `1.23457E+11` has lost digits, and `12E3` may be a code.
                if !self.is_chosen && (number.has_exponent || number.may_be_code) {
                    return Err(not("a plain whole number, unlike the rest"));
                }
                let whole = number.unscaled(0).ok_or_else(|| not("a whole number"))?;
                let fits = matches!(whole >> (bits - 1), 0 | -1);
                fits.then_some(FieldValue::Long(whole as i64))
                    .ok_or_else(|| format!("needs more than {bits} bits"))
            }
            FieldType::Decimal { precision, scale } => {
                let fits = |digits: &i128| digits.unsigned_abs() < 10_u128.pow(precision.into());
                let digits = self.number(field)?.unscaled(scale).filter(fits);
                digits.map(FieldValue::Decimal).ok_or_else(|| {
                    format!("has more digits than decimal({precision},{scale}) holds")
                })
            }
            FieldType::Float | FieldType::Double => {
                not_finite(field).map_or_else(|| self.finite(field), Ok).map(FieldValue::Double)
            }
            FieldType::Date | FieldType::Local | FieldType::Instant => self.moment(field),
        }
    }

    fn finite(&self, field: &str) -> Result<f64, String> {
        let number = self.number(field)?;
        if !self.is_chosen && number.exceeds_double() {
            return Err("has more digits than a double holds".into());
        }
        let fits = |value: &f64| self.kind == FieldType::Double || (*value as f32).is_finite();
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

    fn moment(&self, field: &str) -> Result<FieldValue, String> {
        let moment = match (&self.pattern, self.order) {
            (Some(pattern), _) => DateTimeField::parse_as(field, pattern),
            (None, Some(order)) => DateTimeField::parse(field, order),
            (None, None) => match DateTimeField::parse(field, ORDERS[0]) {
                // A leading four-digit year determines the order.
                Some(moment) if field.bytes().take(4).all(|b| b.is_ascii_digit()) => Some(moment),
                first => match (first, DateTimeField::parse(field, ORDERS[1])) {
                    (Some(a), Some(b)) if a != b => {
                        return Err("may have its day or its month first".into());
                    }
                    (first, second) => first.or(second),
                },
            },
        };
        let moment = moment.ok_or("is not a date")?;
        match (self.kind, moment.offset) {
            (FieldType::Instant, None) => Err("has no offset from UTC, unlike the rest".into()),
            (FieldType::Date | FieldType::Local, Some(_)) => Err("has an offset from UTC".into()),
            (FieldType::Date, _) if moment.time.is_some_and(|time| time != NaiveTime::MIN) => {
                Err("has a time of day, in a column of dates".into())
            }
            (FieldType::Date, _) => Ok(FieldValue::Days(
                (moment.date - DateTime::UNIX_EPOCH.date_naive()).num_days() as i32,
            )),
            _ => Ok(FieldValue::Long(moment.micros())),
        }
    }
}

impl CsvColumn {
    pub(crate) fn of(reading: &ColumnParser, wanted: Option<&DataType>) -> Self {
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
