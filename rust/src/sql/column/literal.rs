//! Rust values as constant columns.

use super::Column;
use crate::bridge::{Null, Term, ToJvm};

/// A [`Column`], or a Rust value that stands for a constant. A string here is a literal.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a column nor a value that Spark has a type for",
    note = "Spark has no unsigned integers: convert to `i32` or `i64`",
    note = "a struct needs `#[derive(SparkType)]`"
)]
pub trait IntoOperand: Sized {
    #[doc(hidden)]
    fn operand_term(self) -> Term;
}

impl IntoOperand for Column {
    fn operand_term(self) -> Term {
        self.0
    }
}

impl IntoOperand for &Column {
    fn operand_term(self) -> Term {
        self.0.clone()
    }
}

macro_rules! simple {
    ($($rust:ty),*) => {$(
        impl IntoOperand for $rust {
            fn operand_term(self) -> Term {
                Column::function("lit", (self,)).into_term()
            }
        }
    )*};
}

simple!(Null, bool, i8, i16, i32, i64, f32, f64, &str, String, &String, Vec<u8>, &[u8]);
