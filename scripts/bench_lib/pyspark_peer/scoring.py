"""ONNX models in `arrow_udf`. Workers are reused, and keep the models that they have loaded."""

from pathlib import Path

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .. import inference
from .udfs import scalar


def classify(model: Path, features: DataFrame) -> DataFrame:
    def predict(*columns: pa.Array) -> pa.Array:
        rows = np.column_stack([column.to_numpy() for column in columns])
        labels, probabilities = inference.classify(model, rows)
        return pa.StructArray.from_arrays([labels, probabilities[:, 1]], ["label", "probability"])

    call = scalar(predict, "label long, probability float", *features.columns)
    scored = features.select(call.alias("scored"))
    return scored.select(F.avg("scored.label"), F.avg("scored.probability"))


def embed(model: Path, texts: DataFrame) -> DataFrame:
    def vectors_of(text: pa.Array) -> pa.Array:
        vectors = inference.embed(model, inference.tokenise(model, text.to_pylist()))
        offsets = np.arange(0, vectors.size + 1, vectors.shape[1], dtype=np.int32)
        return pa.ListArray.from_arrays(offsets, vectors.ravel())

    vectors = texts.select(scalar(vectors_of, "array<float>", "text").alias("vector"))
    return vectors.select([F.avg(F.col("vector")[at]) for at in range(4)])
