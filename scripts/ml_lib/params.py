"""Asks a running Spark for the params of the classes in the generator's catalog."""

import json
import re
from typing import Any

from pyspark.sql import SparkSession

from generate_lib.ml import PACKAGE, SPEC, catalog


def setters(java_class: Any) -> dict[str, str]:
    """The type that each setter takes, by the name of its param."""
    found = {}
    for method in java_class.getMethods():
        name = method.getName()
        if re.fullmatch("set[A-Z]\\w+", name) and method.getParameterCount() == 1:
            found[name[3].lower() + name[4:]] = method.getParameterTypes()[0].getSimpleName()
    return found


def describe_param(stage: Any, param: Any, java_type: str) -> dict[str, Any]:
    about: dict[str, Any] = {"type": java_type}
    # Spark keeps a closed set inside a closure, but a param's doc names every member.
    if java_type == "String" and not param.isValid().apply("no such word"):
        mentioned = set(re.findall(r"\w+", param.doc()))
        valid = (word for word in mentioned if word[0].islower() and param.isValid().apply(word))
        about["choices"] = sorted(valid)
    default = stage.getDefault(param)
    # The default seed is a class's hash, and the default output is named after the uid.
    is_stable = default.isDefined() and param.name() not in ("seed", "outputCol")
    if is_stable and (text := param.jsonEncode(default.get())) != '""':
        about["default"] = text.strip('"').replace("\\\\", "\\")
    return about


def describe(jvm: Any, path: str) -> dict[str, Any]:
    stage = getattr(jvm, f"{PACKAGE}.{path}")()
    types = setters(stage.getClass())
    params = [param for param in stage.params() if param.name() in types]
    methods = list(stage.getClass().getMethods())
    names = {method.getName() for method in methods}
    spec: dict[str, Any] = {
        "role": "estimator"
        if "fit" in names
        else "transformer"
        if "transform" in names
        else "evaluator",
        "params": {p.name(): describe_param(stage, p, types[p.name()]) for p in params},
    }
    if "fit" in names:
        # Inherited methods give a general type; `fit` or `train` of the class itself the real one.
        results = (m.getReturnType() for m in methods if m.getName() in ("fit", "train"))
        package = f"{PACKAGE}.{path.split('.')[0]}."
        model = next(result for result in results if result.getName().startswith(package))
        getters = {m.getName() for m in model.getMethods() if m.getParameterCount() == 0}
        spec["model"] = {
            "name": model.getSimpleName(),
            "params": sorted(setters(model).keys() & spec["params"].keys()),
            "attributes": sorted(getters & catalog.ATTRIBUTES.keys()),
        }
    return spec


def main() -> None:
    spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", False).getOrCreate()
    classes = {path: describe(spark._jvm, path) for path in sorted(catalog.CLASSES)}
    # A line for each param keeps the file short and its changes readable.
    text = json.dumps(classes, indent=1)
    text = re.sub(r'\{\s+"type"[^{}]*\}|\[[^][]+\]', lambda m: " ".join(m[0].split()), text)
    SPEC.write_text(text + "\n", "utf-8")
    print(f"wrote {SPEC.name} from Spark {spark.version}; now run scripts/generate")


if __name__ == "__main__":
    main()
