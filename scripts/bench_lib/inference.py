"""ONNX Runtime from Python, for PySpark's workers and for the peer that has no Spark."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnxruntime
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]

TOKENS_IN_A_RUN = 1024
MOST_TOKENS = 512


class Batch(NamedTuple):
    rows: list[int]
    inputs: dict[str, Integers]


@cache
def session(model: Path) -> onnxruntime.InferenceSession:
    # Each core already has a task, so more threads would only contend.
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


def classify(model: Path, rows: Floats) -> tuple[Integers, Floats]:
    labels, probabilities = session(model).run(None, {"features": rows})
    return labels, probabilities


@cache
def tokenizer(model: Path) -> Any:
    # It is installed only when a case needs it.
    from tokenizers import Tokenizer

    loaded = Tokenizer.from_file(str(model / "tokenizer.json"))
    loaded.no_padding()
    loaded.enable_truncation(MOST_TOKENS)
    return loaded


def batches_by_length(lengths: list[int]) -> Iterator[list[int]]:
    rows: list[int] = []
    for row in sorted(range(len(lengths)), key=lengths.__getitem__):
        if rows and (len(rows) + 1) * lengths[row] > TOKENS_IN_A_RUN:
            yield rows
            rows = []
        rows.append(row)
    if rows:
        yield rows


def tokenise(model: Path, texts: list[str]) -> list[Batch]:
    """Sorts the texts by length, so that little of the model's work goes on padding."""
    tokens = [encoding.ids for encoding in tokenizer(model).encode_batch_fast(texts)]
    batches = []
    for rows in batches_by_length([len(ids) for ids in tokens]):
        ids, mask, segments = np.zeros((3, len(rows), len(tokens[rows[-1]])), np.int64)
        for at, row in enumerate(rows):
            ids[at, : len(tokens[row])] = tokens[row]
            mask[at, : len(tokens[row])] = 1
        inputs = {"input_ids": ids, "attention_mask": mask, "token_type_ids": segments}
        batches.append(Batch(rows, inputs))
    return batches


def embed_batch(model: Path, batch: Batch) -> Floats:
    """The mean of each text's tokens, scaled to length 1."""
    (states,) = session(model / "onnx/model.onnx").run(["last_hidden_state"], batch.inputs)
    sums = np.einsum("rt,rtd->rd", batch.inputs["attention_mask"].astype(np.float32), states)
    vectors: Floats = sums / np.linalg.norm(sums, axis=1, keepdims=True)
    return vectors


def embed(model: Path, batches: list[Batch]) -> Floats:
    """A vector for each text, in the order that the texts had."""
    vectors = np.concatenate([embed_batch(model, batch) for batch in batches])
    return vectors[np.argsort([row for batch in batches for row in batch.rows])]
