"""Computes the same answers with bulk operations, avoiding the feature that a case times.

PySpark pays for each group, row or call that reaches Python. These rewrite a case so that only
whole partitions or whole texts do. They hold a partition in memory, and suit only such work as can
be put that way, so they are shown beside the others and have no target.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import StructType

from .groups import summary


def partial_sums(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    if held := list(batches):
        marks = pa.Table.from_batches(held)
        marks = marks.append_column("total", pc.multiply(marks["x"], marks["weight"]))
        groups = marks.group_by("key", use_threads=False)
        yield from groups.aggregate([("total", "sum"), ("weight", "sum")]).to_batches()


def aggregate(marks: DataFrame) -> DataFrame:
    sums = marks.mapInArrow(partial_sums, "key long, total_sum double, weight_sum double")
    mean = F.sum("total_sum") / F.sum("weight_sum")
    return summary(sums.groupBy("key").agg(mean.alias("value")))


def all_leads(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    if held := list(batches):
        marks = pa.Table.from_batches(held)
        keys, x = marks["key"].to_numpy(), marks["x"].to_numpy()
        order = np.argsort(keys)
        keys, x = keys[order], x[order]
        starts = np.flatnonzero(np.diff(keys, prepend=keys[0] - 1))
        ends = np.append(starts[1:], len(keys))
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            x[start:end].sort()
        medians = x[(starts + ends) // 2]
        for rank in (1, 2, 3):
            has = ends - starts >= rank
            at = ends[has] - rank
            yield pa.record_batch({"key": keys[at], "value": x[at] - medians[has]})


def grouped_map(marks: DataFrame) -> DataFrame:
    shuffled = marks.select("key", "x").repartition("key")
    return summary(shuffled.mapInArrow(all_leads, "key long, value double"))


def collect(records: DataFrame) -> list[tuple[Any, ...]]:
    columns = (column.to_numpy().tolist() for column in records.toArrow().columns)
    return list(zip(*columns, strict=True))


def plan(spark: SparkSession, expressions: int) -> StructType:
    columns = ", ".join(f"id * {i} + 1 AS c{i}" for i in range(expressions))
    return spark.sql(f"SELECT {columns} FROM range(1)").schema
