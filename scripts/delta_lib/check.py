"""Reads the tables that the Delta tests write with deltalake, which is built on delta-rs."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa
from deltalake import DeltaTable, QueryBuilder

ROOT = Path(__file__).resolve().parents[2]

Rows = list[tuple[Any, ...]]

EVERY_TYPE = (
    True,
    -300,
    -(2**63),
    0.1,
    "crème 日本",
    b"\x00\xff",
    Decimal("-1234567890123456789012345678.0123456789"),
    date(1969, 12, 31),
    datetime(2021, 3, 28, 1, 30, 0, 1, UTC),
    datetime(2021, 3, 28, 2, 30),
    [1, None],
    [("k", 2)],
    {"_1": 3, "_2": "x"},
    None,
)


def tuples(batches: Any) -> Rows:
    return [tuple(row.values()) for row in pa.table(batches).to_pylist()]


def read(path: Path, columns: str = "*", version: int | None = None) -> Rows:
    query = QueryBuilder().register("t", DeltaTable(path, version))
    return tuples(query.execute(f"SELECT {columns} FROM t").read_all())


def cases(folder: Path) -> Iterator[tuple[str, Rows, Rows]]:
    """What is checked, the rows that were read, and those that are right."""
    yield "every type", read(folder / "typed"), [EVERY_TYPE]
    yield (
        "a merge that added a column",
        read(folder / "merged", version=1),
        [("b", 22, None), ("c", 30, "top"), ("d", 0, None), ("e", 50, "top")]
        + [("F", None, None), ("it's", -70, None), ("y", 80, None), ("z", -9, None)],
    )
    yield (
        "changes by Rust UDFs",
        read(folder / "changed"),
        [("a", 2, "top"), ("b", 0, "top"), ("d", 10, None)],
    )
    feed = pa.table(DeltaTable(folder / "changed").load_cdf(starting_version=3).read_all())
    yield (
        "the change feed",
        tuples(feed.select(["_commit_version", "item", "_change_type", "count"])),
        [(3, "c", "delete", 20), (4, "d", "insert", 10)]
        + [(4, "a", "update_preimage", 25), (4, "a", "update_postimage", 2)],
    )
    yield "an earlier version", read(folder / "restored", version=0), [("a", 1), ("b", 2)]
    yield "a restored table", read(folder / "restored", version=3), [("a", 10), ("b", 20)]
    yield "a table restored by SQL", read(folder / "restored"), [("a", 1), ("b", 2)]
    yield (
        "a table after Z-order and vacuum",
        read(folder / "optimized", "item, count"),
        [("a", 1), ("a", 2), ("b", 3), ("b", 4)],
    )
    yield "a stream's sink", read(folder / "streamed"), [("a", 2), ("b", 4), ("c", 6)]
    yield "a table of the catalog", read(folder / "warehouse/written"), [("e", 8, "top")]
    yield (
        "the converted table of delta_tour",
        read(folder / "tour/stock"),
        [("bolt", 20, None), ("nail", 75, None), ("rivet", 8, None), ("washer", 12, "top")],
    )
    yield (
        "the fact table of spend_lake",
        read(folder / "reissues/published/spend", "count(*), sum(amount) FILTER (WHERE month = 4)"),
        [(44, Decimal("127000.50"))],
    )


def check(folder: Path) -> None:
    if not (folder / "typed").is_dir():
        sys.exit(f"error: the tests left no tables in {folder}; does this Spark have a Delta?")
    for name, found, right in cases(folder):
        if sorted(found, key=repr) != sorted(right, key=repr):
            sys.exit(f"error: deltalake reads {name} as\n  {found}\nand not as\n  {right}")
        print(f"deltalake reads {name}")


def main() -> None:
    parser = argparse.ArgumentParser("scripts/check-delta", description=__doc__)
    about = "the DELTA_TABLES of an earlier run of the `delta` tests (default: run the tests)"
    parser.add_argument("folder", nargs="?", type=Path, help=about)
    if folder := parser.parse_args().folder:
        return check(folder)
    with tempfile.TemporaryDirectory() as scratch:
        command = ["cargo", "test", "-q", "--workspace", "--test", "delta"]
        if subprocess.run(
            command, cwd=ROOT, env={**os.environ, "DELTA_TABLES": scratch}
        ).returncode:
            sys.exit("error: the Delta tests failed")
        check(Path(scratch))


if __name__ == "__main__":
    main()
