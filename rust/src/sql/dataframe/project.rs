//! Methods that choose, add, rename and reshape columns.

use super::DataFrame;
use crate::Result;
use crate::bridge::Term;
use crate::sql::args::{self, first_and_rest, names};
use crate::sql::column::Choice;
use crate::sql::{Column, IntoColumn, IntoColumns, IntoNames, NamesOrColumns};
use crate::types::{IntoSchema, Metadata};

impl DataFrame {
    /// This frame's column of that name, which tells it from another frame's in a join. A wrong
    /// name fails the call that uses the column.
    pub fn col(&self, name: &str) -> Column {
        Column::from_term(self.term().call("col", (name,)))
    }

    /// The columns whose names match a regular expression, which is written between backticks.
    pub fn col_regex(&self, pattern: &str) -> Column {
        Column::from_term(self.term().call("colRegex", (pattern,)))
    }

    /// A hidden column of the source, such as a file's `_metadata`.
    pub fn metadata_column(&self, name: &str) -> Column {
        Column::from_term(self.term().call("metadataColumn", (name,)))
    }

    /// Names the frame, so that `col("name.x")` means its column `x`.
    #[track_caller]
    pub fn alias(&self, name: &str) -> Result<DataFrame> {
        self.derive("alias", (name,))
    }

    /// Computes `columns` for each row.
    #[track_caller]
    pub fn select(&self, columns: impl IntoColumns) -> Result<DataFrame> {
        self.derive("select", (columns.into_columns(),))
    }

    /// Computes SQL expressions for each row.
    #[track_caller]
    pub fn select_expr(&self, expressions: impl IntoNames) -> Result<DataFrame> {
        self.derive("selectExpr", (names(expressions),))
    }

    /// Adds a column, or replaces the one of that name.
    #[track_caller]
    pub fn with_column(&self, name: &str, column: impl IntoColumn) -> Result<DataFrame> {
        self.derive("withColumn", (name, column.into_column()))
    }

    /// Adds or replaces several columns at once, in the order given.
    #[track_caller]
    pub fn with_columns(
        &self,
        columns: impl IntoIterator<Item = (impl AsRef<str>, impl IntoColumn)>,
    ) -> Result<DataFrame> {
        let (names, columns): (Vec<_>, Vec<_>) = columns
            .into_iter()
            .map(|(name, c)| (name.as_ref().to_owned(), c.into_column()))
            .unzip();
        self.derive("withColumns", (names, columns))
    }

    /// Renames a column. Nothing happens if there is none of that name.
    #[track_caller]
    pub fn with_column_renamed(&self, existing: &str, new: &str) -> Result<DataFrame> {
        self.derive("withColumnRenamed", (existing, new))
    }

    /// Renames columns, one pair of old and new name after another.
    #[track_caller]
    pub fn with_columns_renamed(
        &self,
        renames: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<DataFrame> {
        let renamed = renames.into_iter().fold(self.term(), |frame, (existing, new)| {
            frame.call("withColumnRenamed", (existing.as_ref(), new.as_ref()))
        });
        self.session.frame(&renamed)
    }

    /// Replaces a column's metadata.
    #[track_caller]
    pub fn with_metadata(&self, name: &str, metadata: &Metadata) -> Result<DataFrame> {
        let class = "org.apache.spark.sql.types.Metadata";
        self.derive(
            "withMetadata",
            (name, Term::call_static(class, "fromJson", (metadata.to_json(),))),
        )
    }

    /// Adds a column `index` that numbers the rows from 0. Needs Spark 4.2.
    #[track_caller]
    pub fn zip_with_index(&self) -> Result<DataFrame> {
        self.zip_with_index_with_name("index")
    }

    /// Like [`zip_with_index`](Self::zip_with_index), with the column's name given.
    #[track_caller]
    pub fn zip_with_index_with_name(&self, name: &str) -> Result<DataFrame> {
        self.session.frame(&self.term().call("zipWithIndex", (name,)).since(4, 2, "zip_with_index"))
    }

    /// Leaves out columns. One that the frame lacks is passed over.
    #[track_caller]
    pub fn drop(&self, columns: impl NamesOrColumns) -> Result<DataFrame> {
        match columns.into_choice() {
            Choice::Names(names) => self.derive("drop", (names,)),
            Choice::Columns(columns) if columns.is_empty() => Ok(self.clone()),
            Choice::Columns(columns) => self.derive("drop", first_and_rest("drop", columns)),
        }
    }

    /// Renames every column, by position.
    #[track_caller]
    pub fn to_df(&self, column_names: impl IntoNames) -> Result<DataFrame> {
        self.derive("toDF", (names(column_names),))
    }

    /// Picks, orders and casts columns by name to match `schema`.
    #[track_caller]
    pub fn to(&self, schema: impl IntoSchema) -> Result<DataFrame> {
        self.derive("to", (args::schema(schema),))
    }

    /// Each row as a JSON document, in a column `value`.
    #[track_caller]
    pub fn to_json(&self) -> Result<DataFrame> {
        self.session.frame(&self.term().call("toJSON", ()).call("toDF", ()))
    }

    /// Turns each of the `values` columns into a row, which holds the `ids`, the column's name as
    /// `variable_name` and its value as `value_name`. No `values` means all but the `ids`.
    #[doc(alias = "melt")]
    #[track_caller]
    pub fn unpivot(
        &self,
        ids: impl IntoColumns,
        values: impl IntoColumns,
        variable_name: &str,
        value_name: &str,
    ) -> Result<DataFrame> {
        let (ids, values) = (ids.into_columns(), values.into_columns());
        if values.is_empty() {
            return self.derive("unpivot", (ids, variable_name, value_name));
        }
        self.derive("unpivot", (ids, values, variable_name, value_name))
    }

    /// Swaps rows and columns. The first column's values become the names. Needs Spark 4.0.
    #[track_caller]
    pub fn transpose(&self) -> Result<DataFrame> {
        self.session.frame(&self.term().call("transpose", ()).since(4, 0, "transpose"))
    }

    /// Like [`transpose`](Self::transpose), with the names taken from `index`.
    #[track_caller]
    pub fn transpose_with_index(&self, index: impl IntoColumn) -> Result<DataFrame> {
        let transposed = self.term().call("transpose", (index.into_column(),));
        self.session.frame(&transposed.since(4, 0, "transpose"))
    }

    /// The frame's one value, as a subquery. Needs Spark 4.0.
    pub fn scalar(&self) -> Column {
        Column::from_term(self.term().call("scalar", ()).since(4, 0, "scalar"))
    }

    /// Whether the frame has a row, as a subquery. Needs Spark 4.0.
    pub fn exists(&self) -> Column {
        Column::from_term(self.term().call("exists", ()).since(4, 0, "exists"))
    }
}

impl Column {
    /// Whether the value is in a frame of one column. A struct is looked for among the rows of a
    /// frame with a column for each field. Needs Spark 4.1.
    pub fn isin_subquery(&self, frame: impl AsRef<DataFrame>) -> Column {
        self.method("isin", (frame.as_ref(),)).since(4, 1, "isin_subquery")
    }
}
