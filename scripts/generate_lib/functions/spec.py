"""Reads the specs, whose format is in CONTRIBUTING.md."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from .. import SpecError

Version = tuple[int, int]
OLDEST: Version = (3, 5)

SIGNATURE = re.compile(
    r"(?P<name>\w+)\((?P<params>.*?)\)(?: -> (?P<returns>\w+))?(?: @(?P<since>\d\.\d+))?"
    r"(?: = (?P<call>.*?))? -- (?P<doc>.+)"
)
CASE = re.compile(
    r"(?:\[(?P<mode>\w+)\] )?(?P<rust>.*?)(?: => (?P<python>.*?))?(?: @(?P<since>\d\.\d+))?"
)
EACH = re.compile(r" for each ([\w -]+)$")
STRING = r'"(?:[^"\\]|\\.)*"'


@dataclass(frozen=True)
class Function:
    name: str
    params: dict[str, str]
    """The kind of each parameter."""
    returns: str
    since: Version
    call: str
    doc: str


@dataclass
class Case:
    mode: str
    rust: str
    python: str
    since: Version


@dataclass
class Group:
    name: str
    doc: str
    functions: list[Function] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)


def spark_name(name: str) -> str:
    """The function that a Rust name is a form of."""
    return name.partition("_with_")[0].rstrip("_")


def version(text: str | None) -> Version:
    if text is None:
        return OLDEST
    major, minor = text.split(".")
    return int(major), int(minor)


def expand(lines: list[str]) -> list[list[str]]:
    """Repeats `lines` for each word that the first one lists, with the word in place of %T."""
    each = EACH.search(lines[0])
    if not each:
        return [lines]
    lines = [lines[0][: each.start()], *lines[1:]]
    words = [word.strip("-") for word in each[1].split()]
    return [[line.replace("%T", word) for line in lines] for word in words]


def parse_function(line: str) -> Function:
    found = SIGNATURE.fullmatch(line)
    if not found:
        raise SpecError(f"expected `name(parameters) -- doc`, and found: {line}")
    pairs = [param.partition(": ") for param in found["params"].split(", ") if param]
    params = {name: kind or "col" for name, _, kind in pairs}
    call = found["call"] or "jvm"
    if "(" not in call:
        call += f":{spark_name(found['name'])}({', '.join(params)})"
    returns = found["returns"] or "Column"
    return Function(found["name"], params, returns, version(found["since"]), call, found["doc"])


def parse_case(line: str, function: str, mode: str) -> Case:
    found = CASE.fullmatch(line)
    assert found, "the pattern matches any line"
    rust = found["rust"]
    python = found["python"] or rust
    if function:
        rust = function + rust if rust.startswith("(") else rust
        python = spark_name(function) + python if python.startswith("(") else python
    return Case(found["mode"] or mode, rust, python, version(found["since"]))


def called(case: Case) -> set[str]:
    return set(re.findall(r"(?<![.\w:])(\w+)\(", re.sub(STRING, "", case.rust)))


def parse_group(path: Path) -> Group:
    lines = [line for line in path.read_text("utf-8").splitlines() if line.strip()]
    group = Group(path.stem, lines[0].removeprefix("# "))
    blocks: list[list[str]] = []
    for line in lines:
        if line.startswith("  ") and blocks:
            blocks[-1].append(line.strip())
        elif not line.startswith("#"):
            blocks.append([line])

    mode = "select"
    for head, *rest in (copy for block in blocks for copy in expand(block)):
        function = None
        if heading := re.fullmatch(r"\[(\w+)\]", head):
            mode = heading[1]
        else:
            function = parse_function(head)
        name = function.name if function else ""
        cases = [parse_case(text, name, mode) for line in rest for [text] in expand([line])]
        group.cases += cases
        if function:
            if not any(name in called(case) for case in cases):
                raise SpecError(f"`{name}` has no parity case; add one on the line below it")
            group.functions.append(function)
    return group


def load() -> list[Group]:
    groups = []
    for path in sorted((Path(__file__).parent / "specs").glob("*.spec")):
        try:
            groups.append(parse_group(path))
        except SpecError as error:
            raise SpecError(f"{path.name}: {error}") from None
    since = {function.name: function.since for group in groups for function in group.functions}
    for case in (case for group in groups for case in group.cases):
        case.since = max([case.since, *(since.get(name, OLDEST) for name in called(case))])
    return groups
