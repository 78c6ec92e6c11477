//! Spark's built-in table-valued functions.

use super::{DataFrame, IntoColumn, IntoColumns, SparkSession};
use crate::Result;
use crate::bridge::JvmArgs;

/// Spark's table-valued functions. An argument is a constant, or an outer column in a
/// [lateral join](DataFrame::lateral_join). They need Spark 4.0.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// assert_eq!(spark.tvf().explode(lit(vec![4, 5]))?.collect_as::<i32>()?, [4, 5]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableValuedFunction {
    session: SparkSession,
}

impl SparkSession {
    /// The functions whose result is a table.
    pub fn tvf(&self) -> TableValuedFunction {
        TableValuedFunction { session: self.clone() }
    }
}

macro_rules! of_one_column {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $name(&self, input: impl IntoColumn) -> Result<DataFrame> {
            self.call(stringify!($name), (input.into_column(),))
        }
    )*};
}

impl TableValuedFunction {
    #[track_caller]
    fn call(&self, function: &str, args: impl JvmArgs) -> Result<DataFrame> {
        let table = self.session.term().call("tvf", ()).call(function, args);
        self.session.frame(&table.since(4, 0, "tvf"))
    }

    of_one_column! {
        /// A row for each item of an array, or each entry of a map.
        explode,
        /// Like [`explode`](Self::explode), with a row of nulls if there is nothing.
        explode_outer,
        /// Like [`explode`](Self::explode), with each item's position.
        posexplode,
        /// Like [`posexplode`](Self::posexplode), with a row of nulls if there is nothing.
        posexplode_outer,
        /// A row for each struct of an array, with a column for each field.
        inline,
        /// Like [`inline`](Self::inline), with a row of nulls if there is nothing.
        inline_outer,
        /// A row of position, key and value for each member of a variant array or object.
        variant_explode,
        /// Like [`variant_explode`](Self::variant_explode), with a row of nulls if there is
        /// nothing.
        variant_explode_outer,
    }

    /// One row with the values of those keys of a JSON object.
    #[track_caller]
    pub fn json_tuple(&self, json: impl IntoColumn, keys: impl IntoColumns) -> Result<DataFrame> {
        self.call("json_tuple", (json.into_column(), keys.into_columns()))
    }

    /// Lays `values` out in that many rows.
    #[track_caller]
    pub fn stack(&self, rows: impl IntoColumn, values: impl IntoColumns) -> Result<DataFrame> {
        self.call("stack", (rows.into_column(), values.into_columns()))
    }

    /// The string collations that Spark knows.
    #[track_caller]
    pub fn collations(&self) -> Result<DataFrame> {
        self.call("collations", ())
    }

    /// The keywords of Spark's SQL, and whether each is reserved.
    #[track_caller]
    pub fn sql_keywords(&self) -> Result<DataFrame> {
        self.call("sql_keywords", ())
    }
}
