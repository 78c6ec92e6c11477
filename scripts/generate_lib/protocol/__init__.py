"""Generates the Rust and Scala readers and writers of the messages in protocol.schema.

Protobuf and FlatBuffers are not used, because the runner is compiled on the user's machine by
scalac alone against Spark's own jars, whose versions of both differ from one Spark to the next.
"""

from pathlib import Path

from . import rust, scala
from .schema import parse


def generate() -> dict[str, str]:
    schema = parse((Path(__file__).parent / "protocol.schema").read_text("utf-8"))
    files = {}
    for section in schema.sections:
        files[f"rust/src/protocol/generated/{section.name}.rs"] = rust.module(schema, section)
        files[f"scala/protocol/{section.name.title()}Protocol.scala"] = scala.file(section)
    return files
