//! The closed sets that functions choose from.

use super::support::{IntoColumn, Term, constant};
use crate::sql::args::named_enum;

named_enum! {
    /// A unit of time, from a year down.
    ///
    /// ```
    /// use firesteel::functions::{TimeUnit, date_trunc};
    ///
    /// let column = date_trunc(TimeUnit::Hour, "time");
    /// assert!(format!("{column:?}").contains("HOUR"));
    /// ```
    TimeUnit {
        /// A calendar year.
        Year = "YEAR",
        /// Three months; the first starts in January.
        Quarter = "QUARTER",
        /// A calendar month.
        Month = "MONTH",
        /// Seven days, from a Monday.
        Week = "WEEK",
        /// A calendar day.
        Day = "DAY",
        /// An hour.
        Hour = "HOUR",
        /// A minute.
        Minute = "MINUTE",
        /// A second.
        Second = "SECOND",
        /// A thousandth of a second.
        Millisecond = "MILLISECOND",
        /// A millionth of a second.
        Microsecond = "MICROSECOND",
    }
}

named_enum! {
    /// A unit of time that is longer than a day.
    ///
    /// ```
    /// use firesteel::functions::{DateUnit, trunc};
    ///
    /// let column = trunc("day", DateUnit::Month);
    /// assert!(format!("{column:?}").contains("MONTH"));
    /// ```
    DateUnit {
        /// A calendar year.
        Year = "YEAR",
        /// Three months; the first starts in January.
        Quarter = "QUARTER",
        /// A calendar month.
        Month = "MONTH",
        /// Seven days, from a Monday.
        Week = "WEEK",
    }
}

named_enum! {
    /// A part of a date, a timestamp or an interval.
    ///
    /// ```
    /// use firesteel::functions::{DatePart, extract};
    ///
    /// let column = extract(DatePart::DayOfYear, "day");
    /// assert!(format!("{column:?}").contains("DOY"));
    /// ```
    DatePart {
        /// The year.
        Year = "YEAR",
        /// The year that the ISO week belongs to.
        YearOfWeek = "YEAROFWEEK",
        /// From 1 to 4.
        Quarter = "QUARTER",
        /// From 1 to 12.
        Month = "MONTH",
        /// The ISO week, from 1 to 53.
        Week = "WEEK",
        /// The day of the month.
        Day = "DAY",
        /// From 1 for Sunday to 7 for Saturday.
        DayOfWeek = "DAYOFWEEK",
        /// From 1 for Monday to 7 for Sunday.
        DayOfWeekIso = "DAYOFWEEK_ISO",
        /// From 1 to 366.
        DayOfYear = "DOY",
        /// From 0 to 23.
        Hour = "HOUR",
        /// From 0 to 59.
        Minute = "MINUTE",
        /// The seconds, with their fraction.
        Second = "SECOND",
    }
}

named_enum! {
    /// A way to write bytes as text.
    ///
    /// ```
    /// use firesteel::functions::{BinaryFormat, to_binary_with_format};
    ///
    /// let column = to_binary_with_format("text", BinaryFormat::Base64);
    /// assert!(format!("{column:?}").contains("base64"));
    /// ```
    BinaryFormat {
        /// Two hexadecimal digits for each byte.
        Hex = "hex",
        /// Base64.
        Base64 = "base64",
        /// The text's own bytes.
        Utf8 = "utf8",
    }
}

named_enum! {
    /// A part of a URL such as `https://me@host:80/path?q=1#top`.
    ///
    /// ```
    /// use firesteel::functions::{UrlPart, parse_url};
    ///
    /// let column = parse_url("link", UrlPart::Host);
    /// assert!(format!("{column:?}").contains("HOST"));
    /// ```
    UrlPart {
        /// `https`
        Protocol = "PROTOCOL",
        /// `me`
        UserInfo = "USERINFO",
        /// `host`
        Host = "HOST",
        /// `me@host:80`
        Authority = "AUTHORITY",
        /// `/path`
        Path = "PATH",
        /// `q=1`
        Query = "QUERY",
        /// `/path?q=1`
        File = "FILE",
        /// `top`
        Ref = "REF",
    }
}

named_enum! {
    /// How AES chains its blocks.
    ///
    /// ```
    /// use firesteel::functions::{AesMode, aes_encrypt};
    ///
    /// let column = aes_encrypt("text", "key").mode(AesMode::Cbc);
    /// assert!(format!("{column:?}").contains("CBC"));
    /// ```
    AesMode {
        /// Galois/counter mode, which also detects tampering.
        Gcm = "GCM",
        /// Each block depends on the one before.
        Cbc = "CBC",
        /// Each block stands alone, so equal blocks stay equal.
        Ecb = "ECB",
    }
}

named_enum! {
    /// How AES fills its last block.
    ///
    /// ```
    /// use firesteel::functions::{AesPadding, aes_encrypt};
    ///
    /// let column = aes_encrypt("text", "key").padding(AesPadding::None);
    /// assert!(format!("{column:?}").contains("NONE"));
    /// ```
    AesPadding {
        /// Whichever the mode needs.
        Default = "DEFAULT",
        /// No padding, for GCM.
        None = "NONE",
        /// PKCS #5, for CBC and ECB.
        Pkcs = "PKCS",
    }
}

named_enum! {
    /// How a Tuple sketch merges the summaries of one key.
    ///
    /// ```
    /// use firesteel::functions::{SummaryMode, tuple_sketch_summary_double_with_mode};
    ///
    /// let column = tuple_sketch_summary_double_with_mode("sketch", SummaryMode::Max);
    /// assert!(format!("{column:?}").contains("max"));
    /// ```
    SummaryMode {
        /// Adds them.
        Sum = "sum",
        /// Keeps the least.
        Min = "min",
        /// Keeps the greatest.
        Max = "max",
        /// Gives 1.
        AlwaysOne = "alwaysone",
    }
}

named_enum! {
    /// The order of a number's bytes.
    ///
    /// ```
    /// use firesteel::functions::{Endianness, st_asbinary_with_endianness};
    ///
    /// let column = st_asbinary_with_endianness("shape", Endianness::Big);
    /// assert!(format!("{column:?}").contains("XDR"));
    /// ```
    Endianness {
        /// The least significant first.
        Little = "NDR",
        /// The most significant first.
        Big = "XDR",
    }
}

/// The size of a SHA-2 digest.
///
/// ```
/// use firesteel::functions::{Sha2Length, sha2};
///
/// let column = sha2("text", Sha2Length::Bits256);
/// assert!(format!("{column:?}").contains("256"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sha2Length {
    /// SHA-224.
    Bits224 = 224,
    /// SHA-256.
    Bits256 = 256,
    /// SHA-384.
    Bits384 = 384,
    /// SHA-512.
    Bits512 = 512,
}

/// Where Spark lets the choice vary by row, the parameter is a column, and a member a constant one.
macro_rules! constant_columns {
    ($($choice:ty),*) => {$(
        impl IntoColumn for $choice {
            fn column_term(self) -> Term {
                constant(self.name())
            }
        }
    )*};
}

constant_columns!(TimeUnit, UrlPart, AesMode, AesPadding);
