"""Checks exported models with ONNX's checker, and Python's onnxruntime against Spark's answers.

The export tests write each model, with Spark's input and output rows, into a folder that we name.
"""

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


def feed(values: list[Any], declared: Any, missing: dict[str, str | None]) -> Any:
    """One input's tensor, with nulls replaced as the model's metadata says."""
    if (padding := missing["padding"]) is not None:
        rows = [[padding if item is None else item for item in row or []] for row in values]
        width = max(1, *map(len, rows))
        return np.array([row + [padding] * (width - len(row)) for row in rows], dtype=object)
    filled: list[Any] = [missing["null"] if value is None else value for value in values]
    if declared.type == "tensor(string)":
        return np.array(filled, dtype=object)
    return np.array([float(value) for value in filled])


def check(path: Path) -> str:
    model = onnx.load(path)
    onnx.checker.check_model(model, full_check=True)
    if custom := {node.domain for node in model.graph.node} - STANDARD_DOMAINS:
        sys.exit(f"{path.stem}: has operators from {custom}")
    session = onnxruntime.InferenceSession(str(path), providers=["CPUExecutionProvider"])
    missing = json.loads(session.get_modelmeta().custom_metadata_map["firesteel.missing"])["inputs"]
    rows = json.loads(path.with_suffix(".json").read_text("utf-8"))
    inputs = {
        declared.name: feed(
            [row.get(declared.name) for row in rows], declared, missing[declared.name]
        )
        for declared in session.get_inputs()
    }
    labels, probabilities = session.run(["label", "probabilities"], inputs)
    np.testing.assert_array_equal(labels, [row["spark_label"] for row in rows], path.stem)
    expected = [row["spark_probabilities"] for row in rows]
    np.testing.assert_allclose(probabilities, expected, rtol=0, atol=1e-5, err_msg=path.stem)
    return f"{path.stem}: valid, and agrees with Spark on {len(rows)} rows"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = ["cargo", "test", "--quiet", "--test", "spark", "ml::export::"]
        if subprocess.run(
            command, cwd=ROOT, env={**os.environ, "EXPORTED_MODELS": folder}
        ).returncode:
            sys.exit("error: the export tests failed")
        models = sorted(Path(folder).glob("*.onnx"))
        if not models:
            sys.exit("error: the export tests wrote no model")
        for path in models:
            print(check(path))


if __name__ == "__main__":
    main()
