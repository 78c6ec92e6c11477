//! An argument that is either names or columns, for the methods in which Spark tells them apart.

use super::Column;
use crate::sql::IntoNames;

/// [Names](IntoNames), or else one [`Column`] or an array, `Vec` or slice of them, where Spark
/// treats the two differently.
///
/// The trait is sealed.
pub trait NamesOrColumns {
    #[doc(hidden)]
    fn into_choice(self) -> Choice;
}

/// Which of the two was given. No other crate can name this type, which seals the trait.
#[derive(Debug)]
pub enum Choice {
    Names(Vec<String>),
    Columns(Vec<Column>),
}

impl<T: IntoNames> NamesOrColumns for T {
    fn into_choice(self) -> Choice {
        Choice::Names(self.into_names().0)
    }
}

impl NamesOrColumns for Column {
    fn into_choice(self) -> Choice {
        Choice::Columns(vec![self])
    }
}

impl NamesOrColumns for &Column {
    fn into_choice(self) -> Choice {
        self.clone().into_choice()
    }
}

impl NamesOrColumns for Vec<Column> {
    fn into_choice(self) -> Choice {
        Choice::Columns(self)
    }
}

impl NamesOrColumns for &[Column] {
    fn into_choice(self) -> Choice {
        Choice::Columns(self.to_vec())
    }
}

impl NamesOrColumns for &Vec<Column> {
    fn into_choice(self) -> Choice {
        self.as_slice().into_choice()
    }
}

impl<const N: usize> NamesOrColumns for [Column; N] {
    fn into_choice(self) -> Choice {
        Choice::Columns(self.into())
    }
}
