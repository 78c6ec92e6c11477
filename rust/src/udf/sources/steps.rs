//! The worker's side of data sources and sinks: decodes each request from the JVM's `FormatJob`,
//! and calls the matching method.

use anyhow::{Context, Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::path::RemotePath;
use super::{DataSink, DataSource, Options, ReadJob, WriteJob};
use crate::codec;
use crate::protocol::flow::{FormatMethod, FormatRequest, SinkTarget};
use crate::protocol::{Decode, Encode};
use crate::types::StructType;
use crate::udf::registered::{DataSinkKind, DataSourceKind};
use crate::worker::{Absent, Factory, Flow, flow_kernel, produce};

/// Returns the method that the JVM calls, and the job that the call belongs to. Sources and sinks
/// share one request format, so a source also gets a `WriteJob`, and uses only its options and
/// schema.
fn read_request(flow: &Flow) -> Result<(FormatMethod<'_>, WriteJob)> {
    let request = FormatRequest::from_bytes(&flow.request)?;
    let options = request.options.into_iter().map(|(key, value)| (key.into(), value.into()));
    let job = WriteJob {
        options: Options(options.collect()),
        schema: flow.schema().clone(),
        id: request.job_id.into(),
        overwrites: request.overwrites,
    };
    Ok((request.method, job))
}

fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    codec::encode(value).context("its result does not serialise")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    codec::decode(bytes).context("an earlier step's result does not deserialise")
}

impl DataSourceKind {
    /// Returns the factory with which a worker instantiates the source.
    pub const fn factory<S: DataSource>() -> Factory {
        Factory::Flow(|setup| {
            let source: S = setup.state()?;
            flow_kernel(move |flow| read(&source, flow))
        })
    }
}

fn read(source: &impl DataSource, flow: &Flow) -> Result<()> {
    let (method, WriteJob { options, schema, .. }) = read_request(flow)?;
    if let FormatMethod::Schema = method {
        return flow.give(source.schema(&options)?.to_json().into_bytes());
    }
    let job =
        |json| StructType::from_json(json).map(|columns| ReadJob { options, schema, columns });
    match method {
        FormatMethod::Partitions { columns } => {
            flow.give(source.partitions(&job(columns)?)?.iter().map(encode))
        }
        FormatMethod::Read { columns, partition } => {
            flow.give(source.read(&job(columns)?, decode(partition)?)?)
        }
        _ => bail!("a source was called as a sink"),
    }
}

impl DataSinkKind {
    /// Returns the factory with which a worker instantiates the sink.
    pub const fn factory<S: DataSink>() -> Factory {
        Factory::Flow(|setup| {
            let sink: S = setup.state()?;
            flow_kernel(move |flow| write(&sink, flow))
        })
    }
}

fn write(sink: &impl DataSink, flow: &Flow) -> Result<()> {
    let (method, job) = read_request(flow)?;
    let decode_all = |written: Vec<&[u8]>| written.into_iter().map(decode).collect::<Result<_>>();
    match method {
        FormatMethod::Exists => {
            let target = match sink.exists(&job) {
                Ok(true) => SinkTarget::Exists.to_bytes(),
                Ok(false) => SinkTarget::Absent.to_bytes(),
                // A worker can't look up a URI, so `RemotePath` asks the JVM to do it. Any other
                // error fails the call.
                Err(error) => {
                    SinkTarget::Remote { uri: &error.downcast::<RemotePath>()?.0 }.to_bytes()
                }
            };
            flow.give(target?)
        }
        // A partition is one group, which has no key and no second input.
        FormatMethod::Write => flow.each_group(|Absent, batches, Absent, out| {
            produce(encode(&sink.write(&job, batches)?)?, out)
        }),
        FormatMethod::Commit { written } => sink.commit(&job, decode_all(written)?),
        FormatMethod::Abort { written } => sink.abort(&job, decode_all(written)?),
        _ => bail!("a sink was called as a source"),
    }
}
