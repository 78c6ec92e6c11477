//! Chooses a column's type and spelling from its evidence, and says what that rests on.

use super::evidence::{Contest, Evidence, Extent, Given};
use super::parser::Reading;
use crate::sniff::fields::class::{MARKS, ORDERS};
use crate::sniff::fields::field_type::Kind;
use crate::sniff::report::{Note, NoteKind};
use crate::{Error, Result};

/// What the columns of a table have in common. Each is one of a [`Contest`]'s two ways.
#[derive(Clone, Copy)]
pub(crate) struct Habits {
    mark: Option<usize>,
    order: Option<usize>,
    /// Where commas separate the fields, numbers seldom have a decimal comma.
    has_commas: bool,
}

impl Habits {
    pub(crate) fn of(columns: &[&Evidence], has_commas: bool) -> Self {
        let shared = |contest: fn(&Evidence) -> &Contest| {
            let clean = columns.iter().map(|column| contest(column)).filter(|c| !c.strays.any());
            let mut ways = clean.filter_map(Contest::winner);
            ways.next().filter(|&first| ways.all(|way| way == first))
        };
        Self { mark: shared(|c| &c.numbers), order: shared(|c| &c.moments), has_commas }
    }
}

/// The words for a contest's two ways, and the option that settles it.
struct Ways([&'static str; 2], &'static str);

const MARK: Ways = Ways(["a decimal point", "a decimal comma"], "decimal_mark");
const ORDER: Ways = Ways(["the day first", "the month first"], "date_order");

/// Why a column can't have the type that its values suggest.
type Doubt = (NoteKind, String);

pub(crate) struct Choice<'a> {
    pub(crate) name: &'a str,
    pub(crate) evidence: &'a Evidence,
    pub(crate) given: Given<'a>,
    /// The type that the caller asked for.
    pub(crate) wanted: Option<Kind>,
    pub(crate) habits: Habits,
    pub(crate) notes: Vec<Note>,
}

impl Choice<'_> {
    pub(crate) fn make(mut self) -> Result<(Reading, Vec<Note>)> {
        let (name, options) = (self.name, self.given.options);
        let is_chosen = self.wanted.is_some() || self.given.pattern.is_some();
        let mut reading = match self.typed() {
            Ok(reading) => reading,
            Err((_, why)) if is_chosen => {
                return Err(Error::invalid(format!("the column `{name}` can't be read: {why}")));
            }
            Err((kind, why)) => {
                self.notes = vec![kind.note(format!("`{name}` stays text: {why}"))];
                Reading::default()
            }
        };
        let markers = self.evidence.markers.iter().filter(|_| reading.kind != Kind::Text);
        let has_nan = matches!(reading.kind, Kind::Float | Kind::Double);
        let is_value = |marker: &str| has_nan && marker.eq_ignore_ascii_case("nan");
        let markers = Vec::from_iter(markers.filter(|marker| !is_value(marker)).cloned());
        if !markers.is_empty() {
            let list =
                Vec::from_iter(markers.iter().map(|marker| format!("{marker:?}"))).join(", ");
            self.note(NoteKind::Nulls, format!("has {list} for a missing value, read as null"));
        }
        reading.nulls = options.null_values.clone().unwrap_or(markers);
        Ok((Reading { name: name.to_owned(), is_chosen, ..reading }, self.notes))
    }

    fn note(&mut self, kind: NoteKind, what: String) {
        self.notes.push(kind.note(format!("`{}` {what}", self.name)));
    }

    fn typed(&mut self) -> Result<Reading, Doubt> {
        let Evidence { values, booleans, numbers, moments, .. } = self.evidence;
        let plain = |kind| Ok(Reading { kind, ..Reading::default() });
        match self.wanted {
            Some(kind) if kind.is_number() => return self.number(),
            Some(kind) if kind.is_moment() => return self.moment(),
            Some(kind) => return plain(kind),
            None if self.given.pattern.is_some() => return self.moment(),
            None if self.given.options.all_text || *values == 0 => return plain(Kind::Text),
            None if booleans == values => return plain(Kind::Boolean),
            None if numbers.fitting > 0 && !numbers.strays.any() => return self.number(),
            None if !moments.strays.any() => return self.moment(),
            None => {}
        }
        for (contest, what) in [(numbers, "number"), (moments, "date")] {
            if contest.fitting * 2 > *values {
                let (count, first) = (contest.strays.count, &contest.strays.first);
                let why = format!("{first} is not a {what} ({count} of {values} values are not)");
                return Err((NoteKind::Mixed, why));
            }
        }
        plain(Kind::Text)
    }

    /// The way that the column shows, or else `usual`, which comes with its reason.
    fn settle(
        &mut self,
        contest: &Contest,
        Ways(ways, option): Ways,
        usual: Option<(usize, &str)>,
    ) -> Result<Option<usize>, Doubt> {
        let shown = if self.wanted.is_some() { contest.leader() } else { contest.winner() };
        let ([a, b], first) = (ways, &contest.disputed.first);
        let ambiguous = |why| Err((NoteKind::Ambiguous, format!("{why}; name the `{option}`")));
        match usual {
            _ if shown.is_some() => Ok(shown),
            _ if contest.is_split() => {
                let [one, other] = [0, 1].map(|way| &contest.only[way].first);
                ambiguous(format!("{one} has {a}, but {other} has {b}"))
            }
            _ if !contest.disputed.any() => Ok(None),
            Some((way, why)) => {
                let what = format!(
                    "is read with {}, {why}; if that is wrong for {first}, name the `{option}`",
                    ways[way]
                );
                self.note(NoteKind::Assumed, what);
                Ok(Some(way))
            }
            None => ambiguous(format!("{first} may have {a} or {b}, and no value shows which")),
        }
    }

    fn number(&mut self) -> Result<Reading, Doubt> {
        let evidence = self.evidence;
        let has = |sign| evidence.extents[0].currencies.iter().any(|(own, _)| *own == sign);
        let usual = (self.habits.mark.map(|way| (way, "as other columns are")))
            .or((has("£") || has("¥")).then_some((0, "as is usual for its currency")))
            .or(self.habits.has_commas.then_some((0, "since commas separate the fields")));
        let way = self.settle(&evidence.numbers, MARK, usual)?;
        let extent = &evidence.extents[way.unwrap_or(0)];
        let kind = self.wanted.map_or_else(|| number_kind(extent), Ok)?;
        let currency = extent.currencies.iter().max_by_key(|(_, count)| *count);
        Ok(Reading {
            kind,
            mark: self.given.options.decimal_mark.or(way.map(|way| MARKS[way])),
            currency: currency.map(|(sign, _)| (*sign).to_owned()),
            ..Reading::default()
        })
    }

    fn moment(&mut self) -> Result<Reading, Doubt> {
        let Evidence { moments, zoned, unzoned, short_years, months, has_time, .. } = self.evidence;
        let usual = self.habits.order.map(|way| (way, "as other columns are"));
        let way = self.settle(moments, ORDER, usual)?;
        let kind = match self.wanted {
            // Spark then places it in the session's zone.
            Some(Kind::Instant) if unzoned.count > zoned.count => Kind::Local,
            Some(kind) => kind,
            None if zoned.any() && unzoned.any() => {
                let why = format!("{} has an offset, but {} has none", zoned.first, unzoned.first);
                return Err((NoteKind::Mixed, why));
            }
            None if zoned.any() => Kind::Instant,
            None if *has_time => Kind::Local,
            None => Kind::Date,
        };
        if short_years.any() {
            let what =
                format!("has years of two digits, read as 1969 to 2068: {}", short_years.first);
            self.note(NoteKind::Completed, what);
        }
        if self.evidence.years_may_lead == moments.fitting && moments.fitting > 0 {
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
        Ok(Reading {
            kind,
            order: self.given.options.date_order.or(way.map(|way| ORDERS[way])),
            pattern: self.given.pattern.map(String::from),
            ..Reading::default()
        })
    }
}

/// Amounts are exact, measurements are doubles, and what neither holds whole is text.
fn number_kind(extent: &Extent) -> Result<Kind, Doubt> {
    /// The most digits that a printed double has.
    const DOUBLE_DIGITS: u32 = 17;
    let is_money = !extent.currencies.is_empty();
    let is_plain = !is_money && !extent.has_fraction;
    let code = |first| Err((NoteKind::Code, format!("{first} looks like a code")));
    let too_long = || Err((NoteKind::Code, "its numbers have too many digits".to_owned()));
    if extent.codes.any() {
        return code(&extent.codes.first);
    } else if is_plain && extent.doubtful.any() {
        return code(&extent.doubtful.first);
    } else if let [(one, _), (other, _), ..] = extent.currencies[..] {
        return Err((NoteKind::Mixed, format!("it has amounts in both {one} and {other}")));
    }
    let is_measure = !is_money && extent.scale > 2 && extent.significant <= DOUBLE_DIGITS;
    if (extent.is_scientific || is_measure) && !extent.exceeds_double {
        return Ok(Kind::Double);
    } else if extent.is_scientific {
        return too_long();
    } else if is_plain {
        return if extent.exceeds_long { too_long() } else { Ok(Kind::Whole { bits: 64 }) };
    }
    let scale = extent.scale.max(2);
    match extent.whole_digits + scale {
        // Later rows may be larger than any in the sample.
        ..=15 => Ok(Kind::Decimal { precision: 18, scale: scale as u8 }),
        16..=38 => Ok(Kind::Decimal { precision: 38, scale: scale as u8 }),
        _ => too_long(),
    }
}
