//! Chooses a column's type and format from the statistics of its sampled values, and notes any
//! assumption that this needs.

use super::evidence::{ColumnStats, NumberStats, Readings, UserHints};
use super::parser::ColumnParser;
use crate::sniff::fields::class::{MARKS, ORDERS};
use crate::sniff::fields::field_type::FieldType;
use crate::sniff::report::{Note, NoteKind};
use crate::{Error, Result};

/// The decimal mark and the date order that a table's unambiguous columns agree on. Each is an
/// index into `MARKS` or `ORDERS`.
#[derive(Clone, Copy)]
pub(crate) struct TableConventions {
    mark: Option<usize>,
    order: Option<usize>,
    /// Where commas separate the fields, numbers seldom have a decimal comma.
    has_commas: bool,
}

impl TableConventions {
    pub(crate) fn of(columns: &[&ColumnStats], has_commas: bool) -> Self {
        let shared = |contest: fn(&ColumnStats) -> &Readings| {
            let clean = columns.iter().map(|column| contest(column)).filter(|c| !c.unparsed.any());
            let mut indices = clean.filter_map(Readings::unanimous);
            indices.next().filter(|&first| indices.all(|index| index == first))
        };
        Self { mark: shared(|c| &c.numbers), order: shared(|c| &c.date_times), has_commas }
    }
}

/// The descriptions of two alternative readings for messages, and the option that chooses between
/// them.
struct Alternatives([&'static str; 2], &'static str);

const MARK: Alternatives = Alternatives(["a decimal point", "a decimal comma"], "decimal_mark");
const ORDER: Alternatives = Alternatives(["the day first", "the month first"], "date_order");

/// Why a column stays text, although its values suggest another type.
type TextReason = (NoteKind, String);

/// Makes the choice for one column.
pub(crate) struct TypeChooser<'a> {
    pub(crate) name: &'a str,
    pub(crate) evidence: &'a ColumnStats,
    pub(crate) given: UserHints<'a>,
    /// The type that the caller asked for.
    pub(crate) wanted: Option<FieldType>,
    pub(crate) conventions: TableConventions,
    pub(crate) notes: Vec<Note>,
}

impl TypeChooser<'_> {
    /// Returns the column's parser, and the notes on it. A column that can't have a type stays
    /// text, unless the user asked for that type, which is then an error.
    pub(crate) fn make(mut self) -> Result<(ColumnParser, Vec<Note>)> {
        let (name, options) = (self.name, self.given.options);
        let is_chosen = self.wanted.is_some() || self.given.pattern.is_some();
        let mut reading = match self.typed() {
            Ok(reading) => reading,
            Err((_, why)) if is_chosen => {
                return Err(Error::invalid(format!("the column `{name}` can't be read: {why}")));
            }
            Err((kind, why)) => {
                self.notes = vec![kind.note(format!("`{name}` stays text: {why}"))];
                ColumnParser::default()
            }
        };
        let markers = self.evidence.markers.iter().filter(|_| reading.kind != FieldType::Text);
        let has_nan = matches!(reading.kind, FieldType::Float | FieldType::Double);
        let is_value = |marker: &str| has_nan && marker.eq_ignore_ascii_case("nan");
        let markers = Vec::from_iter(markers.filter(|marker| !is_value(marker)).cloned());
        if !markers.is_empty() {
            let list =
                Vec::from_iter(markers.iter().map(|marker| format!("{marker:?}"))).join(", ");
            self.note(NoteKind::Nulls, format!("has {list} for a missing value, read as null"));
        }
        reading.nulls = options.null_values.clone().unwrap_or(markers);
        Ok((ColumnParser { name: name.to_owned(), is_chosen, ..reading }, self.notes))
    }

    fn note(&mut self, kind: NoteKind, what: String) {
        self.notes.push(kind.note(format!("`{}` {what}", self.name)));
    }

    /// Chooses the first type that all values fit: boolean, number, date, or else text.
    fn typed(&mut self) -> Result<ColumnParser, TextReason> {
        let ColumnStats { values, booleans, numbers, date_times, .. } = self.evidence;
        let plain = |kind| Ok(ColumnParser { kind, ..ColumnParser::default() });
        match self.wanted {
            Some(kind) if kind.is_number() => return self.number(),
            Some(kind) if kind.is_moment() => return self.moment(),
            Some(kind) => return plain(kind),
            None if self.given.pattern.is_some() => return self.moment(),
            None if self.given.options.all_text || *values == 0 => return plain(FieldType::Text),
            None if booleans == values => return plain(FieldType::Boolean),
            None if numbers.fitting > 0 && !numbers.unparsed.any() => return self.number(),
            None if !date_times.unparsed.any() => return self.moment(),
            None => {}
        }
        for (contest, what) in [(numbers, "number"), (date_times, "date")] {
            if contest.fitting * 2 > *values {
                let (count, first) = (contest.unparsed.count, &contest.unparsed.first);
                let why = format!("{first} is not a {what} ({count} of {values} values are not)");
                return Err((NoteKind::Mixed, why));
            }
        }
        plain(FieldType::Text)
    }

    /// Chooses between two readings. It takes the one that the values prove, and otherwise `usual`,
    /// which comes with the reason to report.
    fn resolve(
        &mut self,
        contest: &Readings,
        Alternatives(descriptions, option): Alternatives,
        usual: Option<(usize, &str)>,
    ) -> Result<Option<usize>, TextReason> {
        let shown = if self.wanted.is_some() { contest.dominant() } else { contest.unanimous() };
        let ([a, b], first) = (descriptions, &contest.disputed.first);
        let ambiguous = |why| Err((NoteKind::Ambiguous, format!("{why}; name the `{option}`")));
        match usual {
            _ if shown.is_some() => Ok(shown),
            _ if contest.is_split() => {
                let [one, other] = [0, 1].map(|index| &contest.only[index].first);
                ambiguous(format!("{one} has {a}, but {other} has {b}"))
            }
            _ if !contest.disputed.any() => Ok(None),
            Some((index, why)) => {
                let what = format!(
                    "is read with {}, {why}; if that is wrong for {first}, name the `{option}`",
                    descriptions[index]
                );
                self.note(NoteKind::Assumed, what);
                Ok(Some(index))
            }
            None => ambiguous(format!("{first} may have {a} or {b}, and no value shows which")),
        }
    }

    /// Chooses the decimal mark and the numeric type.
    fn number(&mut self) -> Result<ColumnParser, TextReason> {
        let evidence = self.evidence;
        let has = |sign| evidence.number_stats[0].currencies.iter().any(|(own, _)| *own == sign);
        let usual = (self.conventions.mark.map(|index| (index, "as other columns are")))
            .or((has("£") || has("¥")).then_some((0, "as is usual for its currency")))
            .or(self.conventions.has_commas.then_some((0, "since commas separate the fields")));
        let index = self.resolve(&evidence.numbers, MARK, usual)?;
        let stats = &evidence.number_stats[index.unwrap_or(0)];
        let kind = self.wanted.map_or_else(|| number_kind(stats), Ok)?;
        let currency = stats.currencies.iter().max_by_key(|(_, count)| *count);
        Ok(ColumnParser {
            kind,
            mark: self.given.options.decimal_mark.or(index.map(|index| MARKS[index])),
            currency: currency.map(|(sign, _)| (*sign).to_owned()),
            ..ColumnParser::default()
        })
    }

    /// Chooses the date order, and between a date and the two kinds of timestamp.
    fn moment(&mut self) -> Result<ColumnParser, TextReason> {
        let ColumnStats { date_times, zoned, unzoned, short_years, months, has_time, .. } =
            self.evidence;
        let usual = self.conventions.order.map(|index| (index, "as other columns are"));
        let index = self.resolve(date_times, ORDER, usual)?;
        let kind = match self.wanted {
            // Spark then interprets it in the session's time zone.
            Some(FieldType::Instant) if unzoned.count > zoned.count => FieldType::Local,
            Some(kind) => kind,
            None if zoned.any() && unzoned.any() => {
                let why = format!("{} has an offset, but {} has none", zoned.first, unzoned.first);
                return Err((NoteKind::Mixed, why));
            }
            None if zoned.any() => FieldType::Instant,
            None if *has_time => FieldType::Local,
            None => FieldType::Date,
        };
        if short_years.any() {
            let what =
                format!("has years of two digits, read as 1969 to 2068: {}", short_years.first);
            self.note(NoteKind::Completed, what);
        }
        if self.evidence.years_may_lead == date_times.fitting && date_times.fitting > 0 {
            let what = format!(
                "is read with the year last; if {} has it first, name the `date_order`",
                short_years.first
            );
            self.note(NoteKind::Assumed, what);
        }
        if months.any() {
            let what = format!("has months, each read as its first day: {}", months.first);
            self.note(NoteKind::Completed, what);
        }
        Ok(ColumnParser {
            kind,
            order: self.given.options.date_order.or(index.map(|index| ORDERS[index])),
            pattern: self.given.pattern.map(String::from),
            ..ColumnParser::default()
        })
    }
}

/// Amounts of money become decimals, and measurements become doubles. Numbers that neither can hold
/// exactly stay text.
fn number_kind(stats: &NumberStats) -> Result<FieldType, TextReason> {
    /// The most digits that a printed double has.
    const DOUBLE_DIGITS: u32 = 17;
    let is_money = !stats.currencies.is_empty();
    let is_plain = !is_money && !stats.has_fraction;
    let code = |first| Err((NoteKind::Code, format!("{first} looks like a code")));
    let too_long = || Err((NoteKind::Code, "its numbers have too many digits".to_owned()));
    if stats.codes.any() {
        return code(&stats.codes.first);
    } else if is_plain && stats.possible_codes.any() {
        return code(&stats.possible_codes.first);
    } else if let [(one, _), (other, _), ..] = stats.currencies[..] {
        return Err((NoteKind::Mixed, format!("it has amounts in both {one} and {other}")));
    }
    let is_measure = !is_money && stats.scale > 2 && stats.significant <= DOUBLE_DIGITS;
    if (stats.is_scientific || is_measure) && !stats.exceeds_double {
        return Ok(FieldType::Double);
    } else if stats.is_scientific {
        return too_long();
    } else if is_plain {
        return if stats.exceeds_long { too_long() } else { Ok(FieldType::Integer { bits: 64 }) };
    }
    let scale = stats.scale.max(2);
    match stats.whole_digits + scale {
        // Later rows may be larger than any in the sample.
        ..=15 => Ok(FieldType::Decimal { precision: 18, scale: scale as u8 }),
        16..=38 => Ok(FieldType::Decimal { precision: 38, scale: scale as u8 }),
        _ => too_long(),
    }
}
