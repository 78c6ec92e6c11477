//! Values and calls that the JVM has yet to evaluate.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Jvm, JvmArgs, JvmObject, ToJvm};
use crate::protocol::backend::MemberAccess;
use crate::protocol::frame;
use crate::version::Version;
use crate::{Error, Result};

/// The JVM holds about a hundred bytes for each part of a request.
const MAX_PARTS: u32 = 10_000_000;

/// `Debug` shows this many parts, and this many inside one another.
const SHOWN_PARTS: usize = 2000;
const SHOWN_DEPTH: usize = 16;

/// A value, or a call whose arguments are terms. Cloning is cheap.
///
/// A term may be far deeper than the stack, so nothing walks a whole one by recursion.
#[derive(Clone)]
pub struct Term(pub(super) Arc<Node>);

pub(super) struct Node {
    pub(super) op: Op,
    pub(super) operands: Vec<Term>,
    /// How many nodes it has, and the bytes of their text. A shared one counts at each use, as it
    /// will when it is sent, so both may have saturated.
    parts: u32,
    bytes: u32,
}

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
    Object(JvmObject),
    Lazy(Box<LazyObject>),
    List,
    /// The operands are keys and values in turn.
    Map,
    /// The first operand is the object, or the name of the class.
    Member(MemberAccess, String),
    /// Stands for its operand, on a Spark that is new enough.
    Since(Version, &'static str),
    Failed(Error),
}

/// An object that is made when a call first needs it, and that later calls name by its handle.
pub(super) struct LazyObject {
    make: Box<MakeObject>,
    made: Mutex<Option<JvmObject>>,
}

type MakeObject = dyn Fn(&Jvm) -> Result<JvmObject> + Send + Sync;

impl LazyObject {
    pub(super) fn id(&self, jvm: &Jvm) -> Result<i64> {
        match &mut *self.made.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(object) => Ok(object.id()),
            none => Ok(none.insert((self.make)(jvm)?).id()),
        }
    }
}

impl Term {
    pub(super) fn new(op: Op, operands: Vec<Term>) -> Self {
        let own = match &op {
            Op::Text(text) | Op::Member(_, text) => text.len(),
            Op::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        let (mut parts, mut bytes) = (1_u32, u32::try_from(own).unwrap_or(u32::MAX));
        for Term(operand) in &operands {
            parts = parts.saturating_add(operand.parts);
            bytes = bytes.saturating_add(operand.bytes);
        }
        Self(Arc::new(Node { op, operands, parts, bytes }))
    }

    /// Refuses a term that is too large to send, without walking it.
    pub(super) fn check_size(&self) -> Result<()> {
        if self.0.parts > MAX_PARTS {
            return Err(Error::invalid(format!(
                "one call can't have over {MAX_PARTS} values and operations, and a column counts \
                 each time that it is used; name a column that is used often with `with_column`, \
                 and put a long list in a frame and join that"
            )));
        }
        frame::check_size(self.0.bytes as usize)
    }

    pub(super) fn leaf(op: Op) -> Self {
        Self::new(op, Vec::new())
    }

    pub(super) fn member(
        access: MemberAccess,
        owner: Term,
        name: &str,
        args: impl JvmArgs,
    ) -> Self {
        let mut operands = vec![owner];
        args.push_to(&mut operands);
        Self::new(Op::Member(access, name.to_owned()), operands)
    }

    /// Becomes an array, a `Seq`, a `java.util.List` or varargs, as the parameter needs.
    pub(crate) fn list<T: ToJvm>(items: impl IntoIterator<Item = T>) -> Self {
        Self::new(Op::List, items.into_iter().map(ToJvm::into_term).collect())
    }

    /// Becomes a Scala or a Java map, as the parameter needs.
    pub(crate) fn map<K: ToJvm, V: ToJvm>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let flat = entries.into_iter().flat_map(|(k, v)| [k.into_term(), v.into_term()]);
        Self::new(Op::Map, flat.collect())
    }

    /// Fails the call that uses it. This is how a value built without `?` reports a mistake.
    pub(crate) fn failed(error: Error) -> Self {
        Self::leaf(Op::Failed(error))
    }

    /// For a large value, which is then sent once however often this term and its clones are used.
    /// The JVM holds the object until the last of them is dropped.
    pub(crate) fn lazy(make: impl Fn(&Jvm) -> Result<JvmObject> + Send + Sync + 'static) -> Self {
        Self::leaf(Op::Lazy(Box::new(LazyObject { make: Box::new(make), made: Mutex::new(None) })))
    }

    pub(crate) fn construct(class: &str, args: impl JvmArgs) -> Self {
        Self::member(MemberAccess::Construct, class.into_term(), "", args)
    }

    /// Calls a static method, or a method of a Scala `object`.
    pub(crate) fn call_static(class: &str, method: &str, args: impl JvmArgs) -> Self {
        Self::member(MemberAccess::CallStatic, class.into_term(), method, args)
    }

    pub(crate) fn static_field(class: &str, name: &str) -> Self {
        Self::member(MemberAccess::GetStaticField, class.into_term(), name, ())
    }

    pub(crate) fn call(&self, method: &str, args: impl JvmArgs) -> Self {
        Self::member(MemberAccess::Call, self.clone(), method, args)
    }

    /// On a Spark before `major.minor`, fails with an error that names `what` and that version.
    pub(crate) fn since(self, major: u32, minor: u32, what: &'static str) -> Self {
        Self::new(Op::Since(Version(major, minor), what), vec![self])
    }

    /// Whether the last thing that it does is to use the member `name`.
    pub(crate) fn ends_with(&self, name: &str) -> bool {
        matches!(&self.0.op, Op::Member(_, own) if own == name)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>, depth: usize, left: &mut usize) -> fmt::Result {
        let Node { op, operands, .. } = &*self.0;
        let mut list = |f: &mut fmt::Formatter<'_>, terms: &[Term]| {
            for (i, term) in terms.iter().enumerate() {
                f.write_str(if i == 0 { "" } else { ", " })?;
                if depth == SHOWN_DEPTH || *left == 0 {
                    return f.write_str("…");
                }
                *left -= 1;
                term.describe(f, depth + 1, left)?;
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
        self.describe(f, 1, &mut { SHOWN_PARTS })
    }
}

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
