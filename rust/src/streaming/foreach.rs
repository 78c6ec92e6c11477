//! `ForeachWriter`: a sink that passes each row to Rust code on the executors.

use std::panic::{self, AssertUnwindSafe};

use anyhow::{Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::DataStreamWriter;
use super::writer::RustSink;
use crate::bridge::{Term, ToJvm};
use crate::protocol::streaming::{WriterCall, WriterOpened};
use crate::udf::code::Code;
use crate::udf::partitions::{FromRow, Rows};
use crate::udf::registered::Registered;
use crate::worker::{Calls, Factory, Flow, flow_kernel};

/// Writes a stream's rows one by one, on the executors. Put [`#[udf]`](macro@crate::udf) on the
/// impl.
///
/// The value travels by serde. A task or a batch that is run again writes its rows again. The guide
/// to [`state`](super::state) has an example.
pub trait ForeachWriter: Serialize + DeserializeOwned + Registered<WriterKind> + 'static {
    /// One row: a type that the columns can be read as, or a dynamic `Row`.
    type Input: FromRow;
    /// What one partition of one batch is written to, such as a file or a transaction.
    type Connection;

    /// Runs for each partition of each batch, an empty one too. With `None`, its rows are skipped
    /// and there is no `close`.
    fn open(&self, partition_id: i32, batch_id: i64) -> Result<Option<Self::Connection>>;

    /// Writes one row.
    fn process(&self, connection: &mut Self::Connection, row: Self::Input) -> Result<()>;

    /// Runs after the last row, or with the `error` that cut the rows short, whether that came from
    /// `process` or from the query. It does not run if the task is killed, as by `stop`.
    fn close(&self, _connection: Self::Connection, _error: Option<&str>) -> Result<()> {
        Ok(())
    }
}

impl DataStreamWriter {
    /// Makes `writer` the sink, whatever the [`format`](Self::format). It replaces any earlier
    /// `foreach` or `foreach_batch`.
    #[track_caller]
    pub fn foreach<W: ForeachWriter>(self, writer: W) -> Self {
        let columns = self.frame.columns_read_by::<Rows<W::Input>>().unwrap_or_else(Term::failed);
        let code = Code::new(W::entry(), &writer).into_term();
        Self { sink: Some(RustSink::Rows { code, columns }), ..self }
    }
}

/// The marker for `#[udf] impl ForeachWriter`.
#[derive(Debug)]
pub struct WriterKind;

impl WriterKind {
    /// Returns the factory with which a worker instantiates `W`.
    pub const fn factory<W: ForeachWriter>() -> Factory {
        Factory::Flow(|setup| {
            let writer: W = setup.state()?;
            flow_kernel(move |flow| serve(&writer, flow))
        })
    }
}

/// A task of a continuous query opens the writer once for each epoch.
fn serve<W: ForeachWriter>(writer: &W, flow: &Flow) -> Result<()> {
    let calls = Calls::new(flow);
    while let Some(call) = calls.next()? {
        let WriterCall::Open { partition, epoch } = call.arguments()? else {
            bail!("rows came before `open`")
        };
        let connection = writer.open(partition, epoch)?;
        calls.add_effect(&WriterOpened { wants_rows: connection.is_some() })?;
        let Some(mut connection) = connection else { continue };

        let rows = AssertUnwindSafe(|| process_all(writer, &mut connection, &calls));
        // Where the rows fail and `close` does too, the first failure is the cause.
        match panic::catch_unwind(rows) {
            Ok(Ok(failure)) => writer.close(connection, failure.as_deref())?,
            Ok(Err(error)) => {
                let _ = writer.close(connection, Some(&crate::error::full_message(&*error)));
                return Err(error);
            }
            Err(payload) => {
                let _ = writer.close(connection, Some("`process` panicked"));
                panic::resume_unwind(payload);
            }
        }
    }
    Ok(())
}

/// Processes rows until the executor closes the writer, and returns the failure that it reported,
/// if any.
fn process_all<W: ForeachWriter>(
    writer: &W,
    connection: &mut W::Connection,
    calls: &Calls,
) -> Result<Option<String>> {
    while let Some(mut call) = calls.next()? {
        call.rows(0)?.try_for_each(|row| writer.process(connection, row))?;
        if let WriterCall::Close { error } = call.arguments()? {
            return Ok(error.map(String::from));
        }
    }
    bail!("the task ended before its rows did")
}
