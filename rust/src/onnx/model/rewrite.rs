//! Rewrites a graph as it is loaded, without changing its results. It removes slow ZipMap nodes,
//! and replaces a locale that this machine lacks.

use std::ffi::CStr;

use prost::{Message, encoding};

use super::proto;
use super::signature::{Element, NORMALIZER, Signature};
use super::wire::{Field, fields, text};

/// The default locale of `StringNormalizer`, which most containers lack. `C.UTF-8` maps the case of
/// letters in the same way.
const DEFAULT_LOCALE: &CStr = c"en_US.UTF-8";
const BUILT_IN_LOCALE: &str = "C.UTF-8";

/// The changes that one model needs on this machine.
pub(crate) struct Rewrite<'a> {
    /// The values to turn into plain tensors of floats. ZipMap builds a map for each row, which
    /// takes longer than most of the models that end in it.
    zipped: &'a [String],
    changes_locale: bool,
}

impl<'a> Rewrite<'a> {
    pub(crate) fn needed(signature: &'a Signature) -> Option<Self> {
        let changes_locale = signature.normalizes_text && !has_usual_locale();
        let zipped = &signature.zipped;
        (changes_locale || !zipped.is_empty()).then_some(Self { zipped, changes_locale })
    }

    pub(crate) fn apply(&self, model: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(model.len());
        // The tags are those of `proto.rs`. In a model, 7 is the graph and 8 is an operator set.
        for Field { tag, whole, content } in fields(model) {
            match tag {
                7 => encoding::bytes::encode(tag, &self.graph(content), &mut out),
                _ => out.extend_from_slice(whole),
            }
        }
        // A model of ML operators alone need not import the set that has Identity.
        let imports = |f: Field| f.tag == 8 && matches!(text(f.content, 1), "" | "ai.onnx");
        if !fields(model).any(imports) {
            let opset_import = vec![proto::OperatorSet { domain: String::new(), version: 9 }];
            out.extend(proto::Model { opset_import, ..proto::Model::default() }.encode_to_vec());
        }
        out
    }

    fn graph(&self, graph: &[u8]) -> Vec<u8> {
        let is_zipped = |message, tag| self.zipped.iter().any(|name| name == text(message, tag));
        let mut out = Vec::with_capacity(graph.len());
        // In a graph, tag 1 is a node, 12 is an output and 13 is a value's type.
        for Field { tag, whole, content } in fields(graph) {
            match tag {
                1 if is_zipped(content, 2) => {
                    let node = proto::Node {
                        input: vec![text(content, 1).to_owned()],
                        output: vec![text(content, 2).to_owned()],
                        op_type: "Identity".to_owned(),
                        ..proto::Node::default()
                    };
                    encoding::message::encode(tag, &node, &mut out);
                }
                1 if self.changes_locale && text(content, 4) == NORMALIZER => {
                    encoding::bytes::encode(tag, &in_built_in_locale(content), &mut out);
                }
                12 | 13 if is_zipped(content, 1) => {
                    let floats =
                        proto::TensorType { elem_type: Element::Float as i32, shape: None };
                    let of_type = proto::Type { tensor: Some(floats), ..proto::Type::default() };
                    let name = text(content, 1).to_owned();
                    let value = proto::ValueInfo { name, of_type: Some(of_type) };
                    encoding::message::encode(tag, &value, &mut out);
                }
                _ => out.extend_from_slice(whole),
            }
        }
        out
    }
}

/// Sets a node's locale to the built-in one. A node that names a locale other than the default is
/// left unchanged.
fn in_built_in_locale(node: &[u8]) -> Vec<u8> {
    let is_locale = |field: &Field| field.tag == 5 && text(field.content, 1) == "locale";
    let is_default = |field: Field| text(field.content, 4).as_bytes() == DEFAULT_LOCALE.to_bytes();
    if !fields(node).filter(is_locale).all(is_default) {
        return node.to_vec();
    }
    let others = fields(node).filter(|field| !is_locale(field));
    let mut out: Vec<u8> = others.flat_map(|field| field.whole).copied().collect();
    encoding::message::encode(5, &proto::Attribute::text("locale", BUILT_IN_LOCALE), &mut out);
    out
}

fn has_usual_locale() -> bool {
    crate::sys::Locale::load(DEFAULT_LOCALE).is_some()
}
