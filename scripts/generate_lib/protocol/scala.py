"""Writes a section of the schema as Scala classes.

A class gets `write` if Scala sends it, and its companion gets `read` if Rust does. The primitives
are methods of `Bytes` and `FrameReader`.
"""

import re
import textwrap

from .schema import Constants, Message, Section, Type, Variant

PACKAGE = "org.apache.spark.sql.rust"
WIDTH = 100
INTERNAL = "private[rust] "

# For each built-in type: its Scala type, and the name of the methods that read and write it.
BUILT_IN = {
    "bool": ("Boolean", "boolean"),
    "i8": ("Byte", "signedByte"),
    "i16": ("Short", "short"),
    "u16": ("Char", "char"),
    "i32": ("Int", "int"),
    "count": ("Int", "int"),
    "i64": ("Long", "long"),
    "u64": ("Long", "long"),
    "f32": ("Float", "float"),
    "f64": ("Double", "double"),
    "string": ("String", "text"),
    "bytes": ("Array[Byte]", "bytes"),
    "u32_array": ("Array[Int]", "intArray"),
    "payload": ("ByteBuffer", "payload"),
}


def camel_case(text: str) -> str:
    return re.sub(r"(?<=[a-z0-9])_([a-z])", lambda found: found[1].upper(), text)


def indented(code: str) -> str:
    return textwrap.indent(code, "  ")


def block(head: str, *members: str) -> str:
    return f"{head} {{\n{indented(chr(10).join(members))}\n}}" if members else head


def call(head: str, arguments: list[str], tail: str = "", indent: int = 2) -> str:
    line = f"{head}({', '.join(arguments)}){tail}"
    if len(line) <= WIDTH - 6:
        return line
    return head + "(" + ",".join(f"\n{' ' * indent}{each}" for each in arguments) + ")" + tail


def documented(doc: list[str], code: str) -> str:
    lines = [re.sub(r"`\w+`", lambda name: camel_case(name[0]), line) for line in doc]
    if len(lines) > 1:
        return "/**\n" + "".join(f" * {line}".rstrip() + "\n" for line in lines) + f" */\n{code}"
    return f"/** {lines[0]} */\n{code}" if lines else code


def type_of(owner: Message, declared: Type) -> str:
    inner = [type_of(owner, argument) for argument in declared.arguments]
    collection = "Iterable" if owner.sender == "scala" else "Seq"
    match declared.name:
        case "list":
            return f"{collection}[{inner[0]}]"
        case "option":
            return f"Option[{inner[0]}]"
        case "map":
            return f"{collection}[({inner[0]}, {inner[1]})]"
        case "payload" if owner.sender == "scala":
            return "Encodable"
        case name:
            return BUILT_IN[name][0] if name in BUILT_IN else name


def read(declared: Type) -> str:
    inner = [read(argument) for argument in declared.arguments]
    match declared.name:
        case "list" | "option":
            return f"in.{declared.name}({inner[0]})"
        case "map":
            return f"in.list(({inner[0]}, {inner[1]}))"
        case name:
            return f"in.{BUILT_IN[name][1]}()" if name in BUILT_IN else f"{name}.read(in)"


def write(declared: Type, value: str) -> str:
    match declared.name, declared.arguments:
        case "map", [key, item]:
            both = f"{write(key, 'key')}; {write(item, 'item')}"
            return f"out.list({value}) {{ case (key, item) => {both} }}"
        case name, [item]:
            return f"out.{name}({value})(item => {write(item, 'item')})"
        case name, _:
            return (
                f"out.{BUILT_IN[name][1]}({value})" if name in BUILT_IN else f"{value}.write(out)"
            )


def definition(message: Message, variant: Variant, tag: int | None) -> str:
    """The class of a struct, or of a union's variant, which has a tag."""
    is_written = message.sender != "rust"
    parent = message.name if message.is_union else "Encodable" if is_written else ""
    extends = f" extends {parent}" if parent else ""
    fields = [f"{camel_case(f.name)}: {type_of(message, f.type)}" for f in variant.fields]
    if fields:
        access = "" if message.is_union else INTERNAL
        head = call(f"{access}final case class {variant.name}", fields, extends, indent=4)
    else:
        head = f"case object {variant.name}{extends}"
    steps = [] if tag is None else [f"out.byte({tag})"]
    steps += [write(field.type, camel_case(field.name)) for field in variant.fields]
    signature = "override def write(out: Bytes): Unit ="
    method = f"{signature} {steps[0]}" if not fields else block(signature, *steps)
    doc = list(variant.doc)
    for field in (field for field in variant.fields if field.doc):
        doc += [f"@param {camel_case(field.name)}", *(f"  {line}" for line in field.doc)]
    return documented(doc, block(head, method) if is_written else head)


def construction(variant: Variant) -> str:
    fields = [read(field.type) for field in variant.fields]
    return call(variant.name, fields) if fields else variant.name


def struct(message: Message) -> str:
    code = definition(message, message.variants[0], None)
    if message.sender == "scala":
        return code
    body = indented(construction(message.variants[0]))
    reader = f"def read(in: FrameReader): {message.name} =\n{body}"
    return f"{code}\n\n{block(f'{INTERNAL}object {message.name}', reader)}"


def union(message: Message) -> str:
    parent = "" if message.sender == "rust" else " extends Encodable"
    members = [definition(message, variant, tag) for tag, variant in enumerate(message.variants)]
    if message.sender != "scala":
        cases = [f"case {tag} => {construction(v)}" for tag, v in enumerate(message.variants)]
        cases.append(f'case tag => throw FrameReader.unknownTag("{message.name}", tag)')
        members.append(
            block(f"def read(in: FrameReader): {message.name} = in.byte() match", *cases)
        )
    companion = block(f"{INTERNAL}object {message.name}", "\n\n".join(members))
    return documented(message.doc, f"{INTERNAL}sealed trait {message.name}{parent}\n\n{companion}")


def constants(group: Constants) -> str:
    members = (documented(c.doc, f"final val {c.name} = {c.literal}") for c in group.members)
    return documented(group.doc, block(f"{INTERNAL}object {group.name}", "\n\n".join(members)))


def file(section: Section) -> str:
    items = [constants(group) for group in section.constants]
    items += [union(each) if each.is_union else struct(each) for each in section.messages]
    code = "\n\n".join(items)
    used = set(re.findall(r"\w+", re.sub(r"/\*.*?\*/", "", code, flags=re.DOTALL)))
    parts = [
        "\n".join(f"// {line}".rstrip() for line in section.doc),
        # The generator lays the code out itself, so that running it needs no Java or Maven.
        f"// format: off\npackage {PACKAGE}.protocol",
        "import java.nio.ByteBuffer" if "ByteBuffer" in used else "",
    ]
    if common := [name for name in ("Bytes", "Encodable", "FrameReader") if name in used]:
        names = common[0] if len(common) == 1 else "{" + ", ".join(common) + "}"
        parts.append(f"import {PACKAGE}.common.{names}")
    return "\n\n".join(part for part in [*parts, code] if part) + "\n"
