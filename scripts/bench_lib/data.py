"""Writes one case's Parquet files: `python -m bench_lib.data CASE FOLDER`."""

import sys

from .cases import CASES, SETTINGS
from .pyspark_peer import session

FILES = 4

if __name__ == "__main__":
    case, folder = CASES[sys.argv[1]], sys.argv[2]
    spark = session(SETTINGS)
    rows = spark.sql(f"SELECT {case.columns} FROM range(0, {case.rows}, 1, {FILES})")
    rows.write.mode("overwrite").parquet(folder)
