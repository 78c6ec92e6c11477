//! Compiles a term to instructions for the backend's stack machine, with operands before their use.

use std::panic::Location;
use std::sync::Arc;

use super::link::Link;
use super::term::{Op, Term};
use crate::protocol::backend::{Instruction, RequestHeader, ResultShape};
use crate::protocol::{Encode, Writer};
use crate::{Error, ErrorKind, Result};

/// Returns the request without its last instruction, `End`, which the sender appends.
pub(super) fn encode(
    link: &Arc<Link>,
    term: &Term,
    shape: ResultShape,
    caller: &Location<'_>,
) -> Result<Writer> {
    term.check_size()?;
    let header = RequestHeader { file: caller.file(), line: caller.line() as i32, shape };
    let mut out = header.to_message()?;

    // Each entry is a term, and how many of its operands have been written.
    let mut pending = vec![(term, 0)];
    while let Some((term, written)) = pending.pop() {
        if let Some(operand) = term.0.operands.get(written) {
            pending.extend([(term, written + 1), (operand, 0)]);
        } else if let Some(instruction) = instruction(link, &term.0.op, written)? {
            instruction.encode(&mut out)?;
        }
    }
    out.check_size()?;
    Ok(out)
}

/// A version check has no instruction, since it leaves its operand on the stack.
fn instruction<'a>(
    link: &Arc<Link>,
    op: &'a Op,
    operands: usize,
) -> Result<Option<Instruction<'a>>> {
    Ok(Some(match *op {
        Op::Null => Instruction::PushNull,
        Op::Bool(value) => Instruction::PushBoolean { value },
        Op::Byte(value) => Instruction::PushByte { value },
        Op::Short(value) => Instruction::PushShort { value },
        Op::Int(value) => Instruction::PushInt { value },
        Op::Long(value) => Instruction::PushLong { value },
        Op::Float(value) => Instruction::PushFloat { value },
        Op::Double(value) => Instruction::PushDouble { value },
        Op::Char(value) => Instruction::PushChar { value },
        Op::Text(ref value) => Instruction::PushString { value },
        Op::Bytes(ref value) => Instruction::PushBytes { value },
        Op::Object(ref handle) => Instruction::PushObject { handle: handle.id() },
        Op::Lazy(ref handle) => Instruction::PushObject { handle: handle.id(link)? },
        Op::List => Instruction::MakeList { items: operands },
        Op::Map => Instruction::MakeMap { entries: operands / 2 },
        Op::Member(access, ref name) => {
            Instruction::UseMember { access, name, arguments: operands - 1 }
        }
        Op::Since(needed, _) if link.spark_line() >= needed => return Ok(None),
        Op::Since(needed, what) => {
            let running = link.spark_version();
            let message = format!("`{what}` needs Spark {needed} or later, and this is {running}");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Op::Failed(ref error) => return Err(error.clone()),
    }))
}
