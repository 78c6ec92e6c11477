//! The traits for arguments that stand for a column, a list of columns or a condition.
//!
//! Each trait is sealed by a hidden method that names `Term`, which no other crate can name.

use super::{Column, IntoOperand};
use crate::bridge::{Term, ToJvm};

use crate::types::Decimal;

/// A [`Column`], or a string that is the name of one.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a column nor the name of one",
    note = "wrap a constant in `lit(…)`"
)]
pub trait IntoColumn: Sized {
    #[doc(hidden)]
    fn column_term(self) -> Term;

    /// The column that this stands for.
    fn into_column(self) -> Column {
        Column::from_term(self.column_term())
    }
}

/// A boolean [`Column`], or a string of SQL such as `"score < 10"`.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a column nor a string of SQL",
    note = "compare columns with methods, as in `col(\"x\").eq(1)`"
)]
pub trait IntoCondition: Sized {
    #[doc(hidden)]
    fn condition_term(self) -> Term;

    /// The column that this stands for.
    fn into_condition(self) -> Column {
        Column::from_term(self.condition_term())
    }
}

fn column_named(name: impl AsRef<str>) -> Column {
    Column::function("col", (name.as_ref(),))
}

fn sql_expression(sql: impl AsRef<str>) -> Column {
    Column::function("expr", (sql.as_ref(),))
}

macro_rules! stands_for_column {
    ($($rust:ty => $column:expr, $condition:expr;)*) => {$(
        impl IntoColumn for $rust {
            fn column_term(self) -> Term {
                $column(self).into_term()
            }
        }

        impl IntoCondition for $rust {
            fn condition_term(self) -> Term {
                $condition(self).into_term()
            }
        }
    )*};
}

stands_for_column! {
    Column => std::convert::identity, std::convert::identity;
    &Column => Column::clone, Column::clone;
    &str => column_named, sql_expression;
    &&str => column_named, sql_expression;
    String => column_named, sql_expression;
    &String => column_named, sql_expression;
}

/// A [`Column`], a string that is the name of one, or a number that is a constant.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a column, the name of one, or a number that Spark has a type for",
    note = "Spark has no unsigned integers: convert to `i32` or `i64`",
    note = "wrap any other constant in `lit(…)`"
)]
pub trait IntoColumnOrNumber {
    #[doc(hidden)]
    fn number_term(self) -> Term;
}

impl<T: IntoColumn> IntoColumnOrNumber for T {
    fn number_term(self) -> Term {
        self.column_term()
    }
}

macro_rules! numbers {
    ($($rust:ty),*) => {$(
        impl IntoColumnOrNumber for $rust {
            fn number_term(self) -> Term {
                self.operand_term()
            }
        }
    )*};
}

numbers!(i8, i16, i32, i64, f32, f64, Decimal);

/// Any number of columns or names: one alone, an array, a `Vec`, a slice, or `()` for none.
///
/// A tuple of up to 22 of those mixes them, as in `("id", upper("name"), &more)`. The trait is
/// sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of columns",
    note = "pass a column, a name, or an array, `Vec`, slice or tuple of them",
    note = "collect an iterator into a `Vec`, and wrap a constant in `lit(…)`"
)]
pub trait IntoColumns: Sized {
    #[doc(hidden)]
    fn push_columns(self, terms: &mut Vec<Term>);

    /// The columns that this stands for, in order.
    fn into_columns(self) -> Vec<Column> {
        let mut terms = Vec::new();
        self.push_columns(&mut terms);
        terms.into_iter().map(Column::from_term).collect()
    }
}

impl<T: IntoColumn> IntoColumns for T {
    fn push_columns(self, terms: &mut Vec<Term>) {
        terms.push(self.column_term());
    }
}

impl<T: IntoColumn> IntoColumns for Vec<T> {
    fn push_columns(self, terms: &mut Vec<Term>) {
        terms.extend(self.into_iter().map(T::column_term));
    }
}

impl<T: IntoColumn, const N: usize> IntoColumns for [T; N] {
    fn push_columns(self, terms: &mut Vec<Term>) {
        terms.extend(self.into_iter().map(T::column_term));
    }
}

impl<T: IntoColumn + Clone> IntoColumns for &[T] {
    fn push_columns(self, terms: &mut Vec<Term>) {
        terms.extend(self.iter().cloned().map(T::column_term));
    }
}

impl<T: IntoColumn + Clone> IntoColumns for &Vec<T> {
    fn push_columns(self, terms: &mut Vec<Term>) {
        self.as_slice().push_columns(terms);
    }
}

impl<T: IntoColumn + Clone, const N: usize> IntoColumns for &[T; N] {
    fn push_columns(self, terms: &mut Vec<Term>) {
        self.as_slice().push_columns(terms);
    }
}

impl IntoColumns for () {
    fn push_columns(self, _: &mut Vec<Term>) {}
}

macro_rules! tuple_columns {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: IntoColumns, $($rest: IntoColumns),*> IntoColumns for ($first, $($rest,)*) {
            #[allow(non_snake_case)]
            fn push_columns(self, terms: &mut Vec<Term>) {
                let ($first, $($rest,)*) = self;
                $first.push_columns(terms);
                $($rest.push_columns(terms);)*
            }
        }
        tuple_columns!($($rest)*);
    };
}

tuple_columns!(A B C D E F G H I J K L M N O P Q R S T U V);
