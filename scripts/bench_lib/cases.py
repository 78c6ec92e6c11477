"""What is measured: each case's data, and how much of each peer's time firesteel may take."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    rows: int
    columns: str
    """A select list over `range(rows)`, which makes the case's Parquet files."""
    targets: dict[str, float]


WORDS = "array('Corner', 'GOLDEN', 'Little', 'Harbour', 'Old Town', 'Blue', 'Royal', 'Garden')"


def word(seed: int) -> str:
    return f"element_at({WORDS}, int(pmod(xxhash64(id, {seed}), 8)) + 1)"


CASES = {
    "udf-numeric": Case(
        rows=40_000_000,
        columns="pmod(xxhash64(id), 1000000000) AS x",
        targets={"scala": 1.2, "pyspark": 0.2},
    ),
    "udf-string": Case(
        rows=10_000_000,
        columns=f"concat_ws(' ', '', {word(1)}, {word(2)}, 'Cafe No', id) AS name",
        targets={"scala": 0.8, "pyspark": 0.5},
    ),
}

SETTINGS = {
    "spark.master": "local[2]",
    "spark.driver.memory": "2g",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
}
"""Every peer's Spark gets these and no others."""
