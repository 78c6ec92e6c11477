"""Counts each class and function of pyspark.ml, and each public member of each class.

In exceptions/ml.toml, a key is `Class.member`, or else a name that is exempt in every class.
A class that is named otherwise has its members looked for in its form.
"""

from collections.abc import Iterator

from pyspark.ml import Pipeline, PipelineModel

from ml_lib import theirs

Entries = dict[str, dict[str, str]]

# Rustdoc lists what `ml` exports twice under its first module alone.
HOMES = {"linalg": "types", "Evaluator": "ml"}


def key(name: str) -> str:
    """Rust's casing of acronyms follows no rule that PySpark's names show."""
    return name.replace("_", "").lower()


def items() -> Iterator[tuple[str, str, list[str]]]:
    """Each item's Rust module, its name and its members."""
    modules = {module: theirs.items(module) for module in theirs.MODULES}
    for module, found in (
        modules | {"ml": {c.__name__: c for c in (Pipeline, PipelineModel)}}
    ).items():
        for name, item in found.items():
            members = sorted(theirs.members(item)) if isinstance(item, type) else []
            yield HOMES.get(name, HOMES.get(module, module)), name, members


def compare(exempt: Entries, exported: set[str]) -> tuple[int, int, list[str]]:
    """How many names are covered, how many count, and the gaps."""
    ours = {key(name) for name in exported}
    traits = {"evaluator": ["params"]}
    for owner, _, trait in (name.partition(": ") for name in ours if ": " in name):
        traits.setdefault(owner, []).append(trait)

    def has(owner: str, member: str) -> bool:
        return any(f"{o}::{key(member)}" in ours for o in [key(owner), *traits.get(key(owner), [])])

    covered, counted, gaps, used = 0, 0, [], set()
    for module, name, members in items():
        owner = exempt.get(name, {}).get("form", name)
        for scope, member in [(module, name), *((owner, member) for member in members)]:
            path = name if scope == module else f"{name}.{member}"
            entry = next((found for found in (path, member) if found in exempt), None)
            if has(scope, member) or entry is None:
                counted += 1
                covered += has(scope, member)
                gaps += [] if has(scope, member) else [f"missing: ml.{module}.{path}"]
                continue
            used.add(entry)
            if form := exempt[entry].get("form"):
                if not (key(form) in ours if "::" in form else has(scope, form)):
                    gaps.append(f"bad exception: ml.{path}: its form `{form}` is not exported")
            elif not exempt[entry].get("reason"):
                gaps.append(f"bad exception: ml.{path}: it needs a form or a reason")
    return covered, counted, gaps + [f"needless exception: ml.{n}" for n in exempt.keys() - used]
