"""Parses and checks protocol.schema, whose first lines describe its syntax."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .. import SpecError

SCALARS = {"bool", "i8", "i16", "u16", "i32", "i64", "u64", "f32", "f64", "count"}
BUILT_IN = SCALARS | {"string", "bytes", "u32_array", "payload"}
ARITY = {"list": 1, "option": 1, "map": 2}
SENDERS = ("rust", "scala", "both")
TOKEN = re.compile(r'///.*|//.*|"[^"]*"|\w+|[^\s,]')


@dataclass
class Type:
    name: str
    arguments: list["Type"]

    def names(self) -> Iterator[str]:
        yield self.name
        for argument in self.arguments:
            yield from argument.names()


@dataclass
class Field:
    doc: list[str]
    name: str
    type: Type


@dataclass
class Variant:
    doc: list[str]
    name: str
    fields: list[Field]


@dataclass
class Message:
    """A union, or a struct, which is held as its only variant."""

    doc: list[str]
    name: str
    sender: str
    is_union: bool
    variants: list[Variant]

    def type_names(self) -> set[str]:
        return {name for v in self.variants for f in v.fields for name in f.type.names()}


@dataclass
class Constant:
    doc: list[str]
    name: str
    type: str
    literal: str


@dataclass
class Constants:
    doc: list[str]
    name: str
    members: list[Constant]


@dataclass
class Section:
    doc: list[str]
    name: str
    constants: list[Constants] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)


@dataclass
class Schema:
    sections: list[Section]
    messages: dict[str, Message]

    def reaches(self, message: Message) -> set[str]:
        """The names of all the types inside a message, however deep."""
        found: set[str] = set()
        pending = message.type_names()
        while pending:
            found |= pending
            inner = (self.messages[name].type_names() for name in pending if name in self.messages)
            pending = set().union(*inner) - found
        return found


class Parser:
    def __init__(self, text: str) -> None:
        self.tokens = [
            (number, token)
            for number, line in enumerate(text.splitlines(), 1)
            for token in TOKEN.findall(line)
            if token.startswith("///") or not token.startswith("//")
        ]
        layout = " ".join(token for _, token in self.tokens if not token.startswith("///"))
        self.hash = hashlib.sha256(layout.encode()).hexdigest()[:8]
        self.position = 0

    def peek(self) -> str:
        return self.tokens[self.position][1] if self.position < len(self.tokens) else ""

    def take(self, pattern: str, wanted: str) -> str:
        token = self.peek()
        if not re.fullmatch(pattern, token):
            line = self.tokens[min(self.position, len(self.tokens) - 1)][0]
            raise SpecError(f"protocol.schema:{line}: expected {wanted}, but found `{token}`")
        self.position += 1
        return token

    def expect(self, token: str) -> None:
        self.take(re.escape(token), f"`{token}`")

    def accept(self, token: str) -> bool:
        is_next = self.peek() == token
        self.position += is_next
        return is_next

    def doc(self) -> list[str]:
        lines = []
        while self.peek().startswith("///"):
            lines.append(self.take(".*", "a comment")[4:])
        return lines

    def type_name(self) -> str:
        return self.take(r"[A-Z]\w*", "a name in CamelCase")

    def type(self) -> Type:
        name = self.take(r"\w+", "a type")
        if name not in ARITY:
            return Type(name, [])
        self.expect("<")
        arguments = [self.type() for _ in range(ARITY[name])]
        self.expect(">")
        return Type(name, arguments)

    def fields(self) -> list[Field]:
        fields: list[Field] = []
        self.expect("{")
        while not (fields and self.accept("}")):
            doc, name = self.doc(), self.take(r"[a-z][a-z0-9_]*", "a field's name in snake_case")
            self.expect(":")
            fields.append(Field(doc, name, self.type()))
        return fields

    def message(self, doc: list[str], is_union: bool) -> Message:
        name = self.type_name()
        self.expect("from")
        sender = self.take("|".join(SENDERS), "`rust`, `scala` or `both`")
        if not is_union:
            return Message(doc, name, sender, False, [Variant(doc, name, self.fields())])
        variants: list[Variant] = []
        self.expect("{")
        while not (variants and self.accept("}")):
            own_doc, own_name = self.doc(), self.type_name()
            variants.append(Variant(own_doc, own_name, self.fields() if self.peek() == "{" else []))
        return Message(doc, name, sender, True, variants)

    def constants(self, doc: list[str]) -> Constants:
        group = Constants(doc, self.type_name(), [])
        self.expect("{")
        while not self.accept("}"):
            own_doc, name = self.doc(), self.type_name()
            self.expect(":")
            kind = self.take("i32|count|string", "`i32`, `count` or `string`")
            self.expect("=")
            literal = self.take('".*"' if kind == "string" else r"\d+", f"a value of type {kind}")
            group.members.append(
                Constant(own_doc, name, kind, literal.replace("{schema_hash}", self.hash))
            )
        return group

    def sections(self) -> list[Section]:
        sections: list[Section] = []
        while self.peek():
            doc = self.doc()
            keywords = "section|constants|struct|union" if sections else "section"
            match self.take(keywords, f"one of {keywords}"):
                case "section":
                    sections.append(Section(doc, self.take("[a-z]+", "a name in lower case")))
                case "constants":
                    sections[-1].constants.append(self.constants(doc))
                case keyword:
                    sections[-1].messages.append(self.message(doc, keyword == "union"))
        return sections


def check(schema: Schema, message: Message) -> None:
    def refuse(problem: str) -> SpecError:
        return SpecError(f"protocol.schema: {message.name} {problem}")

    if len(message.variants) > 256:
        raise refuse("has more variants than a one-byte tag can number")
    if message.sender == "both" and "payload" in message.type_names():
        raise refuse("has a payload, so only one side can send it")
    for name in sorted(message.type_names() - BUILT_IN - ARITY.keys()):
        if name not in schema.messages:
            raise refuse(f"uses the unknown type {name}")
        if schema.messages[name].sender not in (message.sender, "both"):
            raise refuse(f"is from {message.sender}, but contains {name}, which is not")


def parse(text: str) -> Schema:
    schema = Schema(Parser(text).sections(), {})
    for message in (message for section in schema.sections for message in section.messages):
        if schema.messages.setdefault(message.name, message) is not message:
            raise SpecError(f"protocol.schema: {message.name} is declared twice")
    for message in schema.messages.values():
        check(schema, message)
    return schema
