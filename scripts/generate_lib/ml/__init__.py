"""Writes the MLlib wrappers from the catalog, and from what dump-ml-params put in spark.json."""

import json
import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .. import SpecError
from . import catalog

SPEC = Path(__file__).with_name("spark.json")
FOLDER = "rust/src/ml/generated"
PACKAGE = "org.apache.spark.ml"

# A param of another type, such as a matrix, has no setter.
RUST_TYPES = {
    "boolean": "bool",
    "double": "f64",
    "double[]": "[f64]",
    "int": "i32",
    "int[]": "[i32]",
    "long": "i64",
    "String": "str",
    "String[]": "[str]",
}

# For a class's doc example: a value of each type, in Rust and as the wrapper prints it.
SAMPLES = {"int": ("10", "10"), "String": ('"x"', '"x"'), "double": ("0.5", "0.5")}
SHOWN = ["maxIter", "numTrees", "maxDepth", "labelCol", "outputCol"]


def words(name: str) -> list[str]:
    return re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z0-9]+", name)


def snake(name: str) -> str:
    return "_".join(words(name)).lower()


def camel(name: str) -> str:
    return "".join(word.capitalize() for word in words(name))


def look_up(table: Mapping[str, str], owner: str, param: str) -> str:
    if found := table.get(f"{owner}.{param}", table.get(param)):
        return found
    raise SpecError(f"ml/catalog.py says too little about {owner}.{param}")


def setter(owner: str, param: str, spec: Any) -> str:
    kind = RUST_TYPES[spec["type"]]
    if "choices" in spec:
        kind = f"enum {look_up(catalog.ENUM_OF, owner, param)}"
    doc = look_up(catalog.PARAMS, owner, param)
    lines = [f"/// {doc}"]
    if "default" in spec:
        lines += ["///", f"/// The default is `{spec['default']}`."]
    return "\n        ".join([*lines, f'set_{snake(param)}("{param}", {kind});'])


def block(macro: str, items: list[str]) -> str:
    body = "".join(f"        {item}\n" for item in items)
    return f"    {macro}! {{\n{body}    }}\n" if items else ""


def example(module: str, name: str, params: Any) -> list[str]:
    usable = [p for p, spec in params.items() if spec["type"] in SAMPLES and "choices" not in spec]
    param = next((shown for shown in SHOWN if shown in usable), usable[0])
    value, printed = SAMPLES[params[param]["type"]]
    return [
        "```",
        f"use firesteel::ml::{module}::{camel(name)};",
        "",
        f"let stage = {camel(name)}::new().set_{snake(param)}({value});",
        f'assert_eq!(stage.to_string(), r#"{name}({param}={printed})"#);',
        "```",
    ]


def wrapper(doc: list[str], declaration: str, name: str, members: str) -> str:
    head = "".join(f"    /// {line}".rstrip() + "\n" for line in doc)
    gap = " " if len(declaration) < 96 else "\n        "
    text = f"wrapper! {{\n{head}    {declaration.replace(' = ', f' ={gap}')}\n}}\n"
    return text + (f"\nimpl {name} {{\n{members}}}\n" if members else "")


def wrappers(path: str, spec: Any) -> list[str]:
    module, name = path.split(".")
    params = {
        param: about for param, about in spec["params"].items() if about["type"] in RUST_TYPES
    }

    def setters(names: list[str]) -> str:
        return block("setters", [setter(name, p, params[p]) for p in names if p in params])

    doc = [catalog.CLASSES[path], "", *example(module, name, params)]
    model = spec.get("model")
    gives = f" -> {camel(model['name'])}" if model else ""
    declaration = f'{spec["role"]} {camel(name)}{gives} = "{PACKAGE}.{path}"'
    texts = [wrapper(doc, declaration, camel(name), setters(list(params)))]
    if model:
        learnt = [
            f'/// {about.doc}\n        {snake(method)}("{method}") -> {about.rust_type};'
            for method, about in catalog.ATTRIBUTES.items()
            if method in model["attributes"]
        ]
        members = "\n".join(filter(None, [block("attributes", learnt), setters(model["params"])]))
        declaration = f'model {camel(model["name"])} = "{PACKAGE}.{module}.{model["name"]}"'
        doc = [f"What a [`{camel(name)}`] has learnt."]
        texts.append(wrapper(doc, declaration, camel(model["name"]), members))
    return texts


def choices(classes: Any) -> str:
    taken: dict[str, set[str]] = defaultdict(set)
    for path, spec in classes.items():
        for param, about in spec["params"].items():
            if "choices" in about:
                taken[look_up(catalog.ENUM_OF, path.split(".")[1], param)].update(about["choices"])
    texts = ["use crate::ml::stage::choices;\n"]
    for enum in sorted(taken.keys() - catalog.OPEN_ENUMS):
        doc, docs = catalog.ENUMS.get(enum, ("", {}))
        if differ := taken[enum] ^ docs.keys():
            raise SpecError(f"ml/catalog.py and Spark differ on {enum}: {sorted(differ)}")
        variants = "".join(
            f'        /// {about}\n        {camel(word)} = "{word}",\n'
            for word, about in docs.items()
        )
        texts.append(f"choices! {{\n    /// {doc}\n    {enum} {{\n{variants}    }}\n}}\n")
    return "\n".join(texts)


def generate() -> dict[str, str]:
    classes = json.loads(SPEC.read_text("utf-8"))
    if classes.keys() != catalog.CLASSES.keys():
        raise SpecError("ml/spark.json is stale; run scripts/dump-ml-params")
    index = "".join(f"pub mod {module};\n" for module in catalog.MODULES)
    files = {
        f"{FOLDER}/mod.rs": index + "pub(super) mod choices;\n",
        f"{FOLDER}/choices.rs": choices(classes),
    }
    for module, doc in catalog.MODULES.items():
        mine = [path for path in classes if path.startswith(f"{module}.")]
        body = "\n".join(text for path in mine for text in wrappers(path, classes[path]))
        macros = ", ".join(m for m in ["attributes", "setters", "wrapper"] if f"{m}!" in body)
        files[f"{FOLDER}/{module}.rs"] = (
            f"//! {doc}\n\nuse crate::ml::stage::{{{macros}}};\n\n{body}"
        )
    return files
