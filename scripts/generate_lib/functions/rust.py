"""Writes the wrappers and the parity cases as Rust."""

import re
import textwrap

from .. import SpecError
from .spec import OLDEST, STRING, Function, Group

# For each kind of parameter: its Rust type, and the term that it becomes.
KINDS = {
    "col": ("impl IntoColumn", "{}.column_term()"),
    "cols": ("impl IntoColumns", "plain({}.into_columns())"),
    "rest": ("impl IntoColumns", "{}.into_columns()"),
    "num": ("impl IntoColumnOrNumber", "{}.number_term()"),
    "val": ("impl IntoOperand", "{}.operand_term()"),
    "cond": ("impl IntoCondition", "{}.condition_term()"),
    "type": ("impl IntoSqlType", "{}.into_sql_type().text()"),
    "schema": ("impl IntoSchemaColumn", "{}.schema_term()"),
    "ddl": ("impl IntoSchemaColumn", "constant({}.ddl_term())"),
    "str": ("impl AsRef<str>", "plain({}.as_ref())"),
    "names": ("impl IntoNames", "names({})"),
    "options": ("impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>", "text_map({})"),
    "char": ("char", "plain({}.to_string())"),
    "Weekday": ("chrono::Weekday", "plain({}.to_string())"),
    "Sha2Length": ("Sha2Length", "plain({} as i32)"),
    "fn1": ("impl FnOnce(Column) -> Column", "lambda(|[x]| {}(x))"),
    "fn2": ("impl FnOnce(Column, Column) -> Column", "lambda(|[x, y]| {}(x, y))"),
    "fn3": ("impl FnOnce(Column, Column, Column) -> Column", "lambda(|[x, y, z]| {}(x, y, z))"),
}


def kind(name: str) -> tuple[str, str]:
    """Any other kind is a primitive, or an enum whose members Spark knows by name."""
    return KINDS.get(name, (name, "plain({})" if name.islower() else "plain({}.name())"))


def body(function: Function) -> str:
    found = re.fullmatch(r"(jvm|sql|rust):([\w:]+)\((.*)\)", function.call)
    if not found:
        raise SpecError(f"`{function.name}`: expected jvm:, sql: or rust: in `{function.call}`")
    route, callee, args = found.groups()

    def term(token: re.Match[str]) -> str:
        name = token[0]
        return kind(function.params[name])[1].format(name) if name in function.params else name

    args = re.sub(rf"{STRING}|\w+\(?", term, args)
    args = re.sub(r"constant\(plain\(([\w.]+(?:\(\))?)\)\)", r"constant(\1)", args)
    call = f"{callee}({args})" if route == "rust" else f'{route}("{callee}", vec![{args}])'
    if function.since == OLDEST:
        return call
    return f'{call}.since({function.since[0]}, {function.since[1]}, "{function.name}")'


def wrapper(function: Function) -> str:
    doc = function.doc
    if function.since > OLDEST:
        doc += " Needs Spark {}.{}.".format(*function.since)
    lines = [f"/// {line}" for line in textwrap.wrap(doc, 96)]
    params = ", ".join(f"{name}: {kind(of)[0]}" for name, of in function.params.items())
    lines.append(f"pub fn {function.name}({params}) -> {function.returns} {{ {body(function)} }}")
    return "\n".join(lines)


def wrappers(group: Group) -> str:
    parts = [f"//! {group.doc}", "use super::support::*;", *map(wrapper, group.functions)]
    return "\n\n".join(parts) + "\n"


def cases(group: Group) -> str:
    rows = "".join(
        f'        case({case.mode.title()}, {case.since}, r#"{case.rust}"#, {case.rust}),\n'
        for case in group.cases
    )
    head = "use super::*;\n\n#[rustfmt::skip]\npub(super) fn cases() -> Vec<Case> {\n"
    return f"{head}    vec![\n{rows}    ]\n}}\n"


def case_index(groups: list[Group]) -> str:
    modules = "".join(f"mod {group.name};\n" for group in groups)
    table = ", ".join(f'("{group.name}", {group.name}::cases())' for group in groups)
    return f"""{modules}
use firesteel::chrono::Weekday;
use firesteel::functions::*;
use firesteel::sql::Window;
use firesteel::types::Vector;

use super::Mode::*;
use super::{{Case, case}};

pub(super) fn groups() -> Vec<(&'static str, Vec<Case>)> {{ vec![{table}] }}
"""
