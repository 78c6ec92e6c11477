//! The values that fill the parameters of a SQL statement or of a hint.

use super::literal::literal;
use super::{Column, IntoOperand};
use crate::sql::args::Items;

/// The values of a statement's `?` markers, or of a hint: a tuple such as `("A", 10)` or `(name,)`,
/// or an array, `Vec` or slice. Each is a Rust value or a [`Column`].
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(note = "the values are a tuple: `(x,)` or `(x, y)`")]
pub trait SqlArgs {
    #[doc(hidden)]
    fn into_literals(self) -> Items<Column>;
}

impl<T: IntoOperand> SqlArgs for Vec<T> {
    fn into_literals(self) -> Items<Column> {
        Items(self.into_iter().map(literal).collect())
    }
}

impl<T: IntoOperand + Clone> SqlArgs for &[T] {
    fn into_literals(self) -> Items<Column> {
        self.to_vec().into_literals()
    }
}

impl<T: IntoOperand, const N: usize> SqlArgs for [T; N] {
    fn into_literals(self) -> Items<Column> {
        Vec::from(self).into_literals()
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: IntoOperand, $($rest: IntoOperand),*> SqlArgs for ($first, $($rest,)*) {
            #[allow(non_snake_case)]
            fn into_literals(self) -> Items<Column> {
                let ($first, $($rest,)*) = self;
                Items(vec![literal($first), $(literal($rest)),*])
            }
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L M N O P);
