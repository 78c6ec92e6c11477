//! Walks a model as raw protobuf fields. Unlike decoding with `proto`, this keeps the fields that
//! we don't declare.

use std::collections::BTreeSet;

use prost::encoding::{self, DecodeContext, WireType};

pub(crate) struct Field<'a> {
    pub(crate) tag: u32,
    /// The whole encoded field, including the key that holds its tag and wire type.
    pub(crate) whole: &'a [u8],
    /// The payload of a length-delimited field. It is empty for any other.
    pub(crate) content: &'a [u8],
}

/// Iterates over the fields of a message. It stops at malformed data, which ONNX Runtime will
/// report.
pub(crate) fn fields(mut message: &[u8]) -> impl Iterator<Item = Field<'_>> {
    std::iter::from_fn(move || {
        let start = message;
        let (tag, kind) = encoding::decode_key(&mut message).ok()?;
        let mut content = message;
        encoding::skip_field(kind, tag, &mut message, DecodeContext::default()).ok()?;
        let length = match kind {
            WireType::LengthDelimited => encoding::decode_varint(&mut content).ok()? as usize,
            _ => 0,
        };
        Some(Field {
            tag,
            whole: &start[..start.len() - message.len()],
            content: &content[..length],
        })
    })
}

/// Returns the first string field with this tag, or an empty string if it is absent or not UTF-8.
pub(crate) fn text(message: &[u8], tag: u32) -> &str {
    let field = fields(message).find(|field| field.tag == tag);
    field.and_then(|field| str::from_utf8(field.content).ok()).unwrap_or_default()
}

/// Returns the names of the external weight files that the model refers to.
pub(crate) fn weight_files(model: &[u8]) -> BTreeSet<String> {
    #[derive(Clone, Copy)]
    enum MessageType {
        Model,
        Function,
        Graph,
        Node,
        Attribute,
        SparseTensor,
        Tensor,
    }
    use MessageType::*;
    let (mut found, mut pending) = (BTreeSet::new(), vec![(Model, model)]);
    while let Some((message_type, message)) = pending.pop() {
        for Field { tag, content, .. } in fields(message) {
            // The tags are the field numbers in `onnx.proto` of the fields that can lead to a
            // tensor.
            match (message_type, tag) {
                (Model, 7) | (Attribute, 6 | 11) => pending.push((Graph, content)),
                (Model, 25) => pending.push((Function, content)),
                (Graph, 1) | (Function, 7) => pending.push((Node, content)),
                (Node, 5) => pending.push((Attribute, content)),
                (Graph, 15) | (Attribute, 22 | 23) => pending.push((SparseTensor, content)),
                (Graph, 5) | (Attribute, 5 | 10) | (SparseTensor, 1 | 2) => {
                    pending.push((Tensor, content));
                }
                // An `external_data` entry has a key in field 1 and a value in field 2.
                (Tensor, 13) if text(content, 1) == "location" => {
                    found.insert(text(content, 2).to_owned());
                }
                _ => {}
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz;
    use crate::onnx::model::rewrite::Rewrite;
    use crate::onnx::model::signature::Signature;

    #[test]
    fn a_damaged_model_is_an_error_or_has_a_signature() {
        let models = ["elements", "grid", "missing_v1", "outside", "sequences", "zip_map"];
        let names = models.map(|name| format!("models/{name}"));
        let names = names.iter().map(String::as_str).chain(["exported/sklearn_words"]);
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/rust/tests/onnx");
        let seeds = names.map(|name| std::fs::read(format!("{folder}/{name}.onnx")).unwrap());
        fuzz::run(&Vec::from_iter(seeds), 5000, |model| {
            assert!(weight_files(model).iter().all(|name| name.len() < model.len()));
            let Ok(signature) = Signature::read(model) else { return false };
            assert_eq!(fields(model).map(|field| field.whole.len()).sum::<usize>(), model.len());
            for input in &signature.inputs {
                let shape = input.width().and_then(|width| input.shape(1, width));
                assert_eq!(shape.map(|sizes| sizes.iter().product()), input.width(), "{input}");
            }
            if let Some(rewrite) = Rewrite::needed(&signature) {
                assert!(Signature::read(&rewrite.apply(model)).is_ok());
            }
            true
        });
    }
}
