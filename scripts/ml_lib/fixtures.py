"""Writes the small models that the ONNX tests score, with ONNX's own Python package."""

from collections.abc import Sequence
from pathlib import Path

import onnx
from onnx import NodeProto, TensorProto, ValueInfoProto, helper
from onnx.helper import make_node as node
from onnx.helper import make_tensor_value_info as tensor

FOLDER = Path(__file__).resolve().parents[2] / "rust/tests/onnx/models"
FLOAT, DOUBLE = TensorProto.FLOAT, TensorProto.DOUBLE
INT8, INT64, STRING = TensorProto.INT8, TensorProto.INT64, TensorProto.STRING

# Version 1 of the format, as it is in users' files. It must stay readable.
MISSING = (
    '{"version":1,"inputs":{"x":{"null":"NaN","padding":null},'
    '"word":{"null":"?","padding":null},"tags":{"null":"-","padding":"-"}}}'
)


def write(
    name: str,
    inputs: Sequence[ValueInfoProto],
    nodes: Sequence[NodeProto],
    outputs: Sequence[ValueInfoProto],
    missing: str | None = None,
) -> None:
    opsets = [helper.make_opsetid("", 20), helper.make_opsetid("ai.onnx.ml", 3)]
    graph = helper.make_graph(nodes, name, inputs, outputs)
    model = helper.make_model(graph, opset_imports=opsets, ir_version=9)
    if missing:
        helper.set_model_props(model, {"firesteel.missing": missing})
    onnx.checker.check_model(model, full_check=True)
    onnx.save(model, FOLDER / f"{name}.onnx")


def identity(
    name: str, inputs: dict[str, tuple[int, list[int | None]]], missing: str | None = None
) -> None:
    write(
        name,
        [tensor(key, *of_type) for key, of_type in inputs.items()],
        [node("Identity", [key], [f"same_{key}"]) for key in inputs],
        [tensor(f"same_{key}", *of_type) for key, of_type in inputs.items()],
        missing,
    )


def line() -> None:
    """2x + 1, and a draw from a seeded generator, which starts again at each load."""
    nodes = [
        node("Constant", [], ["one"], value=helper.make_tensor("", DOUBLE, [], [1])),
        node("Sum", ["x", "x", "one"], ["y"]),
        node("RandomUniformLike", ["x"], ["draw"], seed=7.0),
    ]
    outputs = [tensor("y", DOUBLE, [None, 1]), tensor("draw", DOUBLE, [None, 1])]
    write("line", [tensor("x", DOUBLE, [None, 1])], nodes, outputs)


def zip_map() -> None:
    """Three classes with the scores x0, x1 and 0, in the form of scikit-learn's exports."""
    classes = ["a", "b", "c"]
    linear = node(
        "LinearClassifier",
        ["x"],
        ["label", "scores"],
        domain="ai.onnx.ml",
        classlabels_strings=classes,
        coefficients=[1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
        intercepts=[0.0, 0.0, 0.0],
        post_transform="SOFTMAX",
    )
    pair = node("ZipMap", ["scores"], ["odds"], domain="ai.onnx.ml", classlabels_strings=classes)
    one_map = helper.make_map_type_proto(STRING, helper.make_tensor_type_proto(FLOAT, []))
    maps = helper.make_value_info("odds", helper.make_sequence_type_proto(one_map))
    outputs = [tensor("label", STRING, [None]), maps]
    write("zip_map", [tensor("x", FLOAT, [None, 2])], [linear, pair], outputs)


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    line()
    zip_map()
    identity("text", {"text": (STRING, [None])})
    identity("ragged", {"values": (INT64, [None, None])})
    identity("grid", {"grid": (INT8, [3, 2, 2])})
    nullable: dict[str, tuple[int, list[int | None]]] = {
        "x": (DOUBLE, [None]),
        "word": (STRING, [None]),
        "tags": (STRING, [None, None]),
        "id": (INT64, [None]),
    }
    identity("missing_v1", nullable, MISSING)


if __name__ == "__main__":
    main()
