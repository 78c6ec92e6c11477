"""PySpark's public names, by introspection."""

import re

from pyspark import sql
from pyspark.sql import functions

# Each has a Rust type or module of the same name.
CLASSES: list[type] = [
    sql.Column,
    sql.DataFrame,
    sql.GroupedData,
    sql.Window,
    sql.DataFrameReader,
    sql.DataFrameWriter,
    sql.Catalog,
    sql.SparkSession,
]


def public_names() -> dict[str, set[str]]:
    # `__all__` leaves out old spellings, and names that would hide one of Python's own.
    defined = {
        name
        for name, value in vars(functions).items()
        if getattr(value, "__module__", "").startswith(functions.__name__)
    }
    found = {"functions": defined | set(functions.__all__)}
    found |= {owner.__name__: set(dir(owner)) for owner in CLASSES}
    return {owner: {n for n in names if not n.startswith("_")} for owner, names in found.items()}


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name.replace("NaN", "Nan")).lower()
