//! Runs the methods of sources and sinks in a worker, as `FormatJob` asks.

use anyhow::{Context, Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::path::RemotePath;
use super::{DataSink, DataSource, Options, ReadJob, WriteJob};
use crate::codec;
use crate::frame::Reader;
use crate::types::StructType;
use crate::udf::registered::{DataSinkKind, DataSourceKind};
use crate::worker::{Absent, Factory, Flow, flow_kernel, produce};

/// As in `FormatStep`.
mod step {
    pub(super) const SCHEMA: i32 = 0;
    pub(super) const PARTITIONS: i32 = 1;
    pub(super) const READ: i32 = 2;
    pub(super) const EXISTS: i32 = 3;
    pub(super) const WRITE: i32 = 4;
    pub(super) const COMMIT: i32 = 5;
    pub(super) const ABORT: i32 = 6;
}

/// What `FormatJob.call` wrote.
struct Request<'a> {
    step: i32,
    job: WriteJob,
    values: Vec<&'a [u8]>,
}

impl<'a> Request<'a> {
    fn read(flow: &'a Flow) -> Result<Self> {
        let mut input = Reader(&flow.request);
        let step = input.int()?;
        let options = input.list(|input| Ok((input.text()?, input.text()?)))?;
        let job = WriteJob {
            options: Options(options.into_iter().collect()),
            schema: flow.schema().clone(),
            id: input.text()?,
            overwrites: input.byte()? != 0,
        };
        Ok(Self { step, job, values: input.list(Reader::bytes)? })
    }
}

fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    codec::encode(value).context("its result does not serialise")
}

fn decode<T: DeserializeOwned>(bytes: &&[u8]) -> Result<T> {
    codec::decode(bytes).context("an earlier step's result does not deserialise")
}

impl DataSourceKind {
    /// Makes the source ready in a worker.
    pub const fn factory<S: DataSource>() -> Factory {
        Factory::Flow(|setup| {
            let source: S = setup.state()?;
            flow_kernel(move |flow| read(&source, flow))
        })
    }
}

fn read(source: &impl DataSource, flow: &Flow) -> Result<()> {
    let Request { step, job: WriteJob { options, schema, .. }, values } = Request::read(flow)?;
    if step == step::SCHEMA {
        return flow.give(source.schema(&options)?.to_json().into_bytes());
    }
    let [columns, rest @ ..] = &values[..] else { bail!("no columns were named") };
    let job =
        ReadJob { options, schema, columns: StructType::from_json(str::from_utf8(columns)?)? };
    match (step, rest) {
        (step::PARTITIONS, []) => flow.give(source.partitions(&job)?.iter().map(encode)),
        (step::READ, [partition]) => flow.give(source.read(&job, decode(partition)?)?),
        _ => bail!("a source has no step {step}"),
    }
}

impl DataSinkKind {
    /// Makes the sink ready in a worker.
    pub const fn factory<S: DataSink>() -> Factory {
        Factory::Flow(|setup| {
            let sink: S = setup.state()?;
            flow_kernel(move |flow| write(&sink, flow))
        })
    }
}

fn write(sink: &impl DataSink, flow: &Flow) -> Result<()> {
    let Request { step, job, values } = Request::read(flow)?;
    let written = || values.iter().map(decode).collect::<Result<_>>();
    match step {
        step::EXISTS => {
            // As `RustSink.exists` reads it.
            let answer = match sink.exists(&job) {
                Ok(exists) => exists.then(Vec::new),
                Err(error) => Some(error.downcast::<RemotePath>()?.0.into_bytes()),
            };
            flow.give(answer.into_iter())
        }
        step::WRITE => flow.each_group(|Absent, batches, Absent, out| {
            produce(encode(&sink.write(&job, batches)?)?, out)
        }),
        step::COMMIT => sink.commit(&job, written()?),
        step::ABORT => sink.abort(&job, written()?),
        _ => bail!("a sink has no step {step}"),
    }
}
