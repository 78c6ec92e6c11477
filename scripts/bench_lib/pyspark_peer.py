"""The cases in PySpark's fastest form, `arrow_udf` over Arrow's own kernels."""

import sys
import time
from collections.abc import Callable

import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.pandas.functions import ArrowUDFType, arrow_udf


def numeric(frame: DataFrame) -> DataFrame:
    def scaled(x: pa.Array) -> pa.Array:
        return pc.add(pc.multiply(x, 3), 1)

    return frame.select(F.sum(arrow_udf(scaled, "long", ArrowUDFType.SCALAR)("x")))


def string(frame: DataFrame) -> DataFrame:
    def slug(name: pa.Array) -> pa.Array:
        return pc.replace_substring(pc.utf8_lower(pc.utf8_trim_whitespace(name)), " ", "-")

    return frame.select(F.sum(F.length(arrow_udf(slug, "string", ArrowUDFType.SCALAR)("name"))))


QUERIES: dict[str, Callable[[DataFrame], DataFrame]] = {
    "udf-numeric": numeric,
    "udf-string": string,
}


def session(settings: dict[str, str]) -> SparkSession:
    return SparkSession.builder.config(map=dict(settings)).getOrCreate()


def main() -> None:
    spark = session(dict(argument.split("=", 1) for argument in sys.argv[1:]))
    for line in sys.stdin:
        case, folder = line.rstrip("\n").split(" ", 1)
        start = time.perf_counter()
        answer = QUERIES[case](spark.read.parquet(folder)).collect()[0][0]
        print(time.perf_counter() - start, answer, flush=True)


if __name__ == "__main__":
    main()
