"""Runs the cases of generate_lib/ml/cases.py in PySpark, as rust/tests/ml/parity does in Rust.

`record` writes what PySpark gives. `exchange` saves each stage and model for Rust to load, and
loads those that Rust saves. What is loaded must give what was recorded.
"""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pyspark.ml import Pipeline
from pyspark.ml.functions import array_to_vector
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.stat import MultivariateGaussian
from pyspark.ml.tuning import ParamGridBuilder
from pyspark.sql import DataFrame, SparkSession

from generate_lib import ROOT
from generate_lib.ml import cases, parity
from generate_lib.ml.names import snake

from . import theirs

FOLDER = ROOT / "rust/tests/ml/parity"
NAMES = {name: item for m in theirs.MODULES for name, item in theirs.items(m).items()}
SHOWN_ROWS = 5
# A loaded model has no summary.
ONLY_FRESH = re.compile("summary|binary_summary|has_summary")
# This model infers a row's topics from a random start, which its seed does not set.
UNSEEDED = "DistributedLDA"

Swap = Callable[[Any, str], Any]
"""Given a stage or a model and the name of its folder, returns the one to continue with."""


def plain(value: Any, inputs: list[str]) -> Any:
    """A value as JSON. A frame is its size, and the first rows of the columns that are new."""
    if isinstance(value, DataFrame):
        new = [i for i, name in enumerate(value.columns) if name not in inputs]
        kept = [i for i in new if not value.columns[i].startswith("dataset")]
        rows = value.collect()
        value = [len(rows), [[row[i] for i in kept] for row in rows[:SHOWN_ROWS]]]
    elif hasattr(value, "toArray"):
        value = value.toArray()
    elif isinstance(value, MultivariateGaussian):
        value = [value.mean, value.cov]
    elif hasattr(value, "uid"):
        value = value.toDebugString if hasattr(value, "toDebugString") else value.topicsMatrix()
        return plain(value, inputs)
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item, inputs) for item in value]
    if isinstance(value, float | np.floating):
        return float(f"{value:.9g}") if math.isfinite(value) else str(value).lower()
    if isinstance(value, str):
        return "\n".join(line for line in value.splitlines() if ": uid" not in line)
    return value


def built(stage: cases.Stage) -> Any:
    if stage.name == "Pipeline":
        return Pipeline(stages=[built(part) for part in stage.params["stages"]])
    made = NAMES[stage.name]()
    for param, value in parity.params_of(stage).items():
        java = parity.SPECS[stage.name]["params"][param]["type"]
        if isinstance(value, cases.Stage):
            value = built(value)
        elif isinstance(value, cases.Grid):
            varied = made.getEstimator().getParam(value.param)
            value = ParamGridBuilder().addGrid(varied, value.values).build()
        elif java == "Vector":
            value = Vectors.dense(value)
        elif java == "Matrix":
            value = Matrices.dense(len(value), len(value[0]), np.array(value).flatten("F"))
        made.set(made.getParam(param), value)
    return made


def members(it: Any, owner: str, scope: dict[str, Any], fresh: bool) -> Iterator[tuple[str, Any]]:
    for read in parity.reads(owner):
        if not fresh and ONLY_FRESH.match(read.rust):
            continue
        # PySpark picks the binary subclass by itself.
        name = read.member.replace("binarySummary", "summary")
        value = it if name == "asBinary" else getattr(it, name)
        if callable(value):
            value = value(*(eval(cases.ARGUMENTS[a][1], scope) for a in read.arguments))
        if read.summary:
            inner = members(value, read.summary, scope, fresh)
            yield from ((f"{read.rust}.{key}", found) for key, found in inner)
        else:
            yield read.rust, value


def results(case: str, rows: DataFrame, swap: Swap | None) -> Iterator[tuple[str, Any]]:
    scope, it = NAMES | {"rows": rows}, None
    if stage := cases.CASES.get(case):
        it = built(stage)
        it = swap(it, case) if swap and hasattr(it, "write") else it
        for param in (p for p, value in parity.params_of(stage).items() if parity.is_plain(value)):
            yield f"get_{snake(param)}", it.getOrDefault(param)
        role = parity.SPECS[stage.name]["role"]
        if role == "estimator":
            it = swap(it.fit(rows), f"{case}Model") if swap else it.fit(rows)
        if role in ("estimator", "transformer"):
            yield "transform", it.transform(rows)
        if role == "estimator":
            yield from members(it, parity.model_of(case), scope, fresh=not swap)
        if role == "evaluator":
            yield "evaluate", it.evaluate(rows)
            yield "is_larger_better", it.isLargerBetter()
    for index, (_, python) in enumerate(cases.BY_HAND.get(case, [])):
        yield f"by hand {index}", eval(python, scope | {"it": it})


def run(names: list[str], rows: DataFrame, swap: Swap | None = None) -> dict[str, Any]:
    """Each case's results. One that fails is reported and left out."""
    found = {}
    for case in names:
        try:
            values = {k: plain(v, rows.columns) for k, v in results(case, rows, swap)}
            found[case] = json.loads(json.dumps(values))
        except Exception as error:
            print(f"error: {case}: {error!r:.200} {error!s:.600}", file=sys.stderr)
    return found


def agree(a: Any, b: Any, tolerance: float) -> bool:
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(agree(x, y, tolerance) for x, y in zip(a, b, strict=True))
    numbers = isinstance(a, float) and isinstance(b, float)
    return math.isclose(a, b, rel_tol=tolerance, abs_tol=1e-9) if numbers else bool(a == b)


def recorded() -> Any:
    path = FOLDER / "expected.json"
    return json.loads(path.read_text("utf-8")) if path.exists() else {}


def record(names: list[str], rows: DataFrame) -> bool:
    line = ".".join(re.findall(r"\d+", rows.sparkSession.version)[:2])
    before, found = recorded(), run(names, rows)
    if names != parity.names() and before.get("version") != line:
        sys.exit(f"error: the other cases were not recorded on Spark {line}; record them all")
    texts = [f'"version": "{line}"']
    for case in parity.names():
        entries = (json.dumps({k: v})[1:-1] for k, v in (before | found).get(case, {}).items())
        texts.append(f'"{case}": {{\n  ' + ",\n  ".join(entries) + "\n}")
    (FOLDER / "expected.json").write_text("{\n" + ",\n".join(texts) + "\n}\n", "utf-8")
    return len(found) == len(names)


def exchange(names: list[str], rows: DataFrame, folder: Path) -> bool:
    for case in names:
        if hasattr(it := built(cases.CASES[case]), "write"):
            it.save(str(folder / "pyspark" / case))
        if hasattr(it, "fit"):
            it.fit(rows).save(str(folder / "pyspark" / f"{case}Model"))
    settings = {"FIRESTEEL_ML_EXCHANGE": str(folder), "FIRESTEEL_ML_CASES": ",".join(names)}
    command = [
        "cargo",
        "test",
        "-q",
        "--workspace",
        "--test",
        "spark",
        "--",
        "--ignored",
        "ml::parity",
    ]
    passed = subprocess.run(command, cwd=ROOT, env=os.environ | settings).returncode == 0

    found = run(names, rows, lambda it, name: type(it).load(str(folder / "rust" / name)))
    expected = recorded()
    for case, values in found.items():
        tolerance = 1e-3 if case == UNSEEDED else 1e-6
        for key in (k for k, v in values.items() if not agree(v, expected[case][k], tolerance)):
            print(f"error: {case} {key}: {values[key]}, not {expected[case][key]}", file=sys.stderr)
            passed = False
    print(f"PySpark loaded {len(found)} of {len(names)} cases that Rust saved")
    return passed and len(found) == len(names)


def main() -> int:
    parser = argparse.ArgumentParser("scripts/ml-parity", description=__doc__)
    parser.add_argument("verb", choices=["record", "exchange"])
    parser.add_argument("cases", nargs="*", metavar="CASE", help="by default, all")
    args = parser.parse_args()
    known = parity.names() if args.verb == "record" else list(cases.CASES)
    if unknown := set(args.cases) - set(known):
        parser.error(f"there is no case {', '.join(sorted(unknown))}")

    with tempfile.TemporaryDirectory() as folder:
        builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
        builder = builder.config("spark.ui.showConsoleProgress", "false")
        spark = builder.config("spark.sql.warehouse.dir", folder).getOrCreate()
        spark.sparkContext.setLogLevel("OFF")
        for key, value in json.loads((FOLDER / "settings.json").read_text("utf-8")).items():
            spark.conf.set(key, value)
        rows = spark.sql((FOLDER / "input.sql").read_text("utf-8"))
        vectors = {name: array_to_vector(rows[name]) for name in ("features", "counts", "flags")}
        rows, names = rows.withColumns(vectors).localCheckpoint(), args.cases or known
        passed = (
            record(names, rows) if args.verb == "record" else exchange(names, rows, Path(folder))
        )
        spark.stop()
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
