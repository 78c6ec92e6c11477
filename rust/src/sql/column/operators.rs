//! Implements Rust's arithmetic and logical operators for columns.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Rem, Sub};

use super::literal::literal;
use super::{Column, IntoOperand};

/// Only one integer type can be on an operator's left, or type inference would fail. Narrowing it
/// gives `2 * x` the same type as `x * 2`, as in PySpark.
fn narrowest(value: i64) -> Column {
    i32::try_from(value).map_or_else(|_| literal(value), literal)
}

macro_rules! binary {
    ($($trait:ident $name:ident => $method:literal, left: $($left:ty => $lit:ident),*;)*) => {$(
        binary!(@for Column, $trait $name $method $($left => $lit),*);
        binary!(@for &Column, $trait $name $method $($left => $lit),*);
    )*};
    (@for $column:ty, $trait:ident $name:ident $method:literal $($left:ty => $lit:ident),*) => {
        impl<T: IntoOperand> $trait<T> for $column {
            type Output = Column;

            fn $name(self, right: T) -> Column {
                self.method($method, (right.operand_term(),))
            }
        }

        $(impl $trait<$column> for $left {
            type Output = Column;

            fn $name(self, right: $column) -> Column {
                $lit(self).$name(right)
            }
        })*
    };
}

binary! {
    Add add => "plus", left: i64 => narrowest, f64 => literal;
    Sub sub => "minus", left: i64 => narrowest, f64 => literal;
    Mul mul => "multiply", left: i64 => narrowest, f64 => literal;
    Div div => "divide", left: i64 => narrowest, f64 => literal;
    Rem rem => "mod", left: i64 => narrowest, f64 => literal;
    BitAnd bitand => "and", left: bool => literal;
    BitOr bitor => "or", left: bool => literal;
}

macro_rules! unary {
    ($($trait:ident $name:ident for $column:ty => $function:literal,)*) => {$(
        impl $trait for $column {
            type Output = Column;

            fn $name(self) -> Column {
                Column::function($function, (self,))
            }
        }
    )*};
}

unary! {
    Neg neg for Column => "negate",
    Neg neg for &Column => "negate",
    Not not for Column => "not",
    Not not for &Column => "not",
}
