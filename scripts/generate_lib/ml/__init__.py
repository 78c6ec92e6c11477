"""Writes the MLlib wrappers from the docs here, and from what dump-ml-params put in spark.json."""

import re
from collections import defaultdict
from typing import Any

from .. import SpecError
from . import classes, enums, params, parity
from .names import camel, forms, kind, look_up, rust_type, snake
from .names import specs as all_specs

FOLDER = "rust/src/ml/generated"

# Where each name that generated code may use comes from.
IMPORTS = {
    "crate::ml": ["Estimator", "Evaluator", "ParamMap"],
    "crate::ml::macros": ["members", "params", "summary", "wrapper"],
    "crate::ml::param": sorted(enums.DOCS.keys() | enums.BY_HAND),
    "crate::ml::regression": ["DecisionTreeRegressionModel"],
    "crate::ml::stat": ["MultivariateGaussian"],
    "crate::sql": ["DataFrame"],
    "crate::types": ["Matrix", "Vector"],
}

# For a class's doc example: a value of each type, in Rust and as the wrapper prints it.
SAMPLES = {"int": "10", "String": '"x"', "double": "0.5"}
SHOWN = ["maxIter", "numTrees", "maxDepth", "outputCol", "labelCol"]


def invocation(macro: str, lines: list[str]) -> str:
    return f"{macro}! {{\n" + "".join(f"    {line}".rstrip() + "\n" for line in lines) + "}\n"


def example(module: str, name: str, spec: Any) -> list[str]:
    plain = {p: about["type"] for p, about in spec["params"].items() if "choices" not in about}
    usable = [p for p in spec["sets"] if plain.get(p) in SAMPLES]
    param = next((shown for shown in SHOWN if shown in usable), usable[0])
    value = SAMPLES[plain[param]]
    return [
        "",
        "```",
        f"let stage = firesteel::ml::{module}::{camel(name)}::new().set_{snake(param)}({value});",
        f'assert_eq!(stage.to_string(), r#"{name}({param}={value})"#);',
        "```",
    ]


def declaration(module: str, name: str, specs: Any) -> str:
    spec = specs[name]
    if spec["role"] == "summary":
        rows = "the rows that it was fitted on" if "Training" in name else "some rows"
        curves = ", with the curves of two classes" if name.startswith("Binary") else ""
        model = re.sub("^Binary|(Training)?Summary$", "", name) + "Model"
        doc = f"/// How well a [`{camel(model)}`] does on {rows}{curves}."
        return invocation("summary", [doc, camel(name)])
    if spec["role"] == "model" and name not in classes.DOCS:
        maker = next(other for other in specs if specs[other].get("model") == name)
        lines = [f"What [`{camel(maker)}`] has learnt."]
    else:
        lines = [look_up(classes.DOCS, module, name)]
    if since := classes.SINCE.get(name):
        lines[0] += f" It needs Spark {since[0]}.{since[1]}."
    lines += example(module, name, spec) if "params" in spec else []
    gives = f" -> {camel(spec['model'])}" if "model" in spec else ""
    paths = " | ".join(f'"{module}.{n}"' for n in [name, *classes.SUBCLASSES.get(name, [])])
    head = f"{spec['role']} {camel(name)}{gives} = {paths}"
    return invocation("wrapper", [*(f"/// {line}" for line in lines), head])


def accessors(name: str, specs: Any) -> str:
    """The getters and setters of a class, and those of its models, whose params it has too."""
    spec = specs[name]
    model = spec.get("model", "")
    models = [m for m in [model, *classes.SUBCLASSES.get(model, [])] if "reads" in specs.get(m, {})]
    groups: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for param, about in spec["params"].items():
        owners = [name, *(m for m in models if param in specs[m]["reads"])]
        access = (f"{camel(o)}: {'set' if param in specs[o]['sets'] else 'get'}" for o in owners)
        default = f" The default is `{about['default']}`." if "default" in about else ""
        groups[tuple(access)] += [
            f"    /// {look_up(params.DOCS, name, param)}{default}",
            f'    "{param}" get_{snake(param)} set_{snake(param)}: {kind(name, param, about)};',
        ]
    blocks = ([f"{', '.join(owners)} => {{", *lines, "}"] for owners, lines in groups.items())
    return invocation("params", [line for block in blocks for line in block])


def methods(specs: Any) -> list[str]:
    """Each member once, under all the classes that have it."""
    owners: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, spec in specs.items():
        for member, java, form in forms(name, spec):
            call = f"{snake(member)}{form.suffix}({form.arguments}) -> {rust_type(java)}"
            owners[form.doc, f'"{member}" {call};'].append(camel(name))
    groups: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for (doc, call), names in owners.items():
        groups[tuple(names)] += [f"    /// {doc}", f"    {call}"]
    return [
        invocation("members", [*(f"{n}," for n in names[:-1]), f"{names[-1]} => {{", *lines, "}"])
        for names, lines in groups.items()
    ]


def module_source(module: str, specs: Any) -> str:
    texts = []
    for name, spec in specs.items():
        texts.append(declaration(module, name, specs))
        texts += [accessors(name, specs)] if "params" in spec else []
    body = "\n".join(texts + methods(specs))
    code = re.sub(r'///.*|"[^"]*"', "", body)
    head = f"//! {classes.MODULES[module]}\n\n"
    export = classes.EXPORTS.get(module)
    head += f"pub use crate::ml::{export};\n" if export else ""
    for source, names in IMPORTS.items():
        used = [name for name in names if re.search(rf"\b{name}\b(?! [A-Z])", code)]
        if used and source != f"crate::ml::{module}":
            head += f"use {source}::{{{', '.join(used)}}};\n"
    return f"{head}\n{body}"


def choices(specs: Any) -> str:
    taken: dict[str, set[str]] = defaultdict(set)
    for path, spec in specs.items():
        for param, about in spec.get("params", {}).items():
            if "choices" in about:
                taken[kind(path.split(".")[1], param, about)].update(about["choices"])
    texts = ["use crate::ml::macros::choices;\n"]
    for enum in sorted(taken.keys() - enums.BY_HAND):
        doc, docs = enums.DOCS.get(enum, ("", {}))
        if differ := taken[enum] ^ docs.keys():
            raise SpecError(f"ml/enums.py and Spark differ on {enum}: {sorted(differ)}")
        lines = [f"/// {doc}", f"{enum} {{"]
        for word, about in docs.items():
            lines += [
                f"    /// {about}",
                f'    {enums.VARIANTS.get(word, camel(word))} = "{word}",',
            ]
        texts.append(invocation("choices", [*lines, "}"]))
    return "\n".join(texts)


def generate() -> dict[str, str]:
    specs = all_specs()
    index = "".join(f"pub mod {module};\n" for module in classes.MODULES)
    since = ", ".join(f'("{name}", {v[0]}, {v[1]})' for name, v in classes.SINCE.items())
    index += "pub(super) mod choices;\n"
    versions = "//! The classes that came after Spark 3.5, each with its first Spark version.\n\n"
    versions += f"pub(super) const SINCE: &[(&str, u32, u32)] = &[{since}];\n"
    files = {
        f"{FOLDER}/mod.rs": index,
        f"{FOLDER}/choices.rs": choices(specs),
        "rust/src/ml/versions.rs": versions,
        parity.PATH: parity.source(),
    }
    for module in classes.MODULES:
        own = {p.split(".")[1]: spec for p, spec in specs.items() if p.startswith(f"{module}.")}
        files[f"{FOLDER}/{module}.rs"] = module_source(module, own)
    return files
