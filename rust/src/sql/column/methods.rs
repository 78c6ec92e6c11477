//! The methods of `Column`: comparisons, sort orders, access to fields, and aliases.

use super::{Column, IntoColumn, IntoCondition, IntoOperand};
use crate::bridge::Term;
use crate::sql::IntoNames;
use crate::sql::args::names;
use crate::types::Metadata;

/// Methods that take nothing but the column.
macro_rules! unary {
    ($($(#[$doc:meta])* $name:ident => $method:literal,)*) => {$(
        $(#[$doc])*
        pub fn $name(&self) -> Column {
            self.method($method, ())
        }
    )*};
}

/// Methods that take one more column, or a literal.
macro_rules! binary {
    ($($(#[$doc:meta])* $name:ident => $method:literal,)*) => {$(
        $(#[$doc])*
        pub fn $name(&self, other: impl IntoOperand) -> Column {
            self.method($method, (other.operand_term(),))
        }
    )*};
}

impl Column {
    binary! {
        /// Whether the two are equal; null if either is null.
        eq => "equalTo",
        /// Whether the two differ; null if either is null.
        ne => "notEqual",
        /// Whether the two are equal, where null equals null and nothing else.
        eq_null_safe => "eqNullSafe",
        /// Whether this is less than `other`.
        lt => "lt",
        /// Whether this is at most `other`.
        le => "leq",
        /// Whether this is greater than `other`.
        gt => "gt",
        /// Whether this is at least `other`.
        ge => "geq",
        /// The bits that are set in both.
        bitwise_and => "bitwiseAND",
        /// The bits that are set in either.
        bitwise_or => "bitwiseOR",
        /// The bits that are set in exactly one.
        bitwise_xor => "bitwiseXOR",
        /// Whether `other` occurs in this string.
        contains => "contains",
        /// Whether this string begins with `other`.
        startswith => "startsWith",
        /// Whether this string ends with `other`.
        endswith => "endsWith",
    }

    unary! {
        /// Whether the value is null.
        is_null => "isNull",
        /// Whether there is a value.
        is_not_null => "isNotNull",
        /// Whether the value is a floating-point NaN.
        is_nan => "isNaN",
        /// Sorts from least to greatest, with nulls first.
        asc => "asc",
        /// Sorts from least to greatest, with nulls first.
        asc_nulls_first => "asc_nulls_first",
        /// Sorts from least to greatest, with nulls last.
        asc_nulls_last => "asc_nulls_last",
        /// Sorts from greatest to least, with nulls last.
        desc => "desc",
        /// Sorts from greatest to least, with nulls first.
        desc_nulls_first => "desc_nulls_first",
        /// Sorts from greatest to least, with nulls last.
        desc_nulls_last => "desc_nulls_last",
    }

    /// Whether the value lies from `lower` to `upper`, both included.
    pub fn between(&self, lower: impl IntoOperand, upper: impl IntoOperand) -> Column {
        self.ge(lower) & self.le(upper)
    }

    /// Whether the value equals one of `values`, which are literals or columns.
    pub fn isin(&self, values: impl IntoIterator<Item: IntoOperand>) -> Column {
        self.method("isin", (Term::list(values.into_iter().map(IntoOperand::operand_term)),))
    }

    /// Whether the string fits an SQL pattern, where `%` is any text and `_` any character.
    pub fn like(&self, pattern: impl AsRef<str>) -> Column {
        self.method("like", (pattern.as_ref(),))
    }

    /// As [`like`](Self::like), but ignores case.
    pub fn ilike(&self, pattern: impl AsRef<str>) -> Column {
        self.method("ilike", (pattern.as_ref(),))
    }

    /// Whether a Java regular expression matches anywhere in the string.
    pub fn rlike(&self, pattern: impl AsRef<str>) -> Column {
        self.method("rlike", (pattern.as_ref(),))
    }

    /// Up to `length` characters or bytes from position `start`, which counts from 1.
    pub fn substr(&self, start: impl IntoOperand, length: impl IntoOperand) -> Column {
        self.method("substr", (start.operand_term(), length.operand_term()))
    }

    /// The value raised to a power.
    pub fn pow(&self, exponent: impl IntoOperand) -> Column {
        Self::function("pow", (self, exponent.operand_term()))
    }

    /// A field of a struct, or that field of each struct in an array.
    pub fn field(&self, name: impl AsRef<str>) -> Column {
        self.method("getField", (name.as_ref(),))
    }

    /// PySpark's name for [`field`](Self::field).
    pub fn get_field(&self, name: impl AsRef<str>) -> Column {
        self.field(name)
    }

    /// The element of an array at an index from 0, or the value of a map at a key.
    pub fn get_item(&self, key: impl IntoOperand) -> Column {
        self.method("apply", (key.operand_term(),))
    }

    /// The struct with a field added or replaced. A dot in `name` reaches into a nested struct.
    pub fn with_field(&self, name: impl AsRef<str>, value: impl IntoColumn) -> Column {
        self.method("withField", (name.as_ref(), value.column_term()))
    }

    /// The struct without the named fields.
    pub fn drop_fields(&self, fields: impl IntoNames) -> Column {
        self.method("dropFields", (names(fields),))
    }

    /// Adds a branch to a chain that [`when`](crate::functions::when) began.
    pub fn when(&self, condition: impl IntoCondition, value: impl IntoOperand) -> Column {
        self.method("when", (condition.condition_term(), value.operand_term()))
    }

    /// Ends a chain of `when`s with the value for rows that no branch took.
    pub fn otherwise(&self, value: impl IntoOperand) -> Column {
        self.method("otherwise", (value.operand_term(),))
    }

    /// Names the column.
    pub fn alias(&self, name: impl AsRef<str>) -> Column {
        self.method("alias", (name.as_ref(),))
    }

    /// Names each column of a function that gives several, such as `posexplode`.
    pub fn aliases(&self, aliases: impl IntoNames) -> Column {
        self.method("as", (names(aliases),))
    }

    /// Names the column, and gives it metadata.
    pub fn alias_with_metadata(&self, name: impl AsRef<str>, metadata: &Metadata) -> Column {
        let class = "org.apache.spark.sql.types.Metadata";
        self.method(
            "as",
            (name.as_ref(), Term::call_static(class, "fromJson", (metadata.to_json(),))),
        )
    }

    /// Passes the column to `f`, so that a function of your own fits into a chain of methods.
    pub fn transform(&self, f: impl FnOnce(Column) -> Column) -> Column {
        f(self.clone())
    }

    /// In a subquery, marks the column as one of the enclosing query. Needs Spark 4.0.
    pub fn outer(&self) -> Column {
        self.method("outer", ()).since(4, 0, "outer")
    }
}
