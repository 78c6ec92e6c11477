"""The files in api/. To keep them short, the facts `T is A` and `T is B` share `T is A + B`."""

import re
from collections import defaultdict

from generate_lib import ROOT

FOLDER = ROOT / "api"
HEADER = "# Written by scripts/api-snapshot. To take from it needs a step in CHANGELOG.md."
FOLDED = re.compile(r"(\S+ (?:is|inherits)) (.+)")


def read() -> set[str]:
    facts = set()
    for path in FOLDER.glob("*.txt"):
        for line in path.read_text("utf-8").splitlines():
            if found := FOLDED.fullmatch(line):
                facts |= {f"{found[1]} {part}" for part in found[2].split(" + ")}
            elif not line.startswith("#"):
                facts.add(line)
    return facts


def folded(facts: set[str]) -> list[str]:
    lines, parts = [], defaultdict(list)
    for fact in sorted(facts):
        if found := FOLDED.fullmatch(fact):
            parts[found[1]].append(found[2])
        else:
            lines.append(fact)
    return sorted(lines + [f"{start} {' + '.join(own)}" for start, own in parts.items()])


def write(files: dict[str, set[str]]) -> None:
    FOLDER.mkdir(exist_ok=True)
    for path in FOLDER.glob("*.txt"):
        path.unlink()
    for name, facts in files.items():
        (FOLDER / f"{name}.txt").write_text("\n".join([HEADER, *folded(facts), ""]), "utf-8")
