"""Runs each mode as rust/tests/parity/mod.rs does, and writes what comes out."""

import argparse
import json
import re
import sys
import tempfile
from datetime import date

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql.functions import window

from generate_lib import ROOT
from generate_lib.functions.spec import Case, Group, load

from .expression import column

FOLDER = ROOT / "rust/tests/parity"
BATCHED = ("select", "agg")
AS_TEXT = (
    "CASE WHEN typeof({0}) != 'binary' THEN string({0}) "
    "WHEN octet_length(string({0})) > 32 THEN md5(string({0})) ELSE hex(string({0})) END"
)

Outcome = list[tuple[str, str, list[str | None]]]
"""For each column: its name, its type and its values as text. Or an error's class and details."""


def load_input(spark: SparkSession) -> DataFrame:
    query = ""
    for statement in (FOLDER / "input.sql").read_text("utf-8").split(";\n")[:-1]:
        if "SET spark" in statement:
            spark.sql(statement[statement.index("SET spark") :])
        else:
            query = f"{statement} FROM ({query})" if query else statement
    return spark.sql(query).coalesce(1).localCheckpoint()


def apply(rows: DataFrame, mode: str, columns: list[Column]) -> DataFrame:
    match mode:
        case "select" | "alone" | "fails":
            return rows.select(*columns).sort("id")
        case "agg":
            return rows.agg(*columns)
        case "sort":
            return rows.sort(*columns).select("id")
        case "cube":
            return rows.cube("g", "flag").agg(*columns).sort("g", "flag", columns[0])
        case "group":
            counts = rows.groupBy(*columns).count()
            return counts.sort(counts.columns)
        case "windowed":
            return rows.groupBy(window("ts", "1 hour")).count().select(*columns).sort("window")
    sys.exit(f"error: there is no mode [{mode}]")


def outcome(frame: DataFrame) -> Outcome:
    plain = [f"c{i}" for i in range(len(frame.columns))]
    parts = [part for name in plain for part in (f"typeof({name})", AS_TEXT.format(name))]
    rows = frame.toDF(*plain).selectExpr(*parts).collect()
    return [
        (name, rows[0][2 * i], [row[2 * i + 1] for row in rows])
        for i, name in enumerate(frame.columns)
    ]


def failure(rows: DataFrame, case: Case) -> Outcome:
    try:
        outcome(apply(rows, case.mode, [column(case.python)]))
    except PySparkException as error:
        condition, details = error.getCondition(), error.getMessageParameters() or {}
    except Py4JJavaError as error:
        thrown = error.java_exception
        condition, details = thrown.getCondition(), dict(thrown.getMessageParameters())
    else:
        raise ValueError(f"{case.python} did not fail")
    return [("error", str(condition), [f"{key}={details[key]}" for key in sorted(details)])]


def run(rows: DataFrame, cases: list[Case]) -> list[Outcome]:
    """The cases share a mode, and one query if that allows."""
    mode = cases[0].mode
    if mode == "fails":
        return [failure(rows, case) for case in cases]
    if mode in BATCHED and len(cases) > 1:
        try:
            return [[c] for c in outcome(apply(rows, mode, [column(c.python) for c in cases]))]
        except Exception:  # Running them one by one finds the one that failed.
            pass
    outcomes, errors = [], []
    for case in cases:
        try:
            outcomes.append(outcome(apply(rows, mode, [column(case.python)])))
        except Exception as error:
            errors.append(f"{case.python}: {str(error).splitlines()[0]}")
    if errors:
        raise ValueError("\n".join(errors))
    return outcomes


def record(rows: DataFrame, group: Group) -> None:
    results: dict[str, Outcome] = {}
    for mode in dict.fromkeys(case.mode for case in group.cases):
        cases = [case for case in group.cases if case.mode == mode]
        results |= zip((case.rust for case in cases), run(rows, cases), strict=True)
    for text, columns in results.items():
        if all(set(values) == {None} and name != "none" for name, _, values in columns):
            raise ValueError(f'{text} gives only nulls; if that is meant, alias it "none"')
        if date.today().isoformat() in json.dumps(columns):
            raise ValueError(f"{text} gives today's date, and would differ on another day")
    lines = (json.dumps({text: out}, ensure_ascii=False)[1:-1] for text, out in results.items())
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    (FOLDER / f"expected/{group.name}.json").write_text(text, "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser("scripts/parity", description="Records PySpark's results.")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help="by default, all")
    names = parser.parse_args().groups
    groups = [group for group in load() if not names or group.name in names]
    if unknown := set(names) - {group.name for group in groups}:
        parser.error(f"there is no spec for {', '.join(sorted(unknown))}")

    with tempfile.TemporaryDirectory() as warehouse:
        builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
        builder = builder.config("spark.ui.showConsoleProgress", "false")
        spark = builder.config("spark.sql.warehouse.dir", warehouse).getOrCreate()
        spark.sparkContext.setLogLevel("OFF")
        line = ".".join(re.findall(r"\d+", spark.version)[:2])
        recorded = FOLDER / "expected/version.txt"
        if names and recorded.read_text().strip() != line:
            parser.error(f"the other groups were not recorded on Spark {line}; record them all")
        rows, status = load_input(spark), 0
        for group in groups:
            try:
                record(rows, group)
            except ValueError as error:
                print(f"error: in {group.name}.spec:\n{error}", file=sys.stderr)
                status = 1
        recorded.write_text(f"{line}\n")
        spark.stop()
    return status


sys.exit(main())
