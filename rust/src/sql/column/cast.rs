//! Casts, and the forms that a type takes as an argument.

use super::{Column, IntoOperand};
use crate::bridge::{Term, ToJvm};
use crate::types::{DataType, StructType};

/// A [`DataType`], a [`StructType`], or SQL such as `"decimal(10, 2)"`. Spark itself reads the
/// text, so it may name any type that the running version has.
///
/// The trait is sealed.
pub trait IntoSqlType: Sized {
    /// DDL or JSON. Spark's functions read either.
    #[doc(hidden)]
    fn type_text(self) -> Term;

    /// What `Column.cast` takes.
    #[doc(hidden)]
    fn type_term(self) -> Term {
        self.type_text()
    }
}

macro_rules! written_in_sql {
    ($($rust:ty),*) => {$(
        impl IntoSqlType for $rust {
            fn type_text(self) -> Term {
                self.into_term()
            }
        }
    )*};
}

written_in_sql!(&str, String, &String);

macro_rules! written_in_json {
    ($($rust:ty),*) => {$(
        impl IntoSqlType for $rust {
            fn type_text(self) -> Term {
                self.to_json().into_term()
            }

            fn type_term(self) -> Term {
                let class = "org.apache.spark.sql.types.DataType";
                Term::call_static(class, "fromJson", (self.type_text(),))
            }
        }
    )*};
}

written_in_json!(DataType, &DataType, StructType, &StructType);

/// The schema that text is parsed by: a [type](IntoSqlType), fields such as `"a INT, b STRING"`,
/// or a constant [`Column`] such as [`schema_of_json`](crate::functions::schema_of_json) gives.
///
/// The trait is sealed.
pub trait IntoSchemaColumn {
    #[doc(hidden)]
    fn schema_term(self) -> Term;
}

impl<T: IntoSqlType> IntoSchemaColumn for T {
    fn schema_term(self) -> Term {
        Column::function("lit", (self.type_text(),)).0
    }
}

impl IntoSchemaColumn for Column {
    fn schema_term(self) -> Term {
        self.operand_term()
    }
}

impl IntoSchemaColumn for &Column {
    fn schema_term(self) -> Term {
        self.operand_term()
    }
}

impl Column {
    /// Converts the value. One that does not fit is an error under `spark.sql.ansi.enabled`, which
    /// is the default from Spark 4.0, and otherwise null.
    pub fn cast(&self, to: impl IntoSqlType) -> Column {
        self.method("cast", (to.type_term(),))
    }

    /// As [`cast`](Self::cast), but null for a value that does not fit. Needs Spark 4.0.
    pub fn try_cast(&self, to: impl IntoSqlType) -> Column {
        self.method("try_cast", (to.type_term(),)).since(4, 0, "try_cast")
    }
}
