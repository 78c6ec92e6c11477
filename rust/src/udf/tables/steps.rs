//! The worker's side of a `TableFunction`: decodes each request from `TableAnalysis.scala`, and
//! calls `analyze` or `eval`.

use anyhow::{Context, Result, ensure};

use super::analysis::Clauses;
use super::{Analysis, Argument, Arguments, TableFunction};
use crate::codec;
use crate::protocol::flow::{TableAnalysisResult, TableArgumentSpec, TableRequest};
use crate::protocol::{Decode, Encode};
use crate::types::{DataType, Row, StructType};
use crate::udf::registered::TableFunctionKind;
use crate::worker::{Absent, Factory, Flow, Rows, flow_kernel, produce};

impl TableFunctionKind {
    /// Returns the factory with which a worker instantiates the function.
    pub const fn factory<F: TableFunction>() -> Factory {
        Factory::Flow(|setup| {
            let function: F = setup.state()?;
            flow_kernel(move |flow| run(&function, flow))
        })
    }
}

fn run(function: &impl TableFunction, flow: &Flow) -> Result<()> {
    let decode = |analysis| {
        let (schema, clauses, state): (String, _, _) =
            codec::decode(analysis).context("the state of its analysis does not deserialise")?;
        anyhow::Ok(Analysis { schema: StructType::from_json(&schema)?, clauses, state })
    };
    match TableRequest::from_bytes(&flow.request)? {
        TableRequest::Analyze { arguments: specs } => {
            flow.each_group(|Absent, mut constants: Rows<Row>, Absent, out| {
                let constants = constants.next().context("no constants were sent")?;
                produce(encode_analysis(function.analyze(&arguments(&specs, constants)?)?)?, out)
            })
        }
        TableRequest::EvalPartitions { analysis } => {
            let analysis = decode(analysis)?;
            flow.each_group(|Absent, input, Absent, out| {
                produce(function.eval(&analysis, input)?, out)
            })
        }
        TableRequest::EvalRows { analysis } => {
            let analysis = decode(analysis)?;
            flow.expand_to_batches(|input| function.eval(&analysis, input))
        }
    }
}

fn arguments(specs: &[TableArgumentSpec<'_>], constants: Row) -> Result<Arguments> {
    let mut constants = constants.into_values().into_iter();
    let all = specs.iter().enumerate().map(|(index, spec)| {
        Ok(Argument {
            position: Some(index),
            name: (!spec.name.is_empty()).then(|| spec.name.into()),
            data_type: DataType::from_json(spec.data_type)?,
            is_table: spec.is_table,
            constant: if spec.is_constant { constants.next() } else { None },
        })
    });
    Ok(Arguments(all.collect::<Result<_>>()?))
}

/// Returns an encoded `TableAnalysisResult`.
fn encode_analysis(
    Analysis { schema, clauses, state }: Analysis<impl serde::Serialize>,
) -> Result<Vec<u8>> {
    ensure!(!schema.is_empty(), "its analysis has no columns; give it at least one");
    schema.arrow_types()?;
    let schema = schema.to_json();
    let analysis = &codec::encode(&(&schema, &clauses, state))
        .context("the state of its analysis does not serialise")?;
    let Clauses { keys, is_single, order, selected } = &clauses;
    let result = TableAnalysisResult {
        schema: &schema,
        partition_by: keys.iter().map(String::as_str).collect(),
        is_single_partition: *is_single,
        order_by: order.iter().map(String::as_str).collect(),
        selected: selected.iter().map(String::as_str).collect(),
        analysis,
    };
    Ok(result.to_bytes()?)
}
