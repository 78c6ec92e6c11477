//! The typed operations of a dataset that take a Rust function: `map`, `flat_map`, `filter` and
//! `foreach`.

use super::columns::{ColumnSelection, FlowSide};
use super::function::{CallScope, IntoUdf, IteratorUdf, Sealed, Several, Takes};
use super::{FromRow, Input, Rows};
use crate::Result;
use crate::bridge::{Term, ToJvm};
use crate::functions::{coalesce, explode, inline};
use crate::scala_api;
use crate::sql::{Column, DataFrame, Dataset, IntoCondition};
use crate::types::convert::Typed;
use crate::types::{SparkType, ToSpark};
use crate::udf::Udf;

/// Keeps a function where the program wrote it, as Scala's typed operators are kept. Spark pushes a
/// deterministic condition below a join or copies it to the join's other side, where the function
/// would meet rows that the dataset does not have.
fn pinned<A, R>(function: &Udf<(A,), R>) -> Udf<(A,), R> {
    function.as_nondeterministic()
}

impl<T: SparkType> Dataset<T> {
    /// Calls `function` on each row.
    #[track_caller]
    pub(super) fn on_rows<A, R>(&self, function: &Udf<(A,), R>) -> Result<Column> {
        Ok(function.call(ColumnSelection::all(self)?.read_by(T::columns)?.as_one::<T>().0))
    }

    /// Like [`on_rows`](Self::on_rows), but a null row that `T` can't hold fails `operation`.
    #[track_caller]
    fn on_every_row<A, R>(&self, function: &Udf<(A,), R>, operation: &str) -> Result<Column> {
        Ok(function.call(match self.row_argument(operation)? {
            (row, Some(error)) => coalesce((row, error)),
            (row, None) => row,
        }))
    }

    /// Returns the column that holds each row's `T`. If a row may be null and `T` can't hold that,
    /// it also returns an expression that fails `operation`.
    #[track_caller]
    fn row_argument(&self, operation: &str) -> Result<(Column, Option<Column>)> {
        let columns = ColumnSelection::all(self)?.read_by(T::columns)?;
        Ok((columns.as_one::<T>().0, columns.null_row_error::<T>(operation)))
    }

    /// The result of `function` for each row. A struct or a tuple gives a column for each field,
    /// and any other type one column, `value`.
    #[track_caller]
    pub fn map<A: Takes<T>, R: ToSpark<Owned: SparkType>>(
        &self,
        function: impl IntoUdf<Udf<(A,), R>>,
    ) -> Result<Dataset<R::Owned>> {
        let values = self.select(self.on_rows(&pinned(&function.into_udf().0))?.alias("value"))?;
        Ok(Dataset::new(if R::IS_RECORD { values.select("value.*")? } else { values }))
    }

    /// All the rows that `function` gives for each row. It returns a `Vec`, or is a table function.
    #[track_caller]
    pub fn flat_map<A: Takes<T>, R: Several>(
        &self,
        function: impl IntoUdf<Udf<(A,), R>>,
    ) -> Result<Dataset<R::Row>> {
        let results = self.on_every_row(&function.into_udf().0, "flat_map")?;
        let rows = match (R::IS_LIST.0, <R::Row as Typed>::IS_RECORD) {
            (false, _) => results,
            (true, true) => inline(results),
            (true, false) => explode(results).alias("value"),
        };
        self.select(rows).map(Dataset::new)
    }

    /// All the rows that `function` gives for each partition, an empty one too.
    #[track_caller]
    pub fn map_partitions<R: Several>(
        &self,
        function: impl IntoUdf<IteratorUdf<(Rows<T>,), R>>,
    ) -> Result<Dataset<R::Row>> {
        let side = self.partitions::<Rows<T>>()?;
        function.into_udf().0.apply_for_rows(R::IS_LIST.0, CallScope::Partitions, &[side])
    }

    /// Calls `function` on each row, for its side effects. A task that is retried calls it again.
    #[track_caller]
    pub fn foreach<A: Takes<T>>(&self, function: impl IntoUdf<Udf<(A,), ()>>) -> Result<()> {
        self.call_on_each(&function.into_udf().0)
    }

    #[track_caller]
    fn call_on_each<A>(&self, function: &Udf<(A,), ()>) -> Result<()> {
        self.select(self.on_every_row(&function.as_nondeterministic(), "foreach")?)?.run("foreach")
    }

    /// Calls `function` on each partition, for its side effects. A task that is retried calls it
    /// again.
    #[track_caller]
    pub fn foreach_partition(
        &self,
        function: impl IntoUdf<IteratorUdf<(Rows<T>,), ()>>,
    ) -> Result<()> {
        self.to_df().foreach_partition(function)
    }
}

impl DataFrame {
    /// [`Dataset::foreach`], with each row read as the function's parameter.
    #[track_caller]
    pub fn foreach<A: Typed<Owned: SparkType>>(
        &self,
        function: impl IntoUdf<Udf<(A,), ()>>,
    ) -> Result<()> {
        self.as_dataset::<A::Owned>()?.call_on_each(&function.into_udf().0)
    }

    /// [`Dataset::foreach_partition`], for a function of `Batches`, `Rows<Row>`, or `Rows` of any
    /// type that the columns can be read as.
    #[track_caller]
    pub fn foreach_partition<I: Input>(
        &self,
        function: impl IntoUdf<IteratorUdf<(I,), ()>>,
    ) -> Result<()> {
        let side = self.partitions::<I>()?;
        let calls =
            function.into_udf().0.apply_for_rows::<()>(false, CallScope::Partitions, &[side])?;
        calls.run("foreachPartition")
    }

    /// Selects the columns that a function over whole partitions reads.
    #[track_caller]
    pub(super) fn partitions<I: Input>(&self) -> Result<FlowSide> {
        let side = FlowSide::split(self, 0)?;
        Ok(FlowSide { values: side.values.read_by(I::columns)?, ..side })
    }

    /// A term for the `FlowSide` of the columns that `I` reads.
    #[track_caller]
    pub(crate) fn columns_read_by<I: Input>(&self) -> Result<Term> {
        self.partitions::<I>().map(ToJvm::into_term)
    }

    #[track_caller]
    fn run(&self, action: &str) -> Result<()> {
        self.spark_session().eval(&Term::call_static(scala_api::FLOWS, "run", (self, action)))
    }
}

/// What a `Dataset<T>` can be filtered by: a condition, as for a frame, or a function of a row.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "a dataset of `{T}` can't be filtered by `{Self}`",
    label = "not a condition",
    note = "pass a `Column`, SQL text, or a function as in `udf_fn!(|row: {T}| …)` that returns `bool`"
)]
pub trait IntoFilter<T> {
    #[doc(hidden)]
    fn filter_of(self, rows: &Dataset<T>) -> Sealed<Result<Column>>;
}

#[diagnostic::do_not_recommend]
impl<T, C: IntoCondition> IntoFilter<T> for C {
    fn filter_of(self, _: &Dataset<T>) -> Sealed<Result<Column>> {
        Sealed(Ok(self.into_condition()))
    }
}

#[diagnostic::do_not_recommend]
impl<T: SparkType, A: Takes<T>> IntoFilter<T> for Udf<(A,), bool> {
    fn filter_of(self, rows: &Dataset<T>) -> Sealed<Result<Column>> {
        (&self).filter_of(rows)
    }
}

#[diagnostic::do_not_recommend]
impl<T: SparkType, A: Takes<T>> IntoFilter<T> for &Udf<(A,), bool> {
    fn filter_of(self, rows: &Dataset<T>) -> Sealed<Result<Column>> {
        Sealed(rows.row_argument("filter").map(|(row, null_row_error)| {
            let is_kept = pinned(self).call(row);
            match null_row_error {
                // The result is null only for a null row, and checking it leaves the argument a
                // plain column, which moves in bulk.
                Some(error) => coalesce((is_kept, error)),
                None => is_kept,
            }
        }))
    }
}

impl<T: SparkType> Dataset<T> {
    /// Keeps the rows for which `condition` is true. It is a column, SQL, or a function of a row.
    #[track_caller]
    pub fn filter(&self, condition: impl IntoFilter<T>) -> Result<Self> {
        self.to_df().filter(condition.filter_of(self).0?).map(Self::new)
    }
}
