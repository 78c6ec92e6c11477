"""Evaluates the PySpark side of a case."""

import ast
import re
import sys

from pyspark.ml.functions import array_to_vector
from pyspark.sql import Column, Window, functions

from generate_lib.functions.spec import STRING

# So that most cases are written once, these spellings of Rust's are read as PySpark's.
SPELLINGS = {
    "true": "True",
    "false": "False",
    "::": ".",
    "partition_by": "partitionBy",
    "order_by": "orderBy",
}
NAMES = vars(functions) | {"Window": Window, "array_to_vector": array_to_vector, "sys": sys}


class SpreadTuples(ast.NodeTransformer):
    """Where Rust takes a tuple of columns, PySpark takes them one by one."""

    def visit_Tuple(self, node: ast.Tuple) -> ast.Starred:
        return ast.Starred(self.generic_visit(node), ast.Load())  # type: ignore[arg-type]


def column(text: str) -> Column:
    text = re.sub(rf"{STRING}|::|\w+", lambda token: SPELLINGS.get(token[0], token[0]), text)
    tree = ast.fix_missing_locations(SpreadTuples().visit(ast.parse(text, mode="eval")))
    value = eval(compile(tree, "<case>", "eval"), dict(NAMES))
    assert isinstance(value, Column), f"{text} is no column"
    return value
