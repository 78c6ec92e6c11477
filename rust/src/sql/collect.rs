//! Collects a frame's rows into this process, all at once or as an iterator.

use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_schema::{ArrowError, DataType as ArrowType, SchemaRef};

use super::DataFrame;
use super::args::int;
use crate::Result;
use crate::bridge::{JvmObject, Term};
use crate::scala_api;
use crate::types::batches::{Decoded, check_schema};
use crate::types::{Row, SparkType, StructType};

/// Fetches the batches of one result from the JVM, one at a time. It stops after the first error.
struct BatchFetcher {
    /// `None` after the end, so that the JVM can free what it holds.
    batches: Option<JvmObject>,
    schema: StructType,
    types: Vec<ArrowType>,
    caller: &'static Location<'static>,
}

impl BatchFetcher {
    /// Starts the query. `check` validates the schema before any job runs.
    #[track_caller]
    fn open(frame: &DataFrame, action: &str, check: fn(&StructType) -> Result<()>) -> Result<Self> {
        let caller = Location::caller();
        let schema = frame.schema()?;
        let types = check(&schema).and_then(|()| schema.arrow_types()).map_err(|e| e.at(caller))?;
        let batches = frame.spark_session().eval(&Term::call_static(
            scala_api::TRANSFER,
            action,
            (frame,),
        ))?;
        Ok(Self { batches: Some(batches), schema, types, caller })
    }

    fn next<T>(
        &mut self,
        convert: impl FnOnce(Decoded, &StructType) -> Result<T>,
    ) -> Option<Result<T>> {
        let batches = self.batches.take()?;
        let bytes = batches.jvm().eval_at(&batches.term().call("next", ()), self.caller);
        let decoded = Result::transpose(bytes)?.and_then(|bytes| Decoded::new(bytes, &self.types));
        let converted = decoded.and_then(|decoded| convert(decoded, &self.schema));
        self.batches = converted.is_ok().then_some(batches);
        Some(converted.map_err(|error| error.at(self.caller)))
    }

    fn all<T>(mut self, convert: Convert<T>) -> Result<Vec<T>> {
        let mut all = self.next(convert).transpose()?.unwrap_or_default();
        while let Some(more) = self.next(convert) {
            all.append(&mut more?);
        }
        Ok(all)
    }

    fn arrow_schema(&self) -> Result<SchemaRef> {
        self.schema.to_arrow().map(Arc::new).map_err(|error| error.at(self.caller))
    }
}

type Convert<T> = fn(Decoded, &StructType) -> Result<Vec<T>>;

fn any_schema(_: &StructType) -> Result<()> {
    Ok(())
}

impl DataFrame {
    /// All the rows. [`collect_as`](Self::collect_as) is faster, and checks the types first.
    #[track_caller]
    pub fn collect(&self) -> Result<Vec<Row>> {
        BatchFetcher::open(self, "collect", any_schema)?.all(Decoded::into_rows)
    }

    /// All the rows as `T`s. A struct takes columns by name, a tuple takes them by position, and
    /// any other type takes the only one.
    #[track_caller]
    pub fn collect_as<T: SparkType>(&self) -> Result<Vec<T>> {
        BatchFetcher::open(self, "collect", check_schema::<T>)?.all(Decoded::into_values)
    }

    /// All the rows as Arrow batches. There is at least one, so an empty result has its schema.
    #[track_caller]
    pub fn to_arrow(&self) -> Result<Vec<RecordBatch>> {
        let mut source = BatchFetcher::open(self, "collect", any_schema)?;
        let schema = source.arrow_schema()?;
        let next = || source.next(|batch, _| batch.into_record_batch(&schema));
        let batches = std::iter::from_fn(next).collect::<Result<Vec<_>>>()?;
        Ok(if batches.is_empty() { vec![RecordBatch::new_empty(schema)] } else { batches })
    }

    /// The first row, if there is one.
    #[track_caller]
    pub fn first(&self) -> Result<Option<Row>> {
        Ok(self.take(1)?.pop())
    }

    /// The first row as a `T`, if there is one.
    #[track_caller]
    pub fn first_as<T: SparkType>(&self) -> Result<Option<T>> {
        Ok(self.limit(1)?.collect_as()?.pop())
    }

    /// The same as [`first`](Self::first).
    #[track_caller]
    pub fn head(&self) -> Result<Option<Row>> {
        self.first()
    }

    /// The same as [`take`](Self::take).
    #[track_caller]
    pub fn head_with_rows(&self, rows: usize) -> Result<Vec<Row>> {
        self.take(rows)
    }

    /// The first rows, that many at most.
    #[track_caller]
    pub fn take(&self, rows: usize) -> Result<Vec<Row>> {
        self.limit(rows)?.collect()
    }

    /// The last rows, that many at most.
    #[track_caller]
    pub fn tail(&self, rows: usize) -> Result<Vec<Row>> {
        self.last_rows(rows)?.collect()
    }

    /// A frame of the last `rows` rows. Spark supports no action on it other than collecting.
    #[track_caller]
    pub(super) fn last_rows(&self, rows: usize) -> Result<DataFrame> {
        let literal = "org.apache.spark.sql.catalyst.expressions.Literal";
        let parts = (
            Term::call_static(literal, "apply", (int(rows),)),
            self.term().call("logicalPlan", ()),
        );
        let plan = Term::construct("org.apache.spark.sql.catalyst.plans.logical.Tail", parts);
        let spark = self.spark_session();
        spark.frame(&Term::call_static(scala_api::CATALYST, "ofRows", (spark, plan)))
    }

    /// Iterates over the rows, with a job for each partition. A large partition is buffered on the
    /// driver's disk, so neither the driver nor this process holds more than a few batches.
    ///
    /// The jobs have the session's settings and tags as of this call. They can also be cancelled
    /// by the job group and the job tags of the thread that is waiting for the next row.
    #[track_caller]
    pub fn to_local_iterator(&self) -> Result<LocalIterator<Row>> {
        Ok(LocalIterator::new(BatchFetcher::open(self, "stream", any_schema)?, Decoded::into_rows))
    }

    /// Like [`to_local_iterator`](Self::to_local_iterator), with each row read as a `T`.
    #[track_caller]
    pub fn to_local_iterator_as<T: SparkType>(&self) -> Result<LocalIterator<T>> {
        Ok(LocalIterator::new(
            BatchFetcher::open(self, "stream", check_schema::<T>)?,
            Decoded::into_values,
        ))
    }

    /// Like [`to_local_iterator`](Self::to_local_iterator), an Arrow batch at a time.
    #[track_caller]
    pub fn to_arrow_reader(&self) -> Result<ArrowReader> {
        let source = BatchFetcher::open(self, "stream", any_schema)?;
        Ok(ArrowReader { schema: source.arrow_schema()?, source })
    }
}

/// A frame's rows, computed a partition at a time as they are asked for. It ends after an error.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let mut total = 0;
/// for id in spark.range(5)?.to_local_iterator_as::<i64>()? {
///     total += id?;
/// }
/// assert_eq!(total, 10);
/// # Ok::<(), firesteel::Error>(())
/// ```
pub struct LocalIterator<T> {
    source: BatchFetcher,
    convert: Convert<T>,
    ready: std::vec::IntoIter<T>,
}

impl<T> LocalIterator<T> {
    fn new(source: BatchFetcher, convert: Convert<T>) -> Self {
        Self { source, convert, ready: Default::default() }
    }
}

impl<T> Iterator for LocalIterator<T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        while self.ready.len() == 0 {
            match self.source.next(self.convert)? {
                Ok(rows) => self.ready = rows.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        self.ready.next().map(Ok)
    }
}

impl<T> fmt::Debug for LocalIterator<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LocalIterator({})", self.source.schema)
    }
}

/// A frame's Arrow batches, computed a partition at a time as they are asked for.
///
/// A failure is an `ArrowError::ExternalError` that holds this crate's [`Error`](crate::Error).
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let mut rows = 0;
/// for batch in spark.range(100_000)?.to_arrow_reader()? {
///     rows += batch?.num_rows();
/// }
/// assert_eq!(rows, 100_000);
/// # Ok::<(), firesteel::Error>(())
/// ```
pub struct ArrowReader {
    source: BatchFetcher,
    schema: SchemaRef,
}

impl Iterator for ArrowReader {
    type Item = Result<RecordBatch, ArrowError>;

    fn next(&mut self) -> Option<Self::Item> {
        let batch = self.source.next(|batch, _| batch.into_record_batch(&self.schema))?;
        Some(batch.map_err(|error| ArrowError::ExternalError(error.into())))
    }
}

impl RecordBatchReader for ArrowReader {
    fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }
}

impl fmt::Debug for ArrowReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ArrowReader({})", self.source.schema)
    }
}
