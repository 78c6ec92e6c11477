//! Exports the `SQLTransformer` with which a model search replaces nulls in its columns.

use super::params::export_error;
use super::{DOUBLE, Exporter, GraphColumn};
use crate::Result;
use crate::bridge::JvmObject;
use crate::ml::prepare::{self, Preparation, PreparedColumn};
use crate::onnx::model::proto::Tensor;

impl Exporter {
    pub(super) fn sql_transformer(&mut self, stage: &JvmObject) -> Result<()> {
        let items =
            prepare::parse(&stage.call::<String>("getStatement", ())?).map_err(export_error)?;
        for PreparedColumn { step, input, output } in items {
            let value = match step {
                Preparation::ToDouble | Preparation::NullIfNan => {
                    GraphColumn { kind: DOUBLE, ..self.number(&input)? }
                }
                Preparation::OrEmptyArray => {
                    GraphColumn { nulls_from: None, ..self.tokens(&input)? }
                }
                Preparation::OrZeros(size) | Preparation::ToVector(size) => {
                    let vectors = self.vectors(&input, size)?;
                    self.input_of(&vectors).into_iter().for_each(|it| it.null_is_zeros = true);
                    GraphColumn { nulls_from: None, ..vectors }
                }
                Preparation::NullIfEmpty | Preparation::OrEmptyText => {
                    let text = self.text(&input)?;
                    let (empty, null) = (self.graph.constant(Tensor::text("")), &self.filler);
                    let (from, to, nulls_from) = match step {
                        Preparation::NullIfEmpty => (&empty, null, text.nulls_from.clone()),
                        _ => (null, &empty, None),
                    };
                    let found = self.graph.op("Equal", &[&text.name, from]);
                    let name = self.graph.op("Where", &[&found, to, &text.name]);
                    GraphColumn { name, nulls_from, ..text }
                }
            };
            self.add(output, value);
        }
        Ok(())
    }
}
