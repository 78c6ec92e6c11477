//! Casts, and the traits for arguments that name a type or a schema.

use super::{Column, IntoOperand};
use crate::bridge::{Term, ToJvm};
use crate::sql::args::{data_type, require_type_support};
use crate::types::{DataType, StructType};

/// A [`DataType`], a [`StructType`], or SQL such as `"decimal(10, 2)"`. Spark itself reads the
/// text, so it may name any type that the running version has.
///
/// The trait is sealed.
pub trait IntoSqlType {
    #[doc(hidden)]
    fn into_sql_type(self) -> SqlType;
}

/// No other crate can name this, which seals the traits here.
#[derive(Debug)]
pub enum SqlType {
    Written(String),
    Built(DataType),
}

impl SqlType {
    /// For `cast`, which takes SQL or the JVM's own type.
    fn exact(self) -> Term {
        match self {
            Self::Built(built) => data_type(built),
            written => written.text(),
        }
    }

    /// For functions that also accept a type as JSON, which preserves metadata.
    pub(crate) fn text(self) -> Term {
        self.written_by(DataType::to_json)
    }

    fn ddl(self) -> Term {
        self.written_by(DataType::to_ddl)
    }

    fn written_by(self, write: fn(&DataType) -> String) -> Term {
        match self {
            Self::Built(built) => require_type_support(write(&built).into_term(), &built),
            // If our parser can't read the text, leave it for Spark to check.
            Self::Written(text) => match DataType::from_ddl(&text) {
                Ok(read) => require_type_support(text.into_term(), &read),
                Err(_) => text.into_term(),
            },
        }
    }
}

macro_rules! sql_types {
    ($($rust:ty => |$value:ident| $convert:expr,)*) => {$(
        impl IntoSqlType for $rust {
            fn into_sql_type(self) -> SqlType {
                let $value = self;
                $convert
            }
        }
    )*};
}

sql_types! {
    &str => |v| SqlType::Written(v.to_owned()),
    String => |v| SqlType::Written(v),
    &String => |v| SqlType::Written(v.clone()),
    DataType => |v| SqlType::Built(v),
    &DataType => |v| SqlType::Built(v.clone()),
    StructType => |v| SqlType::Built(v.into()),
    &StructType => |v| SqlType::Built(v.clone().into()),
}

/// The schema that text is parsed by: a [type](IntoSqlType), fields such as `"a INT, b STRING"`,
/// or a constant [`Column`] such as [`schema_of_json`](crate::functions::schema_of_json) gives.
///
/// The trait is sealed.
pub trait IntoSchemaColumn: Sized {
    #[doc(hidden)]
    fn schema_term(self) -> Term;

    /// For `from_csv`, which reads no JSON before Spark 4.0.
    #[doc(hidden)]
    fn ddl_term(self) -> Term {
        self.schema_term()
    }
}

impl<T: IntoSqlType> IntoSchemaColumn for T {
    fn schema_term(self) -> Term {
        self.into_sql_type().text()
    }

    fn ddl_term(self) -> Term {
        self.into_sql_type().ddl()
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
        self.method("cast", (to.into_sql_type().exact(),))
    }

    /// As [`cast`](Self::cast), but null for a value that does not fit. Needs Spark 4.0.
    pub fn try_cast(&self, to: impl IntoSqlType) -> Column {
        self.method("try_cast", (to.into_sql_type().exact(),)).since(4, 0, "try_cast")
    }
}
