"""Checks exported models with ONNX's checker, and Python's onnxruntime against Spark's answers.

The export tests write each model, with Spark's input and output rows, into the folder that
EXPORTED_MODELS names.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime

ROOT = Path(__file__).resolve().parents[2]
STANDARD_DOMAINS = {"", "ai.onnx.ml"}
# The one standard operator that asks the machine for a locale.
NEEDS_LOCALE = "StringNormalizer"
TOLERANCE = 1e-5


def feed(values: list[Any], declared: Any, missing: dict[str, Any]) -> Any:
    """One input's tensor, with nulls replaced as the model's metadata says."""
    null, padding = missing["null"], missing["padding"]
    if len(declared.shape) == 1:
        cells: list[Any] = [null if value is None else value for value in values]
    else:
        rows = [row or [] for row in values]
        filler = null if padding is None else padding
        width = declared.shape[1] or max(1, *map(len, rows))
        rows = [row + [None] * (width - len(row)) for row in rows]
        cells = [[filler if item is None else item for item in row] for row in rows]
    tensor = np.array(cells, dtype=object)
    if None in tensor:
        raise ValueError(f"Spark takes a null in {declared.name}, and the metadata does not")
    return tensor if declared.type == "tensor(string)" else tensor.astype(np.float64)


def compare(session: Any, missing: Any, rows: list[Any]) -> None:
    inputs = {
        one.name: feed([row["inputs"].get(one.name) for row in rows], one, missing[one.name])
        for one in session.get_inputs()
    }
    for output, ours in zip(session.get_outputs(), session.run(None, inputs), strict=True):
        spark = np.array([row["outputs"][output.name] for row in rows], dtype=ours.dtype)
        if output.name == "label" or ours.dtype != np.float64:
            np.testing.assert_array_equal(ours, spark, output.name, strict=True)
        else:
            np.testing.assert_allclose(ours, spark, 0, TOLERANCE, err_msg=output.name, strict=True)


def check(path: Path) -> str:
    model = onnx.load(path)
    onnx.checker.check_model(model, full_check=True)
    for node in model.graph.node:
        if node.domain not in STANDARD_DOMAINS or node.op_type == NEEDS_LOCALE:
            raise ValueError(f"not every runtime has {node.domain}:{node.op_type}")
    metadata = {entry.key: json.loads(entry.value) for entry in model.metadata_props}
    if any(document["version"] != 1 for document in metadata.values()):
        raise ValueError(f"its metadata is of an unknown version: {metadata}")

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(str(path), options, ["CPUExecutionProvider"])
    rows = json.loads(path.with_suffix(".json").read_text("utf-8"))
    # A row alone makes the empty tensors that a batch hides, such as those of a text without words.
    for batch in [rows, *([row] for row in rows)]:
        compare(session, metadata["firesteel.missing"]["inputs"], batch)
    return f"valid, and agrees with Spark on {len(rows)} rows"


def check_all(folder: Path) -> None:
    paths, failed = sorted(folder.glob("*.onnx")), []
    if not paths:
        sys.exit(f"error: the export tests wrote no model into {folder}")
    for path in paths:
        try:
            print(f"{path.stem}: {check(path)}")
        except Exception as error:
            print(f"{path.stem}: {error}")
            failed.append(path.stem)
    if failed:
        sys.exit(f"error: these exports are wrong: {', '.join(failed)}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/check-onnx", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="without it, the tests are run first")
    if folder := parser.parse_args().folder:
        return check_all(folder)
    with tempfile.TemporaryDirectory() as temporary:
        command = ["cargo", "test", "-q", "--workspace", "--test", "spark", "ml::export::"]
        environment = {**os.environ, "EXPORTED_MODELS": temporary}
        if subprocess.run(command, cwd=ROOT, env=environment).returncode:
            sys.exit("error: the export tests failed")
        check_all(Path(temporary))


if __name__ == "__main__":
    main()
