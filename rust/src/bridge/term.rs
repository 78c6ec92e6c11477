//! Terms: expression trees of values and JVM calls, which are built without the JVM and evaluated
//! there in one request.

use std::fmt;
use std::sync::Arc;

use super::handle::{Handle, LazyHandle};
use crate::protocol::backend::MemberAccess;
use crate::protocol::frame;
use crate::version::Version;
use crate::{Error, Result};

/// The JVM needs about a hundred bytes for each node of a request.
const MAX_NODES: u32 = 10_000_000;

/// `Debug` shows at most this many nodes, and this many levels.
const DEBUG_NODES: usize = 2000;
const DEBUG_DEPTH: usize = 16;

/// A value, or a call whose arguments are terms. Cloning is cheap.
///
/// A term may be nested far deeper than the stack allows, so nothing traverses a whole one by
/// recursion.
#[derive(Clone)]
pub struct Term(pub(super) Arc<Node>);

pub(super) struct Node {
    pub(super) op: Op,
    pub(super) operands: Vec<Term>,
    /// The number of nodes in this subtree, and the size of their strings and byte arrays. A shared
    /// node counts once for each use, as it does when it is sent, so both may have saturated.
    nodes: u32,
    bytes: u32,
}

/// What a node does with its operands. The values have none.
pub(super) enum Op {
    Null,
    Bool(bool),
    Byte(i8),
    Short(i16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    Char(u16),
    Text(String),
    Bytes(Vec<u8>),
    Object(Handle),
    Lazy(Box<LazyHandle>),
    List,
    /// The operands are keys and values in alternation.
    Map,
    /// Uses a constructor, method or field. The first operand is the object, or the name of the
    /// class.
    Member(MemberAccess, String),
    /// Evaluates to its operand if Spark has at least this version, and otherwise fails, naming the
    /// feature.
    Since(Version, &'static str),
    Failed(Error),
}

impl Term {
    pub(super) fn new(op: Op, operands: Vec<Term>) -> Self {
        let own = match &op {
            Op::Text(text) | Op::Member(_, text) => text.len(),
            Op::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        let (mut nodes, mut bytes) = (1_u32, u32::try_from(own).unwrap_or(u32::MAX));
        for Term(operand) in &operands {
            nodes = nodes.saturating_add(operand.nodes);
            bytes = bytes.saturating_add(operand.bytes);
        }
        Self(Arc::new(Node { op, operands, nodes, bytes }))
    }

    /// Refuses a term that is too large to send, without traversing it.
    pub(super) fn check_size(&self) -> Result<()> {
        if self.0.nodes > MAX_NODES {
            return Err(Error::invalid(format!(
                "one call can't have over {MAX_NODES} values and operations, and a column counts \
                 each time that it is used; name a column that is used often with `with_column`, \
                 and put a long list in a frame and join that"
            )));
        }
        frame::check_size(self.0.bytes as usize)
    }

    pub(super) fn leaf(op: Op) -> Self {
        Self::new(op, Vec::new())
    }

    /// A term that fails any request that contains it. Builders that return no `Result` report
    /// their errors this way.
    pub(crate) fn failed(error: Error) -> Self {
        Self::leaf(Op::Failed(error))
    }

    /// On a Spark before `major.minor`, fails with an error that names `what` and that version.
    pub(crate) fn since(self, major: u32, minor: u32, what: &'static str) -> Self {
        Self::new(Op::Since(Version(major, minor), what), vec![self])
    }

    /// Whether the outermost operation uses the member `name`.
    pub(crate) fn ends_with(&self, name: &str) -> bool {
        matches!(&self.0.op, Op::Member(_, own) if own == name)
    }

    fn describe(
        &self,
        f: &mut fmt::Formatter<'_>,
        depth: usize,
        nodes_left: &mut usize,
    ) -> fmt::Result {
        let Node { op, operands, .. } = &*self.0;
        let mut list = |f: &mut fmt::Formatter<'_>, terms: &[Term]| {
            for (i, term) in terms.iter().enumerate() {
                f.write_str(if i == 0 { "" } else { ", " })?;
                if depth == DEBUG_DEPTH || *nodes_left == 0 {
                    return f.write_str("…");
                }
                *nodes_left -= 1;
                term.describe(f, depth + 1, nodes_left)?;
            }
            Ok(())
        };
        match op {
            Op::Null => f.write_str("null"),
            Op::Bool(v) => write!(f, "{v}"),
            Op::Byte(v) => write!(f, "{v}"),
            Op::Short(v) => write!(f, "{v}"),
            Op::Int(v) => write!(f, "{v}"),
            Op::Long(v) => write!(f, "{v}"),
            Op::Float(v) => write!(f, "{v:?}"),
            Op::Double(v) => write!(f, "{v:?}"),
            Op::Char(v) => write!(f, "'\\u{v:04x}'"),
            Op::Text(v) => write!(f, "{v:?}"),
            Op::Bytes(v) => write!(f, "<{} bytes>", v.len()),
            Op::Object(v) => write!(f, "{v:?}"),
            Op::Lazy(_) => f.write_str("<object>"),
            Op::Failed(error) => write!(f, "<{}>", error.message()),
            Op::Since(..) => list(f, operands),
            Op::List | Op::Map => {
                f.write_str("[")?;
                list(f, operands)?;
                f.write_str("]")
            }
            Op::Member(access, name) => {
                if !matches!(access, MemberAccess::CallStatic) {
                    list(f, &operands[..1])?;
                    f.write_str(".")?;
                }
                write!(f, "{name}(")?;
                list(f, &operands[1..])?;
                f.write_str(")")
            }
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f, 1, &mut { DEBUG_NODES })
    }
}

/// The default would drop the operands by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.operands);
        while let Some(term) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(term.0) {
                pending.append(&mut node.operands);
            }
        }
    }
}
