"""Tiny transformers with random weights, and what they and MiniLM give for each text alone."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
import torch
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, processors
from transformers import (
    AutoTokenizer,
    BertConfig,
    BertForSequenceClassification,
    BertModel,
    PreTrainedTokenizerFast,
    pipeline,
)

MINILM = "Xenova/all-MiniLM-L6-v2"
INPUTS = ["input_ids", "attention_mask", "token_type_ids"]
WORDS = "[PAD] [UNK] [CLS] [SEP] the soup was good bad cold and staff kind ##s . !"
MOST_TOKENS = 24

# Those of 16 to 18 tokens share a padded batch, and the last is cut short.
TEXTS = [
    "The soup was good.",
    "",
    "the staff was kind and the soup was good and the soups was cold",
    "Bad! 맛없다",
    "the soup was cold and the staff was bad and the soups was cold !",
    "good good good good good good good good bad bad bad bad bad bad cold cold",
    "the soup was good and the staff was kind . " * 5,
]

# The same holds of these for MiniLM, whose limit is 512.
SENTENCES = [
    "The noodles were superb, and the waiter remembered us from last year.",
    "",
    "The noodles were cold, and the waiter had forgotten us by the second course.",
    "Crème brûlée, 한국어 and 🙂",
    "We waited an hour for a table. " * 80,
]


def tokenizer() -> Any:
    vocabulary = {word: index for index, word in enumerate(WORDS.split())}
    core = Tokenizer(models.WordPiece(vocabulary, unk_token="[UNK]"))
    core.normalizer = normalizers.BertNormalizer()
    core.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    core.post_processor = processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2))
    return PreTrainedTokenizerFast(
        tokenizer_object=core,
        model_max_length=MOST_TOKENS,
        model_input_names=INPUTS,
        pad_token="[PAD]",
    )


def export(kind: Any, output: str, path: Path, folder: Path, **settings: Any) -> Any:
    """Saves a model as the hub holds one, with its weights in a file beside the graph."""
    torch.manual_seed(1)
    config = BertConfig(
        vocab_size=len(WORDS.split()),
        hidden_size=8,
        num_hidden_layers=1,
        num_attention_heads=2,
        intermediate_size=16,
        max_position_embeddings=32,
        initializer_range=0.5,
        **settings,
    )
    model = kind(config).eval()
    path.parent.mkdir(parents=True)
    config.save_pretrained(folder)
    tokenizer().save_pretrained(folder)
    example = dict(tokenizer()(TEXTS[:3], padding=True, return_tensors="pt"))
    sizes = {0: "rows", 1: "tokens"}
    shapes = dict.fromkeys(example, sizes)
    exported = torch.onnx.export(
        model, kwargs=example, dynamic_shapes=shapes, output_names=[output], verbose=False
    ).model_proto
    # The exporter records the Python source of each step, with the paths of this machine.
    graph = exported.graph
    for part in [graph, *graph.node, *graph.input, *graph.output, *graph.value_info]:
        part.ClearField("metadata_props")
    onnx.save(
        exported, path, save_as_external_data=True, location="model.onnx_data", size_threshold=256
    )
    return model


def classifier(folder: Path) -> dict[str, Any]:
    labels = dict(enumerate(["bad", "fair", "good"]))
    kind = BertForSequenceClassification
    model = export(kind, "logits", folder / "model.onnx", folder, id2label=labels)
    classify = pipeline("text-classification", model=model, tokenizer=tokenizer(), device="cpu")

    def prediction(texts: Any) -> dict[str, Any]:
        best, *_ = ranked = classify([texts], top_k=None, truncation=True)[0]
        return {**best, "scores": {entry["label"]: entry["score"] for entry in ranked}}

    return {
        "classes": [prediction(text) for text in TEXTS],
        "pairs": [prediction({"text": "good soup", "text_pair": text}) for text in TEXTS if text],
    }


def encoder(folder: Path) -> dict[str, Any]:
    model = export(BertModel, "last_hidden_state", folder / "onnx/model.onnx", folder)
    (folder / "1_Pooling").mkdir()
    pooling = {"pooling_mode_cls_token": True, "pooling_mode_mean_tokens": False}
    (folder / "1_Pooling/config.json").write_text(json.dumps(pooling) + "\n")

    def vectors(limit: int) -> list[Any]:
        cut = {"truncation": True, "max_length": limit, "return_tensors": "pt"}
        with torch.no_grad():
            return [model(**tokenizer()(text, **cut))[0][0].numpy() for text in TEXTS]

    whole = vectors(MOST_TOKENS)
    return {
        "first_normalised": [normalised(tokens[0]) for tokens in whole],
        "mean": [rounded(tokens.mean(axis=0)) for tokens in whole],
        "max": [rounded(tokens.max(axis=0)) for tokens in whole],
        "last": [rounded(tokens[-1]) for tokens in whole],
        "mean_of_five": [rounded(tokens.mean(axis=0)) for tokens in vectors(5)],
    }


def minilm() -> list[list[float]]:
    session = onnxruntime.InferenceSession(hf_hub_download(MINILM, "onnx/model.onnx"))
    encode = AutoTokenizer.from_pretrained(MINILM)
    inputs = [dict(encode(text, truncation=True, return_tensors="np")) for text in SENTENCES]
    return [normalised(session.run(None, one)[0][0].mean(axis=0)) for one in inputs]


def rounded(vector: Any) -> list[float]:
    return [round(value, 6) for value in vector.tolist()]


def normalised(vector: Any) -> list[float]:
    return rounded(vector / np.linalg.norm(vector))


def write(folder: Path) -> dict[str, Any]:
    tiny = classifier(folder / "classifier") | encoder(folder / "encoder")
    return {"texts": TEXTS, **tiny, "sentences": SENTENCES, "minilm": minilm()}
