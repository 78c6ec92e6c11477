// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Dates, times and intervals. A format is one of Spark's patterns, such as `dd/MM/yyyy`.

use super::support::*;

/// The date `months` later, or that month's last day if it is too short.
pub fn add_months(date: impl IntoColumn, months: impl IntoColumnOrNumber) -> Column {
    jvm("add_months", vec![date.column_term(), months.number_term()])
}

/// Moves a timestamp without zone from the session's zone to `target`.
pub fn convert_timezone(target: impl IntoColumn, timestamp: impl IntoColumn) -> Column {
    jvm("convert_timezone", vec![target.column_term(), timestamp.column_term()])
}

/// Moves a timestamp without zone from one zone to another.
pub fn convert_timezone_with_source(
    source: impl IntoColumn,
    target: impl IntoColumn,
    timestamp: impl IntoColumn,
) -> Column {
    jvm(
        "convert_timezone",
        vec![source.column_term(), target.column_term(), timestamp.column_term()],
    )
}

/// The date when the query started.
pub fn curdate() -> Column {
    jvm("curdate", vec![])
}

/// The date when the query started.
pub fn current_date() -> Column {
    jvm("current_date", vec![])
}

/// The time of day when the query started. Spark has this type only with
/// `spark.sql.timeType.enabled` set. Needs Spark 4.1.
pub fn current_time() -> Column {
    jvm("current_time", vec![]).since(4, 1, "current_time")
}

/// As [`current_time`], with 0 to 6 decimals of a second. Needs Spark 4.1.
pub fn current_time_with_precision(digits: i32) -> Column {
    jvm("current_time", vec![plain(digits)]).since(4, 1, "current_time_with_precision")
}

/// The instant when the query started.
pub fn current_timestamp() -> Column {
    jvm("current_timestamp", vec![])
}

/// The instant when the query started.
pub fn now() -> Column {
    jvm("now", vec![])
}

/// The session's time zone.
pub fn current_timezone() -> Column {
    jvm("current_timezone", vec![])
}

/// The date `days` later.
pub fn date_add(date: impl IntoColumn, days: impl IntoColumnOrNumber) -> Column {
    jvm("date_add", vec![date.column_term(), days.number_term()])
}

/// The date `days` later.
pub fn dateadd(date: impl IntoColumn, days: impl IntoColumnOrNumber) -> Column {
    jvm("dateadd", vec![date.column_term(), days.number_term()])
}

/// The number of days from `start` to `end`.
pub fn date_diff(end: impl IntoColumn, start: impl IntoColumn) -> Column {
    jvm("date_diff", vec![end.column_term(), start.column_term()])
}

/// The number of days from `start` to `end`.
pub fn datediff(end: impl IntoColumn, start: impl IntoColumn) -> Column {
    jvm("datediff", vec![end.column_term(), start.column_term()])
}

/// Writes a date or a timestamp as text.
pub fn date_format(col: impl IntoColumn, format: impl AsRef<str>) -> Column {
    jvm("date_format", vec![col.column_term(), plain(format.as_ref())])
}

/// The date that is `days` after 1970-01-01.
pub fn date_from_unix_date(days: impl IntoColumnOrNumber) -> Column {
    jvm("date_from_unix_date", vec![days.number_term()])
}

/// One part of a date, a timestamp or an interval.
pub fn date_part(part: DatePart, source: impl IntoColumn) -> Column {
    jvm("date_part", vec![constant(part.name()), source.column_term()])
}

/// One part of a date, a timestamp or an interval.
pub fn datepart(part: DatePart, source: impl IntoColumn) -> Column {
    jvm("datepart", vec![constant(part.name()), source.column_term()])
}

/// The date `days` earlier.
pub fn date_sub(date: impl IntoColumn, days: impl IntoColumnOrNumber) -> Column {
    jvm("date_sub", vec![date.column_term(), days.number_term()])
}

/// The start of the `unit` that holds the timestamp.
pub fn date_trunc(unit: TimeUnit, timestamp: impl IntoColumn) -> Column {
    jvm("date_trunc", vec![plain(unit.name()), timestamp.column_term()])
}

/// The day of the month, from 1.
pub fn day(col: impl IntoColumn) -> Column {
    jvm("day", vec![col.column_term()])
}

/// The day of the month, from 1.
pub fn dayofmonth(col: impl IntoColumn) -> Column {
    jvm("dayofmonth", vec![col.column_term()])
}

/// The day of the week in three letters, such as `Mon`. Needs Spark 4.0.
pub fn dayname(col: impl IntoColumn) -> Column {
    jvm("dayname", vec![col.column_term()]).since(4, 0, "dayname")
}

/// The day of the week, from 1 for Sunday to 7 for Saturday.
pub fn dayofweek(col: impl IntoColumn) -> Column {
    jvm("dayofweek", vec![col.column_term()])
}

/// The day of the year, from 1.
pub fn dayofyear(col: impl IntoColumn) -> Column {
    jvm("dayofyear", vec![col.column_term()])
}

/// One part of a date, a timestamp or an interval.
pub fn extract(part: DatePart, source: impl IntoColumn) -> Column {
    jvm("extract", vec![constant(part.name()), source.column_term()])
}

/// Writes seconds since 1970 as `yyyy-MM-dd HH:mm:ss` in the session's zone.
pub fn from_unixtime(seconds: impl IntoColumn) -> Column {
    jvm("from_unixtime", vec![seconds.column_term()])
}

/// Writes seconds since 1970 as text in the session's zone.
pub fn from_unixtime_with_format(seconds: impl IntoColumn, format: impl AsRef<str>) -> Column {
    jvm("from_unixtime", vec![seconds.column_term(), plain(format.as_ref())])
}

/// Shifts a reading of a UTC clock to what a clock in `zone` reads.
pub fn from_utc_timestamp(timestamp: impl IntoColumn, zone: impl IntoOperand) -> Column {
    jvm("from_utc_timestamp", vec![timestamp.column_term(), zone.operand_term()])
}

/// The hour, from 0 to 23.
pub fn hour(col: impl IntoColumn) -> Column {
    jvm("hour", vec![col.column_term()])
}

/// The last day of the date's month.
pub fn last_day(date: impl IntoColumn) -> Column {
    jvm("last_day", vec![date.column_term()])
}

/// When the query started, as a timestamp without zone.
pub fn localtimestamp() -> Column {
    jvm("localtimestamp", vec![])
}

/// A date from its parts.
pub fn make_date(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
) -> Column {
    jvm("make_date", vec![year.number_term(), month.number_term(), day.number_term()])
}

/// An interval of days down to seconds, each zero until it is set.
pub fn make_dt_interval() -> DayTimeIntervalBuilder {
    DayTimeIntervalBuilder::new()
}

/// A calendar interval of years down to seconds, each zero until it is set.
pub fn make_interval() -> IntervalBuilder {
    IntervalBuilder::new()
}

/// A time of day from its parts. Needs Spark 4.1.
pub fn make_time(
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
) -> Column {
    jvm("make_time", vec![hour.number_term(), minute.number_term(), second.number_term()]).since(
        4,
        1,
        "make_time",
    )
}

/// A timestamp from its parts in the session's zone.
pub fn make_timestamp(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "make_timestamp",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
        ],
    )
}

/// A timestamp from its parts in the session's zone.
pub fn make_timestamp_ltz(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "make_timestamp_ltz",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
        ],
    )
}

/// A timestamp from its parts in `zone`.
pub fn make_timestamp_with_zone(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
    zone: impl IntoColumn,
) -> Column {
    jvm(
        "make_timestamp",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
            zone.column_term(),
        ],
    )
}

/// A timestamp from its parts in `zone`.
pub fn make_timestamp_ltz_with_zone(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
    zone: impl IntoColumn,
) -> Column {
    jvm(
        "make_timestamp_ltz",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
            zone.column_term(),
        ],
    )
}

/// A timestamp from a date and a time of day in the session's zone. Needs Spark 4.1.
pub fn make_timestamp_from_date_time(date: impl IntoColumn, time: impl IntoColumn) -> Column {
    jvm("make_timestamp", vec![date.column_term(), time.column_term()]).since(
        4,
        1,
        "make_timestamp_from_date_time",
    )
}

/// A timestamp from a date and a time of day in `zone`. Needs Spark 4.1.
pub fn make_timestamp_from_date_time_with_zone(
    date: impl IntoColumn,
    time: impl IntoColumn,
    zone: impl IntoColumn,
) -> Column {
    jvm("make_timestamp", vec![date.column_term(), time.column_term(), zone.column_term()]).since(
        4,
        1,
        "make_timestamp_from_date_time_with_zone",
    )
}

/// A timestamp without zone from its parts.
pub fn make_timestamp_ntz(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "make_timestamp_ntz",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
        ],
    )
}

/// A timestamp without zone from a date and a time of day. Needs Spark 4.1.
pub fn make_timestamp_ntz_from_date_time(date: impl IntoColumn, time: impl IntoColumn) -> Column {
    jvm("make_timestamp_ntz", vec![date.column_term(), time.column_term()]).since(
        4,
        1,
        "make_timestamp_ntz_from_date_time",
    )
}

/// An interval of years and months.
pub fn make_ym_interval(years: impl IntoColumnOrNumber, months: impl IntoColumnOrNumber) -> Column {
    jvm("make_ym_interval", vec![years.number_term(), months.number_term()])
}

/// The minute, from 0 to 59.
pub fn minute(col: impl IntoColumn) -> Column {
    jvm("minute", vec![col.column_term()])
}

/// The month, from 1 to 12.
pub fn month(col: impl IntoColumn) -> Column {
    jvm("month", vec![col.column_term()])
}

/// The month in three letters, such as `Jan`. Needs Spark 4.0.
pub fn monthname(col: impl IntoColumn) -> Column {
    jvm("monthname", vec![col.column_term()]).since(4, 0, "monthname")
}

/// The months from `start` to `end`, with 31 days to a part month, to 8 decimals.
pub fn months_between(end: impl IntoColumn, start: impl IntoColumn) -> Column {
    jvm("months_between", vec![end.column_term(), start.column_term()])
}

/// As [`months_between`], with every decimal.
pub fn months_between_unrounded(end: impl IntoColumn, start: impl IntoColumn) -> Column {
    jvm("months_between", vec![end.column_term(), start.column_term(), plain(false)])
}

/// The first later date that falls on `day`.
pub fn next_day(date: impl IntoColumn, day: chrono::Weekday) -> Column {
    jvm("next_day", vec![date.column_term(), plain(day.to_string())])
}

/// The quarter of the year, from 1 to 4.
pub fn quarter(col: impl IntoColumn) -> Column {
    jvm("quarter", vec![col.column_term()])
}

/// The whole seconds, from 0 to 59.
pub fn second(col: impl IntoColumn) -> Column {
    jvm("second", vec![col.column_term()])
}

/// Groups rows into sessions that end after a `gap` such as `"5 minutes"` without one.
pub fn session_window(time: impl IntoColumn, gap: impl IntoOperand) -> Column {
    jvm("session_window", vec![time.column_term(), gap.operand_term()])
}

/// The start of the step that holds the timestamp, in steps of a constant interval from 1970. Needs
/// Spark 4.2.
pub fn time_bucket(size: impl IntoOperand, timestamp: impl IntoColumn) -> Column {
    jvm("time_bucket", vec![size.operand_term(), timestamp.column_term()]).since(
        4,
        2,
        "time_bucket",
    )
}

/// As [`time_bucket`], in steps from a constant `origin`. Needs Spark 4.2.
pub fn time_bucket_with_origin(
    size: impl IntoOperand,
    timestamp: impl IntoColumn,
    origin: impl IntoOperand,
) -> Column {
    jvm("time_bucket", vec![size.operand_term(), timestamp.column_term(), origin.operand_term()])
        .since(4, 2, "time_bucket_with_origin")
}

/// The whole units from one time of day to another. `unit` is a [`TimeUnit`] up to an hour, or a
/// column. Needs Spark 4.1.
pub fn time_diff(unit: impl IntoColumn, start: impl IntoColumn, end: impl IntoColumn) -> Column {
    jvm("time_diff", vec![unit.column_term(), start.column_term(), end.column_term()]).since(
        4,
        1,
        "time_diff",
    )
}

/// The time of day that is this many seconds after midnight. Needs Spark 4.2.
pub fn time_from_seconds(col: impl IntoColumnOrNumber) -> Column {
    jvm("time_from_seconds", vec![col.number_term()]).since(4, 2, "time_from_seconds")
}

/// The time of day that is this many millis after midnight. Needs Spark 4.2.
pub fn time_from_millis(col: impl IntoColumnOrNumber) -> Column {
    jvm("time_from_millis", vec![col.number_term()]).since(4, 2, "time_from_millis")
}

/// The time of day that is this many micros after midnight. Needs Spark 4.2.
pub fn time_from_micros(col: impl IntoColumnOrNumber) -> Column {
    jvm("time_from_micros", vec![col.number_term()]).since(4, 2, "time_from_micros")
}

/// The seconds from midnight to a time of day. Needs Spark 4.2.
pub fn time_to_seconds(col: impl IntoColumn) -> Column {
    jvm("time_to_seconds", vec![col.column_term()]).since(4, 2, "time_to_seconds")
}

/// The millis from midnight to a time of day. Needs Spark 4.2.
pub fn time_to_millis(col: impl IntoColumn) -> Column {
    jvm("time_to_millis", vec![col.column_term()]).since(4, 2, "time_to_millis")
}

/// The micros from midnight to a time of day. Needs Spark 4.2.
pub fn time_to_micros(col: impl IntoColumn) -> Column {
    jvm("time_to_micros", vec![col.column_term()]).since(4, 2, "time_to_micros")
}

/// The start of the unit that holds a time of day. `unit` is a [`TimeUnit`] up to an hour, or a
/// column. Needs Spark 4.1.
pub fn time_trunc(unit: impl IntoColumn, time: impl IntoColumn) -> Column {
    jvm("time_trunc", vec![unit.column_term(), time.column_term()]).since(4, 1, "time_trunc")
}

/// The timestamp `quantity` units later. Needs Spark 4.0.
pub fn timestamp_add(
    unit: TimeUnit,
    quantity: impl IntoColumnOrNumber,
    timestamp: impl IntoColumn,
) -> Column {
    jvm("timestamp_add", vec![plain(unit.name()), quantity.number_term(), timestamp.column_term()])
        .since(4, 0, "timestamp_add")
}

/// The whole units from `start` to `end`. Needs Spark 4.0.
pub fn timestamp_diff(unit: TimeUnit, start: impl IntoColumn, end: impl IntoColumn) -> Column {
    jvm("timestamp_diff", vec![plain(unit.name()), start.column_term(), end.column_term()]).since(
        4,
        0,
        "timestamp_diff",
    )
}

/// The instant that is this many seconds after the start of 1970 in UTC.
pub fn timestamp_seconds(col: impl IntoColumnOrNumber) -> Column {
    jvm("timestamp_seconds", vec![col.number_term()])
}

/// The instant that is this many millis after the start of 1970 in UTC.
pub fn timestamp_millis(col: impl IntoColumnOrNumber) -> Column {
    jvm("timestamp_millis", vec![col.number_term()])
}

/// The instant that is this many micros after the start of 1970 in UTC.
pub fn timestamp_micros(col: impl IntoColumnOrNumber) -> Column {
    jvm("timestamp_micros", vec![col.number_term()])
}

/// Converts to a date, as a cast does.
pub fn to_date(col: impl IntoColumn) -> Column {
    jvm("to_date", vec![col.column_term()])
}

/// Reads a date from text.
pub fn to_date_with_format(col: impl IntoColumn, format: impl AsRef<str>) -> Column {
    jvm("to_date", vec![col.column_term(), plain(format.as_ref())])
}

/// Reads a time of day from text such as `10:30:00`. Needs Spark 4.1.
pub fn to_time(col: impl IntoColumn) -> Column {
    jvm("to_time", vec![col.column_term()]).since(4, 1, "to_time")
}

/// Reads a time of day from text. Needs Spark 4.1.
pub fn to_time_with_format(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("to_time", vec![col.column_term(), format.column_term()]).since(4, 1, "to_time_with_format")
}

/// Converts to a timestamp, as a cast does.
pub fn to_timestamp(col: impl IntoColumn) -> Column {
    jvm("to_timestamp", vec![col.column_term()])
}

/// Reads a timestamp from text.
pub fn to_timestamp_with_format(col: impl IntoColumn, format: impl AsRef<str>) -> Column {
    jvm("to_timestamp", vec![col.column_term(), plain(format.as_ref())])
}

/// Converts to a timestamp that is an instant.
pub fn to_timestamp_ltz(col: impl IntoColumn) -> Column {
    jvm("to_timestamp_ltz", vec![col.column_term()])
}

/// Reads a timestamp that is an instant from text.
pub fn to_timestamp_ltz_with_format(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("to_timestamp_ltz", vec![col.column_term(), format.column_term()])
}

/// Converts to a timestamp without zone.
pub fn to_timestamp_ntz(col: impl IntoColumn) -> Column {
    jvm("to_timestamp_ntz", vec![col.column_term()])
}

/// Reads a timestamp without zone from text.
pub fn to_timestamp_ntz_with_format(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("to_timestamp_ntz", vec![col.column_term(), format.column_term()])
}

/// The seconds since 1970 of a date, a timestamp, or text as `yyyy-MM-dd HH:mm:ss`.
pub fn to_unix_timestamp(col: impl IntoColumn) -> Column {
    jvm("to_unix_timestamp", vec![col.column_term()])
}

/// The seconds since 1970 of a time written as text.
pub fn to_unix_timestamp_with_format(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("to_unix_timestamp", vec![col.column_term(), format.column_term()])
}

/// Shifts a reading of a clock in `zone` to what a UTC clock reads.
pub fn to_utc_timestamp(timestamp: impl IntoColumn, zone: impl IntoOperand) -> Column {
    jvm("to_utc_timestamp", vec![timestamp.column_term(), zone.operand_term()])
}

/// The first day of the `unit` that holds the date.
pub fn trunc(date: impl IntoColumn, unit: DateUnit) -> Column {
    jvm("trunc", vec![date.column_term(), plain(unit.name())])
}

/// As [`make_interval`], but null on overflow. Needs Spark 4.0.
pub fn try_make_interval() -> IntervalBuilder {
    IntervalBuilder::null_on_overflow()
}

/// As [`make_timestamp`], but null for parts out of range. Needs Spark 4.0.
pub fn try_make_timestamp(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "try_make_timestamp",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
        ],
    )
    .since(4, 0, "try_make_timestamp")
}

/// As [`make_timestamp_ltz`], but null for parts out of range. Needs Spark 4.0.
pub fn try_make_timestamp_ltz(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "try_make_timestamp_ltz",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
        ],
    )
    .since(4, 0, "try_make_timestamp_ltz")
}

/// As [`make_timestamp_ntz`], but null for parts out of range. Needs Spark 4.0.
pub fn try_make_timestamp_ntz(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "try_make_timestamp_ntz",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
        ],
    )
    .since(4, 0, "try_make_timestamp_ntz")
}

/// As [`make_timestamp_with_zone`], but null for parts out of range. Needs Spark 4.0.
pub fn try_make_timestamp_with_zone(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
    zone: impl IntoColumn,
) -> Column {
    jvm(
        "try_make_timestamp",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
            zone.column_term(),
        ],
    )
    .since(4, 0, "try_make_timestamp_with_zone")
}

/// As [`make_timestamp_ltz_with_zone`], but null for parts out of range. Needs Spark 4.0.
pub fn try_make_timestamp_ltz_with_zone(
    year: impl IntoColumnOrNumber,
    month: impl IntoColumnOrNumber,
    day: impl IntoColumnOrNumber,
    hour: impl IntoColumnOrNumber,
    minute: impl IntoColumnOrNumber,
    second: impl IntoColumnOrNumber,
    zone: impl IntoColumn,
) -> Column {
    jvm(
        "try_make_timestamp_ltz",
        vec![
            year.number_term(),
            month.number_term(),
            day.number_term(),
            hour.number_term(),
            minute.number_term(),
            second.number_term(),
            zone.column_term(),
        ],
    )
    .since(4, 0, "try_make_timestamp_ltz_with_zone")
}

/// As [`make_timestamp_from_date_time`], but null for bad input. Needs Spark 4.1.
pub fn try_make_timestamp_from_date_time(date: impl IntoColumn, time: impl IntoColumn) -> Column {
    jvm("try_make_timestamp", vec![date.column_term(), time.column_term()]).since(
        4,
        1,
        "try_make_timestamp_from_date_time",
    )
}

/// As [`make_timestamp_ntz_from_date_time`], but null for bad input. Needs Spark 4.1.
pub fn try_make_timestamp_ntz_from_date_time(
    date: impl IntoColumn,
    time: impl IntoColumn,
) -> Column {
    jvm("try_make_timestamp_ntz", vec![date.column_term(), time.column_term()]).since(
        4,
        1,
        "try_make_timestamp_ntz_from_date_time",
    )
}

/// As [`make_timestamp_from_date_time_with_zone`], but null for bad input. Needs Spark 4.1.
pub fn try_make_timestamp_from_date_time_with_zone(
    date: impl IntoColumn,
    time: impl IntoColumn,
    zone: impl IntoColumn,
) -> Column {
    jvm("try_make_timestamp", vec![date.column_term(), time.column_term(), zone.column_term()])
        .since(4, 1, "try_make_timestamp_from_date_time_with_zone")
}

/// As [`to_date`], but null for bad input. Needs Spark 4.1.
pub fn try_to_date(col: impl IntoColumn) -> Column {
    jvm("try_to_date", vec![col.column_term()]).since(4, 1, "try_to_date")
}

/// As [`to_date_with_format`], but null for bad input. Needs Spark 4.1.
pub fn try_to_date_with_format(col: impl IntoColumn, format: impl AsRef<str>) -> Column {
    jvm("try_to_date", vec![col.column_term(), plain(format.as_ref())]).since(
        4,
        1,
        "try_to_date_with_format",
    )
}

/// As [`to_time`], but null for bad input. Needs Spark 4.1.
pub fn try_to_time(col: impl IntoColumn) -> Column {
    jvm("try_to_time", vec![col.column_term()]).since(4, 1, "try_to_time")
}

/// As [`to_time_with_format`], but null for bad input. Needs Spark 4.1.
pub fn try_to_time_with_format(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("try_to_time", vec![col.column_term(), format.column_term()]).since(
        4,
        1,
        "try_to_time_with_format",
    )
}

/// As [`to_timestamp`], but null for bad input.
pub fn try_to_timestamp(col: impl IntoColumn) -> Column {
    jvm("try_to_timestamp", vec![col.column_term()])
}

/// As [`to_timestamp_with_format`], but null for bad input.
pub fn try_to_timestamp_with_format(col: impl IntoColumn, format: impl IntoColumn) -> Column {
    jvm("try_to_timestamp", vec![col.column_term(), format.column_term()])
}

/// The days from 1970-01-01 to a date.
pub fn unix_date(col: impl IntoColumn) -> Column {
    jvm("unix_date", vec![col.column_term()])
}

/// The whole seconds from the start of 1970 in UTC to a timestamp.
pub fn unix_seconds(col: impl IntoColumn) -> Column {
    jvm("unix_seconds", vec![col.column_term()])
}

/// The whole millis from the start of 1970 in UTC to a timestamp.
pub fn unix_millis(col: impl IntoColumn) -> Column {
    jvm("unix_millis", vec![col.column_term()])
}

/// The whole micros from the start of 1970 in UTC to a timestamp.
pub fn unix_micros(col: impl IntoColumn) -> Column {
    jvm("unix_micros", vec![col.column_term()])
}

/// The seconds since 1970 of a date, a timestamp, or text as `yyyy-MM-dd HH:mm:ss`.
pub fn unix_timestamp(col: impl IntoColumn) -> Column {
    jvm("unix_timestamp", vec![col.column_term()])
}

/// The seconds since 1970 of a time written as text.
pub fn unix_timestamp_with_format(col: impl IntoColumn, format: impl AsRef<str>) -> Column {
    jvm("unix_timestamp", vec![col.column_term(), plain(format.as_ref())])
}

/// The seconds since 1970 when the query started.
pub fn unix_timestamp_now() -> Column {
    jvm("unix_timestamp", vec![])
}

/// The day of the week, from 0 for Monday to 6 for Sunday.
pub fn weekday(col: impl IntoColumn) -> Column {
    jvm("weekday", vec![col.column_term()])
}

/// The ISO week's number, from 1 to 53.
pub fn weekofyear(col: impl IntoColumn) -> Column {
    jvm("weekofyear", vec![col.column_term()])
}

/// Groups rows into back-to-back windows of a `duration` such as `"10 minutes"`.
pub fn window(time: impl IntoColumn, duration: impl AsRef<str>) -> Column {
    jvm("window", vec![time.column_term(), plain(duration.as_ref())])
}

/// Groups rows into windows of `duration`, one starting every `slide`.
pub fn window_with_slide(
    time: impl IntoColumn,
    duration: impl AsRef<str>,
    slide: impl AsRef<str>,
) -> Column {
    jvm("window", vec![time.column_term(), plain(duration.as_ref()), plain(slide.as_ref())])
}

/// As [`window_with_slide`], with every window moved later by `start`.
pub fn window_with_start(
    time: impl IntoColumn,
    duration: impl AsRef<str>,
    slide: impl AsRef<str>,
    start: impl AsRef<str>,
) -> Column {
    jvm(
        "window",
        vec![
            time.column_term(),
            plain(duration.as_ref()),
            plain(slide.as_ref()),
            plain(start.as_ref()),
        ],
    )
}

/// The last instant of a window that [`window()`] or [`session_window`] made.
pub fn window_time(window: impl IntoColumn) -> Column {
    jvm("window_time", vec![window.column_term()])
}

/// The year.
pub fn year(col: impl IntoColumn) -> Column {
    jvm("year", vec![col.column_term()])
}
