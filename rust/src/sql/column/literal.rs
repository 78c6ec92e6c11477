//! Converts Rust values to constant columns.

use super::Column;
use crate::Result;
use crate::bridge::{Null, Term, ToJvm};
use crate::scala_api;
use crate::sql::args::require_type_support;
use crate::types::batches::{encode_literal, encode_value};
use crate::types::{DataType, ToSpark, Value};

/// A [`Column`], or a Rust value that stands for a constant: anything that is [`ToSpark`], or a
/// dynamic [`Value`]. A string here is a literal.
///
/// `None::<T>` is a null of `T`'s type, and `()` a null that fits any. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a column nor a value that Spark has a type for",
    note = "Spark has no unsigned integers: convert to `i32` or `i64`",
    note = "a struct needs `#[derive(SparkType)]`"
)]
pub trait IntoOperand: Sized {
    #[doc(hidden)]
    fn operand_term(self) -> Term;
}

/// Makes a constant column, as [`lit`](crate::functions::lit) does.
pub(in crate::sql) fn literal(value: impl IntoOperand) -> Column {
    Column::from_term(value.operand_term())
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

impl<T: ToSpark> IntoOperand for T {
    fn operand_term(self) -> Term {
        let data_type = T::spark_type();
        let simple = is_simple(&data_type).then(|| simple(self.to_value())).flatten();
        simple.unwrap_or_else(|| encoded(&data_type, encode_literal(&self)))
    }
}

fn is_simple(data_type: &DataType) -> bool {
    use DataType::*;
    matches!(data_type, Boolean | Byte | Short | Integer | Long | Float | Double | String | Binary)
}

/// Converts the values that the bridge can send directly. Any other is encoded as a batch, and so
/// is a null, to keep its type.
fn simple(value: Value) -> Option<Term> {
    Some(call_lit(match value {
        Value::Boolean(v) => v.into_term(),
        Value::Byte(v) => v.into_term(),
        Value::Short(v) => v.into_term(),
        Value::Integer(v) => v.into_term(),
        Value::Long(v) => v.into_term(),
        Value::Float(v) => v.into_term(),
        Value::Double(v) => v.into_term(),
        Value::String(v) => v.into_term(),
        Value::Binary(v) => v.into_term(),
        _ => return None,
    }))
}

fn call_lit(value: Term) -> Term {
    Column::function("lit", (value,)).0
}

fn encoded(data_type: &DataType, parts: Result<(String, Vec<u8>)>) -> Term {
    let call = |parts| Term::call_static(scala_api::TRANSFER, "literal", parts);
    let term = parts.map_or_else(|error| Term::failed(error.context("a literal")), call);
    require_type_support(term, data_type)
}

impl IntoOperand for Value {
    fn operand_term(self) -> Term {
        (&self).operand_term()
    }
}

/// Where a `Value`'s elements differ in type, Spark finds a common one as it would in SQL.
impl IntoOperand for &Value {
    fn operand_term(self) -> Term {
        if let Some(data_type) = self.data_type().filter(|t| !is_simple(t) && !self.is_null()) {
            return encoded(&data_type, encode_value(self, &data_type));
        }
        let of = |function, parts: Vec<Term>| Column::function(function, (parts,)).0;
        match self {
            Value::Array(items) => of("array", items.iter().map(Self::operand_term).collect()),
            Value::Map(entries) => {
                let flat = entries.iter().flat_map(|(key, value)| [key, value]);
                of("map", flat.map(Self::operand_term).collect())
            }
            Value::Struct(row) => {
                let field = |(i, value): (usize, Self)| {
                    let value = value.operand_term();
                    row.names().get(i).map_or_else(|| value.clone(), |n| value.call("alias", (n,)))
                };
                of("struct", row.values().iter().enumerate().map(field).collect())
            }
            other => simple(other.clone()).unwrap_or_else(|| call_lit(Null.into_term())),
        }
    }
}
