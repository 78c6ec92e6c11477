"""Writes a section of the schema as Rust types that implement `Encode` and `Decode`."""

import re

from .schema import Constants, Message, Schema, Section, Type, Variant

TYPES = {"count": "usize", "string": "&'a str", "bytes": "&'a [u8]", "u32_array": "U32Array"}
CONSTANT_TYPES = {"i32": "i32", "count": "usize", "string": "&str"}


def snake_case(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


def documented(doc: list[str], code: str) -> str:
    return "".join(f"/// {line}".rstrip() + "\n" for line in doc) + code


def lifetime(schema: Schema, message: Message) -> str:
    return "<'a>" if schema.reaches(message) & {"string", "bytes", "payload"} else ""


def type_of(schema: Schema, owner: Message, declared: Type) -> str:
    inner = [type_of(schema, owner, argument) for argument in declared.arguments]
    match declared.name:
        case "list":
            return f"Vec<{inner[0]}>"
        case "option":
            return f"Option<{inner[0]}>"
        case "map":
            return f"Vec<({inner[0]}, {inner[1]})>"
        case "payload":
            return "OutgoingPayload<'a>" if owner.sender == "rust" else "IncomingPayload<'a>"
        case name if name in schema.messages:
            named = name + lifetime(schema, schema.messages[name])
            return f"Box<{named}>" if name == owner.name else named
        case name:
            return TYPES.get(name, name)


def declaration(schema: Schema, message: Message) -> str:
    def body(variant: Variant, visibility: str) -> str:
        fields = (
            documented(f.doc, f"{visibility}{f.name}: {type_of(schema, message, f.type)},\n")
            for f in variant.fields
        )
        return " {\n" + "".join(fields) + "}" if variant.fields else ""

    traits = "Clone, Debug" if message.type_names() else "Clone, Copy, Debug, PartialEq, Eq"
    name = message.name + lifetime(schema, message)
    if message.is_union:
        variants = (documented(v.doc, f"{v.name}{body(v, '')},\n") for v in message.variants)
        code = f"pub(crate) enum {name} {{\n{''.join(variants)}}}"
    else:
        code = f"pub(crate) struct {name}{body(message.variants[0], 'pub(crate) ')}"
    return documented(message.doc, f"#[derive({traits})]\n{code}")


def encoder(schema: Schema, message: Message) -> str:
    def arm(tag: int, variant: Variant) -> str:
        names = [field.name for field in variant.fields]
        pattern = f"Self::{variant.name}" + (f" {{ {', '.join(names)} }}" if names else "")
        steps = "?;\n".join(f"{value}.encode(out)" for value in [f"{tag}_u8", *names])
        return f"{pattern} => {{ {steps} }}\n"

    if message.is_union:
        body = f"match self {{ {''.join(arm(*each) for each in enumerate(message.variants))} }}"
    else:
        body = "?;\n".join(f"self.{f.name}.encode(out)" for f in message.variants[0].fields)
    name = message.name + lifetime(schema, message).replace("'a", "'_")
    signature = "fn encode(&self, out: &mut Writer) -> Result<()>"
    return f"impl Encode for {name} {{\n#[inline]\n{signature} {{ {body} }} }}"


def decoder(schema: Schema, message: Message) -> str:
    def value(path: str, variant: Variant) -> str:
        fields = ", ".join(f"{field.name}: Decode::decode(input)?" for field in variant.fields)
        return f"{path} {{ {fields} }}" if fields else path

    if message.is_union:
        arms = (f"{i} => {value(f'Self::{v.name}', v)},\n" for i, v in enumerate(message.variants))
        unknown = f'tag => return Err(unknown_tag("{message.name}", tag)),'
        body = f"match u8::decode(input)? {{ {''.join(arms)}{unknown} }}"
    else:
        body = value("Self", message.variants[0])
    name = message.name + lifetime(schema, message)
    signature = "fn decode(input: &mut Reader<'a>) -> Result<Self>"
    return f"impl<'a> Decode<'a> for {name} {{\n#[inline]\n{signature} {{ Ok({body}) }} }}"


def constants(group: Constants) -> str:
    members = []
    for each in group.members:
        name, kind = snake_case(each.name).upper(), CONSTANT_TYPES[each.type]
        members.append(documented(each.doc, f"pub(crate) const {name}: {kind} = {each.literal};\n"))
    return documented(
        group.doc, f"pub(crate) mod {snake_case(group.name)} {{\n{''.join(members)}}}"
    )


def imports(schema: Schema, section: Section, code: str) -> str:
    """Imports exactly the names that `code` uses, since rustc warns of any other."""
    homes = {
        "crate": ["Result"],
        "crate::protocol::frame": ["Reader", "Writer"],
        "crate::protocol::encoding": [
            *("Decode", "Encode", "IncomingPayload", "OutgoingPayload", "U32Array", "unknown_tag")
        ],
    }
    used = set(re.findall(r"\w+", re.sub(r"///.*", "", code)))
    homes = {path: [name for name in names if name in used] for path, names in homes.items()}
    fields = {name for message in section.messages for name in message.type_names()}
    for other in schema.sections:
        if other is not section:
            homes[f"super::{other.name}"] = [m.name for m in other.messages if m.name in fields]
    return "".join(f"use {path}::{{{', '.join(n)}}};\n" for path, n in homes.items() if n)


def module(schema: Schema, section: Section) -> str:
    items = [constants(group) for group in section.constants]
    for message in section.messages:
        items += [declaration(schema, message), encoder(schema, message)]
        # An outgoing payload is code that writes, so there is nothing to decode it into.
        if message.sender != "rust" or "payload" not in schema.reaches(message):
            items.append(decoder(schema, message))
    code = "\n\n".join(items)
    doc = "".join(f"//! {line}".rstrip() + "\n" for line in section.doc)
    return f"{doc}\n{imports(schema, section, code)}\n{code}\n"
