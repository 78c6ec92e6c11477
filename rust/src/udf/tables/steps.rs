//! Runs the methods of a table function in a worker, as `TableAnalysis.scala` asks.

use anyhow::{Context, Result, bail, ensure};

use super::analysis::Clauses;
use super::{Analysis, Argument, Arguments, TableFunction};
use crate::codec;
use crate::frame::Reader;
use crate::types::{DataType, Row, SparkType, StructType};
use crate::udf::registered::TableFunctionKind;
use crate::worker::{Absent, Factory, Flow, Rows, flow_kernel, produce};

const ANALYZE: i32 = 0;
const EACH_PARTITION: i32 = 1;
const EACH_ROW: i32 = 2;

/// An analysis, as the JVM reads it.
#[derive(SparkType)]
struct Answer {
    schema: String,
    keys: Vec<String>,
    is_single: bool,
    sorted: Vec<String>,
    selected: Vec<String>,
    /// All of it and the state, which come back with each request for `eval`.
    whole: Vec<u8>,
}

impl TableFunctionKind {
    /// Makes the function ready in a worker.
    pub const fn factory<F: TableFunction>() -> Factory {
        Factory::Flow(|setup| {
            let function: F = setup.state()?;
            flow_kernel(move |flow| run(&function, flow))
        })
    }
}

fn run(function: &impl TableFunction, flow: &Flow) -> Result<()> {
    let mut request = Reader(&flow.request);
    let step = request.int()?;
    if step == ANALYZE {
        return flow.each_group(|Absent, mut constants: Rows<Row>, Absent, out| {
            let constants = constants.next().context("no constants were sent")?;
            produce(answer(function.analyze(&arguments(&mut request, constants)?)?)?, out)
        });
    }
    let (schema, clauses, state): (String, _, _) = codec::decode(request.bytes()?)
        .context("the state of its analysis does not deserialise")?;
    let analysis = Analysis { schema: StructType::from_json(&schema)?, clauses, state };
    match step {
        EACH_PARTITION => flow.each_group(|Absent, input, Absent, out| {
            produce(function.eval(&analysis, input)?, out)
        }),
        EACH_ROW => flow.expand_to_batches(|input| function.eval(&analysis, input)),
        _ => bail!("a table function has no step {step}"),
    }
}

fn arguments(request: &mut Reader<'_>, constants: Row) -> Result<Arguments> {
    let (mut constants, mut places) = (constants.into_values().into_iter(), 0..);
    let all = request.list(|input| {
        Ok(Argument {
            place: places.next(),
            name: Some(input.text()?).filter(|name| !name.is_empty()),
            data_type: DataType::from_json(&input.text()?)?,
            is_table: input.byte()? != 0,
            constant: if input.byte()? != 0 { constants.next() } else { None },
        })
    });
    Ok(Arguments(all?))
}

fn answer(Analysis { schema, clauses, state }: Analysis<impl serde::Serialize>) -> Result<Answer> {
    ensure!(!schema.is_empty(), "its analysis has no columns; give it at least one");
    schema.arrow_types()?;
    let schema = schema.to_json();
    let whole = codec::encode(&(&schema, &clauses, state))
        .context("the state of its analysis does not serialise")?;
    let Clauses { keys, is_single, order, selected } = clauses;
    Ok(Answer { schema, keys, is_single, sorted: order, selected, whole })
}
