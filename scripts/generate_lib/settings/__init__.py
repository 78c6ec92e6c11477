"""Generates the Rust and Scala constants of settings.toml, and its tables in docs/settings.md."""

import json
import re
import textwrap
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from .. import ROOT, SpecError
from ..protocol.rust import snake_case

LEVELS = ["off", "fatal", "error", "warn", "info", "debug", "trace", "all"]


@dataclass(frozen=True)
class ValueType:
    """`takes` completes "set it to". `words` are its only values, each with what it means."""

    takes: str
    rust: str
    scala: str
    words: dict[str, str] = field(default_factory=dict)


BOOLEANS = {"true": "true", "false": "false"}
TYPES = {
    "flag": ValueType("1 or 0", "bool", "Boolean", {"1": "true", "0": "false"} | BOOLEANS),
    "boolean": ValueType("true or false", "bool", "Boolean", BOOLEANS),
    "level": ValueType(
        f"one of {', '.join(LEVELS)}", "&str", "String", {name: f'"{name}"' for name in LEVELS}
    ),
    "port": ValueType("a port from 0 to 65535", "u16", "Int"),
    "text": ValueType("any text", "String", "String"),
    "count": ValueType("a number", "", "Int"),
    "size": ValueType("a size", "", "Long"),
    "duration": ValueType("a duration", "", "Long"),
    "file": ValueType("the path of a file on the driver", "", "File"),
}


@dataclass
class Setting:
    constant: str
    name: str
    type: str
    doc: str
    min: str | None = None
    max: str | None = None
    default: str | None = None
    default_doc: str | None = None
    used_by: list[str] = field(default_factory=list)
    internal: bool = False

    @property
    def is_variable(self) -> bool:
        return self.name.startswith("FIRESTEEL_")

    @property
    def takes(self) -> str:
        text = TYPES[self.type].takes
        if self.type not in ("count", "size", "duration"):
            return text
        if self.max:
            text += f" from {self.min or 0} to {self.max}"
        elif self.min:
            text += f" of at least {self.min}"
        spacing = "" if self.type == "count" else ", with no space before the unit"
        return f"{text}, such as {self.default}{spacing}"

    def comment(self, prefix: str) -> str:
        text = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", " ".join(self.doc.split()))
        return textwrap.fill(text, 100, initial_indent=prefix, subsequent_indent=prefix)


def load() -> list[Setting]:
    settings = []
    text = (Path(__file__).parent / "settings.toml").read_text("utf-8")
    for constant, table in tomllib.loads(text).items():
        try:
            setting = Setting(constant, **table)
        except TypeError as error:
            raise SpecError(f"settings.toml: {constant}: {error}") from error
        if setting.type not in TYPES or (
            "rust" in setting.used_by and not TYPES[setting.type].rust
        ):
            raise SpecError(f"settings.toml: {constant} can't have the type {setting.type}")
        settings.append(setting)
    return settings


def rust_constant(setting: Setting) -> str:
    kind = TYPES[setting.type]
    if kind.words:
        pairs = ", ".join(f'("{word}", {value})' for word, value in kind.words.items())
        parse = f"|text| one_of(text, &[{pairs}])"
    else:
        parse = "|text| text.parse().ok()"
    if setting.default is None:
        default_type, default = "()", "()"
    elif setting.type == "text":
        default_type, default = "&str", json.dumps(setting.default)
    else:
        default_type, default = kind.rust, kind.words.get(setting.default, setting.default)
    name = snake_case(setting.constant).upper()
    return (
        f"{setting.comment('/// ')}\npub const {name}: Setting<{kind.rust}, {default_type}> = "
        f'Setting {{ name: "{setting.name}", default: {default}, takes: "{setting.takes}", '
        f"parse: {parse} }};"
    )


def rust(settings: list[Setting]) -> str:
    used = [setting for setting in settings if "rust" in setting.used_by]
    checked = (snake_case(s.constant).upper() for s in used if s.is_variable and s.type != "text")
    return "\n\n".join(
        [
            "use super::setting::{Setting, one_of};\nuse crate::Result;",
            *map(rust_constant, used),
            "/// Refuses a wrong value in any of these environment variables.\n"
            "pub fn check_environment() -> Result<()> {\n"
            + "".join(f"{name}.read_variable()?;\n" for name in checked)
            + "Ok(()) }\n",
        ]
    )


def scala_constant(setting: Setting) -> str:
    def option(text: str | None) -> str:
        return "None" if text is None else f'Some("{text}")'

    comment = f"  /**\n{setting.comment('   * ')}\n   */\n  val {setting.constant}"
    if setting.internal and not setting.is_variable:
        declare = "internalPrefix" if setting.name.endswith(".NAME") else "internalKey"
        return f'{comment}: String = {declare}("{setting.name}")'
    kind = TYPES[setting.type]
    if kind.words:
        pairs = ", ".join(f'"{word}" -> {value}' for word, value in kind.words.items())
        parse = f"Parsers.oneOf({pairs})"
    elif setting.type in ("count", "size", "duration"):
        parse = f"Parsers.{setting.type}(min = {option(setting.min)}, max = {option(setting.max)})"
    else:
        parse = f"Parsers.{setting.type}"
    holder = "Variable" if setting.is_variable else "Setting"
    arguments = [f'"{setting.name}"', option(setting.default), f'"{setting.takes}"', parse]
    lines = ",".join(f"\n    {argument}" for argument in arguments)
    return f"{comment}: {holder}[{kind.scala}] = declare({lines})"


def scala(settings: list[Setting]) -> str:
    keys = [scala_constant(s) for s in settings if not s.is_variable]
    variables = [scala_constant(s) for s in settings if s.is_variable and "scala" in s.used_by]
    return "\n\n".join(
        [
            "// format: off\npackage org.apache.spark.sql.rust.common\n\nimport java.io.File",
            "/** firesteel's Spark settings. */\n"
            "private[spark] object RustConf extends SettingRegistry {",
            "\n\n".join(keys) + "\n}",
            "/** Those of firesteel's environment variables that the JVM uses. */\n"
            "private[spark] object RustEnv extends VariableRegistry {",
            "\n\n".join(variables) + "\n}\n",
        ]
    )


def table(heading: str, settings: list[Setting], has_defaults: bool = True) -> str:
    rows = [[heading, "Default", "Meaning"], ["---"] * 3]
    for setting in settings:
        default = setting.default_doc or (f"`{setting.default}`" if setting.default else "")
        rows.append([f"`{setting.name}`", default, " ".join(setting.doc.split())])
    return "".join(f"| {' | '.join(row if has_defaults else row[::2])} |\n" for row in rows)


def manual(settings: list[Setting]) -> str:
    """Replaces the table after each marker, and keeps the rest of the page."""
    public = [setting for setting in settings if not setting.internal]
    tables = {
        "variables": table("Variable", [s for s in public if s.is_variable]),
        "settings": table("Setting", [s for s in public if not s.is_variable]),
        "internal names": table("Name", [s for s in settings if s.internal], has_defaults=False),
    }
    page = (ROOT / "docs/settings.md").read_text("utf-8")
    for name, rows in tables.items():
        marker = f"<!-- scripts/generate writes this table of {name} from settings.toml. -->\n\n"
        before, found, after = page.partition(marker)
        if not found:
            raise SpecError(f"docs/settings.md lacks the line {marker.strip()}")
        page = before + marker + rows + re.sub(r"\A(\|.*\n)*", "", after)
    return page


def generate() -> dict[str, str]:
    settings = load()
    return {
        "rust/src/settings/declared.rs": rust(settings),
        "scala/common/RustConf.scala": scala(settings),
        "docs/settings.md": manual(settings),
    }
