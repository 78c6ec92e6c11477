"""What the driver does: fetching rows, building plans and calling the JVM."""

from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import StructType


def totals_of_table(records: pa.Table) -> list[list[object]]:
    columns = records["id"], records["score"], pc.binary_length(records["name"])
    return [[len(records), *(pc.sum(column).as_py() for column in columns)]]


def totals_of_rows(records: Sequence[tuple[Any, ...]]) -> list[list[object]]:
    ids, scores = (sum(record[at] for record in records) for at in (0, 1))
    return [[len(records), ids, scores, sum(len(record[2]) for record in records)]]


def plan(spark: SparkSession, expressions: int) -> StructType:
    column = F.col("id")
    columns = [(column * i + 1).alias(f"c{i}") for i in range(expressions)]
    return spark.range(1).select(columns).schema


def names(schema: StructType) -> list[list[str]]:
    return [[name] for name in schema.names]


def call(spark: SparkSession, calls: int) -> int:
    assert spark._jvm
    # Each part of the name costs a round trip, so the method is looked up once.
    bit_count = spark._jvm.java.lang.Integer.bitCount
    return sum(bit_count(i) for i in range(calls))
