"""What is measured: each case's data and peers, and how much of each peer's time we may take."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from . import tables

OURS = "firesteel"
CORES = 2

WORKER_MB = 100
"""The memory limit for a worker that has no model."""


class Entry(NamedTuple):
    """One peer's part in a case. A JVM needs many runs to warm up, and a slow peer gets few."""

    warm_ups: int
    runs: int
    target: float | None = None
    """The highest acceptable ratio of firesteel's time to this peer's."""


@dataclass(frozen=True)
class Case:
    peers: dict[str, Entry]
    tables: Callable[[int], dict[str, str]] | None = None
    rows: int = 0
    numbers: Sequence[int] = (0,)
    """A run is one request for each of these, and takes the sum of their times."""
    tolerance: float = 1e-9
    """How far two peers' floats may differ, as a share of the larger or of 1."""
    has_model: bool = False
    heap_gb: float = 0
    """What the JVM holds at once, where that grows with the data."""


CASES = {
    "udf-numeric": Case(
        {OURS: Entry(10, 11), "scala": Entry(10, 11, 1.0), "pyspark": Entry(1, 3, 0.12)},
        tables.numbers,
        rows=40_000_000,
    ),
    "udf-string": Case(
        {OURS: Entry(2, 5), "scala": Entry(2, 3, 0.5), "pyspark": Entry(1, 3, 0.3)},
        tables.names,
        rows=10_000_000,
    ),
    "udf-wide": Case(
        {OURS: Entry(2, 5), "scala": Entry(2, 5, 1.0), "pyspark": Entry(1, 3, 0.33)},
        tables.sales,
        rows=5_000_000,
    ),
    "udf-rows": Case(
        {OURS: Entry(2, 3), "scala": Entry(2, 3, 1.15), "pyspark": Entry(1, 3, 0.5)},
        tables.visits_and_shops,
        rows=10_000_000,
    ),
    "udf-nested": Case(
        {OURS: Entry(4, 7), "scala": Entry(4, 7, 0.7), "pyspark": Entry(1, 3, 0.33)},
        tables.baskets,
        rows=5_000_000,
    ),
    "udf-lambda": Case(
        {OURS: Entry(4, 7), "scala": Entry(4, 7, 1.0)}, tables.readings, rows=2_000_000
    ),
    "udf-outer-join": Case(
        {OURS: Entry(3, 5), "scala": Entry(3, 5, 1.5)}, tables.visits_and_offers, rows=5_000_000
    ),
    "aggregate": Case(
        {
            OURS: Entry(3, 5),
            "scala": Entry(3, 5, 1.0),
            "pyspark": Entry(1, 3, 0.2),
            "pyspark-bulk": Entry(1, 3),
        },
        tables.marks,
        rows=10_000_000,
    ),
    "aggregate-window": Case(
        {OURS: Entry(3, 5), "scala": Entry(3, 5, 1.0)}, tables.marks, rows=5_000_000
    ),
    "aggregate-sliding": Case(
        {OURS: Entry(3, 5), "scala": Entry(3, 5, 1.0)}, tables.marks, rows=5_000_000
    ),
    "aggregate-mixed": Case(
        {OURS: Entry(3, 5), "scala": Entry(3, 5, 1.0)},
        tables.marks_of_many_keys,
        rows=4_000_000,
        heap_gb=2,
    ),
    "grouped-map": Case(
        {
            OURS: Entry(2, 3),
            "scala": Entry(2, 3, 1.0),
            "pyspark": Entry(1, 2, 0.25),
            "pyspark-bulk": Entry(1, 2),
        },
        tables.marks,
        rows=10_000_000,
    ),
    "onnx-linear": Case(
        {OURS: Entry(4, 7), "pyspark": Entry(2, 3, 0.33)},
        tables.features,
        rows=4_000_000,
        tolerance=1e-5,
        has_model=True,
    ),
    "onnx-forest": Case(
        {OURS: Entry(2, 3), "pyspark": Entry(1, 3, 0.6), "bare": Entry(1, 3, 1.25)},
        tables.features,
        rows=4_000_000,
        tolerance=1e-5,
        has_model=True,
    ),
    "onnx-text": Case(
        {OURS: Entry(1, 2), "pyspark": Entry(1, 2, 0.7), "bare": Entry(0, 2, 1.25)},
        tables.texts,
        rows=5_000,
        tolerance=1e-5,
        has_model=True,
    ),
    "to-arrow": Case(
        {OURS: Entry(3, 5), "pyspark": Entry(3, 5, 0.8)},
        tables.records,
        rows=5_000_000,
        heap_gb=1,
    ),
    "collect": Case(
        {OURS: Entry(3, 5), "pyspark": Entry(1, 3, 0.15), "pyspark-bulk": Entry(2, 3)},
        tables.records,
        rows=2_000_000,
        heap_gb=0.5,
    ),
    "plan": Case(
        {OURS: Entry(30, 9), "pyspark": Entry(8, 5, 0.1), "pyspark-bulk": Entry(22, 9)},
        numbers=[1_000],
    ),
    "call": Case(
        {
            OURS: Entry(3, 5),
            "pyspark": Entry(2, 5, 0.6),
            "embedded": Entry(3, 5),
            "j4rs": Entry(3, 5),
        },
        numbers=[20_000],
    ),
    "start": Case({OURS: Entry(1, 3), "pyspark": Entry(0, 3, 0.6)}, numbers=[100]),
    "attach": Case({OURS: Entry(6, 7), "pyspark": Entry(0, 3, 0.05)}, numbers=[100]),
    "tpch": Case(
        {OURS: Entry(1, 2), "scala": Entry(1, 2, 1.05), "pyspark": Entry(1, 2, 1.0)},
        numbers=range(1, 23),
    ),
}

PEERS = list(dict.fromkeys(peer for case in CASES.values() for peer in case.peers))


def spark_settings(names: Iterable[str], scale: float) -> dict[str, str]:
    """Every peer's Spark gets these. The one other is in the Scala peer's aggregates."""
    heap_gb = max([2, *(math.ceil(CASES[name].heap_gb * scale) for name in names)])
    return {
        "spark.master": f"local[{CORES}]",
        "spark.driver.memory": f"{heap_gb}g",
        "spark.driver.maxResultSize": "0",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        # PySpark would spend several round trips to the JVM recording where each column was made.
        "spark.python.sql.dataFrameDebugging.enabled": "false",
    }
