//! Writes a term as a program for the backend's stack machine: operands first, then their use.

use std::panic::Location;

use super::Jvm;
use super::reply::Shape;
use super::term::{Op, Term};
use crate::frame::Writer;
use crate::{Error, ErrorKind, Result};

pub(super) fn encode(
    jvm: &Jvm,
    term: &Term,
    shape: &[Shape],
    caller: &Location<'_>,
) -> Result<Writer> {
    term.check_size()?;
    let mut out = Writer::new();
    out.text(caller.file()).int(caller.line() as i32);
    shape.iter().for_each(|part| _ = out.byte(*part as u8));

    let mut pending = vec![(term, 0)];
    while let Some((term, done)) = pending.pop() {
        match term.0.operands.get(done) {
            Some(operand) => pending.extend([(term, done + 1), (operand, 0)]),
            None => instruction(jvm, &term.0.op, done, &mut out)?,
        }
    }
    out.byte(END).check_size()?;
    Ok(out)
}

const END: u8 = 255;

fn instruction(jvm: &Jvm, op: &Op, operands: usize, out: &mut Writer) -> Result<()> {
    match op {
        Op::Null => out.byte(0),
        Op::Bool(v) => out.byte(1).byte(u8::from(*v)),
        Op::Byte(v) => out.byte(2).raw(&v.to_le_bytes()),
        Op::Short(v) => out.byte(3).raw(&v.to_le_bytes()),
        Op::Int(v) => out.byte(4).int(*v),
        Op::Long(v) => out.byte(5).long(*v),
        Op::Float(v) => out.byte(6).raw(&v.to_le_bytes()),
        Op::Double(v) => out.byte(7).raw(&v.to_le_bytes()),
        Op::Text(v) => out.byte(8).text(v),
        Op::Bytes(v) => out.byte(9).bytes(v),
        Op::Object(object) => out.byte(10).long(object.id()),
        Op::Lazy(object) => out.byte(10).long(object.id(jvm)?),
        Op::List => out.byte(11).count(operands),
        Op::Map => out.byte(12).count(operands / 2),
        Op::Char(v) => out.byte(13).raw(&v.to_le_bytes()),
        Op::Member(access, name) => out.byte(*access as u8).text(name).count(operands - 1),
        Op::Since(needed, _) if jvm.spark_line() >= *needed => out,
        Op::Since(needed, what) => {
            let running = jvm.spark_version();
            let message = format!("`{what}` needs Spark {needed} or later, and this is {running}");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Op::Failed(error) => return Err(error.clone()),
    };
    Ok(())
}
