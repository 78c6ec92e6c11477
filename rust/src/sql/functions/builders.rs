//! Calls with three or more options.

use std::ops::Deref;

use super::support::{Column, IntoColumn, IntoColumnOrNumber, IntoOperand, Term, ToJvm};
use super::support::{constant, jvm};
use crate::bridge::Null;

/// A call whose arguments can still be replaced, and the column that it makes as they stand.
#[derive(Clone, Debug)]
struct Call {
    make: fn(Vec<Term>) -> Column,
    args: Vec<Term>,
    column: Column,
}

impl Call {
    fn new(make: fn(Vec<Term>) -> Column, args: Vec<Term>) -> Self {
        Self { make, column: make(args.clone()), args }
    }

    fn with(mut self, index: usize, arg: Term) -> Self {
        self.args[index] = arg;
        Self::new(self.make, self.args)
    }
}

/// Declares a builder, with a setter for the argument at each index.
macro_rules! builder {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$setter_doc:meta])* $index:literal => $setter:ident($kind:ty, $term:expr),)*
    }) => {
        $(#[$doc])*
        ///
        /// It needs no last step: it stands wherever a [`Column`] can, and has a column's methods.
        /// On an operator's left, call [`into_column`](IntoColumn::into_column) first.
        #[derive(Clone, Debug)]
        #[must_use = "a column does nothing until a frame uses it"]
        pub struct $name(Call);

        impl $name {$(
            $(#[$setter_doc])*
            pub fn $setter(self, $setter: $kind) -> Self {
                Self(self.0.with($index, $term($setter)))
            }
        )*}

        impl Deref for $name {
            type Target = Column;

            fn deref(&self) -> &Column {
                &self.0.column
            }
        }

        builder!(@column $name, &$name);
    };
    (@column $($builder:ty),*) => {$(
        impl IntoColumn for $builder {
            fn column_term(self) -> Term {
                self.0.column.clone().into_term()
            }
        }

        impl IntoOperand for $builder {
            fn operand_term(self) -> Term {
                self.column_term()
            }
        }
    )*};
}

fn column(value: impl IntoColumn) -> Term {
    value.column_term()
}

fn number(value: impl IntoColumnOrNumber) -> Term {
    value.number_term()
}

fn character(value: impl Into<Option<char>>) -> Term {
    constant(value.into().map(String::from))
}

/// Zeros for `N` whole units, and then for the seconds, which are a decimal.
fn zeros<const N: usize>() -> Vec<Term> {
    let seconds = constant(Term::static_field("java.math.BigDecimal", "ZERO"));
    std::iter::repeat_n(constant(0), N).chain([seconds]).collect()
}

builder! {
    /// A call of [`mask`](super::mask). `None` leaves a kind of character as it is.
    ///
    /// ```
    /// use firesteel::functions::mask;
    /// use firesteel::prelude::*;
    ///
    /// # let spark = SparkSession::builder().get_or_create()?;
    /// let hidden = mask(lit("Ab-12")).digit('#').lower(None);
    /// assert_eq!(spark.range(1)?.filter(hidden.eq("Xb-##"))?.count()?, 1);
    /// # Ok::<(), firesteel::Error>(())
    /// ```
    Mask {
        /// What stands for a capital letter, in place of `X`.
        1 => upper(impl Into<Option<char>>, character),
        /// What stands for a small letter, in place of `x`.
        2 => lower(impl Into<Option<char>>, character),
        /// What stands for a digit, in place of `n`.
        3 => digit(impl Into<Option<char>>, character),
        /// What stands for any other character, which is otherwise kept.
        4 => other(impl Into<Option<char>>, character),
    }
}

impl Mask {
    pub(super) fn new(text: Term) -> Self {
        let args = vec![text, constant("X"), constant("x"), constant("n"), constant(Null)];
        Self(Call::new(|args| jvm("mask", args), args))
    }
}

builder! {
    /// A call of [`make_interval`](super::make_interval) or
    /// [`try_make_interval`](super::try_make_interval).
    ///
    /// ```
    /// use firesteel::functions::make_interval;
    /// use firesteel::prelude::*;
    ///
    /// # let spark = SparkSession::builder().get_or_create()?;
    /// let due = lit("2024-01-31").cast("date") + make_interval().months(1).weeks(1);
    /// assert_eq!(spark.range(1)?.filter(due.eq("2024-03-07"))?.count()?, 1);
    /// # Ok::<(), firesteel::Error>(())
    /// ```
    IntervalBuilder {
        /// Sets the years.
        0 => years(impl IntoColumnOrNumber, number),
        /// Sets the months.
        1 => months(impl IntoColumnOrNumber, number),
        /// Sets the weeks.
        2 => weeks(impl IntoColumnOrNumber, number),
        /// Sets the days.
        3 => days(impl IntoColumnOrNumber, number),
        /// Sets the hours.
        4 => hours(impl IntoColumnOrNumber, number),
        /// Sets the minutes.
        5 => minutes(impl IntoColumnOrNumber, number),
        /// Sets the seconds, which may have a fraction.
        6 => seconds(impl IntoColumnOrNumber, number),
    }
}

impl IntervalBuilder {
    pub(super) fn new() -> Self {
        Self(Call::new(|args| jvm("make_interval", args), zeros::<6>()))
    }

    pub(super) fn null_on_overflow() -> Self {
        let make = |args| jvm("try_make_interval", args).since(4, 0, "try_make_interval");
        Self(Call::new(make, zeros::<6>()))
    }
}

builder! {
    /// A call of [`make_dt_interval`](super::make_dt_interval).
    ///
    /// ```
    /// use firesteel::functions::make_dt_interval;
    /// use firesteel::prelude::*;
    ///
    /// # let spark = SparkSession::builder().get_or_create()?;
    /// let same = make_dt_interval().days(1).hours(12).eq(make_dt_interval().hours(36));
    /// assert_eq!(spark.range(1)?.filter(same)?.count()?, 1);
    /// # Ok::<(), firesteel::Error>(())
    /// ```
    DayTimeIntervalBuilder {
        /// Sets the days.
        0 => days(impl IntoColumnOrNumber, number),
        /// Sets the hours.
        1 => hours(impl IntoColumnOrNumber, number),
        /// Sets the minutes.
        2 => minutes(impl IntoColumnOrNumber, number),
        /// Sets the seconds, which may have a fraction.
        3 => seconds(impl IntoColumnOrNumber, number),
    }
}

impl DayTimeIntervalBuilder {
    pub(super) fn new() -> Self {
        Self(Call::new(|args| jvm("make_dt_interval", args), zeros::<3>()))
    }
}

builder! {
    /// A call of [`aes_encrypt`](super::aes_encrypt).
    ///
    /// ```
    /// use firesteel::functions::{AesMode, aes_decrypt, aes_encrypt};
    /// use firesteel::prelude::*;
    ///
    /// # let spark = SparkSession::builder().get_or_create()?;
    /// let key = lit("sixteen byte key");
    /// let secret = aes_encrypt(lit("flint"), &key).mode(AesMode::Cbc);
    /// let plain = aes_decrypt(secret, &key).mode(AesMode::Cbc).cast("string");
    /// assert_eq!(spark.range(1)?.filter(plain.eq("flint"))?.count()?, 1);
    /// # Ok::<(), firesteel::Error>(())
    /// ```
    AesEncrypt {
        /// An [`AesMode`](super::AesMode), or a column of their names.
        2 => mode(impl IntoColumn, column),
        /// An [`AesPadding`](super::AesPadding), or a column of their names.
        3 => padding(impl IntoColumn, column),
        /// The initialisation vector, in place of a random one: 12 bytes for GCM, 16 for CBC.
        4 => iv(impl IntoColumn, column),
        /// In GCM, bytes that are not encrypted but must be given again to decrypt.
        5 => aad(impl IntoColumn, column),
    }
}

impl AesEncrypt {
    pub(super) fn new(input: Term, key: Term) -> Self {
        let args =
            vec![input, key, constant("GCM"), constant("DEFAULT"), constant(""), constant("")];
        Self(Call::new(|args| jvm("aes_encrypt", args), args))
    }
}

builder! {
    /// A call of [`aes_decrypt`](super::aes_decrypt) or
    /// [`try_aes_decrypt`](super::try_aes_decrypt). [`AesEncrypt`] has an example.
    AesDecrypt {
        /// An [`AesMode`](super::AesMode), or a column of their names.
        2 => mode(impl IntoColumn, column),
        /// An [`AesPadding`](super::AesPadding), or a column of their names.
        3 => padding(impl IntoColumn, column),
        /// In GCM, the bytes that [`AesEncrypt::aad`] was given.
        4 => aad(impl IntoColumn, column),
    }
}

impl AesDecrypt {
    pub(super) fn new(input: Term, key: Term) -> Self {
        Self::calling(|args| jvm("aes_decrypt", args), input, key)
    }

    pub(super) fn null_on_failure(input: Term, key: Term) -> Self {
        Self::calling(|args| jvm("try_aes_decrypt", args), input, key)
    }

    fn calling(make: fn(Vec<Term>) -> Column, input: Term, key: Term) -> Self {
        Self(Call::new(make, vec![input, key, constant("GCM"), constant("DEFAULT"), constant("")]))
    }
}
