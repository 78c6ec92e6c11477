"""Prints how much of PySpark the crate covers, and fails on any gap.

exceptions/OWNER.toml lists the names that are left out of the count, each in one of two ways:

    astype = { form = "cast" }        # a member of the same owner, or `Type::member`
    plot = { reason = "plotting" }    # means nothing here
"""

import argparse
import sys
import tomllib
from collections import Counter
from itertools import chain
from pathlib import Path

from . import ml
from .ours import exported
from .theirs import lines, public_names, snake_case

KINDS = {"form": "named otherwise", "reason": "without meaning here"}


def exceptions(owner: str) -> dict[str, dict[str, str]]:
    path = Path(__file__).parent / f"exceptions/{owner}.toml"
    return tomllib.loads(path.read_text("utf-8")) if path.exists() else {}


def exception_error(owner: str, entry: dict[str, str], ours: set[str]) -> str | None:
    match list(entry.items()):
        case [("form", form)]:
            path = form if "::" in form else f"{owner}::{form}"
            return None if path in ours else f"its form `{path}` is not exported"
        case [("reason", reason)] if reason:
            return None
    return f"it needs exactly one of {', '.join(KINDS)}"


def exceptions_summary(owner: str) -> str:
    counts = Counter(kind for entry in exceptions(owner).values() for kind in entry)
    return ", ".join(f"{counts[kind]} {words}" for kind, words in KINDS.items() if counts[kind])


def compare(owner: str, theirs: set[str], ours: set[str]) -> tuple[int, int, list[str]]:
    """How many of the owner's names are covered, how many count, and its gaps."""

    def is_covered(name: str) -> bool:
        return any(f"{owner}::{n}" in ours for n in (snake_case(name), snake_case(name).upper()))

    exempt = exceptions(owner)
    counted = theirs - set(exempt)
    missing = sorted(name for name in counted if not is_covered(name))

    gaps = [f"missing: {owner}.{name}" for name in missing]
    for name, entry in exempt.items():
        if name not in theirs:
            gaps.append(f"needless exception: PySpark has no {owner}.{name}")
        elif is_covered(name):
            gaps.append(f"needless exception: {owner}.{name} is covered under its own name")
        elif why := exception_error(owner, entry, ours):
            gaps.append(f"bad exception: {owner}.{name}: {why}")
    return len(counted) - len(missing), len(counted), gaps


def main() -> int:
    style = argparse.RawDescriptionHelpFormatter
    argparse.ArgumentParser("scripts/coverage", None, __doc__, formatter_class=style).parse_args()
    ours, theirs = exported(), public_names()
    gaps: list[str] = []
    for line, owners in lines().items():
        covered, counted, found = zip(*(compare(o, theirs[o], ours) for o in owners), strict=True)
        print(f"{line} {sum(covered)}/{sum(counted)}")
        gaps.extend(chain(*found))
    has, counts, lacks = ml.compare(exceptions("ml"), ours)
    print(f"ml {has}/{counts}")
    gaps += lacks
    for gap in gaps:
        print(gap)
    print("\nNot counted, as listed in scripts/coverage_lib/exceptions:")
    for owner in [*theirs, "ml"]:
        if summary := exceptions_summary(owner):
            print(f"  {owner}: {summary}")
    return 1 if gaps else 0


sys.exit(main())
