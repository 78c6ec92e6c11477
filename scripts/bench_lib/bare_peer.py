"""ONNX Runtime with no Spark: a thread for each core, on inputs that are already in memory.

Reading, laying out and tokenising are not timed. The runtime frees Python's lock while it works.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from . import inference
from .cases import CORES
from .protocol import Reply, requests, timed

ROWS_IN_A_RUN = 8192

threads = ThreadPoolExecutor(CORES)


@lru_cache(maxsize=1)
def features(folder: Path) -> list[inference.Floats]:
    rows = np.column_stack([column.to_numpy() for column in pq.read_table(folder).columns])
    return np.split(rows, range(ROWS_IN_A_RUN, len(rows), ROWS_IN_A_RUN))


def means(scored: list[tuple[inference.Integers, inference.Floats]]) -> list[list[float]]:
    labels, probabilities = (np.concatenate(parts) for parts in zip(*scored, strict=True))
    return [[labels.mean(), probabilities[:, 1].mean(dtype=np.float64)]]


def classify(model: Path, folder: Path) -> Reply:
    batches = features(folder)
    inference.session(model)
    return timed(lambda: list(threads.map(partial(inference.classify, model), batches)), means)


def embed(model: Path, folder: Path) -> Reply:
    batches = inference.tokenise(model, pq.read_table(folder)["text"].to_pylist())
    inference.session(model / "onnx/model.onnx")
    return timed(
        lambda: list(threads.map(partial(inference.embed_batch, model), batches)),
        lambda vectors: [np.concatenate(vectors)[:, :4].mean(axis=0, dtype=np.float64)],
    )


for case, _, folder in requests():
    if case == "onnx-text":
        print(embed(folder / "model", folder / "texts"), flush=True)
    else:
        print(classify(folder / f"{case}.onnx", folder / "features"), flush=True)
